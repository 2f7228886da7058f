"""What the logs themselves say about the settings that were not typed."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from qdesk.core import BoolArray, FloatArray
from qdesk.core import rockphysics as rp
from qdesk.project.settings.rocks import Hydrocarbon, RockSettings

USUAL_SALINITY = 0.05
_USUAL_GAMMA, _LEAST_GAMMA_SPAN = (20.0, 120.0), 25.0
_SALINITIES = np.geomspace(0.25, 0.01, 40)
_WASHOUT = 0.05
"""How much wider than its gauge a hole must be, m, before the density pad loses the wall."""
_GAUGE_BLOCK, _GAUGE_BLOCKS = 10.0, 15
_CARBONATE_REACH, _CARBONATE_SHARE = 15.0, 0.2
_GAS_CROSSOVER = 0.08
"""Half of this is seen in wet sandstone, by a neutron log that is scaled for limestone."""
_LEAST_SAMPLES = 10


def percentiles(values: FloatArray, shares: list[float]) -> list[float]:
    """Of the finite values, thinned to a few thousand; NaN if there are none."""
    known = values[np.isfinite(values)]
    if not known.size:
        return [np.nan] * len(shares)
    ordered = np.sort(known[:: known.size // 2000 + 1])
    return [float(ordered[round(share / 100 * (ordered.size - 1))]) for share in shares]


def gamma_limits(gamma: FloatArray, settings: RockSettings) -> tuple[float, float]:
    """The readings of clean rock and of shale. A log that hardly varies is all one or the other."""
    clean, shale = percentiles(gamma, [1, 95])
    span = _USUAL_GAMMA[1] - _USUAL_GAMMA[0]
    if np.isnan(clean):
        clean, shale = _USUAL_GAMMA
    elif shale - clean < _LEAST_GAMMA_SPAN:
        all_clean = clean + shale < sum(_USUAL_GAMMA)
        clean, shale = (shale, shale + span) if all_clean else (max(clean - span, 0), clean)
    if settings.shale_gamma is not None:
        shale = settings.shale_gamma
        clean = min(clean, shale - 1)
    if settings.clean_gamma is not None:
        clean = settings.clean_gamma
        shale = shale if shale > clean else clean + span
    return clean, shale


def washouts(depths: FloatArray, caliper: FloatArray) -> BoolArray:
    """Where the hole is much wider than the narrowest that it stays for 300 m around.

    That gauge is a morphological opening, which follows a change of bit but not a cave.
    """
    known = np.isfinite(caliper)
    washed = np.zeros(depths.size, bool)
    if known.any():
        widths, blocks = caliper[known], np.floor(depths[known] / _GAUGE_BLOCK)
        starts = np.flatnonzero(np.r_[True, blocks[1:] != blocks[:-1]])
        counts = np.diff(np.r_[starts, widths.size])
        gauge = np.pad(np.add.reduceat(widths, starts) / counts, 2 * _GAUGE_BLOCKS, mode="edge")
        for extreme in (np.min, np.max):
            gauge = extreme(sliding_window_view(gauge, 2 * _GAUGE_BLOCKS + 1), axis=1)
        washed[known] = widths > np.repeat(gauge, counts) + _WASHOUT
    return washed


def carbonates(depths: FloatArray, too_stiff: BoolArray, logged: BoolArray) -> BoolArray:
    """Stretches in which a fair share of the rock is stiffer than a sandstone can be."""
    if not too_stiff.any():
        return too_stiff
    # Counted on a grid of 1 m or so, which is far quicker than a window about every sample.
    grid = np.linspace(depths[0], depths[-1], min(depths.size, 4000))
    top, base = (np.searchsorted(depths, grid + side * _CARBONATE_REACH) for side in (-1, 1))
    stiff, total = (np.r_[0, np.cumsum(each)] for each in (too_stiff, logged))
    share = (stiff[base] - stiff[top]) / np.maximum(total[base] - total[top], 1)
    return np.interp(depths, grid, share) > _CARBONATE_SHARE


def salinity(relative: FloatArray) -> float:
    """From the water resistivity that clean, porous rock would have if it were all wet.

    That is given relative to brine of the usual salinity, and its lower quartile is taken to be
    wet. If even that is fresher than 10,000 ppm, the rock is more likely all pay, and says nothing.
    """
    if np.isfinite(relative).sum() < _LEAST_SAMPLES:
        return USUAL_SALINITY
    known = rp.brine_resistivity(20, _SALINITIES) / rp.brine_resistivity(20, USUAL_SALINITY)
    found = np.interp(percentiles(relative, [25])[0], known, _SALINITIES, right=USUAL_SALINITY)
    return round(float(found), 3)


def hydrocarbon(crossover: FloatArray) -> Hydrocarbon:
    """Gas makes the neutron porosity of pay read less than its density porosity; oil does not."""
    if np.isfinite(crossover).sum() < _LEAST_SAMPLES:
        return "gas"
    return "gas" if percentiles(crossover, [75])[0] > _GAS_CROSSOVER else "oil"
