"""Pressure and CO2 as figures."""

import numpy as np

from qdesk.plots.figures.figure import Columns, Figure, Pane, joined
from qdesk.plots.figures.lateral import map_pane
from qdesk.plots.timelapse.pressure import separated_maps, template_plot
from qdesk.project.settings.timelapse_pressure import MPA, SEPARATIONS, Separation
from qdesk.workflows.timelapse import pressure_text as words
from qdesk.workflows.timelapse.pressure import Separated


def template_figure(name: str, found: Separated) -> Figure:
    note = joined(*(f"{label}: {text}" for label, text in words.conditions(found).items()))
    tables = {"Template": lambda: node_table(found)} if found.modelled else {}
    return Figure(
        joined(name, words.subject(found), "Template"),
        (Pane.of(template_plot(found), 0.65),),
        note,
        tables | {"Points": lambda: point_table(found)},
    )


def separation_figure(name: str, found: Separated, shown: Separation) -> Figure:
    inverted = found.inverted if shown == "landro" else None
    maps = separated_maps(found, shown)
    return Figure(
        joined(name, words.subject(found), SEPARATIONS["landro" if inverted else "proxies"]),
        tuple(map(map_pane, maps)),
        words.summary(inverted) if inverted else "Distances along and across the discriminator",
        {"Points": lambda: point_table(found)},
        side_by_side=True,
    )


def point_table(found: Separated) -> Columns:
    points, change = found.points, " change" * bool(found.points.vintage)
    columns = points.ava.places.table | {
        f"Intercept{change}": points.intercept,
        f"Gradient{change}": points.gradient,
        "Pressure proxy": found.proxies.pressure,
        "CO2 proxy": found.proxies.fluid,
    }
    if (inverted := found.inverted) is None:
        return columns
    return columns | {
        "Pressure change (MPa)": inverted.pressure * MPA,
        "CO2 saturation change": inverted.saturation,
        "Lower bound": inverted.lower_bound.astype(np.int64),
        "No real root": inverted.no_root.astype(np.int64),
        "Outside template": inverted.outside.astype(np.int64),
    }


def node_table(found: Separated) -> Columns:
    assert found.modelled is not None
    template = found.modelled.template
    pressures, saturations = np.meshgrid(template.pressures, template.saturations, indexing="ij")
    return {
        "Pore pressure (MPa)": (found.modelled.pore_pressure + pressures.ravel()) * MPA,
        "CO2 saturation": saturations.ravel(),
        "Intercept": template.intercept.ravel(),
        "Gradient": template.gradient.ravel(),
    }
