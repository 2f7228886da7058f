"""A form generated from a settings model."""

from collections.abc import Collection, Mapping
from typing import Any

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QGridLayout, QToolButton, QWidget

from qdesk.gui import theme
from qdesk.gui.widgets.basics import label, set_text, tab_before
from qdesk.gui.widgets.editors import Editor, editor_for
from qdesk.project.declaration import Declared, Settings, Shape, declared
from qdesk.project.document import Project
from qdesk.project.items import Horizon, Well


class SettingsForm(QWidget):
    """One row per setting; the advanced ones are folded away."""

    edited = Signal(object, object, bool)
    """The `Declared` field, its new value, and whether a drag is still going on."""
    released = Signal()

    def __init__(self, model: type[Settings], *, skip: tuple[str, ...] = ()) -> None:
        super().__init__()
        self.editors: dict[str, Editor] = {}
        self._labels: dict[str, QWidget] = {}
        self._idle: set[str] = set()
        self._unfolded = False
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setHorizontalSpacing(8)
        self._grid.setVerticalSpacing(6)
        self._grid.setColumnStretch(1, 1)
        fields = [field for field in declared(model) if field.name not in skip]
        for field in fields:
            if not field.setting.advanced:
                self._add_row(field)
        if advanced := [field for field in fields if field.setting.advanced]:
            self._add_disclosure()
            for field in advanced:
                self._add_row(field)
            self._unfold(False)
        self._refusal = label(role="error", wrap=True)
        self._refusal.hide()
        self._grid.addWidget(self._refusal, self._grid.rowCount(), 0, 1, 2)

    def show_settings(
        self,
        settings: Settings,
        project: Project | None = None,
        seismic: str | None = None,
        automatic: Mapping[str, Any] | None = None,
        shape: Shape | None = None,
        without: Collection[str] = (),
    ) -> None:
        """Levels may be put on the horizons of `seismic`; `automatic` fills in unset values."""
        horizons = {x.id: x.name for x in project.all(Horizon, seismic)} if project else {}
        idle = {name for name, x in self.editors.items() if not x.field.applies(settings, shape)}
        idle.update(without)
        if idle != self._idle:
            self._idle = idle
            self._show_rows()
        for name, editor in self.editors.items():
            value = getattr(settings, name)
            if editor.field.kind == "level" and project:
                editor.show_value(value, horizons, project.typical_time(value))
            elif editor.field.kind == "well" and project:
                editor.show_value(value, {x.id: x.name for x in project.all(Well)})
            else:
                editor.show_value(value, horizons, (automatic or {}).get(name))

    def lead_with(self, name: str, widget: QWidget) -> None:
        """Put a control that is no setting above the rows, in line with them."""
        self._grid.addWidget(label(name), 0, 0)
        self._grid.addWidget(widget, 0, 1)
        tab_before(widget, next(iter(self.editors.values())))

    def line_up_with(self, other: "SettingsForm") -> None:
        """Give the labels of two forms, one above the other, the same room."""
        forms = self, other
        width = max(x.sizeHint().width() for form in forms for x in form._labels.values())
        for form in forms:
            form._grid.setColumnMinimumWidth(0, width)

    def _add_row(self, field: Declared) -> None:
        editor = self.editors[field.name] = editor_for(field)
        editor.edited.connect(lambda value, dragging: self._edited(field, value, dragging))
        editor.released.connect(self.released)
        editor.refused.connect(lambda message: set_text(self._refusal, message))
        name = self._labels[field.name] = label(field.setting.label)
        name.setToolTip(editor.toolTip())
        name.setMinimumHeight(self.fontMetrics().height() + (4 if field.kind == "switch" else 10))
        line = self._grid.rowCount()
        self._grid.addWidget(name, line, 0, Qt.AlignmentFlag.AlignTop)
        self._grid.addWidget(editor, line, 1)

    def _add_disclosure(self) -> None:
        self._disclosure = QToolButton()
        self._disclosure.setCheckable(True)
        self._disclosure.setObjectName("disclosure")
        self._disclosure.setText("Advanced")
        self._disclosure.setIconSize(QSize(12, 12))
        self._disclosure.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._disclosure.toggled.connect(self._unfold)
        self._grid.addWidget(self._disclosure, self._grid.rowCount(), 0, 1, 2)

    def _unfold(self, unfolded: bool) -> None:
        self._disclosure.setIcon(theme.icon("down" if unfolded else "right", "muted"))
        self._unfolded = unfolded
        self._show_rows()

    def _show_rows(self) -> None:
        """Not those that are folded away, or that have no effect as things stand."""
        for name, editor in self.editors.items():
            shown = name not in self._idle and (self._unfolded or not editor.field.setting.advanced)
            editor.setVisible(shown)
            self._labels[name].setVisible(shown)

    def _edited(self, field: Declared, value: Any, dragging: bool) -> None:
        set_text(self._refusal, "")
        self.edited.emit(field, value, dragging)
