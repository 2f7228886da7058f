"""A Q model from a well's Q logs."""

from itertools import pairwise

import numpy as np

from qdesk.core import InputError
from qdesk.project.declaration import Level
from qdesk.project.document import Project
from qdesk.project.items import Horizon, QModel, Seismic, Well
from qdesk.project.settings.compensation import HIGHEST_Q
from qdesk.workflows import qmodels
from qdesk.workflows.survey import Source, open_survey
from qdesk.workflows.wells.paths import WellPath
from qdesk.workflows.wells.placing import nearest_trace
from qdesk.workflows.wells.qlogs import QLogs
from qdesk.workflows.wells.zone_rock import mean_inverse_qp

_THINNEST, _THICKEST = 0.02, 0.5  # s
_ON_HORIZON = 0.012


def model_from_logs(project: Project, seismic: Seismic, logs: QLogs) -> QModel:
    """Layers between the well's tops and zones, each with its mean 1/Qp by travel time.

    Rock that is not logged takes the median layer's Q, as the mean would spread a reservoir's.
    """
    well, path = logs.request.well, WellPath.timed(logs.request.well)
    depths = _boundaries(logs, path)
    losses = np.array([mean_inverse_qp(logs, [span]) for span in pairwise(depths)])
    usual = float(np.nanmedian(losses))
    qs = 1 / np.nan_to_num([usual, *losses, usual], nan=usual).clip(1 / HIGHEST_Q)
    seabed = path.depth_at_subsea(well.site.water_depth or -well.site.seismic_datum)
    tops = [level_at(project, seismic, well, x) for x in (min(float(seabed), depths[0]), *depths)]
    layers = list(map(qmodels.new_layer, tops, qs.tolist()))
    return qmodels.model_of(project, seismic, logs.request.name, layers)


def _boundaries(logs: QLogs, path: WellPath) -> list[float]:
    """Measured depths, with no layer too thin to matter or so thick as to hide a trend."""
    known = logs.depths[np.isfinite(logs.logs["INVQP"].values)]
    if not known.size:
        raise InputError(f"{logs.request.name} has no Q at any depth. Its tracks say why.")
    whole = (zone.spans[0] for zone in logs.request.zones if len(zone.spans) == 1)
    marked = [*(x for span in whole for x in span), *(x.depth for x in logs.request.well.tops)]
    times = path.time(known[[0, -1]]).tolist()
    for time in path.time(marked).tolist():
        if times[0] < time < times[1] and abs(np.subtract(times, time)).min() >= _THINNEST:
            times.append(time)
    parts = (
        np.linspace(top, base, int((base - top) / _THICKEST) + 2)[:-1]
        for top, base in pairwise(sorted(times))
    )
    return path.depth_at_time(np.append(np.concatenate(list(parts)), times[1])).tolist()


def level_at(project: Project, seismic: Seismic, well: Well, depth: float) -> Level:
    """Hung from the horizon nearest to that depth, so as to follow the structure; or constant."""
    time = max(round(float(WellPath.of(well).time(depth)), 3), 0)
    try:
        trace = np.array([nearest_trace(well, open_survey(Source.of(seismic)), depth)])
    except InputError:  # a well off the survey may still stand for its rock
        return Level(time=time)
    offsets = {
        x.id: time - float(x.picks.times_at(trace)[0]) for x in project.all(Horizon, seismic.id)
    }
    picked = [horizon for horizon, offset in offsets.items() if np.isfinite(offset)]
    if not picked:
        return Level(time=time)
    nearest = min(picked, key=lambda horizon: abs(offsets[horizon]))
    on_it = abs(offsets[nearest]) < _ON_HORIZON
    return Level(horizon=nearest, time=0 if on_it else round(offsets[nearest], 3))
