"""Data and references for the tests, written without qdesk's own science."""
