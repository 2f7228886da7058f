"""The report's section on a VSP's particle motion."""

from qdesk.export.report.document import Block, Heading, Illustration, Paragraph, facts, method
from qdesk.export.report.study import Study
from qdesk.export.report.vsp.records import shot_in_view
from qdesk.plots.figures.figure import joined
from qdesk.plots.figures.hodogram import angles_figure, hodogram_figure
from qdesk.plots.vsp.hodogram import Hodogram
from qdesk.project.items import Vsp
from qdesk.workflows.summary import settings_facts
from qdesk.workflows.vsp.orientation import Orientation, orient


def hodogram_section(study: Study, vsp: Vsp) -> list[Block]:
    if (orientation := _oriented(study, vsp)) is None:
        return []
    settings = settings_facts(vsp.hodogram, study.project, orientation.automatic)
    count = len(vsp.hodogram.overrides)
    return [
        Heading("Particle motion"),
        Paragraph(f"{orientation.picked.title}: {orientation.summary}."),
        *_figures(study, vsp, orientation)[: 1 if study.project.report.brief else None],
        facts(settings | {"Angles set by the user": f"{count:,}" if count else ""}),
        *method("hodogram")[1:],
    ]


def hodogram_extras(study: Study, vsp: Vsp) -> list[Illustration]:
    """The figures that a brief report leaves out."""
    orientation = _oriented(study, vsp) if study.project.report.brief else None
    return _figures(study, vsp, orientation)[1:] if orientation else []


def _oriented(study: Study, vsp: Vsp) -> Orientation | None:
    picked = shot_in_view(study, vsp)
    return orient(picked, vsp.hodogram) if picked.shot.component_count == 3 else None


def _figures(study: Study, vsp: Vsp, orientation: Orientation) -> list[Illustration]:
    """At the shot and the level that the user left the VSP at."""
    picked = orientation.picked
    name, level = (
        joined(vsp.name, picked.title),
        picked.level_at(study.view.vsp_point(vsp.id).depth),
    )
    return [
        Illustration(
            "hodogram",
            hodogram_figure(name, Hodogram(orientation, level)),
            f"The three components at {picked.shot.depths[level]:,.6g} m, and their motion in plan "
            "and in the vertical plane.",
        ),
        Illustration(
            "angles", angles_figure(name, orientation), "The direct wave's angles against depth."
        ),
    ]
