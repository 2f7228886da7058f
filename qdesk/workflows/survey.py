"""An opened seismic file, and the lines through it."""

from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from qdesk.core import FloatArray, InputError, IntArray, Section
from qdesk.io.errors import Doubt
from qdesk.io.files import fingerprint
from qdesk.io.geometry import Gathers, Geometry, Grid
from qdesk.io.segy import ReadOptions, SeismicFile, open_seismic
from qdesk.project.declaration import Shape
from qdesk.project.items import Cut, DataFile, Seismic
from qdesk.project.settings.reading import ReadingSettings

MOST_SAMPLES = 2**25
"""The most samples that one computation takes into memory: 128 MiB."""
_KEPT_SAMPLES = 2**23  # lines up to this size stay in memory while they are in use
_SAMPLED_TRACES = 128


class MissingFileError(InputError):
    """A project's data file is not where it was."""


def require_file(path: Path) -> None:
    if not path.exists():
        raise MissingFileError(f"{path.name} is no longer in {path.parent}. Locate it to go on.")


@dataclass(frozen=True)
class Source:
    """All that decides the samples read from a seismic item."""

    path: Path
    reading: ReadingSettings
    fingerprint: str

    @classmethod
    def of(cls, seismic: Seismic) -> Self:
        return cls(seismic.path, seismic.reading, seismic.fingerprint)

    @property
    def files(self) -> tuple[DataFile, ...]:
        return (DataFile(path=self.path, fingerprint=self.fingerprint),)


@dataclass(frozen=True)
class Numbering:
    """How the positions along a line are numbered on its axis."""

    label: str
    first: int
    step: int
    count: int

    @classmethod
    def of(cls, label: str, numbers: IntArray) -> Self:
        step = int(numbers[1] - numbers[0]) if numbers.size > 1 else 1
        return cls(label, int(numbers[0]), step, numbers.size)

    def number(self, position: FloatArray | IntArray | float) -> FloatArray:
        return self.first + self.step * np.asarray(position, np.float64)

    def position(self, number: float) -> float:
        return (number - self.first) / self.step

    def nearest(self, number: float) -> int:
        return int(np.clip(round(self.position(number)), 0, self.count - 1))

    @property
    def edges(self) -> tuple[float, float]:
        return float(self.number(-0.5)), float(self.number(self.count - 0.5))


@dataclass(frozen=True)
class Line:
    """Traces side by side: a 2D line, or an inline or crossline. Samples are read on demand."""

    survey: "Survey"
    cut: Cut | None
    name: str = field(compare=False)
    axis: Numbering = field(compare=False)
    traces: IntArray = field(compare=False)
    """The file's index of the trace in each column; -1 in a hole."""

    def read(self, columns: IntArray) -> Section:
        file = self.survey.file
        if self.traces.size * file.sample_count > _KEPT_SAMPLES:
            return self.survey.read(self.traces[columns])
        whole = _whole_line(self)
        if columns.size and (np.diff(columns) == 1).all():
            return Section(whole[columns[0] : columns[-1] + 1], file.interval, file.start)
        return Section(whole[columns], file.interval, file.start)


@lru_cache(maxsize=4)
def _whole_line(line: Line) -> FloatArray:
    samples = line.survey.file.read(line.traces)
    samples.setflags(write=False)
    return samples


@dataclass(frozen=True, eq=False)
class Survey:
    source: Source
    file: SeismicFile
    doubts: tuple[Doubt, ...]

    @property
    def geometry(self) -> Geometry:
        return self.file.geometry

    @property
    def grid(self) -> Grid | None:
        return self.file.geometry.grid

    @property
    def gathers(self) -> Gathers | None:
        return self.file.geometry.gathers

    @property
    def shape(self) -> Shape:
        return "cube" if self.grid else "gathers" if self.gathers else "line"

    @property
    def end(self) -> float:
        return self.file.start + (self.file.sample_count - 1) * self.file.interval

    def read(self, traces: IntArray) -> Section:
        return Section(self.file.read(traces), self.file.interval, self.file.start)

    @cached_property
    def sampled_traces(self) -> IntArray:
        """Traces spread over the file, which stand for it when defaults are measured."""
        count = self.file.trace_count
        # Golden-ratio steps cannot fall into rhythm with the length of a cube's lines.
        spread = (np.arange(_SAMPLED_TRACES) * 0.6180339887 % 1 * count).astype(np.int64)
        return np.arange(count) if count <= _SAMPLED_TRACES else np.unique(spread)

    @cached_property
    def sample(self) -> Section:
        return self.read(self.sampled_traces)

    def positions(self, traces: IntArray) -> dict[str, NDArray[Any]]:
        """The line numbers and coordinates that these traces have, under a table's headings."""
        geometry = self.geometry
        columns = {
            "Inline": geometry.inlines,
            "Crossline": geometry.crosslines,
            "X (m)": geometry.x,
            "Y (m)": geometry.y,
        }
        return {name: values[traces] for name, values in columns.items() if values is not None}

    def require_time(self, action: str) -> None:
        if self.file.domain == "depth":
            raise InputError(self.not_in_time(action))

    def not_in_time(self, action: str) -> str:
        return (
            f"{self.source.path.name} is in depth, and {action} needs traces in time. "
            "Convert it to time, or set its domain to time if it is."
        )

    def numbering(self, direction: str) -> Numbering:
        """The inlines, crosslines or time samples of a cube, or the gathers."""
        if self.gathers:
            return Numbering("Gather", 1, 1, self.gathers.count)
        assert self.grid is not None
        if direction == "time":
            return Numbering("Sample", 0, 1, self.file.sample_count)
        numbers = self.grid.inlines if direction == "inline" else self.grid.crosslines
        return Numbering.of(direction.capitalize(), numbers)

    def settle(self, cut: Cut | None) -> Cut | None:
        """The nearest cut that exists; by default the middle inline. None for a 2D line."""
        if self.shape == "line":
            return None
        if cut and (cut.direction == "gather") != (self.shape == "gathers"):
            cut = None  # from before the file was read another way
        direction = cut.direction if cut else "gather" if self.gathers else "inline"
        numbering = self.numbering(direction)
        position = numbering.nearest(cut.number) if cut else numbering.count // 2
        return Cut(direction=direction, number=int(numbering.number(position)))

    @cached_property
    def sorted_by(self) -> Cut | None:
        """A cut of the kind whose traces lie together in the file."""
        inlines, crosslines = self.geometry.inlines, self.geometry.crosslines
        if self.grid is None or inlines is None or crosslines is None:
            return self.settle(None)
        turned = np.count_nonzero(np.diff(inlines)) > np.count_nonzero(np.diff(crosslines))
        return self.settle(Cut(direction="crossline" if turned else "inline", number=0))

    def line(self, cut: Cut | None) -> Line:
        """A line of a cube or a gather; with no cut, or in a 2D file, every trace in file order."""
        if cut and self.gathers:
            return self._gather(self.gathers, cut)
        if cut is None or self.grid is None or cut.direction == "gather":
            return self._file_order
        position = self.numbering(cut.direction).nearest(cut.number)
        name = f"{cut.direction.capitalize()} {cut.number}"
        if cut.direction == "inline":
            return Line(self, cut, name, self.numbering("crossline"), self.grid.traces[position])
        return Line(self, cut, name, self.numbering("inline"), self.grid.traces[:, position])

    def line_through(self, trace: int) -> Line:
        """The line that holds a trace of the file: in a cube, its inline."""
        if not 0 <= trace < self.file.trace_count:
            raise InputError(
                f"{self.source.path.name} has traces 1 to {self.file.trace_count}, not {trace + 1}."
            )
        if self.grid is not None and self.geometry.inlines is not None:
            line = self.line(Cut(direction="inline", number=int(self.geometry.inlines[trace])))
            if trace in line.traces:
                return line
        return self._file_order

    def _gather(self, gathers: Gathers, cut: Cut) -> Line:
        index = self.numbering("gather").nearest(cut.number)
        traces, cdps = gathers.traces(index, index + 1), self.geometry.cdps
        offsets = abs(gathers.offsets[traces])
        even = np.unique(np.diff(offsets)).size == 1 and offsets[1] > offsets[0]
        by_rank = Numbering(f"Trace, by {gathers.kind}", 1, 1, traces.size)
        cdp = f", CDP {cdps[traces[0]]}" if cdps is not None and not np.ptp(cdps[traces]) else ""
        axis = Numbering.of(gathers.label, offsets) if even else by_rank
        return Line(self, cut, f"Gather {index + 1}{cdp}", axis, traces)

    @cached_property
    def _file_order(self) -> Line:
        geometry, count = self.geometry, self.file.trace_count
        numbers = {
            "Inline": geometry.inlines,
            "Crossline": geometry.crosslines,
            "CDP": geometry.cdps,
        }
        name, axes = "", []
        for label, values in numbers.items():
            steps = np.diff(values) if values is not None else np.zeros(0)
            if values is None or not steps.size or (steps != steps[0]).any():
                continue
            if steps[0] > 0:
                axes.append(Numbering.of(label, values))
            elif steps[0] == 0 and values[0] and label != "CDP":
                name = f"{label} {values[0]}"
        axis = axes[0] if axes else Numbering("Trace", 1, 1, count)
        return Line(self, None, name, axis, np.arange(count))

    def time_slice(self, sample: int) -> FloatArray:
        """One sample of every trace of a cube, `(inline, crossline)`; NaN in holes."""
        assert self.grid is not None
        traces = self.grid.traces
        values = self.file.read(traces.ravel(), slice(sample, sample + 1)).reshape(traces.shape)
        return np.where(traces >= 0, values, np.float32(np.nan))


def source_of(path: Path, reading: ReadingSettings) -> Source:
    """The source for a file as it is now."""
    return Source(path.resolve(), reading, fingerprint(path))


@lru_cache(maxsize=8)
def open_survey(source: Source) -> Survey:
    require_file(source.path)
    file = open_seismic(source.path, ReadOptions(**dict(source.reading)))
    doubts = file.doubts
    if fingerprint(source.path) != source.fingerprint:
        changed = f"{source.path.name} has changed since it was added. Check that the picks fit."
        doubts = (Doubt(changed), *doubts)
    return Survey(source, file, doubts)
