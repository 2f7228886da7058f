"""Finding a font for each character, so that names in any script print."""

import logging
import threading
import unicodedata
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import matplotlib
from matplotlib import font_manager
from matplotlib.ft2font import FT2Font, LoadFlags

HOUSE_FAMILY = "DejaVu Sans"
"""It comes with matplotlib, so a figure looks the same on every machine."""
_MEASURING_SIZE = 100
_lock = threading.Lock()  # a font object keeps its current glyph, and workers share these


@dataclass(frozen=True)
class Glyph:
    family: str | None
    """None if no font on this machine has the character."""
    advance: float
    """In ems."""
    truetype: bool = True


@cache
def find_glyph(character: str, bold: bool) -> Glyph:
    with _lock:
        font = _house_font(bold)
        if not font.get_char_index(ord(character)):
            found = next((x for x in _system_fonts() if x.get_char_index(ord(character))), None)
            if found is None:
                return Glyph(None, 1.0 if unicodedata.east_asian_width(character) in "WF" else 0.7)
            font = found
            _register(font.fname)
        font.set_size(_MEASURING_SIZE, 72)
        advance = font.load_char(ord(character), LoadFlags.NO_HINTING).linearHoriAdvance / 65536
        return Glyph(font.family_name, advance / _MEASURING_SIZE, _has_truetype_outlines(font))


@cache
def _house_font(bold: bool) -> FT2Font:
    name = "DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf"
    return FT2Font(str(Path(matplotlib.get_data_path(), "fonts", "ttf", name)))


@cache
def _system_fonts() -> list[FT2Font]:
    """The upright, regular font of each family: sans-serif first, then the most complete."""
    fonts: dict[str, FT2Font] = {}
    for path in sorted(font_manager.findSystemFonts()):
        try:
            font = FT2Font(path)
        except (OSError, RuntimeError):  # damaged, or of a kind that FreeType cannot read
            continue
        regular = font.style_name in {"Regular", "Book", "Roman", "Normal", "Medium", "W3"}
        if regular and font.scalable and not font.num_fixed_sizes:
            fonts.setdefault(font.family_name, font)
    usable = (x for x in fonts.values() if not any(w in x.family_name for w in ("Last", "Color")))
    return sorted(usable, key=lambda x: ("Serif" in x.family_name, -x.num_glyphs))


@cache
def _register(path: str) -> None:
    """matplotlib's list of fonts is a cache, which lacks any installed since it was made."""
    # It would also complain on every label of a fallback font that has no bold.
    logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)
    font_manager.fontManager.addfont(path)


def _has_truetype_outlines(font: FT2Font) -> bool:
    profile = font.get_sfnt_table("maxp")
    return bool(profile and profile["maxPoints"])
