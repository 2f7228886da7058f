"""Blocks of a report as strips of a page's width, which pages are then filled with."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from qdesk.export.drawing import draw_figure
from qdesk.export.layout import Frame, Layout
from qdesk.export.report.document import Block, Heading, Illustration, Paragraph, Table
from qdesk.export.sheet import Sheet
from qdesk.export.typesetting import Style, Typesetter
from qdesk.plots.labels import Box
from qdesk.plots.marks import MUTED

BODY, SMALL, ASIDE = Style(9), Style(8), Style(8, MUTED)
_STYLES = {"body": BODY, "lead": Style(11), "warning": Style(8.5), "aside": ASIDE}
_HEADING, _COLUMN_HEADING = Style(9.5, bold=True), Style(8, bold=True)
_PADDING, _ROW_PADDING, _INDENT = 5.0, 1.8, 9.0
_MOST_CELL_LINES = 12
_MOST_ROWS_UNBROKEN = 8


@dataclass(frozen=True, eq=False)
class Strip:
    height: float
    draw: Callable[[Sheet, float], None]
    """Given the sheet and the strip's top."""
    space: float = 0.0
    """Above it, unless it heads a page."""
    holds_next: bool = False
    header: "Strip | None" = None
    """Repeated above it if it heads a page."""


class Flow:
    def __init__(
        self, typesetter: Typesetter, left: float, width: float, resolution: float
    ) -> None:
        self._type, self._left, self._width, self._resolution = typesetter, left, width, resolution

    def block(
        self, block: Block, numbers: dict[Illustration, int], squeeze: float = 1
    ) -> list[Strip]:
        if isinstance(block, Heading):
            return self.heading(block.text, _HEADING, 12)
        if isinstance(block, Paragraph):
            return self.text(block.text, _STYLES[block.role], 7, barred=block.role == "warning")
        if isinstance(block, Table):
            return list(self._table(block))
        return self._illustration(block, numbers[block], squeeze)

    def heading(self, text: str, style: Style, space: float) -> list[Strip]:
        return [replace(x, holds_next=True) for x in self.text(text, style, space, most=4)]

    def text(
        self, text: str, style: Style, space: float, *, barred: bool = False, most: int = 0
    ) -> list[Strip]:
        """A strip for each line. No page ends after the first line or before the last."""
        indent = _INDENT * barred

        def draw(line: str, sheet: Sheet, top: float) -> None:
            if barred:
                sheet.fill(Box(self._left, top, 2.5, style.leading + 0.2), "#e69f00")
            sheet.text(self._left + indent, top + style.leading / 2, line, style)

        lines = self._type.wrapped(text, style, self._width - indent, most)
        held = {0, len(lines) - 2} - {len(lines) - 1}
        return [
            Strip(style.leading, partial(draw, line), space * (index == 0), index in held)
            for index, line in enumerate(lines)
        ]

    def rule(self, space: float, colour: str = "border", width: float = 0.6) -> Strip:
        ends = self._left, self._left + self._width
        return Strip(1, lambda sheet, y: sheet.line(ends, (y, y), colour, width), space, True)

    def entry(self, text: str, page: Callable[[], int]) -> Strip:
        """A line of the contents. Its page is not known until the pages have been filled."""
        text = self._type.shortened(text, BODY, self._width - 30)

        def draw(sheet: Sheet, top: float) -> None:
            sheet.text(self._left, top + 7, text, BODY)
            sheet.text(self._left + self._width, top + 7, str(page()), BODY, "right")
            ends = self._left + self._type.width(text, BODY) + 6, self._left + self._width - 22
            sheet.line(ends, (top + 10, top + 10), "border", 0.4)

        return Strip(13, draw, 1)

    def _illustration(self, illustration: Illustration, number: int, squeeze: float) -> list[Strip]:
        frame = Frame(self._width, None, 7.5, titled=False, noted=False, squeeze=squeeze)
        layout = Layout.of(illustration.figure, frame, self._type)

        def draw(sheet: Sheet, top: float) -> None:
            draw_figure(sheet, layout, self._left, top, self._resolution)

        caption = self.text(f"Figure {number}. {illustration.caption}", ASIDE, 2, most=3)
        return [Strip(layout.height, draw, 11, holds_next=True), *caption]

    def _table(self, table: Table) -> Iterator[Strip]:
        if not table.rows:
            return
        count = len(table.rows[0])
        styles = [SMALL] * count if table.headings else [ASIDE, SMALL] * (count // 2)
        widths, header = self._column_widths(table), None
        if table.headings:
            cells = self._row(table, table.headings, [_COLUMN_HEADING] * count, widths, MUTED)
            yield (header := replace(cells, space=7, holds_next=True))
        last = len(table.rows) - 1
        whole = not header or len(table.rows) <= _MOST_ROWS_UNBROKEN
        for index, row in enumerate(table.rows):
            strip = self._row(table, row, styles, widths, "border")
            held = index < last and (whole or index in {0, last - 1})
            yield replace(
                strip, space=6 * (not header and not index), holds_next=held, header=header
            )

    def _row(
        self,
        table: Table,
        cells: Sequence[str],
        styles: Sequence[Style],
        widths: Sequence[float],
        rule: str,
    ) -> Strip:
        columns = [
            self._type.wrapped(cell, style, width - 2 * _PADDING, _MOST_CELL_LINES)
            for cell, style, width in zip(cells, styles, widths, strict=True)
        ]
        height = max(map(len, columns)) * SMALL.leading + 2 * _ROW_PADDING

        def draw(sheet: Sheet, top: float) -> None:
            left = self._left
            for index, (lines, style, width) in enumerate(
                zip(columns, styles, widths, strict=True)
            ):
                for number, line in enumerate(lines):
                    y = top + _ROW_PADDING + (number + 0.5) * SMALL.leading
                    if index in table.numeric:
                        sheet.text(left + width - _PADDING, y, line, style, "right")
                    else:
                        sheet.text(left + _PADDING, y, line, style)
                left += width
            self.rule(0, rule, 0.4).draw(sheet, top + height)

        return Strip(height, draw)

    def _column_widths(self, table: Table) -> list[float]:
        """Spare room is shared out. When it is short, the widest columns wrap."""
        if not table.headings:
            return [share * self._width for share in (0.19, 0.33, 0.19, 0.29)]
        wanted = [
            2 * _PADDING
            + max(
                self._type.width(heading, _COLUMN_HEADING),
                *(self._type.width(cell, SMALL) for cell in cells),
            )
            for heading, *cells in zip(table.headings, *table.rows, strict=True)
        ]
        if (spare := self._width - sum(wanted)) >= 0:
            return [width + spare / len(wanted) for width in wanted]
        left, limit = self._width, 0.0
        for index, width in enumerate(sorted(wanted)):
            limit = left / (len(wanted) - index)
            if width > limit:
                break
            left -= width
        return [min(width, limit) for width in wanted]
