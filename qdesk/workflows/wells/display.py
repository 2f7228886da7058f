"""What the log tracks need of a well: its vertical axes, and its curves if it has no Q logs."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core import FloatArray
from qdesk.project.declaration import MS
from qdesk.project.items import Well
from qdesk.project.settings.tracks import DepthAxis
from qdesk.workflows.wells.curves import best_curves, si_values
from qdesk.workflows.wells.paths import WellPath
from qdesk.workflows.wells.rock.catalogue import MNEMONICS, Log, known_log

AXIS_LABELS: dict[DepthAxis, str] = {
    "md": "Measured depth (m)",
    "tvd": "True vertical depth (m)",
    "subsea": "Subsea depth (m)",
    "time": "Two-way time (ms)",
}


@dataclass(frozen=True)
class Vertical:
    """A well's vertical axis. Its levels are in m or ms, and never fall as the hole goes on."""

    path: WellPath
    axis: DepthAxis

    @classmethod
    def of(cls, well: Well) -> Self:
        """Measured depth stands in for a time that the well does not have."""
        path, axis = WellPath.of(well), well.tracks.axis
        return cls(path, "md" if axis == "time" and not path.time_source else axis)

    def level(self, depth: ArrayLike) -> FloatArray:
        """Of measured depths."""
        if self.axis == "md":
            return np.asarray(depth, np.float64)
        if self.axis == "time":
            return self.path.time(depth) * MS
        return self.path.deepest(depth) - (self.path.datum if self.axis == "subsea" else 0)

    def depth(self, level: float) -> float:
        if self.axis == "md":
            return level
        if self.axis == "time":
            return float(self.path.depth_at_time(level / MS))
        find = self.path.depth_at_subsea if self.axis == "subsea" else self.path.depth_at_vertical
        return float(find(level))


def measured_logs(well: Well) -> dict[str, Log]:
    """The well's own curves, named as they would be among its Q logs."""
    known = {x: curve for x, curve in best_curves(well.logs).items() if x in MNEMONICS}
    logs = {
        MNEMONICS[role]: known_log(MNEMONICS[role], si_values(curve), "", True, curve.name)
        for role, curve in known.items()
    }
    for x in well.logs.curves:
        if not any(x is each for each in known.values()):
            logs.setdefault(x.name, Log(x.name, x.name, x.unit, 1.0, x.values, "", x.name, True))
    return logs
