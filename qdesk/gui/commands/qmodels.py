"""Commands on Q models."""

from functools import partial

from qdesk.core import InputError
from qdesk.gui.commands.command import Command, Context
from qdesk.gui.dialogs import prompts
from qdesk.gui.table_imports import import_q_model
from qdesk.project.document import Project
from qdesk.project.history import Change
from qdesk.project.items import QModel, Seismic
from qdesk.workflows import qmodel_files, qmodels
from qdesk.workflows.compensation import CompensationRequest, Compensator
from qdesk.workflows.compensation_export import export_compensated
from qdesk.workflows.compensation_record import read_record

_TABLE, _VOLUME = "Table of layers", "Volume of interval Q"
_DONE = {"compensate": "compensated", "forward": "attenuated", "undo": "uncompensated"}


def _new_model(context: Context) -> None:
    def build(project: Project) -> Change:
        assert seismic is not None
        model = qmodels.new_model(project, seismic)
        try:
            return qmodels.putting(qmodels.filled_from_intervals(project, model))
        except InputError:  # nothing measured yet
            return qmodels.putting(model)

    if seismic := context.session.seismic:
        context.session.edit_slowly("Add Q model", build)


def _fill_model(context: Context) -> None:
    def fill(project: Project) -> Change:
        assert model is not None
        return qmodels.putting(
            qmodels.filled_from_intervals(project, project.find(QModel, model.id) or model)
        )

    if model := context.session.active(QModel):
        context.session.edit_slowly("Fill Q model", fill)


def _export(context: Context) -> None:
    session = context.session
    if (model := session.active(QModel)) is None:
        return
    name = f"{session.project.get(Seismic, model.seismic).name} {_DONE[model.settings.action]}"
    if chosen := context.exporter.choose("Export SEG-Y", name, {"SEG-Y": ".sgy"}):
        path, request = chosen[0], CompensationRequest.of(session.project, model)
        context.exporter.write(
            path,
            lambda progress: export_compensated(
                Compensator.of(request), path, progress, session.jobs.workers
            ),
        )


def _has_model(context: Context) -> bool:
    return bool(context.session.active(QModel) and context.surveys.survey)


def _import_model(context: Context) -> None:
    filters = "Q models (*.csv *.txt *.xlsx *.sgy *.segy);;All files (*)"
    paths = prompts.choose_inputs(
        context.window, "Import Q model", context.preferences.folder, filters
    )

    for path in paths:
        import_q_model(context.session, path)


def _export_model(context: Context) -> None:
    session = context.session
    if (model := session.active(QModel)) is None:
        return
    request, inputs = CompensationRequest.of(session.project, model), session.files
    forms = {_VOLUME: ".sgy"} if model.volume else {_TABLE: ".csv", _VOLUME: ".sgy"}
    if chosen := context.exporter.choose("Export Q model", model.name, forms):
        path, form = chosen
        if form == _VOLUME:
            work = partial(qmodel_files.export_volume, request, path, workers=session.jobs.workers)
            context.exporter.write(path, work)
        else:
            context.exporter.write(
                path, lambda _: qmodel_files.export_layers(request, path, inputs)
            )


def _undo_compensation(context: Context) -> None:
    session, survey, seismic = context.session, context.surveys.survey, context.session.seismic
    if survey and seismic:
        record = read_record(survey)
        session.add(qmodels.undoing(session.project, seismic, record))
        session.look(session.view.but(workspace="compensation"))
        known = bool(record and record.layers)
        advice = "Set Q, the mode, the reference and the gain limit to those that were used."
        session.announced.emit(
            "The settings are from the text header." if known else advice, not known
        )


COMMANDS = (
    Command("new-model", "New Q model", _new_model, lambda c: c.surveys.survey),
    Command(
        "fill-model",
        "Fill Q model from intervals",
        _fill_model,
        _has_model,
        tip="Replace the layers with every resolved interval",
    ),
    Command(
        "export-segy",
        "Export compensated SEG-Y…",
        _export,
        _has_model,
        keys=("Ctrl+E",),
        icon="export",
    ),
    Command(
        "import-model",
        "Import Q model…",
        _import_model,
        lambda c: c.surveys.survey,
        tip="Read a Q model from a table of layers, or from a SEG-Y volume of Q",
    ),
    Command(
        "export-model",
        "Export Q model…",
        _export_model,
        _has_model,
        tip="Write the Q model as a table of layers, or as a SEG-Y volume of Q",
    ),
    Command(
        "undo-compensation",
        "Undo an earlier compensation",
        _undo_compensation,
        lambda c: c.surveys.survey,
    ),
)
