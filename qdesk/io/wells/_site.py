"""Where a well stands, from its file's header or from the comments in it."""

import math
import re
from collections.abc import Iterator

from qdesk.io.cells import parse_number
from qdesk.io.geometry import FOOT
from qdesk.io.wells._files import Sheet, Site
from qdesk.io.wells._units import known_unit

_ENTRIES = {
    "x": "X XCOORD XCOORDINATE XWELL XLOC XUTM UTMX UTME SURFX EAST EASTING",
    "y": "Y YCOORD YCOORDINATE YWELL YLOC YUTM UTMY UTMN SURFY NORTH NORTHING",
    "datum": "EREF EKB KB KBE RKB EDF DF ERT ELZ ELEV APD APDAT",
    "water": "WD WDEP WATD WATERDEPTH",
    "ground": "EGL GL GLE",
}
_PHRASES = {
    "x": r"x|x-coordinate|easting",
    "y": r"y|y-coordinate|northing",
    "datum": r"(?:well )?datum(?: kb| rt)?(?: \([^)]*\))?|r?kb(?: elevation)?",
    "water": r"water depth|elevn? sf|sea ?(?:bed|floor)",
    "ground": r"ground level",
}
_NUMBER = r"(-? ?\d+(?:[.,]\d+)?)\s*\(?(m|ft|f)?\b"
_NULLS = (0, 999, 999.25, 9999, 9999.25, 99999)
_HIGHEST, _FARTHEST = 5000, 1e8


def find_site(sheet: Sheet, depth_unit: str) -> Site:
    """A height without a unit is in that of the depths. Zero is what programs write for none."""

    def first(what: str, unit: str, limit: float) -> float | None:
        for text, own in _mentions(sheet, what):
            value = parse_number(text.replace(" ", "").replace(",", "."))
            if value is not None and math.isfinite(value) and abs(value) not in _NULLS:
                value *= FOOT if (known_unit(own) or unit) == "ft" else 1
                if abs(value) <= limit:
                    return value
        return None

    x, y = (first(axis, "m", _FARTHEST) for axis in "xy")
    datum, water, ground = (first(x, depth_unit, _HIGHEST) for x in ("datum", "water", "ground"))
    if ground is not None and ground < 0 and (datum or 0) >= 0:
        water, ground = water or ground, None
    if ground is not None and (water or ground < 0):
        ground = None
    x, y = (x, y) if x and y else (None, None)
    return Site(x, y, datum, water and abs(water), ground)


def _mentions(sheet: Sheet, what: str) -> Iterator[tuple[str, str]]:
    """Each value and unit that is given for something, the most trusted first."""
    entries = (*sheet.header, *sheet.parameters)
    for name in _ENTRIES[what].split():
        for entry in entries:
            if entry.name.upper().replace("_", "") == name and (
                match := re.fullmatch(_NUMBER + r"\)?", entry.value, re.IGNORECASE)
            ):
                yield match[1], match[2] or entry.unit
    phrase = re.compile(rf"(?<![\w-])(?:{_PHRASES[what]})\s*[:=]\s*{_NUMBER}", re.IGNORECASE)
    for line in (sheet.entry("LOC").value, *sheet.notes):
        if match := phrase.search(line[:500]):
            yield match[1], match[2] or ""
