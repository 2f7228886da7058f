"""An attribute of a whole file, streamed to SEG-Y."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from qdesk import __version__
from qdesk.core import FloatArray, IntArray, Section
from qdesk.io.files import Progress
from qdesk.io.segy import rewrite
from qdesk.project.declaration import declared
from qdesk.workflows.attributes import Calculator
from qdesk.workflows.survey import Line, Survey


def export_attribute(calculator: Calculator, target: Path, progress: Progress) -> None:
    """Write it with the input's headers. What is undefined becomes zero."""
    file = calculator.survey.file

    def process(traces: IntArray, samples: FloatArray, starts: FloatArray) -> FloatArray:
        if places is None:
            return np.nan_to_num(calculator.compute(Section(samples, file.interval, starts[0])))
        values = np.zeros((traces.size, file.sample_count), np.float32)
        for line, rows, columns in places.lines(traces):
            progress(traces[0] / file.trace_count)
            first = columns.min()
            values[rows] = calculator.on_run(line, first, columns.max() + 1)[columns - first]
        if samples.shape != values.shape:  # back from the common time axis to each trace's own
            delays = np.rint((starts - file.start) / file.interval).astype(np.int64)
            own = (delays[:, None] + np.arange(samples.shape[1])).clip(max=file.sample_count - 1)
            values = np.take_along_axis(values, own, axis=1)
        return np.nan_to_num(values)

    places = _Places(calculator.survey) if calculator.halo else None
    rewrite(file, target, process, notes=_notes(calculator), progress=progress)


def _notes(calculator: Calculator) -> list[str]:
    settings = calculator.settings
    used = (
        f"{field.setting.label} {field.text(getattr(settings, field.name))}"
        for field in declared(type(settings))
        if field.setting.when and field.applies(settings)
    )
    lines = [f"{calculator.label}, by qdesk {__version__}", ", ".join(used), "Zero where undefined"]
    return [line.upper() for line in lines if line]


class _Places:
    """The line and column of each trace, along the lines that the file is sorted by."""

    def __init__(self, survey: Survey) -> None:
        self._survey, self._cut, count = survey, survey.sorted_by, survey.file.trace_count
        self._numbers, self._columns = np.zeros(count, np.int64), np.arange(count)
        if self._cut:
            numbering = survey.numbering(self._cut.direction)
            self._columns[:] = -1
            for number in numbering.number(np.arange(numbering.count)).astype(int).tolist():
                traces = self._line(number).traces
                self._numbers[traces[traces >= 0]] = number
                self._columns[traces[traces >= 0]] = np.flatnonzero(traces >= 0)

    def lines(self, traces: IntArray) -> Iterator[tuple[Line, IntArray, IntArray]]:
        """Each line that holds any of `traces`, with which of them and in which columns."""
        numbers, columns = self._numbers[traces], self._columns[traces]
        for number in np.unique(numbers[columns >= 0]).tolist():
            rows = np.flatnonzero((numbers == number) & (columns >= 0))
            yield self._line(number), rows, columns[rows]

    def _line(self, number: int) -> Line:
        return self._survey.line(self._cut and self._cut.but(number=number))
