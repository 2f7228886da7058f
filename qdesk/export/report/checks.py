"""The parts of an interval's section that test its Q, and that map it."""

from qdesk.core import InputError
from qdesk.export.report.document import Block, Heading, Illustration, Paragraph, Table, method
from qdesk.export.report.study import Study
from qdesk.plots.figures.checks import methods_figure, sensitivity_figure
from qdesk.plots.figures.figure import joined
from qdesk.plots.figures.lateral import histogram_figure, q_map_figure
from qdesk.project.items import Interval
from qdesk.workflows.checks import METHOD, compare_methods, vary_settings
from qdesk.workflows.estimation import EstimateRequest
from qdesk.workflows.mapping import covers_an_area, map_interval
from qdesk.workflows.summary import agreement_text, estimate_cells, map_facts, spread_facts


def check_blocks(study: Study, interval: Interval) -> list[Block]:
    """For an interval that has an estimate."""
    request, name = EstimateRequest.of(study.project, interval), study.project.title(interval)
    comparison = compare_methods(request, study.progress)
    sensitivity = sensitivity_figure(name, vary_settings(request, study.progress))
    rows = [(method, *estimate_cells(each)) for method, each in comparison.by_name.items()]
    return [
        Heading("Checks"),
        Paragraph(agreement_text(comparison)),
        Table(("Method", "Q", "90% range", "1/Q", "Band"), rows, range(1, 5)),
        *(
            Paragraph(f"{METHOD.text(key)}: {why}", "warning")
            for key, why in comparison.failures.items()
        ),
        Illustration("methods", methods_figure(name, comparison), "1/Q by each method, and its Q."),
        Illustration("sensitivity", sensitivity, f"{sensitivity.note}. Dots mark the values used."),
    ]


def map_blocks(study: Study, interval: Interval) -> list[Block]:
    """Nothing unless the interval covers an area of a cube."""
    request, name = EstimateRequest.of(study.project, interval), study.project.title(interval)
    if not covers_an_area(request, study.survey(interval)):
        return []
    try:
        lateral = map_interval(request, study.progress)
    except InputError as error:
        return [Heading("Map"), Paragraph(str(error), "warning")]
    spread = f"{joined(*spread_facts(lateral))}."
    return [
        Heading("Map"),
        *(Paragraph(text, "warning") for text in lateral.warnings),
        Illustration(
            "map",
            q_map_figure(name, lateral, "loss").shaped(0.55),
            f"1/Q over the cube. {joined(*map_facts(lateral))}.",
        ),
        Illustration(
            "uncertainty",
            q_map_figure(name, lateral, "uncertainty").shaped(0.4),
            "Half the width of the 90% range.",
        ),
        Illustration("histogram", histogram_figure(name, lateral), spread),
        *method("map")[1:],
    ]
