"""Figures of a Q model and of what it does to the seismic."""

from dataclasses import replace
from functools import cache, partial

import numpy as np

from qdesk.core import IntArray, Section
from qdesk.plots.comparison import (
    Preview,
    PreviewRequest,
    comparison_images,
    spectra_plot,
)
from qdesk.plots.estimate import decibels
from qdesk.plots.figures.figure import Columns, Figure, Pane, Room, cropped, joined
from qdesk.plots.figures.seismic import AMPLITUDES, amplitude_table
from qdesk.plots.frame import LineFrame
from qdesk.plots.gain import GainMap
from qdesk.plots.marks import Plot
from qdesk.plots.overlays import layer_tops, model_marks
from qdesk.plots.qmodel import ModelOverlayRequest, mean_q, model_plot
from qdesk.plots.seismic import SectionPainter
from qdesk.project.declaration import MS
from qdesk.project.document import Project
from qdesk.project.items import QModel, Seismic
from qdesk.project.view import Extent, View
from qdesk.workflows import qmodels
from qdesk.workflows.compensation import CompensationRequest, Compensator

_SHOWING = {
    "wipe": "Before and after compensation",
    "before": "Before compensation",
    "after": "After compensation",
    "difference": "What compensation changed",
}


def compensated_figure(
    project: Project, model: QModel, frame: LineFrame, extent: Extent, view: View
) -> Figure:
    """The comparison that `view` asks for."""
    seismic = project.get(Seismic, model.seismic)
    request = CompensationRequest.of(project, model)

    def read(columns: IntArray) -> Section:
        before, after = Compensator.of(request).on_line(frame.line, columns)
        if view.comparison == "difference":
            return replace(after, samples=after.samples - before.samples)
        return before if view.comparison == "before" else after

    return Figure(
        joined(seismic.name, frame.line.name, _SHOWING[view.comparison]),
        (Pane(partial(_draw, project, model, frame, extent, view), 0.66),),
        joined(model.name, _level_note(seismic, view) if view.comparison != "before" else ""),
        {AMPLITUDES: partial(amplitude_table, frame, extent, read)},
    )


def before_and_after_figure(
    project: Project, model: QModel, frame: LineFrame, extent: Extent, view: View
) -> Figure:
    """The same traces twice, which on paper is fairer than a wipe."""

    def draw(comparison: str, room: Room) -> Plot:
        plot = _draw(project, model, frame, extent, view.but(comparison=comparison), room)
        return replace(plot, x=replace(plot.x, label=f"{comparison.capitalize()} · {plot.x.label}"))

    figure = compensated_figure(project, model, frame, extent, view.but(comparison="wipe"))
    panes = tuple(Pane(partial(draw, each), 1.35) for each in ("before", "after"))
    return replace(figure, panes=panes, side_by_side=True)


def before_after_spectra_figure(name: str, preview: Preview) -> Figure:
    def table() -> Columns:
        peak = float(preview.before.power.max())
        return {
            "Frequency (Hz)": preview.before.frequencies,
            "Power before (dB)": decibels(preview.before.power, peak),
            "Power after (dB)": decibels(preview.after.power, peak),
        }

    first, last = (time * MS for time in preview.times)
    return Figure(
        joined(name, "Spectra before and after"),
        (Pane.of(spectra_plot(preview), 0.36),),
        f"Mean power from {first:.0f} to {last:.0f} ms",
        {"Spectra": table},
    )


def gain_figure(name: str, gain: GainMap) -> Figure:
    def table() -> Columns:
        names = (f"Gain at {x:.4g} Hz (dB)" for x in gain.frequencies)
        columns = dict(zip(names, gain.decibels.T, strict=True))
        return {"Two-way time (ms)": gain.times * MS, **columns}

    note = f"The gain is {gain.extreme}, under the mean of the model"
    return Figure(joined(name, "Applied gain"), (Pane.of(gain.plot, 0.4),), note, {"Gain": table})


def model_figure(project: Project, model: QModel, end: float) -> Figure:
    """Q against time, down to `end`, s."""
    title = joined(model.name, "Q against time")
    if model.volume:
        curve = cache(lambda: mean_q(Compensator.of(CompensationRequest.of(project, model))))
        tables = {"Q": lambda: {"Two-way time (ms)": curve()[0] * MS, "Q": curve()[1]}}
        pane = Pane(lambda _: model_plot(*curve()), 0.45)
        return Figure(title, (pane,), "From the volume's mean 1/Q", tables)
    levels = [qmodels.top_of(model, index) for index in range(len(model.layers))]
    times, qs = [project.typical_time(x) for x in levels], [x.q for x in model.layers]
    table: Columns = {
        "Level": [project.level_name(level) for level in levels],
        "Top (ms)": [time * MS for time in times],
        "Q": qs,
    }
    note = "Horizons at their mean time" if any(level.horizon for level in levels) else ""
    edges = np.maximum.accumulate([*times, max(end, max(times) + 0.1)])
    pane = Pane.of(model_plot(np.repeat(edges, 2)[1:-1], np.repeat(qs, 2)), 0.45)
    return Figure(title, (pane,), note, {"Layers": lambda: table})


def _draw(
    project: Project, model: QModel, frame: LineFrame, extent: Extent, view: View, room: Room
) -> Plot:
    display = project.get(Seismic, model.seismic).settings
    painter = SectionPainter(frame, room.canvas(extent), display)
    before = after = painter.paint_line()
    request, difference = CompensationRequest.of(project, model), view.comparison == "difference"
    if view.comparison != "before":
        after = PreviewRequest(request, painter, difference, view.matched).run().picture
    layers = model_marks(frame, layer_tops(frame, project, model), model, None, extent)
    overlay = ModelOverlayRequest(request, painter).run() if view.model_shown else None
    marks = (*comparison_images(before, after, view, extent, overlay), *layers)
    return Plot(*cropped(frame.axes, extent), marks, (overlay or after).colour_bar)


def _level_note(seismic: Seismic, view: View) -> str:
    if seismic.settings.balance:
        return "Both balanced"
    return "Loudness matched for display" if view.matched else "True relative amplitudes"
