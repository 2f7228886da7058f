"""The ways in to drawing. matplotlib takes half a second to load, so each loads it on first use."""

import itertools
from pathlib import Path

from qdesk.core import InputError
from qdesk.export.output import Output, Proof
from qdesk.export.report.composing import compose
from qdesk.export.report.document import Report
from qdesk.export.tables import render_table
from qdesk.io.files import Progress
from qdesk.plots.figures.figure import Figure
from qdesk.plots.figures.seismic import AMPLITUDES
from qdesk.project.document import Project
from qdesk.project.settings.export import FigureSettings
from qdesk.project.view import View
from qdesk.workflows.exchange import file_stem

_COMPOSING = 0.3  # its share of a report's time


def render_figure(figure: Figure, settings: FigureSettings) -> Output:
    from qdesk.export.figures import figure_file

    return figure_file(figure, settings)


def proof_figure(
    figure: Figure, settings: FigureSettings, within: tuple[int, int] | None = None
) -> Proof:
    """At a PNG's resolution, or at that which fits it `within` so many pixels."""
    from qdesk.export.figures import figure_pixels

    return figure_pixels(figure, settings, within)


def proof_report(
    project: Project, view: View, page: int, within: tuple[int, int], progress: Progress
) -> tuple[Proof, int]:
    """A page, counted from 0, or the last if there are fewer; and how many there are."""
    from qdesk.export.report.pages import page_pixels

    return page_pixels(compose(project, view, progress), project.report.paper, page, within)


def render_report(
    project: Project, view: View, target: Path, progress: Progress
) -> tuple[Report, Output]:
    """In the format that the target's name asks for."""
    from qdesk.export.report.html import render_html
    from qdesk.export.report.pages import render_pdf

    suffix = target.suffix.lower()
    if suffix not in {".pdf", ".html", ".htm"}:
        raise InputError(f"{target.name}: a report's name must end in .pdf or .html.")
    report = compose(project, view, lambda done: progress(_COMPOSING * done))

    def setting(done: float) -> None:
        progress(_COMPOSING + (1 - _COMPOSING) * done)

    if suffix == ".pdf":
        return report, render_pdf(report, project.report.paper, setting)
    return report, render_html(report, setting)


def render_all_figures(
    project: Project, view: View, settings: FigureSettings, progress: Progress, *, tables: bool
) -> dict[str, Output]:
    """Every figure by its file's name, also of items that the report leaves out."""
    whole = project.but(omitted=(), report=project.report.but(brief=False))
    figures, outputs = list(compose(whole, view).all_figures()), {}
    for index, (words, figure) in enumerate(figures):
        progress(index / len(figures))
        wanted = file_stem(words).lower()  # some disks do not tell capitals from small letters
        stems = itertools.chain([wanted], (f"{wanted}_{n}" for n in itertools.count(2)))
        stem = next(x for x in stems if f"{x}.{settings.format}" not in outputs)
        outputs[f"{stem}.{settings.format}"] = render_figure(figure, settings)
        # Amplitudes would be larger than the SEG-Y that they came from.
        if tables and (name := next(iter(figure.tables), AMPLITUDES)) != AMPLITUDES:
            outputs[f"{stem}.csv"] = render_table(figure.tables[name]())
    return outputs
