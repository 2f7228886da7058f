"""Commands on intervals."""

from qdesk.gui.commands.command import Command, Context
from qdesk.gui.feeds import EstimateFeed
from qdesk.gui.section.tools import ToolChoice
from qdesk.project.items import Interval, Inversion, QModel
from qdesk.workflows import qmodels
from qdesk.workflows.estimation import IntervalResult, suggest_interval


def _new_interval(context: Context) -> None:
    session = context.session
    if (seismic := session.seismic) and (line := context.surveys.line):
        session.shared(ToolChoice).current = "select"
        session.add(suggest_interval(session.project, seismic, line, session.view.recent))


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
)
