"""The dominant period, which sets every length that picking and tracking use."""

import numpy as np
from scipy import fft

from qdesk.core._arrays import FloatArray, cut, finite
from qdesk.core._section import Section
from qdesk.core.horizons._waveforms import unit

_TRACES, _DURATION = 20, 0.12  # either side of the position
_SWELL = 0.3  # of the frequency at which the traces change fastest


def dominant_period(section: Section, trace: int, position: float) -> float:
    """The period of the reflections around a fractional sample index, in samples."""
    rows = np.arange(max(trace - _TRACES, 0), min(trace + _TRACES + 1, section.trace_count))
    half = period_half_window(section.interval)
    return period_of(
        cut(section.samples, rows, np.full(rows.size, round(position) - half), 2 * half)
    )


def period_half_window(interval: float) -> int:
    """Samples either side of a position that its period is measured on."""
    return max(round(_DURATION / interval), 16)


def period_of(around: FloatArray) -> float:
    """The dominant period, in samples, of windows from a run of neighbouring traces."""
    half = around.shape[1] // 2
    around = finite(around.astype(np.float64))
    around -= around.mean(axis=1, keepdims=True)
    spectra = fft.rfft(unit(around * np.hanning(2 * half)), 4 * half)
    # Noise averages out of the product of neighbours, and dip only turns its phase.
    shared = abs(np.sum(spectra[1:] * spectra[:-1].conj(), axis=0))
    total = np.sum(abs(spectra) ** 2, axis=0)
    power = shared if shared.any() else total
    frequencies = fft.rfftfreq(4 * half)
    # A slow swell may hold most of the power, but the loops that are picked ride on top of it.
    clear = (shared > 0.35 * total) & (power > 0.07 * power.max())
    lowest = _SWELL * _centre(frequencies, power * frequencies**2 * clear) * clear.any()
    frequency = _centre(frequencies, power * (frequencies >= lowest))
    return float(1 / np.clip(frequency, 1 / half, 1 / 3))


def _centre(frequencies: FloatArray, power: FloatArray) -> float:
    return float(np.average(frequencies, weights=np.maximum(power - 0.3 * power.max(), 0) + 1e-300))
