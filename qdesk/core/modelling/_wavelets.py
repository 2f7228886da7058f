"""Zero-phase wavelets from their spectra, and changes of phase."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from qdesk.core._arrays import FloatArray
from qdesk.core._errors import InputError
from qdesk.core._section import check_interval

_LONGEST_REACH = 1.0  # s
_FAINT = 1e-3
"""Of the peak. A wavelet's tails are tapered away from where they stay below this."""
_FLOOR = 1e-4
"""Of the spectrum's peak. No causal wavelet has a band with no energy at all."""
_DECIBELS_PER_POLE = 20 * math.log10(2)


def ormsby(corners: Sequence[float], interval: float) -> FloatArray:
    """A zero-phase wavelet of unit peak whose spectrum is a trapezium with four corners, Hz."""
    if len(corners) != 4 or not 0 <= corners[0] < corners[1] <= corners[2] < corners[3]:
        raise InputError("An Ormsby wavelet needs four frequencies that rise, as in 5 10 60 80.")
    _check_below_nyquist(corners[3], interval, "highest corner")
    return _zero_phase(lambda f: np.interp(f, corners, [0, 1, 1, 0]), interval)


def butterworth(
    low: float, high: float, interval: float, *, slopes: tuple[float, float] = (18.0, 72.0)
) -> FloatArray:
    """A zero-phase wavelet of unit peak with a Butterworth band-pass spectrum.

    Parameters
    ----------
    low, high
        Where the spectrum is 3 dB down, Hz.
    slopes
        How fast it falls below `low` and above `high`, dB per octave.
    """
    if not 0 < low < high:
        raise InputError("A Butterworth wavelet's low cut must be above 0 and below its high cut.")
    _check_below_nyquist(high, interval, "high cut")
    if not all(0 < slope < np.inf for slope in slopes):
        raise InputError("A Butterworth wavelet's slopes must be above 0 dB per octave.")
    below, above = (2 * slope / _DECIBELS_PER_POLE for slope in slopes)

    def amplitude(f: FloatArray) -> FloatArray:
        with np.errstate(divide="ignore", over="ignore"):
            return ((1 + (low / f) ** below) * (1 + (f / high) ** above)) ** -0.5

    return _zero_phase(amplitude, interval)


def gaussian(peak_frequency: float, deviation: float, interval: float) -> FloatArray:
    """A wavelet of unit peak whose spectrum is a Gaussian of that mean and standard deviation, Hz.

    It is exp(-2 (pi deviation t)^2) cos(2 pi f t).
    """
    _check_below_nyquist(peak_frequency, interval, "peak frequency")
    if not 0 < deviation < np.inf:
        raise InputError(f"The spectrum's width must be above 0 Hz, not {deviation:g}.")
    reach = math.ceil(min(0.9 / deviation, _LONGEST_REACH) / interval)
    t = interval * np.arange(-reach, reach + 1)
    return np.exp(-2 * (np.pi * deviation * t) ** 2) * np.cos(2 * np.pi * peak_frequency * t)


def minimum_phase(wavelet: ArrayLike) -> FloatArray:
    """The wavelet with the same amplitude spectrum that starts at time zero and ends soonest.

    Its phase is the Hilbert transform of the log spectrum, which is floored 80 dB below its peak.
    """
    taps = checked_wavelet(wavelet)
    count = 2 * fft.next_fast_len(8 * taps.size + 512, real=True)
    amplitude = abs(fft.rfft(taps, count))
    cepstrum = fft.irfft(np.log(np.hypot(amplitude, _FLOOR * amplitude.max())))
    cepstrum[1 : count // 2] *= 2
    cepstrum[count // 2 + 1 :] = 0
    causal = fft.irfft(np.exp(fft.rfft(cepstrum)))[: count // 2]
    return _trimmed(np.concatenate([np.zeros(causal.size - 1), causal]))


def rotate_phase(wavelet: ArrayLike, angle: float) -> FloatArray:
    """Add a constant, in radians, to the phase of every positive frequency."""
    taps = checked_wavelet(wavelet)
    if not math.isfinite(angle):
        raise InputError("The phase rotation must be a number.")
    if angle == 0:
        return taps
    wide = np.pad(taps, (2 * taps.size, 2 * taps.size + 1 - taps.size % 2))
    return _trimmed(fft.irfft(fft.rfft(wide) * np.exp(1j * angle), wide.size))


def checked_wavelet(wavelet: ArrayLike) -> FloatArray:
    taps = np.array(wavelet, np.float64)
    if taps.ndim != 1 or not np.isfinite(taps).all() or not taps.any():
        raise InputError("A wavelet must be one row of numbers that are not all zero.")
    return taps


def _check_below_nyquist(frequency: float, interval: float, name: str) -> None:
    check_interval(interval)
    if not 0 < frequency <= 0.5 / interval:
        raise InputError(
            f"The wavelet's {name} must be above 0 and at most the Nyquist frequency of "
            f"{0.5 / interval:g} Hz, not {frequency:g}."
        )


def _zero_phase(amplitude: Callable[[FloatArray], FloatArray], interval: float) -> FloatArray:
    reach = math.ceil(_LONGEST_REACH / interval)
    count = 2 * fft.next_fast_len(4 * reach, real=True)
    half = fft.irfft(amplitude(fft.rfftfreq(count, interval)))[: reach + 1]
    return _trimmed(np.concatenate([half[:0:-1], half]) / half[0])


def _trimmed(taps: FloatArray) -> FloatArray:
    """Shortened equally at both ends, with a cosine taper over what is left of the tails."""
    middle = taps.size // 2
    strong = int(abs(np.flatnonzero(abs(taps) > _FAINT * abs(taps).max()) - middle).max())
    reach = min(strong + strong // 2 + 2, middle)
    fading = (abs(np.arange(-reach, reach + 1)) - 2 * reach // 3).clip(0) / (reach / 3 + 1)
    return taps[middle - reach : middle + reach + 1] * np.cos(np.pi / 2 * fading) ** 2
