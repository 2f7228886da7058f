"""The area that holds the panels, laid out for the current workspace."""

import itertools
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QChildEvent, QEvent, QObject, QRect, Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QTabBar, QTabWidget
from shiboken6 import isValid

from qdesk.gui.aides import Aides
from qdesk.gui.feeds import SurveyFeed
from qdesk.gui.handles import hands_off
from qdesk.gui.preferences import Preferences
from qdesk.gui.session import Session
from qdesk.gui.widgets.panel import Actions, Panel
from qdesk.gui.workspaces import WORKSPACES, Column, Workspace
from qdesk.project.declaration import Shape
from qdesk.project.items import Measurement

PanelT = TypeVar("PanelT", bound=Panel)
_SMALLEST = 1000, 480
_LEAST_TITLE = 110  # points beside the tabs, below which a title bar keeps its own row
_LAYOUT_VERSION = 5  # raise it when a workspace gains a panel, to set saved layouts aside
_BUILDING_MS = 10  # between panels that are built ahead of need
_LULL_MS = 300  # after the user's last act, before the building goes on
_REARRANGEMENTS = {QEvent.Type.Move, QEvent.Type.Resize, QEvent.Type.Show, QEvent.Type.Hide}


class Desk(QMainWindow):
    def __init__(self, session: Session, actions: Actions, preferences: Preferences) -> None:
        super().__init__()
        self.setWindowFlags(Qt.WindowType.Widget)
        # Otherwise panels in passing, while a layout is being built, would push the window larger.
        self.setMinimumSize(*_SMALLEST)
        self.setDockOptions(self.DockOption.AllowNestedDocks | self.DockOption.AllowTabbedDocks)
        self._session, self._actions, self._preferences = session, actions, preferences
        self._panels: dict[type[Panel], Panel] = {}
        self._bars: set[QTabBar] = set()
        self._workspace: Workspace | None = None
        self._shapes: dict[str, Shape] = {}
        self._subject: type[Measurement] | None = None
        self._aides = Aides(self, self.panel)
        self._settling = QTimer(self, singleShot=True, interval=0)
        self._settling.timeout.connect(self._settle)
        self._surveys = session.shared(SurveyFeed)
        self._surveys.updated.connect(self._follow_shape)
        self.setTabPosition(Qt.DockWidgetArea.AllDockWidgetAreas, QTabWidget.TabPosition.North)
        kinds = (kind for each in WORKSPACES for kind in each.panels)
        self._unbuilt = (x for kind in dict.fromkeys(kinds) for x in self.panel(kind).prepare())
        self._builder = QTimer(self, interval=_BUILDING_MS)
        self._builder.timeout.connect(self._build_one)
        self._builder.start()
        session.changed.connect(self._give_way)
        # A turn later, so that the edit and the new layout do not add up to one long stall.
        following = QTimer(self, singleShot=True, interval=0)
        following.timeout.connect(self._follow_view)
        session.changed.connect(following.start)

    @property
    def panels(self) -> list[Panel]:
        """Those of the current workspace."""
        return list(map(self.panel, self._workspace.panels)) if self._workspace else []

    def panel(self, kind: type[PanelT]) -> PanelT:
        """The one panel of a kind, built now if no idle moment has come for it yet."""
        if kind not in self._panels:
            panel = self._panels[kind] = kind(self._session, self._actions)
            with hands_off(self):
                self.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, panel)
                panel.hide()
            panel.visibilityChanged.connect(partial(self._bring_companions, panel))
            panel.installEventFilter(self)
        return self._panels[kind]  # type: ignore[return-value]

    def bring_up(self, kind: type[Panel]) -> None:
        """Open a panel of the view's workspace, in front of its tabs."""
        self._follow_view()
        self.panel(kind).show()
        self.panel(kind).raise_()

    def remember_layout(self) -> None:
        if self._workspace and self.isVisible():
            self._preferences.set_layout(self._workspace.key, self.saveState(_LAYOUT_VERSION))

    def reset_layout(self) -> None:
        if self._workspace:
            with hands_off(self), self._arranging():
                self._lay_out(self._workspace)

    @contextmanager
    def _arranging(self) -> Iterator[None]:
        """Qt brings each tab to the front in passing, which must not start its work."""
        with ExitStack() as stack:
            for panel in self.panels:
                stack.enter_context(panel.paused())
            yield
            if layout := self.layout():
                layout.activate()
            self._aides.forget()
            self._settle()

    def _lay_out(self, workspace: Workspace) -> None:
        for panel in self._panels.values():
            if panel.isFloating():
                panel.setFloating(False)
            self.removeDockWidget(panel)
        columns = [[self.panel(kind) for kind in each.panels] for each in workspace.columns]
        heads = [panels[0] for panels in columns]
        self.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, heads[0])
        for left, right in itertools.pairwise(heads):
            self.splitDockWidget(left, right, Qt.Orientation.Horizontal)
        for upper, lower in itertools.chain(*map(itertools.pairwise, columns)):
            self.splitDockWidget(upper, lower, Qt.Orientation.Vertical)
        for front, behind in workspace.tabs.items():
            for kind in behind:
                self.tabifyDockWidget(self.panel(front), self.panel(kind))
        for panel in self.panels:
            panel.show()
        for front in workspace.tabs:
            self.panel(front).raise_()
        widths = [round(each.share * self.width()) for each in workspace.columns]
        self.resizeDocks(list(heads), widths, Qt.Orientation.Horizontal)
        for column in workspace.columns:
            self._share_height(column)
        self._shapes.pop(workspace.key, None)
        self._follow_shape()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._follow_view()

    def childEvent(self, event: QChildEvent) -> None:
        """Qt makes and drops tab bars as it sees fit. `findChildren` would keep each for ever."""
        if event.polished() and isinstance(bar := event.child(), QTabBar):
            bar.installEventFilter(self)
            self._bars.add(bar)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in _REARRANGEMENTS:
            self._settling.start()
        return False

    def _settle(self) -> None:
        """Follow the tabs that are now in front."""
        if self._workspace and self.isVisible():
            self._aides.call(self._workspace)
            self._place_titles()

    def _place_titles(self) -> None:
        bars = self._bars = set(filter(isValid, self._bars))
        # A bar that is done with keeps its tabs for a while, or is only moved out of sight.
        in_use = (x for x in bars if x.isVisible() and x.geometry().intersects(self.rect()))
        tabs = {x.tabText(n): (x, n) for x in in_use for n in range(x.count())}
        for panel in self._panels.values():
            if panel.title not in tabs or not self._shares_tabs(panel):
                panel.title_bar.place(tabbed=False)
                continue
            bar, index = tabs[panel.title]
            free = bar.geometry().adjusted(bar.tabRect(bar.count() - 1).right() + 1, 0, 0, 0)
            room = free if index == bar.currentIndex() else QRect()
            panel.title_bar.place(
                tabbed=True, beside_tabs=room if free.width() >= _LEAST_TITLE else None
            )

    def _shares_tabs(self, panel: Panel) -> bool:
        return panel.is_docked and any(not x.isHidden() for x in self.tabifiedDockWidgets(panel))

    def _bring_companions(self, panel: Panel, in_front: bool) -> None:
        if in_front and self._workspace and not panel.is_paused:
            for kind in self._workspace.companions.get(type(panel), ()):
                self.panel(kind).raise_()

    def _give_way(self) -> None:
        if self._builder.isActive():
            self._builder.start(_LULL_MS)

    def _build_one(self) -> None:
        """Building every panel at once would delay the launch, or stall the first opening."""
        self._builder.setInterval(_BUILDING_MS)
        held = QApplication.mouseButtons() != Qt.MouseButton.NoButton
        if held or not self._session.jobs.idle or self._session.history.drafting:
            return
        if widget := next(self._unbuilt, None):
            widget.ensurePolished()
            widget.sizeHint()
        else:
            self._builder.stop()

    def _follow_view(self) -> None:
        if not self.isVisible():
            return
        key, selected = self._session.view.workspace, self._session.selected
        workspace = next((each for each in WORKSPACES if each.key == key), WORKSPACES[0])
        if workspace is not self._workspace:
            with hands_off(self):
                self._enter(workspace)
        # Moving from one interval to another keeps the tab in front, which compares them.
        if isinstance(selected, Measurement) and type(selected) is not self._subject:
            self._subject = type(selected)
            for panel in self.panels:
                if panel.subject is self._subject:
                    panel.raise_()

    def _enter(self, workspace: Workspace) -> None:
        self.remember_layout()
        self._workspace = workspace
        wanted, saved = self.panels, self._preferences.layout(workspace.key)
        # First, or Qt would squeeze the saved layout to make room for the panels that are leaving.
        for panel in self._panels.values():
            if panel not in wanted:
                panel.hide()
        with self._arranging():
            if saved is None or not self.restoreState(saved, _LAYOUT_VERSION):
                self._lay_out(workspace)
            else:
                self._follow_shape()

    def _follow_shape(self) -> None:
        """Panels for cubes or gathers come and go with them; in between the user decides."""
        survey, workspace = self._surveys.survey, self._workspace
        if workspace is None or (survey is None and workspace.key in self._shapes):
            return
        shape = survey.shape if survey else "line"
        if shape != self._shapes.get(workspace.key):
            self._shapes[workspace.key] = shape
            for column in workspace.columns:
                panels = map(self.panel, column.panels)
                wrong = [x for x in panels if x.shapes and x.isHidden() == (shape in x.shapes)]
                if wrong:
                    with hands_off(self):
                        for panel in wrong:
                            panel.setVisible(panel.isHidden())
                    self._share_height(column)

    def _share_height(self, column: Column) -> None:
        shown = {
            self.panel(x): share
            for x, share in column.panels.items()
            if not self.panel(x).isHidden()
        }
        heights = [round(share / sum(shown.values()) * self.height()) for share in shown.values()]
        self.resizeDocks(list(shown), heights, Qt.Orientation.Vertical)
