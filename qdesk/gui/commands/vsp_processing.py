"""Commands that take a checkshot or a wavefield out of a VSP."""

from functools import partial

from qdesk.gui.commands.command import Command, Context
from qdesk.project.document import Project
from qdesk.project.history import Change
from qdesk.project.items import Well
from qdesk.project.settings.vsp_processing import WavefieldName
from qdesk.workflows.vsp.velocities import VelocityRequest
from qdesk.workflows.vsp.wavefield_export import write_wavefield
from qdesk.workflows.vsp.wavefields import WAVEFIELDS, WavefieldRequest


def _use_as_checkshot(context: Context) -> None:
    session = context.session
    if (vsp := session.vsp) is None or (well_id := vsp.settings.well) is None:
        return
    request = VelocityRequest.of(vsp, session.view.vsp_point(vsp.id).shot)

    def attach(_: Project) -> Change:
        timed = partial(request.run().as_checkshot_of, elevation=vsp.processing.elevation)
        return Change(lambda live: live.with_item(timed(live.get(Well, well_id))), vsp.id)

    session.edit_slowly("Use VSP as checkshot", attach)


def _export(context: Context, name: WavefieldName | None = None) -> None:
    if (vsp := context.session.vsp) is None:
        return
    point = context.session.view.vsp_point(vsp.id)
    request = WavefieldRequest.of(vsp, name or point.wavefield, point.shot)
    title = WAVEFIELDS[request.name].title
    if chosen := context.exporter.choose(
        f"Export {title}", f"{vsp.name} {title}", {"SEG-Y": ".sgy"}
    ):
        context.exporter.write(chosen[0], lambda _: write_wavefield(chosen[0], request.run()))


COMMANDS = (
    Command(
        "vsp-checkshot",
        "Use VSP as checkshot",
        _use_as_checkshot,
        lambda c: c.session.vsp and c.session.vsp.settings.well,
        tip="Replace the checkshot of the VSP's well by the vertical times of the shot in view",
    ),
    Command("export-wavefield", "Export wavefield…", _export, lambda c: c.session.vsp),
    Command(
        "export-corridor",
        "Export corridor stack…",
        partial(_export, name="corridor-stack"),
        lambda c: c.session.vsp,
    ),
)
