"""Reading exported files back, with tools that share nothing with the writer."""

import itertools
from html.parser import HTMLParser

import numpy as np
import pypdfium2


def page_texts(pdf):
    return [page.get_textpage().get_text_bounded() for page in pypdfium2.PdfDocument(pdf)]


def words(text):
    return " ".join(text.split())


def page_pixels(pdf, index=0, scale=1.5):
    return np.array(pypdfium2.PdfDocument(pdf)[index].render(scale).to_pil().convert("RGB"), int)


def layout_faults(pdf, margin=0):
    """Characters that lie off the page or on top of one another."""
    faults = []
    for number, page in enumerate(pypdfium2.PdfDocument(pdf), 1):
        text, (width, height) = page.get_textpage(), page.get_size()
        shown = [i for i in range(text.count_chars()) if text.get_text_range(i, 1).strip()]
        boxes = np.array([text.get_charbox(i) for i in shown])
        inside = (boxes[:, :2] >= margin) & (boxes[:, 2:] <= (width - margin, height - margin))
        low, high = (
            pick(part[:, None], part[None])
            for pick, part in ((np.maximum, boxes[:, :2]), (np.minimum, boxes[:, 2:]))
        )
        # Kerning tucks neighbours in a word under each other.
        crossing = np.triu((high - low > 0.8).all(axis=2), 3).any(axis=1)
        for index in itertools.compress(shown, crossing | ~inside.all(axis=1)):
            faults.append(f"page {number}: {text.get_text_range(index, 12)!r}")
    return faults


class Page(HTMLParser):
    """An HTML file's tags, links and table rows."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.links, self.rows, self.text = [], [], [], ""
        self._in_cell = False
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name.endswith(("href", "src"))]
        self._in_cell = tag in {"td", "th"}
        if tag == "tr":
            self.rows.append([])
        elif self._in_cell:
            self.rows[-1].append("")

    def handle_endtag(self, tag):
        self._in_cell = False

    def handle_data(self, data):
        self.text += data
        if self._in_cell:
            self.rows[-1][-1] += data
