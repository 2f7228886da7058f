"""The panels of the Tie workspace."""
