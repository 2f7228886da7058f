"""Numbers as text for people: a true minus, no negative zero, and a dash for what is missing."""

import math

MISSING = "–"


def number_text(value: float, form: str, unit: str = "") -> str:
    """`form` is a format such as ".2f" or "+.0%"."""
    if not math.isfinite(value):
        return MISSING
    sign = "+" * form.startswith("+")
    return f"{value:{sign}z{form.removeprefix('+')}}".replace("-", "−") + unit


def fixed(value: float, decimals: int) -> str:
    return number_text(value, f".{decimals}f")


def signed(value: float, decimals: int = 0) -> str:
    return number_text(value, f"+.{decimals}f")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def numbered(noun: str, first: int, last: int) -> str:
    """Such as "traces 1 to 40", or "inline 362" where there is only one."""
    return f"{noun} {first}" if first == last else f"{noun}s {first} to {last}"
