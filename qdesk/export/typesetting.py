"""Measuring, wrapping and shortening text. Lengths are in points."""

import re
import unicodedata
from dataclasses import dataclass

from qdesk.export.fonts import HOUSE_FAMILY, Glyph, find_glyph
from qdesk.plots.marks import INK

_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff]+( +[\u0590-\u08ff]+)*")
_PIECES = re.compile(r"[^ ]+(?: ± [^ ]+| (?:ms|Hz|dB|·)[.,;:)]*(?![^ ]))* *| +")
"""Words, with which a number keeps its error and its unit."""


@dataclass(frozen=True)
class Style:
    size: float
    colour: str = INK
    bold: bool = False

    @property
    def leading(self) -> float:
        return 1.4 * self.size


def printable(text: str) -> str:
    """Text without the control codes that a file's name or header may hold, and XML may not."""
    if text.isprintable():
        return text
    swaps = {"Cc": " ", "Zl": " ", "Zp": " ", "Cs": "\ufffd", "Cn": "\ufffd"}
    return "".join(swaps.get(unicodedata.category(x), x) for x in text)


def _left_to_right(text: str) -> str:
    """Marks that stop a Hebrew or Arabic name from turning the English around it backwards."""
    if not (_RIGHT_TO_LEFT.search(text) and re.search("[A-Za-z]", text)):
        return text
    return "\u200e" + _RIGHT_TO_LEFT.sub("\\g<0>\u200e", text)


class Typesetter:
    """Sets the text of one file, and notes which fonts that takes.

    With `embedding`, the file carries its own glyphs, so a character that no font has is spelled
    as its code. Otherwise the reader's fonts may yet have it.
    """

    def __init__(self, *, embedding: bool) -> None:
        self._embedding = embedding
        self._missing: dict[str, None] = {}
        self.all_truetype = True

    @property
    def warnings(self) -> tuple[str, ...]:
        if not self._missing:
            return ()
        return (
            f"No font on this computer has {''.join(self._missing)[:12]}, so such characters are "
            "printed as their codes. Install a font for that script, or export SVG or HTML.",
        )

    def spelled(self, text: str) -> str:
        text = printable(text)
        if text.isascii():
            return text
        text = _left_to_right(text)
        return "".join(map(self._spell, text)) if self._embedding else text

    def families(self, text: str, style: Style) -> list[str]:
        found = (self._glyph(x, style).family for x in text)
        return list(dict.fromkeys([HOUSE_FAMILY, *filter(None, found)]))

    def width(self, text: str, style: Style) -> float:
        """Kerning and joining only narrow a text, so this errs on the safe side."""
        return style.size * sum(self._glyph(x, style).advance for x in self.spelled(text))

    def shortened(self, text: str, style: Style, width: float) -> str:
        """With its middle left out if need be, since names tend to differ at their ends."""
        if self.width(text, style) <= width + 1e-6:
            return text
        keep = min(len(text) - 1, int(width / style.size * 4))
        options = (
            f"{text[: (n + 1) // 2]}…{text[len(text) - n // 2 :]}" for n in range(keep, 0, -1)
        )
        return next((x for x in options if self.width(x, style) <= width), "…")

    def wrapped(self, text: str, style: Style, width: float, most: int | None = None) -> list[str]:
        """Lines no wider than `width`. Beyond the `most` allowed, the last is shortened."""
        lines = [x for paragraph in text.splitlines() for x in self._wrap(paragraph, style, width)]
        if most and len(lines) > most:
            lines[most - 1 :] = [self.shortened(" ".join(lines[most - 1 :]), style, width)]
        return lines

    def _wrap(self, paragraph: str, style: Style, width: float) -> list[str]:
        lines, used = [""], 0.0
        for word in _PIECES.findall(printable(paragraph)):
            too_long = self.width(word.rstrip(), style) > width + 1e-6
            for piece in word if too_long else [word]:
                if lines[-1] and used + self.width(piece.rstrip(), style) > width + 1e-6:
                    lines.append("")
                    used = 0
                lines[-1] += piece
                used += self.width(piece, style)
        return [line.rstrip() for line in lines]

    def _glyph(self, character: str, style: Style) -> Glyph:
        glyph = find_glyph(character, style.bold)
        self.all_truetype &= glyph.truetype
        return glyph

    def _spell(self, character: str) -> str:
        if find_glyph(character, False).family:
            return character
        if unicodedata.category(character) == "Cf":  # invisible anyway
            return ""
        self._missing[character] = None
        return f"[U+{ord(character):04X}]"
