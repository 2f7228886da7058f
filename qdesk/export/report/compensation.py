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
from qdesk.plots.comparison import PreviewRequest
from qdesk.plots.figures import compensation as figures
from qdesk.plots.figures.judging import judgement_figure, scan_figure
from qdesk.plots.gain import GainMap
from qdesk.plots.judging import ScanRequest
from qdesk.plots.seismic import Canvas, SectionPainter
from qdesk.project.declaration import MS, find_declared
from qdesk.project.items import QModel, Seismic
from qdesk.project.settings.compensation import CompensationSettings
from qdesk.workflows import qmodels
from qdesk.workflows.compensation import CompensationRequest
from qdesk.workflows.judging import JudgeRequest, judge, judged_levels
from qdesk.workflows.summary import settings_facts

_TRACES_MEASURED = 240


def model_findings(study: Study, models: Sequence[QModel]) -> list[Block]:
    def sentence(model: QModel) -> str:
        qs, count = [layer.q for layer in model.layers], len(model.layers)
        q = f"Q {min(qs):g}" + (f" to {max(qs):g}" if max(qs) > min(qs) else "")
        layers = f" in {count} layers" if count > 1 else ""
        if volume := study.project.find(Seismic, model.volume):
            q, layers = f"Q from {volume.name}", ""
        start = study.project.level_name(model.settings.start)
        return f"{model.name}, for {study.seismic(model).name}: {q}{layers} below {start}."

    return [Heading("Q models"), *(Paragraph(sentence(model)) for model in models)]


def model_chapter(study: Study, model: QModel) -> Chapter:
    project, seismic = study.project, study.seismic(model)
    steps = figures.model_figure(project, model, study.survey(model).end)
    request = CompensationRequest.of(project, model)
    extras = [Illustration("layers", steps, "")]
    blocks: list[Block] = [] if model.volume else [_layer_table(study, model)]
    try:
        preview = PreviewRequest(request, _painter(study, model), False, False).run()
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
        blocks += [Paragraph(text, "warning") for text in preview.compensator.warnings]
        blocks += _judged(study, model)
        overlaid = figures.compensated_figure(
            *in_view, study.view.but(comparison="after", model_shown=True)
        )
        scan = scan_figure(
            model.name, ScanRequest(request, _painter(study, model), study.view.matched)
        )
        extras += [Illustration("overlay", overlaid, ""), Illustration("scan", scan, "")]
        for name in ("wipe", "difference"):
            figure = figures.compensated_figure(*in_view, study.view.but(comparison=name))
            extras.append(Illustration(name, figure, ""))
    shape, volume = study.survey(model).shape, project.find(Seismic, model.volume)
    settings = {"Seismic": seismic.name, "Q volume": volume.name if volume else ""}
    settings |= settings_facts(model.settings, project, automatic, shape)
    if volume is None:
        del settings[find_declared(CompensationSettings, "volume_holds").setting.label]
    blocks += [Heading("Settings"), facts(settings), *method("compensation")]
    return Chapter(f"Compensation: {model.name}", blocks, model.name, extras)


def _judged(study: Study, model: QModel) -> list[Block]:
    project, line = study.project, study.last_viewed(model)[0].line
    levels = judged_levels(project, model, line)
    where = f"From {project.level_name(levels.top)} to {project.level_name(levels.event)}."
    try:
        found = judge(JudgeRequest.of(project, model, line), study.progress)
    except InputError as error:
        return [Paragraph(f"The result could not be judged. {where} {error}", "warning")]
    caption = "The event and its spectrum, before and after, and with Q wrong by 25% either way."
    return [
        Heading("Judging the result"),
        Paragraph(f"{where} {found.verdict}"),
        *(Table(rows[0], rows[1:], (1, 2)) for rows in (found.gains, found.errors)),
        Illustration("judged", judgement_figure(model.name, found), caption),
    ]


def _painter(study: Study, model: QModel) -> SectionPainter:
    frame, extent = study.last_viewed(model)
    display = study.seismic(model).settings.but(style="density")
    return SectionPainter(frame, Canvas(extent, _TRACES_MEASURED, 8), display)


def _layer_table(study: Study, model: QModel) -> Table:
    project, layers = study.project, model.layers
    tops = [qmodels.top_of(model, index) for index in range(len(layers))]
    columns = {
        "Layer": [str(number + 1) for number in range(len(layers))],
        "Top": [project.level_name(top) for top in tops],
        "Mean time (ms)": [f"{project.typical_time(top) * MS:.0f}" for top in tops],
        "Q": [f"{round(layer.q, 1):g}" for layer in layers],
    }
    if model.settings.wave == "ps":
        columns["Qs"] = [f"{round(layer.qs or layer.q, 1):g}" for layer in layers]
        columns["Vp/Vs"] = [f"{layer.vp_vs:g}" for layer in layers]
    if any(layer.gamma for layer in layers):
        columns["Gamma (1/s)"] = [f"{layer.gamma:g}" for layer in layers]
    return Table(tuple(columns), list(zip(*columns.values(), strict=True)), range(2, len(columns)))
