"""Commands on Q in space and time: cube tracking, maps, profiles and attributes."""

from collections.abc import Sequence

from qdesk.gui.commands.command import Command, Context
from qdesk.io.files import Progress
from qdesk.io.grids import GRID_FORMATS
from qdesk.project.document import Project
from qdesk.project.history import Change
from qdesk.project.items import Attribute, Horizon, Interval, Inversion, QModel
from qdesk.workflows import qmodels
from qdesk.workflows.attribute_export import export_attribute
from qdesk.workflows.attributes import AttributeRequest, Calculator, new_attribute
from qdesk.workflows.estimation import EstimateRequest
from qdesk.workflows.inversion import InversionRequest, invert
from qdesk.workflows.mapping import map_interval
from qdesk.workflows.seeding import tracked_through_cube

_GRID_SUFFIXES = {"csv": ".csv", "zmap": ".zmap", "xyz": ".dat"}


def _picked_in_cube(context: Context, horizons: Sequence[Horizon | None]) -> list[Horizon]:
    survey = context.surveys.survey
    return [x for x in horizons if x and x.picks.count] if survey and survey.grid else []


def _active_horizon(context: Context) -> list[Horizon]:
    return _picked_in_cube(context, [context.session.active(Horizon)])


def _interval_horizons(context: Context) -> list[Horizon]:
    session, interval = context.session, context.session.active(Interval)
    levels = (interval.settings.top, interval.settings.base) if interval else ()
    ids = dict.fromkeys(level.horizon for level in levels)
    return _picked_in_cube(context, [session.project.find(Horizon, each) for each in ids])


def _interval_in_cube(context: Context) -> Interval | None:
    intervals = context.session.project.all(Interval)
    return next((x for x in intervals if x.line and x.line.direction != "gather"), None)


def _to_cube(context: Context) -> None:
    if interval := _interval_in_cube(context):
        context.session.select(interval)


def _track(context: Context, horizons: list[Horizon]) -> None:
    if survey := context.surveys.survey:
        context.session.edit_at_length(
            "Track through cube",
            f"Tracking {' and '.join(each.name for each in horizons)}",
            lambda _, progress: tracked_through_cube(survey, horizons, progress),
        )


def _has_map(context: Context) -> bool:
    survey = context.surveys.survey
    return bool(survey and not survey.gathers and context.session.active(Interval))


def _use_map(context: Context) -> None:
    session = context.session
    if (interval := session.active(Interval)) is None or (seismic := session.seismic) is None:
        return
    request, active = EstimateRequest.of(session.project, interval), session.active(QModel)

    def work(project: Project, progress: Progress) -> Change:
        layer = map_interval(request, progress).as_layer()
        model = active or qmodels.new_model(project, seismic, layer.q)
        return qmodels.putting(qmodels.with_span(project, model, layer, interval.settings.base))

    session.edit_at_length("Use map in Q model", "Mapping Q", work, workspace="compensation")


def _export_map(context: Context) -> None:
    session = context.session
    if (interval := session.active(Interval)) is None:
        return
    request = EstimateRequest.of(session.project, interval)
    forms = {label: form for form, label in GRID_FORMATS.items()}
    suffixes = {label: _GRID_SUFFIXES[form] for label, form in forms.items()}
    name = f"{session.project.title(interval)} Q"
    if chosen := context.exporter.choose("Export Q map", name, suffixes):
        path, form = chosen[0], forms[chosen[1]]
        context.exporter.write(
            path, lambda progress: map_interval(request, progress).export(path, form)
        )


def _new_inversion(context: Context) -> None:
    session, project = context.session, context.session.project
    if (seismic := session.seismic) and (line := context.surveys.line):
        name, item_id = project.free_name("Q profile", seismic.id), project.new_id("inversion")
        session.look(session.view.but(workspace="attenuation"))
        session.add(Inversion(id=item_id, name=name, seismic=seismic.id, line=line.cut))


def _use_inversion(context: Context) -> None:
    session = context.session
    if (inversion := session.active(Inversion)) is None or (seismic := session.seismic) is None:
        return
    request, active = InversionRequest.of(session.project, inversion), session.active(QModel)

    def work(project: Project, _: Progress) -> Change:
        name = project.free_name(f"From {inversion.name}", seismic.id)
        model = qmodels.new_model(project, seismic).but(name=name)
        model = model.but(settings=active.settings) if active else model
        return qmodels.putting(invert(request).as_model(project, model))

    session.edit_at_length("Use profile as Q model", "Inverting", work, workspace="compensation")


def _new_attribute(context: Context) -> None:
    session = context.session
    if seismic := session.seismic:
        session.look(session.view.but(workspace="attributes"))
        session.add(new_attribute(session.project, seismic))


def _export_attribute(context: Context) -> None:
    session = context.session
    if (attribute := session.active(Attribute)) and (seismic := session.seismic):
        name = f"{seismic.name} {session.project.title(attribute)}"
        if chosen := context.exporter.choose("Export attribute", name, {"SEG-Y": ".sgy"}):
            path, request = chosen[0], AttributeRequest.of(session.project, attribute)
            context.exporter.write(
                path,
                lambda progress: export_attribute(
                    Calculator.of(request), path, progress, session.jobs.workers
                ),
            )


COMMANDS = (
    Command(
        "track-cube",
        "Track through cube",
        lambda c: _track(c, _active_horizon(c)),
        _active_horizon,
        keys=("T",),
        icon="cube",
        tip="Track this horizon through the cube, afresh from the lines that you have seeded",
    ),
    Command(
        "track-levels",
        "Track them through the cube",
        lambda c: _track(c, _interval_horizons(c)),
        _interval_horizons,
    ),
    Command("to-cube", "Map the project's cube", _to_cube, _interval_in_cube),
    Command(
        "use-map",
        "Use map in Q model",
        _use_map,
        _has_map,
        tip="Let Q between the interval's levels follow this map in the Q model",
    ),
    Command("export-map", "Export Q map…", _export_map, _has_map),
    Command("new-inversion", "New Q profile", _new_inversion, lambda c: c.surveys.line),
    Command(
        "use-inversion",
        "Use profile as Q model",
        _use_inversion,
        lambda c: c.session.active(Inversion),
        tip="Make a Q model of these layers. Those not resolved take the mean",
    ),
    Command("new-attribute", "New attribute", _new_attribute, lambda c: c.surveys.survey),
    Command(
        "export-attribute",
        "Export attribute as SEG-Y…",
        _export_attribute,
        lambda c: c.surveys.survey and c.session.active(Attribute),
    ),
    Command("retry", "Try again", None),
)
