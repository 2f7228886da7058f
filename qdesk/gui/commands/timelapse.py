"""Commands that make a time-lapse study, and export its matched monitor."""

from functools import partial

from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QMenu

from qdesk.gui.commands.command import Command, Context
from qdesk.gui.shared.timelapse import pair_request
from qdesk.project.document import Project
from qdesk.project.history import Change
from qdesk.project.items import Seismic, Timelapse, Vsp
from qdesk.workflows.timelapse import studies
from qdesk.workflows.timelapse.exporting import export_pair


def _survey(context: Context) -> Seismic | Vsp | None:
    selected = context.session.selected
    return selected if isinstance(selected, Vsp) else context.data or context.session.vsp


def _new(context: Context) -> None:
    def work(project: Project, _: object) -> Change:
        assert survey is not None
        study = studies.new_study(project, survey)
        return Change(lambda live: live.with_item(study), study.id)

    if survey := _survey(context):
        context.session.edit_at_length(
            "Add time-lapse study", "Pairing the surveys", work, workspace="timelapse"
        )


def _add_monitor(context: Context) -> None:
    session = context.session
    if (study := session.active(Timelapse)) is None:
        return

    def add(survey: Seismic | Vsp) -> None:
        session.select(study)
        session.edit("Add monitor", studies.with_monitor(study, survey))

    baseline: Seismic | Vsp = session.project.get(study.survey_kind, study.baseline.survey)
    taken = {each.survey for each in study.monitors}
    free = [x for x in studies.candidates(session.project, baseline) if x.id not in taken]
    if len(free) == 1:
        add(free[0])
    elif free:
        menu = QMenu(context.window)
        menu.aboutToHide.connect(menu.deleteLater)
        for survey in free:
            menu.addAction(survey.name.replace("&", "&&"), partial(add, survey))
        menu.popup(QCursor.pos())
    else:
        session.announced.emit("Open the monitor's file first, or drop it on the window.", True)


def _export(context: Context, *, difference: bool) -> None:
    session = context.session
    if (study := session.active(Timelapse)) is None or study.monitor is None:
        return
    request, what = pair_request(session, study), "difference" if difference else "matched"
    name = f"{studies.vintage_name(session.project, study, study.monitor)} {what}"
    if chosen := context.exporter.choose("Export SEG-Y", name, {"SEG-Y": ".sgy"}):
        context.exporter.write(
            chosen[0], lambda progress: export_pair(request.run(), chosen[0], difference, progress)
        )


def _has_monitor(context: Context) -> object:
    return (study := context.session.active(Timelapse)) and study.monitor


def _show(context: Context) -> None:
    if study := context.session.active(Timelapse):
        context.session.select(study)


COMMANDS = (
    Command("show-timelapse", "Back to the study", _show),
    Command(
        "export-monitor",
        "Export matched monitor…",
        partial(_export, difference=False),
        _has_monitor,
        tip="Write the matched monitor as SEG-Y, on the baseline's traces and times",
    ),
    Command(
        "export-difference",
        "Export difference…",
        partial(_export, difference=True),
        _has_monitor,
        tip="Write the matched monitor minus the baseline as SEG-Y",
    ),
    Command(
        "new-timelapse",
        "New time-lapse study",
        _new,
        _survey,
        tip="Compare the survey in view with the others of the same place",
    ),
    Command("add-monitor", "Add a monitor", _add_monitor, lambda c: c.session.active(Timelapse)),
)
