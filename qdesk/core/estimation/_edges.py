"""Isolated reflections whose automatic band runs on past a sharp corner of their wavelet.

Smoothing hides such a corner from the choice of band. Beyond it lies only what the taper leaks,
which the earth has not attenuated. A few such frequencies bend the end of a straight ratio, and
would have it taken for the ripple of thin beds.
"""

from functools import partial

import numpy as np

from qdesk.core._arrays import IntArray
from qdesk.core.estimation._ratio import Ratio, line_through

_TRIMS = (0, 1), (1, 0), (1, 1), (0, 2), (1, 2), (2, 2)
"""From the low and the high end, in resolution cells of 1 / window length."""
_FEWEST_CELLS = 8.0  # in fewer, thin beds can be straight by chance
_MOST_LOOKS = 1.5  # a reflection that all traces share is one look
_SMOOTH, _ROUGH = 1e-3, 0.1  # of the variance that thin beds would add
_GAIN = 4.0  # by which the error must fall


def band_within_edges(ratio: Ratio, bins: IntArray) -> tuple[float, float] | None:
    """The widest slightly narrower band, Hz, in which the ratio is far too smooth for thin beds."""
    if max(x[0] for x in ratio.looks) > _MOST_LOOKS or np.all(ratio.line.feared_colour <= _SMOOTH):
        return None
    taper = ratio.means[0].taper
    cells = taper.frequencies[bins] * taper.duration
    masks = ((cells > cells[0] + a - 0.1) & (cells < cells[-1] - b + 0.1) for a, b in _TRIMS)
    trials = [bins[x] for x in masks if x.any() and np.ptp(cells[x]) >= _FEWEST_CELLS]
    fit = partial(line_through, ratio.log_ratio, ratio.means, ratio.looks)
    # Thin beds are rough even in the narrowest, which spares them the search.
    if not trials or np.all(fit(trials[-1]).likely_colour > _ROUGH):
        return None
    for kept in trials:
        line = fit(kept)
        surer = _GAIN * line.slope_error[0] < ratio.line.slope_error[0]
        if surer and np.all(line.feared_colour <= _SMOOTH):
            first, last = taper.frequencies[kept[[0, -1]]]
            return round(float(first), 1), round(float(last), 1)
    return None
