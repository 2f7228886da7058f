"""Interval Q down a section, from all its windows together."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import BoolArray, FloatArray, IntArray
from qdesk.core._errors import InputError
from qdesk.core._section import Section
from qdesk.core.estimation._estimate import _bins
from qdesk.core.estimation._ratio import Window
from qdesk.core.estimation._verdict import NOISE_ASSUMED
from qdesk.core.inversion._joint import LogSpectra, fit_losses
from qdesk.core.inversion._leakage import check_taper, leakage_shift, leaked_moment
from qdesk.core.inversion._levels import Levels, left_out, place_levels, too_few_levels
from qdesk.core.inversion._priors import constrained
from qdesk.core.inversion._result import QLayers
from qdesk.core.inversion._scatter import METHOD_ERROR, Z_90, bed_variance
from qdesk.core.spectra._band import common_band
from qdesk.core.spectra._signal import Runs, RunSpectra, shared_signal, white_floor
from qdesk.core.spectra._taper import Taper, make_taper
from qdesk.core.spectra._windows import trace_spectra

_FEWEST_SHARED_BINS = 5
_BRIGHTER = (
    "High frequencies grow with time in some intervals, which absorption cannot cause. "
    "Thin-bed tuning, whitening or an earlier Q compensation can."
)


@dataclass(frozen=True, eq=False)
class _Measured:
    """One window's spectrum, on all the taper's frequencies."""

    mean: RunSpectra
    usable: BoolArray
    shift: FloatArray
    looks: float


def invert_intervals(
    section: Section,
    levels: Sequence[ArrayLike],
    *,
    window: float | None = None,
    band: tuple[float, float] | None = None,
    taper: float = 0.5,
    non_negative: bool = False,
    smoothing: float = 0.0,
) -> QLayers:
    """1/Q between each level and the next, from ln A_k(f) = S(f) + c_k - pi f t*_k.

    Each window is fitted over its own usable band, on the traces where all levels are picked and
    live. The covariance allows for the window that neighbouring intervals share and for the beds
    that overlapping windows share. It assumes beds of the same colour at every level.

    Parameters
    ----------
    levels
        Centres of the windows from the top down, s: each one time, or one per trace with NaN
        where unpicked. A level in a mute or in noise is left out, with a warning.
    window
        Length of the windows, s. By default the usual time between levels, kept within 0.2 to 0.4.
    band
        Lowest and highest frequency to fit, Hz. A window with less signal uses less of it.
    taper
        Share of the window that lies in its cosine flanks, from 0 to 1.
    non_negative
        Find the best fit in which no interval gains energy. This biases weak losses upward.
    smoothing
        From 0 (none) to 1 (strong). At 0.5, 1/Q is expected to change by 0.02 in a second; at 1,
        by 0.002. Well-measured intervals move least.

    Raises
    ------
    InputError
        If the levels are out of order, or fewer than two can be used.
    """
    check_taper(taper)
    if not 0 <= smoothing <= 1:
        raise InputError(f"The smoothing must be between 0 and 1, not {smoothing:g}.")
    placed = place_levels(section, levels, window)
    shape = make_taper(placed.cutouts[0].windows.shape[1], section.interval, taper)
    kept, spectra, warnings = _log_spectra(placed, shape, band)
    times = placed.times[kept].mean(axis=1)
    losses, covariance = fit_losses(spectra, placed.times[kept])
    covariance += np.diag((METHOD_ERROR * losses) ** 2)
    running = np.tri(times.size, losses.size, -1)

    thickness = np.diff(times)
    value, spread = constrained(
        losses / thickness,
        covariance / np.outer(thickness, thickness),
        times[:-1] + thickness / 2,
        smoothing=smoothing,
        non_negative=non_negative,
    )
    reach = Z_90 * np.sqrt(np.diag(spread))
    if np.any(losses < -3 * np.sqrt(np.diag(covariance))):
        warnings.append(_BRIGHTER)
    frequencies = shape.frequencies[spectra.bins]
    return QLayers(
        times=times,
        levels=placed.indices[kept],
        inverse_q=value,
        inverse_q_low=np.maximum(value - reach, 0 if non_negative else -np.inf),
        inverse_q_high=value + reach,
        covariance=spread,
        t_star=running @ losses,
        t_star_error=np.sqrt(np.vecdot(running @ covariance, running)),
        bands=np.array([frequencies[usable][[0, -1]] for usable in spectra.usable]),
        window=placed.length,
        traces=placed.traces,
        warnings=tuple(warnings),
    )


def _log_spectra(
    placed: Levels, taper: Taper, band: tuple[float, float] | None
) -> tuple[IntArray, LogSpectra, list[str]]:
    """Which of the placed windows have signal to compare, their spectra, and all warnings."""
    allowed = None if band is None else _bins(taper, band)
    whole = Runs(np.zeros(1, np.int64), placed.traces.size)
    spectra = [trace_spectra(cutout, taper) for cutout in placed.cutouts]
    means = [shared_signal(each, whole) for each in spectra]
    clear = [mean.has_signal() for mean in means]
    windows, warnings = [Window(each, None) for each in spectra], [*placed.warnings]
    if sum(clear) < 2 and not any(mean.is_coherent() for mean in means):
        windows = [Window(x, white_floor(mean)) for x, mean in zip(spectra, means, strict=True)]
        means, clear = [each.mean(whole) for each in windows], [True] * len(windows)
        warnings.append(NOISE_ASSUMED)

    measured = [_measure(*each, whole, allowed) for each in zip(windows, means, strict=True)]
    usable = np.array([each.usable for each in measured]) & np.array(clear)[:, None]
    linked = _linked(usable)
    warnings += left_out(
        placed.times[~linked].mean(axis=1).tolist(),
        "because they hold only noise, or share no band with the rest",
    )
    if linked.sum() < 2:
        raise too_few_levels(warnings)
    kept = np.flatnonzero(linked)
    bins = np.flatnonzero(usable[kept].sum(axis=0) > 1)
    measured = [measured[k] for k in kept]
    result = LogSpectra(
        taper=taper,
        bins=bins,
        amplitude=np.array([each.mean.log_amplitude[0, bins] for each in measured]),
        usable=usable[kept][:, bins],
        shift=np.array([each.shift[bins] for each in measured]),
        noise=np.array([each.mean.noise_variance[0, bins] for each in measured]),
        colour=bed_variance(np.array([each.looks for each in measured])),
    )
    return kept, result, warnings


def _measure(window: Window, mean: RunSpectra, whole: Runs, allowed: IntArray | None) -> _Measured:
    taper = mean.taper
    usable = np.zeros(taper.frequencies.size, bool)
    own = common_band(mean, mean)
    if own is None:
        return _Measured(mean, usable, np.zeros(usable.size), 1.0)
    bins = _bins(taper, own)
    usable[bins if allowed is None else np.intersect1d(bins, allowed)] = True
    moment = leaked_moment(window.spectra, shared=window.floor is None)
    shift = leakage_shift(moment, mean.signal[0], taper)
    return _Measured(mean, usable, shift, float(window.looks(whole, mean, bins)[0]))


def _linked(usable: BoolArray) -> BoolArray:
    """The largest set of windows that shared frequencies tie together."""
    reached = usable.astype(np.float32) @ usable.T >= _FEWEST_SHARED_BINS
    for _ in range(len(usable).bit_length()):
        reached = reached @ reached
    return reached[reached.sum(axis=1).argmax()]
