"""The panels of the VSP workspace."""
