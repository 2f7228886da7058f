"""Pressure told from CO2."""

from qdesk.core import InputError
from qdesk.export.report.document import Block, Heading, Illustration, Paragraph, facts, method
from qdesk.export.report.study import Study
from qdesk.plots.figures.pressure import separation_figure, template_figure
from qdesk.project.items import Timelapse
from qdesk.workflows.timelapse import pressure_text as words
from qdesk.workflows.timelapse.pressure import PressureRequest, Separated

_MAPS = "The change in pore pressure, and in the saturation of CO2."
_TEMPLATE = "The measured intercepts and gradients on the well's template, with the discriminator."
_PROXIES = "Distances along and across the discriminator."


def pressure_section(study: Study, item: Timelapse) -> list[Block]:
    if (found := _separated(study, item)) is None:
        return []
    inverted, figures = found.inverted, _figures(item, found)
    return [
        Heading("Pressure or CO2"),
        *([Paragraph(f"{words.summary(inverted)} {words.limits(inverted)}")] if inverted else []),
        *(Paragraph(text, "warning") for text in words.warnings(found)),
        *figures[: 1 if study.project.report.brief else None],
        facts(words.conditions(found) | words.coefficients(found)),
        *method("pressure")[1:],
    ]


def pressure_extras(study: Study, item: Timelapse) -> list[Illustration]:
    found = _separated(study, item) if study.project.report.brief else None
    return _figures(item, found)[1:] if found else []


def _separated(study: Study, item: Timelapse) -> Separated | None:
    """None for a study that has neither a template nor typed coefficients, or no AVA at all."""
    try:
        found = PressureRequest.of(study.project, item).run(study.progress)
    except InputError:
        return None
    return found if found.modelled or found.inverted else None


def _figures(item: Timelapse, found: Separated) -> list[Illustration]:
    maps = Illustration("pressure and co2", separation_figure(item.name, found, "landro"), _MAPS)
    return [
        *([maps] if found.inverted else []),
        Illustration("template", template_figure(item.name, found), _TEMPLATE),
        Illustration("proxies", separation_figure(item.name, found, "proxies"), _PROXIES),
    ]
