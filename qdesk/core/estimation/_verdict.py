"""What to tell the interpreter about an estimate."""

import numpy as np

from qdesk.core._arrays import IntArray
from qdesk.core.estimation._colour import WellMatch
from qdesk.core.estimation._diagnostics import PeakDiagnostic, SfvqmDiagnostic
from qdesk.core.estimation._result import QEstimate
from qdesk.core.spectra.internal import RunSpectra

NO_BAND = (
    "There is no band in which signal exceeds noise in both windows. "
    "Move them onto stronger reflections, or lengthen them."
)
TOO_SHORT = (
    "The windows are shorter than the wavelet, so their spectra are the taper's more than the "
    "rock's. Lengthen them to three periods or more."
)
BAND_OUTSIDE = (
    "The band lies more than 30 dB below the spectrum's peak, where filters and noise set the "
    "slope. Move it onto the signal, or make it automatic."
)
BAND_PARTLY_OUTSIDE = (
    "Much of the band lies more than 30 dB below the spectrum's peak, where filters and noise can "
    "set the slope. Narrow it, or make it automatic."
)
NOISE_ASSUMED = (
    "The traces are too few or too unlike each other to tell signal from noise, "
    "so the noise is taken to be white."
)
NO_PEAK = (
    "The base's spectrum has no peak that an attenuated Ricker wavelet could have. "
    "Widen the band to take in the peak, or use another method."
)
UNEVEN = "The loss varies along these traces, with Q or thickness. This is their mean 1/Q."
BENT = (
    "The spectral ratio is not straight, so the answer depends on the method. "
    "Compare the methods, or narrow the band to the straight part."
)
_WRONG_SHAPE = (
    "The assumed shape is much wider or narrower than these spectra, which widens the range. "
    "Use the measured widths."
)
_PEAK_OUTSIDE = "The base's peak lies outside the band, so it is extrapolated. Widen the band."
_ONE_POINT = "The peak is one point of the spectrum; the spectral ratio uses all of the band."
_SHAPE_TOLERANCE = 1.25  # on the spectrum's variance
_POOR = 0.25  # share of the signal that a well explains
_FLAT_DB = 3.0
_FLAT_OCTAVES = 1.7  # a Ricker wavelet stays within 3 dB for 1.2 octaves


def only_noise(window: str) -> str:
    return (
        f"The {window} window holds mostly noise: neighbouring traces do not resemble each other "
        "there. Move it onto continuous reflections."
    )


def about_well(match: WellMatch, used: int, offered: int) -> list[str]:
    found = []
    if used < offered:
        found.append(f"This is Q at the well, from the {used} traces that match it best.")
    if poor := [name for name, x in zip(("top", "base"), match.shares, strict=True) if x < _POOR]:
        found.append(
            f"The well hardly matches the seismic in the {' or '.join(poor)} window, so only the "
            "trend of its colour is removed there, and the range is wide. Check its tie."
        )
    return found


def why_unresolved(estimate: QEstimate) -> str:
    """Why the range of a fitted estimate does not lie above zero; empty if it does."""
    if estimate.resolved:
        return ""
    if _has_wrong_shape(estimate) and estimate.inverse_q > 0:
        return _WRONG_SHAPE
    if estimate.inverse_q_high <= 0:
        return (
            "The base is richer in high frequencies than the top, which absorption cannot cause. "
            "Thin-bed tuning, whitening or an earlier Q compensation can."
        )
    remedy = (
        "The traces share their beds, so take in more of the line, or a thicker interval."
        if estimate.looks < 3
        else "A thicker interval, longer windows or a wider band would help."
    )
    if estimate.well:
        remedy = "A well that ties better, a thicker interval or longer windows would help."
    if estimate.method == "peak":
        remedy = f"{remedy} {_ONE_POINT}"
    return f"The loss is too small to tell from thin-bed colour and noise. {remedy}"


def doubts(estimate: QEstimate, means: tuple[RunSpectra, RunSpectra], bins: IntArray) -> list[str]:
    """Signs that the fitted line means less than it seems to."""
    found = []
    coherence = np.minimum(means[0].coherence[0], means[1].coherence[0])[bins]
    if np.mean(coherence < 0.3) > 0.2:
        found.append(
            "Noise exceeds signal over part of the band. That part is given little weight."
        )
    if estimate.inverse_q_high <= 0 or _is_flat(means[1]):
        found.append(
            "The data may already have been whitened or compensated; "
            "the estimate is then the Q that processing left."
        )
    if _has_wrong_shape(estimate) and estimate.resolved:
        found.append(_WRONG_SHAPE)
    seen = estimate.diagnostic
    if (
        isinstance(seen, PeakDiagnostic)
        and not seen.frequencies[0] <= seen.peaks[1] <= seen.frequencies[-1]
    ):
        found.append(_PEAK_OUTSIDE)
    return found


def _has_wrong_shape(estimate: QEstimate) -> bool:
    seen = estimate.diagnostic
    if not isinstance(seen, SfvqmDiagnostic) or seen.shape == "measured":
        return False
    assumed = seen.shape_factor * seen.centroids[0] * seen.centroids[1]
    return not 1 / _SHAPE_TOLERANCE < assumed / (sum(seen.widths) / 2) ** 2 < _SHAPE_TOLERANCE


def _is_flat(mean: RunSpectra) -> bool:
    signal = mean.taper.trend(mean.signal)[0]
    flat = mean.taper.frequencies[signal > signal.max() * 10 ** (-_FLAT_DB / 10)]
    # Low frequencies are too coarsely resolved to count in octaves.
    return flat.size > 1 and flat[-1] > max(flat[0], 15.0) * 2**_FLAT_OCTAVES
