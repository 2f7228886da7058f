"""The rock and the fluids in a well."""

from qdesk.project.declaration import Settings


class RockSettings(Settings):
    """How a well's logs become Q."""


class ZoneSettings(Settings):
    """Where a zone's rock and fluid differ from those of its well."""


class SubstitutionSettings(Settings):
    """The fluid that a pseudo-well holds."""
