"""Gathers written from formulas, with none of qdesk's modelling."""

import numpy as np

from qdesk.core import Section
from qdesk.io.segy import write_segy

EVENT, VELOCITY = 1.0, 2500.0
WET, GAS = (0.05, -0.05), (-0.12, -0.2)
ANGLES = np.arange(0, 36, 5)
_COUNT, _INTERVAL = 512, 0.004
_FREQUENCIES = np.fft.rfftfreq(_COUNT, _INTERVAL)
_OTHERS = np.array([0.35, 0.43, 0.52, 0.6, 0.71, 0.8, 0.86, 1.12, 1.19])
_STRENGTHS = np.array([5, -7, 4, 8, -5, 6, -8, 7, -6]) / 100


def gathers(terms, angles, *, q=np.inf, peak=30, gain=1.0, static=0.0, sag=0.0, noise=0.0):
    """For `(point, 2)` intercepts and gradients. `sag` delays the event and all below it."""
    squared = (_FREQUENCIES / peak) ** 2
    wavelet = squared * np.exp(-squared)
    wavelet = gain * wavelet / np.fft.irfft(wavelet)[0]
    terms, sag = np.asarray(terms), np.reshape(sag, (-1, 1, 1))

    def delay(time):
        return np.exp(-2j * np.pi * _FREQUENCIES * (time + static))

    sizes = terms[:, :1] + terms[:, 1:] * np.sin(angles) ** 2
    spectra = sizes[..., None] * delay(EVENT + sag)
    for time, strength in zip(_OTHERS, _STRENGTHS, strict=True):
        spectra = spectra + strength * delay(time + sag * (time > EVENT))
    longer = EVENT * (1 / np.cos(angles) - 1)
    traces = np.fft.irfft(spectra * wavelet * np.exp(-np.pi * np.outer(longer / q, _FREQUENCIES)))
    traces += gain * noise * np.random.default_rng(peak).standard_normal(traces.shape)
    return Section(traces.reshape(-1, _COUNT)[:, :350], _INTERVAL)


def plume(shape=(6, 8)):
    """Gas on the first three crosslines."""
    return np.indices(shape)[1].ravel() < 3


def write_map(path, gas, shape=(6, 8), **differences):
    inlines, crosslines = (np.repeat(x.ravel(), ANGLES.size) for x in np.indices(shape))
    section = gathers(np.where(gas[:, None], GAS, WET), np.radians(ANGLES), **differences)
    offsets = np.tile(ANGLES, gas.size)
    write_segy(
        path, section, inlines=10 + 2 * inlines, crosslines=101 + crosslines, offsets=offsets
    )
    return path


def write_line(path, terms, **differences):
    """Offset gathers in uniform rock."""
    offsets = np.arange(100, 1700, 100)
    section = gathers(terms, np.arctan(offsets / (VELOCITY * EVENT)), **differences)
    cdps = np.repeat(50 + 5 * np.arange(len(terms)), offsets.size)
    write_segy(path, section, cdps=cdps, offsets=np.tile(offsets, len(terms)))
    return path
