"""The report on numbered pages, as a PDF or as the picture of one page."""

from collections.abc import Iterator, Sequence
from functools import partial

from qdesk.export.figures import fitting_resolution, proof_of
from qdesk.export.output import Output, Proof
from qdesk.export.report.document import Chapter, Report
from qdesk.export.report.flow import ASIDE, Flow, Strip
from qdesk.export.sheet import Sheet, pdf
from qdesk.export.typesetting import Style, Typesetter
from qdesk.io.files import Progress
from qdesk.plots.marks import MUTED, RESULT

_PAPERS = {"a4": (595.28, 841.89), "letter": (612.0, 792.0)}
_MARGIN, _TOP, _BOTTOM, _FOOTER = 56, 46, 50, 30
_TITLE, _CHAPTER = Style(19, bold=True), Style(13, bold=True)
_RESOLUTION = 160
_SQUEEZES = (1.0, 0.9, 0.8, 0.7, 0.6)
_Page = list[tuple[float, Strip]]


def render_pdf(report: Report, paper: str, progress: Progress) -> Output:
    book = _Book(report, paper, _RESOLUTION)

    def sheets() -> Iterator[Sheet]:
        for index in range(len(book.pages)):
            progress(index / len(book.pages))
            yield book.sheet(index)

    content = pdf(sheets(), book.typesetter, report.title, report.author)
    return Output(content, book.typesetter.warnings)


def page_pixels(
    report: Report, paper: str, page: int, within: tuple[int, int]
) -> tuple[Proof, int]:
    resolution = fitting_resolution(_PAPERS[paper], within)
    book = _Book(report, paper, resolution)
    sheet = book.sheet(min(page, len(book.pages) - 1))
    return proof_of(sheet, _PAPERS[paper], resolution), len(book.pages)


class _Book:
    def __init__(self, report: Report, paper: str, resolution: float) -> None:
        self.typesetter = Typesetter(embedding=True)
        self._report, (self._width, self._height) = report, _PAPERS[paper]
        self._numbers = report.figure_numbers
        flow = self._flow = Flow(self.typesetter, _MARGIN, self._width - 2 * _MARGIN, resolution)
        self._room = self._height - _TOP - _BOTTOM
        titles = [f"{n}. {each.title}" for n, each in enumerate(report.chapters, 1)]
        chapters = list(map(self._fitted, titles, report.chapters))
        front = [
            *flow.heading(report.title, _TITLE, 0),
            *flow.text(report.byline, Style(9, MUTED), 3, most=3),
            flow.rule(8, RESULT, 1.5),
            *self._chapter(report.findings.title, report.findings, 1),
        ]
        contents = self._heading("Contents") + [
            flow.entry(title, partial(self._page_of, strips[0]))
            for title, strips in zip(titles, chapters, strict=True)
        ]
        # The contents follow the findings if they fit whole, and otherwise start a page.
        apart, joined = self._fill(front), self._fill(front + contents)
        self.pages = joined if len(joined) == len(apart) else apart + self._fill(contents)
        for index, strips in enumerate(chapters):
            # A section starts a page, unless all of it fits or the last would be left half empty.
            top, last = self.pages[-1][-1]
            used = top + last.height - _TOP
            if index and (used + _height(strips) <= self._room or used < 0.4 * self._room):
                rest, *more = self._fill(strips, _TOP + used)
                self.pages[-1] += rest
                self.pages += more
            else:
                self.pages += self._fill(strips)

    def sheet(self, index: int) -> Sheet:
        sheet, y = Sheet(self._width, self._height, self.typesetter), self._height - _FOOTER
        for top, strip in self.pages[index]:
            strip.draw(sheet, top)
        title = self.typesetter.shortened(self._report.title, ASIDE, self._width - 4 * _MARGIN)
        sheet.text(_MARGIN, y, title, ASIDE)
        sheet.text(self._width - _MARGIN, y, f"{index + 1} of {len(self.pages)}", ASIDE, "right")
        return sheet

    def _fitted(self, title: str, chapter: Chapter) -> list[Strip]:
        """With its figures a little lower, if that saves a page."""
        options = (self._chapter(title, chapter, squeeze) for squeeze in _SQUEEZES)
        if len(self._fill(first := next(options))) == 1:
            return first
        return min((first, *options), key=lambda strips: len(self._fill(strips)))

    def _chapter(self, title: str, chapter: Chapter, squeeze: float) -> list[Strip]:
        blocks = (self._flow.block(block, self._numbers, squeeze) for block in chapter.blocks)
        return self._heading(title) + [strip for strips in blocks for strip in strips]

    def _heading(self, title: str) -> list[Strip]:
        return [*self._flow.heading(title, _CHAPTER, 20), self._flow.rule(3)]

    def _fill(self, strips: Sequence[Strip], y: float = _TOP) -> list[_Page]:
        pages: list[_Page] = [[]]
        for index, strip in enumerate(strips):
            is_held = index > 0 and strips[index - 1].holds_next
            together = [strip] if is_held else _held_together(strips[index:])
            if y > _TOP and y + _height(together) > _TOP + self._room:
                pages.append([(_TOP, strip.header)] if strip.header else [])
                y = _TOP + (strip.header.height if strip.header else 0)
            y += strip.space if y > _TOP else 0
            pages[-1].append((y, strip))
            y += strip.height
        return pages

    def _page_of(self, strip: Strip) -> int:
        return next(n for n, page in enumerate(self.pages, 1) if any(x is strip for _, x in page))


def _held_together(strips: Sequence[Strip]) -> Sequence[Strip]:
    return strips[: next((n for n, x in enumerate(strips, 1) if not x.holds_next), len(strips))]


def _height(strips: Sequence[Strip]) -> float:
    return sum(strip.space + strip.height for strip in strips)
