"""The panels of the Wells workspace."""
