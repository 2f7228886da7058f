"""A well's logs as the seismic sees them: despiked, calibrated to the checkshot, and in time."""

from dataclasses import dataclass

import numpy as np

from qdesk.core import FloatArray
from qdesk.project.items import Well
from qdesk.project.logs import Role
from qdesk.workflows.wells.levels import cleaned
from qdesk.workflows.wells.paths import WellPath


@dataclass(frozen=True, eq=False)
class CalibratedLogs:
    """Every array has a value for each of the well's depths: NaN in gaps, or with no such log."""

    depth: FloatArray
    """Measured depth, m."""
    time: FloatArray
    """Vertical two-way time, s, with the bulk shift."""
    velocity: FloatArray
    """P velocity, m/s."""
    density: FloatArray
    """In kg/m3."""


def calibrated_logs(well: Well) -> CalibratedLogs:
    depth, path = well.logs.depth.astype(np.float64), WellPath.of(well)
    velocity, density = (
        depth * np.nan if (log := cleaned(well.logs, role, well.calibration)) is None else log
        for role in (Role.VP, Role.DENSITY)
    )
    return CalibratedLogs(depth, path.time(depth), velocity / path.stretch(depth), density)


def timing_only(well: Well) -> Well:
    """Without what has no bearing on its calibration, so that a change of looks reruns nothing."""
    kept = {"id", "name", "colour", "logs", "deviation", "checkshot", "site", "calibration"}
    return Well(**{name: getattr(well, name) for name in kept})
