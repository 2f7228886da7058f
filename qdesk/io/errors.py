"""Errors and doubts that a setting can settle.

They name the setting, not the way to give it: the command line turns the name into a flag, and the
window into a field of its import preview.
"""

from dataclasses import dataclass

from qdesk.core import InputError


class NeedsSettingError(InputError):
    """The file cannot be read until the user gives `setting`, or some of the `others`."""

    def __init__(self, message: str, setting: str, *others: str) -> None:
        super().__init__(message)
        self.setting, self.others = setting, others


@dataclass(frozen=True)
class Doubt:
    """Something about a file that was guessed or looks wrong, though the file was read."""

    message: str
    settings: tuple[str, ...] = ()
    """The settings that overrule the guess, if any do."""
