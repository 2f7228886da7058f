"""The report's section on Q against time."""

from qdesk.core import InputError
from qdesk.export.report.document import (
    Block,
    Chapter,
    Heading,
    Illustration,
    Paragraph,
    Table,
    facts,
    method,
)
from qdesk.export.report.study import Study
from qdesk.plots.figures.figure import joined
from qdesk.plots.figures.lateral import layers_figure
from qdesk.project.items import Inversion
from qdesk.workflows.inversion import InversionRequest, invert
from qdesk.workflows.summary import LAYER_HEADINGS, layer_rows, settings_facts


def inversion_chapter(study: Study, inversion: Inversion) -> Chapter:
    study.survey(inversion)
    blocks: list[Block]
    try:
        result = invert(InversionRequest.of(study.project, inversion))
    except InputError as error:
        blocks, automatic = [Paragraph(str(error), "warning")], {}
    else:
        place = joined(study.seismic(inversion).name, result.line.name)
        figure, automatic = layers_figure(inversion.name, result), result.automatic
        blocks = [
            *(Paragraph(text, "warning") for text in result.warnings),
            Illustration("layers", figure, f"1/Q against time on {place}."),
            Table(LAYER_HEADINGS, layer_rows(result), range(2, 5)),
        ]
    settings = settings_facts(inversion.settings, study.project, automatic)
    blocks += [Heading("Settings"), facts(settings), *method("inversion")]
    return Chapter(f"Q against time: {inversion.name}", blocks, inversion.name)
