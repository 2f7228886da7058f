"""The command that gives a study its stress curve."""

from qdesk.core import InputError
from qdesk.gui.commands.command import Command, Context
from qdesk.gui.dialogs import prompts
from qdesk.project.items import Timelapse
from qdesk.workflows.timelapse.core_curves import read_core_curve

_FILTERS = "Tables (*.csv *.txt *.dat);;All files (*)"


def _import_curve(context: Context) -> None:
    session, folder = context.session, context.preferences.folder
    paths = prompts.choose_inputs(context.window, "Import stress curve", folder, _FILTERS)
    if not paths or (study := session.active(Timelapse)) is None:
        return
    try:
        curve, doubts = read_core_curve(paths[0])
    except InputError as error:
        session.complain(error)
        return
    session.edit("Import stress curve", study.but(pressure=study.pressure.but(curve=curve)))
    if doubts:
        session.announced.emit(" ".join(each.message for each in doubts), True)


COMMANDS = (
    Command(
        "import-stress-curve",
        "Import stress curve…",
        _import_curve,
        lambda c: c.session.active(Timelapse),
        tip="A core's dry moduli against differential pressure, for the template",
    ),
)
