"""Velocities of flat layers from first breaks, by ray tracing."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import BoolArray, FloatArray
from qdesk.core._errors import InputError
from qdesk.core.modelling import Earth, Rays, trace_rays

_MOST_TRACINGS = 25
_REWEIGHTINGS = 12
_SETTLED = 2e-5
"""A change in the logarithm of velocity that is not worth another tracing."""
_LONGEST_STEP = 0.5
_EXACT = 2e-5
"""Seconds. Smaller misfits all weigh the same, which keeps the weights finite."""
_TIE = 1e-5
"""Seconds of misfit that an e-fold step in velocity costs: it decides only what picks cannot."""
_SLOWEST, _FASTEST = 100.0, 12_000.0
_VP_OVER_VS = 2.0


@dataclass(frozen=True, eq=False)
class VelocityModel:
    """Flat layers fitted to first breaks. The last layer lies below the last base.

    Attributes
    ----------
    earth
        For tracing more rays. Only its P velocities are measured.
    rays
        The direct ray of every pick, missing ones included, in the shape of the picks.
        `rays.down.time` and `rays.down.angle` have one more axis, of layers.
    residuals
        Picked less traced time and delay, s; NaN where there is no pick.
    measured
        Whether a picked receiver lies in each layer. A layer with none shares its time with the
        layers next to it, or takes the velocity of the one above if no ray reaches it.
    delay
        Time that all picks have in common, s. Zero unless it was fitted.
    """

    earth: Earth
    rays: Rays
    residuals: FloatArray
    measured: BoolArray
    delay: float

    @property
    def velocities(self) -> FloatArray:
        """Of each layer, m/s: one more than there are bases."""
        return self.earth.vp

    @property
    def misfit(self) -> float:
        """The mean size of the residuals, s."""
        return float(np.nanmean(abs(self.residuals)))


def fit_velocities(
    first_breaks: ArrayLike,
    depths: ArrayLike,
    offsets: ArrayLike,
    bases: ArrayLike,
    *,
    source_depth: ArrayLike = 0.0,
    fit_delay: bool = False,
) -> VelocityModel:
    """The layer velocities whose direct rays have the least absolute misfit to the picks.

    A ray's time changes with a layer's slowness by its length there (Fermat), so each tracing
    gives a linear problem, which reweighted least squares solves in L1. Head waves are left out.

    Parameters
    ----------
    first_breaks
        In s, of any shape; NaN where there is none.
    depths, offsets, source_depth
        Of each pick's receiver and source, m. They broadcast against the picks.
    bases
        Depths of the layers' bases, m, increasing. The first layer starts at the surface.
    fit_delay
        Also fit a time common to all picks, such as the lag from a wavelet's onset to its peak.
        With one offset this trades against the velocity of the first layer.
    """
    try:
        given = np.broadcast_arrays(first_breaks, depths, offsets, source_depth)
    except ValueError:
        raise InputError("Picks, depths and offsets must have shapes that broadcast.") from None
    times, depth, offset, source = np.array(given, np.float64)
    thickness = np.diff(np.ravel(bases).astype(np.float64), prepend=0.0)
    if not (np.isfinite(thickness) & (thickness > 0)).all():
        raise InputError("The bases of the layers must lie below the surface, in order of depth.")
    distance = np.hypot(offset, depth - source)
    picked = np.isfinite(times) & (times > 0) & (distance > 0)
    if not picked.any():
        raise InputError("Velocities need at least one first break after time zero.")

    count = thickness.size + 1
    start = np.clip(np.median(distance[picked] / times[picked]), _SLOWEST, _FASTEST)
    velocity, delay, step = np.full(count, start), 0.0, np.full(count, np.inf)
    for tracing in range(_MOST_TRACINGS + 1):
        earth = Earth(np.append(thickness, np.inf), velocity, velocity / _VP_OVER_VS, 2000.0)
        rays = trace_rays(earth, offset, receiver=depth, source=source)
        residuals = np.where(picked, times - rays.time - delay, np.nan)
        if abs(step).max() < _SETTLED or tracing == _MOST_TRACINGS:
            break
        step, lag = _improve(rays.down.time[picked], residuals[picked], velocity, fit_delay)
        improved = np.clip(velocity / (1 + step), _SLOWEST, _FASTEST)
        velocity, delay, step = improved, delay + lag, improved / velocity - 1

    holding = np.searchsorted(np.cumsum(thickness), depth[picked] - 1e-6)
    return VelocityModel(earth, rays, residuals, np.isin(np.arange(count), holding), delay)


def _improve(
    layer_times: FloatArray, residuals: FloatArray, velocity: FloatArray, fit_delay: bool
) -> tuple[FloatArray, float]:
    """The fractional change in each slowness, and the change in delay, for rays held still."""
    count = velocity.size
    design = np.column_stack([layer_times, np.full(residuals.size, float(fit_delay))])
    steps = np.diff(np.eye(count, count + 1), axis=0)
    # A delay that the picks cannot tell from the first layer's velocity stays where it is.
    prior = _TIE * (steps.T @ steps + np.diag(np.append(np.full(count, 1e-6), 1e3)))
    pull = _TIE * steps.T @ np.diff(np.log(velocity))
    change = np.zeros(count + 1)
    for _ in range(_REWEIGHTINGS):
        weighted = design.T / np.maximum(abs(residuals - design @ change), _EXACT)
        change = np.linalg.solve(weighted @ design + prior, weighted @ residuals + pull)
    change *= min(1, _LONGEST_STEP / max(abs(change[:count]).max(), _SETTLED))
    return change[:count], float(change[count])
