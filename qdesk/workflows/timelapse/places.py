"""Where gathers or bins of reflection points lie: in the cells of a map, or along a line."""

from dataclasses import dataclass
from typing import Self, TypeVar

import numpy as np

from qdesk.core import FloatArray, IntArray
from qdesk.workflows.survey import Numbering, Survey

_Values = TypeVar("_Values", IntArray, FloatArray)
_SLIMMEST = 8  # length over breadth, beyond which a map to scale is too thin to read
_MOST_CELLS = 4_000_000
_LEAST_FILLED = 0.2  # of a map's cells; a crooked line fills fewer


@dataclass(frozen=True, eq=False)
class Places:
    across: Numbering
    columns: IntArray
    """Each point's position on that axis."""
    up: Numbering | None = None
    """None on a line."""
    rows: IntArray | None = None
    aspect: float | None = None
    """Height over width of the map on the ground, if it can be drawn to scale."""

    @classmethod
    def numbered(cls, *axes: tuple[str, IntArray], aspect: float | None = None) -> Self:
        """From a label and each point's whole number, for one axis or for two."""
        across, columns = _axis(*axes[0])
        if len(axes) == 1:
            return cls(across, columns)
        up, rows = _axis(*axes[1])
        shape = aspect * np.ptp(up.edges) / np.ptp(across.edges) if aspect else np.inf
        readable = 1 / _SLIMMEST < shape < _SLIMMEST
        return cls(across, columns, up, rows, float(shape) if readable else None)

    @classmethod
    def of_traces(cls, survey: Survey, traces: IntArray) -> Self:
        """By line numbers, else by coordinates that cover an area, else by CDP or by order."""
        geometry = survey.geometry
        numbered = geometry.inlines, geometry.crosslines, geometry.cdps
        inlines, crosslines, cdps = (_varying(each, traces) for each in numbered)
        x, y = _varying(geometry.x, traces), _varying(geometry.y, traces)
        maps = []
        if inlines is not None and crosslines is not None:
            aspect = None if x is None or y is None else _stretch(crosslines, inlines, x, y)
            maps.append(cls.numbered(("Crossline", crosslines), ("Inline", inlines), aspect=aspect))
        elif x is not None and y is not None and inlines is None and crosslines is None:
            size = max(round(float(np.median(np.hypot(np.diff(x), np.diff(y))))), 1)
            maps.append(cls.binned(size, ("X (m)", x), ("Y (m)", y)))
        for each in maps:
            cells = each.across.count * (each.up.count if each.up else 1)
            if traces.size >= max(_LEAST_FILLED * cells, 2 * np.sqrt(cells)):
                return each
        for label, numbers in (("Crossline", crosslines), ("Inline", inlines), ("CDP", cdps)):
            if numbers is not None and np.unique(numbers).size == traces.size:
                line = cls.numbered((label, numbers))
                if line.across.count <= _MOST_CELLS:
                    return line
        return cls.numbered(("Gather", np.arange(traces.size) + 1))

    @classmethod
    def binned(cls, size: int, *axes: tuple[str, FloatArray]) -> Self:
        """From positions in metres."""
        cells = ((label, size * np.rint(x / size).astype(np.int64)) for label, x in axes)
        return cls.numbered(*cells, aspect=1.0)

    @property
    def count(self) -> int:
        return self.columns.size

    @property
    def x(self) -> FloatArray:
        return self.across.number(self.columns)

    @property
    def y(self) -> FloatArray:
        """Zero on a line."""
        return 0 * self.x if self.up is None or self.rows is None else self.up.number(self.rows)

    @property
    def table(self) -> dict[str, FloatArray]:
        return {self.across.label: self.x} | ({self.up.label: self.y} if self.up else {})

    def on_grid(self, values: FloatArray) -> FloatArray:
        """`(row, column)`, with one row for a line; NaN where there is no point."""
        grid = np.full((self.up.count if self.up else 1, self.across.count), np.nan)
        grid[0 if self.rows is None else self.rows, self.columns] = values
        return grid

    def nearest(self, x: float, y: float = 0.0) -> int:
        rise = (self.y - y) / self.up.step if self.up else 0
        return int(np.argmin(np.hypot((self.x - x) / self.across.step, rise)))

    def name(self, point: int) -> str:
        return ", ".join(
            f"{label.removesuffix(' (m)')} {x[point]:.0f}{' m' * label.endswith('(m)')}"
            for label, x in reversed(self.table.items())
        )


def _varying(values: _Values | None, traces: IntArray) -> _Values | None:
    return None if values is None or not np.ptp(values[traces]) else values[traces]


def _axis(label: str, numbers: IntArray) -> tuple[Numbering, IntArray]:
    first = int(numbers.min())
    step = int(np.gcd.reduce(numbers - first)) or 1
    positions = (numbers - first) // step
    return Numbering(label, first, step, int(positions.max()) + 1), positions


def _stretch(across: IntArray, up: IntArray, x: FloatArray, y: FloatArray) -> float | None:
    """The length of one number up the map over that of one across it."""
    numbers, places = np.column_stack([across, up]), np.column_stack([x - x[0], y - y[0]])
    wide, high = np.hypot(*np.linalg.lstsq(numbers - numbers.mean(0), places, rcond=None)[0].T)
    return float(high / wide) if wide else None
