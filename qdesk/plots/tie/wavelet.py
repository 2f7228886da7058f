"""An extracted wavelet, with its amplitude, coherence and phase."""

from typing import NamedTuple

import numpy as np
from scipy import fft

from qdesk.core import FloatArray
from qdesk.plots.marks import INK, MUTED, RESULT, Axis, Curve, Mark, Plot, Ribbon, Rule, round_up
from qdesk.project.declaration import MS
from qdesk.workflows.tie.tying import TieResult

_FINER = 4
_IN_BAND = 0.15  # of the peak amplitude; the phase is drawn above it
_MOST_NEIGHBOURS = 12
_COHERENCE = "#e69f00"


class WaveletSpectrum(NamedTuple):
    frequencies: FloatArray
    amplitude: FloatArray
    """As a share of its peak."""
    coherence: FloatArray
    phase: FloatArray
    """Degrees, within 180 of the intercept; NaN outside the band."""
    phase_error: FloatArray


def wavelet_spectrum(result: TieResult) -> WaveletSpectrum:
    fit = result.fit
    advance = np.exp(-2j * np.pi * fit.frequencies * fit.times[0])
    spectrum = fft.rfft(result.wavelet, 2 * (fit.frequencies.size - 1)) * advance
    amplitude, coherence = abs(spectrum) / abs(spectrum).max(), fit.coherence.clip(1e-6)
    phase = np.degrees(fit.phase + np.angle(spectrum * np.exp(-1j * fit.phase)))
    # Noise is coherent by about 1/bT.
    in_band = (amplitude > _IN_BAND) & (coherence > min(2 / fit.averaging, coherence.max() / 2))
    in_band[[0, -1]] = False
    in_band[1:] &= abs(np.diff(phase)) < 180
    error = np.degrees(np.sqrt((1 - coherence) / (2 * fit.averaging * coherence))).clip(0, 180)
    return WaveletSpectrum(
        fit.frequencies, amplitude, fit.coherence, np.where(in_band, phase, np.nan), error
    )


def wavelet_plot(result: TieResult) -> Plot:
    """Scaled to a peak of 1, over those of the traces that were averaged."""
    times, peak = result.fit.times * MS, abs(result.wavelet).max()
    fine = np.linspace(times[0], times[-1], _FINER * (times.size - 1) + 1)
    between = np.sinc((fine[:, None] - times) / (times[1] - times[0])) / peak
    others = (result.fit, *result.neighbours[:_MOST_NEIGHBOURS]) if result.neighbours else ()
    wavelet = between @ result.wavelet
    marks: tuple[Mark, ...] = (
        Rule("x", 0),
        *(Curve(fine, between @ each.wavelet, "disabled", 1) for each in others),
        Ribbon(fine, 0 * fine, wavelet, RESULT),
        Curve(fine, wavelet, RESULT, 2),
    )
    return Plot(Axis("Time (ms)", (times[0], times[-1])), Axis("Wavelet", (-1.2, 1.2)), marks)


def spectrum_plots(result: TieResult) -> tuple[Plot, Plot]:
    """Amplitude with coherence, and phase with one standard error."""
    frequencies, amplitude, coherence, phase, error = wavelet_spectrum(result)
    top = frequencies[np.isfinite(phase)].max(initial=0) or frequencies[-1]
    axis = Axis("Frequency (Hz)", (0, min(round_up(1.5 * top), float(frequencies[-1]))))
    sizes = (
        Curve(frequencies, coherence, _COHERENCE, label="Coherence"),
        Curve(frequencies, amplitude, RESULT, 2, label="Amplitude"),
    )
    intercept = float(np.degrees(result.fit.phase))
    angles: tuple[Mark, ...] = (
        Rule("y", 0, MUTED),
        Ribbon(frequencies, phase - error, phase + error, RESULT),
        Curve(np.array(axis.limits), np.full(2, intercept), INK, 1, dashed=True),
        Curve(frequencies, phase, RESULT, 2),
    )
    middle = 45 * round(intercept / 45)
    furthest = np.nan_to_num(abs(phase - middle)).max()
    reach = next((x for x in (55, 110) if 1.2 * furthest < x), 220)
    return (
        Plot(axis, Axis("Share", (0, 1.35), least_step=0.5), sizes),
        Plot(axis, Axis("Phase (°)", (middle - reach, middle + reach)), angles),
    )
