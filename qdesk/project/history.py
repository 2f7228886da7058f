"""Undo and redo. Projects are immutable and share what they do not change, so steps are cheap."""

from collections.abc import Callable
from dataclasses import dataclass

from qdesk.project.document import Project


@dataclass(frozen=True)
class Change:
    """An edit worked out on a snapshot, to be made to the project as it is by then."""

    apply: Callable[[Project], Project]
    subject: str | None = None
    """The id of the item to select afterwards."""
    remark: str = ""
    """What the user should know about the outcome."""


@dataclass(frozen=True)
class _Step:
    label: str
    project: Project


class History:
    """The project now, the steps that led to it, and those undone."""

    def __init__(self, project: Project) -> None:
        self._done = [_Step("", project)]
        self._undone: list[_Step] = []
        self._draft: _Step | None = None
        self.saved = project

    @property
    def project(self) -> Project:
        return (self._draft or self._done[-1]).project

    @property
    def modified(self) -> bool:
        return self.project != self.saved

    @property
    def drafting(self) -> bool:
        return self._draft is not None

    @property
    def undo_label(self) -> str | None:
        return (self._draft or self._done[-1]).label or None

    @property
    def redo_label(self) -> str | None:
        return self._undone[-1].label if self._undone and not self._draft else None

    def apply(self, label: str, project: Project) -> None:
        """Make an edit, as a step of its own."""
        self.commit()
        self.draft(label, project)
        self.commit()

    def draft(self, label: str, project: Project) -> None:
        """Make an edit that later drafts replace, so that a whole drag is one step."""
        self._draft = _Step(label, project)

    def commit(self) -> None:
        draft, self._draft = self._draft, None
        if draft and draft.project != self.project:
            self._done.append(draft)
            self._undone.clear()

    def abandon(self) -> None:
        """Drop the draft."""
        self._draft = None

    def undo(self) -> None:
        self.commit()
        if len(self._done) > 1:
            self._undone.append(self._done.pop())

    def redo(self) -> None:
        self.commit()
        if self._undone:
            self._done.append(self._undone.pop())
