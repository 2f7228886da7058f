"""The plots of an interval's estimate: its spectra, their ratio, and Q along the line."""

import math
from collections.abc import Mapping

import numpy as np

from qdesk.core import FloatArray
from qdesk.core.estimation import QEstimate
from qdesk.plots.frame import trace_axis
from qdesk.plots.marks import (
    INK,
    MUTED,
    RESULT,
    Axis,
    Curve,
    Dots,
    Mark,
    Plot,
    Range,
    Ribbon,
    Rule,
    Span,
    round_up,
)
from qdesk.workflows.estimation import AlongLine
from qdesk.workflows.summary import Estimate, q_text

FLOOR_DB = -60.0


def decibels(power: FloatArray, reference: float) -> FloatArray:
    return 10 * np.log10(np.maximum(power / max(reference, 1e-300), 1e-12))


def frequency_axis(frequencies: FloatArray, power: FloatArray, at_least: float = 0) -> Axis:
    """From zero to a little beyond where the power has fallen by 40 dB."""
    strong = frequencies[power >= 1e-4 * power.max()]
    highest = 20 * math.ceil(1.1 * max(strong[-1], at_least, 1) / 20)
    return Axis("Frequency (Hz)", (0, min(highest, float(frequencies[-1]))))


def spectra_plot(estimate: QEstimate, colours: tuple[str, str], band: Range | None) -> Plot:
    spectra = estimate.top, estimate.base
    peak = max(float(spectrum.power.max()) for spectrum in spectra)
    frequencies = estimate.top.frequencies
    marks: list[Mark] = [Span(band, "Band")] if band else []
    for spectrum, colour, name in zip(spectra, colours, ("Top", "Base"), strict=True):
        if spectrum.noise is not None:
            marks.append(Curve(frequencies, decibels(spectrum.noise, peak), colour, 1, dashed=True))
        marks.append(Curve(frequencies, decibels(spectrum.power, peak), colour, label=name))
    marks.append(Curve(frequencies[:0], frequencies[:0], MUTED, 1, dashed=True, label="Noise"))
    weaker = min(float(decibels(spectrum.power, peak).max()) for spectrum in spectra)
    floor = min(FLOOR_DB, 20 * math.floor((weaker - 30) / 20))
    return Plot(estimate_axis(estimate), Axis("Power (dB)", (floor, 5)), tuple(marks))


def ratio_plot(estimate: QEstimate, band: Range | None) -> Plot:
    frequencies, fitted = estimate.top.frequencies, np.isfinite(estimate.fit)
    shown = np.concatenate([estimate.log_ratio[fitted], estimate.fit[fitted]])
    shown = shown[np.isfinite(shown)] if fitted.any() else np.array([-1.0, 1.0])
    limits = math.floor(2 * shown.min() - 0.5) / 2, math.ceil(2 * shown.max() + 0.5) / 2
    marks: tuple[Mark, ...] = (
        *([Span(band)] if band else []),
        Curve(frequencies, estimate.log_ratio, MUTED, 1),
        Curve(frequencies, np.where(fitted, estimate.log_ratio, np.nan), INK, label="Ratio"),
        Curve(frequencies, estimate.fit, RESULT, 2.5, label="Fit"),
    )
    return Plot(estimate_axis(estimate), Axis("ln(base / top)", limits), marks)


def profile_plot(along: AlongLine) -> Plot | None:
    """1/Q along the line; None if the interval has no estimate."""
    result, profile, axis = along.interval, along.profile, along.interval.line.axis
    if profile is None or np.isnan(profile.inverse_q).all():
        return None
    numbers = axis.number(result.columns)
    x = profile_numbers(along)
    values = [profile.inverse_q, profile.inverse_q_low, profile.inverse_q_high]
    if x.size == 1:  # one average of all the traces
        x = axis.number(result.columns[result.estimate.traces[[0, -1]]] + np.array([-0.5, 0.5]))
        values = [np.repeat(y, 2) for y in values]
    value, low, high = values
    marks: list[Mark] = [Rule("y", 0), Ribbon(x, low, high, RESULT, label="90% range")]
    reach = float(np.nanmedian(high - value))
    shown = [value - reach, value + reach]
    if result.true_inverse_q is not None:
        marks.append(Curve(numbers, result.true_inverse_q, INK, 1, dashed=True, label="True"))
        shown.append(result.true_inverse_q)
    marks.append(
        Curve(
            x,
            value,
            RESULT,
            2,
            label=f"Mean of {profile.traces} traces" if profile.traces > 1 else "One trace",
        )
    )
    return Plot(trace_axis(axis), loss_axis(np.concatenate(shown)), tuple(marks))


def loss_axis(values: FloatArray) -> Axis:
    """An axis of 1/Q that takes in zero and these values. Round ends make it seldom jump."""
    lowest, top = float(np.nanmin(values)), round_up(max(1.15 * float(np.nanmax(values)), 0.004))
    return Axis("1/Q", (-round_up(-lowest) if lowest < -0.1 * top else -0.1 * top, top))


def loss_text(value: float, low: float, high: float) -> str:
    """An estimate of 1/Q and its range, for a read-out."""
    q = f"Q {q_text(1 / value)} ({q_text(1 / high)} – {q_text(1 / low)})" if low > 0 else ""
    return f"1/Q {value:.4f} ± {high - value:.4f}   {q or 'not resolved'}".replace("-", "−")


def profile_numbers(along: AlongLine) -> FloatArray:
    """Where on the line's axis each average of the profile lies."""
    assert along.profile is not None
    numbers = along.interval.line.axis.number(along.interval.columns)
    return np.interp(along.profile.positions, np.arange(numbers.size), numbers)


def ranges_plot(
    estimates: Mapping[str, Estimate], truth: float | None = None, *, legend_room: float = 0
) -> Plot:
    """A row for each estimate of 1/Q, with its range. What is not resolved is grey."""
    marks: list[Mark] = [Rule("x", 0)]
    labels = {True: "90% range", False: "Not resolved"}
    ends = [0.0, 0.002]
    # A vast range that is not resolved runs off the plot, or it would shrink the rest to dots.
    reach = 3 * max((x.inverse_q_high for x in estimates.values() if x.resolved), default=math.inf)
    for row, estimate in enumerate(estimates.values()):
        if math.isnan(estimate.inverse_q):
            continue
        x, y = np.array([estimate.inverse_q_low, estimate.inverse_q_high]), np.full(2, float(row))
        colour, label = RESULT if estimate.resolved else MUTED, labels.pop(estimate.resolved, "")
        marks += [
            Curve(x, y, colour, 2.5, label=label),
            Dots(np.array([estimate.inverse_q]), y[:1], colour),
        ]
        ends += [max(x[0], min(-reach, 2 * x[1])), min(x[1], max(reach, 2 * x[0]))]
    if truth is not None:
        across = np.array([-0.6, len(estimates)])
        marks.append(Curve(np.full(2, truth), across, INK, 1, dashed=True, label="True"))
        ends.append(truth)
    margin = 0.04 * (max(ends) - min(ends))
    rows = Axis(
        "", (-0.6 - legend_room, len(estimates) - 0.4), downward=True, names=tuple(estimates)
    )
    return Plot(Axis("1/Q", (min(ends) - margin, max(ends) + margin)), rows, tuple(marks))


def describe_profile(along: AlongLine, x: float) -> str:
    """The estimate nearest to a position along the line, in words."""
    profile, axis = along.profile, along.interval.line.axis
    place = f"{axis.label} {axis.number(axis.nearest(x)):.0f}"
    if profile is None:
        return place
    point = np.argmin(abs(profile_numbers(along) - x))
    value, low, high = (
        y[point] for y in (profile.inverse_q, profile.inverse_q_low, profile.inverse_q_high)
    )
    return f"{place}   {'only noise' if np.isnan(value) else loss_text(value, low, high)}"


def estimate_axis(estimate: QEstimate) -> Axis:
    top = estimate.top
    signal = top.power if top.noise is None else np.maximum(top.power - 2 * top.noise, 0)
    return frequency_axis(top.frequencies, signal, estimate.band[1] if estimate.band else 0)
