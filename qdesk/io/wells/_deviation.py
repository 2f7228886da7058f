"""Deviation surveys: angles at each station, or a track of positions."""

import math
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from qdesk.core import FloatArray, InputError, IntArray
from qdesk.core.wells import minimum_curvature
from qdesk.io.errors import Doubt, NeedsSettingError
from qdesk.io.geometry import FOOT
from qdesk.io.wells._columns import (
    Meaning,
    depth_unit,
    find_column,
    gap_doubts,
    metres,
    numbers,
    numeric,
    unit_of,
)
from qdesk.io.wells._files import Field, Sheet, Site, WellOptions
from qdesk.io.wells._sheet import read_sheet
from qdesk.io.wells._site import find_site

_Columns = dict[Meaning, Field]
_MEANINGS: tuple[Meaning, ...] = (
    "tvd",
    "subsea",
    "x",
    "y",
    "east",
    "north",
    "inclination",
    "azimuth",
)
_ANGLES: tuple[Meaning, ...] = ("md", "inclination", "azimuth")
# OpendTect's order first.
_TRACKS: tuple[tuple[Meaning, ...], ...] = (("x", "y", "subsea", "md"), ("md", "x", "y", "subsea"))
_LARGEST_TURN = math.radians(0.25)
"""Of one straight piece. Over 30 m it then strays from the arc by under 2 cm."""
_MOST_PIECES = 200_000
_SMALLEST_COORDINATE = 20_000
"""Eastings and northings that all stay below this are offsets from the wellhead."""
_STEEP = math.radians(5)


@dataclass(frozen=True, eq=False)
class DeviationFile:
    """A hole's course as straight pieces, m, from the wellhead at the well's datum."""

    stations: int
    depth: FloatArray
    vertical: FloatArray
    east: FloatArray
    north: FloatArray
    site: Site
    doubts: tuple[Doubt, ...] = ()


def read_deviation(path: Path, options: WellOptions, well: str = "") -> DeviationFile:
    """The survey in a table. Positions are used if it has them, and otherwise its angles."""
    sheet = read_sheet(path, options, well)
    columns, doubts = headed_survey(sheet), list(sheet.doubts)
    if not columns:
        if not (columns := unheaded_survey(sheet)):
            raise NeedsSettingError(
                f"{sheet.name}: a deviation survey needs md with inclination and azimuth, or md "
                "with x, y and tvd or tvdss. If it has them, a name for each column is needed.",
                "column_names",
            )
        guess = f"no header names the columns, so they were read as {', '.join(columns)}"
        doubts.append(Doubt(f"{sheet.name}: {guess}.", ("column_names",)))
    unit, guesses = depth_unit(sheet, columns["md"], options)
    site, has = find_site(sheet, unit), columns.keys()
    placed = has & {"tvd", "subsea"} and (has >= {"x", "y"} or has >= {"east", "north"})
    follow = _from_angles if has >= set(_ANGLES) and not placed else _from_positions
    file = follow(sheet, columns, unit, site)
    return replace(file, doubts=(*doubts, *guesses, *file.doubts))


def headed_survey(sheet: Sheet) -> _Columns:
    """The columns of a survey by their headings; none unless they are enough for one."""
    md = find_column(sheet, "md") or find_column(sheet, "depth")
    columns: _Columns = {x: field for x in _MEANINGS if (field := find_column(sheet, x))}
    enough = columns.keys() & {"tvd", "subsea"} or columns.keys() >= {"inclination", "azimuth"}
    return {"md": md, **columns} if md and enough else {}


def unheaded_survey(sheet: Sheet) -> _Columns:
    """The columns of a survey by what their values could be; none if they could be no survey."""
    fields = numeric(sheet)
    for meanings in _TRACKS if len(fields) == 4 else ():
        if _follows_hole(columns := dict(zip(meanings, fields, strict=True))):
            return columns
    if len(fields) >= 3:
        md, inclination, azimuth = (x.values[~np.isnan(x.values)] for x in fields[:3])
        rising = md.size > 1 and np.mean(np.diff(md) > 0) > 0.8
        angles = 0 <= inclination.min() <= inclination.max() <= 180 and abs(azimuth).max() <= 360
        if rising and angles:
            return dict(zip(_ANGLES, fields, strict=False))
    return {}


def _follows_hole(columns: _Columns) -> bool:
    """Whether the distance from each position to the next is the step in measured depth."""
    down = columns["subsea"]
    chords = np.linalg.norm(np.diff([x.values for x in (columns["x"], columns["y"], down)]), axis=0)
    steps = abs(np.diff(columns["md"].values))
    return steps.size > 0 and np.mean(abs(chords - steps) < 0.1 * steps) > 0.8


def _stations(sheet: Sheet, depth: FloatArray, *others: FloatArray) -> IntArray:
    """The rows that are complete, downward, with one for each depth."""
    complete = np.flatnonzero(np.isfinite([depth, *others]).all(axis=0))
    if not complete.size or depth[complete].max() <= 0:
        raise InputError(f"{sheet.name}: no station is complete. Check that it is the right file.")
    return complete[np.unique(depth[complete], return_index=True)[1]]


def _from_angles(sheet: Sheet, columns: _Columns, unit: str, site: Site) -> DeviationFile:
    depth = metres(sheet, columns["md"], unit)
    inclination, azimuth = (
        numbers(x) if unit_of(x) == "rad" else np.radians(numbers(x))
        for x in (columns["inclination"], columns["azimuth"])
    )
    azimuth = np.where(inclination == 0, np.nan_to_num(azimuth), azimuth)
    rows = _stations(sheet, depth, inclination, azimuth)
    doubts = gap_doubts(sheet, depth, inclination, azimuth)
    stations = np.array([depth[rows], inclination[rows], azimuth[rows]])
    if stations[0, 0] > 0:
        if stations[1, 0] > _STEEP:
            start = f"the hole is already inclined at its first station, {stations[0, 0]:.0f} m"
            doubts.append(
                Doubt(f"{sheet.name}: {start}. It is taken to bend evenly down to there.")
            )
        stations = np.insert(stations, 0, 0, axis=1)
    depth, inclination, azimuth = stations
    lean = np.sin(inclination)
    direction = np.array([np.cos(inclination), lean * np.sin(azimuth), lean * np.cos(azimuth)])
    turns = np.linalg.norm(np.diff(direction), axis=0)
    pieces = np.ceil(turns / max(_LARGEST_TURN, turns.sum() / _MOST_PIECES)).clip(min=1)
    ends = np.append(0, np.cumsum(pieces))
    at = np.unique(np.interp(np.arange(ends[-1] + 1), ends, depth))
    try:
        vertical, east, north = minimum_curvature(depth, inclination, azimuth, at=at)
    except InputError as error:
        raise InputError(f"{sheet.name}: {error}") from error
    return DeviationFile(rows.size, at, vertical + at[0], east, north, site, tuple(doubts))


def _from_positions(sheet: Sheet, columns: _Columns, unit: str, site: Site) -> DeviationFile:
    def lateral(meaning: Meaning) -> FloatArray:
        in_feet = (unit_of(columns[meaning]) or unit) == "ft"
        return numbers(columns[meaning]) * (FOOT if in_feet else 1)

    depth, has, doubts = metres(sheet, columns["md"], unit), columns.keys(), []
    down = metres(sheet, columns.get("tvd") or columns["subsea"], unit)
    pairs: tuple[tuple[Meaning, Meaning], ...] = (("east", "north"), ("x", "y"))
    plans = [np.array([lateral(x), lateral(y)]) for x, y in pairs if has >= {x, y}]
    if not plans:
        plans.append(np.zeros((2, depth.size)))
        doubts.append(
            Doubt(f"{sheet.name}: with no azimuths, the hole is drawn below its wellhead.")
        )
    rows = _stations(sheet, depth, down, *np.concatenate(plans))
    doubts += gap_doubts(sheet, depth, down, *np.concatenate(plans))
    depth, down, plans = depth[rows], down[rows], [plan[:, rows] for plan in plans]
    if "subsea" in columns:
        subsea = metres(sheet, columns["subsea"], unit)[rows]
        # On high ground most of a hole lies above the sea, and only the trend tells the sign.
        subsea = -subsea if subsea[-1] < subsea[0] else subsea
        down = down if "tvd" in columns else subsea - subsea[0] + depth[0]
        if site.datum_elevation is None and np.isfinite(subsea[0]):
            site = site._replace(datum_elevation=round(float(down[0] - subsea[0]), 6))
    if (abs(np.diff(down)) > 1.01 * np.diff(depth) + 0.5).any():
        raise InputError(
            f"{sheet.name}: the vertical depth changes faster than the measured depth. Check the "
            "columns and their units."
        )
    mapped = [plan for plan in plans if abs(plan).max() >= _SMALLEST_COORDINATE]
    offsets = plans[0] - plans[0][:, :1] if mapped and mapped[0] is plans[0] else plans[0]
    if mapped:
        x, y = mapped[0][:, 0] - offsets[:, 0]
        site = site._replace(x=float(x), y=float(y))
    return DeviationFile(rows.size, depth, down, offsets[0], offsets[1], site, tuple(doubts))
