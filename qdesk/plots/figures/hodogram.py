"""Figures of a VSP's particle motion."""

from dataclasses import replace

from qdesk.plots.figures.figure import Columns, Figure, Pane, joined
from qdesk.plots.marks import Key
from qdesk.plots.vsp.angles import UNDEFINED_COLOUR, angle_columns, angles_plot
from qdesk.plots.vsp.hodogram import (
    CHOSEN_COLOUR,
    FITTED_COLOUR,
    RECORDED,
    Hodogram,
    degrees_text,
    ratio_text,
)
from qdesk.workflows.vsp.orientation import Orientation


def hodogram_figure(name: str, hodogram: Hodogram) -> Figure:
    orientation, level = hodogram.orientation, hodogram.level

    def table() -> Columns:
        motion = dict(zip(RECORDED, hodogram.motion, strict=True))
        return {"Time after first break (ms)": hodogram.times, **motion}

    chosen = [orientation.overridden(x)[level] for x in orientation.chosen]
    keys = [Key("Fitted axis", FITTED_COLOUR)] * (not all(chosen))
    keys += [Key("Overridden axis", CHOSEN_COLOUR)] * any(chosen)
    plan = hodogram.plan()
    plots = (
        hodogram.traces(rotated=False),
        replace(plan, marks=(*plan.marks, *keys)),
        hodogram.section(),
    )
    note = joined(
        f"Azimuth {degrees_text(hodogram.angle('azimuth'))}",
        f"Incidence {degrees_text(hodogram.angle('incidence'))}",
        f"Rectilinearity {ratio_text(orientation.fitted.rectilinearity[level])}",
        f"Planarity {ratio_text(orientation.fitted.planarity[level])}",
        orientation.doubt(level),
    )
    return Figure(
        joined(name, f"Particle motion at {orientation.shot.depths[level]:g} m"),
        tuple(Pane.of(x, 1, to_scale=bool(x.aspect)) for x in plots),
        note,
        {"Motion": table, "Angles": lambda: angle_columns(orientation)},
        side_by_side=True,
    )


def angles_figure(name: str, orientation: Orientation) -> Figure:
    plot, keys = angles_plot(orientation), []
    if any(orientation.doubt(level) for level in range(orientation.shot.level_count)):
        keys.append(Key("No azimuth", UNDEFINED_COLOUR))
    if any(orientation.overridden(x).any() for x in orientation.chosen):
        keys.append(Key("Overridden", CHOSEN_COLOUR))
    return Figure(
        joined(name, "Angles of the direct wave"),
        (Pane.of(replace(plot, marks=(*plot.marks, *keys)), 0.5),),
        tables={"Angles": lambda: angle_columns(orientation)},
    )
