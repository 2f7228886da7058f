"""The vertical axis: the sample interval, when each trace starts, and time or depth."""

import math
import re

import numpy as np

from qdesk.core import FloatArray, InputError, IntArray
from qdesk.io.errors import Doubt, NeedsSettingError
from qdesk.io.segy._cards import read_cards
from qdesk.io.segy._fields import TEXT_SIZE, Binary, ByteOrder, Trace, is_revision_2, scaled
from qdesk.io.segy._headers import Columns
from qdesk.io.segy._layout import Layout
from qdesk.io.segy._options import Domain

AXIS_FIELDS = (Trace.INTERVAL, Trace.DELAY, Trace.TIME_SCALAR)

_SHORTEST_INTERVAL, _LONGEST_INTERVAL = 1e-8, 1.0
_TIME_SCALARS = (1, 10, 100, 1000, 10000)
_LATEST_START = 100.0
_DELAY_REACH = 10.0
_DELAY_REACH_SAMPLES = 20_000
_SINC_REACH = 8

# "PSDM" and "depth migration" are absent on purpose: such data is often stretched back to time.
_SAYS_DEPTH = re.compile(
    r"\bdepth min\b|(?<!to )\bdepth domain\b|\b(domain|z.?axis|vertical axis)\W+depth\b"
    r"|\b(sample (interval|rate)|depth (step|interval)|z.?unit)\W+[\d.]*\s*(m|met(er|re)s?|ft|feet)"
    r"\b(?![./]s)",
    re.IGNORECASE,
)
_SAYS_TIME = re.compile(
    r"\btime min\b|\b(domain|z.?axis|vertical axis)\W+(time|twt)\b"
    r"|\b(stretched|converted|scaled)( back)? (to|into) (time|twt)\b|\bdepth.to.time\b",
    re.IGNORECASE,
)


def find_interval(
    name: str, layout: Layout, on_traces: IntArray, given: float | None
) -> tuple[float, list[Doubt]]:
    """The sample interval, s, from the user, the binary header or the trace headers."""
    if given is not None:
        if not _SHORTEST_INTERVAL <= given <= _LONGEST_INTERVAL:
            raise InputError(
                f"{name}: a sample interval of {given * 1e3:g} ms is out of range. Give one above "
                "zero and up to 1000 ms."
            )
        return given, []
    values, counts = np.unique(on_traces[on_traces > 0], return_counts=True)
    in_binary = _binary_interval(layout)
    if not in_binary and not values.size:
        where = "the trace headers" if layout.is_su else "both the binary and the trace headers"
        raise NeedsSettingError(
            f"{name}: the sample interval is zero or negative in {where}.", "sample_interval"
        )
    microseconds = in_binary or float(values[counts.argmax()])
    others = values[np.abs(values - microseconds) >= 1]
    if not others.size:
        return microseconds / 1e6, []
    where = "the binary header" if in_binary else "most trace headers"
    conflict = (
        f"{name}: the sample interval is {microseconds / 1e3:g} ms in {where} but "
        f"{others[0] / 1e3:g} ms in {np.isin(on_traces, others).sum():,} trace headers. "
        f"{microseconds / 1e3:g} ms was used, and every Q depends on it."
    )
    return microseconds / 1e6, [Doubt(conflict, ("sample_interval",))]


def _binary_interval(layout: Layout) -> float:
    """In microseconds; zero if unset."""
    if layout.is_su:
        return 0
    if is_revision_2(layout.file_header):
        exact = Binary.EXACT_INTERVAL.get(layout.file_header, layout.order)
        if _SHORTEST_INTERVAL <= exact / 1e6 <= _LONGEST_INTERVAL:
            return exact
    return max(Binary.INTERVAL.get(layout.file_header, layout.order), 0)


def stamp_interval(file_header: bytearray, order: ByteOrder, interval: float) -> int:
    """Put `interval` in a binary header, and return the value for the trace headers."""
    microseconds = interval * 1e6
    whole = round(microseconds) if microseconds < 2**15 - 1 else 0
    Binary.INTERVAL.put(file_header, order, whole)
    if not math.isclose(whole, microseconds):
        raise_to_revision_2(file_header, order)
    if is_revision_2(file_header):
        Binary.EXACT_INTERVAL.put(file_header, order, microseconds)
    return whole


def raise_to_revision_2(file_header: bytearray, order: ByteOrder) -> None:
    """Make room for values that revision 1 cannot hold, clearing any junk from the new fields."""
    if not is_revision_2(file_header):
        file_header[3260:3300] = bytes(40)
        file_header[3506:3532] = bytes(26)
        file_header[3500:3502] = b"\2\0"
        Binary.BYTE_ORDER.put(file_header, order, 0x01020304)


def find_starts(
    name: str, columns: Columns, interval: float, sample_count: int
) -> tuple[FloatArray, list[Doubt]]:
    """The time of each trace's first sample, s."""
    # Before revision 1 the scalar's bytes were free for any use.
    scalars = columns[Trace.TIME_SCALAR]
    scalars = np.where(np.isin(np.abs(scalars), _TIME_SCALARS), scalars, 1)
    starts = scaled(columns[Trace.DELAY], scalars) / 1e3
    usual = float(np.quantile(starts, 0.5, method="lower"))
    if abs(usual) > _LATEST_START:
        usual = 0.0
    # The common axis spans every start, so one wild value would make every trace enormous.
    reach = max(min(_DELAY_REACH, _DELAY_REACH_SAMPLES * interval), sample_count * interval)
    wild = np.abs(starts - usual) > reach
    if not wild.any():
        return starts, []
    first = int(wild.argmax())
    message = (
        f"{name}: the delay is implausible on {wild.sum():,} of the traces, such as "
        f"{starts[first] * 1e3:g} ms on trace {first + 1:,}. They were started at "
        f"{usual * 1e3:g} ms."
    )
    return np.where(wild, usual, starts), [Doubt(message)]


def find_domain(name: str, layout: Layout, given: Domain | None) -> tuple[Domain, list[Doubt]]:
    """Time, unless the user or the text header says depth: no field of SEG-Y does."""
    if given is not None:
        return given, []
    text = "\n".join(read_cards(layout.file_header[:TEXT_SIZE]))
    clue = _SAYS_DEPTH.search(text)
    if clue is None or _SAYS_TIME.search(text):
        return "time", []
    message = f'{name}: the text header says "{clue[0]}", so the data was taken to be in depth.'
    return "depth", [Doubt(message, ("domain",))]


def shift_onto_axis(stored: FloatArray, shifts: FloatArray, wanted: range) -> FloatArray:
    """Samples `wanted` of an axis on which each trace starts `shifts` samples late."""
    whole = np.ceil(shifts).astype(np.int64)
    result = np.zeros((len(stored), len(wanted)), np.float32)
    values = _advance(stored, whole - shifts)
    for shift in np.unique(whole).tolist():
        first, stop = max(wanted.start, shift), min(wanted.stop, shift + stored.shape[1])
        if first < stop:
            rows = whole == shift
            columns = slice(first - wanted.start, stop - wanted.start)
            result[rows, columns] = values[rows, first - shift : stop - shift]
    return result


def stored_window(shifts: FloatArray, wanted: range, sample_count: int) -> range:
    """The stored samples that `shift_onto_axis` draws on."""
    first = max(wanted.start - math.ceil(shifts.max()) - _SINC_REACH, 0)
    return range(first, min(wanted.stop - math.floor(shifts.min()) + _SINC_REACH, sample_count))


def _advance(samples: FloatArray, fractions: FloatArray) -> FloatArray:
    """Each trace as sampled a fraction of a sample later, by a windowed sinc."""
    rows = np.flatnonzero(fractions)
    if not rows.size:
        return samples
    distance = np.arange(1 - _SINC_REACH, _SINC_REACH + 1) - fractions[rows, None]
    weights = np.sinc(distance) * np.i0(5 * np.sqrt(1 - (distance / _SINC_REACH) ** 2))
    weights = (weights / weights.sum(axis=1, keepdims=True)).astype(np.float32)
    padded = np.pad(np.nan_to_num(samples[rows]), ((0, 0), (_SINC_REACH - 1, _SINC_REACH)))
    windows = np.lib.stride_tricks.sliding_window_view(padded, 2 * _SINC_REACH, axis=1)
    moved = np.einsum("tsk,tk->ts", windows, weights)
    result = samples.copy()
    result[rows] = np.where(np.isnan(samples[rows]), np.nan, moved)
    return result
