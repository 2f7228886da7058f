"""A shallow and a deep wavelet compared, and the scan over Q and reference frequency."""

import math
from typing import NamedTuple

import numpy as np

from qdesk.core import BoolArray, FloatArray
from qdesk.core.tie import WaveletPair
from qdesk.plots.colours import colour_map, coloured, repeated
from qdesk.plots.marks import (
    INK,
    MUTED,
    RESULT,
    Axis,
    Cloud,
    ColourBar,
    Curve,
    Key,
    Mark,
    Plot,
    Polyline,
    Raster,
    Ribbon,
    Rule,
    round_up,
)
from qdesk.project.declaration import MS
from qdesk.project.settings.phase_q import PhaseMap
from qdesk.workflows.tie.phase_q import PhaseQResult

SHALLOW_COLOUR, DEEP_COLOUR, CHOSEN_COLOUR = "#3d9bd6", "#e69f00", "#e049c4"
_BEST_COLOUR = "#101214"
_DEGREES = 180 / math.pi
_FINER = 4
_SHOWN = 0.7  # of a wavelet's length; the rest is its taper
_IN_BAND = 0.03  # of the greatest weight


class MapKind(NamedTuple):
    name: str
    unit: str
    scale: float

    @property
    def label(self) -> str:
        return f"{self.name} ({self.unit})"


MAPS: dict[PhaseMap, MapKind] = {
    "mismatch": MapKind("Phase mismatch", "°", _DEGREES),
    "phase": MapKind("Residual phase", "°", _DEGREES),
    "shift": MapKind("Shift", "ms", MS),
    "depth": MapKind("Depth error", "m", 1),
}


def wavelets_plot(result: PhaseQResult) -> Plot:
    """Each scaled to a peak of 1, with its shift taken out."""
    pair, marks = result.estimate.measured, list[Mark]([Rule("x", 0)])
    times = pair.deep.times * MS
    fine = np.linspace(times[0], times[-1], _FINER * (times.size - 1) + 1)
    between = np.sinc((fine[:, None] - times) / (times[1] - times[0]))
    shown = [(pair.shallow, SHALLOW_COLOUR, "Shallow"), (pair.deep, DEEP_COLOUR, "Deep")]
    if result.compensated:
        shown.append((result.compensated.deep, RESULT, "Corrected"))
    for fit, colour, label in shown:
        wavelet = between @ fit.wavelet
        marks.append(Curve(fine, wavelet / abs(wavelet).max(), colour, 2, label=label))
    y = Axis("Wavelet", (-1.15, 1.15), least_step=1)
    return Plot(Axis("Time (ms)", (_SHOWN * times[0], _SHOWN * times[-1])), y, tuple(marks))


def spectra_plot(result: PhaseQResult) -> Plot:
    pair = result.estimate.measured
    marks = tuple(
        Curve(fit.frequencies, abs(fit.spectrum) / abs(fit.spectrum[_band(pair)]).max(), colour, 2)
        for fit, colour in ((pair.shallow, SHALLOW_COLOUR), (pair.deep, DEEP_COLOUR))
    )
    x = _frequency_axis(pair)
    # Each is 1 at its peak within the shared band, and may be higher outside it.
    top = 1.2 * max(float(each.y[each.x <= x.limits[1]].max()) for each in marks)
    return Plot(x, Axis("Amplitude", (0, top), least_step=0.5), marks)


def phase_differences(result: PhaseQResult) -> dict[str, FloatArray]:
    """Deep less shallow, degrees, at the wavelets' frequencies. Those measured are NaN off band."""
    found, pair = result.estimate, result.estimate.measured
    curves = {"Measured": np.where(_band(pair), pair.phase_difference, np.nan)}
    if result.q and result.compensated:
        curves["Predicted"] = found.predicted(result.q, result.reference_frequency)
        curves["Corrected"] = np.where(_band(pair), result.compensated.phase_difference, np.nan)
    return {name: phase * _DEGREES for name, phase in curves.items()}


def difference_plot(result: PhaseQResult) -> Plot:
    pair, curves = result.estimate.measured, phase_differences(result)
    f, measured = pair.deep.frequencies, curves["Measured"]
    error = pair.phase_difference_error * _DEGREES
    marks: list[Mark] = [
        Rule("y", 0),
        Ribbon(f, measured - error, measured + error, DEEP_COLOUR),
        Curve(f, measured, DEEP_COLOUR, 2),
    ]
    if "Predicted" in curves:
        marks.append(Curve(f, curves["Corrected"], RESULT, 2))
        marks.append(Curve(f, curves["Predicted"], INK, 1, dashed=True, label="Predicted"))
    low, high = (round_up(max(float(np.nanmax(sign * measured)), 25) * 1.1) for sign in (-1, 1))
    y = Axis("Phase change (°)", (-low, high))
    return Plot(_frequency_axis(pair), y, tuple(marks))


def scan_plot(result: PhaseQResult, shown: PhaseMap) -> Plot:
    """Both axes are logarithmic, so positions on it are powers of ten."""
    scan, found, kind = result.scan, result.estimate, MAPS[shown]
    values = scan.maps[shown] * kind.scale
    if shown == "mismatch":
        top = round_up(max(3 * float(values.min()), 45))
        bar = ColourBar(kind.label, (0, top), np.ascontiguousarray(colour_map("blue-yellow")[::-1]))
    else:
        top = min(round_up(float(np.percentile(abs(values), 80))), 180 if shown == "phase" else 1e9)
        bar = ColourBar(kind.label, (-top, top), colour_map("blue-red"))
    x, y = _logarithmic("Reference (Hz)", scan.references), _logarithmic("Q", scan.qs)
    marks: list[Mark] = [Raster(coloured(values, bar), x.limits, y.limits)]
    if found.resolved:
        ends = np.log10([found.q_low, found.q_high]).clip(*y.limits)
        marks += [Rule("y", end, MUTED) for end in ends]
        at = np.full(2, math.log10(found.reference_frequency))
        marks.append(Polyline(at, ends, _BEST_COLOUR, 2))
    if result.q:
        point = np.log10([[result.reference_frequency], [result.q]])
        ink = repeated(CHOSEN_COLOUR, 1)
        marks += Cloud(point[0], point[1], ink, 10), Key(result.pair_text, CHOSEN_COLOUR)
    return Plot(x, y, tuple(marks), bar)


def scan_readout(result: PhaseQResult, q: float, reference: float) -> str:
    scan = result.scan
    row, column = (
        int(abs(np.log(steps / x)).argmin())
        for steps, x in ((scan.qs, q), (scan.references, reference))
    )
    values = (
        f"{kind.name.lower()} {scan.maps[key][row, column] * kind.scale:z.1f} {kind.unit}"
        for key, kind in MAPS.items()
    )
    return f"Q {q:g} at {reference:g} Hz: {', '.join(values)}".replace(" °", "°").replace("-", "−")


def _band(pair: WaveletPair) -> BoolArray:
    return pair.weights > _IN_BAND * pair.weights.max()


def _frequency_axis(pair: WaveletPair) -> Axis:
    f = pair.deep.frequencies
    return Axis(
        "Frequency (Hz)", (0, min(10 * math.ceil(0.125 * f[_band(pair)].max()), float(f[-1])))
    )


def _logarithmic(label: str, steps: FloatArray) -> Axis:
    first, second, last = np.log10(steps[[0, 1, -1]]).tolist()
    return Axis(
        label, (first - (second - first) / 2, last + (second - first) / 2), logarithmic=True
    )
