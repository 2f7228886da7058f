"""The panels of the Attenuation workspace."""
