"""Light and dark themes, and icons drawn in their colours."""

import tempfile
import tomllib
from functools import cache
from pathlib import Path
from string import Template

from PySide6.QtCore import QPoint, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QIcon, QIconEngine, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from qdesk.resources import read_text

THEMES: dict[str, dict[str, str]] = tomllib.loads(read_text("themes.toml"))
_ICONS: dict[str, str] = tomllib.loads(read_text("icons.toml"))
_Role = QPalette.ColorRole
_PALETTE = {
    _Role.Window: "chrome",
    _Role.Base: "surface",
    _Role.AlternateBase: "chrome",
    _Role.Button: "field",
    _Role.WindowText: "ink",
    _Role.Text: "ink",
    _Role.ButtonText: "ink",
    _Role.PlaceholderText: "muted",
    _Role.Highlight: "selected",
    _Role.HighlightedText: "ink",
    _Role.Link: "accent",
}
_current = dict(THEMES["dark"])


def colour(name: str, opacity: float = 1.0) -> QColor:
    """A role of the current theme, or "#rrggbb"."""
    result = QColor(_current.get(name, name))
    result.setAlphaF(opacity)
    return result


def apply_theme(name: str) -> None:
    """Restyle the application. Widgets that paint themselves hear of it as a style change."""
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    _current.update(THEMES[name])
    sheet = Template(read_text("style.qss").partition("*/")[2])
    styled = sheet.substitute(_current, icons=_sheet_icons(name).as_posix())
    if application.styleSheet() == styled:
        return
    palette = QPalette(colour("field"), colour("chrome"))
    for role, key in _PALETTE.items():
        palette.setColor(role, colour(key))
    if not application.styleSheet():
        application.setStyle("Fusion")
    application.setStyleSheet("")  # replacing a sheet takes four times as long as starting afresh
    application.styleHints().setColorScheme(Qt.ColorScheme[name.capitalize()])
    application.setPalette(palette)
    application.setStyleSheet(styled)


@cache
def icon(name: str, shade: str = "ink") -> QIcon:
    """An icon that follows the theme and is sharp at any scaling."""
    return QIcon(_ThemedIcon(name, shade))


def application_icon() -> QIcon:
    pixmap = QPixmap(256, 256)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        QSvgRenderer(read_text("icon.svg").encode()).render(painter)
    return QIcon(pixmap)


class _ThemedIcon(QIconEngine):
    def __init__(self, name: str, shade: str) -> None:
        super().__init__()
        self._name, self._shade = name, shade

    def clone(self) -> QIconEngine:
        return _ThemedIcon(self._name, self._shade)

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        shade = colour("disabled" if mode == QIcon.Mode.Disabled else self._shade).name()
        _renderer(self._name, shade).render(painter, QRectF(rect))

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        pixmap = QPixmap(size.expandedTo(QSize(1, 1)))  # a squeezed button asks for none
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            self.paint(painter, QRect(QPoint(), size), mode, state)
        return pixmap


@cache
def _renderer(name: str, shade: str) -> QSvgRenderer:
    return QSvgRenderer(_svg(name, shade).encode())


def _svg(name: str, shade: str, stroke: float = 1.8) -> str:
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24">'
        f'<path d="{_ICONS[name]}" fill="none" stroke="{shade}" stroke-width="{stroke}" '
        'stroke-linecap="round" stroke-linejoin="round"/></svg>'
    )


@cache
def _scratch() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory(prefix="qdesk-")


@cache
def _sheet_icons(theme: str) -> Path:
    """A style sheet can only take images from files."""
    folder = Path(_scratch().name, theme)
    folder.mkdir()
    for name, role in (("down", "muted"), ("check", "ink")):
        (folder / f"{name}.svg").write_text(_svg(name, THEMES[theme][role], stroke=3))
    return folder
