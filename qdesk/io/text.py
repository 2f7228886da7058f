"""Text files in any encoding and with any line ends."""

import codecs
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from typing import TypeAlias

from qdesk.core import InputError
from qdesk.io.files import read_bytes

MAX_BYTES = 1_000_000_000
MAX_SMALL_BYTES = 20_000_000
"""Of the tables that are never long: layers, Q models, wavelets and stress curves."""
MAX_LINES = 20_000_000
MAX_LINE_LENGTH = 100_000
HEAD_SIZE = 1 << 16
"""Bytes that are enough to tell what kind of file this is."""

Line: TypeAlias = tuple[int, str]
"""A line's number, from 1, and its text."""

# UTF-32's little-endian mark begins with UTF-16's, so it has to come first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_WESTERN = "cp1252"
_CODE_PAGES = [_WESTERN, "cp1250", "cp1251", "cp1253", "cp1254", "cp1256", "cp932", "gbk", "cp949"]
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_NOT_ASCII = re.compile(rb"[\x80-\xff]+")
# Padding, the end-of-file mark of DOS, and the byte-order marks of files that were joined.
_INVISIBLE = "\0\x1a\ufeff\u200b"
_OPEN_CELL = re.compile(r'(^|[,;\t])"[^"]*$')
_CELL_END = re.compile(r'[^"]*"([,;\t]|$)')
_MOST_BREAKS = 4


@dataclass(frozen=True)
class Text:
    """A text file, held undecoded so that a large one is never copied or split in one go."""

    name: str
    data: bytes
    encoding: str

    def lines(self) -> Iterator[Line]:
        """The lines that are not blank, without their ends. A quoted cell may span several."""
        lines = self._lines()
        return _with_whole_cells(lines) if b'"' in self.data else lines

    def _lines(self) -> Iterator[Line]:
        stream = io.TextIOWrapper(io.BytesIO(self.data), self.encoding, errors="replace")
        for number, line in enumerate(iter(partial(stream.readline, MAX_LINE_LENGTH + 1), ""), 1):
            content = line.rstrip("\n").strip(_INVISIBLE)
            if len(content) > MAX_LINE_LENGTH:
                raise InputError(
                    f"{self.name}: line {number:,} has over {MAX_LINE_LENGTH:,} characters. Export "
                    "the table with a line for each row."
                )
            if content and not content.isspace():
                yield number, content


def _with_whole_cells(lines: Iterator[Line]) -> Iterator[Line]:
    """Spreadsheets quote a cell that has line breaks in it. Those become spaces."""
    held: list[Line] = []
    while line := held.pop(0) if held else next(lines, None):
        number, content = line
        if content.count('"') % 2 == 0 or not _OPEN_CELL.search(content):
            yield line
            continue
        held += islice(lines, max(_MOST_BREAKS - len(held), 0))
        end = next((i + 1 for i, (_, text) in enumerate(held) if '"' in text), 0)
        if end and _CELL_END.match(held[end - 1][1]) and len(content) < MAX_LINE_LENGTH:
            held[:end] = [(number, " ".join([content, *(text for _, text in held[:end])]))]
        else:
            yield line


def read_text(path: Path, limit: int = MAX_BYTES) -> Text:
    """A file that must be text, of at most `limit` bytes."""
    data = read_bytes(path, limit)
    if not is_text(data[:HEAD_SIZE]):
        raise InputError(f"{path.name}: this is not a text file. Save or export it as text or CSV.")
    if max(data.count(b"\n"), data.count(b"\r")) > MAX_LINES:
        raise InputError(
            f"{path.name}: the file has more than {MAX_LINES:,} lines. Export a smaller part."
        )
    return Text(path.name, data, detect_encoding(data))


def is_text(head: bytes) -> bool:
    """Whether the opening bytes of a file are text."""
    text = head.decode(_wide_or_marked(head) or "latin-1", errors="replace")
    content = text.rstrip("\0")
    # A few bytes of padding are harmless; a long run of them is a binary header.
    return len(text) - len(content) < 128 and not _CONTROL.search(content)


def detect_encoding(data: bytes) -> str:
    """The encoding that the bytes declare or betray. Digits are the same in every code page."""
    if encoding := _wide_or_marked(data[:HEAD_SIZE]):
        return encoding
    if data.isascii():
        return "utf-8"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(data)
    except UnicodeDecodeError:
        return _code_page(data[:HEAD_SIZE])
    return "utf-8"


def _wide_or_marked(head: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    # In UTF-16, every other byte of Latin text and of digits is zero.
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _code_page(head: bytes) -> str:
    # Accents come singly, and are too few to judge by; other alphabets come in whole words.
    if all(len(run) < 3 for run in _NOT_ASCII.findall(head)):
        return _WESTERN
    from charset_normalizer import from_bytes

    foreign = b"\n".join(line for line in head.splitlines() if not line.isascii())
    best = from_bytes(foreign, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else _WESTERN
