"""The report on numbered pages, as a PDF or as the picture of one page."""

from collections.abc import Iterator, Sequence
from functools import partial

from qdesk.export.figures import fitting_resolution, proof_of
from qdesk.export.output import Output, Proof
from qdesk.export.report.document import Chapter, Heading, Report
from qdesk.export.report.flow import ASIDE, Flow, Strip
from qdesk.export.sheet import Sheet, pdf
from qdesk.export.typesetting import Style, Typesetter
from qdesk.io.files import Progress
from qdesk.plots.marks import MUTED, RESULT

_PAPERS = {"a4": (595.28, 841.89), "letter": (612.0, 792.0)}
_MARGIN, _TOP, _BOTTOM, _FOOTER = 56, 50, 58, 34
_TITLE, _CHAPTER = Style(19, bold=True), Style(13, bold=True)
_RESOLUTION = 160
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
        titles = [f"{n}. {each.title}" for n, each in enumerate(report.chapters, 1)]
        chapters = list(map(self._chapter, titles, report.chapters))
        front = [
            *flow.heading(report.title, _TITLE, 0),
            *flow.text(report.byline, Style(9, MUTED), 3, most=3),
            flow.rule(8, RESULT, 1.5),
            *self._chapter(report.findings.title, report.findings),
            *flow.block(Heading("Contents"), {}),
            *(
                flow.entry(title, partial(self._page_of, strips[0]))
                for title, strips in zip(titles, chapters, strict=True)
            ),
        ]
        self.pages = self._fill(front) + self._fill([x for each in chapters for x in each])

    def sheet(self, index: int) -> Sheet:
        sheet, y = Sheet(self._width, self._height, self.typesetter), self._height - _FOOTER
        for top, strip in self.pages[index]:
            strip.draw(sheet, top)
        title = self.typesetter.shortened(self._report.title, ASIDE, self._width - 4 * _MARGIN)
        sheet.text(_MARGIN, y, title, ASIDE)
        sheet.text(self._width - _MARGIN, y, f"{index + 1} of {len(self.pages)}", ASIDE, "right")
        return sheet

    def _chapter(self, title: str, chapter: Chapter) -> list[Strip]:
        blocks = (self._flow.block(block, self._numbers) for block in chapter.blocks)
        heading = [*self._flow.heading(title, _CHAPTER, 20), self._flow.rule(3)]
        return heading + [strip for strips in blocks for strip in strips]

    def _fill(self, strips: Sequence[Strip]) -> list[_Page]:
        pages: list[_Page] = [[]]
        y, bottom = float(_TOP), self._height - _BOTTOM
        for index, strip in enumerate(strips):
            held = index > 0 and strips[index - 1].holds_next
            if (
                pages[-1]
                and y + _height(strips[index : index + 1] if held else strips[index:]) > bottom
            ):
                pages.append([(_TOP, strip.header)] if strip.header else [])
                y = _TOP + (strip.header.height if strip.header else 0)
            y += strip.space if pages[-1] else 0
            pages[-1].append((y, strip))
            y += strip.height
        return pages

    def _page_of(self, strip: Strip) -> int:
        return next(n for n, page in enumerate(self.pages, 1) if any(x is strip for _, x in page))


def _height(strips: Sequence[Strip]) -> float:
    """Of the first strip and those that it holds on to."""
    count = next((n for n, strip in enumerate(strips, 1) if not strip.holds_next), len(strips))
    return sum(strip.space + strip.height for strip in strips[:count])
