"""Figures of synthetics."""

from qdesk.plots import synthetics
from qdesk.plots.figures.figure import Columns, Figure, Pane, Room, joined
from qdesk.plots.marks import Plot, Range
from qdesk.project.declaration import MS
from qdesk.project.items import Synthetic
from qdesk.project.settings.modelling import METHODS
from qdesk.workflows.modelling.angles import AngleCurves
from qdesk.workflows.modelling.comparisons import Comparison
from qdesk.workflows.modelling.plans import Plan


def comparison_figure(item: Synthetic, found: Comparison, times: Range | None = None) -> Figure:
    """Over a range of time, ms, or all."""
    shown, tuning = times or synthetics.time_axis(found).limits, found.tuning

    def draw(room: Room) -> Plot:
        size = room.width, room.height
        return synthetics.ComparisonPicture(
            found, item.display, shown, size, room.pixels_per_point
        ).plot()

    def traces() -> Columns:
        places = [f", {x:g} {found.unit}" if found.unit else "" for x in found.positions]
        columns = {
            side.name + place: trace
            for side in found.sides
            for place, trace in zip(places, side.section.samples, strict=True)
        }
        return {synthetics.time_axis(found).label: found.sides[0].section.times * MS, **columns}

    if tuning is None:
        names = " | ".join(side.name for side in found.sides)
        title = joined(item.name, names, METHODS[found.plan.settings.method])
        return Figure(title, (Pane(draw, 0.75),), found.summary, {"Traces": traces})
    curves = {"Thickness (m)": found.positions}
    curves |= {side.name: y for side, y in zip(found.sides, tuning, strict=True)}
    panes = Pane(draw, 0.45), Pane.of(synthetics.tuning_plot(found), 0.22)
    return Figure(
        joined(item.name, "Wedge"),
        panes,
        found.summary,
        {"Tuning": lambda: curves, "Traces": traces},
    )


def angle_figure(name: str, found: AngleCurves) -> Figure:
    columns = {"Angle (degrees)": found.degrees, **synthetics.angle_series(found)}
    return Figure(
        joined(name, "Amplitude against angle"),
        (Pane.of(synthetics.angle_plot(found), 0.45),),
        joined(f"At {found.plan.target[0]:,.0f} m", found.note),
        {"Amplitudes": lambda: columns},
    )


def wavelet_figure(name: str, plan: Plan) -> Figure:
    def spectra() -> Columns:
        frequencies, curves = synthetics.wavelet_spectra(plan)
        return {"Frequency (Hz)": frequencies, **{f"{key} (dB)": x for key, x in curves.items()}}

    samples = {"Time (ms)": plan.pulse.times * MS, "Amplitude": plan.pulse.samples}
    plots = synthetics.wavelet_plot(plan), synthetics.wavelet_spectrum_plot(plan)
    tables = {"Wavelet": lambda: samples, "Spectra": spectra}
    return Figure(
        joined(name, "Wavelet"), tuple(map(Pane.of, plots)), "", tables, side_by_side=True
    )
