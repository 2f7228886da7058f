"""Tables of an earth's layers, and of a wavelet's samples."""

import re
from collections.abc import Sequence
from itertools import islice
from pathlib import Path

import numpy as np

from qdesk.core import FloatArray, InputError
from qdesk.io import cells
from qdesk.io.geometry import FOOT
from qdesk.io.headings import is_comment, uncommented
from qdesk.io.table import Column, parse_table
from qdesk.io.text import MAX_SMALL_BYTES, Text
from qdesk.io.workbook import table_text

_MOST_LAYERS = 20_000
_NAMES = {
    "thickness": "thickness|thick|dz|h",
    "top": "top",
    "vp": "vp|velocity|v",
    "vs": "vs",
    "density": "density|rho|rhob|dens?",
    "qp": "qp?",
    "qs": "qs",
}
_HALF_SPACE = {"half-space", "halfspace"}
_WHEN_EMPTY = {"vs": "half of Vp", "qp": "no loss", "qs": "the same as Qp"}
_HEADING_LINES = 30
_TIME, _AMPLITUDE = "t|time|twt|lag", "a|amp|ampl|amplitude|wavelet|value"
_IN_TIME = r"(?<![a-z/])(ms|s|twt|time)(?![a-z])"
_COUNT = "sample|index|no|n"
_SECONDS = {"s": 1.0, "ms": 1e-3, "us": 1e-6}
_FINEST, _COARSEST = 1e-6, 0.1  # s
_Row = tuple[int, list[str]]


def holds_layers(text: Text) -> bool:
    """Whether a table has headings for Vp and for each layer's thickness or top."""
    try:
        return bool(_headed(text, _HEADING_LINES)[0])
    except InputError:  # it has the headings, and the reader says what is wrong below them
        return True


def heads_wavelet(columns: tuple[Column, ...]) -> bool:
    """Whether columns are an amplitude, and a time that starts no later than zero."""
    times, amplitudes = (_named(columns, form) for form in (_TIME, _AMPLITUDE))
    return bool(times and amplitudes and times.values[0] <= 0 < times.values[-1])


def read_earth_layers(path: Path) -> list[dict[str, float]]:
    """Each layer's thickness, vp, vs, density, qp and qs, in SI units, as far as they are given."""
    headings, rows, separator = _headed(table_text(path, MAX_SMALL_BYTES), 2 * _MOST_LAYERS)
    if not headings or "density" not in headings:
        raise InputError(
            f"{path.name}: a table of layers needs columns headed thickness, vp and density. "
            "It may also have vs, qp and qs."
        )
    if not 2 <= len(rows) <= _MOST_LAYERS:
        raise InputError(f"{path.name}: a table needs from 2 to {_MOST_LAYERS:,} layers.")
    mark, unsettled = cells.find_decimal_mark((cell for _, row in rows for cell in row), separator)
    columns = {}
    for name, (index, heading) in headings.items():
        texts = [(number, row[index] if index < len(row) else "") for number, row in rows]
        if name == ("thickness" if "thickness" in headings else "top"):
            if re.search(_IN_TIME, heading):
                raise InputError(f"{path.name}: the layers are in time. Give them in m or ft.")
            if unsettled:
                cells.refuse_unsettled(path.name, (text for _, text in texts), separator)
        values = np.array([_number(path, name, number, text, mark) for number, text in texts])
        columns[name] = values * _unit(name, heading, values)
    if (tops := columns.pop("top", None)) is not None and "thickness" not in columns:
        columns["thickness"] = np.diff(np.append(0, tops[1:]), append=np.nan)
    columns["thickness"][-1] = np.nan
    for name in ("thickness", "vp", "density"):
        missing = np.isnan(columns[name][: len(rows) - (name == "thickness")])
        if missing.any():
            raise InputError(f"{path.name}: line {rows[int(missing.argmax())][0]} has no {name}.")
    return [
        {name: float(values[i]) for name, values in columns.items() if np.isfinite(values[i])}
        for i in range(len(rows))
    ]


def read_wavelet(path: Path) -> tuple[FloatArray, float]:
    """From columns of time and amplitude: samples with time zero in the middle, and their step."""
    table = parse_table(table_text(path, MAX_SMALL_BYTES))
    columns = [x for x in table.columns if x.labels is None or _named([x], f"{_TIME}|{_AMPLITUDE}")]
    if len(columns) < 2:
        raise InputError(f"{path.name}: a wavelet needs a column of times and one of amplitudes.")
    columns = [x for x in columns if not _named([x], _COUNT)] if columns[2:] else columns
    time = _named(columns, _TIME) or columns[0]
    others = [x for x in columns if x is not time] or columns
    times, samples = time.numbers(), (_named(others, _AMPLITUDE) or others[0]).numbers()
    steps = np.diff(times)
    if steps.size < 2 or not (steps > 0).all() or np.ptp(steps) > 0.02 * steps.mean():
        raise InputError(f"{path.name}: a wavelet's times must rise in equal steps.")
    step = float(steps.mean())
    # Without a unit: no wavelet is sampled as finely as 0.02 ms, or as coarsely as 0.02 s.
    interval = round(step * _SECONDS.get(time.unit, 1e-3 if step > 0.02 else 1), 7)
    if not _FINEST <= interval <= _COARSEST:
        raise InputError(f"{path.name}: a wavelet's times must be in ms or s, not {step:g} apart.")
    return centred(path, samples, times[0] / step), interval


def centred(path: Path, samples: FloatArray, first: float) -> FloatArray:
    """A wavelet that starts `first` samples from time zero, padded to have that in the middle."""
    if not np.isfinite(samples).all() or not samples.any():
        raise InputError(f"{path.name}: a wavelet's amplitudes must be numbers, and not all zero.")
    before, after = -round(first), round(first) + samples.size - 1
    if min(before, after) < 0:
        raise InputError(f"{path.name}: a wavelet's times must include zero.")
    return np.pad(samples, (max(after - before, 0), max(before - after, 0)))


def _named(columns: Sequence[Column], form: str) -> Column | None:
    return next((x for x in columns if re.fullmatch(form, x.name, re.IGNORECASE)), None)


def _headed(file: Text, most: int) -> tuple[dict[str, tuple[int, str]], list[_Row], str]:
    """The place and heading of each known column, the rows below them, and their separator."""
    lines = list(islice(file.lines(), most))
    data = [(number, text) for number, text in lines if not is_comment(text)]
    separator = cells.find_separator([text for _, text in data[:_HEADING_LINES]])
    for number, text in lines[:_HEADING_LINES]:
        # A unit in brackets belongs to the name before it, even between spaces.
        row = cells.split(re.sub(r"\s+(?=[(\[])", "", uncommented(text)), separator)
        found = {
            name: (index, cell.lower())
            for name, pattern in _NAMES.items()
            for index, cell in reversed(list(enumerate(row)))
            if re.match(rf"({pattern})($|[\s_(\[])", cell.strip(), re.IGNORECASE)
        }
        if "vp" in found and found.keys() & {"thickness", "top"}:
            rows = [(n, _cells(x, separator, len(row))) for n, x in data if n > number]
            if rows and not any(map(_is_value, rows[0][1])):
                units = dict(enumerate(cell.lower() for cell in rows[0][1]))
                found = {k: (i, f"{x} {units.get(i, '')}") for k, (i, x) in found.items()}
            rows = [(n, x) for n, x in rows if any(map(_is_value, x))]
            for line, values in rows:
                cells.refuse_extra_numbers(file.name, line, values, len(row))
            return found, [(n, x) for n, x in rows if not cells.is_summary(x)], separator
    return {}, [], separator


def _is_value(cell: str) -> bool:
    """A row of formulas that all failed is still a layer."""
    return cells.is_number(cell) or cells.is_error(cell)


def _cells(line: str, separator: str, width: int) -> list[str]:
    row = cells.split(line, separator)
    return cells.split_row(line, separator) if len(row) > width else row


def _number(path: Path, name: str, line: int, text: str, mark: str) -> float:
    if cells.is_left_open(text) or text.strip().lower() in _HALF_SPACE:
        return np.nan
    value = cells.parse_number(text, mark)
    # A layer may lack these, so a value that went missing would pass unseen.
    if name in _WHEN_EMPTY and not cells.is_number(text):
        raise InputError(
            f"{path.name}: {name} on line {line} is {text}, not a number. Correct it, or leave "
            f"the cell empty for {_WHEN_EMPTY[name]}."
        )
    if value is None:
        raise InputError(f"{path.name}: {name} on line {line} is {text}, not a number.")
    return value


def _unit(name: str, heading: str, values: FloatArray) -> float:
    """The factor to SI. No rock is as slow as 20 m/s or as light as 20 kg/m3."""
    if name in {"qp", "qs"}:
        return 1
    if "km" in heading or (name in {"vp", "vs", "density"} and not (values > 20).any()):
        return 1000
    return FOOT if re.search("ft|feet", heading) and name != "density" else 1
