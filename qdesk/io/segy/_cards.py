"""The text header: forty cards of eighty characters, in EBCDIC or ASCII."""

import re
import string
import textwrap
import unicodedata
from collections.abc import Sequence

from qdesk.io.segy._fields import TEXT_SIZE

_WIDTH = 80
_COUNT = 40
_LABEL_WIDTH = 4
_EBCDIC, _ASCII = "cp037", "latin-1"
_PLAIN = frozenset(string.ascii_letters + string.digits + " ")
_SPELT = str.maketrans({"–": "-", "−": "-", "×": "x", "°": " deg"})
_BLANK_CARD = re.compile(r"(C ?\d{0,2})?\s*", re.IGNORECASE)
_CLOSING_CARD = re.compile(r"SEG.?Y.?REV|END (TEXTUAL|EBCDIC|ASCII)", re.IGNORECASE)


def read_cards(block: bytes) -> list[str]:
    """The cards of a text block, without control characters or trailing spaces."""
    text = "".join(c if c.isprintable() else " " for c in block.decode(_encoding(block)))
    return [text[first : first + _WIDTH].rstrip() for first in range(0, TEXT_SIZE, _WIDTH)]


def is_text(block: bytes) -> bool:
    """Whether a block holds text rather than trace headers and samples."""
    opening = block[: 3 * _WIDTH].decode(_encoding(block))
    printable = sum(c.isprintable() or c.isspace() for c in opening)
    return opening.startswith("((") or printable > 0.95 * len(opening)


def has_numbered_cards(block: bytes) -> bool:
    """Whether a file opens as the standard asks a SEG-Y file to."""
    return bool(re.match(r"C ?0?1\b", read_cards(block)[0])) and b"\n" not in block[: _WIDTH - 2]


def ends_text(block: bytes) -> bool:
    """Whether an extended text block is the stanza that closes them."""
    return "((seg:endtext))" in "".join(read_cards(block)).replace(" ", "").lower()


def new_text(notes: Sequence[str]) -> bytes:
    """A revision 1 text header that holds `notes`."""
    closing = {39: "SEG Y REV1", 40: "END TEXTUAL HEADER"}
    cards = (_card(number, closing.get(number, "")) for number in range(1, _COUNT + 1))
    return with_notes("".join(cards).encode(_EBCDIC), notes)


def with_notes(block: bytes, notes: Sequence[str]) -> bytes:
    """A text header with `notes` on its blank cards, or on its last ones if none is blank."""
    lines = [line for note in notes for line in textwrap.wrap(_ascii(note), _WIDTH - _LABEL_WIDTH)]
    result = bytearray(block)
    encoding = _encoding(block)
    for index, line in zip(_free_cards(read_cards(block), len(lines)), lines, strict=False):
        result[index * _WIDTH : (index + 1) * _WIDTH] = _card(index + 1, line).encode(encoding)
    return bytes(result)


def _free_cards(cards: list[str], wanted: int) -> list[int]:
    usable = [i for i, card in enumerate(cards) if i < _COUNT - 2 or not _CLOSING_CARD.search(card)]
    blank = [i for i in usable if _BLANK_CARD.fullmatch(cards[i])]
    written = [i for i in usable if i not in blank]
    # Notes read best together, below what is already there.
    below = [i for i in blank if i > max(written, default=-1)]
    if len(below) >= wanted:
        return below[:wanted]
    return sorted((blank[::-1] + written[::-1])[:wanted])


def _card(number: int, text: str) -> str:
    return f"C{number:2d} {text}".ljust(_WIDTH)


def _ascii(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.translate(_SPELT))
    bare = "".join(c for c in letters if not unicodedata.combining(c))
    return bare.encode("ascii", "replace").decode()


def _encoding(block: bytes) -> str:
    return max(_EBCDIC, _ASCII, key=lambda name: sum(c in _PLAIN for c in block.decode(name)))
