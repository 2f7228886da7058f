"""Finding where a grown horizon has changed cycle: the fault test of a line, on blocks."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from qdesk.core._arrays import BoolArray, FloatArray, IntArray
from qdesk.core.horizons._cube import Cells
from qdesk.core.horizons._faults import is_faulted, is_outmatched, package_grid, package_of
from qdesk.core.horizons._waveforms import unit

BLOCK = 4
"""Traces along each side of a stack."""
_TILE = 24  # blocks along each side of what is in memory at once
_CLOSED = 6  # traces: half the widest gap in a seam that is closed
_SLACK = 2  # traces added either side, since the fault may lie at the very edge of a block
_FEWEST = 5  # picks that make a stack
# Blocks from a seam to the stacks either side, the misfit between them that counts, and whether
# only across a gap: over many traces the beds change of their own accord, but a gap hides a fault.
_ZONES = ((1, 0.015, False), (2, 0.015, True), (3, 0.015, True), (3, 0.6, False))
_NEAR = 16  # points either side of the horizon in which a break is looked for: two periods
# A break between neighbours: times their usual misfit, the least misfit, and pairs in a block.
_ABRUPT, _LEAST_BREAK, _FEWEST_BREAKS = 6, 0.02, 3
_HALO = max(zone[0] for zone in _ZONES)
_DIRECTIONS = ((0, 1), (1, 0), (1, 1), (1, -1))


def find_seams(cells: Cells, picks: FloatArray, fresh: BoolArray, period: float) -> BoolArray:
    """Cells near `fresh` ones across which the beds continue clearly better at another level."""
    seams = np.zeros(cells.size, bool)
    nearby = np.where(cells.beside(fresh, _HALO * BLOCK), picks, np.nan)
    for index, inner in cells.tiles(_TILE * BLOCK, _HALO * BLOCK):
        if fresh[index].any():
            beds = _beds(cells, index, nearby, period)
            picked = np.asarray(beds.any(axis=2))
            stacks = _by_block(beds) * (_by_block(picked) >= _FEWEST)[..., None]
            blocks = _between(cells, stacks, _broken(cells, beds, picked))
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


def _beds(cells: Cells, index: IntArray, picks: FloatArray, period: float) -> FloatArray:
    """The beds around the horizon on each trace, in whole blocks; blank where it is unpicked."""
    grid = package_grid(period)
    index = np.pad(index, [(0, -size % BLOCK) for size in index.shape])  # cell 0 is never picked
    flat = index.ravel()
    beds, picked = (
        np.zeros((flat.size, 2 * grid.half + 1), np.float32),
        np.flatnonzero(np.isfinite(picks[flat])),
    )
    for part in cells.batches(picked.size, 2 * grid.reach):
        members = flat[picked[part]]
        beds[picked[part]] = cells.along(grid, members, picks[members])
    return beds.reshape(*index.shape, -1)


def _by_block(values: NDArray[Any]) -> NDArray[Any]:
    """Sums over each block."""
    rows, columns, *rest = values.shape
    return values.reshape(rows // BLOCK, BLOCK, columns // BLOCK, BLOCK, *rest).sum(axis=(1, 3))


def _broken(cells: Cells, beds: FloatArray, picked: BoolArray) -> BoolArray:
    """The blocks in which the waveform changes far more abruptly than it does elsewhere.

    A dipping fault cuts each bed at another trace, so the beds beyond it match at no one level.
    """
    middle = beds.shape[2] // 2
    near = unit(beds[..., middle - _NEAR : middle + _NEAR + 1] * np.hanning(2 * _NEAR + 1) ** 0.5)
    breaks = np.zeros(picked.shape, np.int64)
    for behind, ahead in ((np.s_[:-1], np.s_[1:]), (np.s_[:, :-1], np.s_[:, 1:])):
        cells.pulse()
        misfit, both = 1 - np.vecdot(near[behind], near[ahead]), picked[behind] & picked[ahead]
        if both.any():
            least = max(_ABRUPT * float(np.median(misfit[both])), _LEAST_BREAK)
            breaks[behind] += both & (misfit > least)
    return _by_block(breaks) >= _FEWEST_BREAKS


def _between(cells: Cells, stacks: FloatArray, broken: BoolArray) -> BoolArray:
    """The blocks between two stacks with a throw. Where `broken`, a hint of one will do."""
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
            both = full[behind] & full[ahead]
            if distance < _HALO and (suspect := both & broken).any():
                seams[suspect] |= is_outmatched(packages[behind][suspect], stacks[ahead][suspect])
            both &= empty | (not gapped)
            seams[both] |= is_faulted(packages[behind][both], stacks[ahead][both], least_misfit)
    return seams
