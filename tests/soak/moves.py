"""What the walk can do. Each move finds its target in the window as it is, so new panels and
commands are covered without a change here. A move does nothing if it has no target."""

import re

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSlider,
    QApplication,
    QComboBox,
    QDialog,
    QHeaderView,
    QLineEdit,
    QMenu,
    QPlainTextEdit,
    QTabBar,
    QToolBar,
)

from qdesk.gui.commands.menus import WORKSPACE_COMMANDS
from qdesk.gui.widgets.panel import Panel
from qdesk.gui.widgets.plot import PlotView
from qdesk.gui.widgets.strips import StripHeader
from qdesk.gui.widgets.title import TitleBar
from tests.soak.hands import Mouse, breathe, in_front, press, write
from tests.support.user import CTRL, LEFT, MIDDLE, PLAIN, SHIFT

_RIGHT = Qt.MouseButton.RightButton
_MODIFIERS = {"": PLAIN, "Ctrl+": CTRL, "Shift+": SHIFT}
_KEYS = ("Tab", "Shift+Tab", "Up", "Down", "Left", "Right", "Space", "Return", "Esc", "End", "Home")
_ODD_TEXTS = (
    "",
    "0",
    "1",
    "-1",
    "0.001",
    "99999",
    "1e9",
    "nan",
    "0-1",
    "60-10",
    "5-900",
    "a & <b>",
)
_NUMBER = re.compile(r"\d+(?:\.\d+)?")
# How often a command is taken once drawn. These are slow, or end the project in hand.
_RESTRAINT = {
    "quit": 0,
    "new": 0.2,
    "demo": 0.2,
    "report": 0.3,
    "theme-dark": 0.3,
    "theme-light": 0.3,
}


def command(walk):
    actions = walk.window.menus.actions
    name = walk.random.choice([name for name in actions if actions[name].isEnabled()])
    if walk.random.random() < _RESTRAINT.get(name, 1):
        _take(walk, name)


def change_workspace(walk):
    _take(walk, walk.random.choice(WORKSPACE_COMMANDS))


def undo_or_redo(walk):
    _take(walk, walk.random.choice(["undo", "undo", "redo"]))


def delete(walk):
    _take(walk, "delete")


def choose_tool(walk):
    _take(walk, walk.random.choice([x for x in walk.window.menus.actions if x.startswith("tool-")]))


def open_submenu(walk):
    """The lists of panels and of recent projects."""
    menu = walk.window.menus.submenus[walk.random.choice(["Panels"] * 9 + ["Open recent"])]
    walk.note(f"open the menu {menu.title()}")
    _click_in_menus(walk, menu.menuAction())


def push_button(walk):
    if button := _any(walk, QAbstractButton, unless=lambda x: isinstance(x.parent(), QToolBar)):
        walk.note(f"push {_name(button)}")
        Mouse(button).click(QPoint(8, button.height() // 2))


def choose(walk):
    if chooser := _any(walk, QComboBox):
        walk.note(f"open {_name(chooser)}")
        Mouse(chooser).click(_point(walk, chooser))


def fill_field(walk):
    if box := _any(walk, walk.random.choice([QLineEdit] * 9 + [QPlainTextEdit])):
        text, end = _text_for(walk, box), walk.random.choice(["Return"] * 6 + ["Tab", "Esc", ""])
        walk.note(f"type {text!r} {end} in {_name(box)}")
        Mouse(box).click(_point(walk, box))
        _overtype(text, end)


def slide(walk):
    if slider := _any(walk, QAbstractSlider):
        _drag(walk, slider, _name(slider), _point(walk, slider), _point(walk, slider), LEFT)


def change_tab(walk):
    if bar := _any(walk, QTabBar):
        index = walk.random.randrange(bar.count())
        walk.note(f"click the tab {bar.tabText(index)}")
        Mouse(bar).click(bar.tabRect(index).center())


def drag_tab(walk):
    if bar := _any(walk, QTabBar):
        index = walk.random.randrange(bar.count())
        start, name = bar.tabRect(index).center(), f"the tab {bar.tabText(index)}"
        end = start + QPoint(walk.random.randint(-200, 200), walk.random.choice([0, 0, 150]))
        _drag(walk, bar, name, start, end, LEFT, hurried=True)


def click_row(walk):
    """In the project tree, or in a table."""
    if view := _any(walk, QAbstractItemView, unless=lambda x: isinstance(x, QHeaderView)):
        mouse, at = Mouse(view.viewport()), _point(walk, view.viewport())
        how = walk.random.choice(["click"] * 4 + ["right-click", "edit"])
        walk.note(f"{how} the row {view.indexAt(at).data()!r} of {_name(view)}")
        mouse.click(at, _RIGHT if how == "right-click" else LEFT)
        if how == "edit":
            mouse.double_click(at)
            if isinstance(box := QApplication.focusWidget(), QLineEdit):
                _overtype(_text_for(walk, box), "Return")


def click_plot(walk):
    if plot := _any(walk, walk.random.choice([PlotView] * 9 + [StripHeader])):
        held, button = _modifier(walk), walk.random.choice([LEFT] * 9 + [_RIGHT])
        at = _grip(walk, plot, _MODIFIERS[held])
        walk.note(f"{held}{button.name} at {at.toTuple()} on {_name(plot)}")
        Mouse(plot, _MODIFIERS[held]).click(at, button)


def drag_plot(walk):
    if plot := _any(walk, PlotView):
        held, button = _modifier(walk), walk.random.choice([LEFT] * 9 + [MIDDLE])
        start = _grip(walk, plot, _MODIFIERS[held])
        end = start + (_point(walk, plot) - start) * walk.random.choice([0.1, 0.3, 1, 1, 3])
        _drag(walk, plot, _name(plot), start, end, button, held)


def turn_wheel(walk):
    if plot := _any(walk, PlotView):
        held, at = _modifier(walk), _point(walk, plot)
        notches = walk.random.choice([-40, -3, -1, 1, 3, 40])
        walk.note(f"{held}wheel {notches} at {at.toTuple()} on {_name(plot)}")
        Mouse(plot, _MODIFIERS[held]).turn_wheel(at, notches)


def press_key(walk):
    key = walk.random.choice(_KEYS)
    walk.note(f"press {key} in {_name(QApplication.focusWidget())}")
    press(key)


def float_or_close(walk):
    """The buttons of a title bar show only while the mouse is in the panel."""
    if panel := _any(walk, Panel):
        Mouse(panel.title_bar).move(QPoint(30, 8))
        breathe()
        buttons = [x for x in panel.title_bar.findChildren(QAbstractButton) if x.isVisible()]
        if buttons:
            button = walk.random.choice(buttons)
            walk.note(f"push {_name(button)}")
            Mouse(button).click(button.rect().center())


def drag_divider(walk):
    if at := _divider(walk):
        end = at + QPoint(*(walk.random.randint(-200, 200) for _ in "xy"))
        _drag(walk, walk.window.desk, "a divider", at, end, LEFT, hurried=True)


def rest_on_divider(walk):
    """The mouse stays there while the keys change the layout."""
    if at := _divider(walk):
        walk.note(f"rest on the divider at {at.toTuple()}")
        Mouse(walk.window.desk).move(at)
        _take(walk, walk.random.choice(WORKSPACE_COMMANDS))


def drag_panel(walk):
    """By its title, to float it, to dock it elsewhere or to make a tab of it."""
    if bar := _any(walk, TitleBar):
        desk = walk.window.desk
        end = bar.mapFromGlobal(desk.mapToGlobal(_point(walk, desk)))
        _drag(
            walk, bar, f"the title of {bar.caption.text()}", QPoint(30, 8), end, LEFT, hurried=True
        )


def double_click_title(walk):
    if bar := _any(walk, TitleBar):
        walk.note(f"double-click the title of {bar.caption.text()}")
        Mouse(bar).double_click(QPoint(30, 8))


def resize(walk):
    size = walk.random.choice([(1000, 560), (1366, 768), (1366, 768), (1700, 950)])
    walk.note(f"resize the window to {size}")
    walk.window.resize(*size)


def drop_file(walk):
    path = walk.files.any_input()
    walk.note(f"drop {path.name}")
    walk.user.drop(path, wait=False)


def leave_dialog(walk):
    walk.note("press Esc")
    press("Esc")


def choose_in_menu(walk):
    menu = QApplication.activePopupWidget()
    entries = [x for x in menu.actions() if x.isEnabled() and not x.isSeparator()]
    if entries:
        entry = walk.random.choice(entries)
        walk.note(f"choose {entry.text()!r}")
        Mouse(menu).click(menu.actionGeometry(entry).center())


def choose_in_list(walk):
    chooser = QApplication.activePopupWidget().parent()
    if chooser.count():
        view, index = (
            chooser.view(),
            chooser.model().index(walk.random.randrange(chooser.count()), 0),
        )
        walk.note(f"choose {index.data()!r}")
        view.scrollTo(index)
        Mouse(view.viewport()).click(view.visualRect(index).center())


def any_move(walk):
    """One of the moves that suit what is in front."""
    popup = QApplication.activePopupWidget()
    if isinstance(popup, QMenu):
        table = {choose_in_menu: 19, leave_dialog: 1}
    elif popup and isinstance(popup.parent(), QComboBox):
        table = {choose_in_list: 19, leave_dialog: 1}
    else:
        table = _IN_DIALOG if in_front() else _IN_WINDOW
    walk.random.choices(list(table), list(table.values()))[0](walk)


_IN_WINDOW = {
    command: 12,
    change_workspace: 4,
    undo_or_redo: 6,
    delete: 0.7,
    choose_tool: 2,
    open_submenu: 1,
    push_button: 9,
    choose: 11,
    fill_field: 13,
    slide: 5,
    change_tab: 7,
    click_row: 6,
    click_plot: 9,
    drag_plot: 12,
    turn_wheel: 4,
    press_key: 4,
    float_or_close: 1,
    drag_divider: 1,
    rest_on_divider: 0.5,
    drag_panel: 0.5,
    drag_tab: 0.5,
    double_click_title: 0.2,
    resize: 0.3,
    drop_file: 0.4,
}
_IN_DIALOG = {push_button: 4, choose: 2, fill_field: 2, click_row: 1, press_key: 1, leave_dialog: 1}


def _take(walk, name):
    """A command, by its shortcut or through the menus."""
    action = walk.window.menus.actions[name]
    if not action.isEnabled():
        return
    keys = action.shortcut().toString()
    if keys and walk.random.random() < 0.7:
        walk.note(f"press {keys} for {name}")
        press(keys)
    elif _menus_to(action, walk.window.menuBar()):
        walk.note(f"take {name} from the menus")
        _click_in_menus(walk, action)


def _menus_to(action, menu):
    """The way from a menu, or the bar, to an action: each menu and the entry to click in it."""
    if action in menu.actions():
        return [(menu, action)]
    for submenu in menu.findChildren(QMenu, options=Qt.FindChildOption.FindDirectChildrenOnly):
        if submenu.menuAction() in menu.actions() and (rest := _menus_to(action, submenu)):
            return [(menu, submenu.menuAction()), *rest]
    return []


def _click_in_menus(walk, action):
    for menu, entry in _menus_to(action, walk.window.menuBar()):
        if menu.isVisible():
            Mouse(menu).click(menu.actionGeometry(entry).center())


def _any(walk, kind, unless=lambda _: False):
    """A widget of a kind that the mouse can reach."""
    root = in_front() or walk.window
    shown = [x for x in root.findChildren(kind) if x.isVisible() and x.isEnabled()]
    reachable = [x for x in shown if not x.visibleRegion().isEmpty() and not unless(x)]
    if not reachable:
        return None
    widget = walk.random.choice(reachable)
    if (
        not widget.isActiveWindow() and root is walk.window
    ):  # as the window manager would, on a click
        widget.activateWindow()
    return widget


def _point(walk, widget):
    area = widget.rect() & widget.visibleRegion().boundingRect()
    x, y = walk.random.random() * area.width(), walk.random.random() * area.height()
    return area.topLeft() + QPoint(int(x), int(y))


def _grip(walk, plot, keys):
    """A point of a plot; for choice, one where the mouse cursor shows a handle."""
    mouse, surface = Mouse(plot, keys), plot.viewport() if isinstance(plot, PlotView) else plot
    by_cursor = {}
    for _ in range(8):
        mouse.move(at := _point(walk, plot))
        by_cursor[surface.cursor().shape()] = at
    return walk.random.choice(list(by_cursor.values()))


def _modifier(walk):
    return walk.random.choice(["", "", "", *_MODIFIERS])


def _divider(walk):
    """A point of the desk just beside a docked panel or below it."""
    if panel := _any(walk, Panel, unless=Panel.isFloating):
        box = panel.geometry()
        return walk.random.choice(
            [box.topRight() + QPoint(1, 40), box.bottomLeft() + QPoint(40, 1)]
        )
    return None


def _drag(walk, widget, name, start, end, button, held="", *, hurried=False):
    """A `hurried` drag is more often interrupted by a key."""
    keys = ["Esc", "Esc", "Ctrl+Z", "Del", "X", f"Ctrl+{walk.random.randint(1, 9)}"]
    key = walk.random.choice([""] * (4 if hurried else 12) + keys)
    midway = f", with {key} midway" if key else ""
    walk.note(f"{held}drag {button.name} {start.toTuple()} to {end.toTuple()} on {name}{midway}")
    mouse = Mouse(widget, _MODIFIERS[held])
    mouse.press(start, button)
    for step in (1, 2, 3):
        mouse.move(start + (end - start) * step / 3)
        breathe()
        if key and step == 2:
            press(key)
    mouse.release(end)


def _text_for(walk, box):
    """Mostly the numbers that are there, made larger or smaller; sometimes nonsense."""
    shown = box.text() if isinstance(box, QLineEdit) else ""
    numbers = _NUMBER.findall(shown or box.placeholderText())[:2]
    if walk.random.random() < 0.25:
        return walk.random.choice(_ODD_TEXTS)
    factors = [0.01, 0.1, 0.5, 0.8, 0.95, 1.05, 1.2, 2, 4, 10]
    numbers = numbers or [walk.random.choice([2, 30, 1000])]
    return "-".join(f"{float(x) * walk.random.choice(factors):g}" for x in numbers)


def _overtype(text, end):
    if isinstance(QApplication.focusWidget(), QLineEdit | QPlainTextEdit):
        press("Ctrl+A")
        press("Backspace")
        write(text)
        if end:
            press(end)


def _name(widget):
    if widget is None:
        return "nothing"
    text = widget.text() if isinstance(widget, QAbstractButton) else ""
    own = widget.accessibleName() or text or widget.toolTip()[:30] or type(widget).__name__
    while widget.parentWidget() and not isinstance(widget, Panel | QDialog):
        widget = widget.parentWidget()
    return f"{own} [{widget.windowTitle()}]"
