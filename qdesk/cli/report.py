"""`qdesk report` and `qdesk figures`."""

from pathlib import Path
from typing import Any

import click

from qdesk.cli import output
from qdesk.cli.options import FILE, check_output, flags_for, force_flag, json_flag, settings_from
from qdesk.core import InputError
from qdesk.export.output import write_outputs
from qdesk.export.rendering import render_all_figures, render_report
from qdesk.export.report.composing import reportable
from qdesk.io.files import make_folder
from qdesk.project.document import Project
from qdesk.project.settings.export import FigureSettings, ReportSettings
from qdesk.project.storage import load_project


@click.command()
@click.argument("source", metavar="PROJECT", type=FILE)
@click.argument("target", metavar="OUT.pdf|OUT.html", type=FILE)
@flags_for(ReportSettings)
@click.option(
    "--section",
    "sections",
    multiple=True,
    metavar="NAME",
    help="Report only this item of the project. Repeat it for several.",
)
@force_flag
@json_flag
def report(
    source: Path, target: Path, sections: tuple[str, ...], force: bool, as_json: bool, **flags: Any
) -> None:
    """Write a project's report. Flags overrule what was chosen in the window."""
    project, view = load_project(source)
    check_output(target, _inputs(source, project), force=force)
    project = project.but(report=settings_from(project.report, flags))
    if sections:
        project = _only(project, sections)
    with output.progress_line("Writing the report") as progress:
        written, content = render_report(project, view, target, progress)
    warnings = write_outputs({target: content})
    titles = [chapter.title for chapter in written.chapters]
    values = {"output": str(target), "title": written.title, "sections": titles}
    table = {"Report": str(target), "Sections": "; ".join(titles)}
    output.report(values, table, warnings, as_json=as_json)


@click.command()
@click.argument("source", metavar="PROJECT", type=FILE)
@click.argument("folder", metavar="DIR", type=FILE)
@flags_for(FigureSettings)
@click.option("--tables", is_flag=True, help="Also write each figure's data as CSV.")
@force_flag
@json_flag
def figures(
    source: Path, folder: Path, tables: bool, force: bool, as_json: bool, **flags: Any
) -> None:
    """Write every figure of a project as a file."""
    project, view = load_project(source)
    settings = settings_from(FigureSettings(), flags)
    if folder.is_file():
        make_folder(folder)  # which refuses it, before the drawing takes its time
    with output.progress_line("Drawing") as progress:
        named = render_all_figures(project, view, settings, progress, tables=tables)
    files = {folder / name: content for name, content in named.items()}
    for path in files:
        check_output(path, _inputs(source, project), force=force)
    make_folder(folder)
    warnings = write_outputs(files)
    output.report({"files": list(map(str, files))}, {}, warnings, as_json=as_json)
    if not as_json:
        click.echo("\n".join(map(str, files)))


def _inputs(source: Path, project: Project) -> list[Path]:
    return [source, *project.data_paths]


def _only(project: Project, names: tuple[str, ...]) -> Project:
    # An unnamed interval's title has a dash that few keyboards do.
    items = {x.id: project.title(x).replace("–", "-") for x in reportable(project)}
    wanted = [name.replace("–", "-").casefold() for name in names]
    for name, given in zip(wanted, names, strict=True):
        if name not in map(str.casefold, items.values()):
            raise InputError(
                f"No section is named {given}. There are: {'; '.join(items.values())}."
            )
    return project.but(omitted=tuple(k for k, x in items.items() if x.casefold() not in wanted))
