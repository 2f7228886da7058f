"""Commands on horizons, and the mouse tools."""

from qdesk.gui.commands.command import Command, Context
from qdesk.gui.commands.project import choose_and_open
from qdesk.gui.section.tools import ToolChoice
from qdesk.io.horizons import HORIZON_FORMATS
from qdesk.project.declaration import find_declared
from qdesk.project.items import Horizon
from qdesk.project.settings.section import DisplaySettings
from qdesk.workflows import exchange, picking


def _tool(name: str, text: str, key: str, tip: str) -> Command:
    return Command(
        f"tool-{name}",
        text,
        lambda c: c.session.shared(ToolChoice).choose(name),
        lambda c: c.surveys.line,
        lambda c: c.session.shared(ToolChoice).current == name,
        keys=(key,),
        icon=name,
        tip=f"{text}: {tip}",
    )


def _picked(context: Context) -> Horizon | None:
    horizon = context.session.active(Horizon)
    return horizon if horizon and horizon.picks.count and context.surveys.survey else None


def _new(context: Context) -> None:
    session = context.session
    if seismic := session.seismic:
        horizon, last = session.project.new_horizon(seismic.id), session.active(Horizon)
        session.shared(ToolChoice).current = "pick"
        session.add(horizon.but(settings=last.settings) if last else horizon)


def _interpolate(context: Context) -> None:
    if (horizon := _picked(context)) and (line := context.surveys.line):
        picks = picking.interpolate(horizon.picks, line)
        context.session.edit("Interpolate", horizon.but(picks=picks))
        filled = picks.count - horizon.picks.count
        context.session.announced.emit(f"Traces filled in {horizon.name}: {filled}", False)


def _is_flattened(context: Context) -> bool:
    return bool(context.session.seismic and context.session.seismic.settings.flatten)


def _flatten(context: Context) -> None:
    horizon, seismic = _picked(context), context.session.seismic
    if seismic:
        on = horizon.id if horizon and not _is_flattened(context) else None
        context.session.edit_setting(seismic, find_declared(DisplaySettings, "flatten"), on)


def _export(context: Context) -> None:
    horizon, survey = _picked(context), context.surveys.survey
    if horizon is None or survey is None:
        return
    forms = {label: form for form, label in HORIZON_FORMATS.items()}
    suffixes = {label: ".csv" if form == "csv" else ".dat" for label, form in forms.items()}
    if chosen := context.exporter.choose("Export horizon", horizon.name, suffixes):
        path, form = chosen[0], forms[chosen[1]]
        context.exporter.write(
            path, lambda _: exchange.export_horizon(path, horizon.name, horizon.picks, survey, form)
        )


COMMANDS = (
    _tool("select", "Select", "V", "drag windows, their edges and their ends"),
    _tool("pick", "Pick", "P", "click to seed and track a horizon, drag to draw"),
    _tool("move", "Move", "M", "drag a horizon or a seed"),
    _tool("erase", "Erase", "E", "drag along a horizon"),
    _tool("interval", "Draw interval", "I", "drag from its top to its base"),
    Command("new-horizon", "New horizon", _new, lambda c: c.session.seismic, keys=("N",)),
    Command(
        "interpolate",
        "Interpolate gaps",
        _interpolate,
        lambda c: _picked(c) and c.surveys.line,
        keys=("G",),
    ),
    Command(
        "flatten",
        "Flatten",
        _flatten,
        lambda c: _picked(c) or _is_flattened(c),
        _is_flattened,
        keys=("L",),
    ),
    Command(
        "import-horizon",
        "Import horizons…",
        lambda c: choose_and_open(c, "Import horizons", "All files (*)"),
        lambda c: c.session.seismic,
    ),
    Command("export-horizon", "Export horizon…", _export, _picked),
)
