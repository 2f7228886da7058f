"""Velocities, Thomsen's delta, the upgoing waves and the corridor stack."""

from contextlib import suppress

from qdesk.core import InputError
from qdesk.export.report.document import (
    Block,
    Heading,
    Illustration,
    Paragraph,
    Table,
    facts,
    method,
)
from qdesk.export.report.study import Study
from qdesk.plots.vsp.corridor import corridor_figure
from qdesk.plots.vsp.velocities import delta_figure, ray_plot, velocity_figure
from qdesk.plots.vsp.wavefields import wavefield_figure
from qdesk.project.items import Vsp
from qdesk.workflows.vsp.corridor import CorridorRequest, ReflectorRequest
from qdesk.workflows.vsp.velocities import DeltaRequest, VelocityRequest, delta_note, delta_rows
from qdesk.workflows.vsp.wavefield_export import wavefield_facts
from qdesk.workflows.vsp.wavefields import WavefieldRequest

_VELOCITIES = "Velocities from the first breaks, and rays through the layers fitted to them."
_CORRIDOR = "The deconvolved upgoing P waves with the corridor outlined, and its stack."


def velocities_section(study: Study, vsp: Vsp) -> list[Block]:
    heading, index = Heading("Velocities"), study.view.vsp_point(vsp.id).shot
    try:
        found = VelocityRequest.of(vsp, index).run()
        fits = DeltaRequest.of(vsp).run(study.progress)
    except InputError as error:
        return [heading, Paragraph(str(error), "warning")]
    try:
        reflector = ReflectorRequest.of(vsp, index).run()
        stacking = Paragraph(reflector.sentence)
    except InputError as error:
        reflector, stacking = None, Paragraph(f"No stacking velocity. {error}", "aside")
    figure = velocity_figure(vsp.name, found, ray_plot(found, reflector), found.sentence)
    header, *rows = delta_rows(fits)
    return [
        heading,
        Illustration("velocities", figure, _VELOCITIES),
        stacking,
        *([Table(header, rows, (1,))] if rows else []),
        Paragraph(delta_note(fits), "aside"),
        *method("vsp-velocities")[1:],
    ]


def wavefields_section(study: Study, vsp: Vsp) -> list[Block]:
    heading, index = Heading("Wavefields and corridor stack"), study.view.vsp_point(vsp.id).shot
    seismic = study.view.seismic(study.project)
    try:
        up, stack = (WavefieldRequest.of(vsp, x, index).run() for x in ("up-p", "corridor-stack"))
        corridor = CorridorRequest.of(study.project, vsp, seismic, index).run()
    except InputError as error:
        return [heading, Paragraph(str(error), "warning")]
    return [
        heading,
        facts(wavefield_facts(stack)),
        Illustration("upgoing P", wavefield_figure(vsp.name, up, vsp.display), "Upgoing P waves."),
        Illustration("corridor", corridor_figure(vsp.name, corridor), _CORRIDOR),
        *([Paragraph(corridor.summary)] if corridor.summary else []),
        *method("vsp-wavefields")[1:],
    ]


def processing_extras(study: Study, vsp: Vsp) -> list[Illustration]:
    """Those that can be made. The sections say why others cannot."""
    extras, index = [], study.view.vsp_point(vsp.id).shot
    with suppress(InputError):
        if fits := DeltaRequest.of(vsp).run(study.progress):
            extras.append(Illustration("delta", delta_figure(vsp.name, fits), ""))
    for name in ("down", "up-sv", "cmp"):
        with suppress(InputError):
            field = WavefieldRequest.of(vsp, name, index).run()
            figure = wavefield_figure(vsp.name, field, vsp.display)
            extras.append(Illustration(field.kind.title, figure, ""))
    return extras
