"""The Q that an estimator reads on a synthetic in which nothing absorbs."""

import math

import numpy as np

from qdesk.core._errors import InputError
from qdesk.core.estimation import Method, QEstimate, Shape, WellLog, estimate_q
from qdesk.core.modelling import Earth, normal_trace, ricker

_PEAK = 0.45  # of the band's highest frequency, which the Ricker wavelet then amply covers
_SAMPLES = 5  # to the shortest period
_FEWEST_LAYERS = 4


def synthetic_q(
    earth: Earth,
    top: float,
    base: float,
    *,
    window: float,
    band: tuple[float, float],
    taper: float = 0.5,
    method: Method = "spectral-ratio",
    shape: Shape = "measured",
    colour: bool = False,
) -> QEstimate:
    """`estimate_q` on the elastic normal-incidence synthetic, with all its multiples.

    Parameters
    ----------
    top, base, window, band, taper, method, shape
        As for `estimate_q`: give those of the measurement. Times are the earth's own.
    colour
        Whether to leave in the thin beds' colour. Otherwise it is removed as with a well, which
        leaves what the multiples do.
    """
    if not (0 <= band[0] < band[1] < np.inf and 0 <= top < base < np.inf and 0 < window < np.inf):
        raise InputError(
            "The band must rise, the base lie below the top, and the window be above 0."
        )
    if earth.layer_count < _FEWEST_LAYERS:
        raise InputError(f"A synthetic needs thin beds, not only {earth.layer_count} layers.")
    interval, start = 1 / (_SAMPLES * band[1]), top - window
    trace = normal_trace(
        earth.elastic,
        ricker(_PEAK * band[1], interval),
        interval=interval,
        sample_count=math.ceil((base + window - start) / interval),
        start=start,
    )
    well = None if colour else _log(earth)
    return estimate_q(
        trace,
        top,
        base,
        window=window,
        band=band,
        taper=taper,
        method=method,
        shape=shape,
        well=well,
    )


def _log(earth: Earth) -> WellLog:
    """Sampled on both sides of each interface, which puts every change at its exact time."""
    first = int(earth.overburden)
    impedance = (earth.vp * earth.density)[first:]
    sides = np.column_stack([impedance[:-1], impedance[1:]]).ravel()
    return WellLog(np.repeat(earth.times[first + 1 :], 2), sides, 0)
