"""Finding where a grown horizon has changed cycle: the fault test of a line, on blocks."""

import numpy as np

from qdesk.core._arrays import BoolArray, FloatArray, IntArray
from qdesk.core.horizons._cube import Cells
from qdesk.core.horizons._faults import is_faulted, package_grid, package_of

BLOCK = 4
"""Traces along each side of a stack."""
_TILE = 24  # blocks along each side of what is in memory at once
_CLOSED = 6  # traces: half the widest gap in a seam that is closed
_SLACK = 2  # traces added either side, since the fault may lie at the very edge of a block
_FEWEST = 5  # picks that make a stack
# Blocks from a seam to the stacks either side, the misfit between them that counts, and whether
# only across a gap: over many traces the beds change of their own accord, but a gap hides a fault.
_ZONES = ((1, 0.015, False), (2, 0.015, True), (3, 0.015, True), (3, 0.6, False))
_HALO = max(zone[0] for zone in _ZONES)
_DIRECTIONS = ((0, 1), (1, 0), (1, 1), (1, -1))


def find_seams(cells: Cells, picks: FloatArray, fresh: BoolArray, period: float) -> BoolArray:
    """Cells near `fresh` ones across which the beds continue clearly better at another level."""
    seams = np.zeros(cells.size, bool)
    nearby = np.where(cells.beside(fresh, _HALO * BLOCK), picks, np.nan)
    for index, inner in cells.tiles(_TILE * BLOCK, _HALO * BLOCK):
        if fresh[index].any():
            blocks = _between(cells, _stacks(cells, index, nearby, period))
            found = blocks.repeat(BLOCK, axis=0).repeat(BLOCK, axis=1)
            seams[index[inner]] = found[: index.shape[0], : index.shape[1]][inner]
    if not seams.any():
        return seams
    # A seam cannot be seen at the edge of the picks, and noise hides bits of it. Close both gaps.
    near = cells.beside(seams, _CLOSED + _SLACK)
    return near & cells.inside & ~cells.beside(~near & np.isfinite(picks), _CLOSED)


def find_jumps(cells: Cells, picks: FloatArray, least: float) -> BoolArray:
    """The cells whose pick lies over `least` from the next one along either axis."""
    jumps = np.zeros(cells.size, bool)
    for step in cells.steps[:2]:
        cells.pulse()
        jumps[:-step] |= abs(picks[step:] - picks[:-step]) > least
    return jumps


def _stacks(cells: Cells, index: IntArray, picks: FloatArray, period: float) -> FloatArray:
    """The beds around the horizon, summed over each block; blank where it has too few picks."""
    grid = package_grid(period)
    index = np.pad(index, [(0, -size % BLOCK) for size in index.shape])  # cell 0 is never picked
    rows, columns = index.shape[0] // BLOCK, index.shape[1] // BLOCK
    blocks = index.reshape(rows, BLOCK, columns, BLOCK).swapaxes(1, 2).reshape(-1, BLOCK**2)
    stacks = np.zeros((len(blocks), 2 * grid.half + 1), np.float32)
    full = np.flatnonzero(np.isfinite(picks[blocks]).sum(axis=1) >= _FEWEST)
    for part in cells.batches(full.size, 2 * grid.reach * BLOCK**2):
        members = blocks[full[part]]
        picked = np.isfinite(picks[members])
        waveforms = np.zeros((*members.shape, stacks.shape[1]), np.float32)
        waveforms[picked] = cells.along(grid, members[picked], picks[members[picked]])
        stacks[full[part]] = waveforms.sum(axis=1)
    return stacks.reshape(rows, columns, -1)


def _between(cells: Cells, stacks: FloatArray) -> BoolArray:
    """The blocks that lie between two stacks with a throw."""
    shape = stacks.shape[:2]
    stacks = np.pad(stacks, ((_HALO, _HALO), (_HALO, _HALO), (0, 0)))
    full, packages = np.asarray(stacks.any(axis=2)), package_of(stacks)
    seams, empty = np.zeros(shape, bool), ~full[_HALO:-_HALO, _HALO:-_HALO]
    for distance, least_misfit, gapped in _ZONES:
        for down, across in distance * np.array(_DIRECTIONS):
            cells.pulse()
            behind, ahead = (
                np.s_[row : row + shape[0], column : column + shape[1]]
                for row, column in _HALO + np.outer((-1, 1), (down, across))
            )
            both = full[behind] & full[ahead] & (empty | (not gapped))
            seams[both] |= is_faulted(packages[behind][both], stacks[ahead][both], least_misfit)
    return seams
