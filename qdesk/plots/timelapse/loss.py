"""The plots of a change in 1/Q: its double spectral ratio, and its profile or map."""

import math

import numpy as np

from qdesk.core import FloatArray
from qdesk.core.timelapse import LossChange
from qdesk.plots.colours import colour_map, coloured, shade
from qdesk.plots.frame import trace_axis
from qdesk.plots.marks import (
    INK,
    MUTED,
    RESULT,
    Axis,
    ColourBar,
    Curve,
    Dots,
    Mark,
    Plot,
    Polyline,
    Range,
    Raster,
    Ribbon,
    Rule,
    Span,
    round_up,
)
from qdesk.project.declaration import MS
from qdesk.project.settings.timelapse_loss import ChangeLayer, ChangeSettings
from qdesk.workflows.numerals import signed
from qdesk.workflows.timelapse.loss import ChangeMap

LAYERS: dict[ChangeLayer, str] = {
    "loss": "Change in 1/Q",
    "uncertainty": "± 1/Q (90%)",
    "shift": "Time shift (ms)",
}
_LEAST_SCALE: dict[ChangeLayer, float] = {"loss": 0.004, "uncertainty": 0.001, "shift": 1.0}


def ratio_plot(change: LossChange, band: Range | None) -> Plot:
    f, ratio, error = change.frequencies, change.log_ratio, change.log_ratio_error
    fitted = np.isfinite(change.fit + ratio)
    shown = np.concatenate([ratio[fitted], change.fit[fitted]]) if fitted.any() else np.zeros(1)
    limits = math.floor(5 * shown.min() - 0.75) / 5, math.ceil(5 * shown.max() + 0.75) / 5
    marks: tuple[Mark, ...] = (
        *([Span(band, "Band")] if band else []),
        Ribbon(f, ratio - error, ratio + error, MUTED, label="Standard error"),
        Curve(f, ratio, MUTED, 1),
        Dots(f[fitted], ratio[fitted], INK),
        Curve(f, change.fit, RESULT, 2.5, label="Fit"),
    )
    x = Axis("Frequency (Hz)", (0, 10 * math.ceil(f[-1] / 10)))
    return Plot(x, Axis("ln(ratio below / ratio above)", limits), marks)


def layer_values(found: ChangeMap, layer: ChangeLayer) -> FloatArray:
    local = found.local
    if layer == "uncertainty":
        return local.inverse_q_high - local.inverse_q
    return local.time_shift * MS if layer == "shift" else local.inverse_q


def lateral_plot(found: ChangeMap, settings: ChangeSettings) -> Plot:
    """A map, or on a line a profile, with the chosen traces marked."""
    return (_map_plot if found.layout.up else _profile_plot)(found, settings)


def describe_place(found: ChangeMap, x: float, y: float) -> str:
    across, up = found.layout.across, found.layout.up
    cell = up.nearest(y) if up else 0, across.nearest(x)
    names = [f"{a.label} {a.number(i):.0f}" for a, i in zip((up, across), cell, strict=True) if a]
    value, reach, shift = (float(layer_values(found, layer)[cell]) for layer in LAYERS)
    if math.isnan(value):
        return "   ".join([*names, "no estimate"])
    loss = f"1/Q {signed(value, 4)} ± {reach:.4f}" + " (not resolved)" * (abs(value) <= reach)
    return "   ".join([*names, loss, f"shift {signed(shift, 1)} ms"])


def _profile_plot(found: ChangeMap, settings: ChangeSettings) -> Plot:
    layout, local, layer = found.layout, found.local, settings.layer
    x, values = layout.across.number(np.arange(layout.across.count)), layer_values(found, layer)[0]
    marks: list[Mark] = [Rule("y", 0)]
    if settings.traces:
        traces = layout.first_traces(layout.cells[0]) + 1
        inside = x[(traces >= settings.traces[0]) & (traces <= settings.traces[1])]
        half = layout.across.step / 2
        marks += [Span((inside[0] - half, inside[-1] + half), "Chosen")] if inside.size else []
    reach = 0.0
    if layer == "loss":
        low, high = local.inverse_q_low[0], local.inverse_q_high[0]
        marks.append(Ribbon(x, low, high, RESULT, label="90% range"))
        reach = _percentile(high - values, 50)
    marks.append(Curve(x, values, RESULT, 2, label=f"Mean of {2 * found.radius + 1} traces"))
    top = round_up(max(1.1 * _percentile(values, 99) + reach, _LEAST_SCALE[layer]))
    bottom = -round_up(max(reach - _percentile(values, 1), 0.1 * top))
    return Plot(trace_axis(layout.across), Axis(LAYERS[layer], (bottom, top)), tuple(marks))


def _map_plot(found: ChangeMap, settings: ChangeSettings) -> Plot:
    layout, layer = found.layout, settings.layer
    assert layout.up is not None
    values, x, y = layer_values(found, layer), trace_axis(layout.across), trace_axis(layout.up)
    top = round_up(max(_percentile(abs(values), 99), _LEAST_SCALE[layer]))
    bar = (
        ColourBar(LAYERS[layer], (0, top), colour_map("plum-cream"))
        if layer == "uncertainty"
        else ColourBar(LAYERS[layer], (-top, top), colour_map("blue-red"))
    )
    pixels = coloured(values, bar)
    marks: list[Mark] = [Raster(pixels, x.limits, y.limits)]
    if layer == "loss":
        marks += shade(pixels, abs(values) <= layer_values(found, "uncertainty"), "Not resolved")
    if settings.inlines or settings.crosslines:
        (left, right), (low, high) = (
            (span[0] - axis.step / 2, span[1] + axis.step / 2) if span else axis.edges
            for span, axis in ((settings.crosslines, layout.across), (settings.inlines, layout.up))
        )
        corners = np.array([[left, right, right, left, left], [low, low, high, high, low]])
        marks.append(Polyline(corners[0], corners[1], RESULT, 2.5, label="Chosen"))
    return Plot(x, y, tuple(marks), bar, layout.aspect)


def _percentile(values: FloatArray, percent: float) -> float:
    finite = values[np.isfinite(values)]
    return float(np.percentile(finite, percent)) if finite.size else 0.0
