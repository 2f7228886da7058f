"""Where a VSP's shots and levels are."""

from collections.abc import Sequence

import numpy as np

from qdesk.core import FloatArray
from qdesk.io.vsp import ShotGeometry
from qdesk.plots.colours import repeated
from qdesk.plots.figures.figure import Columns, Figure, Pane
from qdesk.plots.marks import INK, MUTED, Axis, Cloud, Dots, Key, Mark, Plot, Polyline, Tag
from qdesk.plots.vsp.records import AUTOMATIC, CURRENT

_SHOT = "#8a929d"


def shot_places(shots: Sequence[ShotGeometry]) -> FloatArray:
    """`(shot, 2)`, east and north of the well."""
    return np.array([each.place for each in shots])


def shot_map(shots: Sequence[ShotGeometry], current: int | None = None) -> Plot:
    east, north = shot_places(shots).T
    reach = 1.2 * max(float(abs(east).max()), float(abs(north).max()), 50)
    placed = any(np.isfinite(each.bearing) for each in shots)
    labels = ("East (m)", "North (m)") if placed else ("Offset (m)", "")
    marks: list[Mark] = [_points(east, north, _SHOT, 5)]
    if current is not None:
        x, y = east[current], north[current]
        side = "left" if x > 0 else "right"
        marks += [
            Polyline(np.array([0, x]), np.array([0, y]), CURRENT, 1),
            _points(np.array([x]), np.array([y]), CURRENT, 9),
            Tag(x, y, f"Shot {shots[current].number}", CURRENT, side, above=True),  # type: ignore[arg-type]
        ]
    marks.append(Dots(np.zeros(1), np.zeros(1), INK))
    across, up = (Axis(text, (-reach, reach)) for text in labels)
    return Plot(across, up, tuple(marks), aspect=1)


def side_view(shots: Sequence[ShotGeometry]) -> Plot:
    """Sources and levels against distance from the well, with the farthest shot's outer rays."""
    offsets, sources = np.array([(x.offsets[0], x.source_depth) for x in shots]).T
    depths = np.unique(np.concatenate([each.depths for each in shots]))
    partial = np.unique(np.concatenate([x.depths[(x.traces < 0).any(axis=1)] for x in shots]))
    far = int(offsets.argmax())
    width, height = max(float(offsets[far]), 50), max(float(depths[-1]), float(sources.max()), 50)
    rays = np.array([0, offsets[far], 0]), np.array([depths[0], sources[far], depths[-1]])
    marks: list[Mark] = [
        Polyline(*rays, MUTED, 0.8),
        _points(offsets, sources, _SHOT, 7),
        _points(0 * depths, depths, CURRENT, 4),
        _points(0 * partial, partial, AUTOMATIC, 6),
        Key("Source", _SHOT),
        Key("Level", CURRENT),
        *[Key("Component missing", AUTOMATIC)] * bool(partial.size),
    ]
    return Plot(
        Axis("Offset (m)", (-0.1 * width, 1.6 * width)),
        Axis("Depth (m)", (-0.05 * height, 1.05 * height), downward=True),
        tuple(marks),
    )


def geometry_figure(name: str, shots: Sequence[ShotGeometry], current: int | None = None) -> Figure:
    def table() -> Columns:
        east, north = shot_places(shots).T
        return {
            "shot": [each.number for each in shots],
            "east_m": east,
            "north_m": north,
            "levels": [each.depths.size for each in shots],
        }

    panes = Pane.of(shot_map(shots, current), 1, to_scale=True), Pane.of(side_view(shots), 1)
    return Figure(f"Geometry of {name}", panes, tables={"shots": table}, side_by_side=True)


def _points(x: FloatArray, y: FloatArray, colour: str, size: float) -> Cloud:
    return Cloud(x, y, repeated(colour, x.size), size)
