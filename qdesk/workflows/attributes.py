"""Attributes of the traces in view, or of a time slice."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, Self

import numpy as np

from qdesk.core import FloatArray, InputError, IntArray, Section
from qdesk.io.files import Progress
from qdesk.project.declaration import find_declared
from qdesk.project.document import Project
from qdesk.project.items import Attribute, Seismic
from qdesk.project.settings.attributes import DISPLAY_ONLY, AttributeSettings
from qdesk.workflows.attribute_kinds import KINDS, usual_settings
from qdesk.workflows.memo import Memo
from qdesk.workflows.survey import Line, Source, Survey, open_survey

NAME = find_declared(AttributeSettings, "name")
_MOST_SAMPLES = 2**23  # in one computation
_MOST_SLICE_SAMPLES = 2**24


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
        usual = usual_settings(survey, settings.name)
        unset = {name: value for name, value in usual.items() if getattr(settings, name) is None}
        return Calculator(survey, settings.but(**unset))

    @property
    def label(self) -> str:
        """With its unit."""
        settings, unit = self.settings, KINDS[self.settings.name].unit
        if settings.name == "single-frequency":
            return f"Amplitude at {settings.frequency:g} Hz"
        if settings.name == "absorption-by-impedance":
            return f"Absorption at {settings.impedance} impedance"
        return NAME.text(settings.name) + f" ({unit})" * bool(unit)

    @cached_property
    def limits(self) -> tuple[float, float]:
        """A range for the colours that is the same on every line and at any zoom."""
        kind = KINDS[self.settings.name]
        if kind.limits:
            return kind.limits
        values = self.compute(self.survey.sample)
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
        elif not self.halo:
            values = self.compute(line.read(columns))
        elif (columns[-1] - columns[0]) * file.sample_count > _MOST_SAMPLES:
            raise InputError("Smoothing needs every trace, and too many are in view. Zoom in.")
        else:
            values = self.on_run(line, columns[0], columns[-1] + 1)[columns - columns[0]]
        return Section(values, file.interval, file.start)

    def on_slice(self, sample: int, progress: Progress) -> FloatArray:
        """`(inline, crossline)`. Of a large cube only every nth line is computed."""
        return _slices((self, sample), progress)

    @property
    def halo(self) -> int:
        """Traces either side that bear on a value."""
        return KINDS[self.settings.name].halo(self.settings)

    def compute(self, section: Section, beside: Sequence[Section] = ()) -> FloatArray:
        return KINDS[self.settings.name].compute(section, self.settings, beside)

    def on_run(self, line: Line, first: int, stop: int, samples: slice = slice(None)) -> FloatArray:
        """Consecutive columns of a line, with whatever around them bears on them."""
        file, low = self.survey.file, max(first - self.halo, 0)
        start = file.start + (samples.start or 0) * file.interval
        middle, *beside = (
            Section(file.read(each.traces[low : stop + self.halo], samples), file.interval, start)
            for each in (
                line,
                *(_adjacent(line) if self.settings.name == "minimum-phase-q" else ()),
            )
        )
        return self.compute(middle, beside)[first - low : stop - low]


def new_attribute(project: Project, seismic: Seismic, name: str = NAME.default) -> Attribute:
    settings = AttributeSettings().but(name=name)
    return Attribute(id=project.new_id("attribute"), seismic=seismic.id, settings=settings)


@lru_cache(maxsize=3)
def _whole_line(calculator: Calculator, line: Line) -> FloatArray:
    return calculator.on_run(line, 0, line.traces.size)


def _slice(key: tuple[Calculator, int], progress: Progress) -> FloatArray:
    calculator, sample = key
    survey, settings, cut = calculator.survey, calculator.settings, calculator.survey.sorted_by
    assert survey.grid is not None
    assert cut is not None
    reach = math.ceil(KINDS[settings.name].reach(settings) / survey.file.interval)
    slab = slice(max(sample - reach, 0), min(sample + reach + 1, survey.file.sample_count))
    lines = survey.numbering(cut.direction)
    step = math.ceil(survey.grid.traces.size * (slab.stop - slab.start) / _MOST_SLICE_SAMPLES)
    computed, rows = np.arange(min(step // 2, lines.count - 1), lines.count, step), []
    for index in computed.tolist():
        progress(index / lines.count)
        line = survey.line(cut.but(number=int(lines.number(index))))
        rows.append(
            calculator.on_run(line, 0, line.traces.size, slab)[:, sample - slab.start].copy()
        )
    values = np.array(rows)[abs(np.arange(lines.count)[:, None] - computed).argmin(axis=1)]
    return np.where(
        survey.grid.traces >= 0, values if cut.direction == "inline" else values.T, np.nan
    )


_slices = Memo(_slice, 4)


def _adjacent(line: Line) -> list[Line]:
    survey, cut = line.survey, line.cut
    if survey.grid is None or cut is None:
        return []
    step = survey.numbering(cut.direction).step
    cuts = (cut.but(number=cut.number + side * step) for side in (-1, 1))
    return [survey.line(each) for each in cuts if survey.settle(each) == each]
