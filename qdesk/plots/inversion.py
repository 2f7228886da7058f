"""Q against time."""

import numpy as np

from qdesk.plots.estimate import loss_axis, loss_text
from qdesk.plots.marks import INK, MUTED, RESULT, Axis, Curve, Mark, Plot, Ribbon, Rule
from qdesk.project.declaration import MS
from qdesk.workflows.inversion import InversionResult


def layers_plot(result: InversionResult) -> Plot:
    """1/Q as steps, each in a box that is its 90% range."""
    layers, file = result.layers, result.line.survey.file
    times, marks = layers.times * MS, list[Mark]([Rule("x", 0)])
    labels = {True: "90% range", False: "Not resolved"}
    for index, resolved in enumerate(layers.resolved.tolist()):
        x = np.array([layers.inverse_q_low[index], layers.inverse_q_high[index]])
        top, base = np.full(2, times[index]), np.full(2, times[index + 1])
        marks.append(
            Ribbon(x, top, base, RESULT if resolved else MUTED, label=labels.pop(resolved, ""))
        )
    steps = np.repeat(times, 2)[1:-1]
    if result.true_inverse_q is not None:
        marks.append(
            Curve(np.repeat(result.true_inverse_q, 2), steps, INK, 1, dashed=True, label="True")
        )
    marks.append(Curve(np.repeat(layers.inverse_q, 2), steps, RESULT, 2))
    reach = np.median(layers.inverse_q_high - layers.inverse_q)
    x_axis = loss_axis(np.r_[layers.inverse_q - reach, layers.inverse_q + reach])
    record = file.start * MS, result.line.survey.end * MS
    margin = layers.window * MS
    limits = max(times[0] - margin, record[0]), min(times[-1] + margin, record[1])
    return Plot(x_axis, Axis("Two-way time (ms)", limits, downward=True), tuple(marks))


def describe_layer(result: InversionResult, time: float) -> str:
    layers, names = result.layers, result.names
    index = int(np.searchsorted(layers.times, time)) - 1
    if not 0 <= index < layers.inverse_q.size:
        return f"{time * MS:.0f} ms"
    values = (x[index] for x in (layers.inverse_q, layers.inverse_q_low, layers.inverse_q_high))
    return f"{names[index]} – {names[index + 1]}   {loss_text(*values)}"
