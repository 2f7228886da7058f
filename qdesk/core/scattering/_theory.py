"""What weak, random layering is expected to take from a vertical wave."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from qdesk.core._arrays import FloatArray
from qdesk.core.modelling import Earth
from qdesk.core.scattering._flux import Wave, as_row, velocities

_LAGS = 0.04  # s of two-way time: the standard deviation of the window on the autocovariance
_CELLS = 32  # to the shortest period


def localisation_flux(earth: Earth, frequencies: ArrayLike, *, wave: Wave = "p") -> FloatArray:
    """The flux that localisation theory expects of layers like these, at normal incidence.

    The loss of amplitude per metre is (K^2 / 4) times the integral from 0 of C(x) cos(2 K x), for
    a wavenumber K and the autocovariance C of 2 ln(impedance). Over the stack that is half the
    expected power of the reflectivity, which is how it is computed: against travel time, so that
    neither a trend in velocity nor one in impedance need be removed.
    """
    speed, f = velocities(earth, wave), as_row(frequencies)
    reflectivity = np.diff(np.log(speed * earth.density)) / 2
    reflectivity[:1] *= not earth.overburden
    if not reflectivity.size:
        return np.ones_like(f)
    times = np.append(0, np.cumsum(2 * (earth.thickness / speed)[1:-1]))
    step = 1 / (_CELLS * max(f.max(), 1 / _LAGS))
    lags = step * np.arange(round(5 * _LAGS / step))
    count = fft.next_fast_len(round(times[-1] / step) + lags.size + 2, real=True)
    cell, past = np.divmod(times / step, 1)
    cells = cell.astype(np.int64)
    series = np.bincount(cells, reflectivity * (1 - past), count)
    series += np.bincount(cells + 1, reflectivity * past, count)
    covariance = fft.irfft(abs(fft.rfft(series)) ** 2, count)[: lags.size]
    covariance *= np.exp(-0.5 * (lags / _LAGS) ** 2) * np.where(lags > 0, 2, 1)
    return np.exp(-np.maximum(np.cos(2 * np.pi * np.outer(f, lags)) @ covariance, 0))


def thin_bed_inverse_q(
    fluctuation: ArrayLike, thickness: ArrayLike, wavelength: ArrayLike
) -> FloatArray:
    """1/Q = e^2 k h / (1 + k^2 h^2), which is largest, at e^2 / 2, where k h = 1.

    It is localisation theory for an impedance that stays correlated, to 1/e, over h / 2.

    Parameters
    ----------
    fluctuation
        e, the RMS relative fluctuation of impedance; well below 1.
    thickness, wavelength
        h of the beds and 2 pi / k of the wave, m.
    """
    kh = 2 * np.pi * np.divide(thickness, wavelength)
    return np.asarray(np.square(fluctuation) * kh / (1 + kh**2))
