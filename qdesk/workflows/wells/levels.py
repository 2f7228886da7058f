"""Checkshot levels beside the sonic log: which are used, and the drift curve through them."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np

from qdesk.core import BoolArray, FloatArray
from qdesk.core.wells import despike, smooth_drift, stray_levels
from qdesk.project.logs import Logs, Role
from qdesk.project.settings.calibration import CalibrationSettings
from qdesk.workflows.wells.curves import best_curves, si_values

DriftCurve = Literal["levels", "smooth", "none"]

_DENSE = 30.0
"""Metres between levels below which the error of a pick outweighs the drift between them."""


@dataclass(frozen=True, eq=False)
class Levels:
    """The measured times that lie along the sonic log. Times are two-way, s, with no bulk shift."""

    names: FloatArray
    """Each level's depth as its file gives it."""
    subsea: FloatArray
    time: FloatArray
    sonic: FloatArray
    """The despiked sonic's time."""
    used: BoolArray
    fitted: FloatArray
    """The time that the drift curve gives."""
    curve: DriftCurve


def fit_levels(
    names: FloatArray,
    subsea: FloatArray,
    time: FloatArray,
    sonic: FloatArray,
    settings: CalibrationSettings,
) -> Levels:
    drift, used = time - sonic, ~np.isin(names, settings.left_out)
    stray = np.zeros(names.size, bool)
    if settings.drop_strays:
        stray[used] = stray_levels(sonic[used], drift[used])
    used &= ~stray | np.isin(names, settings.kept)
    dense = used.sum() > 2 and np.median(np.diff(subsea[used])) < _DENSE
    curve = settings.drift_curve or ("smooth" if dense else "levels")
    fitted = time
    if used.any():
        through: FloatArray = drift[used]
        if curve == "smooth":
            through = smooth_drift(subsea[used], through, settings.smoothing)
        elif curve == "none":
            through = np.full(through.size, np.median(through))
        fitted = sonic + np.interp(sonic, sonic[used], through)
    return Levels(names, subsea, time, sonic, used, fitted, curve)


def cleaned(logs: Logs, role: Role, settings: CalibrationSettings) -> FloatArray | None:
    """The velocity or the density in SI units, despiked if the settings say so."""
    size = settings.spike_size / (2 if role is Role.DENSITY else 1)
    return _cleaned(logs, role, settings.spike_thickness * settings.despike, size)


@lru_cache(maxsize=32)
def _cleaned(logs: Logs, role: Role, thickness: float, size: float) -> FloatArray | None:
    if (curve := best_curves(logs).get(role)) is None:
        return None
    values = despike(logs.depth, si_values(curve), thickness=thickness, size=size)
    values.setflags(write=False)
    return values
