"""CMP gathers after NMO, shot over the crest of the demo's earth."""

import numpy as np

from qdesk.core import FloatArray, IntArray, Section
from qdesk.core.compensation import layered_t_star
from qdesk.demo import earth, survey

COUNT, _SPACING = 21, 100.0
_OFFSETS = np.arange(50, 1250, 50)
_MOST_STRETCH = 1.4
_SEED = 1998


def rms_velocity(time: FloatArray | float) -> FloatArray:
    """m/s, at a zero-offset time."""
    return 1_500 + 620 * np.asarray(time)


def layout() -> tuple[FloatArray, IntArray, IntArray]:
    """The position, CDP number and offset of every trace."""
    x = np.repeat(earth.CREST + _SPACING * (np.arange(COUNT) - COUNT // 2), _OFFSETS.size)
    return x, np.rint(x / survey.SPACING).astype(np.int64) + 1, np.tile(_OFFSETS, COUNT)


def shoot_gathers() -> Section:
    """Rays are straight, so each offset lengthens the whole path by the same factor."""
    x, _, offsets = layout()
    interval, count = survey.FINE_INTERVAL, round(earth.RECORD / survey.FINE_INTERVAL) + 1
    zero_offset = interval * np.arange(count)
    arrival = _moved_out(zero_offset, offsets[:, None])
    times, coefficients = earth.reflections(x)
    tops, inverse_q = earth.attenuation(x)
    vertical = layered_t_star(zero_offset, list(tops), list(inverse_q))
    recorded = interval * np.arange(count + 100)
    slanted = vertical * arrival / np.maximum(zero_offset, interval)
    t_star = [
        np.interp(recorded, np.maximum.accumulate(a), t)
        for a, t in zip(arrival, slanted, strict=True)
    ]
    raw = survey.record(
        _moved_out(times, offsets[:, None]), coefficients, np.array(t_star), interval, _SEED
    )
    # Linear interpolation would cost high frequencies, so the traces are first made finer.
    fine = np.fft.irfft(np.fft.rfft(raw.samples), 4 * recorded.size) * 4
    grid = np.arange(fine.shape[1]) * interval / 4
    flat = np.array([np.interp(a, grid, trace) for a, trace in zip(arrival, fine, strict=True)])
    flat[np.gradient(arrival, interval, axis=1) < 1 / _MOST_STRETCH] = 0
    return Section(flat[:, ::2], 2 * interval)


def _moved_out(time: FloatArray, offset: IntArray) -> FloatArray:
    return np.hypot(time, offset / rms_velocity(time))
