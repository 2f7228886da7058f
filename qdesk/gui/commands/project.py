"""Commands on the project as a whole, and on whichever item is selected."""

from qdesk.gui.commands.command import Command, Context
from qdesk.gui.dialogs import prompts

_ANY_FILE = (
    "All files (*);;Projects (*.qdesk);;Seismic (*.sgy *.segy *.su *.SGY *.SEGY);;"
    "Horizons (*.csv *.txt *.dat *.zmap);;Wells (*.las *.LAS *.csv *.xlsx)"
)


def choose_and_open(context: Context, title: str = "Open", filters: str = _ANY_FILE) -> None:
    if paths := prompts.choose_inputs(context.window, title, context.preferences.folder, filters):
        context.importer.open(paths)


def _locate(context: Context) -> None:
    if item := context.data:
        names = ", ".join(file.path.name for file in item.data_files[:3])
        title, folder = f"Locate {names}", context.preferences.folder
        if paths := prompts.choose_inputs(context.window, title, folder, "All files (*)"):
            context.importer.locate(item, *paths)


def _reading(context: Context) -> None:
    if item := context.data:
        context.importer.reread(item)


def _delete(context: Context) -> None:
    session = context.session
    if item := session.selected:
        title = session.project.title(item)
        session.edit(f"Delete {item.noun}", session.project.without(item))
        session.announced.emit(f"Deleted {title}. Undo brings it back.", False)


def _step_text(verb: str, label: str | None) -> str:
    return f"{verb} {label[0].lower()}{label[1:]}" if label else verb


def _has_items(context: Context) -> bool:
    return bool(context.session.project.items)


COMMANDS = (
    Command("new", "New project", lambda c: c.documents.new(), keys=("Ctrl+N", "Ctrl+Shift+N")),
    Command(
        "open",
        "Open…",
        choose_and_open,
        keys=("Ctrl+O",),
        icon="open",
        tip="Open seismic, horizons, wells or a project",
    ),
    Command("demo", "Open the demo", lambda c: c.documents.open_demo(), icon="demo"),
    Command(
        "save", "Save", lambda c: c.documents.save(), _has_items, keys=("Ctrl+S",), icon="save"
    ),
    Command(
        "save-as", "Save as…", lambda c: c.documents.save_as(), _has_items, keys=("Ctrl+Shift+S",)
    ),
    Command("reading", "Headers and reading…", _reading, lambda c: c.data),
    Command("locate", "Locate file…", _locate, lambda c: c.data),
    Command("quit", "Quit", lambda c: c.window.close(), keys=("Ctrl+Q",)),
    Command(
        "undo",
        "Undo",
        lambda c: c.session.undo(),
        lambda c: c.session.history.undo_label,
        keys=("Ctrl+Z",),
        live_text=lambda c: _step_text("Undo", c.session.history.undo_label),
    ),
    Command(
        "redo",
        "Redo",
        lambda c: c.session.redo(),
        lambda c: c.session.history.redo_label,
        keys=("Ctrl+Y", "Ctrl+Shift+Z"),
        live_text=lambda c: _step_text("Redo", c.session.history.redo_label),
    ),
    Command("rename", "Rename", None, _has_items, keys=("F2",)),
    Command("delete", "Delete", _delete, _has_items, keys=("Del",)),
)
