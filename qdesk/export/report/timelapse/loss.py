"""The change in 1/Q across the reservoir, and the saturations that it allows."""

from qdesk.core import InputError
from qdesk.export.report.document import Block, Heading, Illustration, Paragraph, Table, method
from qdesk.export.report.study import Study
from qdesk.plots.figures.timelapse_loss import change_figure, saturation_figure
from qdesk.project.items import Timelapse
from qdesk.workflows.timelapse.loss import ChangeRequest
from qdesk.workflows.timelapse.loss_text import history_rows, monitor_name
from qdesk.workflows.timelapse.saturation import SaturationRequest

_CAPTION = "The change across the reservoir, and the double spectral ratio of the chosen traces."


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
