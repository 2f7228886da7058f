"""Time shift and NRMS from place to place."""

import numpy as np

from qdesk.core import FloatArray
from qdesk.plots.colours import colour_map, coloured
from qdesk.plots.figures.figure import Columns, Figure, Pane, joined
from qdesk.plots.figures.lateral import map_pane
from qdesk.plots.frame import map_aspect, map_axes, trace_axis
from qdesk.plots.marks import (
    RESULT,
    Axis,
    ColourBar,
    Curve,
    Mark,
    Plot,
    Raster,
    Rule,
    Span,
    round_up,
)
from qdesk.plots.timelapse.compare import DESIGN, RESERVOIR, shift_bar
from qdesk.plots.vsp.records import record_axes
from qdesk.project.declaration import MS
from qdesk.project.view import LapseMeasure
from qdesk.workflows.timelapse.changes import Changes
from qdesk.workflows.timelapse.pairs import Pair
from qdesk.workflows.timelapse.shot_pairs import ShotPair

MEASURES: dict[LapseMeasure, str] = {
    "shift": "Time shift across the reservoir",
    "reservoir": "NRMS in the reservoir",
    "overburden": "NRMS in the design window",
}


def shown(changes: Changes, measure: LapseMeasure) -> FloatArray:
    """In ms or percent."""
    return changes.values[measure] * (MS if measure == "shift" else 1)


def change_map(changes: Changes, measure: LapseMeasure) -> Plot:
    assert isinstance(changes.pair, Pair)
    values, survey = shown(changes, measure), changes.pair.baseline
    bar = ColourBar("NRMS (%)", (0, _most_nrms(changes)), colour_map("blue-yellow"))
    bar = shift_bar(values) if measure == "shift" else bar
    x, y = map_axes(survey)
    return Plot(x, y, (Raster(coloured(values, bar), x.limits, y.limits),), bar, map_aspect(survey))


def change_profiles(changes: Changes) -> tuple[Plot, Plot]:
    """The time shift, and NRMS."""
    pair, places, shifts = changes.pair, changes.places, shown(changes, "shift")
    if isinstance(pair, ShotPair):
        x, spans = Axis("Depth (m)", record_axes(pair.baseline)[1].limits), [Span(pair.depths)]
        names = "Above", "In and below"
    else:
        assert changes.line is not None
        x, spans, names = trace_axis(changes.line.axis), [], ("Design window", "Reservoir")
    low, high = (round_up(1.1 * np.nanmax(np.append(sign * shifts, 1))) for sign in (-1, 1))
    curves = (
        Curve(places, shown(changes, "overburden"), DESIGN, label=names[0]),
        Curve(places, shown(changes, "reservoir"), RESERVOIR, label=names[1]),
    )
    shift: tuple[Mark, ...] = (*spans, Rule("y", 0), Curve(places, shifts, RESULT, 2))
    return (
        Plot(x, Axis("Time shift (ms)", (-low, high)), shift),
        Plot(x, Axis("NRMS (%)", (0, 1.25 * _most_nrms(changes))), (*spans, *curves)),
    )


def describe(changes: Changes, index: tuple[int, ...]) -> str:
    texts = {
        "shift": "shift {:+.1f} ms",
        "reservoir": "NRMS {:.0f}%",
        "overburden": "above {:.0f}%",
    }
    values = ((texts[name], shown(changes, name)[index]) for name in MEASURES)
    return "   ".join(text.format(x) for text, x in values if np.isfinite(x)) or "not measured"


def thinning(changes: Changes) -> str:
    return f"one trace in {changes.stride}" if changes.stride > 1 else ""


def change_figure(name: str, changes: Changes, *measures: LapseMeasure) -> Figure:
    """`measures` are those to map; a profile always shows all."""

    def table() -> Columns:
        kept = changes.traces >= 0
        if changes.places.size:
            places = {
                changes.line.axis.label if changes.line else "Depth (m)": changes.places[kept]
            }
        else:
            assert isinstance(changes.pair, Pair)
            places = changes.pair.baseline.positions(changes.traces[kept])
        return places | {
            f"{text} ({'ms' if x == 'shift' else '%'})": shown(changes, x)[kept]
            for x, text in MEASURES.items()
        }

    if changes.places.size:
        panes = tuple(Pane.of(plot, 0.28) for plot in change_profiles(changes))
        title = joined(name, changes.line.name if changes.line else "", "Time shift and NRMS")
    else:
        panes = tuple(map_pane(change_map(changes, measure)) for measure in measures)
        title = joined(name, *(MEASURES[measure] for measure in measures))
    tables = {"Time shift and NRMS": table}
    return Figure(title, panes, thinning(changes), tables, side_by_side=not changes.places.size)


def _most_nrms(changes: Changes) -> float:
    values = np.append(changes.values["reservoir"], changes.values["overburden"])
    return min(round_up(np.nanmax(np.append(values, 10))), 200)
