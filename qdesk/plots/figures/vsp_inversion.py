"""The inversion of a VSP as figures."""

import numpy as np

from qdesk.plots.figures.figure import Columns, Figure, Pane, joined
from qdesk.plots.vsp.inversion import aspect_plots
from qdesk.project.settings.vsp_inversion import ASPECTS, Aspect
from qdesk.workflows.vsp import inversion_text as words
from qdesk.workflows.vsp.loss_causes import DECIBELS, Causes


def inversion_figure(name: str, causes: Causes, aspect: Aspect, layer: int = 0) -> Figure:
    found, fit = causes.found, causes.found.fit

    def layers() -> Columns:
        columns = {"Top (m)": found.tops, "Base (m)": found.bases, "Vp (m/s)": found.velocities}
        for term in words.TERMS:
            for end, loss in {"": fit.loss, " low": fit.low, " high": fit.high}.items():
                columns[f"{term}{end}" + " (1/s)" * ("gamma" in term)] = getattr(loss, term)
        return columns | {
            "Scattering gamma (1/s)": causes.scattering_gamma,
            "Scattering 1/Q": np.array([x.value for x in causes.scattering]),
            "Intrinsic 1/Q": np.array([x.value for x in causes.intrinsic]),
        }

    def arrivals() -> Columns:
        rays = fit.rays
        return {
            "Shot": np.array(found.numbers)[rays.shot],
            "Depth (m)": rays.depth,
            "Offset (m)": rays.offset,
            "Ray length (m)": rays.length,
            "Observed (dB)": DECIBELS * rays.observed,
            "Predicted (dB)": DECIBELS * rays.predicted,
            "Coupling (dB)": DECIBELS * rays.coupling,
            "Kept": rays.kept.astype(np.int64),
        }

    def coupling() -> Columns:
        return dict(zip(("Depth (m)", "Coupling"), fit.coupling, strict=True))

    names = words.layer_names(found)
    chosen = names[min(layer, len(names) - 1)] if aspect == "trade-off" else ""
    return Figure(
        joined(name, ASPECTS[aspect], chosen),
        tuple(Pane.of(x, 0.85) for x in aspect_plots(causes, aspect, layer)),
        words.spreading_text(found) if aspect == "causes" else words.summary(found),
        {"Layers": layers, "Arrivals": arrivals, "Coupling": coupling},
        side_by_side=True,
    )
