"""The panels of the Time-lapse workspace."""
