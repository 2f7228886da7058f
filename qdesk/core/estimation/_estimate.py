"""Q of an interval, from two windows on a section."""

import math
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import FloatArray, IntArray
from qdesk.core._errors import InputError
from qdesk.core._section import Section, per_trace
from qdesk.core.estimation import _verdict
from qdesk.core.estimation._ratio import Ratio, Window, fit_ratio, fit_unbiased_ratio
from qdesk.core.estimation._result import QEstimate, QProfile
from qdesk.core.estimation._uneven import mean_along_line
from qdesk.core.estimation._windows import WindowPair, place_windows
from qdesk.core.spectra import Spectrum
from qdesk.core.spectra._band import common_band
from qdesk.core.spectra._signal import Runs, RunSpectra, shared_signal, white_floor
from qdesk.core.spectra._taper import Taper, make_taper
from qdesk.core.spectra._windows import trace_spectra

_Z_90 = 1.6449
_METHOD_ERROR = 0.005  # relative; what remains of the taper's bias on perfect data
_FEWEST_BINS = 4
_STEPS_PER_AVERAGE = 4
_MOST_PROFILE_POINTS = 400
_WIDEST_RANGE = 1.0  # of 1/Q; a wider one takes in every rock, and comes only of pure noise


def estimate_q(
    section: Section,
    top: ArrayLike,
    base: ArrayLike,
    *,
    window: float | None = None,
    band: tuple[float, float] | None = None,
    taper: float = 0.5,
) -> QEstimate:
    """Q between two levels by the spectral ratio, ln(A2 / A1) = c - pi f dt / Q.

    Power is averaged over traces, noise is told from signal by comparing neighbours, and the 90%
    range counts the independent sets of thin beds that the traces hold. The range assumes that
    the beds in both windows have the same colour on average, and that no time-varying filter has
    been applied.

    Parameters
    ----------
    top, base
        Centres of the windows, s: one time, or one per trace with NaN where unpicked.
    window
        Length of both windows, s. By default 0.4, or less to fit between the levels.
    band
        Lowest and highest frequency to fit, Hz. By default, where both windows have signal.
    taper
        Share of the window that lies in its cosine flanks, from 0 to 1.

    Raises
    ------
    InputError
        If the windows or the band cannot be placed on the data. Data that cannot tell Q are no
        error: the result is not `resolved`, and gives the `reason`.
    """
    if not 0 <= taper <= 1:
        raise InputError(f"The taper must be between 0 and 1, not {taper:g}.")
    levels = per_trace(section, top, "top"), per_trace(section, base, "base")
    pair = place_windows(section, *levels, window)
    shape = make_taper(pair.top.windows.shape[1], section.interval, taper)
    whole = Runs(np.zeros(1, np.int64), pair.traces.size)
    (upper, lower), means, obstacle, warnings = _separate_noise(pair, shape, whole)
    bins = None if band is None else _bins(shape, band)
    automatic = None if obstacle else common_band(*means)
    blank = _without_fit(pair, (upper, lower), means, band, warnings)
    if bins is None and automatic is not None:
        bins = _bins(shape, automatic)
    if obstacle or bins is None:
        return replace(blank, reason=obstacle or _verdict.NO_BAND)

    pooled = fit_unbiased_ratio(upper, lower, means, whole, bins)
    ratio, uneven = mean_along_line(pooled, whole.length, bins)
    value, low, high = (float(x[0]) for x in _inverse_q(ratio, blank.separation))
    fit = np.full_like(shape.frequencies, np.nan)
    fit[bins] = ratio.line.intercept[0] + ratio.line.slope[0] * shape.frequencies[bins]
    has_signal = (means[0].coherence[0] > 0.15) & (means[1].coherence[0] > 0.15)
    estimate = replace(
        blank,
        inverse_q=value,
        inverse_q_low=low,
        inverse_q_high=high,
        band=band or automatic,
        looks=float(2 / (1 / ratio.looks[0][0] + 1 / ratio.looks[1][0])),
        log_ratio=np.where(has_signal, ratio.log_ratio[0], np.nan),
        fit=fit,
        _profile=partial(_profile, ratio, pair, bins),
    )
    return replace(
        estimate,
        reason=_verdict.why_unresolved(estimate),
        warnings=(
            *estimate.warnings,
            *_verdict.doubts(estimate, means, bins),
            *[_verdict.UNEVEN] * uneven,
        ),
    )


def _separate_noise(
    pair: WindowPair, taper: Taper, whole: Runs
) -> tuple[tuple[Window, Window], tuple[RunSpectra, RunSpectra], str, tuple[str, ...]]:
    """Both windows and their mean spectra; what stops an estimate, if anything; and warnings."""
    top, base = trace_spectra(pair.top, taper), trace_spectra(pair.base, taper)
    means = shared_signal(top, whole), shared_signal(base, whole)
    measured = [mean.has_signal() for mean in means]
    if all(measured) or any(mean.is_coherent() for mean in means):
        obstacle = "" if all(measured) else _verdict.only_noise("base" if measured[0] else "top")
        return (Window(top, None), Window(base, None)), means, obstacle, ()
    upper, lower = Window(top, white_floor(means[0])), Window(base, white_floor(means[1]))
    return (upper, lower), (upper.mean(whole), lower.mean(whole)), "", (_verdict.NOISE_ASSUMED,)


def _without_fit(
    pair: WindowPair,
    windows: tuple[Window, Window],
    means: tuple[RunSpectra, RunSpectra],
    band: tuple[float, float] | None,
    warnings: tuple[str, ...],
) -> QEstimate:
    frequencies = means[0].taper.frequencies
    top, base = (
        Spectrum(frequencies, *(x[0] * window.spectra.scale**2 for x in (mean.power, mean.noise)))
        for window, mean in zip(windows, means, strict=True)
    )
    return QEstimate(
        inverse_q=math.nan,
        inverse_q_low=math.nan,
        inverse_q_high=math.nan,
        reason="",
        band=band,
        window=pair.length,
        separation=float(pair.separations.mean()),
        traces=pair.traces,
        looks=math.nan,
        top=top,
        base=base,
        log_ratio=np.full_like(frequencies, np.nan),
        fit=np.full_like(frequencies, np.nan),
        warnings=pair.warnings + warnings,
    )


def _bins(taper: Taper, band: tuple[float, float]) -> IntArray:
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


def _inverse_q(
    ratio: Ratio, separation: FloatArray | float
) -> tuple[FloatArray, FloatArray, FloatArray]:
    value = ratio.t_star / separation
    reach = _Z_90 * np.hypot(ratio.t_star_error / separation, _METHOD_ERROR * value)
    return value, value - reach, value + reach


def _profile(ratio: Ratio, pair: WindowPair, bins: IntArray, traces: int) -> QProfile:
    count = pair.traces.size
    length = min(max(traces, 1), count)
    points = min(
        1 + math.ceil(_STEPS_PER_AVERAGE * (count - length) / length), _MOST_PROFILE_POINTS
    )
    runs = Runs(np.unique(np.linspace(0, count - length, points).round().astype(np.int64)), length)
    position, separation = runs.mean(np.column_stack([pair.traces, pair.separations])).T
    local = fit_ratio(ratio.top, ratio.base, runs, bins)
    value, low, high = _inverse_q(local, separation)
    value, low, high = np.where(high - low < _WIDEST_RANGE, [value, low, high], np.nan)
    return QProfile(
        positions=position, inverse_q=value, inverse_q_low=low, inverse_q_high=high, traces=length
    )
