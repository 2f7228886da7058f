"""Finding the columns of depth, position, angle and time by their headings."""

import re
from typing import Literal, TypeAlias

import numpy as np

from qdesk.core import FloatArray, InputError
from qdesk.io.errors import Doubt
from qdesk.io.wells._files import Field, Reference, Sheet, WellOptions, downward
from qdesk.io.wells._roles import Role
from qdesk.io.wells._units import UNITS, in_si, known_unit

Meaning: TypeAlias = Literal[
    "md", "depth", "tvd", "subsea", "x", "y", "east", "north", "inclination", "azimuth", "time",
    "trace", "top", "well",
]  # fmt: skip

_FROM_DATUM = "(b?r?kb|b?rt|df)?"
_COORDINATE = "(utm|map|surface)?({})(coord|coordinate|utm|loc|pos)?"
# Where a meaning has several patterns, the first that any column has decides.
_HEADINGS: dict[Meaning, tuple[str, ...]] = {
    "md": (f"(top|depth)?(md|measureddepth|measdepth|mdepth|ahd){_FROM_DATUM}(top|depth)?",),
    "depth": (
        "(top)?(depth|dept|dep|tiefe|teufe|prof|profondeur|profundidad|dybde)(top)?",
        "tdep|dmea|dpth|depth(?!.*(tvd|ss|msl|sea|vert)).*",
    ),
    "tvd": (f"(top|depth)?(tvd|(true)?verticaldepth){_FROM_DATUM}",),
    "subsea": (
        "(top|depth)?(tvdss|sstvd|tvdb?msl|tvdsd|tvdsrd|tvdsubsea|subsea(depth|tvd)?)|depth(ss|msl)",
        "z|zloc|elev|elevation",
    ),
    "x": (_COORDINATE.format("x|easting"),),
    "y": (_COORDINATE.format("y|northing"),),
    "east": ("dx|ew|we|east|eastwest|(x|e|ew|east)(offset|off|dev)|(offset|delta)(x|east)",),
    "north": ("dy|ns|sn|north|northsouth|(y|n|ns|north)(offset|off|dev)|(offset|delta)(y|north)",),
    "inclination": ("inc|incl|inclin.*|dev|devi|deviation|hdev|drift|(hole|drift)?angle|dip",),
    "azimuth": ("az.*(gn|grid).*|gridaz.*", "az|azm|azi.*|haz.*|(hole)?direction|bearing"),
    "time": (
        "twtt?.*|(two|2)way.*",
        "owtt?.*|(one|1)way.*",
        "(vertical|vert|corrected|corr)(travel)?time|t|tt|(travel)?time",
    ),
    "trace": ("(traces?|trc|tr|cdp|cmp|inline|iline|inl|il|crossline|xline|crl|xl|xln|line)"
              "(3d)?(no|nr|num|number|id)?",),
    "top": ("(top|marker|formation|surface|pick|horizon|zone|unit|fm)s?(name|top)?", "name"),
    "well": ("well(bore)?(name|id|identifier)?|borehole|uwi",),
}  # fmt: skip
_UNIT_SUFFIX = re.compile(r"(.+?)(?: in |[\s_/.,-]+)([a-z°]{1,12})")
_ONE_WAY = re.compile(r"owt|(one|1)[-_ ]?way", re.IGNORECASE)
_TWO_WAY = re.compile(r"twt|(two|2)[-_ ]?way", re.IGNORECASE)
_UNIT_IN_NOTES = re.compile(
    r"\b(?:depths?|md)\b.{0,30}?(?:\bin |unit\w*\W+|\()(m|ft|feet|met(?:er|re)s)\b", re.IGNORECASE
)
_REFERENCES: dict[Meaning, Reference] = {
    "md": "md",
    "subsea": "subsea",
    "tvd": "tvd",
    "depth": "md",
}
_DEEPEST = 9000
"""Depths beyond this are far likelier to be feet than metres."""


def find_column(sheet: Sheet, meaning: Meaning) -> Field | None:
    """The column whose heading has this meaning. Only names can be text, and they must be."""
    fields = [x for x in sheet.fields if meaning == "top" or bool(x.labels) == (meaning == "well")]
    found = (x for form in _HEADINGS[meaning] for x in fields if re.fullmatch(form, _parts(x)[0]))
    return next(found, None)


def unit_of(field: Field) -> str | None:
    """The standard name of the unit that a heading gives, in brackets, below it or at its end."""
    return _parts(field)[1]


def _parts(field: Field) -> tuple[str, str | None]:
    name = field.name.lower()[:100]
    words = [field.unit, *re.split(r"[\s,;]+", field.unit)]
    unit = next(filter(None, map(known_unit, words)), None)
    suffixed = _UNIT_SUFFIX.fullmatch(name)
    if suffixed and known_unit(suffixed[2]) in {"m", "ft", "s", "ms", "deg", "rad"}:
        # The W and S of E/W and N/S are no units.
        name, unit = (name, unit) if suffixed[1] == "n" else (suffixed[1], known_unit(suffixed[2]))
    name = re.sub(r"[\W_]", "", name)
    # What stands in brackets may say which depth it is: Depth (TVDSS).
    kind = re.search(r"\b(tvd ?ss|tvd|ss|msl)\b", field.unit.lower())
    return name + (kind[0].replace(" ", "") if kind and name in {"depth", "tvd"} else ""), unit


def travel_of(*texts: str) -> Literal["one-way", "two-way"] | None:
    """What the first of these texts that is plain about it says of the times."""
    for text in texts:
        one, two = bool(_ONE_WAY.search(text)), bool(_TWO_WAY.search(text))
        if one != two:
            return "one-way" if one else "two-way"
    return None


def numbers(field: Field) -> FloatArray:
    """A column's values, or InputError if there is text among them."""
    if field.fault:
        raise InputError(field.fault)
    return field.values


def numeric(sheet: Sheet) -> list[Field]:
    return [x for x in sheet.fields if x.labels is None and not np.isnan(x.values).all()]


def depth_column(sheet: Sheet, wanted: Reference | None) -> tuple[Field, Reference] | None:
    """The best of the columns headed as a depth, and which depth it is."""
    found = [(x, to) for meaning, to in _REFERENCES.items() if (x := find_column(sheet, meaning))]
    # Beside a vertical depth, a plain "Depth" is measured, and needs no survey to be used.
    found.sort(key=lambda each: (each[1] != wanted, each[1] != "md"))
    return (found[0][0], wanted or found[0][1]) if found else None


def depth_unit(sheet: Sheet, field: Field, options: WellOptions) -> tuple[str, list[Doubt]]:
    """The unit of a column of depths, and a doubt if it is a guess."""
    lengths, ask = UNITS[Role.DEPTH], ("depth_unit",)
    own, start = unit_of(field), known_unit(sheet.entry("STRT").unit)
    if given := options.depth_unit:
        # One flag serves all the files of a command, and may have been meant for another.
        overruled = (
            f"{sheet.name}: {field.name} is labelled {own}, but is read as {given} as asked."
        )
        return given, [Doubt(overruled)] if own in lengths and own != given else []
    if own in lengths and start in lengths and own != start:
        clash = f"{field.name} is in {own} but STRT is in {start}. Depths are read as {own}."
        return str(own), [Doubt(f"{sheet.name}: {clash}", ask)]
    noted = (known_unit(m[1]) for line in sheet.notes if (m := _UNIT_IN_NOTES.search(line)))
    if unit := next((x for x in (own, start, *noted) if x in lengths), None):
        return unit, []
    unit = "ft" if np.nanmax(abs(field.values), initial=0) > _DEEPEST else options.likely_depth_unit
    return unit, [Doubt(f"{sheet.name}: the depths have no unit, and are read as {unit}.", ask)]


def metres(sheet: Sheet, field: Field, unit: str) -> FloatArray:
    """Depths in m, positive downward."""
    depth = in_si(numbers(field), Role.DEPTH, unit)
    if (wild := np.isnan(depth) & ~np.isnan(field.values)).any():
        raise InputError(
            f"{sheet.name}: a depth of {field.values[wild][0]:g} {unit} is deeper than any well. "
            "Correct it, and check that the right column holds the depths."
        )
    return downward(depth)


def gap_doubts(sheet: Sheet, *columns: FloatArray) -> list[Doubt]:
    """Of the rows that lack one of these values."""
    count = np.count_nonzero(np.isnan(columns).any(axis=0))
    message = f"{sheet.name}: rows that lack a value were left out: {count:,} in all."
    return [Doubt(message)] if count else []
