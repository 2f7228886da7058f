"""Cumulative t* and interval 1/Q against depth."""

from collections.abc import Sequence

import numpy as np

from qdesk.core.vsp import LayerQ
from qdesk.plots.estimate import loss_axis, loss_text
from qdesk.plots.figures.figure import Columns, Figure, Pane, joined
from qdesk.plots.marks import INK, MUTED, RESULT, Axis, Dots, Mark, Plot, Polyline, Ribbon, Rule
from qdesk.project.declaration import MS
from qdesk.project.settings.vsp_q import DEPTH_METHODS
from qdesk.workflows.vsp.depth_q import DepthQResult, span_text

_T_STAR = "Cumulative t* (ms)"
NO_PLOTS = tuple(
    Plot(Axis(name, (0, most)), Axis("Depth (m)", (0, 1000), downward=True))
    for name, most in ((_T_STAR, 10), ("1/Q", 0.04))
)


def t_star_plot(result: DepthQResult) -> Plot:
    """A layer of constant Q is a straight run of levels."""
    found = result.chosen
    seen = np.r_[found.t_star * MS, 0]
    low, high = np.nanpercentile(seen, [1, 99]).tolist()
    margin = 0.08 * (high - low) + 0.05
    known = np.isfinite(found.t_star)
    marks: tuple[Mark, ...] = (
        *_boundaries(result),
        Dots(found.t_star[known] * MS, found.depths[known], INK),
        Polyline(found.fitted * MS, found.depths, RESULT, 2, label="Layers"),
    )
    return Plot(Axis(_T_STAR, (low - margin, high + margin)), _depths(result), marks)


def depth_q_plot(result: DepthQResult) -> Plot:
    """1/Q as steps, each in a box that is its 90% range."""
    layers, marks = result.chosen.layers, list[Mark]([Rule("x", 0), *_boundaries(result)])
    labels = {True: "90% range", False: "Not resolved"}
    # Only the part of a layer that has levels was measured.
    spans = np.clip([(x.top, x.base) for x in layers], *result.arrivals.depths[[0, -1]])
    for layer, (top, base) in zip(layers, spans, strict=True):
        if np.isfinite(layer.inverse_q):
            x = np.array([layer.inverse_q_low, layer.inverse_q_high])
            colour, label = RESULT if layer.resolved else MUTED, labels.pop(layer.resolved, "")
            marks.append(Ribbon(x, np.full(2, top), np.full(2, base), colour, label=label))
    values = np.array([x.inverse_q for x in layers])
    marks.append(Polyline(values.repeat(2), spans.ravel(), RESULT, 2))
    ends = [end for x in layers if x.resolved for end in (x.inverse_q_low, x.inverse_q_high)]
    return Plot(loss_axis(np.r_[0, ends or values]), _depths(result), tuple(marks))


def describe_depth(layers: Sequence[LayerQ], depth: float) -> str:
    text = f"{depth:,.0f} m"
    for x in layers:
        if x.top <= depth < x.base and np.isfinite(x.inverse_q):
            loss = loss_text(x.inverse_q, x.inverse_q_low, x.inverse_q_high)
            return f"{text}   {span_text(x)} m   {loss}"
    return text


def depth_q_figure(name: str, result: DepthQResult) -> Figure:
    def layers() -> Columns:
        rows = [(title, x) for m, title in DEPTH_METHODS.items() for x in result.methods[m].layers]
        fields = {
            "Top (m)": "top",
            "Base (m)": "base",
            "Velocity (m/s)": "velocity",
            "1/Q": "inverse_q",
            "1/Q low": "inverse_q_low",
            "1/Q high": "inverse_q_high",
            "Gamma (1/s)": "gamma",
        }
        columns = {title: [getattr(x, key) for _, x in rows] for title, key in fields.items()}
        return {"Method": [title for title, _ in rows], **columns}

    def levels() -> Columns:
        found = {f"t* by {x} (ms)": result.methods[m].t_star * MS for m, x in DEPTH_METHODS.items()}
        chosen = result.chosen
        return {"Depth (m)": chosen.depths, **found, "Fitted t* (ms)": chosen.fitted * MS}

    return Figure(
        joined("Q with depth", name),
        (Pane.of(t_star_plot(result), 1.1), Pane.of(depth_q_plot(result), 1.1)),
        joined(result.shot, result.summary),
        {"Layers": layers, "Levels": levels},
        side_by_side=True,
    )


def _depths(result: DepthQResult) -> Axis:
    """It does not follow the last base, which would then run away from the mouse."""
    return Axis("Depth (m)", (0, 1.04 * float(result.arrivals.depths[-1])), downward=True)


def _boundaries(result: DepthQResult) -> list[Rule]:
    return [Rule("y", base, "accent") for base in result.bases]
