"""The wavefields of a shot, and the stacks made of them."""

from dataclasses import replace

import numpy as np

from qdesk.core import FloatArray
from qdesk.core.vsp import Shot
from qdesk.plots import raster
from qdesk.plots.colours import colour_map
from qdesk.plots.figures.figure import Figure, Pane, Room, cropped, joined
from qdesk.plots.frame import within
from qdesk.plots.marks import RESULT, Axis, Mark, Pixels, Plot, Polyline, Range, Raster, Rule, Trace
from qdesk.plots.vsp.records import AUTOMATIC, component_keys, level_spacing, record_pane
from qdesk.project.declaration import MS
from qdesk.project.settings.vsp import RecordSettings
from qdesk.project.view import Extent
from qdesk.workflows.vsp.wavefield_export import wavefield_facts
from qdesk.workflows.vsp.wavefields import Wavefield

ORIENTED = ("Z", "Hmax", "Hmin")
TWO_WAY = "Two-way time (ms)"


def time_label(field: Wavefield) -> str:
    return TWO_WAY if field.kind.two_way else "Time (ms)"


def shown_component(field: Wavefield, name: str) -> int | None:
    """The index of the component that a view names. None draws all three."""
    if field.shot.component_count == 1:
        return 0
    return None if name == "all" else "zxy".index(name)


def wavefield_marks(field: Wavefield, component: int | None) -> list[Mark]:
    guide = Polyline(field.first_breaks * MS, field.shot.depths, AUTOMATIC, 1, label="First break")
    return [*(component_keys(ORIENTED) if component is None else ()), guide]


def loudness(samples: FloatArray) -> float:
    """The amplitude at which colours saturate. Muted samples do not count."""
    return float(np.percentile(abs(samples[samples != 0]), 99.5)) if samples.any() else 1.0


def trace_image(
    traces: Shot, samples: FloatArray, across: Range, times: Range, room: Room
) -> Pixels:
    """`samples`, scaled to 1, on the levels and times of `traces`: levels across and ms down."""
    first, last = ((x / MS - traces.start) / traces.interval for x in times)
    rows = raster.resample_down(samples, raster.pixel_centres((first, last), room.height))
    wanted = raster.pixel_centres(across, room.width)
    places = np.interp(wanted, traces.depths, np.arange(traces.level_count))
    return raster.colourise(raster.resample_across(rows, places), colour_map("blue-red"))


def stack_axes(field: Wavefield) -> tuple[Axis, Axis]:
    shot = field.shot
    times = Axis(TWO_WAY, (shot.start * MS, shot.end * MS), downward=True)
    if shot.level_count == 1:
        widest = 1.2 * float(abs(shot.samples).max()) or 1.0
        return Axis("Amplitude, direct wave = 1", (-widest, widest), least_extent=widest), times
    spacing = level_spacing(shot.depths)
    limits = -spacing / 2, float(shot.depths[-1]) + spacing / 2
    return Axis("From the well toward the source (m)", limits, least_extent=2 * spacing), times


def stack_plot(field: Wavefield, display: RecordSettings, shown: Extent, room: Room) -> Plot:
    """A corridor stack as one curve, or a VSP-to-CMP map as a section."""
    shot, samples = field.shot, field.shot.samples[:, 0]
    if shot.level_count == 1:
        return Plot(*stack_axes(field), (Rule("x", 0), Trace(samples[0], shot.times * MS, RESULT)))
    scaled = samples * (10 ** (display.gain / 20) / loudness(samples))
    picture = Raster(trace_image(shot, scaled, shown.x, shown.y, room), shown.x, shown.y)
    return Plot(*stack_axes(field), (picture,))


def wavefield_figure(
    name: str,
    field: Wavefield,
    display: RecordSettings,
    component: int | None = 0,
    extent: Extent | None = None,
) -> Figure:
    def levels(room: Room) -> Plot:
        marks = wavefield_marks(field, component)
        plot = record_pane(field.shot, component, display, marks, extent, field.scale).draw(room)
        return replace(plot, x=replace(plot.x, label=time_label(field)))

    def stack(room: Room) -> Plot:
        shown = within(axes := stack_axes(field), extent)
        return Plot(*cropped(axes, shown), stack_plot(field, display, shown, room).marks)

    several = field.shot.component_count > 1 and component is not None
    told = [f"{label} {text}" for label, text in wavefield_facts(field).items()]
    note = joined(field.picked.title, ORIENTED[component or 0] * several, *told)
    pane = Pane(levels if field.kind.by_level else stack, 0.65)
    return Figure(joined(field.kind.title, name), (pane,), note)
