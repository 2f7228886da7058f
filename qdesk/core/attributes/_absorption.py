"""Anomalous absorption: where the spectrum is lower and narrower than its trend."""

from typing import Literal

import numpy as np

from qdesk.core._arrays import FloatArray
from qdesk.core._errors import InputError
from qdesk.core._section import Section
from qdesk.core.attributes._frequency import LocalSpectra
from qdesk.core.attributes._sliding import correlate, divide, hann, samples_in, smooth
from qdesk.core.attributes._traces import Traces, trace_by_trace

_SIGNS = {"low": -1, "high": 1}
_RIDGE = 0.002  # steadies the trend's slope where one event holds all the weight


def anomalous_absorption(section: Section, *, short: float = 0.1, long: float = 1.0) -> FloatArray:
    """(CL - CS) / CL: positive where high frequencies are missing; NaN in mutes.

    C is the local spectrum's RMS frequency times its bandwidth. CS and CL are C smoothed over the
    short and the long window, weighted by the envelope. The measure is relative, and tuning moves
    it too. The reach is long + 3 short + 0.15 s.

    Parameters
    ----------
    short, long
        Widths of the Hann windows at half their height, s. The spectra are taken through `short`.
    """
    local, trend = _windows(section, short, long)
    return trace_by_trace(section, local.margin, lambda traces: _anomaly(traces, local, trend))


def absorption_by_impedance(
    section: Section,
    *,
    impedance: Literal["low", "high"] = "low",
    short: float = 0.1,
    long: float = 1.0,
) -> FloatArray:
    """Positive anomalous absorption where relative impedance is low or high, and zero elsewhere.

    Relative impedance is the trace's running integral, so the data should be zero-phase, with a
    peak for a rise in impedance. The anomaly counts in full where the impedance departs by its
    local RMS or more. The windows and the reach are those of `anomalous_absorption`.

    Parameters
    ----------
    impedance
        "low" for porous sands, "high" for carbonates.
    """
    if impedance not in _SIGNS:
        raise InputError(f'The impedance must be "low" or "high", not {impedance!r}.')
    local, trend = _windows(section, short, long)
    grid, taper = local.grid, local.transform.taper
    reach = taper.size // 2
    integral = -_SIGNS[impedance] * np.sign(np.arange(-reach, reach + 1)) * taper / taper.size

    def compute(traces: Traces) -> FloatArray:
        departure = correlate(traces.within(reach), integral) * traces.live
        energy, count = (smooth(grid.means(x), trend) for x in (departure**2, traces.live))
        share = divide(departure, grid.to_samples(np.sqrt(divide(energy, count)))).clip(0, 1)
        return np.maximum(_anomaly(traces, local, trend), 0) * share

    return trace_by_trace(section, local.margin, compute)


def _windows(section: Section, short: float, long: float) -> tuple[LocalSpectra, FloatArray]:
    """The short window's spectra, and the long window's weights on their grid."""
    local = LocalSpectra.of(section, short, "short window")
    if not long > short:
        raise InputError(
            f"The long window ({1000 * long:g} ms) must be longer than the short one "
            f"({1000 * short:g} ms)."
        )
    weights = hann(samples_in(section, long, "long window", 1) / local.grid.step)
    return local, weights / weights.sum()


def _anomaly(traces: Traces, local: LocalSpectra, trend: FloatArray) -> FloatArray:
    power, mean, variance = local.moments(traces)
    product = np.nan_to_num(np.sqrt((mean**2 + variance) * variance))
    weights = np.sqrt(power) * local.grid.means(traces.live)
    bell = hann(local.transform.taper.size / 2 / local.grid.step)
    near = divide(smooth(weights * product, bell), smooth(weights, bell))
    return local.grid.to_samples(1 - divide(near, _trend(product, weights, trend)))


def _trend(values: FloatArray, weights: FloatArray, kernel: FloatArray) -> FloatArray:
    """A weighted straight line through each window, read at the window's centre.

    A plain mean would read the steady loss with time as an anomaly wherever the weights are
    lopsided: at mutes, at the ends, and all along a trace that decays.
    """
    offsets = np.linspace(-1, 1, kernel.size)
    total, weighted = smooth(weights, kernel), weights * values
    centre, square = (divide(smooth(weights, kernel * offsets**n), total) for n in (1, 2))
    mean, moment = (divide(smooth(weighted, kernel * offsets**n), total) for n in (0, 1))
    slope = (moment - mean * centre) / (square - centre**2 + _RIDGE)
    return (mean - slope * centre).clip(mean / 2, 2 * mean)
