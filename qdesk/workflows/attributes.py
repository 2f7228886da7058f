"""Attributes of the traces in view, of a time slice, or of a whole file."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any, Self

import numpy as np

from qdesk import __version__
from qdesk.core import FloatArray, InputError, IntArray, Section, attributes
from qdesk.core.spectra import dominant_frequency
from qdesk.io.files import Progress
from qdesk.io.segy import rewrite
from qdesk.project.attribute_settings import DISPLAY_ONLY, AttributeSettings
from qdesk.project.declaration import declared, find_declared
from qdesk.project.document import Project
from qdesk.project.items import Attribute, Cut, Seismic
from qdesk.workflows.memo import Memo
from qdesk.workflows.survey import Line, Source, Survey, open_survey

NAME = find_declared(AttributeSettings, "name")
_MOST_SAMPLES = 2**23  # in one computation
_MOST_SLICE_SAMPLES = 2**24


@dataclass(frozen=True)
class _Kind:
    compute: Callable[[Section, Any, Sequence[Section]], FloatArray]
    """Given the settings with none unset, and the adjacent lines of a cube."""
    unit: str = ""
    defaults: tuple[tuple[str, float], ...] = (("window", 0.1),)
    limits: tuple[float, float] | None = None
    """Of the colour bar, where they do not depend on the data."""


_ABSORPTION = ("window", 0.1), ("background", 1.0)
_KINDS = {
    "anomalous-absorption": _Kind(
        lambda x, s, _: attributes.anomalous_absorption(x, short=s.window, long=s.background),
        defaults=_ABSORPTION,
        limits=(0, 0.5),
    ),
    "absorption-by-impedance": _Kind(
        lambda x, s, _: attributes.absorption_by_impedance(
            x, impedance=s.impedance, short=s.window, long=s.background
        ),
        defaults=_ABSORPTION,
        limits=(0, 0.5),
    ),
    "minimum-phase-q": _Kind(
        lambda x, s, beside: attributes.minimum_phase_inverse_q(
            x, window=s.window, smoothing=s.smoothing, neighbours=beside
        ),
        defaults=(("window", 0.3), ("smoothing", 20)),
        limits=(0, 0.03),
    ),
    "envelope": _Kind(lambda x, *_: attributes.envelope(x), defaults=()),
    "dominant-frequency": _Kind(
        lambda x, s, _: attributes.dominant_frequency(x, window=s.window), "Hz"
    ),
    "centroid-frequency": _Kind(
        lambda x, s, _: attributes.centroid_frequency(x, window=s.window), "Hz"
    ),
    "bandwidth": _Kind(lambda x, s, _: attributes.bandwidth(x, window=s.window), "Hz"),
    "single-frequency": _Kind(
        lambda x, s, _: attributes.single_frequency(x, s.frequency), defaults=()
    ),
}


@dataclass(frozen=True)
class AttributeRequest:
    source: Source
    settings: AttributeSettings
    """Without those of the display, so that changing them computes nothing."""

    @classmethod
    def of(cls, project: Project, attribute: Attribute) -> Self:
        plain = {name: getattr(AttributeSettings(), name) for name in DISPLAY_ONLY}
        seismic = project.get(Seismic, attribute.seismic)
        return cls(Source.of(seismic), attribute.settings.but(**plain))


@dataclass(frozen=True)
class Calculator:
    """A request with its defaults filled in, ready for any of the file's traces."""

    survey: Survey
    settings: AttributeSettings

    @staticmethod
    @lru_cache(maxsize=8)
    def of(request: AttributeRequest) -> "Calculator":
        survey, settings = open_survey(request.source), request.settings
        if settings.name != "envelope":
            survey.require_time("this attribute")
        usual = dict(_KINDS[settings.name].defaults)
        if settings.name == "single-frequency":
            found = dominant_frequency(survey.sample)
            usual["frequency"] = round(found) if found >= 1 else 0.125 / survey.file.interval
        unset = {name: value for name, value in usual.items() if getattr(settings, name) is None}
        return Calculator(survey, settings.but(**unset))

    @property
    def label(self) -> str:
        """With its unit."""
        settings, unit = self.settings, _KINDS[self.settings.name].unit
        if settings.name == "single-frequency":
            return f"Amplitude at {settings.frequency:g} Hz"
        if settings.name == "absorption-by-impedance":
            return f"Absorption at {settings.impedance} impedance"
        return NAME.text(settings.name) + f" ({unit})" * bool(unit)

    @cached_property
    def limits(self) -> tuple[float, float]:
        """A range for the colours that is the same on every line and at any zoom."""
        kind = _KINDS[self.settings.name]
        if kind.limits:
            return kind.limits
        values = self._compute(self.survey.sample)
        values = values[np.isfinite(values) & (values != 0)]
        low, high = np.percentile(values, [2, 98]) if values.size else (0, 1)
        low = math.floor(low) if kind.unit else 0
        return low, float(f"{high:.2g}") if float(f"{high:.2g}") > low else low + 1

    @property
    def automatic(self) -> dict[str, Any]:
        return dict(self.settings) | {"colour_range": self.limits}

    def on_line(self, line: Line, columns: IntArray) -> Section:
        """Some columns of a line. A line of modest size is computed once, whole."""
        file = self.survey.file
        if line.traces.size * file.sample_count <= _MOST_SAMPLES:
            values = _whole_line(self, line)[columns]
        elif not self._halo:
            values = self._compute(line.read(columns))
        elif (columns[-1] - columns[0]) * file.sample_count > _MOST_SAMPLES:
            raise InputError("This attribute needs every trace, and too many are in view. Zoom in.")
        else:
            values = self._run(line, columns[0], columns[-1] + 1)[columns - columns[0]]
        return Section(values, file.interval, file.start)

    def on_slice(self, sample: int, progress: Progress) -> FloatArray:
        """`(inline, crossline)`. Of a large cube only every nth line is computed."""
        return _slices((self, sample), progress)

    def export(self, target: Path, progress: Progress) -> None:
        """Write the whole file as SEG-Y with the input's headers. What is missing becomes zero."""
        file, places = self.survey.file, _Places(self.survey)

        def process(traces: IntArray, samples: FloatArray, starts: FloatArray) -> FloatArray:
            if not self._halo:
                return np.nan_to_num(self._compute(Section(samples, file.interval)))
            values = np.full((traces.size, file.sample_count), np.nan, np.float32)
            for line, rows, columns in places.lines(traces):
                progress(traces[0] / file.trace_count)
                values[rows] = self._run(line, columns.min(), columns.max() + 1)[
                    columns - columns.min()
                ]
            first = np.rint((starts - file.start) / file.interval).astype(np.int64)
            own = (first[:, None] + np.arange(samples.shape[1])).clip(max=file.sample_count - 1)
            return np.nan_to_num(np.take_along_axis(values, own, axis=1))

        rewrite(file, target, process, notes=self._notes(), progress=progress)

    @property
    def _halo(self) -> int:
        """Traces either side that bear on a value."""
        if self.settings.name != "minimum-phase-q":
            return 0
        return 3 * (self.settings.smoothing or 0) + 12

    @property
    def _reach(self) -> float:
        """The time either side that bears on a value, s."""
        settings = self.settings
        if settings.name == "minimum-phase-q":
            return 2.5 * (settings.window or 0)
        if settings.name in {"anomalous-absorption", "absorption-by-impedance"}:
            return (settings.background or 0) + 0.2
        return 0.3

    def _compute(self, section: Section, beside: Sequence[Section] = ()) -> FloatArray:
        return _KINDS[self.settings.name].compute(section, self.settings, beside)

    def _run(self, line: Line, first: int, stop: int, samples: slice = slice(None)) -> FloatArray:
        """Consecutive columns of a line, with whatever around them bears on them."""
        file, low = self.survey.file, max(first - self._halo, 0)
        start = file.start + (samples.start or 0) * file.interval
        middle, *beside = (
            Section(file.read(each.traces[low : stop + self._halo], samples), file.interval, start)
            for each in (line, *(_adjacent(line) if self._halo else ()))
        )
        return self._compute(middle, beside)[first - low : stop - low]

    def _notes(self) -> list[str]:
        used = (
            f"{x.setting.label} {x.text(getattr(self.settings, x.name))}"
            for x in declared(AttributeSettings)
            if x.setting.when and x.applies(self.settings)
        )
        lines = [f"{self.label}, by qdesk {__version__}", ", ".join(used), "Zero where undefined"]
        return [line.upper() for line in lines if line]


def new_attribute(project: Project, seismic: Seismic, name: str = NAME.default) -> Attribute:
    settings = AttributeSettings().but(name=name)
    return Attribute(id=project.new_id("attribute"), seismic=seismic.id, settings=settings)


@lru_cache(maxsize=3)
def _whole_line(calculator: Calculator, line: Line) -> FloatArray:
    return calculator._run(line, 0, line.traces.size)


def _slice(key: tuple[Calculator, int], progress: Progress) -> FloatArray:
    calculator, sample = key
    survey, reach = (
        calculator.survey,
        math.ceil(calculator._reach / calculator.survey.file.interval),
    )
    assert survey.grid is not None
    slab = slice(max(sample - reach, 0), min(sample + reach + 1, survey.file.sample_count))
    inlines, shape = survey.grid.inlines, survey.grid.traces.shape
    step = math.ceil(math.prod(shape) * (slab.stop - slab.start) / _MOST_SLICE_SAMPLES)
    computed = np.arange(min(step // 2, shape[0] - 1), shape[0], step)
    rows = []
    for index in computed:
        progress(index / shape[0])
        line = survey.line(Cut(direction="inline", number=int(inlines[index])))
        rows.append(calculator._run(line, 0, shape[1], slab)[:, sample - slab.start].copy())
    nearest = abs(np.arange(shape[0])[:, None] - computed).argmin(axis=1)
    return np.where(survey.grid.traces >= 0, np.array(rows)[nearest], np.nan)


_slices = Memo(_slice, 4)


def _adjacent(line: Line) -> list[Line]:
    survey, cut = line.survey, line.cut
    if survey.grid is None or cut is None:
        return []
    step = survey.numbering(cut.direction).step
    cuts = (cut.but(number=cut.number + side * step) for side in (-1, 1))
    return [survey.line(each) for each in cuts if survey.settle(each) == each]


class _Places:
    """The line and column of each trace, along the lines that the file is sorted by."""

    def __init__(self, survey: Survey) -> None:
        self._survey, count = survey, survey.file.trace_count
        self._numbers, self._columns = np.zeros(count, np.int64), np.arange(count)
        self._cut = survey.settle(None)
        if self._cut is None:
            return
        if (
            survey.grid
            and np.abs(np.diff(survey.grid.traces, axis=0)).mean()
            < np.abs(np.diff(survey.grid.traces)).mean()
        ):
            self._cut = self._cut.but(direction="crossline")
        numbering = survey.numbering(self._cut.direction)
        self._columns[:] = -1
        for number in numbering.number(np.arange(numbering.count)).astype(int).tolist():
            traces = survey.line(self._cut.but(number=number)).traces
            self._numbers[traces[traces >= 0]] = number
            self._columns[traces[traces >= 0]] = np.flatnonzero(traces >= 0)

    def lines(self, traces: IntArray) -> list[tuple[Line, IntArray, IntArray]]:
        """Each line that holds any of `traces`, with which of them and in which columns."""
        numbers, columns = self._numbers[traces], self._columns[traces]
        found: list[tuple[Line, IntArray, IntArray]] = []
        for number in np.unique(numbers[columns >= 0]).tolist():
            rows = np.flatnonzero((numbers == number) & (columns >= 0))
            line = self._survey.line(self._cut and self._cut.but(number=number))
            found.append((line, rows, columns[rows]))
        return found
