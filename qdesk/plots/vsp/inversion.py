"""What the inversion of all shots found, and how well it fits."""

import math

import numpy as np

from qdesk.core import FloatArray
from qdesk.plots.colours import colour_map, coloured
from qdesk.plots.marks import (
    INK,
    MUTED,
    RESULT,
    Axis,
    Cloud,
    ColourBar,
    Curve,
    Dots,
    Mark,
    Plot,
    Polyline,
    Ribbon,
    Rule,
)
from qdesk.project.settings.vsp_inversion import Aspect
from qdesk.workflows.vsp.inversion import VspLoss
from qdesk.workflows.vsp.inversion_text import TERMS
from qdesk.workflows.vsp.loss_causes import DECIBELS, Causes

_CAUSES = {"Spreading": "#56b4e9", "Scattering": "#e69f00", "Absorption": RESULT}
_CHANCES = {0.99: 0.08, 0.9: 0.16, 0.5: 0.28}
"""The regions of a trade-off, and how strongly each is filled."""
_MARGIN = 0.08
_DARKEST = 60  # of the colour map: darker dots are lost on a dark page
_REJECTED = 128, 128, 128, 140


def aspect_plots(causes: Causes, aspect: Aspect, layer: int = 0) -> tuple[Plot, ...]:
    """Those that stand side by side."""
    found = causes.found
    pairs = [("gamma1", "kappa1"), ("gamma3", "kappa3")][: 1 + found.fit.anisotropic]
    match aspect:
        case "trade-off":
            return tuple(trade_off_plot(found, layer, *pair) for pair in pairs)
        case "amplitudes":
            return amplitudes_plot(found), coupling_plot(found)
        case "causes":
            return causes_plot(causes), spreading_plot(found)
        case "anisotropy" if found.fit.anisotropic:
            return term_plot(found, "kappa3"), term_plot(found, "gamma3")
        case _:
            return term_plot(found, "kappa1"), term_plot(found, "gamma1")


def term_plot(found: VspLoss, term: str) -> Plot:
    """Steps with depth, each in a box that is its 90% range."""
    value, low, high = (getattr(x, term) for x in (found.fit.loss, found.fit.low, found.fit.high))
    marks = list[Mark]([Rule("x", 0)])
    for i in np.flatnonzero(np.isfinite(value)):
        ends = np.full(2, found.tops[i]), np.full(2, found.bases[i])
        colour = RESULT if low[i] * high[i] > 0 else MUTED
        marks.append(Ribbon(np.array([low[i], high[i]]), *ends, colour))
    depths = np.column_stack([found.tops, found.bases]).ravel()
    marks.append(Polyline(np.repeat(value, 2), depths, RESULT, 2))
    # One wild range must not flatten the rest.
    reach = np.minimum(high - value, 3 * np.median(np.nan_to_num(high - value)))
    label = TERMS[term] + " = π / Q" * (term == "kappa1")
    return Plot(_axis(label, 0, value - reach, value + reach), _depth(found), tuple(marks))


def trade_off_plot(found: VspLoss, layer: int, gamma: str, kappa: str) -> Plot:
    """Contours of the misfit with every other term left free: ellipses, as it is quadratic."""
    layer = min(layer, found.bases.size - 1)
    best = np.array([getattr(found.fit.loss, x)[layer] for x in (gamma, kappa)])
    if np.isnan(best).any():
        return Plot(_axis(TERMS[gamma]), _axis(TERMS[kappa]))
    pair = [list(TERMS).index(x) for x in (gamma, kappa)]
    variances, directions = np.linalg.eigh(found.fit.covariance[layer][np.ix_(pair, pair)])
    turn = np.linspace(0, 2 * np.pi, 120)
    ring = directions * np.sqrt(variances.clip(0)) @ [np.cos(turn), np.sin(turn)]
    rings = {p: best[:, None] + math.sqrt(-2 * math.log(1 - p)) * ring for p in _CHANCES}
    marks = list[Mark](
        Polyline(x, y, RESULT, 2 if p == 0.9 else 1, _CHANCES[p], "50, 90, 99%" * (p == 0.9))
        for p, (x, y) in rings.items()
    )
    marks.append(Dots(best[:1], best[1:], INK))
    x, y = 1.2 * (rings[0.99] - best[:, None]) + best[:, None]
    return Plot(_axis(TERMS[gamma], x), _axis(TERMS[kappa], y), tuple(marks))


def amplitudes_plot(found: VspLoss) -> Plot:
    rays, at = found.fit.rays, f"at {found.fit.frequency:.0f} Hz (dB)"
    top = rays.predicted.max()
    x, y = DECIBELS * (rays.predicted - top), DECIBELS * (rays.observed - rays.coupling - top)
    ends, bar = np.array([x.min(), x.max()]), _offset_bar(found)
    marks = *_arrivals(found, x, y), Curve(ends, ends, INK, 1)
    return Plot(
        _axis(f"Predicted {at}", x),
        _axis("Observed, less coupling (dB)", x, y[rays.kept]),
        marks,
        bar,
    )


def coupling_plot(found: VspLoss) -> Plot:
    depths, gains = found.fit.coupling
    marks = Rule("x", 1), Dots(gains, depths, RESULT)
    return Plot(_axis("Receiver coupling", 0.9, 1.1, gains.clip(0, 4)), _depth(found), marks)


def spreading_plot(found: VspLoss) -> Plot:
    """Amplitude without the loss to kappa, against the empirical law for a vertical ray."""
    rays, law, bar = found.fit.rays, found.fit.spreading, _offset_bar(found)
    y = rays.observed + rays.absorbed
    modelled = np.log(law.amplitude(rays.length, np.arctan2(rays.offset, rays.depth)))
    shot = np.unique(rays.shot, return_inverse=True)[1]
    y -= (np.bincount(shot, y - modelled) / np.bincount(shot))[shot]
    lengths = np.linspace(rays.length.min(), rays.length.max(), 100)
    vertical = np.log(law.amplitude(lengths, 0.0))
    y, vertical = DECIBELS * (y - vertical[0]), DECIBELS * (vertical - vertical[0])
    marks = (
        *_arrivals(found, rays.length, y),
        Curve(lengths, vertical, INK, 2, label="Fit, vertical"),
        Curve(lengths, DECIBELS * np.log(lengths[0] / lengths), MUTED, 1.5, True, "1 / distance"),
    )
    return Plot(
        _axis("Ray length (m)", lengths),
        _axis("Amplitude without kappa (dB)", y[rays.kept], vertical),
        marks,
        bar,
    )


def causes_plot(causes: Causes) -> Plot:
    depths, losses = causes.accumulated()
    marks = tuple(
        Polyline(loss, depths, _CAUSES[name], 2, label=name)
        for name, loss in losses.items()
        if causes.logged or name != "Scattering"
    )
    label = f"Vertical loss at {causes.found.fit.frequency:.0f} Hz (dB)"
    return Plot(_axis(label, *losses.values()), _depth(causes.found), (Rule("x", 0), *marks))


def _offset_bar(found: VspLoss) -> ColourBar:
    farthest = max(float(found.fit.rays.offset.max()), 1.0)
    colours = colour_map("blue-yellow")
    shades = np.linspace(_DARKEST, len(colours) - 1, len(colours)).astype(int)
    return ColourBar("Offset (m)", (0, farthest), colours[shades])


def _arrivals(found: VspLoss, x: FloatArray, y: FloatArray) -> tuple[Mark, ...]:
    """Coloured by offset, or grey if they were rejected."""
    rays, kept = found.fit.rays, found.fit.rays.kept
    colours = coloured(rays.offset, _offset_bar(found))
    colours[~kept] = _REJECTED
    return tuple(Cloud(x[part], y[part], colours[part], 3) for part in (~kept, kept) if part.any())


def _depth(found: VspLoss) -> Axis:
    return Axis("Depth (m)", (0, float(found.bases[-1])), downward=True)


def _axis(label: str, *shown: FloatArray | float) -> Axis:
    values = np.hstack([np.zeros(0), *shown])
    values = values[np.isfinite(values)]
    low, high = (float(values.min()), float(values.max())) if values.size else (0.0, 0.0)
    margin = _MARGIN * (high - low) or 1.0
    return Axis(label, (low - margin, high + margin), least_extent=margin / 10)
