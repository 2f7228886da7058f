"""`qdesk attribute`."""

from pathlib import Path
from typing import Any

import click

from qdesk.cli.options import (
    FILE,
    check_output,
    flags_for,
    force_flag,
    json_flag,
    settings_from,
    survey_from,
    workers_flags,
    workers_from,
)
from qdesk.cli.output import progress_line, report
from qdesk.project.settings.attributes import DISPLAY_ONLY, AttributeSettings
from qdesk.project.settings.reading import ReadingSettings
from qdesk.workflows.attribute_export import export_attribute
from qdesk.workflows.attributes import NAME, AttributeRequest, Calculator


@click.command()
@click.argument("source", metavar="IN", type=FILE)
@click.argument("target", metavar="OUT", type=FILE)
@click.option(
    "--name", type=click.Choice(list(NAME.choices)), required=True, help=NAME.setting.help
)
@flags_for(AttributeSettings, skip=("name", *DISPLAY_ONLY))
@workers_flags
@force_flag
@json_flag
@flags_for(ReadingSettings)
def attribute(source: Path, target: Path, force: bool, as_json: bool, **flags: Any) -> None:
    """Compute an attribute, and write SEG-Y with the input's headers."""
    settings = settings_from(AttributeSettings(), flags)
    check_output(target, [source], force=force)
    survey = survey_from(source, flags)
    calculator = Calculator.of(AttributeRequest(survey.source, settings))
    with progress_line("Writing") as progress:
        export_attribute(calculator, target, progress, workers_from(flags))
    count = survey.file.trace_count
    values = {
        "output": str(target),
        "name": settings.name,
        "label": calculator.label,
        "traces": count,
    }
    table = {"Attribute": calculator.label, "Written": f"{target}, {count:,} traces"}
    report(values, table, survey.doubts, as_json=as_json)
