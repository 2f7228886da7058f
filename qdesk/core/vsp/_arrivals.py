"""Finding the direct arrival on every level, to within a fraction of its period."""

import numpy as np
from scipy import fft

from qdesk.core._arrays import ComplexArray, FloatArray, IntArray, cut

_CANDIDATES = 8
_SLOWEST = 1000.0  # m/s; an arrival that seems slower between two levels pays for it
_FAINTEST = 0.02  # of a level's strongest event
_SIDE_LOBE = 0.35  # of an event within three periods after it
_NEIGHBOURS = 4


def strongest_spectrum(samples: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Cycles per sample, and the power above the noise around each level's strongest event."""
    from scipy import ndimage  # slow to load

    count = min(samples.shape[2], 512)
    levels = np.arange(0, len(samples), max(len(samples) // 32, 1))
    some = samples[levels]
    energy = ndimage.uniform_filter1d((some**2).sum(axis=1), 9, axis=1)
    first = np.repeat(energy.argmax(axis=1) - count // 2, some.shape[1])
    windows = cut(some.reshape(first.size, -1), np.arange(first.size), first, count)
    power = abs(fft.rfft(windows * np.hanning(count) ** 2)) ** 2
    power = power.reshape(levels.size, some.shape[1], -1).sum(axis=1)
    power = ndimage.uniform_filter1d(
        np.mean(power / (power.sum(axis=1)[:, None] + 1e-30), axis=0), 5
    )
    above = np.maximum(power - min(1.5 * np.median(power), 0.5 * power.max()), 0)
    return fft.rfftfreq(count), above


def analytic(samples: FloatArray, period: float) -> ComplexArray:
    """The analytic signal, without what lies far below or above the arrival's band."""
    count = fft.next_fast_len(samples.shape[-1] + round(2 * period))
    relative = fft.rfftfreq(count) * period
    # Gentle slopes, since a sharp filter would ring ahead of the arrival.
    gain = 2 * np.exp(-((relative / 2.2) ** 2)) * (1 - np.exp(-((relative / 0.4) ** 2)))
    spectrum = fft.rfft(samples, count) * gain.astype(np.float32)
    return fft.ifft(spectrum, count)[..., : samples.shape[-1]]


def follow_arrival(envelope: FloatArray, steps: FloatArray, period: float) -> IntArray:
    """The sample of the first event that runs down the well, on each level.

    `steps` is the distance between neighbours over the sample interval, and `period` in samples.
    """
    places, scores = _candidates(envelope, period)
    moves = abs(places[1:, :, None] - places[:-1, None, :])
    allowed = (steps / _SLOWEST + period / 2)[:, None, None]
    costs = np.minimum(0.2 * moves / allowed + np.maximum(moves - allowed, 0) / period, 3)
    total, origins = scores[0], []
    for cost, score in zip(costs, scores[1:], strict=True):
        reached = total - cost
        origins.append(reached.argmax(axis=1))
        total = reached.max(axis=1) + score
    path = [total.argmax()]
    for origin in reversed(origins):
        path.append(origin[path[-1]])
    return places[np.arange(len(places)), path[::-1]]


def _candidates(envelope: FloatArray, period: float) -> tuple[IntArray, FloatArray]:
    """Each level's likeliest peaks: those that stand out, with nothing before them that does."""
    from scipy import ndimage  # slow to load

    reach = max(round(period), 2)
    noise = np.quantile(envelope[:, :: max(reach // 4, 1)], 0.3, axis=1)[:, None]
    strongest = envelope.max(axis=1)[:, None]
    floor = np.minimum(np.maximum(3 * noise, _FAINTEST * strongest), strongest / 3)
    ahead = ndimage.maximum_filter1d(envelope, 3 * reach, axis=1, origin=-(3 * reach // 2))
    peaks = (envelope == ndimage.maximum_filter1d(envelope, reach | 1, axis=1)) & (
        envelope >= _SIDE_LOBE * ahead
    )
    clear = np.where(peaks, np.clip(envelope / (2 * floor), 0, 1), 0) ** 2
    earlier = np.pad(np.maximum.accumulate(clear, axis=1), ((0, 0), (1, 0)))[:, :-1]
    # The small share for loudness keeps real events among the candidates.
    scores = np.where(peaks, clear - 0.9 * earlier + 0.05 * envelope / strongest, -3)
    count = min(_CANDIDATES, scores.shape[1])
    places = np.argpartition(-scores, count - 1, axis=1)[:, :count]
    return places, np.take_along_axis(scores, places, axis=1)


def from_neighbours(times: FloatArray, depths: FloatArray) -> FloatArray:
    """Each level's time by a robust line through the levels around it, itself left out."""
    count = min(2 * _NEIGHBOURS + 1, times.size)
    own = np.arange(times.size)
    around = np.clip(own - _NEIGHBOURS, 0, times.size - count)[:, None] + np.arange(count)
    others = around[around != own[:, None]].reshape(times.size, count - 1)
    apart = depths[others] - depths[:, None]
    upper, lower = np.triu_indices(count - 1, 1)
    rise = times[others[:, lower]] - times[others[:, upper]]
    slope = np.median(rise / np.maximum(apart[:, lower] - apart[:, upper], 1e-3), axis=1)
    return np.median(times[others] - slope[:, None] * apart, axis=1)
