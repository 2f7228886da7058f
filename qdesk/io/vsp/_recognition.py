"""Telling a VSP from surface seismic by its first trace headers."""

from pathlib import Path

import numpy as np

from qdesk.core import InputError
from qdesk.io.segy import first_stations
from qdesk.io.vsp._geometry import COMPONENT_CODES

_TRACES = 4000
_LEAST_SPAN = 20.0  # m


def is_vsp(path: Path) -> bool:
    """Whether a shot's receivers plainly lie below one another, not along the ground."""
    try:
        stations = first_stations(path, _TRACES)
    except InputError:
        return False
    own = stations.records == stations.records[0]
    if np.unique(stations.elevations[own]).size < 3:  # a record for each level
        own[:] = True
    levels, counts = np.unique(stations.elevations[own], return_counts=True)
    span = np.ptp(levels)
    if levels.size < 3 or span < _LEAST_SPAN:
        return False
    if stations.receivers.any():
        return bool(np.ptp(stations.receivers[own], axis=0).max() < span)
    if np.ptp(stations.offsets[own]) >= span:
        return False
    if np.isin(stations.codes, list(COMPONENT_CODES)).any():
        return True
    # A stack's ground elevations may be all that is filled in, but they are not evenly spaced.
    steps = np.diff(levels)
    even = np.mean(abs(steps / np.median(steps) - 1) < 0.4) > 0.8 and np.median(steps) >= 2
    return bool(even and counts.max() <= 3)
