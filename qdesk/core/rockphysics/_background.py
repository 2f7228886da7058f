"""Loss in wet rock, from flow between its softer and stiffer beds (Dvorkin and Mavko)."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import BoolArray, FloatArray
from qdesk.core._errors import InputError
from qdesk.core.rockphysics._relaxation import Relaxation
from qdesk.core.rockphysics._substitution import Frame, saturate
from qdesk.core.rockphysics._values import floats, quietly

_CENTRES_PER_WINDOW = 50
_SOFTEST = 1e3
"""Pa. Far below any rock; a softer sample would swamp the running sums of all that follow."""


@quietly
def wet_relaxation(
    depths: ArrayLike, frame: Frame, brine_modulus: ArrayLike, *, window: float = 38.0
) -> Relaxation:
    """The moduli of a brine-filled log, averaged over a running window.

    Relaxed, the window is one rock: the harmonic mean of the dry moduli, saturated at the mean
    porosity and mineral modulus. Unrelaxed, it is the harmonic mean of the saturated moduli.
    Samples count by their thickness. One with a NaN gives NaN and is left out of its neighbours'
    windows. One without pores takes no part in the flow, and only dilutes the loss. Gassmann and
    P-only samples are averaged apart, as their moduli differ in kind.

    Parameters
    ----------
    depths
        Increasing, m.
    window
        About a quarter of the seismic wavelength, m.
    """
    z, brine = floats(depths, brine_modulus)
    if z.ndim != 1 or not (np.isfinite(z).all() and (np.diff(z) >= 0).all()):
        raise InputError("Depths must be one row of increasing numbers.")
    if not 0 < window < np.inf:
        raise InputError(f"The window must be longer than 0 m, not {window:g}.")
    try:
        wet = np.broadcast_to(saturate(frame, brine), z.shape)
    except ValueError:
        raise InputError("The frame and the brine need one value, or one per depth.") from None
    shear = frame.shear_modulus
    dry = frame.dry_modulus + 4 / 3 * shear
    usable = (dry > _SOFTEST) & (wet >= dry) & np.isfinite(wet * frame.mineral_modulus * brine)
    relaxed, unrelaxed = np.full((2, z.size), np.nan)
    for members in (usable & (shear > _SOFTEST), usable & (shear == 0)):
        if members.any():
            beds = (wet, dry, shear, frame.mineral_modulus, frame.porosity, brine)
            at = z[members]
            centres = _centres(at, window)
            moduli = _window_moduli(
                _running_mean(z, members, centres, window),
                *(np.broadcast_to(each, z.shape)[members] for each in beds),
            )
            relaxed[members], unrelaxed[members] = (np.interp(at, centres, each) for each in moduli)
    return Relaxation(relaxed, unrelaxed)


def _centres(depths: FloatArray, window: float) -> FloatArray:
    """Enough of the depths to follow a running mean, with those on either side of every gap."""
    jumps = np.diff(np.floor(depths * (_CENTRES_PER_WINDOW / window)))
    return depths[np.r_[True, jumps > 0] | np.r_[jumps > 1, True]]


def _window_moduli(
    mean: Callable[[FloatArray], FloatArray],
    wet: FloatArray,
    dry: FloatArray,
    shear: FloatArray,
    mineral: FloatArray,
    porosity: FloatArray,
    brine: FloatArray,
) -> tuple[FloatArray, FloatArray]:
    """The relaxed and unrelaxed P-wave moduli about each centre."""
    porous = porosity > 0
    all_porous = porous.all()
    share = 1.0 if all_porous else mean(porous * 1.0)

    def of_pores(values: FloatArray) -> FloatArray:
        return mean(values) if all_porous else mean(values * porous) / share

    # Layers add their P-wave compliances, not their bulk ones, so dry beds show no loss.
    mean_shear = 1 / of_pores(1 / shear) if shear.any() else 0.0
    mean_dry = 1 / of_pores(1 / dry) - 4 / 3 * mean_shear
    whole = Frame(mean_dry, of_pores(mineral), of_pores(porosity), mean_shear)
    compliance = np.where(share > 1e-6, share / saturate(whole, of_pores(brine)), 0)
    if not all_porous:
        compliance += mean(~porous / wet)
    return 1 / compliance, 1 / mean(1 / wet)


def sample_thickness(depths: ArrayLike) -> FloatArray:
    """The length of log, m, for which each of some increasing depths stands."""
    return np.add(*_reaches(*floats(depths)))


def _reaches(depths: FloatArray) -> tuple[FloatArray, FloatArray]:
    """How far each sample extends up and down: half way to the next, but not into missing rows."""
    steps = np.diff(depths)
    if not steps.any():
        return np.full(depths.size, 0.5), np.full(depths.size, 0.5)
    if steps.max() > 4 * steps.min():
        padded = np.pad(steps, 1)
        beside = np.maximum(padded[:-2], padded[2:])
        steps = np.where((steps > 4 * beside) & (beside > 0), beside, steps)
    halves = np.concatenate([steps[:1], steps, steps[-1:]]) * 0.5
    return halves[:-1], halves[1:]


def _running_mean(
    depths: FloatArray, members: BoolArray, centres: FloatArray, window: float
) -> Callable[[FloatArray], FloatArray]:
    """A function that averages values at the members over the window about each centre.

    The log is integrated as a staircase, so a window may end part way through a sample.
    """
    up, down = (each[members] for each in _reaches(depths))
    z, thickness = depths[members], np.maximum(up + down, 1e-6)
    tops, ends = z - up, []
    for edge in (centres - window / 2, centres + window / 2):
        index = (np.searchsorted(tops, edge) - 1).clip(0)
        ends.append((index, 1 - ((edge - tops[index]) / thickness[index]).clip(0, 1)))

    def integral(values: FloatArray) -> FloatArray:
        parts = values * thickness
        total = np.cumsum(parts)
        above, below = (total[index] - excess * parts[index] for index, excess in ends)
        return below - above

    length = integral(np.ones(z.size))
    return lambda values: integral(values) / length
