"""Transmitted flux against frequency."""

import numpy as np

from qdesk.plots.marks import INK, RESULT, Axis, Curve, Mark, Plot, Ribbon, round_up
from qdesk.workflows.wells.scattering import USUAL_BAND, Permuted, Scattering

_THEORY, _PERMUTED = "#e69f00", "#56b4e9"
_HEADROOM = 0.22  # for the legend, since the flux crowds the top
_DEEPEST = 80.0  # dB; a wave that is turned back would otherwise flatten everything else
_MOST_STRETCH = 2.5  # how far the permutations may extend the axis
_X, _Y = "Frequency (Hz)", "Transmitted energy flux (dB)"
EMPTY = Plot(Axis(_X, USUAL_BAND), Axis(_Y, (-1, 0)))


def flux_plot(found: Scattering, permuted: Permuted | None) -> Plot:
    f = found.frequencies
    mean, upper, lower = (10 * np.log10(x.flux(f, found.time).clip(1e-300)) for x in found.fits)
    flux, theory = 10 * np.log10(found.flux), 10 * np.log10(found.theory.clip(1e-300))
    marks: list[Mark] = [
        Ribbon(f, lower, upper, RESULT, 0.16, outlined=True, label="Envelopes"),
        Curve(f, flux, INK, 1, label="Log"),
        Curve(f, mean, RESULT, 2, label="Mean fit"),
        Curve(f, theory, _THEORY, 2, label="Theory" + ", vertical" * bool(found.request.angle)),
    ]
    depth = -float(min(flux.min(), theory.min()))
    if permuted:
        shuffled = 10 * np.log10(permuted.flux)
        marks.append(Curve(permuted.frequencies, shuffled, _PERMUTED, 2, True, "Permutations"))
        depth = max(depth, min(-float(shuffled.min()), _MOST_STRETCH * depth))
    depth = round_up(min(max(1.05 * depth, 0.01), _DEEPEST))
    return Plot(
        Axis(_X, (float(f[0]), float(f[-1]))),
        Axis(_Y, (-depth, _HEADROOM * depth), least_extent=0.01),
        tuple(marks),
    )
