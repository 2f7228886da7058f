"""A seismic line shot over the demo's earth."""

from dataclasses import replace

import numpy as np

from qdesk.core import FloatArray, Section
from qdesk.core.compensation import attenuate, layered_t_star
from qdesk.core.modelling import convolve, ricker, sample_reflections
from qdesk.demo import earth

SPACING = 12.5
PEAK_FREQUENCY = 36.0
_INTERVAL = 0.002
_NOISE = 0.03  # of the line's RMS
_ORIGIN, _AZIMUTH = (452_000.0, 6_531_000.0), np.radians(62)
_SEED = 362


def positions() -> FloatArray:
    """Metres along the line of every trace."""
    return np.arange(0, earth.LENGTH, SPACING)


def coordinates() -> tuple[FloatArray, FloatArray]:
    x = positions()
    return _ORIGIN[0] + x * np.sin(_AZIMUTH), _ORIGIN[1] + x * np.cos(_AZIMUTH)


def shoot_line() -> Section:
    x = positions()
    count = round(earth.RECORD / _INTERVAL) + 1
    # Modelled past the end of the record, so that the last samples are like any others.
    spikes = sample_reflections(*earth.reflections(x), interval=_INTERVAL, sample_count=count + 50)
    tops, inverse_q = earth.attenuation(x)
    t_star = layered_t_star(spikes.times, list(tops), list(inverse_q))
    attenuated = attenuate(spikes, t_star, reference_frequency=PEAK_FREQUENCY)
    signal = convolve(attenuated, ricker(PEAK_FREQUENCY, _INTERVAL)).samples[:, :count]

    hiss = np.random.default_rng(_SEED).standard_normal(signal.shape)
    wavelet = ricker(25, _INTERVAL) / 2
    wavelet[wavelet.size // 2] += 1
    noise = convolve(replace(spikes, samples=hiss), wavelet).samples
    samples = 1e4 * (signal + _NOISE * signal.std() / noise.std() * noise)
    return Section(samples[:, ::2], 2 * _INTERVAL)
