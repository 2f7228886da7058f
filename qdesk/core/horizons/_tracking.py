"""Tracking a horizon along a line from seeds."""

import math
from collections.abc import Sequence

import numpy as np

from qdesk.core._arrays import FloatArray, IntArray, cut, cut_between, moving_mean
from qdesk.core._errors import InputError
from qdesk.core._section import Section
from qdesk.core.horizons._events import Event, event_offsets, snap
from qdesk.core.horizons._follow import Follower
from qdesk.core.spectra import dominant_frequency

_WINDOW_PERIODS = 3.0
_STEP_PERIODS = 0.25
_STACK_REACH = 7  # traces either side in the stack on which the event is located
_SMOOTHING = np.array([-21, 14, 39, 54, 59, 54, 39, 14, -21]) / 231  # a local parabola


def track(
    section: Section,
    seeds: Sequence[tuple[int, float]],
    *,
    event: Event = "peak",
    window: float | None = None,
    max_step: float | None = None,
    min_correlation: float = 0.6,
) -> FloatArray:
    """Follow a reflection from seeds by matching its waveform, to a fraction of a sample.

    Each seed snaps to the event and is followed both ways as far as the next seeds. Tracking steps
    over dead traces, which stay unpicked, and stops where the waveform is lost or steps further
    than `max_step`, as at a fault. Where two tracks overlap, the nearer seed's holds.

    Parameters
    ----------
    seeds
        Pairs of trace index and time, s.
    window
        Length of waveform to match, s; by default three dominant periods.
    max_step
        The largest departure from the local dip between traces, s; by default a quarter period.
    min_correlation
        The poorest match to accept.

    Returns
    -------
    One time per trace, s; NaN where the horizon was not found.
    """
    if not all(0 < length <= 1 for length in (window, max_step) if length is not None):
        raise InputError("The tracking window and step must be above 0 and at most 1000 ms.")
    snapped = sorted({trace: snap(section, trace, time, event) for trace, time in seeds}.items())
    fences = [-1, *(trace for trace, _ in snapped), section.trace_count]
    positions = np.full(section.trace_count, np.nan)
    distance = np.full(section.trace_count, np.inf)
    for (trace, time), left, right in zip(snapped, fences, fences[2:], strict=False):
        position = (time - section.start) / section.interval
        period = _period(section, trace, position)
        follower = Follower(
            section.samples,
            period,
            _WINDOW_PERIODS * period if window is None else window / section.interval,
            _STEP_PERIODS * period if max_step is None else max_step / section.interval,
            min_correlation,
        )
        picks = {trace: position}
        for onward in (range(trace - 1, left, -1), range(trace + 1, right)):
            picks |= follower.follow(trace, position, event, onward)
        traces = np.array(sorted(picks))
        refined = _refine(section, traces, np.array([picks[t] for t in traces]), event, period)
        if event == "none":
            refined += position - refined[traces == trace]
        nearer = abs(traces - trace) < distance[traces]
        positions[traces[nearer]] = refined[nearer]
        distance[traces[nearer]] = abs(traces - trace)[nearer]
    return np.clip(section.start + positions * section.interval, section.start, section.end)


def _period(section: Section, trace: int, position: float) -> float:
    """The dominant period around a seed, in samples."""
    rows = np.arange(max(trace - 10, 0), min(trace + 11, section.trace_count))
    half = max(round(0.1 / section.interval), 16)
    around = cut(section.samples, rows, np.full(rows.size, round(position) - half), 2 * half)
    frequency = dominant_frequency(Section(around, section.interval))
    return float(np.clip(np.nan_to_num(1 / (frequency * section.interval), nan=8), 3, half))


def _refine(
    section: Section, traces: IntArray, positions: FloatArray, event: Event, period: float
) -> FloatArray:
    """Put picks on the event of a local stack, which has the trace's shape without its noise."""
    half = math.ceil(0.6 * period) + 4
    windows = cut_between(section.samples, traces, positions - half, 2 * half + 1).astype(float)
    windows /= np.maximum(np.linalg.norm(windows, axis=1, keepdims=True), 1e-300)
    stack = moving_mean(windows, _STACK_REACH)
    slope = np.gradient(stack, axis=1) * np.hanning(2 * half + 1)
    # A trace that lags its stack differs from it by minus the lag times the slope.
    sensitivity = np.maximum(np.vecdot(slope, np.gradient(stack, axis=1)), 1e-12)
    misfit = windows - stack
    lag = np.clip(-np.vecdot(misfit, slope) / sensitivity, -0.5, 0.5)
    offsets = np.nan_to_num(event_offsets(stack, event, period / 4))
    noise = np.mean(misfit**2, axis=1) * np.vecdot(slope, slope) / sensitivity**2
    return _denoise(traces, positions + lag + offsets, noise)


def _denoise(traces: IntArray, positions: FloatArray, variance: FloatArray) -> FloatArray:
    """Smooth away as much of the picks' roughness as their noise explains, and no more."""
    reach = _SMOOTHING.size // 2
    if traces.size <= 2 * reach:
        return positions
    full = np.interp(np.arange(traces[0], traces[-1] + 1), traces, positions)
    padded = np.pad(full, reach, mode="reflect", reflect_type="odd")
    rough = positions - np.convolve(padded, _SMOOTHING, "valid")[traces - traces[0]]
    explained = 2 * moving_mean(variance, 15) / (moving_mean(rough**2, 3) + 1e-12)
    return positions - rough * np.minimum(explained, 1)
