"""The vintages of a study, how well they repeat, and where they differ."""

from qdesk.core import InputError
from qdesk.export.report.document import Block, Illustration, Paragraph, Table, method
from qdesk.export.report.study import Study
from qdesk.plots.timelapse import compare
from qdesk.plots.timelapse.changes import change_figure
from qdesk.project.items import Seismic, Timelapse, Vsp
from qdesk.workflows.timelapse.changes import ChangesRequest, match_facts
from qdesk.workflows.timelapse.pairs import PairRequest
from qdesk.workflows.timelapse.shot_pairs import ShotPairRequest
from qdesk.workflows.timelapse.studies import pair_name, request_in_view, vintage_name

_HEADINGS = ("Survey", "Date", "Shift", "Gain", "Phase", "NRMS above the reservoir")


def matching_section(study: Study, item: Timelapse) -> list[Block]:
    rows, warnings = [], list[str]()
    for vintage in item.vintages:
        name, facts = vintage_name(study.project, item, vintage), ["", "", "", "Baseline"]
        if vintage != item.baseline:
            study.progress(0)
            try:
                pair = request_in_view(study.project, study.view, item, vintage).run()
                facts, told = list(match_facts(pair).values()), pair.warnings
            except InputError as error:
                facts[-1], told = "Not matched", (str(error),)
            warnings += (f"{name}: {text}" for text in told)
        rows.append((name, str(vintage.date or ""), *facts))
    return [
        Table(_HEADINGS, rows, (2, 3, 4)),
        *(Paragraph(text, "warning") for text in warnings),
        *_compared(study, item),
        *method("timelapse-matching")[1:] * bool(item.monitors),
    ]


def change_extras(study: Study, item: Timelapse) -> list[Illustration]:
    if (request := _comparable(study, item)) is None:
        return []
    cut = study.view.viewpoint(item.baseline.survey).cut
    gather = cut if cut and cut.direction == "gather" else None
    changes = ChangesRequest(request, item.settings.max_shift, gather).run(study.progress)
    figure = change_figure(pair_name(study.project, item), changes, "shift", "reservoir")
    return [Illustration("shift and NRMS", figure, "")]


def _comparable(study: Study, item: Timelapse) -> PairRequest | ShotPairRequest | None:
    """The table has said why there is none."""
    try:
        request = request_in_view(study.project, study.view, item)
        request.run()
    except InputError:
        return None
    return request


def _compared(study: Study, item: Timelapse) -> list[Block]:
    if (request := _comparable(study, item)) is None:
        return []
    name, largest = pair_name(study.project, item), item.settings.max_shift
    if isinstance(request, ShotPairRequest):
        shot = compare.ShotViewRequest(request, "difference", largest, None, 0).run()
        display = study.project.get(Vsp, item.baseline.survey).display
        figure = compare.shot_figure(name, shot, display, None)
        return [Illustration("difference", figure, "The vertical component's difference.")]
    baseline = study.project.get(Seismic, item.baseline.survey)
    place = (*study.last_viewed(baseline), baseline.settings)
    figure = compare.line_figure(name, request.run(), largest, place, "difference", "shift")
    caption = "The matched monitor minus the baseline, at the baseline's scale, and the time shift."
    return [Illustration("difference", figure, caption)]
