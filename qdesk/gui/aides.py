"""Side panels that make way while no tab in front needs them."""

from collections.abc import Callable, Collection

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QMainWindow

from qdesk.gui.widgets.panel import Panel
from qdesk.gui.workspaces import Column, Workspace


class Aides:
    def __init__(self, desk: QMainWindow, panel: Callable[[type[Panel]], Panel]) -> None:
        self._desk, self._panel = desk, panel
        self._wanted: dict[type[Panel], bool] = {}
        self._stood_aside: dict[Panel, QSize] = {}
        self._were_in_front: set[Panel] = set()

    def forget(self) -> None:
        """For a layout that has just been made or restored."""
        self._wanted.clear()
        self._stood_aside.clear()

    def call(self, workspace: Workspace) -> None:
        """They come and go with the tabs that they serve; in between the user decides."""
        sidebar = {x: x.width() for x in self._docked(workspace.columns[0])[:1]}
        back, gone = {}, False
        for kind, served in workspace.aides.items():
            aide, wanted = self._panel(kind), any(self._panel(x).in_view for x in served)
            before, self._wanted[kind] = self._wanted.get(kind), wanted
            if wanted == before or self._was_moved(aide, served):
                continue
            if wanted and aide in self._stood_aside:
                back[aide] = self._stood_aside.pop(aide)
            elif not wanted and (before is None or not aide.isHidden()):
                self._stood_aside[aide] = self._usual_size(workspace, aide)
                gone = True
        if gone:
            self._were_in_front = {x for x in self._stood_aside if x.in_view}
        if gone or back:
            for aide in (*self._stood_aside, *back):
                aide.setVisible(aide in back)
            for aide in self._were_in_front & back.keys():
                aide.raise_()
            self._resize(workspace, sidebar, back)

    def _was_moved(self, aide: Panel, served: Collection[type[Panel]]) -> bool:
        """Floated, or put among the tabs that it serves: there it takes no room from them."""
        beside = () if aide.isHidden() else self._desk.tabifiedDockWidgets(aide)
        return aide.isFloating() or any(type(x) in served for x in beside)

    def _usual_size(self, workspace: Workspace, aide: Panel) -> QSize:
        if not aide.isHidden():
            return aide.size()
        kind = next((x for x, behind in workspace.tabs.items() if type(aide) in behind), type(aide))
        column = next(each for each in workspace.columns if kind in each.panels)
        shares = column.share * self._desk.width(), column.panels[kind] * self._desk.height()
        return QSize(*map(round, shares))

    def _resize(
        self, workspace: Workspace, widths: dict[Panel, int], back: dict[Panel, QSize]
    ) -> None:
        """The middle column gives or takes the room, where Qt would share it among all."""
        middle = next((x for x in map(self._panel, self._middle(workspace)) if x.in_view), None)
        if beside := self._docked(workspace.columns[-1]):
            widths[beside[0]] = back.get(beside[0], beside[0].size()).width()
        heights = {aide: size.height() for aide, size in back.items()}
        if middle and not middle.isFloating():
            widths[middle] = self._desk.width() - sum(widths.values()) - len(widths)
            below = [back.get(x) for x in map(self._panel, workspace.columns[1].panels)]
            if any(below):
                heights[middle] = self._desk.height() - sum(x.height() for x in below if x)
        for sizes, way in ((widths, Qt.Orientation.Horizontal), (heights, Qt.Orientation.Vertical)):
            # Sizes kept from a larger window may leave nothing over; Qt raises that to the minimum.
            self._desk.resizeDocks(list(sizes), [max(x, 1) for x in sizes.values()], way)
        if layout := self._desk.layout():
            layout.activate()

    def _middle(self, workspace: Workspace) -> tuple[type[Panel], ...]:
        front = next(iter(workspace.columns[1].panels))
        return front, *workspace.tabs.get(front, ())

    def _docked(self, column: Column) -> list[Panel]:
        return [x for x in map(self._panel, column.panels) if x.is_docked]
