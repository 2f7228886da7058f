"""The commands as Qt actions, and their place in the menus."""

from functools import partial

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar

from qdesk.core import InputError
from qdesk.gui import theme
from qdesk.gui.commands import (
    attenuation,
    exports,
    helping,
    horizons,
    modelling,
    project,
    qmodels,
    space,
    ties,
    timelapse,
    timelapse_pressure,
    viewing,
    vsp,
    vsp_processing,
    vsp_q,
    wells,
)
from qdesk.gui.commands.command import Command, Context
from qdesk.gui.feeds import EstimateFeed
from qdesk.gui.shared.wells import DepthSelection
from qdesk.gui.widgets.inputs import finish_typing
from qdesk.gui.workspaces import WORKSPACES

_COMMANDS = [
    x
    for table in (
        project,
        viewing,
        horizons,
        attenuation,
        qmodels,
        space,
        wells,
        modelling,
        ties,
        vsp,
        vsp_processing,
        vsp_q,
        timelapse,
        timelapse_pressure,
        exports,
        helping,
    )
    for x in table.COMMANDS
]
WORKSPACE_COMMANDS = tuple(f"workspace-{each.key}" for each in WORKSPACES)

# Groups of commands, with a line between groups. A capitalised name is a submenu.
_MENUS = {
    "&File": (
        ("new", "open", "Open recent", "demo"),
        ("save", "save-as"),
        ("reading", "locate"),
        ("import-horizon", "export-horizon"),
        ("import-model", "export-model"),
        ("export-segy", "export-attribute", "export-map"),
        ("export-figure", "report"),
        ("quit",),
    ),
    "&Edit": (("undo", "redo"), ("copy-figure",), ("rename", "delete")),
    "&View": (
        WORKSPACE_COMMANDS,
        ("fit", "previous", "next"),
        ("balance", "reverse", "match-level", "show-model"),
        ("Panels", "reset-layout"),
        tuple(f"theme-{name}" for name in theme.THEMES),
    ),
    "H&orizon": (
        ("new-horizon",),
        ("tool-select", "tool-pick", "tool-move", "tool-erase"),
        ("track-cube", "interpolate", "flatten"),
    ),
    "&Q": (
        ("new-interval", "tool-interval", "interval-here"),
        ("new-inversion", "new-attribute"),
        ("new-model", "fill-model", "use-interval", "use-map", "use-inversion"),
        ("undo-compensation",),
    ),
    "&Well": (
        ("import-well", "place-well"),
        ("save-zone", "new-pseudo-well"),
        ("use-logs", "export-logs"),
        ("new-tie", "take-shift", "reset-tie", "export-wavelet"),
    ),
    "&Model": (
        ("new-synthetic", "new-layers", "import-layers"),
        ("synthetic-as-seismic", "export-synthetic"),
    ),
    "V&SP": (
        ("import-vsp", "import-breaks"),
        ("reset-breaks", "restore-traces"),
        ("vsp-checkshot", "export-wavefield", "export-corridor"),
        ("vsp-tops", "use-vsp"),
    ),
    "&Time-lapse": (
        ("new-timelapse", "add-monitor"),
        ("import-stress-curve",),
        ("export-monitor", "export-difference"),
    ),
    "&Help": (("manual", "shortcuts"), ("about",)),
}


class Menus(QObject):
    """Keeps each action's state in step with the session."""

    def __init__(self, context: Context, bar: QMenuBar) -> None:
        super().__init__(context.window)
        self._context = context
        self.actions = {command.name: self._action(command) for command in _COMMANDS}
        self.submenus: dict[str, QMenu] = {}
        context.window.addActions(list(self.actions.values()))
        for title, groups in _MENUS.items():
            menu = bar.addMenu(title)
            for group in groups:
                for name in group:
                    if name[0].isupper():
                        self.submenus[name] = menu.addMenu(name)
                    else:
                        menu.addAction(self.actions[name])
                menu.addSeparator()
        context.session.changed.connect(self._refresh)
        context.surveys.updated.connect(self._refresh)
        context.session.shared(EstimateFeed).updated.connect(self._refresh)
        context.session.shared(DepthSelection).changed.connect(self._refresh)
        self._refresh()

    def _action(self, command: Command) -> QAction:
        action = QAction(command.text, self, checkable=command.checked is not None)
        action.setShortcuts([QKeySequence(key) for key in command.keys])
        action.setShortcutContext(Qt.ShortcutContext.ApplicationShortcut)  # floating panels too
        keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip((command.tip or action.iconText()) + (f" ({keys})" if keys else ""))
        if command.icon:
            action.setIcon(theme.icon(command.icon))
            action.setIconVisibleInMenu(False)
        action.triggered.connect(partial(self._run, command))
        return action

    def _run(self, command: Command, *_: object) -> None:
        finish_typing()
        try:
            if command.run:
                command.run(self._context)
        except InputError as error:
            self._context.session.complain(error)
        self._refresh()

    def _refresh(self) -> None:
        if self._context.session.history.drafting:
            return  # nothing can be chosen in the middle of a drag, and every millisecond counts
        for command in _COMMANDS:
            action = self.actions[command.name]
            action.setEnabled(bool(command.enabled(self._context)))
            if command.checked:
                action.setChecked(command.checked(self._context))
            if command.live_text:
                action.setText(command.live_text(self._context))
