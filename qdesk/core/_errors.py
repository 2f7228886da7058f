"""The error that blames the input."""


class InputError(ValueError):
    """The data or the settings cannot be used. The message says why, in the user's words."""
