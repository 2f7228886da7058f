"""Telling the files of a well from each other, and from horizons."""

from itertools import islice
from typing import Literal, TypeAlias

import numpy as np

from qdesk.core import FloatArray, InputError
from qdesk.io.headings import is_comment
from qdesk.io.text import Text
from qdesk.io.wells._columns import depth_column, find_column, numeric
from qdesk.io.wells._deviation import headed_survey, unheaded_survey
from qdesk.io.wells._files import Sheet, WellOptions
from qdesk.io.wells._identify import DEPTHS
from qdesk.io.wells._las import holds_las
from qdesk.io.wells._roles import Role, find_role
from qdesk.io.wells._sheet import parse_sheet
from qdesk.io.wells._tops import name_column, with_whole_names

WellKind: TypeAlias = Literal["well", "tops", "deviation", "checkshot"]

_MOST_LINES = 1000
_OPENING_ROWS = 120


def well_kind(text: Text, options: WellOptions) -> WellKind | None:
    """What the opening of a file holds; None unless it is plainly of a well and no horizon."""
    if holds_las(text):
        return "well"
    lines = [line for _, line in islice(text.lines(), _MOST_LINES)]
    plain = [index for index, line in enumerate(lines) if not is_comment(line)]
    opening = lines[: plain[_OPENING_ROWS]] if len(plain) > _OPENING_ROWS else lines
    text = Text(text.name, "\n".join(opening).encode(), "utf-8")
    for attempt in dict.fromkeys([text, with_whole_names(text)]):
        try:
            sheet = parse_sheet(attempt, options)
        except InputError:
            continue  # whichever reader gets the file says what is wrong with it
        numbers = find_column(sheet, "trace")  # IL is also an induction log
        if numbers and (_whole(numbers.values) or not find_column(sheet, "depth")):
            return None
        if kind := _kind(sheet):
            return kind
    return None


def _kind(sheet: Sheet) -> WellKind | None:
    names = name_column(sheet)
    labels = (names and names.labels) or ()
    # The points of a horizon repeat its name from row to row, whereas tops do not.
    listed = 2 * sum(a != b for a, b in zip(labels, ["", *labels], strict=False)) > len(labels)
    listed |= bool(labels and find_column(sheet, "well"))
    if not (headed := depth_column(sheet, None)):
        if find_column(sheet, "x") and find_column(sheet, "y"):
            return None
        return "tops" if listed and len(numeric(sheet)) <= 3 else _unheaded_kind(sheet)
    timed, survey = find_column(sheet, "time"), headed_survey(sheet)
    roles = {
        find_role(x.name)
        for x in sheet.fields
        if not (x.labels or (timed and "vel" in x.name.lower()))
    }
    logged = roles - {None, Role.TWO_WAY_TIME, *DEPTHS}
    x, y = find_column(sheet, "x"), find_column(sheet, "y")
    if x and y:
        if listed and find_column(sheet, "md") and not logged:
            return "tops"
        # Along a hole depth changes at least as fast as position does, and along a horizon never.
        moves = np.hypot(np.diff(x.values), np.diff(y.values))
        if not _mostly(1.1 * abs(np.diff(headed[0].values)) > moves):
            return None
    # Columns of unknown names before a plain depth or Z are the positions of a horizon.
    leads = any(x in {headed[0], timed} for x in numeric(sheet)[:1])
    along_hole = find_column(sheet, "md") or find_column(sheet, "tvd") or "azimuth" in survey
    if not (leads or along_hole or listed or (logged and find_column(sheet, "depth"))):
        return None
    if logged:
        return "well"
    if listed:
        return "tops"
    if timed and "inclination" not in survey:
        return "checkshot"
    return "deviation" if survey else "well"


def _unheaded_kind(sheet: Sheet) -> WellKind | None:
    """Only what could not be a horizon: trace and line numbers are whole, and count from 1."""
    columns = [x.values for x in numeric(sheet)]
    if len(columns) == 2:
        steps = np.diff(np.abs(columns))
        together = _mostly(steps[0] * steps[1] > 0)
        return "checkshot" if together and not _counts(columns[0]) else None
    survey = unheaded_survey(sheet)
    if "azimuth" in survey:
        inclination, azimuth = columns[1:3]
        least, most = np.nanmin(inclination), np.nanmax(inclination)
        turning = np.nanmax(azimuth) > 20 and least < 10 and least < most
        return (
            "deviation" if turning and not (_whole(inclination) and _counts(columns[0])) else None
        )
    return "deviation" if survey else None


def _whole(values: FloatArray) -> bool:
    return not (np.nan_to_num(values) % 1).any()


def _counts(values: FloatArray) -> bool:
    return _whole(values) and not (values < 1).any()


def _mostly(truths: np.ndarray) -> bool:
    return truths.size > 0 and truths.mean() >= 0.8
