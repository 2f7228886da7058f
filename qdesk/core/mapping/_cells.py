"""The spectra of a surface, summed in square cells of traces to bound their memory."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from qdesk.core._arrays import FloatArray, IntArray
from qdesk.core.inversion.internal import leakage_shift, leaked_moment
from qdesk.core.spectra.internal import RunSpectra, Taper, TraceSpectra

_MOST_BYTES = 110e6
_MOST_CELLS = 40_000  # more could not be fitted while a slider moves


@dataclass(eq=False)
class Cells:
    """Sums over pairs of neighbouring traces. Each axis of two is the top and then the base."""

    size: int
    """Traces along each side of a cell."""
    taper: Taper
    power: FloatArray
    """`(2, row, column, frequency)`"""
    signal: FloatArray
    pairs: FloatArray
    """`(row, column)`"""
    separation: FloatArray
    leakage: FloatArray
    """`(2, 2, frequency)`: the leaked moment of each window, and the signal it was measured on."""
    lone: int = 0
    """Traces that had no neighbour, and so were paired with themselves."""

    @classmethod
    def empty(cls, shape: tuple[int, ...], taper: Taper) -> Self:
        count = taper.frequencies.size
        most, size = min(_MOST_BYTES / (16 * count), _MOST_CELLS), 1
        while math.prod(grid := [-(-length // size) for length in shape]) > most:
            size += 1
        power, signal = np.zeros((2, 2, *grid, count), np.float32)
        pairs, separation = np.zeros((2, *grid), np.float32)
        return cls(size, taper, power, signal, pairs, separation, np.zeros((2, 2, count)))

    def add(
        self,
        row: int,
        columns: IntArray,
        pairs: IntArray,
        windows: list[TraceSpectra],
        separations: FloatArray,
    ) -> None:
        """Add `pairs`, `(2, pair)`, of a line's traces at `columns`, half to the cell of each."""
        cells, starts = np.unique(columns // self.size, return_index=True)
        target = row // self.size, cells
        self.lone += int(np.sum(pairs[0] == pairs[1]))

        def shared_out(values: FloatArray) -> FloatArray:
            traces = np.zeros((columns.size, *values.shape[1:]), np.float32)
            traces[pairs[0]] = values
            traces[pairs[1]] += values
            return np.add.reduceat(traces, starts) / 2

        self.pairs[target] += shared_out(np.ones(pairs.shape[1]))
        self.separation[target] += shared_out(separations[pairs].mean(axis=0))
        for k, window in enumerate(windows):
            first, second = window.values[pairs]
            power = abs(window.values) ** 2
            self.power[k][target] += shared_out((power[pairs[0]] + power[pairs[1]]) / 2)
            self.signal[k][target] += shared_out((first * second.conj()).real)

    def add_leakage(self, windows: list[TraceSpectra]) -> None:
        self.leakage += [leaked_moment(window, shared=True) for window in windows]

    def means(self) -> list[RunSpectra]:
        """Both windows' spectra over the whole surface."""
        count = float(self.pairs.sum(dtype=np.float64))
        power, signal = (
            x.sum(axis=1).sum(axis=1, dtype=np.float64) / count for x in (self.power, self.signal)
        )
        return [RunSpectra(power[[k]], signal[[k]], round(count), self.taper) for k in (0, 1)]

    def source_frequencies(self) -> FloatArray:
        """The frequency whose attenuation each bin of the ratio shows, Hz."""
        top, base = (leakage_shift(leaked, self.taper) for leaked in self.leakage)
        return self.taper.frequencies + (top + base) / 2
