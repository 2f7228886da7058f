"""The panels of the Modelling workspace."""
