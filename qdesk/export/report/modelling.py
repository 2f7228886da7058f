"""The report's section on a synthetic."""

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
from qdesk.plots.figures.synthetics import angle_figure, comparison_figure, wavelet_figure
from qdesk.plots.synthetics import angle_rows
from qdesk.project.declaration import declared
from qdesk.project.items import Synthetic
from qdesk.project.settings.modelling import EarthLayer
from qdesk.workflows.modelling import comparisons
from qdesk.workflows.modelling.angles import amplitude_by_angle
from qdesk.workflows.modelling.exporting import describe
from qdesk.workflows.modelling.facts import earth_facts
from qdesk.workflows.modelling.plans import SyntheticRequest

_MOST_LISTED = 30


def synthetic_chapter(study: Study, item: Synthetic) -> Chapter:
    project, title = study.project, f"Synthetic: {item.name}"
    request = SyntheticRequest.of(project, item)
    try:
        found = comparisons.against_elastic(request, study.progress)
        others = {"wedge": comparisons.wedge(request, study.progress)}
        if pseudo := comparisons.compared_pseudo_well(project, item):
            substituted = SyntheticRequest.of(project, item.but(pseudo=pseudo.id))
            others = {"fluids": comparisons.against_in_situ(substituted, study.progress), **others}
        angles = amplitude_by_angle(request, study.progress)
    except InputError as error:
        return Chapter(title, [Paragraph(str(error), "warning")], item.name)
    plan = found.plan
    captions = {
        "traces": "The same earth without loss and with it.",
        "fluids": "The well's own fluid and the substituted one, both with Q.",
        "wedge": "The target as one bed that thins to nothing.",
    }
    figures = [
        Illustration(name, comparison_figure(item, x), f"{captions[name]} {x.summary}".strip())
        for name, x in {"traces": found, **others}.items()
    ]
    caption = f"Amplitude at the target's top, picked on flat gathers. {angles.note}".strip()
    figures.append(Illustration("angles", angle_figure(item.name, angles), caption))
    figures.append(Illustration("wavelet", wavelet_figure(item.name, plan), ""))
    shown = 1 if project.report.brief else len(figures) - 1
    blocks: list[Block] = [facts(earth_facts(plan)), *_layers(item)]
    blocks += [*(Paragraph(text, "warning") for text in plan.warnings), *figures[:shown]]
    if rows := angle_rows(angles):
        blocks += [Heading("Amplitude against angle"), Table(rows[0], rows[1:], (1, 2))]
    blocks += [Heading("Settings"), facts(describe(plan)), *method("synthetic")]
    return Chapter(title, blocks, item.name, figures[shown:])


def _layers(item: Synthetic) -> list[Block]:
    if item.well or len(item.layers) > _MOST_LISTED:
        return []
    fields = declared(EarthLayer)
    rows = [
        [
            x.setting.unset if (value := getattr(layer, x.name)) is None else x.text(value)
            for x in fields
        ]
        for layer in item.layers
    ]
    rows[-1][0] = "Half-space"
    return [Table([x.setting.label for x in fields], rows, range(len(fields)))]
