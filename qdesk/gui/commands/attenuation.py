"""Commands on intervals and Q models."""

from qdesk.core import InputError
from qdesk.gui.commands.command import Command, Context
from qdesk.gui.feeds import EstimateFeed
from qdesk.gui.section.tools import ToolChoice
from qdesk.project.document import Project
from qdesk.project.history import Change
from qdesk.project.items import Interval, Inversion, QModel, Seismic
from qdesk.workflows import qmodels
from qdesk.workflows.compensation import CompensationRequest, Compensator
from qdesk.workflows.compensation_export import export_compensated
from qdesk.workflows.estimation import IntervalResult, suggest_interval


def _new_interval(context: Context) -> None:
    session = context.session
    if (seismic := session.seismic) and (line := context.surveys.line):
        session.shared(ToolChoice).current = "select"
        session.add(suggest_interval(session.project, seismic, line))


def _elsewhere(context: Context) -> Interval | Inversion | None:
    """The selected profile or the active interval, if it lies on another line."""
    selected, line = context.session.selected, context.surveys.line
    item = selected if isinstance(selected, Inversion) else context.session.active(Interval)
    return item if item and line and item.line != line.cut else None


def _bring_here(context: Context) -> None:
    if (item := _elsewhere(context)) and (cut := context.surveys.cut):
        turned = item.line is None or item.line.direction != cut.direction
        settings = item.settings.but(traces=None) if turned else item.settings
        context.session.edit(f"Move {item.noun}", item.but(line=cut, settings=settings))


def _resolved(context: Context) -> IntervalResult | None:
    result = context.session.shared(EstimateFeed).result
    return result if result and result.estimate.resolved else None


def _use_interval(context: Context) -> None:
    session, project = context.session, context.session.project
    if (result := _resolved(context)) and (seismic := session.seismic):
        model = session.active(QModel) or qmodels.new_model(project, seismic, result.estimate.q)
        model = qmodels.with_interval(project, model, result)
        top = result.request.settings.top
        layer = next((i for i, each in enumerate(model.layers) if each.top == top), 0)
        session.edit("Use in Q model", model)
        session.look(session.view.selecting(model).but(workspace="compensation", layer=layer))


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
    name = f"{session.project.get(Seismic, model.seismic).name} compensated"
    if chosen := context.exporter.choose("Export SEG-Y", name, {"SEG-Y": ".sgy"}):
        path, request = chosen[0], CompensationRequest.of(session.project, model)
        context.exporter.write(
            path, lambda progress: export_compensated(Compensator.of(request), path, progress)
        )


def _has_model(context: Context) -> bool:
    return bool(context.session.active(QModel) and context.surveys.survey)


COMMANDS = (
    Command(
        "new-interval", "New interval", _new_interval, lambda c: c.surveys.line, keys=("Ctrl+I",)
    ),
    Command("interval-here", "Measure on this line", _bring_here, _elsewhere, keys=("H",)),
    Command(
        "use-interval",
        "Use in Q model",
        _use_interval,
        _resolved,
        tip="Put this Q between the interval's levels in the Q model, and show the compensation",
    ),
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
)
