"""Commands on wells, their zones and their pseudo-wells."""

from qdesk.gui.commands.command import Command, Context
from qdesk.gui.commands.project import choose_and_open
from qdesk.gui.wells import DepthSelection
from qdesk.project.items import Zone
from qdesk.workflows.wells import zones

_WELL_FILES = "All files (*);;Logs (*.las *.LAS *.csv *.txt *.xlsx)"


def _save_zone(context: Context) -> None:
    session, selection = context.session, context.session.shared(DepthSelection)
    if (well := session.well) and selection.spans:
        session.add(zones.new_zone(session.project, well, selection.spans))
        selection.select(())


def _new_pseudo_well(context: Context) -> None:
    session, selected = context.session, context.session.selected
    if well := session.well:
        zone = selected if isinstance(selected, Zone) else None
        session.look(session.view.but(workspace="wells"))
        session.add(zones.new_pseudo_well(session.project, well, zone))


COMMANDS = (
    Command(
        "import-well",
        "Import well files…",
        lambda c: choose_and_open(c, "Import well files", _WELL_FILES),
        tip="Logs make a new well. Tops, a deviation survey or a checkshot go to the well in view",
    ),
    Command(
        "save-zone",
        "Save as zone",
        _save_zone,
        lambda c: c.session.shared(DepthSelection).spans,
        tip="Keep the depths that are lit up as a zone, which can have its own rock and fluid",
    ),
    Command(
        "new-pseudo-well",
        "Substitute fluid",
        _new_pseudo_well,
        lambda c: c.session.well,
        tip="Make a pseudo-well with another fluid, in the selected zone or the whole well",
    ),
)
