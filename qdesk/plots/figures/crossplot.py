"""The figure of a well's crossplot."""

from dataclasses import replace

import numpy as np

from qdesk.plots.crossplot import CrossplotDrawing, heading
from qdesk.plots.figures.figure import Columns, Figure, Pane, cropped, joined
from qdesk.project.view import Extent
from qdesk.workflows.wells.crossplot import Crossplot, Spans
from qdesk.workflows.wells.qlogs import FluidClass

_VARIED = {"saturation": "oil and gas by Sw, brine by porosity", "porosity": "by porosity"}


def crossplot_figure(data: Crossplot, extent: Extent | None = None, lit: Spans = ()) -> Figure:
    """Within `extent`, or else the default limits; the points in the spans `lit` stand out."""
    drawing = CrossplotDrawing.of(data)
    plot = drawing.lit(lit)
    x, y = cropped((plot.x, plot.y), extent or drawing.home)
    title = joined(
        data.well.logs.request.name,
        data.zone.name if data.zone else "",
        f"{data.y.label} against {data.x.label}",
    )
    lines = f"Lines: {_VARIED[data.settings.models]}." if data.models else ""
    tables = {"Crossplot": lambda: _point_columns(data)}
    if data.models:
        tables["Model curves"] = lambda: _model_columns(data)
    note = " ".join(filter(None, [data.statement, lines, data.warning]))
    return Figure(title, (Pane.of(replace(plot, x=x, y=y), 0.7),), note, tables)


def _point_columns(data: Crossplot) -> Columns:
    sets, settings = data.sets, data.settings
    columns = {
        "Well": np.concatenate([np.full(x.samples.size, x.logs.request.name) for x in sets]),
        "MD (m)": np.concatenate([x.depths for x in sets]),
        "Class": np.array([x.label for x in FluidClass])[np.concatenate([x.classes for x in sets])],
    }
    names = [settings.x, settings.y, *[settings.colour_curve] * (settings.colouring == "curve")]
    for name in names:
        log = data.well.logs.logs[name]
        values = np.concatenate([x.logs.logs[name].values[x.samples] for x in sets])
        columns[heading(log)] = values * log.scale
    return columns


def _model_columns(data: Crossplot) -> Columns:
    models, logs = data.models, data.well.logs.logs
    columns = {
        "Fluid": np.concatenate([np.full(x.values["SW"].size, x.fluid.label) for x in models])
    }
    for log in (logs["PHI"], logs["SW"], data.x, data.y):
        columns[heading(log)] = np.concatenate([x.values[log.mnemonic] for x in models]) * log.scale
    return columns
