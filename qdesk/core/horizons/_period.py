"""The dominant period, which sets every length that picking and tracking use."""

import numpy as np
from scipy import fft

from qdesk.core._arrays import cut
from qdesk.core._section import Section
from qdesk.core.horizons._waveforms import unit

_TRACES, _DURATION = 20, 0.12  # either side of the position


def dominant_period(section: Section, trace: int, position: float) -> float:
    """The period of the reflections around a fractional sample index, in samples."""
    rows = np.arange(max(trace - _TRACES, 0), min(trace + _TRACES + 1, section.trace_count))
    half = max(round(_DURATION / section.interval), 16)
    around = cut(section.samples, rows, np.full(rows.size, round(position) - half), 2 * half)
    around = np.nan_to_num(around.astype(np.float64), posinf=0, neginf=0)
    around -= around.mean(axis=1, keepdims=True)
    spectra = fft.rfft(unit(around * np.hanning(2 * half)), 4 * half)
    # Noise averages out of the product of neighbours, and dip only turns its phase.
    shared = abs(np.sum(spectra[1:] * spectra[:-1].conj(), axis=0))
    power = shared if shared.any() else np.sum(abs(spectra) ** 2, axis=0)
    weights = np.maximum(power - 0.3 * power.max(), 0) + 1e-300
    frequency = np.average(fft.rfftfreq(4 * half), weights=weights)
    return float(1 / np.clip(frequency, 1 / half, 1 / 3))
