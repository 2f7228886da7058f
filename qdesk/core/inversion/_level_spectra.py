"""The spectrum of the window on each level, and the band in which it can be used."""

import numpy as np

from qdesk.core._arrays import BoolArray, FloatArray, IntArray
from qdesk.core.estimation.internal import NOISE_ASSUMED, Window, band_bins
from qdesk.core.inversion._joint import LogSpectra
from qdesk.core.inversion._leakage import leakage_shift, leaked_moment
from qdesk.core.inversion._levels import Levels, left_out, too_few_levels
from qdesk.core.inversion._scatter import dynamic_range, noise_variance
from qdesk.core.spectra.internal import (
    Cutout,
    Runs,
    RunSpectra,
    Taper,
    common_band,
    shared_signal,
    trace_spectra,
    white_floor,
)

_FEWEST_SHARED_BINS = 4
_SAMPLED_RUNS, _SAMPLED_LENGTH = 16, 16  # the leakage is smooth, so some traces speak for all


def log_spectra(
    placed: Levels, taper: Taper, band: tuple[float, float] | None
) -> tuple[IntArray, list[Window], LogSpectra, list[str]]:
    """Which of the placed levels can be compared, their windows and spectra, and all warnings."""
    allowed = None if band is None else band_bins(taper, band)
    whole = Runs(np.zeros(1, np.int64), placed.traces.size)
    spectra = [trace_spectra(cutout, taper) for cutout in placed.cutouts]
    means = [shared_signal(each, whole) for each in spectra]
    clear = [mean.has_signal() for mean in means]
    windows, warnings = [Window(each, None) for each in spectra], [*placed.warnings]
    if sum(clear) < 2 and not any(mean.is_coherent() for mean in means):
        windows = [Window(x, white_floor(mean)) for x, mean in zip(spectra, means, strict=True)]
        means, clear = [each.mean(whole) for each in windows], [True] * len(windows)
        warnings.append(NOISE_ASSUMED)

    usable = np.array([_usable(mean, allowed) for mean in means]) & np.array(clear)[:, None]
    linked = _linked(usable)
    warnings += left_out(
        placed.times[~linked].mean(axis=1).tolist(),
        "because they hold only noise, or share no band with the rest",
    )
    if linked.sum() < 2:
        raise too_few_levels(warnings)
    kept = np.flatnonzero(linked)
    bins = np.flatnonzero(usable[kept].sum(axis=0) > 1)
    own = {k: bins[usable[k, bins]] for k in kept}
    result = LogSpectra(
        taper=taper,
        bins=bins,
        amplitude=np.array([means[k].log_amplitude[0, bins] for k in kept]),
        usable=usable[kept][:, bins],
        shift=np.array([_shift(placed.cutouts[k], windows[k])[bins] for k in kept]),
        noise=np.array(
            [np.interp(bins, own[k], noise_variance(means[k], own[k])[0]) for k in kept]
        ),
        looks=np.concatenate([windows[k].looks(whole, means[k], own[k]) for k in kept]),
    )
    return kept, [windows[k] for k in kept], result, warnings


def _usable(mean: RunSpectra, allowed: IntArray | None) -> BoolArray:
    """A window's own band, or as much of the `allowed` one as holds any signal."""
    usable = np.zeros(mean.taper.frequencies.size, bool)
    if allowed is not None:
        level = mean.taper.trend(mean.signal[0])
        strong = level > dynamic_range(chosen=True) * level.max()
        usable[allowed] = (strong & (mean.coherence[0] > mean.least_coherence))[allowed]
    elif own := common_band(mean, mean):
        usable[band_bins(mean.taper, own)] = True
    return usable


def _shift(cutout: Cutout, window: Window) -> FloatArray:
    spectra, count = window.spectra, cutout.rounding.size
    if count > 2 * _SAMPLED_RUNS * _SAMPLED_LENGTH:
        first = np.linspace(0, count - _SAMPLED_LENGTH, _SAMPLED_RUNS).astype(np.int64)
        rows = (first[:, None] + np.arange(_SAMPLED_LENGTH)).ravel()
        spectra = trace_spectra(cutout.take(rows), spectra.taper)
    return leakage_shift(leaked_moment(spectra, shared=window.floor is None), spectra.taper)


def _linked(usable: BoolArray) -> BoolArray:
    """The largest set of windows that shared frequencies tie together."""
    reached = usable.astype(np.float32) @ usable.T >= _FEWEST_SHARED_BINS
    for _ in range(len(usable).bit_length()):
        reached = reached @ reached
    return reached[reached.sum(axis=1).argmax()]
