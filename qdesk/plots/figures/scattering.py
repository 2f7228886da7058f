"""A well's scattering as a figure."""

import numpy as np

from qdesk.plots.figures.figure import Columns, Figure, Pane, joined
from qdesk.plots.scattering import flux_plot
from qdesk.workflows.wells.budget import Budget
from qdesk.workflows.wells.scattering import Permuted, Scattering
from qdesk.workflows.wells.scattering_text import NAMES, wave_text


def scattering_figure(
    found: Scattering, permuted: Permuted | None, budget: Budget | None = None
) -> Figure:
    def flux() -> Columns:
        f = found.frequencies
        columns = {"Frequency (Hz)": f, "Flux": found.flux, NAMES["theory"]: found.theory}
        columns |= {NAMES[key]: x.flux(f, found.time) for key, x in found.fits._asdict().items()}
        if permuted:
            logarithm = np.interp(f, permuted.frequencies, np.log(permuted.flux))
            columns[NAMES["permutations"]] = np.exp(logarithm)
        return columns

    def fits() -> Columns:
        decays = found.decays(permuted)
        return {
            "Fit": [NAMES[key] for key in decays],
            "Gamma (1/s)": [x.gamma for x in decays.values()],
            "Kappa": [x.kappa for x in decays.values()],
            "1/Q": [x.inverse_q for x in decays.values()],
        }

    def parts() -> Columns:
        losses = budget.parts if budget else {}
        values = zip(("Value", "Low", "High"), zip(*losses.values(), strict=True), strict=True)
        return {"Part": list(losses), **dict(values)}

    return Figure(
        joined(found.request.logs.name, "Scattering"),
        (Pane.of(flux_plot(found, permuted), 0.45),),
        joined(wave_text(found), f"1/Q {found.fits.mean.inverse_q:.4f}".replace("-", "−")),
        {"Flux": flux, "Fits": fits, **({"Interval": parts} if budget else {})},
    )
