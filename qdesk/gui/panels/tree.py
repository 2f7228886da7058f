"""The project's items, by kind."""

from itertools import groupby

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QMenu, QTreeWidget, QTreeWidgetItem

from qdesk.gui import theme
from qdesk.gui.item_kinds import ITEM_KINDS, USED_IN
from qdesk.gui.session import Session
from qdesk.gui.widgets.basics import column, tooltip
from qdesk.gui.widgets.panel import Actions, Panel
from qdesk.project.items import (
    ITEM_TYPES,
    Attribute,
    Interval,
    Item,
    Measurement,
    Seismic,
    Timelapse,
)

_ID, _HEADING = Qt.ItemDataRole.UserRole, Qt.ItemDataRole.UserRole + 1
_MONITORS = "Monitors"
_MOST_UNFOLDED = 14  # rows, which is what a small screen has room for


class _Tree(QTreeWidget):
    """Choosing a row may replace the rows and scroll them, which must not choose another."""

    chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.currentItemChanged.connect(self._announce)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() == Qt.MouseButton.NoButton:
            super().mouseMoveEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.show_current()  # a change of workspace selects first and resizes after

    def show_current(self) -> None:
        """Scroll no further from the top than it takes."""
        self.scrollToTop()
        entry = self.currentItem()
        if entry and (group := entry.parent()) and group.isExpanded():
            self.scrollToItem(entry)

    def _announce(self, entry: QTreeWidgetItem | None) -> None:
        if entry and (item_id := entry.data(0, _ID)):
            self.chosen.emit(item_id)


class ProjectPanel(Panel):
    title = "Project"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self._rows: dict[str, QTreeWidgetItem] = {}
        self._listed: list[tuple[str, str, str, bool]] = []
        self._headings: dict[str, str] = {}
        self._workspace = self._selected = ""
        self._unfolded: dict[tuple[str, str], bool] = {}
        """The groups that the user has opened or closed, by workspace and heading."""
        self.tree = _Tree()
        self.tree.setHeaderHidden(True)
        self.tree.setIndentation(10)
        self.tree.setRootIsDecorated(False)
        self.tree.setAccessibleName("Project items")
        self.tree.setExpandsOnDoubleClick(False)
        self.tree.itemClicked.connect(lambda entry: entry.setExpanded(not entry.isExpanded()))
        self.tree.itemExpanded.connect(self._note_fold)
        self.tree.itemCollapsed.connect(self._note_fold)
        self.tree.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.tree.setEditTriggers(QAbstractItemView.EditTrigger.DoubleClicked)
        self.tree.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.tree.customContextMenuRequested.connect(self._open_menu)
        # Both queued, because they may rebuild the rows, and Qt is not yet done with this one.
        self.tree.chosen.connect(self._select, Qt.ConnectionType.QueuedConnection)
        self.tree.itemDelegate().closeEditor.connect(
            self._rename, Qt.ConnectionType.QueuedConnection
        )
        actions["rename"].triggered.connect(self._start_renaming)
        body = column(self.tree)
        body.setContentsMargins(6, 4, 0, 0)
        self.set_body(body)

    def refresh(self) -> None:
        project, shown = self.session.project, (self.session.seismic, self.session.well)
        if self.session.history.drafting:
            return
        if not project.items:
            self.show_notice("Nothing here yet.", "open")
            return
        # Every seismic and well, and what belongs to the ones in view.
        in_view = {each.id for each in shown if each}
        items: list[Item] = [x for x in project.items if x.owner in {x.id, *in_view}]
        # Monitors come last, or a few vintages would push everything else out of sight.
        studies = project.all(Timelapse)
        later = {
            x.survey for study in studies if study.survey_kind is Seismic for x in study.monitors
        }
        items.sort(key=lambda item: self._rank(item, monitor=item.id in later))
        headings = {x.id: _MONITORS if x.id in later else x.heading for x in items}
        listed = [
            (x.id, project.title(x), getattr(x, "colour", ""), x.id in in_view) for x in items
        ]
        self.tree.blockSignals(True)
        workspace = self.session.view.workspace
        anew = (workspace, *headings.items()) != (self._workspace, *self._headings.items())
        if anew:
            self._workspace = workspace
            self._rebuild(headings)
        if listed != self._listed:
            self._listed = listed
            for item in items:
                self._describe(item, in_view=item.id in in_view)
        selected = self.session.selected
        if selected and (anew or selected.id != self._selected or not self.tree.selectedItems()):
            self._selected, entry = selected.id, self._rows[selected.id]
            if group := entry.parent():
                self._fold(group, unfolded=True)
            self.tree.setCurrentItem(entry)
        if anew:
            self.tree.show_current()
        self.tree.blockSignals(False)
        self.show_body()

    def row_of(self, item: Item) -> QTreeWidgetItem:
        return self._rows[item.id]

    def _rank(self, item: Item, *, monitor: bool) -> int:
        order = (*USED_IN.get(self.session.view.workspace, ()), *ITEM_TYPES)
        return len(order) if monitor else order.index(type(item))

    def _rebuild(self, headings: dict[str, str]) -> None:
        self.tree.clear()
        self._rows.clear()
        self._headings, self._listed = headings, []
        used = {kind.heading for kind in USED_IN.get(self._workspace, ITEM_TYPES)}
        short = len(headings) + len(set(headings.values())) <= _MOST_UNFOLDED
        for heading, members in groupby(headings, headings.__getitem__):
            group = QTreeWidgetItem(self.tree)
            group.setData(0, _HEADING, heading)
            group.setFlags(Qt.ItemFlag.ItemIsEnabled)
            group.setForeground(0, theme.colour("#858d97"))
            for item_id in members:
                entry = self._rows[item_id] = QTreeWidgetItem(group)
                entry.setData(0, _ID, item_id)
                entry.setFlags(entry.flags() | Qt.ItemFlag.ItemIsEditable)
            self._fold(
                group, self._unfolded.get((self._workspace, heading), short or heading in used)
            )

    def _fold(self, group: QTreeWidgetItem, unfolded: bool) -> None:
        heading = group.data(0, _HEADING)
        group.setExpanded(unfolded)
        group.setText(0, heading if unfolded else f"{heading} ({group.childCount()})")
        group.setIcon(0, theme.icon("down" if unfolded else "right", "muted"))

    def _note_fold(self, group: QTreeWidgetItem) -> None:
        if group.childCount():
            self._unfolded[self._workspace, group.data(0, _HEADING)] = group.isExpanded()
            self._fold(group, group.isExpanded())

    def _describe(self, item: Item, *, in_view: bool) -> None:
        entry, title = self._rows[item.id], self.session.project.title(item)
        plain = "result" if isinstance(item, Measurement) else "ink" if in_view else "muted"
        entry.setText(0, title)
        entry.setIcon(0, theme.icon(item.kind, getattr(item, "colour", plain)))
        entry.setToolTip(0, tooltip(str(item.path) if isinstance(item, Seismic) else title))

    def _select(self, item_id: str) -> None:
        if item := self.session.project.find(Item, item_id):
            view = self.session.view.selecting(item)
            self.session.look(view.but(workspace=ITEM_KINDS[type(item)].home or view.workspace))

    def _start_renaming(self) -> None:
        self.show()
        if item := self.session.selected:
            self.tree.editItem(self._rows[item.id])

    def _rename(self) -> None:
        project = self.session.project
        typed = {item_id: entry.text(0).strip() for item_id, entry in self._rows.items()}
        for item_id, shown, *_ in self._listed:
            item, name = project.find(Item, item_id), typed[item_id]
            if item and name != shown:
                self._rows[item_id].setText(0, shown)
                if name or isinstance(item, Interval | Attribute):
                    self.session.edit("Rename", item.but(name=name))

    def _open_menu(self, position: QPoint) -> None:
        entry = self.tree.itemAt(position)
        item = self.session.project.find(Item, entry.data(0, _ID)) if entry else None
        names = (*ITEM_KINDS[type(item)].commands, "rename", "delete") if item else ("open",)
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addActions([self.commands[name] for name in names])
        menu.popup(self.tree.viewport().mapToGlobal(position))
