"""A rock's loss and modulus against saturation and against frequency."""

import numpy as np

from qdesk.core import FloatArray
from qdesk.plots.fluids import CLASS_COLOURS
from qdesk.plots.marks import (
    INK,
    MUTED,
    RESULT,
    Axis,
    Curve,
    Dots,
    Mark,
    Plot,
    Polyline,
    Ribbon,
    Rule,
    round_up,
)
from qdesk.project.settings.rocks import GPA
from qdesk.workflows.wells.explorer import Exploration
from qdesk.workflows.wells.qlogs import FluidClass

_SATURATION = Axis("Water saturation", (0, 1.02))  # the upper solution lies very near 1
_LEAST_LOSS = 0.002
_MOST_HEADROOM = 2.5  # times the peak, so that a wild measurement does not flatten the curve


def loss_by_saturation(found: Exploration) -> Plot:
    x, peak, colour = found.saturations, found.by_saturation.peak, _colour(found)
    changed = np.array([peak, *(curve for x in found.sensitivities for curve in x.curves)])
    axis, here = _loss_axis(found), found.in_use["water_saturation"]
    marks = (
        *_measurement(found),
        Ribbon(x, np.fmin.reduce(changed), np.fmax.reduce(changed), colour, label="±10%"),
        Curve(x, peak, colour, 2, label="Peak"),
        Curve(x, found.inverse_q_at_frequency, colour, dashed=True, label=_hertz(found)),
        *_marker(here, found.peak_inverse_q),
    )
    return Plot(_SATURATION, axis, marks)


def modulus_by_saturation(found: Exploration) -> Plot:
    x, limits, here = found.saturations, found.by_saturation, found.rock.patchy
    marks = (
        Curve(x, np.asarray(limits.unrelaxed) * GPA, INK, 2, label="Unrelaxed"),
        Curve(x, np.asarray(limits.relaxed) * GPA, MUTED, 2, label="Relaxed"),
        *_marker(found.in_use["water_saturation"], here.relaxed * GPA, here.unrelaxed * GPA),
    )
    return Plot(_SATURATION, _modulus_axis(found), marks)


def loss_by_frequency(found: Exploration) -> Plot:
    return _by_frequency(found, _loss_axis(found), found.inverse_q_by_frequency)


def modulus_by_frequency(found: Exploration) -> Plot:
    return _by_frequency(found, _modulus_axis(found), found.modulus_by_frequency * GPA)


def _by_frequency(found: Exploration, axis: Axis, values: FloatArray) -> Plot:
    x, here = np.log10(found.frequencies), float(np.log10(found.in_use["frequency"]))
    marks = (
        Curve(x, values, _colour(found), 2),
        *_marker(here, np.interp(here, x, values)),
    )
    return Plot(Axis("Frequency (Hz)", (x[0], x[-1]), logarithmic=True), axis, marks)


def _measurement(found: Exploration) -> list[Mark]:
    """The measured band, and the saturations at which it meets the curve, dropped to the axis."""
    excess, solutions, across = found.excess, found.solutions, np.array(_SATURATION.limits)
    if excess is None or solutions is None:
        return []
    level, low, high = (np.full(2, each) for each in excess)
    marks: list[Mark] = [
        Ribbon(across, low, high, RESULT, 0.14),
        Curve(across, level, RESULT, label="Measured"),
    ]
    sides = (solutions.lower, solutions.lower_range), (solutions.upper, solutions.upper_range)
    for saturation, ends in sides:
        if np.isfinite(ends).all():
            marks.append(Ribbon(np.array(ends), np.zeros(2), high.clip(0), RESULT, 0.3))
        if np.isfinite(saturation) and excess.inverse_q > 0:
            x = np.full(2, saturation)
            marks += [Polyline(x, level * [0, 1], RESULT), Dots(x[:1], level[:1], RESULT)]
    return marks


def _marker(x: float, *values: float | FloatArray) -> tuple[Mark, ...]:
    return Rule("x", x, INK), Dots(np.full(len(values), x), np.array(values), INK)


def _loss_axis(found: Exploration) -> Axis:
    peak = max(float(np.nanmax(found.by_saturation.peak, initial=0)), _LEAST_LOSS)
    measured = min(found.excess.high, _MOST_HEADROOM * peak) if found.excess else 0
    return Axis("Patchy 1/Q", (0, round_up(1.25 * max(peak, measured))))


def _modulus_axis(found: Exploration) -> Axis:
    moduli = found.by_saturation.relaxed * GPA
    low, high = float(np.nanmin(moduli)), float(np.nanmax(moduli))
    step = round_up(max(high - low, high / 100) / 6)
    limits = step * np.floor(low / step - 0.3), step * np.ceil(high / step + 1)
    return Axis("M (GPa)", limits)


def _colour(found: Exploration) -> str:
    return CLASS_COLOURS[FluidClass[found.in_use["fluid"].upper()]]


def _hertz(found: Exploration) -> str:
    return f"{found.in_use['frequency']:g} Hz"
