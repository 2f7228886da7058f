"""The panels of the Compensation workspace."""
