"""Markdown set in the theme's colours. Qt reads it, but leaves it cramped and without anchors."""

import re

from PySide6.QtGui import (
    QFont,
    QFontDatabase,
    QTextBlock,
    QTextBlockFormat,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextFrameFormat,
    QTextLength,
    QTextTable,
)

from qdesk.gui import theme

_FULL_WIDTH = QTextLength(QTextLength.Type.PercentageLength, 100)
_LINE_HEIGHT = 120  # percent
_GAP = 10


def typeset(markdown: str, font: QFont, *, even_columns: bool = False) -> str:
    """The page as HTML that a text browser shows."""
    document = QTextDocument()
    document.setDefaultFont(font)
    features = QTextDocument.MarkdownFeature
    document.setMarkdown(markdown, features.MarkdownDialectGitHub | features.MarkdownNoHTML)
    editing = QTextCursor(document)
    editing.beginEditBlock()
    for number in range(document.blockCount()):
        block = document.findBlockByNumber(number)
        _space(block)
        _style_text(block, font)
    for frame in document.rootFrame().childFrames():
        if isinstance(frame, QTextTable):
            _rule(frame, even_columns)
    editing.endEditBlock()
    return document.toHtml()


def anchor_of(heading: str) -> str:
    """The name by which a link finds a heading, as on GitHub."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


def _is_code(block: QTextBlock) -> bool:
    return block.blockFormat().hasProperty(QTextFormat.Property.BlockCodeLanguage)


def _space(block: QTextBlock) -> None:
    cursor, shape = QTextCursor(block), block.blockFormat()
    if cursor.currentTable():
        return
    if _is_code(block):
        shape.setBackground(theme.colour("chrome"))
        shape.setNonBreakableLines(False)
        shape.setBottomMargin(0 if _is_code(block.next()) else _GAP)
    elif level := shape.headingLevel():
        shape.setTopMargin(0 if level == 1 else 2 * _GAP)
        shape.setBottomMargin(_GAP)
    else:
        shape.setBottomMargin(_GAP / 2 if block.textList() else _GAP)
        if "\N{OBJECT REPLACEMENT CHARACTER}" not in block.text():  # or a picture gains a fifth
            proportional = QTextBlockFormat.LineHeightTypes.ProportionalHeight
            shape.setLineHeight(_LINE_HEIGHT, proportional.value)
    cursor.setBlockFormat(shape)


def _style_text(block: QTextBlock, font: QFont) -> None:
    cursor, heading = QTextCursor(block), block.blockFormat().headingLevel()
    for run in block.textFormats():
        change = QTextCharFormat()
        if run.format.isImageFormat():
            change.setProperty(QTextFormat.Property.ImageMaxWidth, _FULL_WIDTH)
        elif run.format.isAnchor():
            change.setForeground(theme.colour("accent"))
        if _is_code(block) or run.format.fontFixedPitch():
            fixed = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
            change.setFontFamilies(fixed.families())
            if not heading:
                change.setFontPointSize(font.pointSizeF() - 1)
        if heading and not run.start:
            change.setAnchor(True)
            change.setAnchorNames([anchor_of(block.text())])
        cursor.setPosition(block.position() + run.start)
        cursor.setPosition(cursor.position() + run.length, QTextCursor.MoveMode.KeepAnchor)
        cursor.mergeCharFormat(change)


def _rule(table: QTextTable, even_columns: bool) -> None:
    shape = table.format()
    shape.setBorder(1)
    shape.setBorderCollapse(True)
    shape.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
    shape.setBorderBrush(theme.colour("border"))
    shape.setCellSpacing(0)
    shape.setCellPadding(5)
    shape.setTopMargin(_GAP)
    shape.setBottomMargin(_GAP)
    if even_columns:
        share = QTextLength(QTextLength.Type.PercentageLength, 100 / table.columns())
        shape.setColumnWidthConstraints([share] * table.columns())
    table.setFormat(shape)
    for column in range(table.columns()):
        cell = table.cellAt(0, column)
        shaded = cell.format()
        shaded.setBackground(theme.colour("chrome"))
        cell.setFormat(shaded)
