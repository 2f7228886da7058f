"""Commands on a VSP's layers and their Q."""

from qdesk.gui.commands.command import Command, Context
from qdesk.io.files import Progress
from qdesk.project.document import Project
from qdesk.project.history import Change
from qdesk.project.items import Vsp, Well
from qdesk.workflows import qmodels
from qdesk.workflows.vsp.best_q import model_from_vsp
from qdesk.workflows.vsp.layers import bases_from_tops, with_bases


def _well(context: Context) -> Well | None:
    vsp = context.session.vsp
    return context.session.project.find(Well, vsp.settings.well) if vsp else None


def _take_tops(context: Context) -> None:
    if (vsp := context.session.vsp) is None or (well := _well(context)) is None:
        return

    def layer(_: Project) -> Change:
        bases = bases_from_tops(vsp, well)
        return Change(lambda live: live.with_item(with_bases(live.get(Vsp, vsp.id), bases)), vsp.id)

    context.session.edit_slowly("Take layers from tops", layer)


def _use_as_model(context: Context) -> None:
    if (vsp := context.session.vsp) is None or (seismic := context.session.seismic) is None:
        return

    def build(project: Project, progress: Progress) -> Change:
        return qmodels.putting(model_from_vsp(project, seismic, vsp, progress))

    context.session.edit_at_length(
        "Add Q model", f"Measuring Q in {vsp.name}", build, workspace="compensation"
    )


COMMANDS = (
    Command(
        "vsp-tops",
        "Take VSP layers from tops",
        _take_tops,
        lambda c: (well := _well(c)) and well.tops,
        tip="Put the boundaries of the layers at the tops of the VSP's well",
    ),
    Command(
        "use-vsp",
        "Use VSP as Q model",
        _use_as_model,
        lambda c: c.session.vsp and c.session.seismic,
        tip="Make a Q model for the seismic from the nearest shot or the inversion, "
        "as Result from says",
    ),
)
