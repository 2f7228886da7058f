"""Figures of sections, slices and the base map."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from numpy.typing import NDArray

from qdesk.core import FloatArray, InputError, IntArray, Section
from qdesk.plots.basemap import base_map
from qdesk.plots.figures.figure import Columns, Figure, Pane, Room, cropped, joined
from qdesk.plots.frame import LineFrame, map_axes, slice_name, vertical_unit
from qdesk.plots.marks import Curve, Plot
from qdesk.plots.overlays import Windows, horizon_marks
from qdesk.plots.seismic import SectionPainter, SlicePainter
from qdesk.plots.wells import well_marks
from qdesk.project.declaration import MS
from qdesk.project.document import Project
from qdesk.project.items import Cut, Horizon, Seismic, Well
from qdesk.project.view import Extent
from qdesk.workflows.survey import Survey
from qdesk.workflows.wells.on_seismic import WellsRequest

AMPLITUDES = "Samples in view"
_MOST_AMPLITUDES = 4_000_000
_MOST_TRACES = 16_000  # a spreadsheet has 16,384 columns


def section_figure(
    project: Project,
    seismic: Seismic,
    frame: LineFrame,
    extent: Extent,
    windows: Windows | None = None,
) -> Figure:
    """Without the seeds and the highlight of the horizon being picked."""
    horizons, line = project.all(Horizon, seismic.id), frame.line

    def draw(room: Room) -> Plot:
        picture = SectionPainter(frame, room.canvas(extent), seismic.settings).paint_line()
        marks = (
            picture.raster,
            *(windows.marks(labelled=True) if windows else ()),
            *horizon_marks(frame, horizons, None, extent, labelled=True),
            *well_marks(
                frame, WellsRequest.of(project, line).run().shown, extent, named_tops=not windows
            ),
        )
        return Plot(*cropped(frame.axes, extent), marks, picture.colour_bar)

    def levels() -> Columns:
        unit, columns = vertical_unit(line.survey), columns_in(frame, extent)
        table = {line.axis.label: frame.x[columns]}
        for horizon in horizons:
            heading = f"{horizon.name} ({unit})"
            heading = f"{horizon.name}, {horizon.id} ({unit})" if heading in table else heading
            table[heading] = horizon.picks.times_at(line.traces[columns]) * MS
        for name, centres in windows.centres.items() if windows else ():
            assert windows is not None
            times = (centres + frame.shifts * MS)[columns]
            table[f"{name.capitalize()} window from ({unit})"] = times - windows.half
            table[f"{name.capitalize()} window to ({unit})"] = times + windows.half
        return table

    tables: dict[str, Callable[[], Columns]] = {"Levels": levels} if horizons or windows else {}
    tables[AMPLITUDES] = partial(amplitude_table, frame, extent, line.read)
    return Figure(joined(seismic.name, line.name), (Pane(draw, 0.66),), tables=tables)


def slice_figure(seismic: Seismic, survey: Survey, cut: Cut, extent: Extent) -> Figure:
    def draw(room: Room) -> Plot:
        painter = SlicePainter(survey, cut.number, room.canvas(extent), seismic.settings)
        picture = painter.paint_slice()
        return Plot(*cropped(map_axes(survey), extent), (picture.raster,), picture.colour_bar)

    def amplitudes() -> Columns:
        return slice_table(survey, extent, survey.time_slice(cut.number), "Amplitude")

    title = joined(seismic.name, slice_name(survey, cut))
    return Figure(title, (Pane(draw, 0.75),), tables={AMPLITUDES: amplitudes})


def map_figure(
    seismic: Seismic,
    survey: Survey,
    cut: Cut | None,
    horizon: Horizon | None,
    wells: Sequence[Well],
) -> Figure | None:
    """None for a 2D line that has no coordinates."""
    if (plot := base_map(survey, cut, horizon, wells)) is None:
        return None

    def positions() -> Columns:
        traces = np.arange(survey.file.trace_count)
        return {"Trace": traces + 1, **survey.positions(traces)}

    if survey.grid is None:
        pane, note = Pane.of(plot, 1, to_scale=True), "The dot is the first trace"
    else:
        none = np.zeros(0)
        picked = [Curve(none, none, horizon.colour, 3, label=horizon.name)] if horizon else []
        pane, note = Pane.of(Plot(plot.x, plot.y, (*plot.marks, *picked))), "Grey: the traces"
    return Figure(joined(seismic.name, "Base map"), (pane,), note, {"Positions": positions})


def columns_in(frame: LineFrame, extent: Extent) -> IntArray:
    return np.flatnonzero(_inside(frame.x, extent.x))


def slice_table(survey: Survey, extent: Extent, values: FloatArray, heading: str) -> Columns:
    assert survey.grid is not None
    crosslines, inlines = np.meshgrid(survey.grid.crosslines, survey.grid.inlines)
    shown = (survey.grid.traces >= 0) & _inside(crosslines, extent.x) & _inside(inlines, extent.y)
    return {"Inline": inlines[shown], "Crossline": crosslines[shown], heading: values[shown]}


def amplitude_table(
    frame: LineFrame, extent: Extent, read: Callable[[IntArray], Section], what: str = "Amplitude"
) -> Columns:
    """The samples in view, a column for each trace, at their own times and with no display gain."""
    columns, file = columns_in(frame, extent), frame.line.survey.file
    times = (file.start + file.interval * np.arange(file.sample_count)) * MS
    lift = frame.shifts * MS
    rows = _inside(times, (extent.y[0] + lift.min(), extent.y[1] + lift.max()))
    if columns.size > _MOST_TRACES or columns.size * rows.sum() > _MOST_AMPLITUDES:
        raise InputError(
            f"The view holds {columns.size:,} traces of {rows.sum():,} samples, too many for a "
            "table. Zoom in, or export SEG-Y."
        )
    vertical = LineFrame(frame.line).axes[1].label
    samples = read(columns).samples[:, rows]
    names = (f"{what} at {frame.line.axis.label} {x:.0f}" for x in frame.x[columns])
    return {vertical: times[rows], **dict(zip(names, samples, strict=True))}


def _inside(values: FloatArray | IntArray, limits: tuple[float, float]) -> NDArray[np.bool_]:
    return (values >= limits[0]) & (values <= limits[1])
