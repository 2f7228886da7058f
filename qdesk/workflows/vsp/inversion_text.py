"""The inversion in words, the same in the window, the command and the report."""

import math

import numpy as np

from qdesk.project.declaration import MS
from qdesk.workflows.numerals import counted, fixed
from qdesk.workflows.vsp.inversion import VspLoss
from qdesk.workflows.vsp.loss_causes import DECIBELS, Causes

TERMS = {"gamma1": "γ₁ (1/s)", "kappa1": "κ₁", "gamma3": "γ₃ (1/s)", "kappa3": "κ₃"}
_DECIMALS = {"gamma1": 2, "kappa1": 4, "gamma3": 1, "kappa3": 3}
_RANGES = (
    "Ranges are 90%. A trend of coupling with depth cannot be told from gamma1, "
    "so its range includes the coupling's scatter."
)
_NARROW = 2  # a range of Q that whole numbers would hide
_MANY_LOST = 0.2  # of the arrivals


def layer_names(found: VspLoss) -> list[str]:
    return [f"{a:,.0f}–{b:,.0f} m" for a, b in zip(found.tops, found.bases, strict=True)]


def term_rows(found: VspLoss) -> list[list[str]]:
    """Headings, then a row for each layer."""
    fit = found.fit
    terms = list(TERMS)[: 4 if fit.anisotropic else 2]
    rows = [["Layer", "Q", *(TERMS[x] for x in terms), "Cross-over"]]
    for i, name in enumerate(layer_names(found)):
        kappa, low, high = (x.kappa1[i] for x in (fit.loss, fit.low, fit.high))
        q, crossover = "not resolved", "–"
        if low > 0:
            best, least, most = np.pi / np.array([kappa, high, low])
            form = ",.1f" if most - least < _NARROW else ",.0f"
            q = f"{best:{form}} ({least:{form}}–{most:{form}})"
            if fit.low.gamma1[i] * fit.high.gamma1[i] > 0:
                crossover = f"{abs(fit.loss.gamma1[i]) / kappa:,.0f} Hz"
        cells = (
            _ranged(getattr(fit.loss, x)[i], getattr(fit.high, x)[i], _DECIMALS[x]) for x in terms
        )
        rows.append([name, q, *cells, crossover])
    return rows


def cause_rows(causes: Causes) -> list[list[str]]:
    fit = causes.found.fit
    rows = [["Layer", "Spreading γ₁", "Scattering γ₁", "Total 1/Q"]]
    rows[0] += ["Scattering 1/Q", "Intrinsic 1/Q"]
    for i, name in enumerate(layer_names(causes.found)):
        scattered, intrinsic = causes.scattering[i], causes.intrinsic[i]
        spreading, reach = causes.spreading_gamma[i], fit.high.gamma1[i] - fit.loss.gamma1[i]
        rows.append(
            [
                name,
                _ranged(spreading, spreading + reach, 2),
                fixed(causes.scattering_gamma[i], 2),
                _ranged(fit.loss.kappa1[i] / np.pi, fit.high.kappa1[i] / np.pi, 4),
                fixed(scattered.value, 4),
                _span(*intrinsic) if math.isfinite(intrinsic.value) else "–",
            ]
        )
    return rows


def causes_note(causes: Causes) -> str:
    if not causes.well:
        return "Choose the VSP's well to tell scattering from absorption."
    if not causes.logged:
        return f"The logs of {causes.well} cover no layer, so absorption includes scattering."
    gaps = " Where it has none, absorption includes scattering."
    return f"Scattering is modelled from the logs of {causes.well}." + gaps * bool(
        np.isnan(causes.scattering_gamma).any()
    )


def summary(found: VspLoss) -> str:
    fit, shots = found.fit, found.shot_count
    parts = [
        f"{fit.rays.kept.sum():,} arrivals of {counted(shots, 'shot')}",
        f"{fit.band[0]:.0f}–{fit.band[1]:.0f} Hz",
        f"{found.window * MS:.0f} ms window",
    ]
    # With one shot the coupling takes up all the misfit.
    return " · ".join(parts + [f"misfit {DECIBELS * fit.misfit:.2f} dB"] * (shots > 1))


def ranges_note(found: VspLoss) -> str:
    if found.overburden is None:
        return _RANGES
    base, velocity = found.overburden
    return f"{_RANGES} Above {base:,.0f} m the rays travel at {velocity:,.0f} m/s."


def spreading_text(found: VspLoss) -> str:
    law = found.fit.spreading
    beta = "not resolved" if math.isnan(law.beta) else fixed(law.beta, 2)
    return (
        f"Spreading as 1 / (D^ν (1 + β sin²)): ν {fixed(law.nu, 2)}, β {beta}, "  # noqa: RUF001
        f"misfit {DECIBELS * law.misfit:.1f} dB."
    )


def isotropy(found: VspLoss) -> str:
    """Why there is no gamma3 and kappa3; empty if there is."""
    if found.fit.anisotropic:
        return ""
    if not found.request.anisotropic:
        return "Anisotropy is off, so gamma1 and kappa1 hold along the recorded rays."
    near, far = (f"{x(found.fit.rays.offset):,.0f}" for x in (np.min, np.max))
    offsets = f"One offset, {near} m," if near == far else f"Offsets of {near} to {far} m"
    return (
        f"{offsets} cannot resolve gamma3 and kappa3, which need both steep and oblique rays. "
        "Gamma1 and kappa1 hold along the recorded rays."
    )


def warnings(found: VspLoss) -> list[str]:
    fit, said = found.fit, [isotropy(found)]
    for name, kappa, high in zip(layer_names(found), fit.loss.kappa1, fit.high.kappa1, strict=True):
        if np.isnan(kappa):
            said.append(f"{name} is not resolved: too few levels lie in it.")
        elif high < 0:
            said.append(f"{name} gains high frequencies: reflections or coupling outweigh its Q.")
    lost = found.arrival_count - int(fit.rays.kept.sum())
    if lost > _MANY_LOST * found.arrival_count:
        said.append(
            f"{lost:,} of {found.arrival_count:,} arrivals were left out: dead, too noisy, below "
            "the last layer, too oblique, or unlike the rest."
        )
    return list(filter(None, said))


def _ranged(value: float, high: float, decimals: int) -> str:
    reach = f" ± {fixed(high - value, decimals)}" if math.isfinite(value) else ""
    return fixed(value, decimals) + reach


def _span(value: float, low: float, high: float) -> str:
    return f"{fixed(value, 4)} ({fixed(low, 4)} to {fixed(high, 4)})"
