"""Layers for Q: where to put them, and how long each ray spends in each."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import FloatArray
from qdesk.core._errors import InputError
from qdesk.core.modelling import Earth, trace_rays
from qdesk.core.vsp._q_arrivals import DirectLoss

_MOST_LAYERS, _LEVELS_IN_LAYER = 6, 8
_LEVELS_IN_THIN_LAYER = 4
_VELOCITIES = 100.0, 12_000.0
_USUAL_DELAY, _LEAST_SCATTER = 0.05, 1e-4  # s


@dataclass(frozen=True, eq=False)
class LayerRays:
    velocities: FloatArray
    times: FloatArray
    """`(level, layer)`."""
    cosines: FloatArray
    """Of each ray's angle from the vertical at its receiver."""

    @property
    def lengths(self) -> FloatArray:
        return self.times @ self.velocities


def checked_bases(bases: ArrayLike) -> FloatArray:
    found = np.atleast_1d(np.asarray(bases, np.float64))
    if not (found.size and np.isfinite(found).all() and (np.diff(found, prepend=0) > 0).all()):
        raise InputError("The layers' bases must be depths below the surface, from the top down.")
    return found


def layer_rays(arrivals: DirectLoss, bases: FloatArray) -> LayerRays:
    """Fit a velocity to each layer. Levels below the last count for next to nothing.

    The times may all be late by the pulse's own delay, so it is their differences that count.
    """
    source = max(arrivals.source_depth, 0)
    distances = np.hypot(arrivals.offsets, arrivals.depths - source)
    mean = np.clip(np.median(distances / arrivals.times.clip(1e-4)), *_VELOCITIES)
    velocities, delay = np.full(bases.size, mean), 0.0
    inside = arrivals.depths <= max(bases[-1] + 1e-3, arrivals.depths[0])
    # Weak pulls settle what the levels cannot: no delay, and each layer like its neighbours.
    pulls = np.zeros((bases.size, bases.size + 1))
    pulls[:-1, :-1] = _LEAST_SCATTER * np.diff(np.eye(bases.size), axis=0)
    for count in range(13):
        earth = Earth(np.diff(bases, prepend=0)[:-1], velocities, velocities / 2, 2000.0)
        rays = trace_rays(earth, arrivals.offsets, receiver=arrivals.depths, source=source)
        left = arrivals.times - delay - rays.time
        scatter = float(np.median(abs(left[inside])))
        pulls[-1, -1] = np.clip(scatter, _LEAST_SCATTER, 1e-3) / _USUAL_DELAY
        weights = np.where(inside, 1, 1e-3)
        if count > 2:
            weights /= np.sqrt(np.maximum(abs(left) / (3 * scatter + 1e-5), 1))
        matrix = np.column_stack([rays.down.time, np.ones(left.size)]) * weights[:, None]
        wanted = np.r_[left * weights, -pulls @ np.r_[-np.log(velocities), delay]]
        step = np.linalg.lstsq(np.vstack([matrix, pulls]), wanted)[0]
        if count == 12 or (count > 3 and abs(step).max() < 1e-4):
            break
        step /= max(abs(step).max() / 0.4, 1)
        velocities, delay = (velocities * np.exp(-step[:-1])).clip(*_VELOCITIES), delay + step[-1]
    return LayerRays(velocities, rays.down.time, np.cos(rays.incidence))


def suggest_layers(depths: ArrayLike, times: ArrayLike) -> FloatArray:
    """Bases for layers, m: where the velocity changes most, and with enough levels in each.

    `times` are the vertical times to the levels at `depths`, s; NaN where there is none.
    """
    depths, times = np.asarray(depths, np.float64), np.asarray(times, np.float64)
    known = np.isfinite(depths + times)
    if not known.any():
        raise InputError("No level has a first break, so there is nothing to divide into layers.")
    bottom = float(np.ceil(depths[known].max()))
    depths, first = np.unique(depths[known], return_index=True)
    times = times[known][first]
    least = max(_LEVELS_IN_LAYER, depths.size // (2 * _MOST_LAYERS))

    def misfit(knots: list[int]) -> float:
        bends = (depths[:, None] - depths[[0, *knots]]).clip(0)
        matrix = np.column_stack([np.ones(depths.size), bends])
        return float(((times - matrix @ np.linalg.lstsq(matrix, times)[0]) ** 2).sum())

    def open_places(knots: list[int], apart: int = least) -> list[int]:
        taken = [0, depths.size - 1, *knots]
        return [i for i in range(depths.size) if all(abs(i - x) >= apart for x in taken)]

    def settled(knots: list[int], apart: int) -> list[int]:
        """Each in turn moves to its best place, if that is clearly better."""
        for _ in range(3 * len(knots)):
            rest = knots[1:]
            moved = min(open_places(rest, apart), key=lambda i: misfit([*rest, i]))
            better = misfit([*rest, moved]) < 0.9 * misfit(knots) - 1e-8 * depths.size
            knots = [*rest, moved if better else knots[0]]
        return knots

    knots: list[int] = []
    while len(knots) < _MOST_LAYERS - 1 and (places := open_places(knots)):
        best = min(places, key=lambda i: misfit([*knots, i]))
        if misfit([*knots, best]) > 0.6 * misfit(knots) - 1e-8 * depths.size:
            # The velocity has no more to say, but Q may still change within a thick layer.
            edges = np.sort([0, depths.size - 1, *knots])
            widest = int(np.diff(edges).argmax())
            if np.diff(edges)[widest] < max(3 * least, depths.size / 3):
                break
            best = int(edges[widest : widest + 2].mean())
        knots.append(best)
        knots = settled(knots, least)
    # A thin bed of another velocity, such as a gas sand, would spoil the Q of both its neighbours.
    knots = settled(knots, _LEVELS_IN_THIN_LAYER)
    return np.unique([*depths[knots].round(), bottom])
