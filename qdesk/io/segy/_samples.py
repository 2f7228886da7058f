"""The formats that samples are stored in, to and from float32."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qdesk.core import FloatArray
from qdesk.io.segy._fields import ByteArray, ByteOrder


class SampleFormat(NamedTuple):
    """A format's code in the binary header, its name, bytes per sample and numpy kind."""

    code: int
    name: str
    width: int
    kind: str


IBM = SampleFormat(1, "4-byte IBM float", 4, "u")
IEEE = SampleFormat(5, "4-byte IEEE float", 4, "f")
DOUBLE = SampleFormat(6, "8-byte IEEE float", 8, "f")
FORMATS = {
    form.code: form
    for form in (
        IBM,
        SampleFormat(2, "4-byte integer", 4, "i"),
        SampleFormat(3, "2-byte integer", 2, "i"),
        IEEE,
        DOUBLE,
        SampleFormat(7, "3-byte integer", 3, "i"),
        SampleFormat(8, "1-byte integer", 1, "i"),
        SampleFormat(9, "8-byte integer", 8, "i"),
        SampleFormat(10, "4-byte unsigned integer", 4, "u"),
        SampleFormat(11, "2-byte unsigned integer", 2, "u"),
        SampleFormat(12, "8-byte unsigned integer", 8, "u"),
        SampleFormat(15, "3-byte unsigned integer", 3, "u"),
        SampleFormat(16, "1-byte unsigned integer", 1, "u"),
    )
}
OBSOLETE_FORMATS = {4: "4-byte fixed point with gain"}

BLOCK_SAMPLES = 1 << 16
"""Samples to convert at a time: few enough for the temporaries to stay in the cache."""

_SIGN = 0x80000000
_IBM_EXPONENT = 0x7F000000
_IBM_FRACTION = 0x00FFFFFF
_IBM_LEADING_DIGIT = 0x00F00000
_IEEE_EXPONENT_UNIT = 1 << 23


def decode(stored: ByteArray, form: SampleFormat, order: ByteOrder) -> FloatArray:
    """Rows of stored bytes as rows of float32. What is infinite or too large becomes NaN."""
    with np.errstate(over="ignore", invalid="ignore"):
        if form == IBM:
            values = _from_ibm(stored.view(order + "u4").astype(np.uint32))
        elif form.width == 3:
            values = _from_three_bytes(stored, form.kind, order)
        else:
            values = stored.view(f"{order}{form.kind}{form.width}").astype(np.float32)
        finite = np.isfinite(values)
    if not finite.all():
        values[~finite] = np.nan
    return values


def encode(values: FloatArray, form: SampleFormat, order: ByteOrder, into: ByteArray) -> None:
    """Store rows of values in a floating-point format. IBM has no NaN, and gets zero for it."""
    words = into.view(f"{order}{form.kind}{form.width}")
    if form != IBM:
        words[:] = values
        return
    step = max(BLOCK_SAMPLES // values.shape[1], 1)
    for first in range(0, len(values), step):
        words[first : first + step] = _to_ibm(values[first : first + step])


def likelier_format(stored: ByteArray, form: SampleFormat, order: ByteOrder) -> SampleFormat:
    """IEEE for samples wrongly labelled IBM, and the reverse; otherwise `form`.

    An IBM float's leading hexadecimal digit is never zero. In IEEE floats of seismic amplitudes
    the same four bits are zero about one time in twelve.
    """
    if form not in {IBM, IEEE}:
        return form
    words = np.unique(stored.view(order + "u4").astype(np.uint32))
    words = words[words & _IBM_FRACTION != 0]
    unnormalised = np.count_nonzero(words & _IBM_LEADING_DIGIT == 0)
    if form == IBM:
        return IEEE if unnormalised > max(0.01 * words.size, 1) else IBM
    # Only values that swing through zero are sure to visit every exponent.
    swings = words.size > 1000 and 0.3 < np.mean(words >> 31) < 0.7
    return IBM if swings and not unnormalised and np.unique(words >> 24).size > 2 else IEEE


def _from_ibm(words: NDArray[np.uint32]) -> FloatArray:
    """fraction * 16**(exponent - 70), for a 24-bit whole fraction. Overwrites `words`."""
    values = (words & _IBM_FRACTION).view(np.int32).astype(np.float32)
    # The power can be beyond float32, but its square root cannot, and IBM's exponent bits already
    # lie where that root needs them. Exponents under 7 underflow to zero either way.
    root = words & _IBM_EXPONENT
    np.maximum(root, 7 << 24, out=root)
    root -= 13 * _IEEE_EXPONENT_UNIT
    values *= root.view(np.float32)
    words &= _SIGN
    root |= words
    values *= root.view(np.float32)
    return values


def _to_ibm(values: FloatArray) -> NDArray[np.uint32]:
    bits = np.ascontiguousarray(values, dtype=np.float32).view(np.uint32)
    size = bits & (_SIGN - 1)
    normal = size - _IEEE_EXPONENT_UNIT < 254 * _IEEE_EXPONENT_UNIT
    # With the bias changed, the power of two divided by four is the power of sixteen...
    size += 133 * _IEEE_EXPONENT_UNIT
    words = (size >> 1) & _IBM_EXPONENT
    # ...and the remainder scales the significand to a fraction between 2**20 and 2**24.
    size &= 4 * _IEEE_EXPONENT_UNIT - 1
    size += (127 + 20) * _IEEE_EXPONENT_UNIT
    words |= np.rint(size.view(np.float32)).astype(np.int32).view(np.uint32)
    words |= bits & _SIGN
    words *= normal
    return words.view(np.uint32)


def _from_three_bytes(stored: ByteArray, kind: str, order: ByteOrder) -> FloatArray:
    triples = stored.reshape(len(stored), -1, 3)
    words = np.zeros((*triples.shape[:2], 4), np.uint8)
    words[..., :3] = triples if order == ">" else triples[..., ::-1]
    return (words.view(f">{kind}4")[..., 0] >> 8).astype(np.float32)
