"""How the traces are laid out in a file whose headers may be wrong.

Every layout that the headers suggest is tried against the file itself: it must put a trace header
wherever it expects one, and should end where the file does.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from qdesk.core import InputError
from qdesk.io.errors import Doubt, NeedsSettingError
from qdesk.io.segy._cards import ends_text, has_numbered_cards, is_text
from qdesk.io.segy._fields import (
    FILE_HEADER_SIZE,
    TEXT_SIZE,
    TRACE_HEADER_SIZE,
    Binary,
    ByteArray,
    ByteOrder,
    Trace,
    is_revision_2,
)
from qdesk.io.segy._options import FloatFormat
from qdesk.io.segy._samples import (
    DOUBLE,
    FORMATS,
    IBM,
    IEEE,
    OBSOLETE_FORMATS,
    SampleFormat,
    decode,
)
from qdesk.io.segy._storage import Storage

MAX_SAMPLES = 10_000_000
_MAX_TEXT_HEADERS = 1000
_MAX_EXTENSIONS = 100
_PROBES = 64
_LONGEST_WALK = 200_000
_ORDERS: tuple[ByteOrder, ...] = (">", "<")


class NotSeismicError(InputError):
    """The file is not damaged SEG-Y or SU, but something else."""


@dataclass(frozen=True)
class Layout:
    """Where the traces are in a file, and how they are stored. Sizes and offsets are in bytes."""

    file_header: bytes
    """The text and binary headers; empty for SU."""
    order: ByteOrder
    form: SampleFormat
    sample_count: int
    start: int
    stop: int
    header_size: int = TRACE_HEADER_SIZE
    junk_headers: bool = False
    """Whether only the file's size bears the layout out, so that trace headers must be ignored."""

    @property
    def is_su(self) -> bool:
        """Whether the file is traces alone."""
        return not self.file_header

    @property
    def stride(self) -> int:
        """Size of a trace with its headers."""
        return self.header_size + self.sample_count * self.form.width

    @property
    def trace_count(self) -> int:
        """Number of whole traces."""
        return (self.stop - self.start) // self.stride

    @property
    def leftover(self) -> int:
        """Size of what follows the last whole trace."""
        return (self.stop - self.start) % self.stride

    @property
    def description(self) -> str:
        """The format, as shown to the user."""
        ending = "big" if self.order == ">" else "little"
        return f"{'SU' if self.is_su else 'SEG-Y'}, {self.form.name}, {ending}-endian"

    def records(self, storage: Storage) -> ByteArray:
        """A view of the whole traces, one row of bytes each."""
        return storage.rows(self.start, self.trace_count, self.stride, self.stride)

    def copy(self, storage: Storage, first: int, stop: int) -> ByteArray:
        """Some consecutive rows of `records`, in a way that outlives the file's shrinking."""
        return storage.copy(self.start + first * self.stride, stop - first, self.stride)


def find_layout(storage: Storage, sample_format: FloatFormat | None = None) -> Layout:
    """The layout that the file bears out; InputError with the cause if there is none."""
    layouts = [*_segy_layouts(storage, sample_format), *_su_layouts(storage)]
    fitting = [layout for layout in layouts if _headers_line_up(storage, layout)]
    if not fitting:
        _refuse_varying_lengths(storage, layouts)
        fitting = [layout for layout in layouts if _headers_look_alike(storage, layout)]
    if not fitting:
        fitting = [replace(one, junk_headers=True) for one in layouts if _size_fits(storage, one)]
    if not fitting:
        raise _diagnose(storage, layouts)
    return max(fitting, key=lambda layout: _merit(storage, layout))


def layout_doubts(name: str, layout: Layout) -> Iterator[Doubt]:
    """What the user should know about a layout that disagrees with its headers."""
    header, count = layout.file_header, layout.trace_count
    promised = Binary.TRACE_COUNT.get(header, layout.order) if is_revision_2(header) else 0
    if layout.leftover or count < promised < 2**32:
        where = "inside" if layout.leftover else "before"
        yield Doubt(
            f"{name}: the file is cut short {where} trace {count + 1:,}. Its {count:,} whole "
            "traces were read; copy it again for the rest."
        )
    if layout.junk_headers:
        yield Doubt(
            f"{name}: the trace headers hold junk and were ignored. If the traces look skewed, "
            f"the binary header's count of {layout.sample_count:,} samples is wrong."
        )
    stated = 0 if layout.is_su else Binary.SAMPLE_COUNT.get(header, layout.order)
    if stated not in {0, layout.sample_count} and layout.sample_count < 2**16:
        yield Doubt(
            f"{name}: the binary header gives {stated:,} samples a trace, but the traces hold "
            f"{layout.sample_count:,}, which is what was read."
        )


def _segy_layouts(storage: Storage, sample_format: FloatFormat | None) -> Iterator[Layout]:
    """Every reading of the headers, the most literal first."""
    header = storage.read(0, FILE_HEADER_SIZE)
    if len(header) < FILE_HEADER_SIZE:
        return
    for order in _ORDERS:
        form = _sample_format(header, order, sample_format)
        if form is None:
            continue
        counts = [Binary.SAMPLE_COUNT.get(header, order)]
        extensions, stops = [0], [storage.size]
        if is_revision_2(header):
            counts.insert(0, Binary.LONG_SAMPLE_COUNT.get(header, order))
            stated = (f.get(header, order) for f in (Binary.EXTENSIONS_2_0, Binary.EXTENSIONS_2_1))
            extensions[:0] = [number for number in stated if 0 < number <= _MAX_EXTENSIONS]
            stops.insert(0, storage.size - TEXT_SIZE * max(Binary.TRAILERS.get(header, order), 0))
        for start in _first_trace_offsets(storage, header, order):
            own = _stated_length(storage, start, order)
            for count, extra, stop in dict.fromkeys(product([*counts, own], extensions, stops)):
                if 0 < count <= MAX_SAMPLES and start + TRACE_HEADER_SIZE <= stop:
                    size = TRACE_HEADER_SIZE * (1 + extra)
                    yield Layout(header, order, form, count, start, stop, size)


def _su_layouts(storage: Storage) -> Iterator[Layout]:
    if is_text(storage.read(0, TRACE_HEADER_SIZE)):
        return
    for order in _ORDERS:
        if count := _stated_length(storage, 0, order):
            yield Layout(b"", order, IEEE, count, 0, storage.size)


def _sample_format(
    header: bytes, order: ByteOrder, wanted: FloatFormat | None
) -> SampleFormat | None:
    code = Binary.FORMAT.get(header, order)
    if wanted is None or (wanted == "ieee" and code == DOUBLE.code):
        return FORMATS.get(code)
    swapped_code = Binary.FORMAT.get(header, "<" if order == ">" else ">")
    return None if swapped_code in FORMATS else {"ibm": IBM, "ieee": IEEE}[wanted]


def _first_trace_offsets(storage: Storage, header: bytes, order: ByteOrder) -> list[int]:
    """Where the traces may begin: after the extended text headers as stated, or as found."""
    found = FILE_HEADER_SIZE
    for _ in range(_MAX_TEXT_HEADERS):
        block = storage.read(found, TEXT_SIZE)
        if len(block) < TEXT_SIZE or not is_text(block):
            break
        found += TEXT_SIZE
        if ends_text(block):
            break
    counted = FILE_HEADER_SIZE + TEXT_SIZE * Binary.TEXT_HEADERS.get(header, order)
    stated = Binary.FIRST_TRACE.get(header, order) if is_revision_2(header) else 0
    offsets = dict.fromkeys([stated, counted, found])
    return [offset for offset in offsets if found <= offset < storage.size]


def _stated_length(storage: Storage, offset: int, order: ByteOrder) -> int:
    """The sample count in the trace header at `offset`; zero beyond the end of the file."""
    header = storage.read(offset, TRACE_HEADER_SIZE)
    return Trace.SAMPLE_COUNT.get(header, order) if len(header) == TRACE_HEADER_SIZE else 0


def _probe(storage: Storage, layout: Layout) -> ByteArray:
    """What the layout takes for trace headers, at both ends of the file and across it."""
    count = layout.trace_count
    # What follows the last whole trace is a header too, unless it is padding.
    last = storage.read(layout.stop - layout.leftover, min(layout.leftover, TRACE_HEADER_SIZE))
    count += len(last) == TRACE_HEADER_SIZE and any(last)
    picks = np.union1d(np.arange(min(count, 8)), np.linspace(0, count - 1, _PROBES).astype(int))
    return storage.rows(layout.start, count, TRACE_HEADER_SIZE, layout.stride)[picks]


def _headers_line_up(storage: Storage, layout: Layout) -> bool:
    """Whether every supposed header states one length, even if it is a stale one or none."""
    if layout.trace_count == 0:
        return False
    headers = _probe(storage, layout)
    lengths = Trace.SAMPLE_COUNT.column(headers, layout.order)
    if (lengths != lengths[0]).any():
        return False
    if lengths[0] == layout.sample_count:
        # A lone SU header vouches for nothing but itself.
        return not (layout.is_su and layout.leftover and len(headers) == 1)
    if len(headers) == 1:
        return not layout.leftover
    return _resemblance(headers) > 0.6 and (not layout.leftover or _in_register(headers))


def _headers_look_alike(storage: Storage, layout: Layout) -> bool:
    """A weaker test, for files that fit exactly but whose trace headers state assorted lengths."""
    if layout.is_su or layout.leftover or layout.trace_count < 2:
        return False
    return _resemblance(_probe(storage, layout)) > 0.7


def _size_fits(storage: Storage, layout: Layout) -> bool:
    """The last resort: an exact fit that the first trace header does not contradict."""
    return not (layout.leftover or _stated_length(storage, layout.start, layout.order))


def _resemblance(headers: ByteArray) -> float:
    """The least share of its bytes that any header has in common with the first."""
    return float((headers == headers[0]).mean(axis=1).min())


def _in_register(headers: ByteArray) -> bool:
    """Whether the headers share a value, or which words they fill: a slow drift breaks both."""
    shared = (headers == headers[0]).all(axis=0) & (headers[0] != 0)
    filled = headers.view(np.uint32) != 0
    return bool(shared.any() or (filled == filled[0]).all())


def _merit(storage: Storage, layout: Layout) -> tuple[bool, bool, bool, float]:
    confirmed = _stated_length(storage, layout.start, layout.order) == layout.sample_count
    # An SU length such as 1028 reads the same in both byte orders; only the samples can tell.
    sanity = _share_of_sane_samples(storage, layout) if layout.is_su else 0.0
    return not layout.leftover, confirmed, not layout.is_su, sanity


def _share_of_sane_samples(storage: Storage, layout: Layout) -> float:
    stored = layout.records(storage)[:: max(layout.trace_count // 8, 1), layout.header_size :]
    size = np.abs(decode(stored, layout.form, layout.order))
    return float(np.mean((size > 1e-15) & (size < 1e15)))


def _refuse_varying_lengths(storage: Storage, layouts: list[Layout]) -> None:
    """Raise if stepping from header to header, each by its own length, gets through the file."""
    for layout in layouts:
        offset, lengths = layout.start, list[int]()
        while len(lengths) < _LONGEST_WALK and (
            length := _stated_length(storage, offset, layout.order)
        ):
            lengths.append(length)
            offset += layout.header_size + length * layout.form.width
        reached_end = offset == layout.stop or len(lengths) == _LONGEST_WALK
        if reached_end and len(set(lengths)) > 1:
            raise InputError(
                f"{storage.name}: the traces vary in length, from {min(lengths):,} to "
                f"{max(lengths):,} samples. Export the file with traces of one length."
            )


def _diagnose(storage: Storage, layouts: list[Layout]) -> InputError:
    """The likeliest reason why no layout fits."""
    name, header = storage.name, storage.read(0, FILE_HEADER_SIZE)
    codes = [Binary.FORMAT.get(header, o) for o in _ORDERS if len(header) == FILE_HEADER_SIZE]
    for code in OBSOLETE_FORMATS.keys() & codes:
        return InputError(
            f"{name}: the samples are in the obsolete format {code}, {OBSOLETE_FORMATS[code]}. "
            "Export the file with IBM or IEEE floats."
        )
    if FORMATS.keys().isdisjoint(codes):
        if any(_headers_line_up(storage, layout) for layout in _segy_layouts(storage, "ieee")):
            return NeedsSettingError(
                f"{name}: the sample format code is {codes[0]}, which SEG-Y does not define. "
                "Say whether the samples are IBM or IEEE floats.",
                "sample_format",
            )
        if not has_numbered_cards(header):
            return NotSeismicError(f"{name}: this is not a SEG-Y or SU file. Export it as SEG-Y.")
    if is_revision_2(header) and any(
        code in FORMATS and Binary.LONG_SAMPLE_COUNT.get(header, order) > MAX_SAMPLES
        for code, order in zip(codes, _ORDERS, strict=False)
    ):
        return InputError(
            f"{name}: the header gives over {MAX_SAMPLES:,} samples a trace. Export shorter traces."
        )
    stated = next((layout for layout in layouts if not layout.is_su), None)
    return InputError(f"{name}: {_damage(storage.size, stated)}. Copy or export it again.")


def _damage(size: int, stated: Layout | None) -> str:
    if size < FILE_HEADER_SIZE:
        return "the file is cut short inside its SEG-Y headers"
    if size < FILE_HEADER_SIZE + TRACE_HEADER_SIZE:
        return "the file has SEG-Y headers but no traces"
    if stated is None:
        return "the SEG-Y headers give no usable sample format and count, or no traces follow them"
    traces = f"{stated.sample_count:,} samples of {stated.form.name}"
    if stated.trace_count == 0:
        return (
            f"the file is cut short, or its headers are wrong: it holds no whole trace of {traces}"
        )
    return (
        f"the headers give {traces} a trace, but the traces are not of that length: the count or "
        "the format is wrong, the lengths vary, or bytes are missing"
    )
