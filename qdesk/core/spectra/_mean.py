"""The mean spectrum of a whole section."""

from dataclasses import dataclass

import numpy as np
from scipy import fft

from qdesk.core._arrays import FloatArray
from qdesk.core._section import Section
from qdesk.core._tapers import tukey


@dataclass(frozen=True, eq=False)
class Spectrum:
    """Power against frequency, averaged over traces, in the square of the data's unit.

    Attributes
    ----------
    frequencies
        Hz.
    power
        Signal and noise together.
    noise
        The part of `power` that neighbouring traces do not share, where that was measured.
    """

    frequencies: FloatArray
    power: FloatArray
    noise: FloatArray | None = None


def mean_spectrum(section: Section, *, window: float = 0.5) -> Spectrum:
    """Power averaged over all traces and over half-overlapping Hann windows (Welch's method).

    Parameters
    ----------
    window
        Length of each window, s. Longer windows resolve finer detail.
    """
    count = int(np.clip(round(window / section.interval), 1, section.sample_count))
    pieces = np.lib.stride_tricks.sliding_window_view(section.samples, count, axis=1)
    pieces = np.nan_to_num(pieces[:, :: max(count // 2, 1)], posinf=0, neginf=0)
    pieces -= pieces.mean(axis=-1, keepdims=True)
    padded = fft.next_fast_len(max(2 * count, 128), real=True)
    amplitude = abs(fft.rfft(pieces * tukey(count, 1.0), padded))
    power = np.square(amplitude, dtype=np.float64).mean(axis=(0, 1))
    return Spectrum(fft.rfftfreq(padded, section.interval), power)


def dominant_frequency(section: Section) -> float:
    """The frequency that carries the section's energy, Hz; NaN if the section is blank.

    This is the centroid of the squared power spectrum. Unlike the highest peak it does not jump
    between ripples, and unlike the plain centroid it is not dragged up by white noise.
    """
    spectrum = mean_spectrum(section)
    peak = spectrum.power.max()
    if not peak > 0:
        return float("nan")
    return float(np.average(spectrum.frequencies, weights=(spectrum.power / peak) ** 2))
