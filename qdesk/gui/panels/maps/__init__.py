"""The panels of the Maps workspace."""
