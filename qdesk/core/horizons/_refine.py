"""From a followed waveform to precise picks on its event."""

from functools import lru_cache

import numpy as np

from qdesk.core._arrays import FloatArray, IntArray, moving_mean
from qdesk.core.horizons._events import Event, locate
from qdesk.core.horizons._surface import fill_gaps
from qdesk.core.horizons._waveforms import Grid, centred

POINTS = 16  # per period
_PASSBAND = 3.2  # times the dominant frequency: wide enough to leave the event where it is
_STACK_REACH = 12  # traces either side in the stack against which each trace is timed
EVENT_PRECISION = 0.004  # periods; the stack that shows the event widens to attain this
_WIDEST_STACK = 60
_SMOOTHING_REACHES = (3, 5, 8, 12, 18, 27, 40, 60)
_RISK_REACH = 40  # traces either side over which the smoothings are compared


def refine(
    samples: FloatArray, traces: IntArray, positions: FloatArray, event: Event, period: float
) -> FloatArray:
    """Put picks on the event of a local stack, which has the trace's shape without its noise."""
    grid = timing_grid(period)
    waveforms = grid.along(samples, traces, positions)
    stack = moving_mean(waveforms[:, POINTS:-POINTS], _STACK_REACH)
    weights = timing_weights(stack)
    lag = np.vecdot(waveforms[:, POINTS:-POINTS] - stack, weights).clip(-POINTS / 8, POINTS / 8)
    aligned = waveforms + lag[:, None] * np.gradient(waveforms, axis=1)
    variance = _lag_variance(aligned, weights)

    scatter = np.sqrt(np.median(variance)) / POINTS
    reach = int(min(1 + (scatter / EVENT_PRECISION) ** 2, _WIDEST_STACK))
    middle = aligned[:, grid.half - POINTS // 4 - 1 : grid.half + POINTS // 4 + 2]
    offset = fill_gaps(locate(moving_mean(middle, reach), event), extend=True)
    picks = centred(positions) + (lag + np.nan_to_num(offset)) * grid.spacing
    return _denoise(traces, picks, variance * grid.spacing**2)


def timing_grid(period: float) -> Grid:
    """Two periods either side of a pick: one to time it on, and one to measure the noise."""
    return Grid(period / POINTS, 2 * POINTS, period / _PASSBAND)


def timing_weights(stack: FloatArray) -> FloatArray:
    """Weights that turn a waveform's departure from the stack into its lag, in points.

    A waveform that lags its stack differs from it by minus the lag times the slope.
    """
    slope = np.gradient(stack, axis=-1)
    tapered = slope * np.hanning(stack.shape[-1]).astype(stack.dtype)
    return -tapered / np.maximum(np.vecdot(tapered, slope), 1e-12)[..., None]


def _lag_variance(aligned: FloatArray, weights: FloatArray) -> FloatArray:
    """Variance of the lags: the same weights, applied to the noise a period above and below.

    On the event itself noise cannot be told from true roughness. Neighbours are subtracted, so
    that a slowly changing waveform does not count as noise.
    """
    noise = np.diff(aligned, axis=0, prepend=aligned[:1]) / np.sqrt(2)
    count = weights.shape[1]
    above, below = np.vecdot(noise[:, :count], weights), np.vecdot(noise[:, -count:], weights)
    return moving_mean((above**2 + below**2) / 2, _RISK_REACH)


def _denoise(traces: IntArray, picks: FloatArray, variance: FloatArray) -> FloatArray:
    """Smooth as far as the picks' noise calls for, and no further.

    Stein's unbiased estimate of the error rates each smoothing near each trace.
    """
    full = np.interp(np.arange(traces[0], traces[-1] + 1), traces, picks)
    candidates, risks = [picks], [variance]
    for reach in (r for r in _SMOOTHING_REACHES if 2 * r < full.size):
        fits = _parabola_fits(reach)
        ends = fits[:reach] @ full[: len(fits)], fits[-reach:] @ full[-len(fits) :]
        smooth = np.concatenate([ends[0], np.correlate(full, fits[reach]), ends[1]])
        candidates.append(smooth[traces - traces[0]])
        roughness = moving_mean((picks - candidates[-1]) ** 2, _RISK_REACH)
        # The unbiased factor is 2, which too often takes a run of noise for structure.
        risks.append(roughness + variance * (3 * fits[reach, reach] - 1))
    excess = (risks - np.min(risks, axis=0)) / (variance + 1e-12)
    return np.average(candidates, axis=0, weights=np.exp(-excess / 0.05))


@lru_cache
def _parabola_fits(reach: int) -> FloatArray:
    """The matrix from values to their least-squares parabola, weighted towards the middle."""
    x = np.arange(-reach, reach + 1) / (reach + 1)
    design, weights = np.vander(x, 3), 1 - x**2
    return design @ np.linalg.solve(design.T * weights @ design, design.T * weights)
