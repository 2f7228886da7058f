"""Commands that make figures and the report."""

from qdesk.core import InputError
from qdesk.gui.commands.command import Command, Context
from qdesk.gui.dialogs.figure import FigureDialog
from qdesk.gui.dialogs.report import ReportDialog
from qdesk.gui.widgets.panel import Panel, Spotlight
from qdesk.plots.figures.figure import Figure


def _figures(context: Context) -> tuple[dict[str, Figure], str]:
    """The figure of each panel in view, and the title of the panel that the user means."""
    panels = [each for each in context.window.findChildren(Panel) if each.in_view]
    panels.sort(key=lambda panel: -panel.width() * panel.height())
    figures = {x.title: figure for x in panels if x.has_content and (figure := x.figure())}
    if not figures:
        raise InputError("No panel in view has anything to draw.")
    meant = context.session.shared(Spotlight).title
    return figures, meant if meant in figures else next(iter(figures))


def _export_figure(context: Context) -> None:
    FigureDialog(context.window, context.session, context.exporter, *_figures(context)).open()


def _copy_figure(context: Context) -> None:
    figures, meant = _figures(context)
    context.exporter.copy(figures[meant])


def _report(context: Context) -> None:
    ReportDialog(context.window, context.session, context.exporter).open()


COMMANDS = (
    Command(
        "export-figure",
        "Export figure…",
        _export_figure,
        lambda c: c.session.project.items,
        keys=("Ctrl+Shift+E",),
        icon="figure",
        tip="Save or copy a panel as a figure, or its data as a table",
    ),
    Command(
        "copy-figure",
        "Copy figure",
        _copy_figure,
        lambda c: c.session.project.items,
        keys=("Ctrl+Shift+C",),
    ),
    Command(
        "report",
        "Report…",
        _report,
        lambda c: c.session.project.items,
        keys=("Ctrl+R",),
        icon="report",
        tip="Write the findings and figures as PDF or HTML",
    ),
)
