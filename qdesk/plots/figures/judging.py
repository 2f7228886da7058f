"""Figures by which a compensation is judged."""

from dataclasses import replace

from qdesk.plots.estimate import decibels
from qdesk.plots.figures.figure import Columns, Figure, Pane, Room, joined
from qdesk.plots.judging import ScanRequest, event_plot, quality_plot
from qdesk.plots.marks import Plot
from qdesk.project.declaration import MS
from qdesk.workflows.judging import Judgement


def scan_figure(name: str, request: ScanRequest) -> Figure:
    def draw(room: Room) -> Plot:
        extent = request.painter.canvas.extent
        painter = replace(request.painter, canvas=room.canvas(extent))
        plot = replace(request, painter=painter).run().plot
        return replace(plot, y=replace(plot.y, limits=extent.y))

    note = "Loudness matched for display" if request.matched else ""
    return Figure(joined(name, request.painter.frame.line.name, "Q scan"), (Pane(draw),), note)


def judgement_figure(name: str, judgement: Judgement) -> Figure:
    def waveforms() -> Columns:
        events = {"After": judgement.after.event, **judgement.events}
        lags = {"Time from the event (ms)": judgement.after.event.lags * MS}
        return lags | {key: each.waveform for key, each in events.items()}

    def spectra() -> Columns:
        old, new = judgement.before.spectrum, judgement.after.spectrum
        powers = {"Power before": old.power, "Power after": new.power}
        noises = {"Noise before": old.noise, "Noise after": new.noise}
        peak = float(old.power.max())
        found = {
            f"{k} (dB)": decibels(x, peak) for k, x in (powers | noises).items() if x is not None
        }
        return {"Frequency (Hz)": old.frequencies, **found}

    return Figure(
        joined(name, judgement.line.name, "Judging the compensation"),
        (Pane.of(quality_plot(judgement), 0.8), Pane.of(event_plot(judgement), 0.8)),
        judgement.verdict,
        {"Waveforms": waveforms, "Spectra": spectra},
        side_by_side=True,
    )
