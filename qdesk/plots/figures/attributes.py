"""Figures of attributes."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from qdesk.plots.attributes import OverlayRequest, Spectrogram
from qdesk.plots.figures.figure import Columns, Figure, Pane, Room, joined
from qdesk.plots.figures.seismic import (
    AMPLITUDES,
    amplitude_table,
    section_figure,
    slice_figure,
    slice_table,
)
from qdesk.plots.frame import LineFrame
from qdesk.plots.marks import Plot
from qdesk.plots.seismic import SectionPainter, SlicePainter
from qdesk.project.declaration import MS
from qdesk.project.document import Project
from qdesk.project.items import Attribute, Cut, Seismic
from qdesk.project.view import Extent
from qdesk.workflows.attributes import AttributeRequest, Calculator
from qdesk.workflows.survey import Survey


def attribute_figure(
    project: Project, attribute: Attribute, frame: LineFrame, extent: Extent
) -> Figure:
    seismic = project.get(Seismic, attribute.seismic)
    request = AttributeRequest.of(project, attribute)

    def table() -> Columns:
        calculator = Calculator.of(request)
        return amplitude_table(
            frame, extent, partial(calculator.on_line, frame.line), calculator.label
        )

    under = replace(section_figure(project, seismic, frame, extent), tables={AMPLITUDES: table})
    return _overlaid(
        project,
        attribute,
        under,
        lambda x: SectionPainter(frame, x.canvas(extent), seismic.settings),
    )


def attribute_slice_figure(
    project: Project, attribute: Attribute, survey: Survey, cut: Cut, extent: Extent
) -> Figure:
    seismic = project.get(Seismic, attribute.seismic)

    def table() -> Columns:
        calculator = Calculator.of(AttributeRequest.of(project, attribute))
        return slice_table(
            survey, extent, calculator.on_slice(cut.number, lambda _: None), calculator.label
        )

    under = replace(slice_figure(seismic, survey, cut, extent), tables={AMPLITUDES: table})
    return _overlaid(
        project,
        attribute,
        under,
        lambda x: SlicePainter(survey, cut.number, x.canvas(extent), seismic.settings),
    )


def spectrogram_figure(name: str, spectrogram: Spectrogram) -> Figure:
    def table() -> Columns:
        found = spectrogram.found
        names = (f"Amplitude at {x:.4g} Hz (dB)" for x in found.frequencies)
        columns = dict(zip(names, spectrogram.decibels, strict=True))
        return {"Two-way time (ms)": found.times * MS, **columns}

    pane = Pane(lambda room: spectrogram.plot((room.width, room.height)), 0.7)
    title = joined(name, spectrogram.request.frame.line.name, spectrogram.place)
    return Figure(title, (pane,), tables={"Time and frequency": table})


def _overlaid(
    project: Project,
    attribute: Attribute,
    under: Figure,
    painter: Callable[[Room], SectionPainter | SlicePainter],
) -> Figure:
    request, settings = AttributeRequest.of(project, attribute), attribute.settings

    def draw(room: Room) -> Plot:
        plot = under.panes[0].draw(room)
        overlay = OverlayRequest(request, painter(room), settings.colour_range).run()
        marks = plot.marks[0], overlay.raster(settings.opacity), *plot.marks[1:]
        return Plot(plot.x, plot.y, marks, overlay.picture.colour_bar)

    title = joined(under.title, project.title(attribute))
    return replace(under, title=title, panes=(replace(under.panes[0], draw=draw),))
