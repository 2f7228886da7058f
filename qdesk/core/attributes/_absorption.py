"""Anomalous absorption: where the spectrum is lower and narrower than its trend."""

from typing import Literal

import numpy as np

from qdesk.core._arrays import FloatArray
from qdesk.core._errors import InputError
from qdesk.core._section import Section
from qdesk.core.attributes._frequency import FEWEST_SAMPLES, LocalSpectra
from qdesk.core.attributes._sliding import (
    bell,
    check_smoothing,
    correlate,
    divide,
    noise_floor,
    samples_in,
    smooth,
)
from qdesk.core.attributes._traces import Traces, trace_by_trace

_SIGNS = {"low": -1, "high": 1}
_ABOVE_NOISE = 12.0
_LOWEST_CUT, _HIGHEST_CUT = 0.003, 0.1  # of the peak power
_FAINT = 0.1  # of the envelope over the long window
_RIDGE = 0.002  # steadies the trend's slope where one event holds all the weight


def anomalous_absorption(
    section: Section, *, short: float = 0.2, long: float = 1.0, smoothing: int = 0
) -> FloatArray:
    """(CL - CS) / CL: positive where high frequencies are missing; NaN in mutes.

    C is the RMS frequency times the bandwidth of the part of the spectrum that stands above the
    noise. CS is C over the short window and CL its trend over the long one, both weighted by the
    envelope. The anomaly lies just below what absorbs. It is relative, and tuning moves it too.
    The reach is long + 3 short + 0.15 s.

    Parameters
    ----------
    short, long
        Widths of the Hann windows at half their height, s.
    smoothing
        Traces on either side that are averaged, to quieten what thin beds add.
    """
    local, trend = _windows(section, short, long)
    margin = local.transform.taper.size
    check_smoothing(smoothing)
    anomaly = trace_by_trace(section, margin, lambda traces: _anomaly(traces, local, trend))
    return _across_traces(anomaly, bell(smoothing + 1)) if smoothing else anomaly


def absorption_by_impedance(
    section: Section,
    *,
    impedance: Literal["low", "high"] = "low",
    short: float = 0.2,
    long: float = 1.0,
    smoothing: int = 0,
) -> FloatArray:
    """Positive anomalous absorption where relative impedance is low or high, and zero elsewhere.

    Relative impedance is the trace's running integral, so the data should be zero-phase, with a
    peak for a rise in impedance. The anomaly counts in full where the impedance departs by its
    local RMS or more. The windows, smoothing and reach are those of `anomalous_absorption`.

    Parameters
    ----------
    impedance
        "low" for porous sands, "high" for carbonates.
    """
    if impedance not in _SIGNS:
        raise InputError(f'The impedance must be "low" or "high", not {impedance!r}.')
    local, trend = _windows(section, short, long)
    grid, taper = local.grid, bell(local.transform.taper.size + 1)
    reach = taper.size // 2
    integral = -_SIGNS[impedance] * np.sign(np.arange(-reach, reach + 1)) * taper / taper.size

    def compute(traces: Traces) -> FloatArray:
        departure = correlate(traces.padded, integral) * traces.live
        energy, count = (smooth(grid.means(x), trend) for x in (departure**2, traces.live))
        return divide(departure, grid.to_samples(np.sqrt(divide(energy, count)))).clip(0, 1)

    anomaly = anomalous_absorption(section, short=short, long=long, smoothing=smoothing)
    return np.maximum(anomaly, 0) * trace_by_trace(section, reach, compute)


def _across_traces(values: FloatArray, kernel: FloatArray) -> FloatArray:
    """A weighted mean of the neighbours that have a value; gaps stay gaps."""
    live = np.isfinite(values).T
    total = smooth(np.where(live, values.T, np.float32(0)), kernel)
    weight = smooth((live[:1] if live.all() else live).astype(np.float32), kernel)
    return np.ascontiguousarray(np.where(live, divide(total, weight), np.float32(np.nan)).T)


def _windows(section: Section, short: float, long: float) -> tuple[LocalSpectra, FloatArray]:
    """The short window's spectra, and the long window's weights on their grid."""
    width = samples_in(section, short, "short window", 2 * FEWEST_SAMPLES)
    local = LocalSpectra.of(section, width // 2, nodes_per_window=2)
    if not long > short:
        raise InputError(
            f"The long window ({1000 * long:g} ms) must be longer than the short one "
            f"({1000 * short:g} ms)."
        )
    weights = bell(samples_in(section, long, "long window", 1) / local.grid.step)
    return local, weights / weights.sum()


def _anomaly(traces: Traces, local: LocalSpectra, trend: FloatArray) -> FloatArray:
    # Frequency comes first, so that each step works on long rows. The lowest two hold only leakage.
    power = np.moveaxis(local.reduce(traces, lambda power: power[..., 2:]), -1, 0).copy()
    envelope = np.sqrt(power.sum(axis=0))
    live = local.grid.means(traces.live)
    power *= live / np.where(envelope > 0, envelope, np.inf)
    around = bell((local.transform.taper.size + 1) / local.grid.step)
    near = smooth(power.reshape(-1, local.grid.count), around).reshape(len(power), -1)
    product = _frequency_by_bandwidth(near, local.transform.frequencies[2:]).reshape(live.shape)
    weights = envelope * live
    anomaly = 1 - divide(product, _trend(product, weights, trend))

    return local.grid.to_samples(anomaly * _audible(traces, local, live, trend))


def _audible(
    traces: Traces, local: LocalSpectra, live: FloatArray, trend: FloatArray
) -> FloatArray:
    """Near zero where a trace is far fainter than its surroundings, as in the water; else one.

    It is measured over less than the short window, whose flank would reach the seabed from above.
    """
    samples = traces.padded[:, traces.margin : -traces.margin] * traces.live
    loudness = np.sqrt(local.grid.means(samples**2))
    strength = divide(loudness * smooth(live, trend), _FAINT * smooth(loudness, trend))
    for _ in range(2):  # a shadow needs rock above it: two nodes make half the short window
        strength[:, 1:] = np.minimum(strength[:, 1:], strength[:, :-1])
    strength = np.minimum(strength, 100) ** 4
    return strength / (1 + strength)


def _frequency_by_bandwidth(power: FloatArray, frequencies: FloatArray) -> FloatArray:
    """C of each column, with frequencies weighted by their decibels above a cut.

    Moments of the plain amplitude would measure the noise, and take every bright spot for
    absorption. Those of the power would follow the few frequencies that thin beds favour.
    """
    power = power / (power.max(axis=0) + 1e-30) + 1e-9
    power /= (_ABOVE_NOISE * noise_floor(power)).clip(_LOWEST_CUT, _HIGHEST_CUT)
    levels = np.log(np.maximum(power, 1, out=power), out=power)
    # A lone spike of noise far above the band would outweigh the band in the second moment.
    support = np.zeros_like(levels)
    support[2:] = levels[:-2]
    support[:-2] += levels[2:]
    levels *= np.minimum(support, 1, out=support)
    total, first, second = frequencies ** np.arange(3, dtype=np.float32)[:, None] @ levels
    mean, square = divide(first, total), divide(second, total)
    return np.nan_to_num(np.sqrt(square * np.maximum(square - mean**2, 0)))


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
