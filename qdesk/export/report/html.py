"""The report as one HTML file, with no script and nothing to fetch."""

import re
from collections.abc import Sequence
from html import escape
from string import Template

from qdesk.export.drawing import draw_figure
from qdesk.export.layout import Frame, Layout
from qdesk.export.output import Output
from qdesk.export.report.document import Block, Heading, Illustration, Paragraph, Report, Table
from qdesk.export.sheet import COLOURS, CREATOR, Sheet
from qdesk.export.typesetting import Typesetter, printable
from qdesk.io.files import Progress
from qdesk.resources import read_text

_FRAME = Frame(520, None, 8, titled=False, noted=False)
_RESOLUTION = 160
# What a file of its own needs, but would leak into the page or repeat from figure to figure.
_STANDALONE = re.compile(r'^.*?(?=<svg)|<style.*?</style>|(?<=<g) id="[^"]*"', re.DOTALL)


def render_html(report: Report, progress: Progress) -> Output:
    numbers = report.figure_numbers

    def block(each: Block) -> str:
        if isinstance(each, Heading):
            return f"<h3>{_text(each.text)}</h3>"
        if isinstance(each, Paragraph):
            return f'<p class="{each.role}">{_text(each.text)}</p>'
        if isinstance(each, Table):
            return _table(each)
        progress((numbers[each] - 1) / len(numbers))
        return _figure(each, numbers[each])

    def section(number: int, title: str, blocks: Sequence[Block]) -> str:
        body = "\n".join(map(block, blocks))
        return f'<section id="section-{number}">\n<h2>{_text(title)}</h2>\n{body}\n</section>'

    chapters = list(enumerate(report.chapters, 1))
    page = Template(read_text("report.html")).substitute(
        COLOURS,
        creator=CREATOR,
        title=_text(report.title),
        byline=_text(report.byline),
        findings=section(0, report.findings.title, report.findings.blocks),
        contents="".join(
            f'<li><a href="#section-{n}">{_text(x.title)}</a></li>' for n, x in chapters
        ),
        chapters="\n".join(section(n, f"{n}. {x.title}", x.blocks) for n, x in chapters),
    )
    return Output(page.encode())


def _text(text: str) -> str:
    return escape("\n".join(map(printable, text.splitlines())))


def _table(table: Table) -> str:
    def row(cells: Sequence[str], tag: str) -> str:
        kinds = (' class="number"' * (index in table.numeric) for index in range(len(cells)))
        inner = (f"<{tag}{k}>{_text(x)}</{tag}>" for k, x in zip(kinds, cells, strict=True))
        return f"<tr>{''.join(inner)}</tr>"

    body = "\n".join(row(cells, "td") for cells in table.rows)
    if not table.headings:
        return f'<table class="facts">\n{body}\n</table>'
    return f"<table>\n<thead>{row(table.headings, 'th')}</thead>\n{body}\n</table>"


def _figure(illustration: Illustration, number: int) -> str:
    typesetter = Typesetter(embedding=False)
    layout = Layout.of(illustration.figure, _FRAME, typesetter)
    sheet = Sheet(_FRAME.width, layout.height, typesetter)
    draw_figure(sheet, layout, 0, 0, _RESOLUTION)
    caption = f"<figcaption><b>Figure {number}.</b> {_text(illustration.caption)}</figcaption>"
    return f"<figure>\n{_STANDALONE.sub('', sheet.svg())}{caption}\n</figure>"
