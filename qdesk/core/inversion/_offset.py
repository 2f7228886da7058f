"""Q versus offset (Dasgupta and Clark, 1998)."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import BoolArray, FloatArray, IntArray
from qdesk.core._errors import InputError
from qdesk.core._section import Section, per_trace
from qdesk.core._statistics import Z_90
from qdesk.core.estimation.internal import (
    NO_BAND,
    WindowPair,
    band_bins,
    is_muted,
    only_noise,
    place_windows,
)
from qdesk.core.inversion._gathers import Kind, Moveout, checked_offsets, gather_numbers, moveout
from qdesk.core.inversion._leakage import check_taper
from qdesk.core.inversion._offset_bins import Ratios, offset_bins, ratios
from qdesk.core.inversion._offset_fit import regress
from qdesk.core.inversion._result import QVersusOffset
from qdesk.core.inversion._scatter import bed_variance, dynamic_range
from qdesk.core.spectra.internal import (
    Runs,
    RunSpectra,
    Taper,
    TraceSpectra,
    common_band,
    independent_looks,
    make_taper,
    shared_signal,
    trace_spectra,
)

_METHOD_ERROR = 0.005  # relative; the bias that remains on isolated reflections without noise
_MOST_STRETCH = 1.4
_NEAR_SHARE = 1 / 3
_FEWEST_FREQUENCIES = 5
_FEW_OFFSETS = (
    "Too few offsets have signal in both windows to carry Q back to zero offset. "
    "Move the windows onto stronger reflections, or lengthen them."
)
_BRIGHTER = (
    "The base is richer in high frequencies than the top, which absorption cannot cause. "
    "Thin-bed tuning, whitening or an earlier Q compensation can."
)
_TOO_SMALL = (
    "The loss is too small to tell from thin-bed colour and noise. All offsets of a gather share "
    "their beds, so take in more gathers, or a thicker interval."
)


def q_versus_offset(
    section: Section,
    offsets: ArrayLike,
    top: ArrayLike,
    base: ArrayLike,
    *,
    kind: Kind = "offset",
    velocities: tuple[float, float] | None = None,
    window: float | None = None,
    band: tuple[float, float] | None = None,
    taper: float = 0.5,
) -> QVersusOffset:
    """Q between two levels of gathers, from spectral ratios regressed on offset squared.

    A stack mixes paths of different lengths and wavelets of different stretch. The intercept at
    zero offset has neither fault. Muted traces, and those stretched by over 40%, are left out.

    Parameters
    ----------
    section
        One gather or several in a row, after NMO, each sorted by offset.
    offsets
        One for each trace: m, or radians if `kind` is "angle". The sign is ignored.
    top, base
        Centres of the windows at zero offset, s: one time, or one per trace.
    velocities
        RMS velocities at the top and the base, m/s, with which the stretch is undone. Without
        them the regression absorbs it. Angles need none: their stretch is 1 / cos(angle).
    window, band, taper
        As for `estimate_q`. The band is in frequencies before stretch.

    Raises
    ------
    InputError
        If the windows cannot be placed on three or more offsets. Data that cannot tell Q are no
        error: the result is not `resolved`, and gives the `reason`.
    """
    check_taper(taper)
    signed = checked_offsets(offsets, section.trace_count, kind)
    times = np.array([per_trace(section, top, "top"), per_trace(section, base, "base")])
    pair = place_windows(section, np.where(np.isnan(signed), np.nan, times[0]), times[1], window)
    shape = make_taper(pair.top.windows.shape[1], section.interval, taper)
    if band is not None:
        band_bins(shape, band)
    stretched = kind == "offset" and velocities is None
    distances, gathers = abs(signed[pair.traces]), gather_numbers(signed)[pair.traces]
    paths = moveout(distances, times[:, pair.traces], kind, velocities)
    stretch = _seen_stretch(pair, shape, distances) if stretched else paths.stretch.max(axis=0)
    rows, warnings = _chosen(pair, distances, gathers, stretch <= _MOST_STRETCH, kind)

    blank = QVersusOffset(
        inverse_q=math.nan,
        inverse_q_low=math.nan,
        inverse_q_high=math.nan,
        reason="",
        band=band,
        window=pair.length,
        separation=float(pair.separations[rows].mean()),
        traces=np.sort(pair.traces[rows]),
        looks=math.nan,
        offsets=np.zeros(0),
        apparent=np.zeros(0),
        apparent_error=np.zeros(0),
        fit=np.zeros(0),
        warnings=warnings,
    )
    windows = [
        trace_spectra(replace(x, samples=x.samples[rows], rounding=x.rounding[rows]), shape)
        for x in (pair.top, pair.base)
    ]
    paths = moveout(distances[rows], times[:, pair.traces[rows]], kind, velocities)
    return _fitted(blank, windows, paths, gathers[rows], stretched=stretched)


def _fitted(
    blank: QVersusOffset,
    windows: list[TraceSpectra],
    paths: Moveout,
    gathers: IntArray,
    *,
    stretched: bool,
) -> QVersusOffset:
    taper = windows[0].taper
    near = _nearest(paths.squared, gathers)
    whole = Runs(np.zeros(1, np.int64), near.size)
    nearest = [replace(window, values=window.values[near]) for window in windows]
    means = [shared_signal(window, whole) for window in nearest]
    for name, mean in zip(("top", "base"), means, strict=True):
        if not mean.has_signal():
            return replace(blank, reason=only_noise(name))
    band = blank.band or common_band(*means)
    if band is None:
        return replace(blank, reason=NO_BAND)
    frequencies = band_bins(taper, band)

    bins = offset_bins(paths.squared, gathers)
    paths = paths.mixed(bins.of_traces(gathers.size))
    faintest = dynamic_range(chosen=blank.band is not None)
    found = ratios(windows, [bins.spectra(x) for x in windows], paths, frequencies, faintest)
    kept = found.usable.sum(axis=1) >= min(_FEWEST_FREQUENCIES, frequencies.size)
    if kept.sum() < 2:
        return replace(blank, band=band, reason=_FEW_OFFSETS)
    paths = paths.mixed(np.eye(kept.size)[kept])
    looks = _looks(nearest, means, whole, frequencies).clip(1, np.unique(gathers).size)
    colour = float(bed_variance(looks).mean())
    line = regress(_only(found, kept), paths, colour, taper, stretched=stretched)
    reach = Z_90 * math.hypot(line.error, _METHOD_ERROR * line.intercept)
    low, high = line.intercept - reach, line.intercept + reach
    return replace(
        blank,
        inverse_q=line.intercept,
        inverse_q_low=low,
        inverse_q_high=high,
        reason="" if low > 0 else _BRIGHTER if high <= 0 else _TOO_SMALL,
        band=band,
        looks=float(1 / np.mean(1 / looks)),
        offsets=np.sqrt(paths.squared),
        apparent=line.apparent,
        apparent_error=line.apparent_error,
        fit=line.fit,
    )


def _only(found: Ratios, kept: BoolArray) -> Ratios:
    return Ratios(**{name: part[..., kept, :] for name, part in vars(found).items()})


def _looks(
    windows: list[TraceSpectra], means: list[RunSpectra], whole: Runs, bins: IntArray
) -> FloatArray:
    pairs = zip(windows, means, strict=True)
    return np.concatenate([independent_looks(x, whole, m, bins, shared=True) for x, m in pairs])


def _nearest(squared: FloatArray, gathers: IntArray) -> IntArray:
    """The traces of least offset, which decide the band and whose beds decide the intercept."""
    count = max(round(_NEAR_SHARE * squared.size), 6 * np.unique(gathers).size)
    return np.flatnonzero(squared <= np.sort(squared)[:count][-1])


def _seen_stretch(pair: WindowPair, taper: Taper, offsets: FloatArray) -> FloatArray:
    """The stretch of the top window, judged by how its frequency falls with offset."""
    windows = pair.top.windows - pair.top.windows.mean(axis=1, keepdims=True, dtype=np.float64)
    values = taper.transform(windows / abs(windows).max(axis=1, keepdims=True))
    shared = np.maximum(taper.trend((values[1:] * values[:-1].conj()).real), 0) ** 2 + 1e-30
    periods = (shared.sum(axis=1) / (shared @ taper.frequencies)) ** 2
    squared = (offsets[1:] ** 2 + offsets[:-1] ** 2) / 2
    if squared.size < 4:
        return np.ones_like(offsets)
    # Stretch squared is linear in offset squared. Medians of two halves resist stray traces.
    halves = np.array_split(np.argsort(squared), 2)
    (near, far), (short, long) = ([np.median(x[h]) for h in halves] for x in (squared, periods))
    rise = max(long - short, 0) / max(far - near, 1e-30)
    return np.sqrt(1 + offsets**2 * rise / max(short - rise * near, short / 2))


def _chosen(
    pair: WindowPair, offsets: FloatArray, gathers: IntArray, compact: BoolArray, kind: Kind
) -> tuple[IntArray, tuple[str, ...]]:
    """The rows of the windows to use, in order, and warnings about the rest."""
    whole = ~(is_muted(pair.top.windows) | is_muted(pair.base.windows))
    warnings = pair.warnings
    if lost := np.count_nonzero(whole & ~compact):
        warnings += (f"Traces left out because NMO stretched them by over 40%: {lost}.",)
    rows = np.flatnonzero(whole & compact)
    if np.unique(offsets[rows]).size < 3:
        raise InputError(
            f"Fewer than three {kind}s are clear of the mute and stretched by under 40% in both "
            "windows. Move the top down, or shorten the windows."
        )
    # Every other gather runs backwards, so that each trace is aligned with one of like offset.
    turn = np.unique(gathers[rows], return_inverse=True)[1]
    return rows[np.lexsort((offsets[rows] * (-1) ** turn, turn))], warnings
