"""One pass through a cube, keeping what any map of an interval needs."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import BoolArray, FloatArray, IntArray
from qdesk.core._errors import InputError
from qdesk.core._section import Section
from qdesk.core.estimation.internal import is_live, is_muted, window_samples
from qdesk.core.inversion.internal import check_taper
from qdesk.core.mapping._cells import Cells
from qdesk.core.mapping._surface import SurfaceSpectra, surface_spectra
from qdesk.core.spectra.internal import cut_windows, make_taper, trace_spectra

_USUAL_WINDOW, _FEWEST_SAMPLES = 0.4, 16
_LENT = 4  # traces either side of a lone pick that are windowed at its times
_WIDEST_PAIR = 3  # traces, unless all of the line's are further apart
_LEAKAGE_LINES = 24  # the leakage is smooth, so some lines speak for all


def measure_surface(
    lines: Iterable[Section],
    top: ArrayLike,
    base: ArrayLike,
    *,
    window: float | None = None,
    taper: float = 0.5,
) -> SurfaceSpectra:
    """The spectra of windows on two surfaces, from which `q_map` makes maps at any radius.

    Lines are read once, one at a time. The spectra take at most 110 MB: on a large survey they are
    summed in square cells of traces.

    Parameters
    ----------
    lines
        One section for each inline, with a trace for each crossline; a hole is a dead trace. Each
        may have its own start, and need reach only 0.75 window lengths beyond the picks.
    top, base
        Centres of the windows, s, `(inline, crossline)`, with NaN where unpicked.
    window
        Length of both windows, s. By default 0.4, or less to fit between the surfaces.
    taper
        Share of the window that lies in its cosine flanks, from 0 to 1.

    Raises
    ------
    InputError
        If the lines do not match the surfaces, or no trace is live in both windows.
    """
    check_taper(taper)
    upper, lower, separation = _surfaces(top, base)
    picked = separation > 0
    rows = np.flatnonzero(picked.any(axis=1))
    sampled = set(rows[:: 1 + rows.size // _LEAKAGE_LINES].tolist())
    used = np.zeros(picked.shape, bool)
    cells, length, row = None, 0.0, -1
    for row, line in enumerate(lines):
        if row >= len(picked) or line.trace_count != picked.shape[1]:
            raise _mismatch(picked, f"line {row + 1} of the cube has {line.trace_count} traces")
        if not picked[row].any():
            continue
        if cells is None:
            length = _length(separation[picked], line.interval) if window is None else window
            # Lines may be cut short, so only the limits that do not depend on the record apply.
            count = window_samples(Section(np.zeros((1, 4096)), line.interval), length)
            cells = Cells.empty(picked.shape, make_taper(count, line.interval, taper))
        if not np.isclose(line.interval, cells.taper.interval):
            raise InputError(f"Line {row + 1} has another sample interval than those before it.")
        times = np.where(picked[row], [upper[row], lower[row]], np.nan)
        used[row] = _add_line(cells, row, line, times, leakage=row in sampled)
    if cells is None or row < rows[-1]:
        raise _mismatch(picked, f"the cube has {row + 1} lines")
    if not used.any():
        raise InputError(
            "On every trace a window is dead, or reaches into a mute or past the record. "
            "Move the windows or shorten them."
        )
    warnings = _warnings(separation, used, length - cells.taper.interval)
    return surface_spectra(cells, used, np.where(picked, separation, np.nan), length, warnings)


def _surfaces(top: ArrayLike, base: ArrayLike) -> tuple[FloatArray, FloatArray, FloatArray]:
    upper, lower = (np.asarray(times, dtype=np.float64) for times in (top, base))
    if upper.ndim != 2 or upper.shape != lower.shape:
        raise InputError(
            "The top and base must be (inline, crossline) grids of one shape, "
            f"not {upper.shape} and {lower.shape}."
        )
    both = np.isfinite(upper) & np.isfinite(lower)
    if not both.any():
        raise InputError("No trace has both a top and a base. Pick both over the same traces.")
    separation = np.subtract(lower, upper, out=np.full(upper.shape, np.nan), where=both)
    if not np.any(separation > 0):
        raise InputError("The base must lie below the top. Swap them or move one.")
    return upper, lower, separation


def _mismatch(picked: BoolArray, found: str) -> InputError:
    rows, columns = picked.shape
    return InputError(f"The surfaces have {rows} lines of {columns} traces, but {found}.")


def _length(separations: FloatArray, interval: float) -> float:
    fitting = min(_USUAL_WINDOW, float(np.median(separations)))
    return max(round(fitting, 3), _FEWEST_SAMPLES * interval)


def _add_line(
    cells: Cells, row: int, line: Section, times: FloatArray, *, leakage: bool
) -> BoolArray:
    """Add a line's windows, at `times` `(2, trace)`, to the cells. Returns the picks used."""
    placed = (times[0] >= line.start) & (times[1] <= line.end)
    placed &= times[1] - times[0] >= line.interval
    used = np.zeros_like(placed)
    if not placed.any():
        return used
    columns, sources = _with_neighbours(placed)
    times = times[:, sources]
    cutouts = [cut_windows(line, columns, centres, cells.taper.weights.size) for centres in times]
    whole = [is_live(cutout.windows) & ~is_muted(cutout.windows) for cutout in cutouts]
    live = np.flatnonzero(whole[0] & whole[1])
    columns = columns[live]
    if not placed[columns].any():
        return used
    windows = [trace_spectra(cutout.take(live), cells.taper) for cutout in cutouts]
    cells.add(row, columns, _pairs(columns, placed), windows, (times[1] - times[0])[live])
    if leakage or not cells.leakage.any():
        cells.add_leakage(windows)
    used[columns] = placed[columns]
    return used


def _with_neighbours(placed: BoolArray) -> tuple[IntArray, IntArray]:
    """The traces to window, and the pick that each follows.

    Noise is told from signal along the line, so a pick made on a crossline borrows its neighbours.
    """
    sources = np.where(placed, np.arange(placed.size), -1)
    beside = np.pad(placed, 1)
    lone = np.flatnonzero(placed & ~beside[2:] & ~beside[:-2])
    for step in sorted(range(-_LENT, _LENT + 1), key=abs):
        target = (lone + step).clip(0, placed.size - 1)
        sources[target] = np.where(sources[target] < 0, lone, sources[target])
    columns = np.flatnonzero(sources >= 0)
    return columns, sources[columns]


def _pairs(columns: IntArray, placed: BoolArray) -> IntArray:
    """`(2, pair)`: neighbours among `columns` of which at least one is picked."""
    if columns.size == 1:
        return np.zeros((2, 1), np.int64)
    gaps = np.diff(columns)
    near = gaps <= max(_WIDEST_PAIR, 2 * np.median(gaps))
    first = np.flatnonzero(near & (placed[columns[1:]] | placed[columns[:-1]]))
    if not first.size:
        return np.tile(np.flatnonzero(placed[columns]), (2, 1))
    return np.array([first, first + 1])


def _warnings(separation: FloatArray, used: BoolArray, length: float) -> tuple[str, ...]:
    found = []
    if lost := np.count_nonzero(np.isfinite(separation) & ~used):
        found.append(
            "Traces left out as dead or muted, or because the surfaces cross or leave the record: "
            f"{lost}."
        )
    if np.median(separation[used]) < length:
        found.append(
            "The windows overlap, so they share beds and the map mixes in the rock around the "
            "interval. Shorten them."
        )
    return tuple(found)
