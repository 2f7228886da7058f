"""The open project, and all that panels share: the one place where they meet."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Signal

from qdesk.core import InputError
from qdesk.gui.jobs import Job, JobRunner
from qdesk.io.files import Progress
from qdesk.io.log import log_fault, summary
from qdesk.project.declaration import Declared
from qdesk.project.document import Project
from qdesk.project.history import Change, History
from qdesk.project.items import Item, Seismic, Vsp, Well
from qdesk.project.view import View

T = TypeVar("T")
ItemT = TypeVar("ItemT", bound=Item)
SlowEdit = Callable[[Project], Change]
"""Works on a snapshot in a thread, and returns the quick change to make to the live project."""


@dataclass(frozen=True)
class Cursor:
    """Where the mouse is along the line in view, in the numbers of its axis, and in words."""

    x: float | None
    text: str
    source: object
    """The panel that the mouse is in."""
    time: float | None = None
    """Two-way time, s, which links a section to a well."""
    depth: float | None = None
    """Measured depth in the well in view, m."""


def explain(error: Exception) -> str:
    """An error in the user's words."""
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, MemoryError):
        return "There is not enough free memory for this. Close other programs, or use less data."
    log_fault(error)
    return f"qdesk ran into a fault of its own ({summary(error)}). Your work is safe."


class Session(QObject):
    changed = Signal()
    """The project, the view or the path."""
    settled = Signal()
    """As `changed`, except in the middle of a drag, when every millisecond counts."""
    cursor_moved = Signal(object)
    hinted = Signal(str)
    """What the mouse will do."""
    announced = Signal(str, bool)
    """A passing message, and whether it tells of a failure."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.jobs = JobRunner(self)
        self.history = History(Project())
        self.view = View()
        self.path: Path | None = None
        self._shared: dict[Callable[[Session], Any], Any] = {}
        self._slow_edits: deque[tuple[str, SlowEdit]] = deque()
        self._found: dict[object, tuple[View, Project, Any]] = {}
        self.changed.connect(self._settle)

    @property
    def project(self) -> Project:
        return self.history.project

    @property
    def selected(self) -> Item | None:
        return self._in_view(View.selected)

    @property
    def seismic(self) -> Seismic | None:
        return self._in_view(View.seismic)

    @property
    def well(self) -> Well | None:
        return self._in_view(View.well)

    @property
    def vsp(self) -> Vsp | None:
        return self._in_view(View.vsp)

    @property
    def files(self) -> list[Path]:
        """The project's own file and its data, which no export may replace."""
        return [*filter(None, [self.path]), *self.project.data_paths]

    def active(self, kind: type[ItemT]) -> ItemT | None:
        return self._in_view(View.active, kind)

    def shared(self, factory: Callable[["Session"], T]) -> T:
        """The one instance of a service that several panels use, made on first demand."""
        if factory not in self._shared:
            self._shared[factory] = factory(self)
        return self._shared[factory]

    def replace(self, project: Project, view: View, path: Path | None) -> None:
        """Open another project."""
        self._drop_slow_edits()
        self.history, self.view, self.path = History(project), view, path
        self.changed.emit()

    def mark_saved(self, project: Project, path: Path) -> None:
        self.history.saved, self.path = project, path
        self.changed.emit()

    def look(self, view: View) -> None:
        if view != self.view:
            self.view = view
            self.changed.emit()

    def select(self, item: Item) -> None:
        self.look(self.view.selecting(item))

    def edit(self, label: str, change: Project | Item, *, dragging: bool = False) -> None:
        """Change the project, or add or replace one item. A drag ends with `finish_drag`."""
        project = change if isinstance(change, Project) else self.project.with_item(change)
        (self.history.draft if dragging else self.history.apply)(label, project)
        self.changed.emit()

    def add(self, item: Item, *, dragging: bool = False) -> None:
        """Add an item and select it."""
        self.view = self.view.selecting(item)
        self.edit(f"Add {item.noun}", item, dragging=dragging)

    def edit_setting(
        self, item: Item, field: Declared, value: object, *, dragging: bool = False
    ) -> None:
        """Change one setting of an item as it is now."""
        current: Any = self.project.get(Item, item.id)
        changed = current.but(settings=current.settings.but(**{field.name: value}))
        self.edit(f"Change {field.setting.label.lower()}", changed, dragging=dragging)

    def finish_drag(self) -> None:
        self.history.commit()
        self.changed.emit()

    def cancel_drag(self) -> None:
        self.history.abandon()
        self.changed.emit()

    def undo(self) -> None:
        if self._slow_edits:  # the user's last edit is the one still being worked out
            self._slow_edits.pop()
            if not self._slow_edits:
                self._drop_slow_edits()
            return
        self._travel("Undone", self.history.undo_label, self.history.undo)

    def redo(self) -> None:
        self._travel("Redone", self.history.redo_label, self.history.redo)

    def edit_slowly(self, label: str, edit: SlowEdit) -> None:
        """Make an edit that needs computing. Such edits land in the order they were asked for."""
        self._slow_edits.append((label, edit))
        if len(self._slow_edits) == 1:
            self._start_slow_edit()

    def edit_at_length(
        self,
        label: str,
        doing: str,
        edit: Callable[[Project, Progress], Change],
        *,
        workspace: str | None = None,
    ) -> None:
        """Make an edit that shows its progress and can be cancelled, then enter a workspace."""
        snapshot, history = self.project, self.history

        def done(change: Change) -> None:
            if self.history is history and self._land(label, change) and workspace:
                self.look(self.view.but(workspace=workspace))

        self.jobs.submit_batch(Job(partial(edit, snapshot), done, self.complain, doing))

    def complain(self, error: Exception) -> None:
        self.announced.emit(explain(error), True)

    def _settle(self) -> None:
        if not self.history.drafting:
            self.settled.emit()

    def _in_view(self, find: Callable[..., T], *kind: type[Item]) -> T:
        """Menus and panels ask a hundred times at each change, so the answer is kept."""
        view, project, last = self.view, self.project, self._found.get((find, kind))
        if last is None or last[0] is not view or last[1] is not project:
            last = self._found[find, kind] = view, project, find(view, project, *kind)
        return last[2]

    def _travel(self, verb: str, label: str | None, step: Callable[[], None]) -> None:
        """Take a step through the history, and show the seismic or well that it changed."""
        before = self.project
        step()
        changed = (
            x
            for x in (*before.items, *self.project.items)
            if before.find(Item, x.id) != self.project.find(Item, x.id)
        )
        owners = list(filter(None, (self.project.find(Item, x.owner) for x in changed)))
        if owners and not any(x in owners for x in (self.seismic, self.well, self.vsp)):
            self.view = self.view.selecting(owners[0])
        self.changed.emit()
        if label:
            self.announced.emit(f"{verb}: {label[0].lower()}{label[1:]}.", False)

    def _land(self, label: str, change: Change) -> bool:
        try:
            project = change.apply(self.project)
        except InputError as error:
            self.complain(error)
            return False
        if item := project.find(Item, change.subject):
            self.view = self.view.selecting(item)
        self.edit(label, project)
        if change.remark:
            self.announced.emit(change.remark, True)
        return True

    def _start_slow_edit(self) -> None:
        if not self._slow_edits:
            return
        (label, edit), snapshot = self._slow_edits[0], self.project

        def done(change: Change) -> None:
            try:
                self._land(label, change)
            finally:
                proceed()

        def failed(error: Exception) -> None:
            self.complain(error)
            proceed()

        def proceed() -> None:
            self._slow_edits.popleft()
            self._start_slow_edit()

        self.jobs.submit("slow edit", Job(lambda _: edit(snapshot), done, failed))

    def _drop_slow_edits(self) -> None:
        self._slow_edits.clear()
        self.jobs.cancel("slow edit")
