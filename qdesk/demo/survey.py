"""A seismic line and a cube shot over the demo's earth."""

import numpy as np

from qdesk.core import FloatArray, IntArray, Section
from qdesk.core.compensation import attenuate, layered_t_star
from qdesk.core.modelling import convolve, ricker, sample_reflections
from qdesk.demo import earth

Bins = tuple[IntArray, IntArray, FloatArray, FloatArray]
"""Each bin's inline and crossline, and its metres along and across the 2D line."""

SPACING, BIN = 12.5, 60.0
PEAK_FREQUENCY = 36.0
FINE_INTERVAL = 0.002
INLINES, CROSSLINES = np.arange(101, 162), np.arange(201, 322)
_CUBE_RECORD, _CUBE_START = 2.2, 600.0
_NOISE = 0.03  # of the survey's RMS
_ORIGIN, _AZIMUTH = (452_000.0, 6_531_000.0), np.radians(62)
_SEED = 362


def positions() -> FloatArray:
    """Metres along the line of every trace."""
    return np.arange(0, earth.LENGTH, SPACING)


def bins(inlines: IntArray, crosslines: IntArray, start: float, size: float) -> Bins:
    """A grid astride the 2D line, from `start` metres along it."""
    rows, columns = (each.ravel() for each in np.meshgrid(inlines, crosslines, indexing="ij"))
    x, y = start + size * (columns - crosslines[0]), size * (rows - np.median(inlines))
    return rows, columns, x, y


def cube_layout() -> Bins:
    return bins(INLINES, CROSSLINES, _CUBE_START, BIN)


def coordinates(x: FloatArray, y: FloatArray | float = 0.0) -> tuple[FloatArray, FloatArray]:
    sine, cosine = np.sin(_AZIMUTH), np.cos(_AZIMUTH)
    return _ORIGIN[0] + x * sine - y * cosine, _ORIGIN[1] + x * cosine + y * sine


def shoot_line() -> Section:
    fine = _shoot(positions(), 0.0, earth.RECORD, FINE_INTERVAL)
    return Section(fine.samples[:, ::2], 2 * FINE_INTERVAL)


def shoot_cube() -> Section:
    return _shoot(*cube_layout()[2:], _CUBE_RECORD, 2 * FINE_INTERVAL)


def record(
    times: FloatArray, coefficients: FloatArray, t_star: FloatArray, interval: float, seed: int
) -> Section:
    """Reflections, attenuated by the t* at each sample, under the wavelet and in noise."""
    spikes = sample_reflections(
        times, coefficients, interval=interval, sample_count=t_star.shape[1]
    )
    attenuated = attenuate(spikes, t_star, reference_frequency=PEAK_FREQUENCY)
    signal = convolve(attenuated, ricker(PEAK_FREQUENCY, interval)).samples
    hiss = np.random.default_rng(seed).standard_normal(signal.shape, np.float32)
    wavelet = ricker(25, interval) / 2
    wavelet[wavelet.size // 2] += 1
    noise = convolve(Section(hiss, interval), wavelet).samples
    return Section(1e4 * (signal + _NOISE * signal.std() / noise.std() * noise), interval)


def _shoot(x: FloatArray, y: FloatArray | float, length: float, interval: float) -> Section:
    count = round(length / interval) + 1
    tops, inverse_q = earth.attenuation(x, y)
    # Modelled past the end of the record, so that the last samples are like any others.
    t_star = layered_t_star(interval * np.arange(count + 50), list(tops), list(inverse_q))
    samples = record(*earth.reflections(x, y), t_star, interval, _SEED).samples
    return Section(samples[:, :count], interval)
