"""What was recorded, and how it was edited and picked."""

from qdesk.export.report.document import Block, Illustration, Paragraph, facts, method
from qdesk.export.report.study import Study
from qdesk.plots.vsp.geometry import geometry_figure
from qdesk.plots.vsp.records import record_figure
from qdesk.project.items import Vsp, Well
from qdesk.project.settings.vsp import VspReadingSettings
from qdesk.workflows.summary import settings_facts
from qdesk.workflows.vsp.opening import picking_warnings, vsp_facts
from qdesk.workflows.vsp.shots import (
    PickedShot,
    Recording,
    ShotRequest,
    VspSource,
    load_shot,
    open_source,
)


def shot_in_view(study: Study, vsp: Vsp) -> PickedShot:
    """The shot that the user left a VSP at."""
    return load_shot(ShotRequest(Recording.of(vsp), study.view.vsp_point(vsp.id).shot))


def records_section(study: Study, vsp: Vsp) -> list[Block]:
    project, files, picked = study.project, open_source(VspSource.of(vsp)), shot_in_view(study, vsp)
    well, edits = project.find(Well, vsp.settings.well), vsp.edits
    usual, given = (settings_facts(x, project) for x in (VspReadingSettings(), vsp.reading))
    counts = {
        "Killed traces": edits.killed.size,
        "Flipped traces": edits.flipped.size,
        "First breaks set by the user": edits.picked.size,
    }
    values = {
        "Well": well.name if well else "",
        **vsp_facts(files),
        **{
            name: f"{text} (set by the user)" for name, text in given.items() if text != usual[name]
        },
        **{name: f"{count:,}" for name, count in counts.items() if count},
    }
    warnings = [*(doubt.message for doubt in files.doubts), *picking_warnings(picked)]
    figure = record_figure(vsp.name, picked, 0, vsp.display)
    return [
        facts(values),
        *(Paragraph(text, "warning") for text in warnings),
        Illustration("records", figure, f"{picked.title}, with its first breaks."),
        *method("first-breaks")[1:],
    ]


def geometry_extras(study: Study, vsp: Vsp) -> list[Illustration]:
    shots = open_source(VspSource.of(vsp)).shots
    figure = geometry_figure(vsp.name, shots, shot_in_view(study, vsp).index)
    return [Illustration("geometry", figure, "")]
