"""From a grown horizon to precise picks on its event. Lengths are in samples."""

import math

import numpy as np

from qdesk.core._arrays import BoolArray, FloatArray, IntArray
from qdesk.core.horizons._cube import Cells
from qdesk.core.horizons._events import Event, locate
from qdesk.core.horizons._refine import EVENT_PRECISION, POINTS, timing_grid, timing_weights
from qdesk.core.horizons._waveforms import centred

_TILE, _HALO = 72, 6  # traces
_STACK_REACH = 2  # traces either side in the stack against which each trace is timed
_NOISE_REACH = 5
_STIFFEST = 12.0
_ITERATIONS = 25


def polish(cells: Cells, picks: FloatArray, event: Event, period: float, step: float) -> FloatArray:
    """Put picks on the event of a local stack, and smooth them as far as their noise calls for."""
    polished = np.full(cells.size, np.nan)
    for index, inner in cells.tiles(_TILE, _HALO):
        positions = picks[index].astype(np.float64)
        if np.isfinite(positions[inner]).any():
            timed, variance = _time(cells, index, positions, event, period)
            cells.pulse()
            polished[index[inner]] = _denoise(timed, variance, step)[inner]
    return polished


def _time(
    cells: Cells, index: IntArray, positions: FloatArray, event: Event, period: float
) -> tuple[FloatArray, FloatArray]:
    """The position of the event on each trace of a tile, and its variance from noise."""
    grid, picked = timing_grid(period), np.isfinite(positions)
    waveforms = np.zeros((*picked.shape, 2 * grid.half + 1), np.float32)
    at = np.flatnonzero(picked)
    for part in cells.batches(at.size, 2 * grid.reach):
        place = np.unravel_index(at[part], picked.shape)
        waveforms[place] = cells.along(grid, index[place], positions[place])
    middle = waveforms[..., POINTS:-POINTS]
    stack = _mean(middle, picked, _STACK_REACH)
    weights = timing_weights(stack)
    lag = np.vecdot(middle - stack, weights).clip(-POINTS / 8, POINTS / 8)
    cells.pulse()
    aligned = waveforms + lag[..., None] * np.gradient(waveforms, axis=2)
    # On the event noise cannot be told from true roughness, so it is measured above and below.
    noise, count = aligned - _mean(aligned, picked, 1), weights.shape[2]
    above, below = np.vecdot(noise[..., :count], weights), np.vecdot(noise[..., -count:], weights)
    variance = 9 / 8 * _mean(picked * (above**2 + below**2) / 2, picked, _NOISE_REACH)
    cells.pulse()
    scatter = np.sqrt(np.median(variance[picked])) / POINTS
    reach = min(math.ceil(scatter / EVENT_PRECISION / 2), _HALO)
    near = aligned[..., grid.half - POINTS // 4 - 1 : grid.half + POINTS // 4 + 2]
    offset = np.zeros(picked.shape)
    offset[picked] = locate(_mean(near, picked, reach)[picked], event)
    found = picked & np.isfinite(offset)
    offset = np.where(found, offset, _mean(np.where(found, offset, 0), found, _STACK_REACH))
    return centred(positions) + (lag + offset) * grid.spacing, variance * grid.spacing**2


def _denoise(picks: FloatArray, variance: FloatArray, step: float) -> FloatArray:
    """The thin plate nearest to the picks, broken at holes and faults.

    Its stiffness is the picks' noise over the part of their curvature that noise does not explain.
    """
    bends = [_bend(picks), _bend(picks.T).T]
    joined = [abs(bend) < step + 3 * np.sqrt(variance) for bend in bends]
    stiffness = []
    for bend, whole in zip(bends, joined, strict=True):
        # White noise gives a factor of 6, which too often takes a run of noise for structure.
        rough = _mean(np.where(whole, bend**2, 0), whole, _NOISE_REACH) - 7 * variance
        stiffness.append(whole * variance / np.maximum(rough, variance / _STIFFEST + 1e-12))

    def force(surface: FloatArray) -> FloatArray:
        down = _bend(stiffness[0] * _bend(surface), ends=True)
        return down + _bend(stiffness[1].T * _bend(surface.T), ends=True).T

    # Conjugate gradients for the change c in (1 + force) c = -force(picks).
    change = np.zeros(picks.shape)
    direction = residual = -force(np.nan_to_num(picks))
    size = np.vdot(residual, residual)
    for _ in range(_ITERATIONS):
        response = direction + force(direction)
        length = size / (np.vdot(direction, response) + 1e-300)
        change, residual = change + length * direction, residual - length * response
        size, before = np.vdot(residual, residual), size
        direction = residual + size / (before + 1e-300) * direction
    return picks + change


def _bend(values: FloatArray, *, ends: bool = False) -> FloatArray:
    """Second differences down the rows; at the ends zero, or as if zeros lay beyond."""
    bend = -2 * values
    bend[1:] += values[:-1]
    bend[:-1] += values[1:]
    if not ends:
        bend[0] = bend[-1] = 0
    return bend


def _mean(values: FloatArray, counted: BoolArray, reach: int) -> FloatArray:
    """The mean over the `counted` cells within `reach` of each cell. Other values must be zero."""
    down, across = (
        (abs(np.subtract.outer(np.arange(size), np.arange(size))) <= reach).astype(np.float32)
        for size in counted.shape
    )
    rows = (down @ values.reshape(len(values), -1)).reshape(*counted.shape, -1)
    count = np.maximum(down @ counted.astype(np.float32) @ across, 1)
    return (across @ rows / count[..., None]).reshape(values.shape)
