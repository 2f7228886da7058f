"""Gaussian averages of a grid at coarser nodes, and the way back to every trace."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from qdesk.core._arrays import FloatArray

_REACH = 3.0  # standard deviations
_BLOCK = 32  # nodes averaged by one matrix product, which then skips most of the kernel's zeros
_NARROWEST = 0.2  # cells; a narrower kernel is one cell too


@dataclass(frozen=True, eq=False)
class Kernel:
    """Gaussian weights, one at their peak, around nodes given in cells along each axis."""

    nodes: tuple[FloatArray, ...]
    width: float
    """The standard deviation, in cells."""

    @classmethod
    def over(cls, shape: tuple[int, ...], width: float, spacing: float) -> Self:
        """With nodes at most `spacing` cells apart, but no closer than the cells."""
        counts = (1 + math.ceil((size - 1) / max(spacing, 1)) for size in shape)
        nodes = tuple(np.linspace(0, n - 1, k).round() for n, k in zip(shape, counts, strict=True))
        return cls(nodes, max(width, _NARROWEST))

    def sum(self, values: FloatArray, at: tuple[FloatArray, ...] | None = None) -> FloatArray:
        """Weighted sums of `(..., row, column)` values, which lie on the cells or else `at`."""
        rows, columns = at or (np.arange(size, dtype=float) for size in values.shape[-2:])
        shape = [nodes.size for nodes in self.nodes]
        down = np.empty((*values.shape[:-2], shape[0], columns.size), np.float32)
        for block, span, weights in self._blocks(self.nodes[0], rows):
            np.matmul(weights, values[..., span, :], out=down[..., block, :])
        flat = down.reshape(-1, columns.size)
        across = np.empty((len(flat), shape[1]), np.float32)
        for block, span, weights in self._blocks(self.nodes[1], columns):
            np.matmul(flat[:, span], weights.T, out=across[:, block])
        return across.reshape(*values.shape[:-2], *shape)

    def _blocks(
        self, nodes: FloatArray, sources: FloatArray
    ) -> list[tuple[slice, slice, FloatArray]]:
        blocks, reach = [], _REACH * self.width
        for first in range(0, nodes.size, _BLOCK):
            some = nodes[first : first + _BLOCK]
            span = slice(*np.searchsorted(sources, [some[0] - reach, some[-1] + reach + 1e-9]))
            distance = np.minimum(abs(some[:, None] - sources[span]) / self.width, 2 * _REACH)
            weights = np.exp(-0.5 * distance**2) * (distance <= _REACH)
            blocks.append((slice(first, first + _BLOCK), span, weights.astype(np.float32)))
        return blocks

    def spread(self, values: FloatArray, shape: tuple[int, ...], cell: int) -> FloatArray:
        """Bilinear interpolation of `(..., row, column)` values at the nodes to every trace."""
        for axis, nodes, size in zip((-2, -1), self.nodes, shape, strict=True):
            position = np.interp((np.arange(size) + 0.5) / cell - 0.5, nodes, range(nodes.size))
            before = position.astype(np.int64)
            share = (position - before).astype(np.float32).reshape(-1, *[1] * (-1 - axis))
            first = values.take(before, axis)
            values = first + share * (values.take(before + 1, axis, mode="clip") - first)
        return values
