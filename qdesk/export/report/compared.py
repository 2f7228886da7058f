"""The part of a well's chapter that sets every source of Q side by side."""

from qdesk.export.report.document import Block, Heading, Illustration, Paragraph, Table
from qdesk.export.report.study import Study
from qdesk.plots.vsp.compared import compared_figure
from qdesk.project.items import Well
from qdesk.workflows.vsp.compared import RANGES, ComparisonRequest


def compared_blocks(study: Study, well: Well) -> list[Block]:
    """Nothing, unless there are two sources to compare."""
    project = study.project
    found = ComparisonRequest.of(project, well, project.omitted).run(study.progress)
    if len(found.readings) < 2:
        return []
    headings, *rows = found.rows()
    caption = f"1/Q against depth in {well.name}. {RANGES}"
    return [
        Heading("Q compared"),
        Illustration("q-compared", compared_figure(found), caption),
        Table(headings, rows, (1, 2, 3)),
        *(Paragraph(text, "aside") for text in found.notes),
    ]
