"""Filling a horizon, and flattening a section on it."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import FloatArray, cut_between
from qdesk.core._errors import InputError
from qdesk.core._section import Section, per_trace


def fill_gaps(times: ArrayLike, *, extend: bool = False) -> FloatArray:
    """Interpolate linearly across the unpicked traces of a line or a grid.

    A grid is filled along its rows first, then across them.

    Parameters
    ----------
    extend
        Also carry the outermost picks on to the edges.
    """
    filled = np.array(times, dtype=np.float64)
    outside = None if extend else np.nan
    for lines in (filled, filled.T) if filled.ndim == 2 else (filled[None],):
        index = np.arange(lines.shape[1])
        for line in lines:
            picked = np.isfinite(line)
            if picked.any() and not picked.all():
                line[:] = np.interp(index, index[picked], line[picked], outside, outside)
    return filled


def flatten(section: Section, horizon: ArrayLike, *, datum: float | None = None) -> Section:
    """Shift each trace so that the horizon lies at one time.

    Parameters
    ----------
    horizon
        One time per trace, s. Gaps are interpolated.
    datum
        The time to move it to, s; by default its mean.
    """
    times = fill_gaps(per_trace(section, horizon, "horizon"), extend=True)
    if np.isnan(times).any():
        raise InputError("The horizon has no picks to flatten on.")
    shifts = (times - (times.mean() if datum is None else datum)) / section.interval
    rows = np.arange(section.trace_count)
    return replace(
        section, samples=cut_between(section.samples, rows, shifts, section.sample_count)
    )
