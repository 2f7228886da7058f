"""Dividing a wavefield by the downgoing wave that made it."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import fft

from qdesk.core._arrays import ComplexArray, FloatArray, cut_between
from qdesk.core._errors import InputError
from qdesk.core._tapers import fade_in
from qdesk.core.vsp._separation import dominant_period, filled_picks
from qdesk.core.vsp._shot import Shot

_LEAD = 1.5
"""Periods before the first break at which the operator's window opens."""
_FADE = 0.3
"""The share of the window over which it closes."""
_USABLE = 0.1
"""Of the peak amplitude: where the automatic band ends."""
_PULSE_REACH = 12
"""Half periods either side of its middle."""
_LOW_RAMP, _HIGH_RAMP = 0.4, 0.6
"""Where the band's ramps start, as shares of its low and its high end."""


@dataclass(frozen=True, eq=False)
class Deconvolution:
    """For each level, the filter that turns its downgoing wave into a zero-phase pulse.

    The pulse has a peak of 1 at the first break, so a reflection has the size of its coefficient.
    """

    filters: ComplexArray
    band: tuple[float, float]
    """Of the pulse, Hz."""

    def pulse(self, interval: float) -> FloatArray:
        """That pulse as a wavelet, with its middle sample at time zero."""
        size = 2 * (self.filters.shape[1] - 1)
        wave = fft.irfft(pulse_spectrum(fft.rfftfreq(size, interval), self.band), size)
        reach = min(round(_PULSE_REACH / sum(self.band) / interval), size // 2 - 1)
        return np.asarray(np.roll(wave, reach)[: 2 * reach + 1] / wave[0])

    def apply(self, shot: Shot) -> Shot:
        """Filter every component of a wavefield that has the levels of the design."""
        size = 2 * (self.filters.shape[1] - 1)
        samples = fft.irfft(fft.rfft(shot.samples, size) * self.filters[:, None], size)
        return replace(shot, samples=samples[..., : shot.sample_count])


def design_deconvolution(
    down: Shot,
    first_breaks: FloatArray,
    *,
    length: float = 0.3,
    whitening: float = 0.001,
    band: tuple[float, float] | None = None,
) -> Deconvolution:
    """Filters B conj(D) / (|D|^2 + whitening max |D|^2), from the first component of `down`.

    Parameters
    ----------
    length
        Of the downgoing wave after its first break, s. Multiples within it are removed.
    band
        Of the pulse B, Hz. By default, where most levels are within 20 dB of their peak.
    """
    picks, interval = filled_picks(down, first_breaks), down.interval
    lead = round(_LEAD * dominant_period(down, picks) / interval)
    tail = int(np.clip(round(length / interval), lead, max(down.sample_count, lead)))
    first = (picks - down.start) / interval - lead
    waves = cut_between(down.samples[:, 0], np.arange(down.level_count), first, lead + tail)
    lags = np.arange(-lead, tail, dtype=np.float64)
    taper = _ramp(lags, -lead, -lead / 2) * _ramp(lags, tail, tail * (1 - _FADE))
    size = 2 * fft.next_fast_len(down.sample_count + lead + tail)
    frequencies = fft.rfftfreq(size, interval)
    spectra = fft.rfft(waves * taper, size) * np.exp(2j * np.pi * frequencies * lead * interval)
    power = abs(spectra) ** 2
    peak = power.max(axis=1, keepdims=True)
    live = peak[:, 0] > 0
    if band is None:
        usable = frequencies[np.median(power[live] / peak[live], axis=0) >= _USABLE**2]
        band = float(max(usable[0], 0.05 * usable[-1])), float(usable[-1])
    if not (pulse := pulse_spectrum(frequencies, band)).any() or band[0] >= frequencies[-1]:
        raise InputError(
            f"The band, {band[0]:g}–{band[1]:g} Hz, must have a width, and lie below the "
            f"Nyquist frequency of {frequencies[-1]:g} Hz."
        )
    filters = np.zeros(spectra.shape, np.complex128)
    filters[live] = pulse * spectra[live].conj() / (power + whitening * peak)[live]
    filters[live] /= fft.irfft(filters * spectra, size)[live, :1]
    return Deconvolution(filters, band)


def pulse_spectrum(frequencies: FloatArray, band: tuple[float, float]) -> FloatArray:
    """Full at the low end of the band and gone at the high, with ramps that keep a pulse short."""
    low, high = band
    if not 0 <= low < high:
        return np.zeros_like(frequencies)
    rising = _ramp(frequencies, _LOW_RAMP * low, max(low, 1e-6))
    return rising * _ramp(frequencies, high, max(_HIGH_RAMP * high, low))


def _ramp(values: FloatArray, off: float, on: float) -> FloatArray:
    return fade_in((values - off) / (on - off))
