"""Reading a horizon file of any format into two-way seconds."""

import re
from collections.abc import Callable
from itertools import islice
from pathlib import Path

import numpy as np

from qdesk.core import FloatArray, InputError, IntArray
from qdesk.io.cells import without_nulls
from qdesk.io.errors import Doubt, NeedsSettingError
from qdesk.io.horizons import _charisma, _iesx, _zmap
from qdesk.io.horizons._columns import parse_columns
from qdesk.io.horizons._points import (
    POSITION_NAMES,
    ROLES_OF,
    HorizonFile,
    HorizonOptions,
    HorizonPoints,
    Parsed,
    Picks,
    Positions,
    Role,
)
from qdesk.io.table import parse_table
from qdesk.io.text import Text
from qdesk.io.workbook import table_text

MAX_HORIZONS = 1000

_PARSERS: dict[re.Pattern[str], Callable[[Text], Parsed]] = {
    _iesx.SIGNATURE: _iesx.parse_iesx,
    _charisma.SIGNATURE: _charisma.parse_charisma,
    _zmap.SIGNATURE: _zmap.parse_zmap,
}
_SIGNATURE_LINES = 200
_SECONDS = {"ms": 1e-3, "s": 1.0, "us": 1e-6, "µs": 1e-6}
_DEPTH_UNITS = ("m", "ft", "km")
# Next to no horizon lies above 20 ms or below 20 s, so the size of its times gives their unit.
_UNIT_DIVIDE = 20.0
_LATEST_TIME = 100.0
# These could be positions, so the table reader lets them through.
_NULL_LEVELS = (9999, 9999.25, 9999.99, 99999, 999999, 9999999)
_LARGEST_NUMBER = 2**31
_DEFAULTS = HorizonOptions()


def has_horizon_format(text: Text) -> bool:
    """Whether a text file opens as a format that holds nothing but horizons."""
    return _own_parser(text) is not None


def read_horizons(path: Path, options: HorizonOptions = _DEFAULTS) -> HorizonFile:
    """Every horizon in the file that has a point, with null rows left out."""
    text = table_text(path)
    parser = _own_parser(text)
    parsed = (
        parser(text) if parser else parse_columns(text.name, parse_table(text), options.columns)
    )
    if len(parsed.picks) > MAX_HORIZONS:
        raise InputError(
            f"{path.name}: the file names over {MAX_HORIZONS:,} horizons. Check that its column of "
            "text holds horizon names, or export fewer."
        )
    horizons, doubts = [], list(parsed.doubts)
    for picks in parsed.picks:
        levels, positions = _known_points(path.name, picks, options.columns)
        if levels.size:
            times, guesses = _two_way_seconds(path.name, picks, levels, options)
            horizons.append(_points(path, picks, times, positions))
            doubts += guesses
    if not horizons:
        raise InputError(f"{path.name}: no point has both a position and a time. Export it again.")
    return HorizonFile(parsed.format_name, tuple(horizons), tuple(dict.fromkeys(doubts)))


def _own_parser(text: Text) -> Callable[[Text], Parsed] | None:
    for _, line in islice(text.lines(), _SIGNATURE_LINES):
        for signature, parser in _PARSERS.items():
            if signature.match(line):
                return parser
    return None


def _known_points(
    name: str, picks: Picks, wanted: Positions | None
) -> tuple[FloatArray, dict[Role, FloatArray]]:
    """The levels and the wanted positions of the rows that are not null."""
    levels = without_nulls(picks.levels)
    live = ~np.isnan(levels) & ~np.isin(levels, _NULL_LEVELS)
    positions = {role: without_nulls(values[live]) for role, values in picks.positions.items()}
    if wanted is not None:
        roles = ("cdp",) if wanted == "trace" and "trace" not in positions else ROLES_OF[wanted]
        if not all(role in positions for role in roles):
            raise NeedsSettingError(
                f"{name}: the file has no {POSITION_NAMES[wanted]}, only {', '.join(positions)}.",
                "columns",
            )
        positions = {role: values for role, values in positions.items() if role in roles}
    # A kind of position that has gaps is given up, rather than the points, if another has fewer.
    kinds = [roles for roles in (*ROLES_OF.values(), ("cdp",)) if roles[0] in positions]
    known = {roles: ~np.isnan(np.sum([positions[r] for r in roles], axis=0)) for roles in kinds}
    rows = max(known.values(), key=np.count_nonzero)
    kept = {role for roles in kinds if known[roles][rows].all() for role in roles}
    return levels[live][rows], {r: values[rows] for r, values in positions.items() if r in kept}


def _two_way_seconds(
    name: str, picks: Picks, levels: FloatArray, options: HorizonOptions
) -> tuple[FloatArray, list[Doubt]]:
    if picks.depth:
        return levels / 1e3, []
    if picks.unit in _DEPTH_UNITS and options.time_unit is None:
        raise InputError(f"{name}: the horizon is in depth, not time. Export it in two-way time.")
    # Petrel counts upward, so all that lies below its datum is negative.
    if np.median(levels) < 0:
        levels = -levels
    usual = float(np.median(levels))
    stated = options.time_unit or (picks.unit if picks.unit in _SECONDS else None)
    unit = stated or ("s" if usual < _UNIT_DIVIDE else "ms")
    if usual * _SECONDS[unit] > _LATEST_TIME:
        raise NeedsSettingError(
            f"{name}: times of about {usual:,.0f} {unit} are too late for seismic. Check the "
            "columns and the unit.",
            "time_unit" if unit == "s" else "columns",
        )
    doubts = []
    if stated is None and unit == "s":
        message = f"{name}: the times have no unit and are small, so they were read as seconds."
        doubts.append(Doubt(message, ("time_unit",)))
    return levels * _SECONDS[unit] * (2 if options.one_way or picks.one_way else 1), doubts


def _points(
    path: Path, picks: Picks, times: FloatArray, positions: dict[Role, FloatArray]
) -> HorizonPoints:
    def whole(role: Role) -> IntArray | None:
        return _whole_numbers(path.name, role, positions[role]) if role in positions else None

    traces = whole("trace")
    if traces is not None and traces.min() < 1:
        raise InputError(
            f"{path.name}: there is a trace {traces.min()}, but traces count from 1. Renumber them."
        )
    return HorizonPoints(
        name=picks.name or path.stem,
        times=times,
        traces=None if traces is None else traces - 1,
        inlines=whole("inline"),
        crosslines=whole("crossline"),
        cdps=whole("cdp"),
        x=positions.get("x"),
        y=positions.get("y"),
        depth=picks.depth,
    )


def _whole_numbers(name: str, role: Role, values: FloatArray) -> IntArray:
    rounded = np.rint(values)
    # Numbers worked out from coordinates are a little off.
    wrong = (np.abs(values - rounded) > 0.1) | (np.abs(values) >= _LARGEST_NUMBER)
    if wrong.any():
        raise NeedsSettingError(
            f"{name}: {values[wrong][0]:g} cannot be a number in the {role} column. Check which "
            "columns hold the positions.",
            "columns",
        )
    return rounded.astype(np.int64)
