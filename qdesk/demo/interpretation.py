"""What an interpreter would do first with each of the demo's surveys."""

import numpy as np

from qdesk.core import FloatArray
from qdesk.demo import earth, gathers, survey
from qdesk.project.declaration import Level
from qdesk.project.document import Project
from qdesk.project.items import Cut, Horizon, Interval, Inversion, Seismic, TrueModel
from qdesk.project.settings.compensation import CompensationSettings
from qdesk.project.settings.estimation import IntervalSettings
from qdesk.project.settings.section import DisplaySettings, TrackingSettings
from qdesk.workflows import exchange, picking, qmodels
from qdesk.workflows.attributes import new_attribute
from qdesk.workflows.cube_tracking import track_through_cube
from qdesk.workflows.survey import Source, open_survey

HORIZONS = {
    "Marker": earth.MARKER,
    "Seal": earth.SEAL,
    "Carbonate": earth.CARBONATE,
    "Seabed": earth.SEABED,
}
_SEEDS = np.array([1_500.0, earth.CREST, 9_300.0])  # the last lies across the fault
_OVER_GAS = 1_250.0  # m either side of the crest
_WINDOW = 0.28


def with_line(project: Project, source: Source) -> Project:
    """Four horizons, three intervals, a profile, an attribute and a Q model."""
    project, seismic = _with_seismic(project, source, "Demo line", survey.positions())
    levels = {}
    for name, age in HORIZONS.items():
        traces = np.rint(_SEEDS / survey.SPACING).astype(int).tolist()
        seeds = list(zip(traces, earth.two_way_time(age, _SEEDS).tolist(), strict=True))
        picks = picking.track_seeds(open_survey(source), seeds, TrackingSettings())
        horizon = project.new_horizon(seismic.id, name).but(picks=picks)
        project, levels[name] = project.with_item(horizon), Level(horizon=horizon.id)
    reservoir = IntervalSettings(top=levels["Seal"], base=levels["Carbonate"], window=_WINDOW)
    overburden = reservoir.but(top=levels["Marker"], base=levels["Seal"])
    project = _with_interval(project, seismic, "Overburden", overburden)
    project = _with_interval(project, seismic, "Reservoir", reservoir)
    model = qmodels.new_model(project, seismic).but(
        name="From intervals", settings=CompensationSettings(start=levels["Seabed"])
    )
    project = project.with_item(qmodels.filled_from_intervals(project, model))
    over_gas = tuple(round((earth.CREST + x) / survey.SPACING) for x in (-_OVER_GAS, _OVER_GAS))
    project = _with_interval(
        project, seismic, "Reservoir, over gas", reservoir.but(traces=over_gas)
    )
    profile = Inversion(id=project.new_id("inversion"), name="Over gas", seismic=seismic.id)
    project = project.with_item(
        profile.but(settings=profile.settings.but(traces=over_gas, window=_WINDOW))
    )
    return project.with_item(new_attribute(project, seismic))


def with_cube(project: Project, source: Source) -> Project:
    """The reservoir's horizons, each tracked from one seed on the crest, and an attribute."""
    _, _, x, y = survey.cube_layout()
    project, seismic = _with_seismic(project, source, "Demo cube", x, y)
    cube, crest, levels = open_survey(source), int(np.argmin(np.hypot(x - earth.CREST, y))), []
    for name in ("Seal", "Carbonate"):
        time = float(earth.two_way_time(HORIZONS[name], x[crest : crest + 1])[0])
        picks = picking.track_seeds(cube, [(crest, time)], TrackingSettings())
        picks = track_through_cube(cube, picks, TrackingSettings(), lambda _: None)
        colour = next(each.colour for each in project.all(Horizon) if each.name == name)
        horizon = project.new_horizon(seismic.id, name).but(picks=picks, colour=colour)
        project = project.with_item(horizon)
        levels.append(Level(horizon=horizon.id))
    settings = IntervalSettings(top=levels[0], base=levels[1], window=_WINDOW, radius=10)
    project = _with_interval(project, seismic, "Reservoir in the cube", settings, cube.settle(None))
    return project.with_item(new_attribute(project, seismic))


def with_gathers(project: Project, source: Source) -> Project:
    """The reservoir on the gathers around the crest."""
    project, seismic = _with_seismic(project, source, "Demo gathers", gathers.layout()[0])
    top, base = (
        round(float(earth.two_way_time(x, _SEEDS[1:2])[0]), 3)
        for x in (earth.SEAL, earth.CARBONATE)
    )
    settings = IntervalSettings(
        top=Level(time=top), base=Level(time=base), window=_WINDOW, gather_count=gathers.COUNT
    )
    return _with_interval(
        project, seismic, "Reservoir on gathers", settings, open_survey(source).settle(None)
    )


def _with_seismic(
    project: Project, source: Source, name: str, x: FloatArray, y: FloatArray | float = 0.0
) -> tuple[Project, Seismic]:
    tops, inverse_q = earth.attenuation(x, y)
    truth = TrueModel(tops=tops.astype(np.float32), inverse_q=inverse_q)
    seismic = exchange.seismic_item(project, source)
    seismic = seismic.but(name=name, settings=DisplaySettings(gain=3), truth=truth)
    return project.with_item(seismic), seismic


def _with_interval(
    project: Project,
    seismic: Seismic,
    name: str,
    settings: IntervalSettings,
    line: Cut | None = None,
) -> Project:
    item_id = project.new_id("interval")
    return project.with_item(
        Interval(id=item_id, name=name, seismic=seismic.id, line=line, settings=settings)
    )
