"""The report's section on a Q model and its compensation."""

from collections.abc import Sequence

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
from qdesk.plots.comparison import Preview, PreviewRequest
from qdesk.plots.figures import compensation as figures
from qdesk.plots.gain import GainMap
from qdesk.plots.seismic import Canvas, SectionPainter
from qdesk.project.declaration import MS
from qdesk.project.items import QModel
from qdesk.workflows import qmodels
from qdesk.workflows.compensation import CompensationRequest
from qdesk.workflows.summary import settings_facts

_TRACES_MEASURED = 240


def model_findings(study: Study, models: Sequence[QModel]) -> list[Block]:
    def sentence(model: QModel) -> str:
        qs, count = [layer.q for layer in model.layers], len(model.layers)
        q = f"Q {min(qs):g}" + (f" to {max(qs):g}" if max(qs) > min(qs) else "")
        layers = f" in {count} layers" if count > 1 else ""
        start = study.project.level_name(model.settings.start)
        return f"{model.name}, for {study.seismic(model).name}: {q}{layers} below {start}."

    return [Heading("Q models"), *(Paragraph(sentence(model)) for model in models)]


def model_chapter(study: Study, model: QModel) -> Chapter:
    project, seismic = study.project, study.seismic(model)
    steps = figures.model_figure(project, model, study.survey(model).end)
    extras = [Illustration("layers", steps, "")]
    blocks: list[Block] = [_layer_table(study, model)]
    try:
        preview = _preview(study, model)
    except InputError as error:
        blocks.append(Paragraph(f"Nothing could be compensated. {error}", "warning"))
        automatic = {}
    else:
        automatic, in_view = (
            preview.compensator.automatic,
            (project, model, *study.last_viewed(model)),
        )
        pair = figures.before_and_after_figure(*in_view, study.view)
        spectra = figures.before_after_spectra_figure(model.name, preview)
        blocks += [
            Illustration("before after", pair, f"{pair.title}. {pair.note}."),
            Illustration("spectra", spectra, f"{spectra.note}, on the same traces."),
        ]
        if model.settings.mode != "phase":
            gain = figures.gain_figure(model.name, GainMap.of(preview.compensator))
            blocks.append(Illustration("gain", gain, f"The applied gain. {gain.note}."))
        for name in ("wipe", "difference"):
            figure = figures.compensated_figure(*in_view, study.view.but(comparison=name))
            extras.append(Illustration(name, figure, ""))
    settings = {"Seismic": seismic.name} | settings_facts(model.settings, project, automatic)
    blocks += [Heading("Settings"), facts(settings), *method("compensation")]
    return Chapter(f"Compensation: {model.name}", blocks, model.name, extras)


def _preview(study: Study, model: QModel) -> Preview:
    frame, extent = study.last_viewed(model)
    display = study.seismic(model).settings.but(style="density")
    painter = SectionPainter(frame, Canvas(extent, _TRACES_MEASURED, 8), display)
    request = CompensationRequest.of(study.project, model)
    return PreviewRequest(request, painter, difference=False, matched=False).run()


def _layer_table(study: Study, model: QModel) -> Table:
    project, tops = study.project, (qmodels.top_of(model, x) for x in range(len(model.layers)))
    rows = [
        (str(number), project.level_name(top), f"{project.typical_time(top) * MS:.0f}", f"{x.q:g}")
        for number, (top, x) in enumerate(zip(tops, model.layers, strict=True), 1)
    ]
    return Table(("Layer", "Top", "Mean time (ms)", "Q"), rows, (2, 3))
