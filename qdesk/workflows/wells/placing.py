"""Where a well lies on seismic."""

from dataclasses import dataclass

import numpy as np

from qdesk.core import FloatArray, InputError, IntArray
from qdesk.project.declaration import MS
from qdesk.project.items import Well
from qdesk.workflows.numerals import numbered
from qdesk.workflows.survey import Line, Survey
from qdesk.workflows.wells.paths import WellPath

_POINTS = 256
_FARTHEST = 10_000.0
"""Metres from the nearest trace, beyond which coordinates are taken to be of another system."""
_MOST_SEGMENTS = 2000


@dataclass(frozen=True, eq=False)
class Placement:
    """A well on a line, at even steps of measured depth from its datum to its deepest point.

    Parameters
    ----------
    depth
        Measured depth, m.
    number
        On the line's axis, of the nearest point of the line.
    level
        On the section's vertical axis, in its unit. NaN in time if the well has no time.
    distance
        From the line, m. NaN if the seismic's headers cannot tell.
    """

    depth: FloatArray
    number: FloatArray
    level: FloatArray
    distance: FloatArray


def place_well(well: Well, line: Line) -> Placement:
    """Project a well onto a line; InputError with the reason if it cannot be placed."""
    survey, path = line.survey, WellPath.of(well)
    if survey.gathers:
        raise InputError(f"{survey.source.path.name} holds gathers. A well is shown on a stack.")
    ends = [well.logs.depth[-1], *(top.depth for top in well.tops)]
    depth = np.linspace(0, max(*ends, well.deviation.depth[-1] if well.deviation else 1), _POINTS)
    trace, head = _wellhead(well, survey)
    if head is not None and (traces := _coordinates(survey)) is not None:
        points = head + np.column_stack(path.offset(depth))
        columns = np.flatnonzero((line.traces >= 0) & np.isfinite(traces[line.traces, 0]))
        if not columns.size:
            raise InputError(f"{line.name or 'The line'} has no traces to place {well.name} on.")
        position, distance = _project(points, traces[line.traces[columns]], columns)
    else:
        column, away = _column_of(int(trace or 0), line)
        position, distance = np.full(_POINTS, column), np.full(_POINTS, away)
    if trace is not None and not _typed_exactly(well, survey, trace):
        distance = distance * np.nan
    in_depth = survey.file.domain == "depth"
    level = (path.subsea(depth) + well.site.seismic_datum) / MS if in_depth else path.time(depth)
    return Placement(depth, line.axis.number(position), level, distance)


def nearest_trace(well: Well, survey: Survey, depth: float = 0.0) -> int:
    """The index in the file of the trace nearest to the hole at a measured depth."""
    return int(nearest_traces(well, survey, np.array([depth]))[0])


def nearest_traces(well: Well, survey: Survey, depths: FloatArray) -> IntArray:
    """Likewise, at each of several depths."""
    (trace, head), traces = _wellhead(well, survey), _coordinates(survey)
    if head is None or traces is None:
        return np.full(depths.size, trace or 0)
    points = head + np.column_stack(WellPath.of(well).offset(depths))
    reach = np.hypot(*(traces - points[0]).T)
    near = np.flatnonzero(reach <= np.nanmin(reach) + 2 * np.hypot(*(points - points[0]).T).max())
    return near[[np.argmin(np.hypot(*(traces[near] - point).T)) for point in points]]


def _coordinates(survey: Survey) -> FloatArray | None:
    """`(trace, 2)`, with NaN where a header has none."""
    x, y = survey.geometry.x, survey.geometry.y
    if x is None or y is None or not (x.any() or y.any()):
        return None
    points = np.column_stack([x, y]).astype(np.float64)
    # The origin is a place only in local coordinates. Among map coordinates it is a blank.
    blank = ~points.any(axis=1) & (abs(points).max() > 10 * _FARTHEST)
    return np.where(blank[:, None], np.nan, points)


def _wellhead(well: Well, survey: Survey) -> tuple[int | None, FloatArray | None]:
    """The trace that the user typed, if that places the well, and the wellhead's X and Y."""
    name, head, traces = survey.source.path.name, WellPath.of(well).wellhead, _coordinates(survey)
    if head is None or traces is None:
        cause = f"{name if head else well.name} has no coordinates"
    else:
        # A header that gives no unit may be in that of the survey's maps.
        for unit in (1.0, survey.geometry.map_unit):
            if np.nanmin(np.hypot(*(traces - np.multiply(head, unit)).T)) <= _FARTHEST:
                return None, np.multiply(head, unit)
        away = np.nanmin(np.hypot(*(traces - head).T))
        cause = f"{well.name} lies {away / 1000:,.0f} km from {name}, or in other coordinates"
    if (trace := _typed_trace(well, survey)) is None:
        numbers = "inline and crossline" if survey.grid else "trace, inline or crossline"
        coordinates = "" if traces is None else "surface X and Y, or its "
        raise InputError(f"{cause}. Give the well its {coordinates}{numbers}.")
    return trace, None if traces is None or np.isnan(traces[trace, 0]) else traces[trace]


def _typed_trace(well: Well, survey: Survey) -> int | None:
    site, geometry, name = well.site, survey.geometry, survey.source.path.name
    pairs = {
        "inline": (site.inline, geometry.inlines),
        "crossline": (site.crossline, geometry.crosslines),
    }
    misses = []
    for label, (typed, numbers) in pairs.items():
        if typed is not None and numbers is not None and numbers.min() < numbers.max():
            if not numbers.min() <= typed <= numbers.max():
                span = numbered(label, numbers.min(), numbers.max())
                raise InputError(f"{well.name} is at {label} {typed}, and {name} has {span}.")
            misses.append(abs(numbers.astype(np.int64) - typed))
    if len(misses) >= (2 if survey.grid else 1):
        return int(np.argmin(sum(misses)))
    if site.trace is not None and site.trace > geometry.trace_count:
        span = numbered("trace", 1, geometry.trace_count)
        raise InputError(f"{well.name} is at trace {site.trace}, and {name} has {span}.")
    return None if site.trace is None else site.trace - 1


def _typed_exactly(well: Well, survey: Survey, trace: int) -> bool:
    """False if the well's line numbers say that it stands beside the trace, not on it."""
    site, geometry = well.site, survey.geometry
    pairs = (site.inline, geometry.inlines), (site.crossline, geometry.crosslines)
    return all(typed is None or each is None or each[trace] == typed for typed, each in pairs)


def _column_of(trace: int, line: Line) -> tuple[float, float]:
    """The position on a line that is abreast of a trace, and its distance if that is none."""
    if (on_line := np.flatnonzero(line.traces == trace)).size:
        return float(on_line[0]), 0.0
    geometry = line.survey.geometry
    numbers = geometry.crosslines if line.axis.label == "Crossline" else geometry.inlines
    assert numbers is not None
    return line.axis.position(float(numbers[trace])), np.nan


def _project(
    points: FloatArray, vertices: FloatArray, columns: np.ndarray
) -> tuple[FloatArray, FloatArray]:
    """For each point, the nearest position on a crooked line, in columns, and the distance."""
    # Only the stretch that the hole can be nearest to is searched, and a long one in strides.
    reach = np.hypot(*(vertices - points[0]).T)
    near = np.flatnonzero(reach <= reach.min() + 2 * np.hypot(*(points - points[0]).T).max())
    first, last = max(near[0] - 1, 0), min(near[-1] + 1, reach.size - 1)
    kept = (
        np.linspace(first, last, max(min(last - first, _MOST_SEGMENTS), 1) + 1).round().astype(int)
    )
    starts, spans = vertices[kept[:-1]], np.diff(vertices[kept], axis=0)
    to_points = points[:, None] - starts
    along = ((to_points * spans).sum(-1) / np.maximum((spans**2).sum(-1), 1e-12)).clip(0, 1)
    misses = np.linalg.norm(to_points - along[..., None] * spans, axis=-1)
    rows, best = np.arange(len(points)), misses.argmin(axis=1)
    position = columns[kept[best]] + along[rows, best] * np.diff(columns[kept])[best]
    return position, misses[rows, best]
