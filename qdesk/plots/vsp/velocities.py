"""A VSP's velocities against depth, its rays, and Thomsen's delta."""

from collections.abc import Mapping

import numpy as np

from qdesk.core import IntArray
from qdesk.core.vsp.internal import Anisotropy
from qdesk.plots.colours import repeated
from qdesk.plots.figures.figure import Columns, Figure, Pane, joined
from qdesk.plots.marks import (
    INK,
    MUTED,
    RESULT,
    Axis,
    Cloud,
    Dots,
    Key,
    Mark,
    Plot,
    Polyline,
    Rule,
    round_up,
)
from qdesk.project.declaration import MS
from qdesk.workflows.vsp.corridor import Reflector
from qdesk.workflows.vsp.velocities import ALL_BEARINGS, Velocities

DIRECT, REFLECTED, _RMS = "#3d8fe0", "#e69f00", "#cc79a7"
_SECTORS = (DIRECT, REFLECTED, "#009e73", _RMS, "#d55e00", "#56b4e9")
_MOST_RAYS = 16
_PERCENT = 100


def velocity_plot(found: Velocities) -> Plot:
    depths, profile, earth = found.picked.shot.depths, found.profile, found.model.earth
    axis = _depths(found)
    edges = np.append(earth.tops, axis.limits[1]).repeat(2)[1:-1]
    marks = (
        Polyline(earth.vp.repeat(2), edges, MUTED, 1, label="Layers"),
        Polyline(profile.interval, depths, RESULT, label="Interval"),
        Polyline(profile.average, depths, INK, label="Average"),
        Polyline(profile.rms, depths, _RMS, label="RMS"),
    )
    seen = np.r_[earth.vp, profile.average, profile.interval]
    low, high = np.nanpercentile(seen, [1, 99]).tolist()
    return Plot(Axis("Velocity (m/s)", (0.85 * low, 1.1 * high)), axis, marks)


def ray_plot(found: Velocities, reflector: Reflector | None) -> Plot:
    """In the vertical plane through the source and each level."""
    shot, earth = found.picked.shot, found.model.earth
    reach = float(shot.offsets.max())
    marks: list[Mark] = [Rule("y", top, "hover") for top in earth.tops[1:].tolist()]
    direct = found.ray_paths(_some(shot.level_count))
    marks.append(Polyline(*direct, DIRECT, 1, label="Direct"))
    if reflector:
        levels = _some(reflector.rays.time.size)
        reflected = found.ray_paths(levels, reflector.depth)
        marks.append(Polyline(*reflected, REFLECTED, 1, label="Reflected"))
        marks.append(Rule("y", reflector.depth, "accent", 2))
    marks.append(Dots(np.r_[shot.offsets, 0], np.r_[shot.depths, shot.source_depth], INK))
    margin = max(0.05 * reach, 5)
    return Plot(
        Axis("From the source (m)", (-margin, reach + margin)), _depths(found), tuple(marks)
    )


def residual_plot(found: Velocities) -> Plot:
    """A trend or a step shows layers that are too thick; a lone level, a bad pick."""
    residuals = found.model.residuals * MS
    known = np.isfinite(residuals)
    widest = round_up(max(1.05 * float(abs(residuals[known]).max()), 0.5))
    marks = Rule("x", 0), Dots(residuals[known], found.picked.shot.depths[known], RESULT)
    return Plot(Axis("Picked less traced time (ms)", (-widest, widest)), _depths(found), marks)


def delta_plot(fits: Mapping[str, Anisotropy]) -> Plot:
    """Each sector's picks, and the line whose slope is its delta."""
    sectors = {name: x for name, x in fits.items() if name != ALL_BEARINGS} or fits
    x = np.concatenate([[0, 0.05], *(each.sine_squared for each in sectors.values())])
    y = (
        np.concatenate([[0], *(each.advance - each.quartic for each in sectors.values())])
        * _PERCENT
    )
    ends = np.array([x.min(), 1.05 * x.max()])
    points: list[Mark] = [Rule("y", 0)]
    lines: list[Mark] = []
    for index, (name, fit) in enumerate(sectors.items()):
        colour = _SECTORS[index % len(_SECTORS)]
        rgba = repeated(colour, fit.advance.size)
        points.append(
            Cloud(fit.sine_squared, (fit.advance - fit.quartic) * _PERCENT, rgba, 3, opacity=0.5)
        )
        lines += Key(name, colour), Polyline(ends, fit.delta * ends * _PERCENT, colour)
    widest = round_up(max(1.2 * float(np.percentile(abs(y), 99)), 0.2))
    return Plot(
        Axis("sin² of the ray's angle", (ends[0], ends[1])),
        Axis("−Δt/t less its sin⁴ term (%)", (-widest, widest)),
        (*points, *lines),
    )


def describe_level(found: Velocities, depth: float) -> str:
    level, profile = found.picked.level_at(depth), found.profile
    speeds = {"interval": profile.interval, "average": profile.average, "RMS": profile.rms}
    told = [f"{name} {x[level]:,.0f} m/s" for name, x in speeds.items() if np.isfinite(x[level])]
    return "   ".join([f"{found.picked.shot.depths[level]:,.1f} m", *told])


def velocity_figure(name: str, found: Velocities, beside: Plot, note: str = "") -> Figure:
    panes = Pane.of(velocity_plot(found), 1.1), Pane.of(beside, 1.1)
    tables = {"Velocities": found.table, "Checkshot": found.checkshot_table}
    note = joined(found.picked.title, note)
    return Figure(joined("Velocities", name), panes, note, tables, side_by_side=True)


def delta_figure(name: str, fits: Mapping[str, Anisotropy]) -> Figure:
    def table() -> Columns:
        return {
            "Bearing": list(fits),
            "Delta": [x.delta for x in fits.values()],
            "Half of its 90% range": [x.error for x in fits.values()],
            "Picks": [x.advance.size for x in fits.values()],
        }

    panes = (Pane.of(delta_plot(fits)),)
    return Figure(
        joined("Thomsen's delta", name), panes, "By bearing of the shot", {"Delta": table}
    )


def _depths(found: Velocities) -> Axis:
    """With room to drag the reflector below the well."""
    return Axis("Depth (m)", (0, 1.12 * max(found.picked.shot.depths[-1], 1)), downward=True)


def _some(count: int) -> IntArray:
    return np.unique(np.linspace(0, count - 1, _MOST_RAYS).round().astype(np.int64))
