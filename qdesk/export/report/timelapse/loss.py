"""The change in 1/Q across the reservoir, and the saturations that it allows."""

from collections.abc import Sequence

from qdesk.core import InputError
from qdesk.export.report.document import (
    Block,
    Heading,
    Illustration,
    Paragraph,
    Table,
    method,
    see_warnings,
)
from qdesk.export.report.study import Study
from qdesk.plots.figures.timelapse_loss import change_figure, saturation_figure
from qdesk.project.items import Timelapse
from qdesk.workflows.numerals import signed
from qdesk.workflows.timelapse.loss import ChangeRequest
from qdesk.workflows.timelapse.loss_text import history_rows, monitor_name, range_text
from qdesk.workflows.timelapse.saturation import SaturationRequest

_CAPTION = "The change across the reservoir, and the double spectral ratio of the chosen traces."


def loss_findings(study: Study, items: Sequence[Timelapse]) -> list[Block]:
    def sentence(item: Timelapse) -> str:
        try:
            result = ChangeRequest.of(study.project, item).run()
        except InputError as error:
            return str(error)
        change, where = result.change, f"{monitor_name(study.project, item)}, over {result.used}"
        if not change.resolved:
            return f"{where}: no change in 1/Q is resolved."
        amount = f"{signed(change.inverse_q, 4)} (90% range {range_text(change)})"
        return f"{where}: 1/Q changed by {amount}.{see_warnings(change.warnings)}"

    lines = [Paragraph(f"{item.name}. {sentence(item)}") for item in items if item.monitor]
    return [Heading("Time-lapse"), *lines] if lines else []


def loss_section(study: Study, item: Timelapse) -> list[Block]:
    """Saturations are given only for a rock that the user has chosen or typed."""
    if item.monitor is None:
        return []
    blocks: list[Block] = [Heading("Change in Q")]
    try:
        request = ChangeRequest.of(study.project, item)
        result, found = request.run(), request.map()
        figure = change_figure(monitor_name(study.project, item), result, found, item.loss)
        blocks.append(Illustration("change in Q", figure, _CAPTION))
        doubts = [result.change.reason, *result.change.warnings]
        if item.saturation != type(item.saturation)():
            history = SaturationRequest.of(study.project, item).run()
            headings, *rows = history_rows(history)
            blocks.append(Table(headings, rows, range(2, len(headings))))
            doubts += history.warnings
    except InputError as error:
        return [*blocks, Paragraph(str(error), "warning")]
    warnings = [Paragraph(text, "warning") for text in doubts if text]
    return [*blocks, *warnings, *method("timelapse-q")[1:]]


def saturation_extras(study: Study, item: Timelapse) -> list[Illustration]:
    if item.monitor is None:
        return []
    try:
        history = SaturationRequest.of(study.project, item).run()
    except InputError:
        return []  # the section says why
    return [Illustration("saturation", saturation_figure(item.name, history), "")]
