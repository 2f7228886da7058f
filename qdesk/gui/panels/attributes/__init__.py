"""The panels of the Attributes workspace."""
