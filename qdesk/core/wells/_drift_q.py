"""Q from drift. Sound is faster at the sonic's frequency than at the seismic's, by dispersion."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import BoolArray, FloatArray
from qdesk.core._errors import InputError
from qdesk.core._ranges import RangedQ
from qdesk.core._statistics import Z_90
from qdesk.core.wells._drift import checked_levels

_PICK_ERRORS = np.geomspace(2e-5, 2e-2, 25)[:, None, None]
"""Standard deviations of a level's two-way time that are weighed, s."""
_USUAL_PICK_ERROR, _PICK_ERROR_SPREAD = 7e-4, 1.0
"""Their prior: a median, s, and the deviation of the logarithm."""
_WANDERS = np.geomspace(3e-4, 0.3, 25)[None, :, None]
"""How far the true drift strays from a straight line in one second, s."""
_LOWEST_Q = 8.0


@dataclass(frozen=True, eq=False, kw_only=True)
class DriftQ(RangedQ):
    """The mean 1/Q, by travel time, between two levels.

    Attributes
    ----------
    inverse_q, inverse_q_low, inverse_q_high
        The estimate and its 90% range; NaN without two levels.
    reason
        Why Q is not resolved; empty when it is.
    first, last
        The indices of the levels.
    drift, duration
        The drift gained between them and the checkshot's two-way time, s, less any gaps in the log.
    pick_error
        The standard deviation of a level's time, s, as their scatter shows it.
    """

    reason: str = ""
    first: int = 0
    last: int = 0
    drift: float = math.nan
    duration: float = 0.0
    pick_error: float = math.nan

    @property
    def resolved(self) -> bool:
        """Whether the range lies above zero, at a Q that rock can have."""
        return not self.reason


def dispersion_drift(
    t_star: ArrayLike, *, sonic_frequency: float = 10_000.0, seismic_frequency: float = 30.0
) -> FloatArray:
    """The drift that nearly constant Q predicts, s: t* ln(f_sonic / f_seismic) / pi.

    `t_star` is the seismic's two-way time over Q, s. Frequencies are in Hz.
    """
    if not 0 < seismic_frequency < sonic_frequency:
        raise InputError("The sonic's frequency must be above the seismic's, and both positive.")
    return np.asarray(t_star, np.float64) * math.log(sonic_frequency / seismic_frequency) / math.pi


class DriftFit:
    """The drift at a well's levels, from which Q between any two of them follows.

    The drift is taken to be a straight line, plus a random walk for the changes of Q, plus an
    error in each pick. The sizes of the last two are not fitted but averaged over, by their
    likelihood, so that a few levels give a wide range.

    Parameters
    ----------
    sonic_time, drift
        At each level, two-way, s. Drift is the checkshot's time less the sonic's.
    logged
        For each step from a level to the next, whether the sonic was logged across it.
    sonic_frequency, seismic_frequency
        In Hz.
    sonic_error
        The fraction by which the sonic's time may be out for other reasons, nine times in ten.
    """

    def __init__(
        self,
        sonic_time: ArrayLike,
        drift: ArrayLike,
        *,
        logged: ArrayLike | None = None,
        sonic_frequency: float = 10_000.0,
        seismic_frequency: float = 30.0,
        sonic_error: float = 0.005,
    ) -> None:
        time, drift = checked_levels(sonic_time, drift)
        self._steps, self._sonic_error = np.diff(time), sonic_error
        self._logged: BoolArray = np.ones(self._steps.size, bool)
        if logged is not None:
            self._logged = np.asarray(logged, bool)
            if self._logged.shape != self._steps.shape:
                raise InputError("Say for each step between levels whether it was logged.")
        self._rate = float(
            dispersion_drift(
                1, sonic_frequency=sonic_frequency, seismic_frequency=seismic_frequency
            )
        )
        self._gains = _Gains(self._steps, np.diff(drift), self._logged)

    def q(self, first: int = 0, last: int | None = None) -> DriftQ:
        """Q between two levels, by their indices; by default over all."""
        last = self._steps.size if last is None else last
        index = np.arange(self._steps.size)
        inside = (index >= first) & (index < last) & self._logged
        if not inside.any():
            return DriftQ(
                inverse_q=math.nan,
                inverse_q_low=math.nan,
                inverse_q_high=math.nan,
                reason="It takes two checkshot levels with the sonic logged between them.",
            )
        sonic = float(self._steps[inside].sum())
        drift, deviation = self._gains.total(inside[self._logged])
        # In the seismic's time, as t* is everywhere else. Only wild picks can cancel it out.
        duration = max(sonic + drift, sonic / 100)
        from_picks, from_sonic = Z_90 * deviation, self._sonic_error * sonic
        reach, scale = math.hypot(from_picks, from_sonic), self._rate * duration
        return DriftQ(
            inverse_q=drift / scale,
            inverse_q_low=(drift - reach) / scale,
            inverse_q_high=(drift + reach) / scale,
            reason=_reason(drift, from_picks, from_sonic, scale),
            first=int(index[inside][0]),
            last=int(index[inside][-1]) + 1,
            drift=drift,
            duration=duration,
            pick_error=self._gains.pick_error,
        )


class _Gains:
    """What is known of the true drift gained in each logged step, in a basis that unties them."""

    def __init__(self, steps: FloatArray, gains: FloatArray, logged: BoolArray) -> None:
        if not logged.any():
            return
        self._roots, index = np.sqrt(steps[logged]), np.flatnonzero(logged)
        # Two steps that meet share the error of that level.
        shared = 2 * np.eye(index.size) - (abs(index[:, None] - index) == 1)
        spread, self._basis = np.linalg.eigh(shared / np.outer(self._roots, self._roots))
        seen, line = gains[logged] / self._roots @ self._basis, self._roots @ self._basis
        noise = _PICK_ERRORS**2 * spread
        variance = noise + _WANDERS**2
        self._precision = (line**2 / variance).sum(-1)
        slope = (line * seen / variance).sum(-1) / self._precision
        residual = seen - slope[..., None] * line
        cost = (residual**2 / variance + np.log(variance)).sum(-1) + np.log(self._precision)
        cost += (np.log(_PICK_ERRORS[..., 0] / _USUAL_PICK_ERROR) / _PICK_ERROR_SPREAD) ** 2
        weights = np.exp((cost.min() - cost) / 2)
        self._weights = weights / weights.sum()
        smoothed = noise / variance
        self._means, self._line = seen - smoothed * residual, smoothed * line
        self._variances = smoothed * _WANDERS**2
        self.pick_error = float(np.exp((self._weights * np.log(_PICK_ERRORS[..., 0])).sum()))

    def total(self, chosen: BoolArray) -> tuple[float, float]:
        """The mean and standard deviation of the sum over some steps."""
        mix = (chosen * self._roots) @ self._basis
        means = self._means @ mix
        variances = self._variances @ mix**2 + (self._line @ mix) ** 2 / self._precision
        mean = float((self._weights * means).sum())
        return mean, math.sqrt((self._weights * (variances + (means - mean) ** 2)).sum())


def _reason(drift: float, from_picks: float, from_sonic: float, scale: float) -> str:
    reach, size = math.hypot(from_picks, from_sonic), f"{drift * 1000:z.1f} ms".replace("-", "−")
    if drift < -reach:
        return (
            f"The drift is negative, {size}: the sonic is slower than the checkshot, which "
            "dispersion cannot cause. Look for washouts, altered shale or cycle skips."
        )
    if drift <= reach:
        cause = "the scatter of the levels" if from_picks > from_sonic else "the sonic's accuracy"
        return f"The drift, {size}, is within the ±{reach * 1000:.1f} ms that {cause} allows."
    if (drift - reach) / scale > 1 / _LOWEST_Q:
        return (
            f"The drift, {size}, is more than dispersion can cause: it would take a Q below "
            f"{_LOWEST_Q:g}. Check the checkshot's depths and times, and the sonic's unit."
        )
    return ""
