"""A first guess at where a reservoir is, from where two surveys differ."""

import numpy as np

from qdesk.core._section import Section
from qdesk.core.timelapse._matching import design_match
from qdesk.core.timelapse._sampling import running_mean
from qdesk.core.timelapse._warping import time_shifts

_SEARCH_WINDOW = 0.08  # s
_STANDS_OUT = 2.0  # times the usual difference
_EDGE = 0.4  # of the way from the usual difference to the largest


def changed_times(baseline: Section, monitor: Section) -> tuple[float, float] | None:
    """The first and last time, s, of the strongest change; None if nothing stands out.

    The surveys are matched on the upper part of the record, and their time shifts taken out.
    What a local gain can explain is no change, since a plume dims all that lies below it.
    """
    old, new = baseline, monitor
    length = old.end - old.start
    new = design_match(old, new, old.start + 0.15 * length, old.start + 0.45 * length).apply(new)
    before, after = (x.samples.astype(np.float64) for x in (old, time_shifts(old, new).remove(new)))
    span = max(round(_SEARCH_WINDOW / old.interval), 1)
    power, later, shared = (
        running_mean(x, span // 2) for x in (before**2, after**2, before * after)
    )
    changed = (later - shared**2 / (power + 1e-300)).clip(0)
    # A plume may lie under few of the traces, and a strong event never repeats exactly.
    strength = np.percentile(changed, 90, axis=0) / (power.mean(axis=0) + np.median(power) + 1e-300)
    strength = np.sqrt(strength)
    strength[: old.sample_count // 4] = strength[-span:] = usual = np.median(strength)
    if strength.max() <= _STANDS_OUT * usual:
        return None
    runs = np.cumsum(np.diff(strength > usual + _EDGE * (strength.max() - usual), prepend=False))
    times = old.times[runs == runs[strength.argmax()]]
    return float(times[0]), float(times[-1])
