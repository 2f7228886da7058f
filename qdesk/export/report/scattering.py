"""The part of a well's section that tells scattering from absorption."""

from qdesk.core import InputError
from qdesk.export.report.document import Block, Heading, Illustration, Paragraph, Table
from qdesk.export.report.study import Study
from qdesk.plots.figures.scattering import scattering_figure
from qdesk.project.items import Interval, Well
from qdesk.workflows.wells import scattering_text as words
from qdesk.workflows.wells.budget import NO_MULTIPLES, BudgetRequest, ScatteringRequest
from qdesk.workflows.wells.scattering import Permuted


def scattering_blocks(study: Study, well: Well) -> list[Block]:
    """The flux as the panel has it, then a table for each interval that the well can split."""
    project, blocks = study.project, list[Block]([Heading("Scattering")])
    if well.scattering.interval in project.omitted:
        well = well.but(scattering=well.scattering.but(interval=None))
    try:
        found = ScatteringRequest.of(project, well).run()
    except InputError as error:
        blocks.append(Paragraph(str(error), "warning"))
    else:
        permuted = Permuted.of(found, study.progress)
        caption = f"Energy that gets through the elastic layers of {well.name}: "
        caption += f"{words.wave_text(found)}."
        blocks += [
            Illustration("scattering", scattering_figure(found, permuted), caption),
            _table(words.decay_rows(found, permuted)),
            *(Paragraph(text, "warning") for text in found.warnings),
        ]
    said: set[str] = set()
    for interval in (x for x in project.all(Interval) if x.id not in project.omitted):
        try:
            budget = BudgetRequest.of(project, well, interval).run(study.progress)
        except InputError:
            continue  # it lies elsewhere than the well's logs
        headings, *rows = words.budget_rows(budget)
        blocks += [
            _table([[project.title(interval), *headings[1:]], *rows]),
            Paragraph(words.working(budget), "aside"),
            *(Paragraph(text, "warning") for text in budget.warnings if text not in said),
        ]
        said.update(x for x in budget.warnings if x == NO_MULTIPLES)
    return blocks


def _table(rows: list[list[str]]) -> Table:
    return Table(rows[0], rows[1:], (1, 2, 3))
