"""Commands on wells, their zones and their pseudo-wells."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from qdesk.gui.commands.command import Command, Context
from qdesk.gui.commands.project import choose_and_open
from qdesk.gui.desk import Desk
from qdesk.gui.panels.wells.data import WellDataPanel
from qdesk.gui.shared.wells import DepthSelection
from qdesk.io.files import Progress
from qdesk.project.document import Project
from qdesk.project.history import Change
from qdesk.project.items import PseudoWell, Tie, Well, Zone
from qdesk.workflows import qmodels
from qdesk.workflows.wells import zones
from qdesk.workflows.wells.qlog_export import export_q_logs
from qdesk.workflows.wells.qlogs import QLogRequest, compute_q_logs
from qdesk.workflows.wells.qmodel import model_from_logs

_WELL_FILES = "All files (*);;Logs (*.las *.LAS *.csv *.txt *.xlsx)"


def _save_zone(context: Context) -> None:
    session, selection = context.session, context.session.shared(DepthSelection)
    if (well := session.well) and selection.spans:
        session.add(zones.new_zone(session.project, well, selection.spans))
        selection.select(())


def _new_pseudo_well(context: Context) -> None:
    session, selected = context.session, context.session.selected
    if well := session.well:
        zone = selected if isinstance(selected, Zone) else None
        session.look(session.view.but(workspace="wells"))
        session.add(zones.new_pseudo_well(session.project, well, zone))


def _place(context: Context) -> None:
    session, desk = context.session, context.window.findChild(Desk)
    tie = session.active(Tie) if session.view.workspace == "tie" else None
    if desk and (well := session.project.get(Well, tie.well) if tie else session.well):
        session.look(session.view.selecting(well).but(workspace="wells"))
        desk.bring_up(WellDataPanel)


def _request(context: Context) -> QLogRequest | None:
    """For the selected pseudo-well, or else the well in view."""
    selected = context.session.selected
    item = selected if isinstance(selected, PseudoWell) else context.session.well
    return QLogRequest.of(context.session.project, item) if item else None


def _export(context: Context) -> None:
    def write(path: Path, _: Progress) -> Sequence[str]:
        assert request is not None
        logs = compute_q_logs(request)
        export_q_logs(path, logs, all_curves=True)
        return logs.warnings

    if (request := _request(context)) is None:
        return
    if chosen := context.exporter.choose("Export logs", f"{request.name} Q", {"LAS": ".las"}):
        context.exporter.write(chosen[0], partial(write, chosen[0]))


def _use_logs(context: Context) -> None:
    def work(project: Project, _: Progress) -> Change:
        assert request is not None
        assert seismic is not None
        return qmodels.putting(model_from_logs(project, seismic, compute_q_logs(request)))

    if (request := _request(context)) and (seismic := context.session.seismic):
        context.session.edit_at_length(
            "Use logs as Q model", "Blocking the logs", work, workspace="compensation"
        )


COMMANDS = (
    Command(
        "import-well",
        "Import well files…",
        lambda c: choose_and_open(c, "Import well files", _WELL_FILES),
        tip="Logs make a new well. Tops, a deviation survey or a checkshot go to the well in view",
    ),
    Command(
        "place-well",
        "Place the well…",
        _place,
        lambda c: c.session.well,
        tip="Give the well its coordinates, or its trace, inline or crossline, under Well data",
    ),
    Command(
        "save-zone",
        "Save as zone",
        _save_zone,
        lambda c: c.session.shared(DepthSelection).spans,
        tip="Keep the depths that are lit up as a zone, which can have its own rock and fluid",
    ),
    Command(
        "new-pseudo-well",
        "Substitute fluid",
        _new_pseudo_well,
        lambda c: c.session.well,
        tip="Make a pseudo-well with another fluid, in the selected zone or the whole well",
    ),
    Command(
        "use-logs",
        "Use log Q as Q model",
        _use_logs,
        lambda c: c.session.well and c.surveys.survey,
        tip="Make a Q model of the mean 1/Qp between the well's tops and zones",
    ),
    Command("export-logs", "Export logs as LAS…", _export, lambda c: c.session.well),
)
