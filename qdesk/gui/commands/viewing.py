"""Commands that change what is shown, and how."""

from functools import partial

from qdesk.gui import theme
from qdesk.gui.commands.command import Command, Context
from qdesk.gui.shared.vsp import ShotFeed
from qdesk.gui.widgets.panel import Panel
from qdesk.gui.workspaces import WORKSPACES, Workspace
from qdesk.project.declaration import find_declared
from qdesk.project.items import Timelapse, Vsp
from qdesk.project.settings.section import DisplaySettings


def _enter(workspace: Workspace, context: Context) -> None:
    session = context.session
    view, subject = session.view.but(workspace=workspace.key), session.active(workspace.subject)
    if subject is None:
        # A study brings its baseline into view, which should not hide the work on another seismic.
        studies = {each.id for each in session.project.all(Timelapse)}
        before = view.but(recent=tuple(each for each in view.recent if each not in studies))
        subject = before.active(session.project, workspace.subject)
    session.look(view.selecting(subject) if subject else view)


def _set_theme(name: str, context: Context) -> None:
    context.preferences.theme = name
    theme.apply_theme(name)
    context.session.changed.emit()  # for labels that hold a colour in their text


def _fit(context: Context) -> None:
    session = context.session
    if seismic := session.seismic:
        session.look(session.view.at_extent(seismic.id, context.surveys.cut, None))
    for panel in context.window.findChildren(Panel):
        if panel.in_view:
            panel.zoom_to_fit()


def _to_inline(context: Context) -> None:
    if (survey := context.surveys.survey) and (cut := survey.settle(None)):
        context.surveys.go_to(cut)


def _stepping(name: str, steps: int, key: str) -> Command:
    def on_vsp(context: Context) -> bool:
        return isinstance(context.data, Vsp)

    return Command(
        name,
        f"{name.capitalize()} line",
        lambda c: (c.session.shared(ShotFeed) if on_vsp(c) else c.surveys).step(steps),
        lambda c: on_vsp(c) or c.surveys.cut,
        keys=(key,),
        live_text=lambda c: f"{name.capitalize()} {'shot' if on_vsp(c) else 'line'}",
    )


def _switch(name: str, text: str) -> Command:
    field = find_declared(DisplaySettings, name)

    def is_on(context: Context) -> bool:
        return bool(context.session.seismic and getattr(context.session.seismic.settings, name))

    def flip(context: Context) -> None:
        if seismic := context.session.seismic:
            context.session.edit_setting(seismic, field, not is_on(context))

    return Command(name, text, flip, lambda c: c.session.seismic, is_on, tip=field.setting.help)


def _workspace(number: int, workspace: Workspace) -> Command:
    return Command(
        f"workspace-{workspace.key}",
        workspace.name,
        partial(_enter, workspace),
        checked=lambda c: c.session.view.workspace == workspace.key,
        keys=(f"Ctrl+{number}",),
        icon=workspace.key,
    )


def _theme(name: str) -> Command:
    return Command(
        f"theme-{name}",
        f"{name.capitalize()} theme",
        partial(_set_theme, name),
        checked=lambda c: c.preferences.theme == name,
    )


COMMANDS = (
    *(_workspace(number, each) for number, each in enumerate(WORKSPACES, 1)),
    *map(_theme, theme.THEMES),
    Command("fit", "Zoom to fit", _fit, lambda c: c.session.project.items, keys=("F",), icon="fit"),
    _stepping("previous", -1, "Z"),
    _stepping("next", 1, "X"),
    Command("to-inline", "Show an inline", _to_inline, lambda c: c.surveys.cut),
    Command(
        "match-level",
        "Match level",
        lambda c: c.session.look(c.session.view.but(matched=not c.session.view.matched)),
        checked=lambda c: c.session.view.matched,
        tip="Draw the compensated section no louder than before, to compare detail. "
        "The export and the spectra are not affected",
    ),
    Command(
        "show-model",
        "Show Q",
        lambda c: c.session.look(c.session.view.but(model_shown=not c.session.view.model_shown)),
        checked=lambda c: c.session.view.model_shown,
        tip="Lay the Q model over the section in colour, as it is applied",
    ),
    _switch("balance", "Balance amplitudes"),
    _switch("reverse", "Reverse polarity"),
    Command("reset-layout", "Reset layout", None),
)
