"""An open seismic file, whose samples are read on demand."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from qdesk.core import FloatArray, IntArray
from qdesk.io.errors import Doubt
from qdesk.io.geometry import Geometry
from qdesk.io.segy._axis import (
    AXIS_FIELDS,
    find_domain,
    find_interval,
    find_starts,
    shift_onto_axis,
    stored_window,
)
from qdesk.io.segy._fields import Trace
from qdesk.io.segy._headers import read_columns
from qdesk.io.segy._layout import Layout, find_layout, layout_doubts
from qdesk.io.segy._options import Domain, ReadOptions
from qdesk.io.segy._positions import find_geometry, position_fields
from qdesk.io.segy._samples import BLOCK_SAMPLES, decode, likelier_format
from qdesk.io.segy._storage import Storage

_MOST_TRACES_AT_ONCE = 2048
_MARGIN = 16  # samples either side of a window, for shifting it by a fraction of one
_DEFAULTS = ReadOptions()


@dataclass(frozen=True, eq=False)
class SeismicFile:
    """A SEG-Y or SU file with its traces on one time axis. Any thread may read from it.

    Parameters
    ----------
    sample_count, interval, start
        The axis that covers every trace from its own delay, in seconds. In depth it is in
        kilometres, so that a factor of 1000 gives the customary unit in both domains.
    options
        The options given, with the domain and the header bytes that were used filled in.
    trace_starts
        The time of each trace's first stored sample, s.
    """

    path: Path
    sample_count: int
    interval: float
    start: float
    domain: Domain
    geometry: Geometry
    doubts: tuple[Doubt, ...]
    options: ReadOptions
    trace_starts: FloatArray = field(repr=False)
    layout: Layout = field(repr=False)
    storage: Storage = field(repr=False)

    @property
    def format_name(self) -> str:
        """For example "SEG-Y, 4-byte IBM float, big-endian"."""
        return self.layout.description

    @property
    def trace_count(self) -> int:
        """Number of whole traces."""
        return self.layout.trace_count

    def read(self, traces: IntArray, samples: slice = slice(None)) -> FloatArray:
        """Float32 `(trace, sample)` on the common axis. A trace index of -1 gives zeros."""
        traces = self._checked(traces)
        wanted = range(self.sample_count)[samples]
        result = np.zeros((traces.size, len(wanted)), np.float32)
        if not wanted:
            return result
        span = range(min(wanted[0], wanted[-1]), max(wanted[0], wanted[-1]) + 1)
        aligned = self.sample_count == self.layout.sample_count
        read_block = self.read_stored if aligned else self._read_shifted
        live = np.flatnonzero(traces >= 0)
        for block in _blocks(live.size, len(span)):
            result[live[block]] = read_block(traces[live[block]], span)[:, :: wanted.step]
        return result

    def read_windows(self, traces: IntArray, first: IntArray, count: int) -> FloatArray:
        """As `read`, but `count` samples from each trace's own `first`; zero beyond the record."""
        traces, first = self._checked(traces), np.asarray(first, dtype=np.int64)
        result = np.zeros((traces.size, count), np.float32)
        aligned = self.sample_count == self.layout.sample_count
        read_block = self._stored_windows if aligned else self._shifted_windows
        live = np.flatnonzero(traces >= 0)
        for block in _blocks(live.size, count) if count else ():
            result[live[block]] = read_block(traces[live[block]], first[live[block]], count)
        return result

    def read_stored(self, traces: IntArray, samples: range) -> FloatArray:
        """Consecutive samples as the file holds them, each trace from its own start."""
        layout = self.layout
        first, stop = (
            layout.header_size + sample * layout.form.width
            for sample in (samples.start, samples.stop)
        )
        result = np.empty((traces.size, len(samples)), np.float32)
        for block in _blocks(traces.size, len(samples)):
            some = traces[block]
            if 2 * (stop - first) > layout.stride and (np.diff(some) == 1).all():
                stored = layout.copy(self.storage, int(some[0]), int(some[-1]) + 1)[:, first:stop]
            else:
                stored = layout.records(self.storage)[some, first:stop]
            result[block] = decode(stored, layout.form, layout.order)
        return result

    def _read_shifted(self, traces: IntArray, wanted: range) -> FloatArray:
        shifts = _in_samples(self.trace_starts[traces] - self.start, self.interval)
        window = stored_window(shifts, wanted, self.layout.sample_count)
        if not window:
            return np.zeros((traces.size, len(wanted)), np.float32)
        return shift_onto_axis(self.read_stored(traces, window), shifts + window.start, wanted)

    def _stored_windows(self, traces: IntArray, first: IntArray, count: int) -> FloatArray:
        layout = self.layout
        length, width = min(count, layout.sample_count), layout.form.width
        within = np.minimum(np.maximum(first, 0), layout.sample_count - length)
        # Rows that start at every byte of the file, so that one index picks each window.
        size = length * width
        rows = self.storage.rows(0, self.storage.size - size + 1, size, 1)
        offsets = layout.start + traces * layout.stride + layout.header_size + within * width
        values = decode(rows[offsets], layout.form, layout.order)
        if length == count and (within == first).all():
            return values
        index = (first - within)[:, None] + np.arange(count)
        inside = (index >= 0) & (index < length)
        return np.where(inside, np.take_along_axis(values, index * inside, axis=1), 0)

    def _shifted_windows(self, traces: IntArray, first: IntArray, count: int) -> FloatArray:
        shifts = _in_samples(self.trace_starts[traces] - self.start, self.interval)
        whole = np.ceil(shifts).astype(np.int64)
        stored = self._stored_windows(traces, first - whole - _MARGIN, count + 2 * _MARGIN)
        values = shift_onto_axis(stored, shifts - whole, range(_MARGIN, _MARGIN + count))
        index = (first - whole)[:, None] + np.arange(count)
        return np.where((index >= 0) & (index < self.layout.sample_count), values, 0)

    def _checked(self, traces: IntArray) -> IntArray:
        traces = np.asarray(traces, dtype=np.int64)
        if traces.size and not -1 <= traces.min() <= traces.max() < self.trace_count:
            raise IndexError(f"Trace indices must be from -1 to {self.trace_count - 1}.")
        return traces


def open_seismic(path: Path, options: ReadOptions = _DEFAULTS) -> SeismicFile:
    """Read the headers of a SEG-Y or SU file, leaving its samples on disk."""
    storage = Storage(path)
    name = storage.name
    layout = find_layout(storage, options.sample_format)
    columns = read_columns(storage, layout, [*AXIS_FIELDS, *position_fields(name, options)])
    interval, interval_doubts = find_interval(
        name, layout, columns[Trace.INTERVAL], options.sample_interval
    )
    starts, start_doubts = find_starts(name, columns, interval, layout.sample_count)
    domain, domain_doubts = find_domain(name, layout, options.domain)
    geometry, resolved, position_doubts = find_geometry(storage, layout, columns, options)
    format_doubts = [] if options.sample_format else _format_doubts(storage, layout)
    latest = math.ceil(_in_samples(starts - starts.min(), interval).max())
    return SeismicFile(
        path=path,
        sample_count=layout.sample_count + latest,
        interval=interval,
        start=float(starts.min()),
        domain=domain,
        geometry=geometry,
        doubts=(
            *layout_doubts(name, layout),
            *format_doubts,
            *interval_doubts,
            *start_doubts,
            *domain_doubts,
            *position_doubts,
        ),
        options=replace(resolved, domain=domain),
        trace_starts=starts if np.ptp(starts) else np.broadcast_to(starts[0], starts.shape),
        layout=layout,
        storage=storage,
    )


def _format_doubts(storage: Storage, layout: Layout) -> list[Doubt]:
    step = math.ceil(layout.trace_count * layout.sample_count / BLOCK_SAMPLES)
    stored = layout.records(storage)[::step, layout.header_size :]
    likelier = likelier_format(stored, layout.form, layout.order)
    if layout.is_su or likelier == layout.form:
        return []
    message = (
        f"{storage.name}: the samples are labelled {layout.form.name} but look like "
        f"{likelier.name}. They were read as labelled, which distorts the spectrum if it is wrong."
    )
    return [Doubt(message, ("sample_format",))]


def _in_samples(times: FloatArray, interval: float) -> FloatArray:
    """Rounded, so that a whole number of samples is exactly whole."""
    return np.round(times / interval, 4)


def _blocks(trace_count: int, sample_count: int) -> Iterator[slice]:
    step = min(max(BLOCK_SAMPLES // sample_count, 1), _MOST_TRACES_AT_ONCE)
    return (slice(first, first + step) for first in range(0, trace_count, step))
