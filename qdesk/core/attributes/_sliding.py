"""Windows that slide along traces: filters, and spectra on a coarse grid of times."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from qdesk.core._arrays import BoolArray, ComplexArray, FloatArray
from qdesk.core._errors import InputError
from qdesk.core._section import Section

_TILE = 64
_LONGEST_MATRIX = 256  # samples; beyond this the fast transform beats a matrix product
LONGEST_WINDOW = 2**14  # samples


def samples_in(section: Section, duration: float, name: str, fewest: int) -> int:
    """A window's length in samples, or the reason why it cannot be used."""
    count = duration / section.interval
    if not fewest - 1e-6 <= count <= LONGEST_WINDOW:
        raise InputError(
            f"At this sampling the {name} must be from {1000 * fewest * section.interval:g} to "
            f"{1000 * LONGEST_WINDOW * section.interval:g} ms long, not {1000 * duration:g}."
        )
    return round(count)


def check_smoothing(smoothing: int) -> None:
    if not (smoothing >= 0 and float(smoothing).is_integer()):
        raise InputError(f"The smoothing must be a whole number of traces, not {smoothing}.")


def bell(width: float) -> FloatArray:
    """A bell that is `width` samples wide at half its height, and twice that in all."""
    reach = math.ceil(width) - 1
    return np.cos(0.5 * np.pi * np.arange(-reach, reach + 1) / width) ** 2


def correlate(rows: FloatArray, kernel: FloatArray) -> FloatArray:
    """The kernel's product with each stretch of each row; rows shorten by its length less one.

    Unlike a transform, a banded product keeps the rounding errors of a loud event near that event.
    """
    count = rows.shape[1] - kernel.size + 1
    taps = np.pad(kernel.astype(np.float32), _TILE - 1)
    band = np.ascontiguousarray(sliding_window_view(taps, _TILE)[:, ::-1])
    result = np.empty((len(rows), count), np.float32)
    for first in range(0, count, _TILE):
        width = min(_TILE, count - first)
        span = width + kernel.size - 1
        np.matmul(
            rows[:, first : first + span], band[:span, :width], out=result[:, first : first + width]
        )
    return result


def smooth(rows: FloatArray, kernel: FloatArray) -> FloatArray:
    """As `correlate`, with a centred kernel and zeros beyond the ends."""
    spare = max(kernel.size // 2 - rows.shape[1], 0)
    kernel = kernel[spare : kernel.size - spare]
    return correlate(np.pad(rows, ((0, 0), (kernel.size // 2,) * 2)), kernel)


def divide(above: FloatArray, below: FloatArray) -> FloatArray:
    """The quotient, and NaN where the divisor is not positive."""
    return above / np.where(below > 0, below, np.nan)


@dataclass(frozen=True)
class Grid:
    """Nodes `step` samples apart that span a record, the first at or before its first sample."""

    first: int
    step: int
    count: int
    sample_count: int

    @classmethod
    def over(cls, section: Section, step: int) -> Self:
        # Counted from time zero, so that a slab cut from a record has the record's nodes. The odd
        # fraction keeps a delay of half a sample from rounding either way.
        first = -(math.floor(section.start / section.interval + 0.37) % step)
        return cls(
            first, step, (section.sample_count - 1 - first) // step + 2, section.sample_count
        )

    def windows(self, padded: FloatArray, length: int) -> FloatArray:
        """A view `(trace, node, sample)` of traces that have equal margins at both ends."""
        start = (padded.shape[1] - self.sample_count) // 2 + self.first - length // 2
        return sliding_window_view(padded, length, axis=1)[:, start :: self.step][:, : self.count]

    def means(self, values: FloatArray | BoolArray) -> FloatArray:
        """The mean around each node, weighted as `to_samples` spreads it; zero beyond the ends."""
        padded = np.zeros((len(values), self.count, self.step), np.float32)
        padded.reshape(len(values), -1)[:, -self.first :][:, : self.sample_count] = values
        past = np.arange(self.step, dtype=np.float32) / self.step
        shares = padded @ (np.column_stack([1 - past, past]) / self.step)
        shares[:, 1:, 0] += shares[:, :-1, 1]
        return shares[..., 0]

    def to_samples(self, values: FloatArray) -> FloatArray:
        """Values at the nodes, interpolated linearly."""
        node, past = np.divmod(np.arange(self.sample_count) - self.first, self.step)
        result = np.diff(values, axis=1).take(node, axis=1)
        result *= (past / self.step).astype(np.float32)
        result += values.take(node, axis=1)
        return result


@dataclass(frozen=True, eq=False)
class Transform:
    """The spectrum of a tapered window, less its mean."""

    taper: FloatArray
    padded: int

    @property
    def frequencies(self) -> FloatArray:
        """In cycles per sample."""
        return fft.rfftfreq(self.padded).astype(np.float32)

    def spectra(self, windows: FloatArray) -> ComplexArray:
        if self.taper.size > _LONGEST_MATRIX:
            return self._directly(windows)
        flat = windows.reshape(-1, self.taper.size)
        values = np.ascontiguousarray(flat) @ self._matrix
        return values.view(np.complex64).reshape(*windows.shape[:-1], -1)

    @cached_property
    def _matrix(self) -> FloatArray:
        return self._directly(np.eye(self.taper.size, dtype=np.float32)).view(np.float32)

    def _directly(self, windows: FloatArray) -> ComplexArray:
        taper = self.taper.astype(np.float32)
        tapered = windows * taper
        tapered -= tapered.sum(axis=-1, keepdims=True) * (taper / taper.sum())
        return fft.rfft(tapered, self.padded)


def noise_floor(power: FloatArray) -> FloatArray:
    """The harmonic mean along the first axis, which lies near the level of the weakest parts."""
    return 1 / (1 / power).mean(axis=0)


def power_of(spectra: ComplexArray) -> FloatArray:
    power = abs(spectra)
    power *= power
    return power
