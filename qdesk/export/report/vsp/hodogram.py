"""The report's section on a VSP's particle motion."""

import numpy as np

from qdesk.core import InputError
from qdesk.export.report.document import Block, Heading, Illustration, Paragraph, facts
from qdesk.export.report.study import Study
from qdesk.plots.figures.figure import joined
from qdesk.plots.figures.hodogram import angles_figure, hodogram_figure
from qdesk.plots.vsp.hodogram import Hodogram
from qdesk.project.items import Vsp
from qdesk.workflows.summary import settings_facts
from qdesk.workflows.vsp.orientation import Orientation, OrientationRequest
from qdesk.workflows.vsp.shots import VspSource, open_source

_METHOD = (
    "Every level of every shot is rotated on to the main axis of its motion in a window at the "
    "first break. Azimuth is in the tool's frame, from X toward Y; incidence is from the vertical."
)


def hodogram_section(study: Study, vsp: Vsp) -> list[Block]:
    """Of the shot at the median offset, which shows both angles; nothing for a lone component."""
    shots = open_source(VspSource.of(vsp)).shots
    index = int(np.argsort([shot.offset for shot in shots])[len(shots) // 2])
    if shots[index].traces.shape[1] != 3:
        return []
    try:
        orientation = OrientationRequest.of(vsp, index).run()
    except InputError as error:
        return [Heading("Particle motion"), Paragraph(str(error), "warning")]
    title, settings = orientation.picked.title, vsp.hodogram
    name, hodogram = joined(vsp.name, title), Hodogram(orientation, _typical_level(orientation))
    depth = orientation.shot.depths[hodogram.level]
    overrides = {"Angles overridden": str(len(settings.overrides))}
    return [
        Heading("Particle motion"),
        Paragraph(f"{_METHOD} {title}: {orientation.summary}."),
        Illustration(
            "hodogram",
            hodogram_figure(name, hodogram),
            f"The three components at {depth:,.6g} m, and their motion in plan and in the "
            "vertical plane. It is the level of median rectilinearity.",
        ),
        Illustration(
            "angles", angles_figure(name, orientation), "The direct wave's angles against depth."
        ),
        facts(settings_facts(settings, study.project, orientation.automatic) | overrides),
    ]


def _typical_level(orientation: Orientation) -> int:
    values = orientation.fitted.rectilinearity
    return int(np.argsort(values)[np.isfinite(values).sum() // 2])
