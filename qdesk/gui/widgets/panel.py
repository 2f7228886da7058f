"""What every dockable panel has: a title bar, a body, and a way to say what it lacks."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import ClassVar

from PySide6.QtCore import QEvent, QPoint, Qt, SignalInstance
from PySide6.QtGui import QAction, QEnterEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QDockWidget, QLayout, QStackedLayout, QWidget

from qdesk.gui import theme
from qdesk.gui.session import Session
from qdesk.gui.widgets.basics import (
    STRETCH,
    button,
    column,
    holder,
    icon_button,
    label,
    row,
    set_text,
)
from qdesk.gui.widgets.title import TitleBar
from qdesk.plots.figures.figure import Figure
from qdesk.project.declaration import Shape
from qdesk.project.items import Item

Actions = Mapping[str, QAction]
_LIFT = 28  # points by which a panel moves as it is floated


class Spotlight:
    """The panel that the mouse was last in, which is the one that a figure is wanted of."""

    def __init__(self, _: Session) -> None:
        self.title = ""


class Panel(QDockWidget):
    """A subclass builds its body and implements `refresh`, which runs only while it is visible."""

    title: ClassVar[str]
    shapes: ClassVar[tuple[Shape, ...]] = ()
    """The kinds of seismic for which it opens by itself; empty for all."""
    subject: ClassVar[type[Item] | None] = None
    """The kind of item whose selection brings its tab to the front."""
    awaiting: ClassVar[str] = ""
    """What a side panel says in an empty workspace, leaving the way in to the main one."""

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(self.title)
        self.session, self.commands = session, actions
        self.setObjectName(self.title)
        self.export_button = icon_button(
            "figure", "Export this figure or its data", self._export, 14
        )
        self.float_button = icon_button("float", "Float or dock", self._float_or_dock, 14)
        self._buttons = (
            self.export_button,
            self.float_button,
            icon_button("close", "Close; reopen it from the View menu", self.close, 14),
        )
        self.title_bar = TitleBar(self, *self._buttons)
        self._show_buttons(False)

        self.notice = label(role="muted", wrap=True)
        self.notice.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._remedy: QAction | None = None
        self.remedy_button = button("", self._take_remedy, "primary")
        # Hidden with the focus, it would pass it to a field, which then swallows the tools' keys.
        self.remedy_button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        offer = row(STRETCH, self.remedy_button, STRETCH)
        self._pages = QStackedLayout()
        self.setWidget(holder(self._pages, "panel"))  # first, or the page would open as a window
        self._pages.addWidget(holder(column(STRETCH, self.notice, offer, STRETCH, margin=14)))
        self._in_front, self._paused = True, False
        self._refreshing, self._page_wanted = False, 0
        self.visibilityChanged.connect(self._come_or_go)
        self.topLevelChanged.connect(self._resume_painting)
        self.follow(session.changed)

    def refresh(self) -> None:
        raise NotImplementedError

    def figure(self) -> Figure | None:
        """What the panel shows, for export. Asked only while it `has_content`."""
        return None

    def zoom_to_fit(self) -> None:
        """Undo any zoom that the panel keeps for itself."""

    @property
    def has_content(self) -> bool:
        return self._page_wanted == 1

    def prepare(self) -> Iterator[QWidget]:
        """Build, a piece at each idle moment, what would otherwise stall the first refresh."""
        yield self

    def follow(self, *signals: SignalInstance) -> None:
        for signal in signals:
            signal.connect(self.refresh_if_visible)

    def set_body(self, layout: QLayout) -> None:
        self._pages.addWidget(holder(layout))

    def show_body(self, subject: str = "", *, title: str = "") -> None:
        self.title_bar.show_text(title or self.title, subject)
        self._turn_to(1)

    def show_notice(self, text: str, remedy: str | None = None, *, failure: bool = False) -> None:
        """Say what is needed or wrong, and offer the action that sees to it."""
        self.title_bar.show_text(self.title)
        set_text(self.notice, text, "error" if failure else "muted")
        self._remedy = self.commands[remedy] if remedy else None
        self.remedy_button.setText(self._remedy.text() if self._remedy else "")
        self.remedy_button.setVisible(self._remedy is not None)
        self._turn_to(0)

    def show_way_in(self, text: str, remedy: str) -> None:
        """Say that the workspace has nothing to work on yet."""
        self.show_notice(self.awaiting or text, None if self.awaiting else remedy)

    @property
    def in_view(self) -> bool:
        """Qt calls a panel visible even while another tab covers it."""
        return self._in_front and self.isVisible()

    @property
    def is_docked(self) -> bool:
        return not (self.isHidden() or self.isFloating())

    @property
    def needs_refreshing(self) -> bool:
        return self.in_view and not self._paused

    @property
    def is_paused(self) -> bool:
        return self._paused

    def enterEvent(self, event: QEnterEvent) -> None:
        self._show_buttons(True)
        if self._draws:
            self.session.shared(Spotlight).title = self.title

    def leaveEvent(self, event: QEvent) -> None:
        self._show_buttons(False)

    def paintEvent(self, event: QPaintEvent) -> None:
        # With a title bar of its own, a floating panel gets no frame from the window manager.
        if self.isFloating():
            with QPainter(self) as painter:
                painter.fillRect(self.rect(), theme.colour("muted"))

    def _turn_to(self, page: int) -> None:
        self._page_wanted = page
        if page != self._pages.currentIndex() and not self._refreshing:
            self._pages.setCurrentIndex(page)
            self._show_buttons(not self.float_button.isHidden())  # export comes with content

    def _float_or_dock(self) -> None:
        self.setFloating(not self.isFloating())
        if self.isFloating():
            # Towards the middle of the window, which keeps it on the screen.
            home = self.parentWidget()
            assert home is not None
            way = home.mapToGlobal(home.rect().center()) - self.geometry().center()
            self.move(
                self.pos() + QPoint(*(_LIFT if x > 0 else -_LIFT for x in (way.x(), way.y())))
            )

    def _resume_painting(self) -> None:
        """Qt suspends painting while a page turns, and resumes it only for what is still docked."""
        self.setUpdatesEnabled(True)

    @property
    def _draws(self) -> bool:
        return type(self).figure is not Panel.figure and self.has_content

    def _export(self) -> None:
        self.session.shared(Spotlight).title = self.title
        self.commands["export-figure"].trigger()

    def _take_remedy(self) -> None:
        if self._remedy:
            self._remedy.trigger()

    def _show_buttons(self, shown: bool) -> None:
        for each in self._buttons:
            each.setVisible(shown and (each is not self.export_button or self._draws))

    def refresh_if_visible(self) -> None:
        if not self.needs_refreshing:
            return
        # A refresh may show the body and then find a failure. Only its last word is laid out.
        nested, self._refreshing = self._refreshing, True
        try:
            self.refresh()
        finally:
            self._refreshing = nested
        self._turn_to(self._page_wanted)

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Put off any refresh until the end."""
        self._paused = True
        try:
            yield
        finally:
            self._paused = False
        self.refresh_if_visible()

    def _come_or_go(self, in_front: bool) -> None:
        self._in_front = in_front
        self.refresh_if_visible()
