"""The report's section on an attribute."""

from qdesk.core import InputError
from qdesk.export.report.document import (
    Block,
    Chapter,
    Heading,
    Illustration,
    Paragraph,
    facts,
    method,
)
from qdesk.export.report.study import Study
from qdesk.plots.figures.attributes import attribute_figure, attribute_slice_figure
from qdesk.plots.figures.figure import Room
from qdesk.plots.frame import map_axes, within
from qdesk.project.items import Attribute
from qdesk.workflows.attributes import AttributeRequest, Calculator
from qdesk.workflows.summary import settings_facts


def attribute_chapter(study: Study, attribute: Attribute) -> Chapter:
    project, survey, name = study.project, study.survey(attribute), study.project.title(attribute)
    viewpoint = study.view.viewpoint(attribute.seismic)
    figures = {"section": attribute_figure(project, attribute, *study.last_viewed(attribute))}
    if (cut := survey.settle(viewpoint.cut)) and cut.direction == "time":
        extent = within(map_axes(survey), viewpoint.extent)
        figures["slice"] = attribute_slice_figure(project, attribute, survey, cut, extent)
    blocks: list[Block]
    try:
        automatic = Calculator.of(AttributeRequest.of(project, attribute)).automatic
        figures["section"].panes[0].draw(Room(8, 8))  # so that a refusal is printed, not raised
    except InputError as error:
        blocks, automatic = [Paragraph(str(error), "warning")], {}
    else:
        blocks = [Illustration(key, each, f"{each.title}.") for key, each in figures.items()]
    settings = settings_facts(attribute.settings, project, automatic)
    blocks += [Heading("Settings"), facts(settings), *method(attribute.settings.name)]
    on = study.seismic(attribute).name
    return Chapter(f"Attribute: {name}, on {on}", blocks, f"{on} {name}")
