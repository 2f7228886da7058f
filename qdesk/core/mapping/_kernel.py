"""Gaussian averages of a grid at coarser nodes, and the way back to every trace."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from qdesk.core._arrays import FloatArray

_REACH = 2.5  # standard deviations; a longer tail lets bright rock drown a lossy patch
_BLOCK = 32  # nodes averaged by one matrix product, which then skips most of the kernel's zeros
_POOLING, _LEAST_POOLING = 3.0, 8.0  # times the kernel's width; and in cells
_NARROWEST = 0.2  # cells; a narrower kernel is one cell too


@dataclass(frozen=True, eq=False)
class Kernel:
    """Gaussian weights, one at their peak, around nodes given in cells along each axis."""

    nodes: tuple[FloatArray, ...]
    width: float
    """The standard deviation, in cells."""
    power: int = 1
    """Raises the weights, for counting the traces under them."""

    @classmethod
    def over(cls, shape: tuple[int, ...], width: float, spacing: float) -> Self:
        """With nodes at most `spacing` cells apart, but no closer than the cells."""
        step = int(min(max(spacing, 1), max(shape)))
        nodes = tuple(np.arange(0, size + step - 1, step, dtype=float) for size in shape)
        return cls(nodes, max(width, _NARROWEST))

    def pool(self) -> Self:
        """A wider kernel on the same nodes, over which the size of the errors is measured."""
        return replace(self, width=max(_POOLING * self.width, _LEAST_POOLING))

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
            weights = np.exp(-0.5 * self.power * distance**2) * (distance <= _REACH)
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
