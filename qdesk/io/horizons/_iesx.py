"""GeoFrame IESX card images, 2D and 3D, as Petrel and OpendTect write them."""

import re
from array import array

import numpy as np

from qdesk.core import InputError
from qdesk.io.geometry import FOOT
from qdesk.io.horizons._points import Parsed, Picks, Role
from qdesk.io.text import Text

SIGNATURE = re.compile(r"PROFILE\s+(.*?)\s*TYPE\s+\d")

_UNITS = re.compile(r"\s(m|ft)\s+(ms|s|m|ft)\s*$", re.IGNORECASE)
_REAL = r"[-+]?\d+\.\d*(?:[eE][-+]?\d+)?"
# X, Y, segment, symbol, level, shotpoint and CDP. Wide values run into their neighbours, and
# OpendTect starts a card on the line of the last one's "EOD".
_CARD = re.compile(
    rf"(?:EOD)?\s*({_REAL})\s*({_REAL})\s+\d+(?:\s+\d+)?\s*({_REAL})\s*"
    r"-?\d+\.\d\d?\s*(-?\d+\.\d\d?)(.*)"
)
_CUBE_LINE = re.compile(r"\s([IX])\s*(-?\d+)\b")
_OTHER_LINES = re.compile(r"\s*(SNAPPING|EOD\s*$|[#!])|\t")


def parse_iesx(text: Text) -> Parsed:
    """One horizon for each name among the PROFILE cards."""
    profiles: dict[tuple[str, str, str], array[float]] = {}
    cards = None
    for number, line in text.lines():
        if profile := SIGNATURE.search(line):
            units = _UNITS.search(line)
            map_unit, unit = (units[1].lower(), units[2].lower()) if units else ("m", "")
            cards = profiles.setdefault((profile[1], map_unit, unit), array("d"))
        elif cards is not None and (card := _CARD.match(line)):
            cards.extend(_values(card))
        elif cards is not None and not _OTHER_LINES.match(line):
            raise InputError(
                f"{text.name}: line {number:,} is not a whole IESX card. Export the horizon again."
            )
    picks = [_picks(*key, cards) for key, cards in profiles.items()]
    in_cube = any("inline" in horizon.positions for horizon in picks)
    return Parsed("IESX 3D" if in_cube else "IESX 2D", picks)


def _values(card: re.Match[str]) -> tuple[float, ...]:
    """X, Y, level, CDP, inline and crossline."""
    x, y, level, cdp = map(float, card.groups()[:4])
    line = _CUBE_LINE.search(card[5])
    if line is None:
        return x, y, level, cdp, np.nan, np.nan
    # In a cube the CDP counts along the line that the card names.
    numbers = (float(line[2]), cdp) if line[1] == "I" else (cdp, float(line[2]))
    return x, y, level, np.nan, *numbers


def _picks(name: str, map_unit: str, unit: str, cards: "array[float]") -> Picks:
    x, y, levels, cdps, inlines, crosslines = np.array(cards).reshape(-1, 6).T
    metres = FOOT if map_unit == "ft" else 1.0
    positions: dict[Role, np.ndarray] = {"x": x * metres, "y": y * metres}
    if np.isnan(inlines).all():
        positions["cdp"] = cdps
    else:
        positions["inline"], positions["crossline"] = inlines, crosslines
    return Picks(name, levels, positions, unit)
