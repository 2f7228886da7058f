"""The help window: contents and search on the left, a page on the right."""

from collections.abc import Mapping

from PySide6.QtCore import QEvent, QModelIndex, QSignalBlocker, QSize, Qt, QUrl
from PySide6.QtGui import (
    QDesktopServices,
    QImage,
    QKeyEvent,
    QKeySequence,
    QTextCursor,
    QTextDocument,
)
from PySide6.QtWidgets import (
    QDialog,
    QLineEdit,
    QTextBrowser,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from qdesk.gui import theme
from qdesk.gui.help.pages import NOTICES, SHORTCUTS, outline, title_of
from qdesk.gui.help.typesetting import typeset
from qdesk.gui.widgets.basics import column, holder, icon_button, label, row
from qdesk.resources import shipped_folder
from qdesk.resources.notices import read_notices

_SIZE = QSize(1080, 820)
_CONTENTS_WIDTH, _PICTURE_WIDTH, _MARGIN = 260, 760, 20
_PAGE = Qt.ItemDataRole.UserRole
_Resource = QTextDocument.ResourceType


class PageView(QTextBrowser):
    """Shows pages by name, and keeps their history."""

    def __init__(self, pages: Mapping[str, str]) -> None:
        super().__init__(openLinks=False)
        self._pages = pages
        self._paper = theme.colour("surface")
        self.setObjectName("page")
        self.setAccessibleName("Page")
        self.document().setDocumentMargin(_MARGIN)
        self.anchorClicked.connect(self.follow)

    def follow(self, link: QUrl) -> None:
        if link.isRelative():
            self.setSource(self.source().resolved(link), _Resource.HtmlResource)
        else:
            QDesktopServices.openUrl(link)

    def loadResource(self, kind: int, name: QUrl | str) -> str | QImage:
        path = QUrl(name).path()
        if kind == _Resource.ImageResource.value:
            return self._picture(path)
        missing = f"# No such page\n\nThe manual has no page {path}."
        text = read_notices() if path == NOTICES else self._pages.get(path, missing)
        font = self.font()
        font.setPointSizeF(self.fontInfo().pointSizeF() + 1)
        return typeset(text, font, even_columns=path == SHORTCUTS)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.StyleChange and self._paper != theme.colour("surface"):
            self._paper, place = theme.colour("surface"), self.verticalScrollBar().value()
            self.reload()
            self.verticalScrollBar().setValue(place)

    def _picture(self, path: str) -> QImage:
        """Shrunk here, since the browser would drop pixels to do it."""
        image, ratio = QImage(str(shipped_folder("manual") / path)), self.devicePixelRatioF()
        if image.width() > _PICTURE_WIDTH:
            smooth = Qt.TransformationMode.SmoothTransformation
            image = image.scaledToWidth(round(_PICTURE_WIDTH * ratio), smooth)
            image.setDevicePixelRatio(ratio)
        return image


class HelpWindow(QDialog):
    def __init__(self, parent: QWidget, pages: Mapping[str, str]) -> None:
        """`pages` holds Markdown by file name, and its contents page gives their order."""
        super().__init__(parent)
        self._pages = pages
        self.page = PageView(pages)
        self.search = QLineEdit(placeholderText="Search the manual", clearButtonEnabled=True)
        self.contents = QTreeWidget()
        self.back = icon_button("left", "Back (Alt+Left)", self.page.backward)
        self.forward = icon_button("right", "Forward (Alt+Right)", self.page.forward)
        self._nothing = label("No page has these words.", "muted")
        self._rows: dict[str, QTreeWidgetItem] = {}
        self._list_contents()

        bar = row(self.back, self.forward, self.search, spacing=2)
        side = holder(column(bar, self._nothing, self.contents, margin=8))
        side.setFixedWidth(_CONTENTS_WIDTH)
        self.setLayout(row(side, self.page, spacing=0))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.resize(_SIZE.boundedTo(self.screen().availableSize() - QSize(40, 80)))
        self._nothing.hide()

        self.page.sourceChanged.connect(self._arrive)
        self.page.backwardAvailable.connect(self.back.setEnabled)
        self.page.forwardAvailable.connect(self.forward.setEnabled)
        self.contents.currentItemChanged.connect(self._choose)
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self._find_next)

    def turn_to(self, name: str) -> None:
        self.search.clear()
        self.show()
        self.page.follow(QUrl(name))
        self.page.setFocus()
        self.raise_()
        self.activateWindow()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride:
            event.accept()  # the commands' keys are the application's: Del would delete an item
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        keys = QKeySequence.StandardKey
        if event.matches(keys.Find):
            self.search.setFocus()
            self.search.selectAll()
        elif event.matches(keys.Back):
            self.page.backward()
        elif event.matches(keys.Forward):
            self.page.forward()
        else:
            super().keyPressEvent(event)

    def _list_contents(self) -> None:
        titles = {name: title_of(text) for name, text in self._pages.items()}
        self.contents.setHeaderHidden(True)
        self.contents.setUniformRowHeights(True)
        self.contents.setRootIsDecorated(False)
        self.contents.setItemsExpandable(False)
        self.contents.setIndentation(10)
        self.contents.setAccessibleName("Contents")
        for heading, names in outline(self._pages).items():
            group = QTreeWidgetItem(self.contents, [heading])
            group.setFlags(Qt.ItemFlag.ItemIsEnabled)
            font = group.font(0)
            font.setBold(True)
            group.setFont(0, font)
            for name in names:
                self._rows[name] = QTreeWidgetItem(group, [titles[name]])
                self._rows[name].setData(0, _PAGE, name)
                self._rows[name].setToolTip(0, titles[name])
        self.contents.expandAll()

    def _choose(self, item: QTreeWidgetItem | None) -> None:
        if item and (name := item.data(0, _PAGE)):
            self.page.follow(QUrl(name))
            self.page.find(self.search.text().strip())

    def _arrive(self, source: QUrl) -> None:
        item = self._rows.get(source.path())
        self.setWindowTitle(f"{item.text(0)} – qdesk help" if item else "qdesk help")
        index = self.contents.indexFromItem(item) if item else QModelIndex()
        with QSignalBlocker(self.contents):
            self.contents.setCurrentIndex(index)

    def _filter(self, text: str) -> None:
        words = text.strip().casefold()
        for name, item in self._rows.items():
            item.setHidden(words not in " ".join(self._pages[name].casefold().split()))
        self._nothing.setVisible(all(item.isHidden() for item in self._rows.values()))

    def _find_next(self) -> None:
        """The next match on this page, or else the first on the next page that has one."""
        words = self.search.text().strip()
        names = [name for name, item in self._rows.items() if not item.isHidden()]
        if not words or not names or self.page.find(words):
            return
        here = self.page.source().path()
        self.page.follow(QUrl(names[(names.index(here) + 1) % len(names) if here in names else 0]))
        self.page.moveCursor(QTextCursor.MoveOperation.Start)
        self.page.find(words)
