"""The main window: menus, workspace bar, status bar, and either the start screen or the desk."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import (
    QMainWindow,
    QScrollArea,
    QSizePolicy,
    QStackedWidget,
    QToolBar,
    QWidget,
)

from qdesk.gui import theme
from qdesk.gui.commands.command import Context
from qdesk.gui.commands.menus import WORKSPACE_COMMANDS, Menus
from qdesk.gui.desk import Desk
from qdesk.gui.dialogs import prompts
from qdesk.gui.documents import Documents
from qdesk.gui.exporting import Exporter
from qdesk.gui.importing import Importer
from qdesk.gui.preferences import Preferences
from qdesk.gui.session import Session
from qdesk.gui.start import StartScreen
from qdesk.gui.status import StatusBar
from qdesk.project.history import History

_SIZE = QSize(1500, 900)


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.preferences = Preferences()
        theme.apply_theme(self.preferences.theme)
        self.session = Session(self)
        self.documents = Documents(self, self.session, self.preferences)
        self.importer = Importer(self, self.session, self.documents, self.preferences)
        exporter = Exporter(self, self.session, self.preferences)
        context = Context(
            self, self.session, self.preferences, self.documents, self.importer, exporter
        )
        self.menus = Menus(context, self.menuBar())
        self.status = StatusBar(self.session)
        self.start = StartScreen(self.menus.actions, self.preferences, self.documents)
        self.desk = Desk(self.session, self.menus.actions, self.preferences)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.start)
        self._pages.addWidget(self.desk)
        self._workspace_bar = self._build_workspace_bar()
        self._may_close = False
        self._entered: History | None = None
        """That of the project in which a workspace was last asked for, even if it is empty."""

        self.setCentralWidget(self._pages)
        self.setStatusBar(self.status)
        self.setWindowIcon(theme.application_icon())
        self.setAcceptDrops(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        geometry = self.preferences.layout("window")
        if geometry is None or not self.restoreGeometry(geometry):
            self.resize(_SIZE.boundedTo(self.screen().availableSize() - QSize(0, 30)))

        self.menus.actions["reset-layout"].triggered.connect(self.desk.reset_layout)
        self.menus.submenus["Panels"].aboutToShow.connect(self._list_panels)
        self.menus.submenus["Open recent"].aboutToShow.connect(self._list_recent)
        for name in WORKSPACE_COMMANDS:
            self.menus.actions[name].triggered.connect(self._leave_start)
        self.session.changed.connect(self._refresh)
        self._refresh()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _local_files(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        event.acceptProposedAction()
        self.importer.open(_local_files(event.mimeData()))

    def focusNextPrevChild(self, onward: bool) -> bool:
        """Qt keeps panels behind tabs, and spare tab bars, visible but outside the window."""
        passed = set()
        while super().focusNextPrevChild(onward):
            if (widget := self.focusWidget()) in passed or _worth_a_stop(widget):
                return True
            passed.add(widget)
        return False

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self._may_close and self._confirm_interruption():
            self.documents.when_safe(self._allow_closing)
        if not self._may_close:
            event.ignore()
            return
        self.desk.remember_layout()
        self.preferences.set_layout("window", self.saveGeometry())
        self.session.jobs.close()
        self.documents.autosave.close(keep=False)

    def _confirm_interruption(self) -> bool:
        running = self.session.jobs.batch
        if not running:
            return True
        detail = f"{running[0].label} is not finished. Quitting cancels it."
        return prompts.confirm(self, "Quit now?", detail)

    def _allow_closing(self) -> None:
        self._may_close = True
        QTimer.singleShot(0, self, self.close)  # after a save, the first close was long refused

    def _build_workspace_bar(self) -> QToolBar:
        bar = QToolBar("Workspaces", self, movable=False, iconSize=QSize(16, 16))
        bar.setObjectName("workspaces")
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        bar.addActions([self.menus.actions[name] for name in WORKSPACE_COMMANDS])
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        bar.addWidget(gap)
        bar.addActions(
            [self.menus.actions[name] for name in ("open", "save", "export-figure", "report")]
        )
        self.addToolBar(bar)
        return bar

    def _leave_start(self) -> None:
        self._entered = self.session.history
        self._refresh()

    def _refresh(self) -> None:
        session = self.session
        at_work = bool(session.project.items or session.history.undo_label)
        at_work |= self._entered is session.history
        self._workspace_bar.setVisible(at_work)
        self._pages.setCurrentWidget(self.desk if at_work else self.start)
        self.setWindowTitle(f"{self.documents.name}[*] – qdesk" if at_work else "qdesk[*]")
        if session.history.modified != self.isWindowModified():
            self.setWindowModified(session.history.modified)

    def _list_panels(self) -> None:
        menu = self.menus.submenus["Panels"]
        menu.clear()
        menu.addActions([panel.toggleViewAction() for panel in self.desk.panels])

    def _list_recent(self) -> None:
        menu = self.menus.submenus["Open recent"]
        menu.clear()
        for path in self.preferences.recent_projects:
            menu.addAction(str(path).replace("&", "&&"), partial(self.documents.open, path))
        if menu.isEmpty():
            menu.addAction("No projects yet").setEnabled(False)


def _worth_a_stop(widget: QWidget) -> bool:
    if isinstance(widget, QScrollArea) and not widget.verticalScrollBar().maximum():
        return False
    window = widget.window()
    return widget.mapTo(window, widget.rect().bottomRight()).x() >= 0


def _local_files(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
