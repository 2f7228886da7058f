"""The command that gives a study its stress curve."""

from qdesk.gui.commands.command import Command, Context
from qdesk.gui.dialogs import prompts
from qdesk.gui.table_imports import import_stress_curve
from qdesk.project.items import Timelapse

_FILTERS = "Tables (*.csv *.txt *.dat *.xlsx);;All files (*)"


def _import_curve(context: Context) -> None:
    title, folder = "Import stress curve", context.preferences.folder
    for path in prompts.choose_inputs(context.window, title, folder, _FILTERS)[:1]:
        import_stress_curve(context.session, path)


COMMANDS = (
    Command(
        "import-stress-curve",
        "Import stress curve…",
        _import_curve,
        lambda c: c.session.active(Timelapse),
        tip="A core's dry moduli against differential pressure, for the template",
    ),
)
