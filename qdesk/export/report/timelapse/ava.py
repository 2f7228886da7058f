"""Intercept and gradient on the reservoir, for a study of gathers or of VSPs."""

from qdesk.core import InputError
from qdesk.export.report.document import Block, Heading, Illustration, Paragraph, Table, method
from qdesk.export.report.study import Study
from qdesk.plots.figures.figure import joined
from qdesk.plots.timelapse.ava import attributes_figure, crossplot_figure, fit_figure
from qdesk.project.items import Seismic, Timelapse
from qdesk.workflows.timelapse import ava_text as words
from qdesk.workflows.timelapse.ava import AvaRequest
from qdesk.workflows.timelapse.ava_result import Ava

_CAPTION = "(I − G)/2, which follows pressure, and I + G, which follows saturation."


def ava_section(study: Study, item: Timelapse) -> list[Block]:
    heading, ava = Heading("Amplitude versus angle"), _measured(study, item)
    if not isinstance(ava, Ava):
        return [heading, Paragraph(ava, "warning")] if ava else []
    headings, *rows = words.vintage_rows(ava)
    figure = attributes_figure(item.name, ava, item.in_view, item.ava.change, "shear", "fluid")
    return [
        heading,
        Table(headings, rows, range(1, len(headings))),
        Paragraph(f"{joined(*words.summary(ava))}. {words.scale_note(ava)}", "aside"),
        *(Paragraph(text, "warning") for text in ava.warnings),
        Illustration("AVA attributes", figure, _CAPTION),
        *method("ava")[1:],
    ]


def ava_extras(study: Study, item: Timelapse) -> list[Illustration]:
    if not isinstance(ava := _measured(study, item), Ava):
        return []  # the section says why
    name, vintage = item.name, item.in_view
    figures = {
        "intercept and gradient": attributes_figure(
            name, ava, vintage, False, "intercept", "gradient"
        ),
        "AVA crossplot": crossplot_figure(name, ava, vintage),
        "AVA fit": fit_figure(name, ava, vintage, ava.loudest(vintage)),
    }
    return [Illustration(key, figure, "") for key, figure in figures.items()]


def _measured(study: Study, item: Timelapse) -> Ava | str:
    """The result, or why there is none; nothing for stacks, which were never meant to have one."""
    baseline = study.project.find(Seismic, item.baseline.survey)
    if baseline and study.survey(baseline).gathers is None:
        return ""
    try:
        return AvaRequest.of(study.project, item).run(study.progress)
    except InputError as error:
        return str(error)
