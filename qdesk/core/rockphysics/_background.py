"""Loss in wet rock, from flow between its softer and stiffer beds (Dvorkin and Mavko)."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import BoolArray, FloatArray
from qdesk.core._errors import InputError
from qdesk.core.rockphysics._relaxation import Relaxation
from qdesk.core.rockphysics._substitution import Frame, saturate
from qdesk.core.rockphysics._values import Values, floats, quietly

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
    windows. Gassmann and P-only samples are averaged apart, as their moduli differ in kind.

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
    for with_shear, members in (
        (True, usable & (shear > _SOFTEST)),
        (False, usable & (shear == 0)),
    ):
        if not members.any():
            continue
        mean = _running_mean(z, members, window)
        mean_shear = 1 / mean(1 / shear) if with_shear else 0.0
        # Layers add their P-wave compliances, not their bulk ones, so dry beds show no loss.
        whole = Frame(
            1 / mean(1 / dry) - 4 / 3 * mean_shear,
            mean(frame.mineral_modulus),
            mean(frame.porosity),
            mean_shear,
        )
        unrelaxed[members] = 1 / mean(1 / wet)
        # Without pores nothing flows.
        porous = whole.porosity > 1e-6
        relaxed[members] = np.where(porous, saturate(whole, mean(brine)), unrelaxed[members])
    return Relaxation(relaxed, unrelaxed)


def sample_thickness(depths: ArrayLike) -> FloatArray:
    """The length of log, m, for which each of some increasing depths stands."""
    return np.add(*_reaches(*floats(depths)))


def _reaches(depths: FloatArray) -> tuple[FloatArray, FloatArray]:
    """How far each sample extends up and down: half way to the next, but not into missing rows."""
    steps = np.diff(depths)
    if not steps.any():
        return np.full(depths.size, 0.5), np.full(depths.size, 0.5)
    if steps.size > 1:
        padded = np.pad(steps, 1)
        beside = np.maximum(padded[:-2], padded[2:])
        steps = np.where((steps > 4 * beside) & (beside > 0), beside, steps)
    halves = np.pad(steps, 1, mode="edge") / 2
    return halves[:-1], halves[1:]


def _running_mean(
    depths: FloatArray, members: BoolArray, window: float
) -> Callable[[Values], FloatArray]:
    """A function that averages a log's members over the window about each of them.

    The log is integrated as a staircase, so a window may end part way through a sample.
    """
    up, down = (each[members] for each in _reaches(depths))
    z, thickness = depths[members], np.maximum(up + down, 1e-6)
    ends = []
    for edge in (z - window / 2, z + window / 2):
        index = (np.searchsorted(z - up, edge) - 1).clip(0)
        ends.append((index, 1 - ((edge - (z - up)[index]) / thickness[index]).clip(0, 1)))

    def integral(values: FloatArray) -> FloatArray:
        parts = values * thickness
        total = np.cumsum(parts)
        above, below = (total[index] - excess * parts[index] for index, excess in ends)
        return below - above

    length = integral(np.ones(z.size))
    return lambda values: integral(np.broadcast_to(values, depths.shape)[members]) / length
