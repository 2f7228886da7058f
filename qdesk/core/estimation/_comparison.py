"""What all methods share: signal told from noise, the band, and the ratio of the two windows."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from qdesk.core._arrays import IntArray
from qdesk.core._errors import InputError
from qdesk.core.estimation import _verdict
from qdesk.core.estimation._colour import Beds
from qdesk.core.estimation._edges import band_within_edges
from qdesk.core.estimation._ratio import Ratio, Window, fit_unbiased_ratio
from qdesk.core.estimation._uneven import mean_along_line
from qdesk.core.spectra.internal import (
    LARGEST_REMEMBERED,
    Runs,
    RunSpectra,
    Taper,
    TraceSpectra,
    common_band,
    is_negligible,
    shared_signal,
    white_floor,
)

_FEWEST_BINS = 4
_FEWEST_PERIODS, _NARROW_CELLS = 1.75, 5.0  # a cell is 1 / window length
_DOUBTFUL, _HOPELESS = 0.4, 0.9  # shares of a band in which a window has negligible power


@dataclass(frozen=True, eq=False)
class Comparison:
    """Two windows over all their traces. There is either a ratio or an obstacle."""

    windows: tuple[Window, Window]
    means: tuple[RunSpectra, RunSpectra]
    obstacle: str
    warnings: tuple[str, ...]
    band: tuple[float, float] | None = None
    bins: IntArray = field(default_factory=lambda: np.zeros(0, np.int64))
    ratio: Ratio | None = None
    uneven: bool = False


def compare(top: TraceSpectra, base: TraceSpectra, band: tuple[float, float] | None) -> Comparison:
    """Methods are often set side by side on the same windows, so the last result is remembered."""
    if top.values.size > LARGEST_REMEMBERED:
        return _compare(top, base, band)
    return _remembered(top, base, band)


def _compare(top: TraceSpectra, base: TraceSpectra, band: tuple[float, float] | None) -> Comparison:
    prepared = find_band(top, base, band)
    found = with_ratio(prepared)
    if band is None and found.ratio and (inner := band_within_edges(found.ratio, found.bins)):
        return with_ratio(replace(prepared, band=inner, bins=band_bins(top.taper, inner)))
    return found


def find_band(
    top: TraceSpectra, base: TraceSpectra, band: tuple[float, float] | None
) -> Comparison:
    """The windows, ready for a ratio unless there is an obstacle."""
    found = separate_noise(top, base, Runs(np.zeros(1, np.int64), len(top.values)))
    if band is None and not found.obstacle:
        band = common_band(*found.means, strict=True)
        if _cuts_the_wavelet(found.means, band):
            return replace(found, obstacle=_verdict.TOO_SHORT)
    if band is None:
        return replace(found, obstacle=found.obstacle or _verdict.NO_BAND)
    found = replace(found, band=band, bins=band_bins(top.taper, band))
    if found.obstacle:
        return found
    outside = np.mean((is_negligible(found.means[0]) | is_negligible(found.means[1]))[found.bins])
    if outside > _HOPELESS:
        return replace(found, obstacle=_verdict.BAND_OUTSIDE)
    if outside > _DOUBTFUL:
        found = replace(found, warnings=(*found.warnings, _verdict.BAND_PARTLY_OUTSIDE))
    return found


def _cuts_the_wavelet(means: Sequence[RunSpectra], band: tuple[float, float] | None) -> bool:
    """Swell also puts the peak at a low frequency, but leaves a broad band above it."""
    taper = means[0].taper
    peak = min(taper.frequencies[mean.signal[0].argmax()] for mean in means)
    narrow = band is not None and (band[1] - band[0]) * taper.duration < _NARROW_CELLS
    return narrow and bool(peak * taper.duration < _FEWEST_PERIODS)


def with_ratio(found: Comparison, beds: tuple[Beds, Beds] | None = None) -> Comparison:
    """The colour of `beds` is taken out of the ratio; the windows keep it."""
    if found.obstacle:
        return found
    (top, base), means = found.windows, found.means
    whole = Runs(np.zeros(1, np.int64), len(top.spectra.values))
    if beds:
        top, base = beds[0].removed_from(top, found.bins), beds[1].removed_from(base, found.bins)
        means = top.mean(whole), base.mean(whole)
    pooled = fit_unbiased_ratio(top, base, means, whole, found.bins)
    ratio, uneven = mean_along_line(pooled, whole.length, found.bins)
    return replace(found, ratio=ratio, uneven=uneven)


_remembered = lru_cache(maxsize=1)(_compare)


def separate_noise(top: TraceSpectra, base: TraceSpectra, whole: Runs) -> Comparison:
    """Signal from neighbouring traces where they tell it, or else as what exceeds white noise."""
    means = shared_signal(top, whole), shared_signal(base, whole)
    measured = [mean.has_signal() for mean in means]
    if all(measured) or any(mean.is_coherent() for mean in means):
        obstacle = "" if all(measured) else _verdict.only_noise("base" if measured[0] else "top")
        return Comparison((Window(top, None), Window(base, None)), means, obstacle, ())
    upper, lower = Window(top, white_floor(means[0])), Window(base, white_floor(means[1]))
    means = upper.mean(whole), lower.mean(whole)
    return Comparison((upper, lower), means, "", (_verdict.NOISE_ASSUMED,))


def band_bins(taper: Taper, band: tuple[float, float]) -> IntArray:
    low, high = band
    frequencies, nyquist = taper.frequencies, 0.5 / taper.interval
    if not 0 <= low < high <= nyquist + 1e-6:
        raise InputError(
            f"The band {low:g} to {high:g} Hz must rise, and lie between 0 and the Nyquist "
            f"frequency of {nyquist:g} Hz."
        )
    slack = 0.051  # bands are stated to 0.1 Hz
    bins = np.flatnonzero((frequencies >= max(low - slack, 1e-9)) & (frequencies <= high + slack))
    if bins.size < _FEWEST_BINS:
        raise InputError(
            f"The band {low:g} to {high:g} Hz is too narrow for windows of "
            f"{taper.duration * 1e3:.0f} ms. Widen it, or lengthen the windows."
        )
    return bins
