"""Horizons, windows and Q models, drawn over a section."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from qdesk.core import FloatArray
from qdesk.plots.frame import LineFrame
from qdesk.plots.marks import Curve, Dots, Mark, Ribbon, Tag
from qdesk.project.declaration import MS, Level
from qdesk.project.document import HORIZON_COLOURS, Project
from qdesk.project.items import Horizon, Interval, QModel
from qdesk.project.picks import Origin
from qdesk.project.view import Extent
from qdesk.workflows import qmodels
from qdesk.workflows.estimation import trace_range
from qdesk.workflows.levels import Surface

MODEL_COLOUR = "#2fc79b"


def horizon_marks(
    frame: LineFrame,
    horizons: list[Horizon],
    active: Horizon | None,
    extent: Extent,
    *,
    labelled: bool = False,
) -> list[Mark]:
    """`labelled` also puts those in view into the legend."""
    marks: list[Mark] = []
    in_view = (frame.x >= extent.x[0]) & (frame.x <= extent.x[1])
    for horizon in horizons:
        y = frame.y(horizon.picks.times_at(frame.line.traces))
        is_active = active is not None and horizon.id == active.id
        seen = np.flatnonzero(in_view & (y >= extent.y[0]) & (y <= extent.y[1]))
        label = horizon.name if labelled and seen.size else ""
        marks.append(
            Curve(*_across(frame.x, y), horizon.colour, 2 if is_active else 1.5, label=label)
        )
        if is_active:
            seeds = horizon.picks.origins_at(frame.line.traces) == Origin.SEED
            marks.append(Dots(frame.x[seeds], y[seeds], horizon.colour))
        if seen.size:
            marks.append(
                Tag(frame.x[seen[-1]], y[seen[-1]], horizon.name, horizon.colour, above=True)
            )
    return marks


def _across(x: FloatArray, y: FloatArray) -> tuple[FloatArray, FloatArray]:
    """A lone trace fills the whole plot, and so must what is drawn on it."""
    return (x, y) if x.size > 1 else (x + np.array([-0.5, 0.5]), np.repeat(y, 2))


def window_colours(project: Project, interval: Interval) -> tuple[str, str]:
    """The colours of the top and base windows: their horizons', and never the same twice."""
    levels = interval.settings.top, interval.settings.base
    top, base = (getattr(project.find(Horizon, x.horizon), "colour", None) for x in levels)
    top = top or next(colour for colour in HORIZON_COLOURS if colour != base)
    if base in {None, top}:
        base = next(colour for colour in HORIZON_COLOURS[1:] if colour != top)
    return top, str(base)


@dataclass(frozen=True, eq=False)
class Windows:
    """Where an interval's windows lie on the axes of a section."""

    x: FloatArray
    centres: dict[str, FloatArray]
    """For "top" and "base"; NaN on traces that the interval does not use."""
    half: float
    colours: tuple[str, str]
    levels: tuple[Level, Level]

    @classmethod
    def of(cls, frame: LineFrame, project: Project, interval: Interval, length: float) -> Self:
        levels = interval.settings.top, interval.settings.base
        top, base = (frame.y(Surface.of(x, project).picked(frame.line.traces)) for x in levels)
        used = np.zeros(top.size, bool)
        used[trace_range(interval.settings.traces, frame.line)] = True
        used &= np.isfinite(top) & np.isfinite(base)
        centres = {"top": np.where(used, top, np.nan), "base": np.where(used, base, np.nan)}
        return cls(frame.x, centres, length * MS / 2, window_colours(project, interval), levels)

    def marks(self, *, labelled: bool = False) -> list[Mark]:
        marks: list[Mark] = []
        for (name, y), colour, level in zip(
            self.centres.items(), self.colours, self.levels, strict=True
        ):
            label = f"{name.capitalize()} window" if labelled else ""
            x, y = _across(self.x, y)
            marks.append(
                Ribbon(x, y - self.half, y + self.half, colour, outlined=True, label=label)
            )
            if level.horizon is None or level.time:
                marks.append(Curve(x, y, colour, width=1, dashed=True))
        return marks


def layer_tops(frame: LineFrame, project: Project, model: QModel) -> FloatArray:
    """The top of each layer on the section's axes, `(layer, column)`; the first is the start."""
    line, count = frame.line, 1 if model.volume else len(model.layers)
    surfaces = [Surface.of(qmodels.top_of(model, index), project) for index in range(count)]
    times = [
        surface.time if surface.picks and not surface.picks.count
        else surface.filled(line.survey, line.traces)
        for surface in surfaces
    ]  # fmt: skip
    return np.maximum.accumulate([frame.y(each) for each in times])


def model_marks(
    frame: LineFrame, tops: FloatArray, model: QModel, selected: int | None, extent: Extent
) -> list[Mark]:
    """With no layer `selected`, as in a figure, the tops go into the legend."""
    marks: list[Mark] = []
    column = frame.line.axis.nearest(extent.x[0])
    edges = np.append(tops[:, column], np.inf).clip(*extent.y)
    for index, (layer, y) in enumerate(zip(model.layers, tops, strict=False)):
        label = "Top of a layer" if selected is None and not index else ""
        marks.append(Curve(frame.x, y, MODEL_COLOUR, 2 if index == selected else 1, label=label))
        has_room = edges[index + 1] - edges[index] > 0.025 * (extent.y[1] - extent.y[0])
        if has_room and not model.volume:
            middle = (edges[index] + edges[index + 1]) / 2
            colour = MODEL_COLOUR if index == selected else "#c8ccd2"
            text = qmodels.layer_text(layer, model.settings)
            marks.append(Tag(extent.x[0], middle, text, colour, side="right"))
    return marks
