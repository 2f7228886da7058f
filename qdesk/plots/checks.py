"""Plots that put an interval's Q to the test: other methods, other settings, and offset."""

import numpy as np

from qdesk.core import FloatArray
from qdesk.core.internal import Z_90
from qdesk.plots.estimate import loss_axis, ranges_plot
from qdesk.plots.marks import INK, MUTED, RESULT, Axis, Curve, Dots, Mark, Plot, Ribbon, Rule
from qdesk.project.declaration import MS
from qdesk.workflows.checks import Comparison, Sensitivity, Sweep
from qdesk.workflows.offsets import OffsetResult
from qdesk.workflows.summary import q_text

_LOW_EDGE, _HIGH_EDGE = "#56b4e9", "#e69f00"


def methods_plot(comparison: Comparison) -> Plot:
    named = {f"{name}  {q_text(x.q)}": x for name, x in comparison.by_name.items()}
    return ranges_plot(named, comparison.true_inverse_q, legend_room=0.5)


def window_plot(sensitivity: Sensitivity) -> Plot:
    sweep, estimate = sensitivity.windows, sensitivity.estimate
    x = sweep.values * MS
    marks = (
        *_sweep_marks(x, sweep, RESULT, ""),
        Dots(np.array([estimate.window * MS]), np.array([estimate.inverse_q]), INK),
    )
    return Plot(Axis("Window (ms)", _around(x)), _shared_axis(sensitivity), (Rule("y", 0), *marks))


def band_plot(sensitivity: Sensitivity) -> Plot:
    """Each edge moved while the other stays."""
    low, high, estimate = sensitivity.low_edges, sensitivity.high_edges, sensitivity.estimate
    assert estimate.band is not None
    marks = (
        Rule("y", 0),
        *_sweep_marks(low.values, low, _LOW_EDGE, "Lower edge"),
        *_sweep_marks(high.values, high, _HIGH_EDGE, "Upper edge"),
        Dots(np.array(estimate.band), np.full(2, estimate.inverse_q), INK),
    )
    x = Axis("Edge of the band (Hz)", _around(np.concatenate([low.values, high.values])))
    return Plot(x, _shared_axis(sensitivity), marks)


def offset_plot(result: OffsetResult) -> Plot | None:
    """None if there is no estimate."""
    found = result.estimate
    if np.isnan(found.inverse_q):
        return None
    x, reach = found.offsets / result.gathers.unit, Z_90 * found.apparent_error
    low, high = found.apparent - reach, found.apparent + reach
    marks: list[Mark] = [
        Rule("y", 0),
        Ribbon(x, low, high, MUTED, label="90% range"),
        Curve(
            x,
            found.apparent,
            INK,
            label="At each offset" if result.gathers.kind == "offset" else "At each angle",
        ),
        Curve(np.r_[0, x], np.r_[found.inverse_q, found.fit], RESULT, 2.5, label="Fit"),
        Curve(np.zeros(2), np.array([found.inverse_q_low, found.inverse_q_high]), RESULT, 2.5),
        Dots(np.zeros(1), np.array([found.inverse_q]), RESULT),
    ]
    shown = np.r_[found.apparent, found.fit, found.inverse_q_low, found.inverse_q_high]
    return Plot(Axis(result.gathers.label, _around(np.r_[0, x])), loss_axis(shown), tuple(marks))


def _sweep_marks(x: FloatArray, sweep: Sweep, colour: str, label: str) -> tuple[Mark, Mark]:
    return Ribbon(x, sweep.low, sweep.high, colour), Curve(
        x, sweep.inverse_q, colour, 2, label=label
    )


def _shared_axis(sensitivity: Sensitivity) -> Axis:
    estimate = sensitivity.estimate
    return loss_axis(np.r_[sensitivity.extremes, estimate.inverse_q_low, estimate.inverse_q_high])


def _around(values: FloatArray) -> tuple[float, float]:
    margin = 0.03 * float(np.ptp(values)) or 1
    return float(values.min()) - margin, float(values.max()) + margin
