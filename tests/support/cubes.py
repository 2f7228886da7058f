"""Synthetic cubes with a known horizon, and how a tracked one compares with it."""

from typing import NamedTuple

import numpy as np
from scipy import fft

from qdesk.core.horizons import Cube, track_surface
from tests.support import earths

INTERVAL, PEAK = 0.004, 30.0


class Score(NamedTuple):
    rms: float
    """Of the picks on the right cycle, s."""
    covered: float
    wrong: float
    """The share of the picks that lie over half a period from the truth."""


def folds(shape, dip=0.001, *, level=0.3, phase=0.0):
    """Domes and basins around `level`, s, that dip by up to `dip` seconds a trace."""
    inline, crossline = np.indices(shape)
    return level + 25 * dip * np.sin(inline / 32 + phase) * np.cos(crossline / 25 + 2 * phase)


def fault(shape, throw, *, tip=None):
    """The time that an oblique fault adds on its far side, for a `throw` in periods.

    With a `tip`, a share of the inlines, the throw grows from nothing there.
    """
    inline, crossline = np.indices(shape) / np.reshape(shape, (2, 1, 1))
    growth = 1 if tip is None else np.sin(np.pi / 2 * np.clip((inline - tip) / (0.9 - tip), 0, 1))
    return (crossline > 0.45 + 0.2 * inline) * growth * throw / PEAK


def layered(
    rng, times, beds, noise=0.0, colour="white", *, count=150, interval=INTERVAL, peak=PEAK
):
    """A cube with a reflection of unit height at `times`: "single", or among other `beds`.

    Thin beds are random and keep clear of the reflection's peak. Ringing ones repeat it.
    """
    cycles, thin = np.arange(-4, 5), rng.uniform(0.8 / peak, 0.3, 150) * rng.choice([-1, 1], 150)
    offsets, strengths = {
        "single": ([0], [1]),
        "thin": (np.r_[0, thin], np.r_[1, rng.normal(0, 0.2, 150)]),
        "ringing": (cycles / peak, 0.8 ** abs(cycles)),
    }[beds]
    f = fft.rfftfreq(2 * count, interval)
    spectrum = earths.ricker_spectrum(f, peak) / interval
    spectrum = spectrum * (strengths @ np.exp(-2j * np.pi * np.outer(offsets, f)))
    fine = fft.irfft(spectrum, 2 * count * 128) * 128
    samples = np.empty((*times.shape, count), np.float32)
    for line, row in zip(samples, times, strict=True):
        shifts = np.rint(128 * row / interval).astype(int)
        line[:] = fine.take(128 * np.arange(count) - shifts[:, None], mode="wrap")
        if colour == "white":
            line += noise * rng.standard_normal(line.shape)
        else:
            line += noise * earths.band_limited_noise(rng, line.shape, interval=interval, peak=peak)
    return samples


def swept(rng, line, inlines, noise):
    """A cube of copies of a line, slid sideways, folded, and given noise as a share of its RMS.

    Also returns the fractional trace of the line that each trace shows, and its delay in samples.
    """
    inline, crossline = np.indices((inlines, len(line) - 50))
    columns = crossline + 25 + 20 * np.sin(inline / 14)
    shifts = 5 * np.sin(inline / 11 + crossline / 70)
    count = line.shape[1]
    spectra, f = fft.rfft(line, count + 20), fft.rfftfreq(count + 20)
    samples = np.empty((*inline.shape, count), np.float32)
    for copy, at, shift in zip(samples, columns, shifts, strict=True):
        left, share = at.astype(int), at[:, None] % 1
        blend = (1 - share) * spectra[left] + share * spectra[left + 1]
        copy[:] = fft.irfft(blend * np.exp(-2j * np.pi * f * shift[:, None]), count + 20)[:, :count]
        copy += noise * line.std() * earths.band_limited_noise(rng, copy.shape)
    return samples, columns, shifts


def tracked(samples, times, seed, interval=INTERVAL, **settings):
    """The horizon that grows from `times` at the `seed`, an index into the grid."""
    known = np.full(times.shape, np.nan)
    known[seed] = times[seed]
    return track_surface(Cube.from_array(samples, interval), known, **settings)


def score(picks, truth, peak=PEAK):
    errors = abs(picks - truth)[np.isfinite(picks)]
    right = errors < 0.5 / peak
    return Score(np.sqrt(np.mean(errors[right] ** 2)), errors.size / truth.size, 1 - right.mean())
