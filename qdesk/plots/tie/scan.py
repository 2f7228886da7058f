"""Predictability around a well: against trace and lag on a line, in plan in a cube."""

import numpy as np

from qdesk.plots.colours import colour_map, coloured, repeated
from qdesk.plots.frame import map_aspect
from qdesk.plots.marks import Axis, Cloud, ColourBar, Key, Mark, Plot, Raster
from qdesk.project.declaration import MS
from qdesk.workflows.survey import Numbering
from qdesk.workflows.tie.views import TieMap

_BAR = ColourBar("Predictability", (0, 1), colour_map("blue-yellow"))
KEYS = Key("Well", "#d55e00", hollow=True), Key("Tied trace", "#e049c4")


def map_plot(found: TieMap) -> Plot:
    around, result, lags = found.around, found.result, found.scan.lags * MS
    x, aspect = _axis(around.columns), None
    if around.rows:
        values, y = found.scan.by_trace.reshape(around.traces.shape), _axis(around.rows)
        if (whole := map_aspect(result.survey)) and (grid := result.survey.grid):
            rows, columns = np.divide(around.traces.shape, grid.traces.shape)
            aspect = whole * float(rows / columns)
    else:
        reach = lags[-1] + (lags[1] - lags[0] if lags.size > 1 else result.length * MS) / 2
        values, y = found.scan.predictability.T, Axis("Lag (ms)", (-reach, reach), downward=True)
    marks: list[Mark] = [Raster(coloured(values, _BAR), x.limits, y.limits)]
    points = zip(KEYS, (result.course.home, result.trace), (0, result.fit.shift * MS), strict=True)
    for key, trace, lag in points:
        if trace is not None and (place := around.position(trace)):
            at = np.array([[place[0]], [place[1] if around.rows else lag]])
            ink = repeated(key.colour, 1)
            marks.append(Cloud(at[0], at[1], ink, 13 if key.hollow else 7, key.hollow))
    return Plot(x, y, tuple(marks), _BAR, aspect)


def map_facts(found: TieMap) -> tuple[str, str]:
    return f"Best {found.best:.2f}", "" if found.chance is None else f"{found.chance:.2f} by chance"


def _axis(numbering: Numbering) -> Axis:
    return Axis(numbering.label, numbering.edges, least_step=1)
