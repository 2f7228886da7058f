"""Commands on VSPs."""

from qdesk.gui.commands.command import Command, Context
from qdesk.gui.dialogs import prompts
from qdesk.project.items import TraceEdits

_SEISMIC = "Seismic (*.sgy *.segy *.su *.SGY *.SEGY);;All files (*)"
_TABLES = "Tables (*.csv *.txt *.dat *.xlsx);;All files (*)"


def _import(context: Context) -> None:
    title, folder = "Import a VSP from one file or several", context.preferences.folder
    if paths := prompts.choose_inputs(context.window, title, folder, _SEISMIC):
        context.importer.import_vsp(paths)


def _import_breaks(context: Context) -> None:
    title, folder = "Import first breaks", context.preferences.folder
    for path in prompts.choose_inputs(context.window, title, folder, _TABLES)[:1]:
        context.importer.import_breaks(path)


def _reset_breaks(context: Context) -> None:
    if vsp := context.session.vsp:
        edits = vsp.edits.unpicking(vsp.edits.picked)
        context.session.edit("Reset first breaks", vsp.but(edits=edits, breaks_from=None))


def _restore(context: Context) -> None:
    if vsp := context.session.vsp:
        edits = TraceEdits(picked=vsp.edits.picked, times=vsp.edits.times)
        context.session.edit("Restore traces", vsp.but(edits=edits))


COMMANDS = (
    Command("import-vsp", "Import VSP…", _import, tip="Read any SEG-Y or SU files as one VSP"),
    Command("import-breaks", "Import first breaks…", _import_breaks, lambda c: c.session.vsp),
    Command(
        "reset-breaks",
        "Make all first breaks automatic",
        _reset_breaks,
        lambda c: c.session.vsp and c.session.vsp.edits.picked.size,
    ),
    Command(
        "restore-traces",
        "Restore killed and flipped traces",
        _restore,
        lambda c: (vsp := c.session.vsp) and vsp.edits.killed.size + vsp.edits.flipped.size,
    ),
)
