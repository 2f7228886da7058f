"""What a report is made of, whatever it is printed as. All text is plain."""

import tomllib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Literal, TypeAlias

from qdesk.plots.figures.figure import Figure
from qdesk.resources import read_text

_METHODS: dict[str, str] = tomllib.loads(read_text("methods.toml"))


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    text: str
    role: Literal["body", "lead", "warning", "aside"] = "body"


@dataclass(frozen=True)
class Table:
    headings: Sequence[str]
    """Empty for names and values in alternate columns."""
    rows: Sequence[Sequence[str]]
    numeric: Sequence[int] = ()
    """The columns that line up on the right."""


@dataclass(frozen=True)
class Illustration:
    name: str
    """What it shows, in a word or two for a file's name."""
    figure: Figure
    caption: str


Block: TypeAlias = Heading | Paragraph | Table | Illustration


@dataclass(frozen=True)
class Chapter:
    title: str
    blocks: Sequence[Block]
    subject: str = ""
    """The name of the item that it is about."""
    extras: Sequence[Illustration] = ()
    """Figures that the report does without, but that are exported with the rest."""


@dataclass(frozen=True)
class Report:
    title: str
    author: str
    byline: str
    findings: Chapter
    chapters: Sequence[Chapter]

    @property
    def figure_numbers(self) -> dict[Illustration, int]:
        blocks = (x for chapter in (self.findings, *self.chapters) for x in chapter.blocks)
        return {x: n for n, x in enumerate((x for x in blocks if isinstance(x, Illustration)), 1)}

    def all_figures(self) -> Iterator[tuple[str, Figure]]:
        """Every figure, with words for its file's name."""
        for chapter in (self.findings, *self.chapters):
            for block in (*chapter.blocks, *chapter.extras):
                if isinstance(block, Illustration):
                    yield f"{chapter.subject} {block.name}", block.figure


def facts(values: Mapping[str, str]) -> Table:
    """Names and values, read down two pairs of columns."""
    pairs = [pair for pair in values.items() if pair[1]]
    half = (len(pairs) + 1) // 2
    return Table(
        (), [a + b for a, b in zip_longest(pairs[:half], pairs[half:], fillvalue=("", ""))]
    )


def method(*topics: str) -> list[Block]:
    """A few lines on how something was worked out."""
    words = (word for topic in topics for word in _METHODS[topic].split())
    return [Heading("Method"), Paragraph(" ".join(words), "aside")]


def see_warnings(warnings: Sequence[str]) -> str:
    """What to add to a finding whose warnings stand in its own section."""
    return " See warnings." if warnings else ""
