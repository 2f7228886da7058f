"""The Help menu."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMainWindow, QMenu

from qdesk.gui.commands.command import Command, Context
from qdesk.gui.help import pages
from qdesk.gui.help.viewer import HelpWindow
from qdesk.gui.workspaces import WORKSPACES

_START_PAGE = "window.md"


def _manual(context: Context) -> None:
    session = context.session
    page = next(each.page for each in WORKSPACES if each.key == session.view.workspace)
    _show(page if session.project.items else _START_PAGE, context)


def _show(name: str, context: Context) -> None:
    window = context.window.findChild(HelpWindow)
    if window is None or window.isHidden():  # a closed one is about to be deleted
        made = {
            pages.SHORTCUTS: pages.shortcuts_page(_menus(context)),
            pages.ABOUT: pages.about_page(),
        }
        window = HelpWindow(context.window, pages.read_manual() | made)
    window.turn_to(name)


def _menus(context: Context) -> dict[str, list[QAction]]:
    assert isinstance(context.window, QMainWindow)
    direct = Qt.FindChildOption.FindDirectChildrenOnly
    menus = context.window.menuBar().findChildren(QMenu, options=direct)
    return {menu.title().replace("&", ""): menu.actions() for menu in menus}


COMMANDS = (
    Command("manual", "Manual", _manual, keys=("F1",), tip="The manual's page for this workspace"),
    Command("shortcuts", "Keyboard shortcuts", partial(_show, pages.SHORTCUTS), keys=("Ctrl+/",)),
    Command("about", "About qdesk", partial(_show, pages.ABOUT)),
)
