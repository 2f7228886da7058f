"""Flux as exp(-2 (gamma + kappa f) t): through its middle, and along its envelopes."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import FloatArray
from qdesk.core._errors import InputError
from qdesk.core.scattering._flux import as_row

_OUTSIDE = 0.05  # share of the frequencies that lie beyond each envelope
_FEWEST_FREQUENCIES = 3
_NARROWINGS = 12


@dataclass(frozen=True)
class Decay:
    """An amplitude that falls as exp(-(gamma + kappa f) t). Decays add and subtract.

    Parameters
    ----------
    gamma
        The loss that all frequencies share, 1/s.
    kappa
        The loss in each cycle, pi / Q.
    """

    gamma: float
    kappa: float

    @property
    def inverse_q(self) -> float:
        """kappa / pi."""
        return self.kappa / math.pi

    def flux(self, frequencies: ArrayLike, time: float) -> FloatArray:
        """The share of the energy that is left after a travel time, s."""
        return np.exp(-2 * (self.gamma + self.kappa * as_row(frequencies)) * time)

    def __add__(self, other: "Decay") -> "Decay":
        return Decay(self.gamma + other.gamma, self.kappa + other.kappa)

    def __sub__(self, other: "Decay") -> "Decay":
        return Decay(self.gamma - other.gamma, self.kappa - other.kappa)


class Envelopes(NamedTuple):
    """Fits to a flux. Each envelope leaves one frequency in twenty outside it."""

    mean: Decay
    """By least squares: what a spectral ratio over the same band would read."""
    upper: Decay
    """The loss that even the best-transmitted frequencies suffer: random scattering."""
    lower: Decay
    """With the notches that particular beds cause: fluctuation."""


def fit_flux(frequencies: ArrayLike, flux: ArrayLike, time: float) -> Envelopes:
    """Fit straight lines to -ln(flux) / (2 time), where `time` is the wave's travel time, s."""
    f, left = as_row(frequencies), np.asarray(flux, np.float64).ravel()
    if left.size != f.size or np.unique(f).size < _FEWEST_FREQUENCIES:
        raise InputError("A fit needs the flux at each of three frequencies or more.")
    if not (np.isfinite(left) & (left > 0)).all() or not 0 < time < np.inf:
        raise InputError("The flux and the travel time must be above zero.")
    loss = -np.log(left) / (2 * time)
    offset = f - f.mean()
    kappa = float(offset @ loss / (offset @ offset))
    mean = Decay(float(loss.mean() - kappa * f.mean()), kappa)
    return Envelopes(mean, *(_quantile_line(f, loss, x, kappa) for x in (_OUTSIDE, 1 - _OUTSIDE)))


def _quantile_line(f: FloatArray, loss: FloatArray, below: float, kappa: float) -> Decay:
    """Quantile regression. Its cost is convex in the slope, so a narrowing search finds it."""
    reach, gamma = 4 * np.ptp(loss - kappa * f) / np.ptp(f), 0.0
    for _ in range(_NARROWINGS):
        slopes = kappa + reach * np.linspace(-1, 1, 9)
        rest = loss - slopes[:, None] * f
        levels = np.quantile(rest, below, axis=1, method="inverted_cdf")
        rest -= levels[:, None]
        best = np.sum(rest * (below - (rest < 0)), axis=1).argmin()
        gamma, kappa, reach = float(levels[best]), float(slopes[best]), reach / 4
    return Decay(gamma, kappa)
