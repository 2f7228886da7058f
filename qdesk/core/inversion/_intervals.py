"""Interval Q down a section, from all its windows together."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import FloatArray
from qdesk.core._errors import InputError
from qdesk.core._section import Section
from qdesk.core._statistics import Z_90
from qdesk.core.estimation.internal import UNEVEN
from qdesk.core.inversion._leakage import check_taper
from qdesk.core.inversion._level_spectra import log_spectra
from qdesk.core.inversion._levels import place_levels
from qdesk.core.inversion._priors import constrained
from qdesk.core.inversion._result import QLayers
from qdesk.core.inversion._scatter import METHOD_ERROR
from qdesk.core.inversion._straddle import layer_values, reflection_spread
from qdesk.core.inversion._stretches import mean_losses
from qdesk.core.spectra.internal import make_taper

_BRIGHTER = (
    "High frequencies grow with time in some intervals, which absorption cannot cause. "
    "Thin-bed tuning, whitening or an earlier Q compensation can."
)


def invert_intervals(
    section: Section,
    levels: Sequence[ArrayLike] | FloatArray,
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
    kept, windows, spectra, warnings = log_spectra(placed, shape, band)
    times = placed.times[kept].mean(axis=1)
    losses, covariance, uneven = mean_losses(spectra, windows, placed.times[kept])
    warnings += [UNEVEN] * uneven
    covariance += np.diag((METHOD_ERROR * losses) ** 2)
    running = np.tri(times.size, losses.size, -1)

    thickness = np.diff(times)
    spreads = [
        reflection_spread(placed.cutouts[k].windows, shape, frequency)
        for k, frequency in zip(kept, spectra.centroids(), strict=True)
    ]
    layers = layer_values(
        losses, covariance, thickness, np.array(spreads), spectra.middles(), placed.length
    )
    value, spread = constrained(
        *layers,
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
