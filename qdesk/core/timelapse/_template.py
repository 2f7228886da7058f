"""Intercept and gradient modelled over pore pressure and saturation, and a line that parts them."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import BoolArray, FloatArray
from qdesk.core._errors import InputError
from qdesk.core.modelling import convolve, sample_reflections, zoeppritz
from qdesk.core.rockphysics import Elastic

_FLAT = 0.5
"""The share of its largest response beyond which a rock no longer answers gas in proportion."""
_FINE = 81  # nodes along each side of a template that is searched
_LEAST_SINE = 0.1


def angle_gathers(
    beds: Elastic,
    thickness: FloatArray,
    slowness: FloatArray,
    wavelet: FloatArray,
    interval: float,
) -> FloatArray:
    """Flat gathers of exact primary reflections, `(case, angle, sample)`, from the first bed's top.

    Parameters
    ----------
    beds
        `(case, bed)`.
    thickness, slowness
        Of each bed, m, and horizontal of each angle, s/m.
    wavelet
        Its middle sample is at time zero.
    """
    values = np.broadcast_arrays(*map(np.atleast_2d, (beds.vp, beds.vs, beds.density)))
    upper, lower = (
        Elastic(*(each[:, None, part] for each in values)) for part in (slice(-1), slice(1, None))
    )
    exact = zoeppritz(upper, lower, slowness[:, None]).reflected.pp.real
    times = np.cumsum(2 * thickness / values[0], axis=1)
    spikes = sample_reflections(
        np.repeat(times[:, :-1], slowness.size, axis=0),
        exact.reshape(-1, exact.shape[-1]),
        interval=interval,
        sample_count=int(times.max() / interval) + 2,
    )
    return convolve(spikes, wavelet).samples.reshape(*exact.shape[:2], -1)


@dataclass(frozen=True, eq=False)
class Template:
    """An event's intercept and gradient, `(pressure, saturation)`.

    Attributes
    ----------
    pressures, saturations
        Changes since the baseline, in Pa and as a share of the pores. Both ascend, the first
        through zero and the second from it.
    """

    pressures: FloatArray
    saturations: FloatArray
    intercept: FloatArray
    gradient: FloatArray

    def __post_init__(self) -> None:
        shape = self.pressures.size, self.saturations.size
        if min(shape) < 3 or not self.intercept.shape == self.gradient.shape == shape:
            raise InputError("A template needs values at three or more pressures and saturations.")
        if self.saturations[0] or self.pressures[self.start]:
            raise InputError("A template must hold the baseline: no change of either kind.")

    @property
    def start(self) -> int:
        """The row of the baseline's pressure."""
        return int(abs(self.pressures).argmin())

    @property
    def changes(self) -> tuple[FloatArray, FloatArray]:
        """Of intercept and gradient since the baseline."""
        i, g = (each - each[self.start, 0] for each in (self.intercept, self.gradient))
        return i, g

    @property
    def knee(self) -> float:
        """The saturation by which the intercept has made half of its largest change."""
        response = np.maximum.accumulate(abs(self.changes[0][self.start]))
        return float(np.interp(_FLAT * response[-1], response, self.saturations))

    @property
    def pressure_direction(self) -> tuple[float, float]:
        """The change of intercept and gradient for each pascal, by least squares."""
        i, g = (self.pressures @ x[:, 0] / (self.pressures @ self.pressures) for x in self.changes)
        return float(i), float(g)

    @property
    def fluid_direction(self) -> tuple[float, float]:
        """The mean change over the template's saturations, at the baseline's pressure."""
        weights = np.gradient(self.saturations)
        i, g = (np.average(each[self.start], weights=weights) for each in self.changes)
        return float(i), float(g)

    def holds(
        self, intercept: ArrayLike, gradient: ArrayLike, tolerance: tuple[float, float]
    ) -> BoolArray:
        """Whether changes lie on the template, or within an ellipse of these half-axes of it."""
        from scipy import ndimage, spatial

        zoom = _FINE / np.array(self.intercept.shape)
        nodes = np.stack([ndimage.zoom(x, zoom, order=1).ravel() for x in self.changes], axis=-1)
        points = np.stack(np.broadcast_arrays(intercept, gradient), axis=-1) / tolerance
        known = np.isfinite(points).all(axis=-1)
        distances = spatial.KDTree(nodes / tolerance).query(
            np.nan_to_num(points), distance_upper_bound=1
        )[0]
        return np.asarray(known & np.isfinite(distances))


class Proxies(NamedTuple):
    """Distances along and across the discriminator, in the unit of intercept and gradient."""

    pressure: FloatArray
    fluid: FloatArray


def discriminate(
    intercept: ArrayLike,
    gradient: ArrayLike,
    start: ArrayLike,
    end: ArrayLike,
    *,
    fluid_direction: ArrayLike = (-1.0, -1.0),
    oblique: bool = False,
) -> Proxies:
    """Distances along and across a line in the plane of intercept and gradient.

    Parameters
    ----------
    start, end
        Two points of the line, in the order of rising pressure.
    fluid_direction
        The way that gas moves a point. Distance across the line is positive on that side.
    oblique
        Carry each point back to the line in that direction, not at right angles, so that gas
        alone moves nothing along it.
    """
    origin, towards = np.asarray(start, np.float64), np.asarray(fluid_direction, np.float64)
    way = np.asarray(end) - origin
    if not np.hypot(*way) > 0:
        raise InputError("The two ends of the discriminator must lie apart.")
    along = way / np.hypot(*way)
    across = np.array([-along[1], along[0]])
    across *= np.copysign(1, across @ towards)
    points = np.stack(np.broadcast_arrays(intercept, gradient), axis=-1) - origin
    pressure, fluid = points @ along, points @ across
    if oblique:
        # A line that lies nearly along the fluid's way would otherwise give distances without end.
        sine = max(towards @ across, _LEAST_SINE * np.hypot(*towards))
        pressure = pressure - fluid * (towards @ along) / sine
    return Proxies(pressure, fluid)
