"""Q of an interval, from two windows on a section."""

import math
from dataclasses import replace
from functools import partial
from typing import get_args

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import FloatArray, IntArray
from qdesk.core._errors import InputError
from qdesk.core._section import Section, per_trace
from qdesk.core._statistics import Z_90
from qdesk.core.estimation import _verdict
from qdesk.core.estimation._colour import Beds, WellMatch, match_well, tilt_error
from qdesk.core.estimation._comparison import Comparison, compare, find_band, with_ratio
from qdesk.core.estimation._diagnostics import Shape
from qdesk.core.estimation._events import event_spectra
from qdesk.core.estimation._evidence import METHOD_ERROR, Reading
from qdesk.core.estimation._log import WellLog
from qdesk.core.estimation._methods import Method, Reader, reader, spectral_ratio
from qdesk.core.estimation._ratio import Ratio, Window, fit_ratio
from qdesk.core.estimation._result import QEstimate, QProfile
from qdesk.core.estimation._windows import WindowPair, place_windows
from qdesk.core.spectra import Spectrum
from qdesk.core.spectra.internal import Runs, RunSpectra, Taper, make_taper, trace_spectra

_DISAGREEMENT = 2.3  # standard deviations between a method and the spectral ratio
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
    method: Method = "spectral-ratio",
    shape: Shape = "measured",
    well: WellLog | None = None,
) -> QEstimate:
    """Q between two levels from the loss of high frequencies, A2 / A1 = c exp(-pi f dt / Q).

    Power is averaged over traces, noise is told from signal by comparing neighbours, and the 90%
    range counts the independent sets of thin beds that the traces hold. The range assumes that
    the beds in both windows have the same colour on average, unless a `well` tells it, and that no
    time-varying filter has been applied.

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
    method
        How the loss is read: from the slope of the log spectral ratio, the fall of the centroid
        ("centroid" and "sfvqm") or of the peak, the best match of the spectra, or the ratio of
        minimum-phase inverse operators. SFVQM shortens each window to an event that stands out.
    shape
        The spectrum whose width SFVQM assumes, or "measured". Other methods ignore it.
    well
        Its reflectivity's colour is divided out of each window. Where it matches the seismic, only
        the traces around it are used. SFVQM then keeps its windows whole.

    Raises
    ------
    InputError
        If the windows or the band cannot be placed on the data, or a window is not logged in the
        well. Data that cannot tell Q are no error: the result is not `resolved`, and gives
        the `reason`.
    """
    if not 0 <= taper <= 1:
        raise InputError(f"The taper must be between 0 and 1, not {taper:g}.")
    for name, value, choices in ("method", method, Method), ("shape", shape, Shape):
        if value not in get_args(choices):
            raise InputError(
                f"The {name} must be one of {', '.join(get_args(choices))}, not {value!r}."
            )
    levels = per_trace(section, top, "top"), per_trace(section, base, "base")
    pair = place_windows(section, *levels, window)
    weights = make_taper(pair.top.windows.shape[1], section.interval, taper)
    band = None if band is None else (band[0], band[1])
    if well is not None:
        if not 0 <= well.trace < section.trace_count:
            raise InputError(
                f"The well's trace, {well.trace}, is not among the section's {section.trace_count}."
            )
        read = reader(method, shape, (weights.duration, weights.duration))
        return _with_well(well, levels, pair, weights, band, method, read)
    if method == "sfvqm":
        spectra, lengths = zip(
            *(event_spectra(x, weights) for x in (pair.top, pair.base)), strict=True
        )
    else:
        spectra = trace_spectra(pair.top, weights), trace_spectra(pair.base, weights)
        lengths = weights.duration, weights.duration
    found = compare(spectra[0], spectra[1], band)
    return _read(pair, found, method, reader(method, shape, (lengths[0], lengths[1])))


def _with_well(
    well: WellLog,
    levels: tuple[FloatArray, FloatArray],
    pair: WindowPair,
    taper: Taper,
    band: tuple[float, float] | None,
    method: Method,
    read: Reader,
) -> QEstimate:
    def prepared(pair: WindowPair) -> Comparison:
        return find_band(trace_spectra(pair.top, taper), trace_spectra(pair.base, taper), band)

    whole = prepared(pair)
    if whole.obstacle:
        return _read(pair, whole, method, read)
    row = int(abs(pair.traces - well.trace).argmin())
    top, base = (float(x[pair.traces[row]]) for x in levels)
    rows, beds = match_well(well, whole.windows, (top, base), row, whole.bins)
    trends = beds[0].unmatched(), beds[1].unmatched()
    near = pair.take(rows)
    found = whole if near.traces.size == pair.traces.size else prepared(near)
    if found.obstacle:
        near, found, beds = pair, whole, trends
    estimate = _read(near, with_ratio(found, beds), method, read, beds)
    match = WellMatch((beds[0].share, beds[1].share), (beds[0].shift, beds[1].shift))

    def profile(traces: int) -> QProfile | None:
        """Away from the well, only the trend of its colour holds."""
        return _read(pair, with_ratio(whole, trends), method, read, trends).profile(traces)

    estimate = replace(estimate, well=match, _profile=profile)
    doubts = _verdict.about_well(match, near.traces.size, pair.traces.size)
    reason = _verdict.why_unresolved(estimate) if estimate.diagnostic else estimate.reason
    return replace(estimate, reason=reason, warnings=(*estimate.warnings, *doubts))


def _read(
    pair: WindowPair,
    found: Comparison,
    method: Method,
    read: Reader,
    beds: tuple[Beds, Beds] | None = None,
) -> QEstimate:
    blank = _without_fit(pair, found.windows, found.means, found.band, found.warnings)
    blank = replace(blank, method=method, reason=found.obstacle)
    if found.ratio is None:
        return blank
    if beds:
        read = partial(_widened, read, tilt_error(beds, found.ratio, found.bins))
    return _with_fit(blank, found, found.ratio, pair, read)


def _widened(read: Reader, error: float, ratio: Ratio, bins: IntArray) -> Reading:
    reading = read(ratio, bins)
    return replace(reading, t_star_error=np.hypot(reading.t_star_error, error))


def _with_fit(
    blank: QEstimate, found: Comparison, ratio: Ratio, pair: WindowPair, read: Reader
) -> QEstimate:
    means, bins = found.means, found.bins
    has_signal = (means[0].coherence[0] > 0.15) & (means[1].coherence[0] > 0.15)
    blank = replace(
        blank,
        looks=float(2 / (1 / ratio.looks[0][0] + 1 / ratio.looks[1][0])),
        log_ratio=np.where(has_signal, ratio.log_ratio[0], np.nan),
    )
    reading = read(ratio, bins)
    if np.isnan(reading.t_star[0]):
        return replace(blank, reason=_verdict.NO_PEAK)
    value, low, high = (float(x[0]) for x in _inverse_q(reading, blank.separation))
    reach = _DISAGREEMENT * max(reading.t_star_error[0], abs(METHOD_ERROR * ratio.t_star[0]))
    bent = bool(abs(reading.t_star[0] - ratio.t_star[0]) > reach)
    estimate = replace(
        blank,
        inverse_q=value,
        inverse_q_low=low,
        inverse_q_high=high,
        fit=_implied_line(ratio, bins, float(reading.t_star[0])),
        diagnostic=reading.diagnostic,
        _profile=partial(_profile, ratio, pair, bins, read=read),
    )
    return replace(
        estimate,
        reason=_verdict.why_unresolved(estimate),
        warnings=(
            *estimate.warnings,
            *_verdict.doubts(estimate, means, bins),
            *[_verdict.BENT] * bent,
            *[_verdict.UNEVEN] * found.uneven,
        ),
    )


def _implied_line(ratio: Ratio, bins: IntArray, t_star: float) -> FloatArray:
    """The fitted line, turned about its best-known point to the slope of `t_star`."""
    frequencies = ratio.top.spectra.taper.frequencies
    pivot = np.average(frequencies[bins], weights=1 / ratio.variance(bins)[0])
    level = ratio.line.intercept[0] + ratio.line.slope[0] * pivot
    line = np.full_like(frequencies, np.nan)
    line[bins] = level - np.pi * t_star * (frequencies[bins] - pivot)
    return line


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


def _inverse_q(
    reading: Reading | Ratio, separation: FloatArray | float
) -> tuple[FloatArray, FloatArray, FloatArray]:
    value = reading.t_star / separation
    reach = Z_90 * np.hypot(reading.t_star_error / separation, METHOD_ERROR * value)
    return value, value - reach, value + reach


def _profile(
    ratio: Ratio, pair: WindowPair, bins: IntArray, traces: int, read: Reader = spectral_ratio
) -> QProfile:
    count = pair.traces.size
    length = min(max(traces, 1), count)
    points = min(
        1 + math.ceil(_STEPS_PER_AVERAGE * (count - length) / length), _MOST_PROFILE_POINTS
    )
    runs = Runs(np.unique(np.linspace(0, count - length, points).round().astype(np.int64)), length)
    position, separation = runs.mean(np.column_stack([pair.traces, pair.separations])).T
    local = fit_ratio(ratio.top, ratio.base, runs, bins)
    value, low, high = _inverse_q(read(local, bins), separation)
    value, low, high = np.where(high - low < _WIDEST_RANGE, [value, low, high], np.nan)
    return QProfile(
        positions=position, inverse_q=value, inverse_q_low=low, inverse_q_high=high, traces=length
    )
