"""Short questions and notices."""

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

_Button = QMessageBox.StandardButton


def show_failure(parent: QWidget, title: str, message: str) -> None:
    box = _box(parent, QMessageBox.Icon.Warning, title, message, _Button.Ok)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()


def ask(
    parent: QWidget,
    question: str,
    detail: str,
    buttons: QMessageBox.StandardButton,
    default: QMessageBox.StandardButton | None = None,
) -> QMessageBox.StandardButton:
    box = _box(parent, QMessageBox.Icon.Question, question, detail, buttons)
    if default:
        box.setDefaultButton(default)
    answer = _Button(box.exec())
    box.deleteLater()
    return answer


def confirm(parent: QWidget, question: str, detail: str) -> bool:
    return ask(parent, question, detail, _Button.Yes | _Button.No) == _Button.Yes


def choose_inputs(parent: QWidget, title: str, folder: Path, filters: str) -> list[Path]:
    names, _ = QFileDialog.getOpenFileNames(parent, title, str(folder), filters)
    return [Path(name) for name in names]


def choose_output(
    parent: QWidget, title: str, suggested: Path, suffixes: Mapping[str, str]
) -> tuple[Path, str] | None:
    """A file to write and the chosen kind; `suffixes` gives each kind's suffix."""
    filters = {f"{kind} (*{suffix})": kind for kind, suffix in suffixes.items()}
    name, chosen = QFileDialog.getSaveFileName(parent, title, str(suggested), ";;".join(filters))
    if not name:
        return None
    path, kind = Path(name), filters.get(chosen, next(iter(suffixes)))
    if path.suffix.lower() != suffixes[kind]:  # a typed ending overrules the list of kinds
        kind = next((x for x in suffixes if suffixes[x] == path.suffix.lower()), kind)
    if not path.suffix:
        # The dialog checked the name as typed, so it has not asked about this one.
        path = path.with_suffix(suffixes[kind])
        if path.exists() and not confirm(parent, f"Replace {path.name}?", "It already exists."):
            return None
    return path, kind


def _box(
    parent: QWidget,
    icon: QMessageBox.Icon,
    text: str,
    detail: str,
    buttons: QMessageBox.StandardButton,
) -> QMessageBox:
    box = QMessageBox(icon, "qdesk", f"{text}\n\n{detail}", buttons, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    if _Button.No in buttons:
        box.setDefaultButton(_Button.No)
    return box
