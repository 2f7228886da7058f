"""Seismic files built byte by byte from the standard, independently of qdesk's own writer."""

import math
import struct

import numpy as np

# The type of each trace header field that is not a 4-byte integer.
SHORT_FIELDS = {29: "h", 69: "h", 71: "h", 89: "h", 109: "h", 115: "H", 117: "h", 215: "h"}
SAMPLE_TYPES = {
    2: "i4", 3: "i2", 5: "f4", 6: "f8", 8: "i1", 9: "i8", 10: "u4", 11: "u2", 12: "u8", 16: "u1",
}  # fmt: skip


def noise(traces=6, samples=50, seed=0):
    """Float32 amplitudes that differ everywhere."""
    return np.random.default_rng(seed).normal(0, 1000, (traces, samples)).astype(np.float32)


def cube_numbers(inlines, crosslines):
    """The inline and crossline of each trace of a full cube sorted by inline."""
    rows, columns = np.meshgrid(inlines, crosslines, indexing="ij")
    return rows.ravel(), columns.ravel()


def text_block(*cards, encoding="cp037"):
    """A 3200-byte text header whose first cards hold `cards`."""
    padded = [*cards, *[""] * (40 - len(cards))]
    return "".join(f"C{n:2d} {card}".ljust(80) for n, card in enumerate(padded, 1)).encode(encoding)


def ibm_word(value):
    """An IBM float, from its definition: a sign, a power of 16 and a 24-bit fraction."""
    if value == 0:
        return 0
    power = math.ceil(math.frexp(value)[1] / 4)
    return (value < 0) << 31 | (power + 64) << 24 | round(abs(value) / 16.0**power * 2**24)


def sample_bytes(trace, code, order):
    """One trace's samples in the SEG-Y format `code`."""
    if code == 1:
        return struct.pack(f"{order}{len(trace)}I", *(ibm_word(float(v)) for v in trace))
    if code in (7, 15):
        ending = "big" if order == ">" else "little"
        return b"".join(int(v).to_bytes(3, ending, signed=code == 7) for v in trace)
    return np.asarray(trace).astype(order + SAMPLE_TYPES[code]).tobytes()


def trace_bytes(samples, *, interval=4000, code=5, order=">", headers=None, extensions=0):
    """Traces with their headers: an SU file. `headers` maps a byte to a value, or one a trace."""
    parts = []
    for index, trace in enumerate(samples):
        header = bytearray(240)
        fields = {1: index + 1, 115: len(trace) % 2**16, 117: interval, **(headers or {})}
        for byte, values in fields.items():
            value = int(values[index] if np.ndim(values) else values)
            struct.pack_into(order + SHORT_FIELDS.get(byte, "i"), header, byte - 1, value)
        parts += [header, bytes(range(240)) * extensions, sample_bytes(trace, code, order)]
    return b"".join(parts)


def segy_bytes(samples, *, text=None, binary=None, extended=(), **traces):
    """A SEG-Y file. `binary` maps a byte to a 2-byte value or to a (struct code, value) pair.

    The interval is in microseconds. Other arguments are those of `trace_bytes`.
    """
    header = bytearray((text or text_block("A TEST FILE")).ljust(3600, b"\0"))
    fields = {
        3217: traces.get("interval", 4000),
        3221: ("H", len(samples[0]) % 2**16),
        3225: traces.get("code", 5),
        3505: len(extended),
        **(binary or {}),
    }
    for byte, entry in fields.items():
        code, value = entry if isinstance(entry, tuple) else ("h", entry)
        struct.pack_into(traces.get("order", ">") + code, header, byte - 1, value)
    return b"".join([header, *extended, trace_bytes(samples, **traces)])


def segy_file(path, samples, **arguments):
    """Write `segy_bytes` to `path`, and return the path."""
    path.write_bytes(segy_bytes(samples, **arguments))
    return path
