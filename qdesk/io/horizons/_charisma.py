"""Charisma 3D interpretation lines, Petrel's usual way to exchange a horizon."""

import re
from array import array

import numpy as np

from qdesk.core import InputError
from qdesk.io.cells import parse_number
from qdesk.io.horizons._points import Parsed, Picks
from qdesk.io.text import Text

SIGNATURE = re.compile(
    r"^\s*INLINE\s*(?::|-(?=\s))?\s*(-?\d+)\s*XLINE\s*(?::|-(?=\s))?\s*(-?\d+)", re.IGNORECASE
)


def parse_charisma(text: Text) -> Parsed:
    """The one horizon in lines of the form `INLINE : 1 XLINE : 2 x y time`."""
    points = array("d")
    for number, line in text.lines():
        if not (numbers := SIGNATURE.match(line)):
            continue
        values = [parse_number(cell) for cell in line[numbers.end() :].split()[:3]]
        found = [value for value in values if value is not None]
        if len(found) < 3:
            raise InputError(
                f"{text.name}: line {number:,} lacks its X, Y or time. Export the horizon again."
            )
        points.extend([float(numbers[1]), float(numbers[2]), *found])
    inlines, crosslines, x, y, levels = np.array(points).reshape(-1, 5).T
    picks = Picks(None, levels, {"inline": inlines, "crossline": crosslines, "x": x, "y": y})
    return Parsed("Charisma", [picks])
