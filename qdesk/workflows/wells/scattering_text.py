"""Scattering in words and rows, the same in the window, the report and on the command line."""

import math

from qdesk.workflows.numerals import fixed
from qdesk.workflows.summary import q_text
from qdesk.workflows.wells.budget import Budget, Loss
from qdesk.workflows.wells.scattering import PERMUTATIONS, Permuted, Scattering

NAMES = {
    "mean": "Mean fit",
    "upper": "Upper envelope",
    "lower": "Lower envelope",
    "theory": "Localisation theory",
    "permutations": f"{PERMUTATIONS} permutations",
}
RANGES = (
    "Ranges are 90%, except the flux's, which spans its envelopes, and the log's, which runs from "
    "evenly mixed to patchy fluids."
)


def wave_text(found: Scattering) -> str:
    request, (top, base) = found.request, found.depths
    return (
        f"{request.wave.upper()} wave at {math.degrees(request.angle):.0f}° · "
        f"{top:,.0f}–{base:,.0f} m · layers of {found.layer_thickness:.1f} m"
    )


def decay_rows(found: Scattering, permuted: Permuted | None) -> list[list[str]]:
    """The first holds the headings."""
    rows = [["Fit", "Gamma (1/s)", "Kappa", "1/Q"]]
    for key, decay in found.decays(permuted).items():
        numbers = fixed(decay.gamma, 3), fixed(decay.kappa, 4), fixed(decay.inverse_q, 4)
        rows.append([NAMES[key], *numbers])
    return [*rows, ["Thin-bed formula", "–", "–", fixed(found.thin_bed, 4)]]


def budget_rows(budget: Budget) -> list[list[str]]:
    """The first holds the headings."""
    losses = {
        "Measured": budget.measured,
        "At the well, without colour": budget.at_well,
        "Colour and scattering": budget.layering,
        "Scattering, by synthetic": budget.synthetic,
        "Scattering, by flux": budget.flux,
        "Intrinsic": budget.intrinsic,
        "Log": budget.log,
    }
    known = {name: loss for name, loss in losses.items() if math.isfinite(loss.value)}
    rows = [[name, *_cells(loss, 4), _q(loss)] for name, loss in known.items()]
    ratio = ["Intrinsic / log", *_cells(budget.calibration, 2), "–"]
    return [["Part", "1/Q", "Range", "Q"], *rows, ratio]


def working(budget: Budget) -> str:
    if budget.by_synthetic:
        return "Intrinsic is the 1/Q at the well less the synthetic's scattering."
    return "Intrinsic is the measured 1/Q less the flux's scattering."


def _cells(loss: Loss, decimals: int) -> tuple[str, str]:
    value, low, high = (fixed(x, decimals) for x in loss)
    return value, f"{low} to {high}" if low != high else "–"


def _q(loss: Loss) -> str:
    return q_text(1 / loss.value) if loss.low > 0 else "not resolved"
