"""Thin-bed colour from a well, as far as the seismic bears the well out.

Where traces share a part c of their signal with the well, the colour to expect of them is
c P + (1 - c) S. P is the power of the well's reflectivity, and S the power law that fits it, which
the beds keep even where their ripples have changed. For n looks, dividing by that leaves a ripple
of variance 1/n - c^2 and a tilt of variance (1 - c)^2, in units of one look's.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from qdesk.core._arrays import ComplexArray, FloatArray, IntArray
from qdesk.core.estimation._line import _influence
from qdesk.core.estimation._log import WellLog, check_logged, log_spectra
from qdesk.core.estimation._ratio import Ratio, Window
from qdesk.core.spectra.internal import Runs, Taper

_SHIFTS = np.linspace(-0.04, 0.04, 11)
_WAVELET_TERMS = 3  # of a polynomial in frequency: a phase, a delay and their curvature
_SEARCH_TERMS = 1.0  # what choosing the shift and the traces is worth in further terms
_FEWEST_TRACES, _TRACES_SAMPLED = 5, 128
_LEAST_MATCH, _BEST_MATCH = 0.25, 0.97
_WORTH_NARROWING = 0.85  # of the variance
_SCORING_STEPS = 8
_TINY = 1e-30


@dataclass(frozen=True)
class WellMatch:
    """How far the seismic bears a well out, in the top window and in the base.

    Attributes
    ----------
    shares
        The part of the signal's power that the well's beds explain, beyond chance.
    shifts
        How much later the beds lie on the seismic than in the well, s; 0 with no match.
    """

    shares: tuple[float, float]
    shifts: tuple[float, float]


@dataclass(frozen=True, eq=False)
class Beds:
    """The well in one window."""

    power: FloatArray
    share: float
    shift: float

    def unmatched(self) -> Self:
        return replace(self, share=0.0)

    def removed_from(self, window: Window, bins: IntArray) -> Window:
        trend = _power_law(self.power, window.spectra.taper.frequencies, bins)
        colour = self.share * self.power + (1 - self.share) * trend
        return window.without_colour(colour / trend[bins].mean(), self.share)


def match_well(
    well: WellLog,
    windows: tuple[Window, Window],
    centres: tuple[float, float],
    row: int,
    bins: IntArray,
) -> tuple[slice, tuple[Beds, Beds]]:
    """The traces around `row` on which the well leaves the least error, and its beds for them."""
    count, taper = len(windows[0].spectra.values), windows[0].spectra.taper
    lengths = [count]
    while lengths[-1] > _FEWEST_TRACES:
        lengths.append(max(lengths[-1] // 3, _FEWEST_TRACES))
    runs = [Runs(np.array([min(max(row - x // 2, 0), count - x)]), x) for x in lengths]
    candidates, variance = [], np.zeros(len(runs))
    for name, window, centre in zip(("top", "base"), windows, centres, strict=True):
        check_logged(well, name, centre, taper)
        beds, left = _match_window(log_spectra(well, centre - _SHIFTS, taper), window, runs, bins)
        candidates.append(beds)
        variance += left
    best = int(variance.argmin()) if variance.min() < _WORTH_NARROWING * variance[0] else 0
    return _rows(runs[best]), (candidates[0][best], candidates[1][best])


def tilt_error(beds: tuple[Beds, Beds], ratio: Ratio, bins: IntArray) -> float:
    """What one well's word for the power laws adds to t*: a standard deviation, s."""
    taper = ratio.top.spectra.taper
    frequencies = taper.frequencies[bins]
    octaves = np.log(frequencies) - np.log(frequencies).mean()
    exponent = np.sqrt(octaves @ taper.correlation(bins) @ octaves) / (octaves @ octaves)
    slope = _influence(frequencies, 1 / ratio.variance(bins)[0])[2] @ octaves
    return float(np.hypot(1 - beds[0].share, 1 - beds[1].share) * exponent * slope / (2 * np.pi))


def _match_window(
    shifted: ComplexArray, window: Window, runs: list[Runs], bins: IntArray
) -> tuple[list[Beds], list[float]]:
    """For each run, the beds and the variance that they leave. The last run sets the shift."""
    taper = window.spectra.taper
    bases = _wavelet_bases(shifted, taper, bins)
    window = window.up_to(bins[-1])
    independent = bins.size**2 / taper.correlation(bins).sum()
    chance = min((_WAVELET_TERMS + _SEARCH_TERMS) / independent, 1.0)
    beds, variances, best = list[Beds](), list[float](), None
    for run in reversed(runs):
        mean = window.mean(run)
        # Frequencies count alike, as they do in the fit, unless noise holds them.
        weights = (mean.coherence.clip(1e-3, 1) / (mean.taper.trend(mean.power) + _TINY))[0, bins]
        traces = window.spectra.values[_rows(run)][:: 1 + run.length // _TRACES_SAMPLED, bins]
        traces = traces * np.sqrt(weights)
        if best is None:
            best = int(np.sum(abs(traces @ bases.conj()) ** 2, axis=(1, 2)).argmax())
        explained = np.sum(abs(traces @ bases[best].conj()) ** 2) / np.sum(abs(traces) ** 2)
        signal = (mean.signal[0, bins] @ weights) / (mean.power[0, bins] @ weights)
        share = (explained - chance) / max((1 - chance) * signal, 1e-3)
        looks = float(window.looks(run, mean, bins)[0])
        share = float(min(share, _BEST_MATCH, looks**-0.5)) if share > _LEAST_MATCH / looks else 0.0
        noise = 4 * float(np.median(mean.noise_variance[0, bins]))
        variances.append(1 / looks + 1 - 2 * share + noise)
        if not beds and share < _LEAST_MATCH:
            best = _SHIFTS.size // 2
        beds.append(Beds(abs(shifted[best]) ** 2, share, float(_SHIFTS[best])))
    return beds[::-1], variances[::-1]


def _wavelet_bases(shifted: ComplexArray, taper: Taper, bins: IntArray) -> ComplexArray:
    """For each shift, an orthonormal basis of the beds under any wavelet of smooth spectrum."""
    whitened = (shifted / np.sqrt(taper.trend(abs(shifted) ** 2) + _TINY))[:, bins]
    terms = np.vander(np.linspace(-1, 1, bins.size), _WAVELET_TERMS)
    return np.linalg.qr(whitened[..., None] * terms).Q


def _power_law(power: FloatArray, frequencies: FloatArray, bins: IntArray) -> FloatArray:
    """The likeliest a f^b over `bins`, for a power that scatters as one look's does."""
    octaves = np.log(np.maximum(frequencies, frequencies[1]))
    octaves -= octaves[bins].mean()
    x, y, exponent = octaves[bins], power[bins] + _TINY, 0.0
    for _ in range(_SCORING_STEPS):
        rest = y * np.exp(-exponent * x)
        exponent += (rest @ x) / max(rest @ x**2, rest.mean() * (x @ x))
    return np.mean(y * np.exp(-exponent * x)) * np.exp(exponent * octaves)


def _rows(run: Runs) -> slice:
    return slice(int(run.first[0]), int(run.first[0]) + run.length)
