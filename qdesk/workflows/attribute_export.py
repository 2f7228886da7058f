"""An attribute of a whole file, streamed to SEG-Y."""

from collections.abc import Iterator
from functools import lru_cache, partial
from pathlib import Path

import numpy as np

from qdesk import __version__
from qdesk.core import FloatArray, IntArray, Section
from qdesk.io.files import Progress
from qdesk.io.geometry import Gathers
from qdesk.project.declaration import declared
from qdesk.workflows.attributes import Calculator
from qdesk.workflows.streaming import ALL_CORES, Workers, stop_if_cancelled, stream
from qdesk.workflows.survey import Line, Survey


def export_attribute(
    calculator: Calculator, target: Path, progress: Progress, workers: Workers = ALL_CORES
) -> None:
    """Write it with the input's headers. What is undefined becomes zero."""
    process = partial(_process, calculator)
    stream(calculator.survey, target, process, _notes(calculator), progress, workers)


def _process(
    calculator: Calculator, traces: IntArray, samples: FloatArray, starts: FloatArray
) -> FloatArray:
    file = calculator.survey.file
    if not calculator.halo:
        return _defined(calculator.compute(Section(samples, file.interval, starts[0])))
    values = np.zeros((traces.size, file.sample_count), np.float32)
    for line, rows, columns in _lines(calculator.survey, traces):
        stop_if_cancelled()  # in an unsorted file, a chunk holds a little of many lines
        first = columns.min()
        values[rows] = calculator.on_run(line, first, columns.max() + 1)[columns - first]
    if samples.shape != values.shape:  # back from the common time axis to each trace's own
        delays = np.rint((starts - file.start) / file.interval).astype(np.int64)
        own = (delays[:, None] + np.arange(samples.shape[1])).clip(max=file.sample_count - 1)
        values = np.take_along_axis(values, own, axis=1)
    return _defined(values)


def _defined(values: FloatArray) -> FloatArray:
    return values if np.isfinite(values).all() else np.nan_to_num(values, copy=False)


def _notes(calculator: Calculator) -> list[str]:
    settings = calculator.settings
    used = (
        f"{field.setting.label} {field.text(getattr(settings, field.name))}"
        for field in declared(type(settings))
        if field.setting.when and field.applies(settings)
    )
    lines = [f"{calculator.label}, by qdesk {__version__}", ", ".join(used), "Zero where undefined"]
    return [line.upper() for line in lines if line]


def _lines(survey: Survey, traces: IntArray) -> Iterator[tuple[Line, IntArray, IntArray]]:
    """Each line that holds any of `traces`, with which of them and in which columns.

    The lines are those that the file is sorted by.
    """
    cut = survey.sorted_by
    if cut is None:
        yield survey.line(None), np.arange(traces.size), traces
        return
    if survey.gathers:
        numbers = _gather_numbers(survey.gathers)[traces]
    else:
        along = survey.geometry.inlines if cut.direction == "inline" else survey.geometry.crosslines
        assert along is not None
        numbers = along[traces]
    for number in np.unique(numbers).tolist():
        line = survey.line(cut.but(number=number))
        columns = np.flatnonzero(np.isin(line.traces, traces[numbers == number]))
        if columns.size:  # padding and repeated traces have no place on a line
            yield line, np.searchsorted(traces, line.traces[columns]), columns


@lru_cache(maxsize=1)
def _gather_numbers(gathers: Gathers) -> IntArray:
    numbers = np.empty(gathers.order.size, np.int32)
    numbers[gathers.order] = np.repeat(np.arange(1, gathers.count + 1), np.diff(gathers.starts))
    return numbers
