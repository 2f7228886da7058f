"""Formation tops: a name and a depth to a row."""

import re
from dataclasses import dataclass, replace
from itertools import islice, takewhile
from pathlib import Path

import numpy as np

from qdesk.core import FloatArray, InputError
from qdesk.io.cells import is_number, split
from qdesk.io.errors import Doubt, NeedsSettingError
from qdesk.io.headings import is_comment
from qdesk.io.text import Text
from qdesk.io.wells._columns import depth_column, depth_unit, find_column, metres, numeric
from qdesk.io.wells._files import Field, Reference, Sheet, WellOptions
from qdesk.io.wells._sheet import one_well, parse_sheet, well_text

_MOST_TOPS = 2000
_TYPED_UNIT = re.compile(r"(?<=\d) ?(m|ft)(?=[\s,]|$)")
_SEPARATING_COMMA = re.compile(r"\D,|,\D")


@dataclass(frozen=True, eq=False)
class TopsFile:
    """Tops from the shallowest down, with their depths in m."""

    names: tuple[str, ...]
    depth: FloatArray
    reference: Reference
    doubts: tuple[Doubt, ...]


def read_tops(path: Path, options: WellOptions, well: str = "") -> TopsFile:
    """The tops in a table; of `well`, if it holds those of several."""
    text, sheet_doubts = well_text(path, options.sheet)
    sheet = one_well(parse_sheet(with_whole_names(text), options), options.well_name, well)
    names, depths = name_column(sheet), numeric(sheet)
    if names is None or not depths:
        raise InputError(
            f"{sheet.name}: tops need a column of names and one of depths. Check that it is the "
            "right file."
        )
    doubts = [*sheet_doubts, *sheet.doubts]
    if not (found := depth_column(sheet, options.depth_reference)):
        if any(x.name for x in depths) and find_column(sheet, "time"):
            raise NeedsSettingError(
                f"{sheet.name}: no column is headed as a depth. A name for each column is needed.",
                "column_names",
            )
        found = _unheaded_depth(depths), options.depth_reference or "md"
        if not options.depth_reference:
            guess = "no header says which depth this is, so it is read as measured depth"
            doubts.append(Doubt(f"{sheet.name}: {guess}.", ("depth_reference",)))
    field, reference = found
    unit, guesses = depth_unit(sheet, field, options)
    depth = metres(sheet, field, unit)
    labels = names.labels or [f"{x:g}" for x in names.values]
    rows = [int(row) for row in np.argsort(depth, kind="stable") if np.isfinite(depth[row])]
    if not 0 < len(rows) <= _MOST_TOPS:
        raise InputError(
            f"{sheet.name}: the table has {len(rows):,} tops with a depth, and a well may have 1 "
            f"to {_MOST_TOPS:,}. Check that it is the right file."
        )
    if len(rows) < depth.size:
        doubts.append(Doubt(f"{sheet.name}: tops without a depth were left out."))
    named = tuple(labels[row] or "Top" for row in rows)
    return TopsFile(named, depth[rows], reference, (*doubts, *guesses))


def name_column(sheet: Sheet) -> Field | None:
    """The column headed as the names, or else the column of text with most variety."""
    texts = [x for x in sheet.fields if x.labels and x is not find_column(sheet, "well")]
    headed = find_column(replace(sheet, fields=tuple(texts)), "top")
    return headed or max(texts, key=lambda x: len(set(x.labels or ())), default=None)


def _unheaded_depth(fields: list[Field]) -> Field:
    """The first column that does not merely count the rows."""
    return next(
        (x for x in fields if x.values.size < 2 or (np.diff(x.values) != 1).any()), fields[0]
    )


def with_whole_names(text: Text) -> Text:
    """With tabs to mark off names such as Sand 2, whose numbers could pass for cells."""
    lines = [line for _, line in islice(text.lines(), _MOST_TOPS + 1)]
    rows = {n: x for n, x in enumerate(lines) if not is_comment(x) and re.search(r"\d", x)}
    if not rows or len(lines) > _MOST_TOPS or any(re.search(r"[\t;|~]", x) for x in rows.values()):
        return text
    units = {m[1] if (m := _TYPED_UNIT.search(x)) else "" for x in rows.values()}
    if units in ({"m"}, {"ft"}):
        bare = (_TYPED_UNIT.sub("", x) if n in rows else x for n, x in enumerate(lines))
        noted = "\n".join([f"# Depths are in {units.pop()}", *bare])
        return with_whole_names(Text(text.name, noted.encode(), "utf-8"))
    if all("," in x for x in rows.values()) and any(map(_SEPARATING_COMMA.search, rows.values())):
        changed = {n: "\t".join(split(x, ",")) for n, x in enumerate(lines) if "," in x}
    else:
        changed = _tabbed({n: x.split() for n, x in rows.items() if '"' not in x})
    whole = (changed.get(n, line) for n, line in enumerate(lines))
    return Text(text.name, "\n".join(whole).encode(), "utf-8")


def _tabbed(rows: dict[int, list[str]]) -> dict[int, str]:
    """The name is what is left beside the numbers that every row starts with, or ends with."""
    rows = {n: words for n, words in rows.items() if any(map(is_number, words))}
    for step in (1, -1):
        runs = (len(list(takewhile(is_number, words[::step]))) for words in rows.values())
        count = min(runs, default=0)
        if count and all(len(words) > count for words in rows.values()):
            parts = {n: (x[::step][:count], x[::step][count:][::step]) for n, x in rows.items()}
            return {
                n: "\t".join([*values, " ".join(name)][::step])
                for n, (values, name) in parts.items()
            }
    return {}
