"""A well's drift, and the Q that it implies between any depths."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from qdesk.core import BoolArray, FloatArray, InputError, IntArray
from qdesk.core.wells import DriftFit, DriftQ, dispersion_drift
from qdesk.project.declaration import MS
from qdesk.project.items import Well
from qdesk.project.logs import Role
from qdesk.workflows.summary import finding
from qdesk.workflows.wells.calibration import CalibratedLogs, calibrated_logs, timing_only
from qdesk.workflows.wells.curves import measured
from qdesk.workflows.wells.levels import cleaned
from qdesk.workflows.wells.paths import WellPath

_MOST_LEVELS = 400
"""A time curve has a level at every sample, which tell no more than this many do."""
_MOST_UNLOGGED = 0.05
"""Of a step between levels. With more, its drift is that of the bridge across the gap."""
_WIDEST_SAMPLING = 10  # times the usual, beyond which rows are missing
_LARGE_CORRECTION = 0.25


@dataclass(frozen=True, eq=False)
class Drift:
    """Depths are measured depths, m. Drift is two-way time, s, from the first level in use."""

    well: Well
    logs: CalibratedLogs
    raw: dict[Role, FloatArray]
    despiked: FloatArray
    """The velocity before it is calibrated."""
    names: FloatArray
    """Each level's depth as its file gives it. The next five arrays also run over the levels."""
    depths: FloatArray
    sonic: FloatArray
    drift: FloatArray
    fitted: FloatArray
    used: BoolArray
    _fit: DriftFit

    def q_between(self, top: float, base: float) -> DriftQ:
        """Between the levels in use that are nearest to two depths. `depths_of` says which."""
        if not (depths := self.depths[self.used]).size:
            return self._fit.q()
        first, last = (
            int(abs(depths - x).argmin()) for x in np.clip([top, base], *depths[[0, -1]])
        )
        return self._fit.q(first, last)

    def depths_of(self, found: DriftQ) -> tuple[float, float] | None:
        depths = self.depths[self.used]
        return (float(depths[found.first]), float(depths[found.last])) if found.duration else None

    @property
    def q(self) -> DriftQ:
        """Between the depths that the settings give."""
        return self.q_between(*self.well.calibration.q_depths or (-np.inf, np.inf))

    @property
    def reason(self) -> str:
        """Why that is not resolved; empty when it is."""
        if self.names.size:
            return self.q.reason
        if WellPath.of(self.well).time_source == "sonic":
            return "Drift needs a checkshot. Until there is one, time is from the sonic log."
        return "No checkshot level lies along the sonic log."

    def predicted(self, inverse_q: float) -> tuple[FloatArray, FloatArray]:
        """Depths, and the drift that dispersion predicts, laid through the levels that gave `q`."""
        settings, span = self.well.calibration, slice(self.q.first, self.q.last + 1)
        depths, sonic, drift = (x[self.used][span] for x in (self.depths, self.sonic, self.drift))
        times = sonic * self.q.duration / (self.q.duration - self.q.drift)
        gained = dispersion_drift(
            (times - times.mean()) * inverse_q,
            sonic_frequency=settings.sonic_frequency,
            seismic_frequency=settings.checkshot_frequency,
        )
        return depths, drift.mean() + gained

    @property
    def spikes(self) -> int:
        """How many samples of the sonic were replaced."""
        return int(np.count_nonzero(abs(self.despiked - self.raw[Role.VP]) > 0))

    @property
    def automatic(self) -> dict[str, Any]:
        levels, span = WellPath.of(self.well).levels, self.depths_of(self.q)
        return {
            "drift_curve": levels and levels.curve,
            "q_depths": span and tuple(map(round, span)),
        }


def drift_of(well: Well) -> Drift:
    """InputError if the well has no sonic log."""
    return _drift(timing_only(well))


def with_level_toggled(well: Well, drift: Drift, index: int) -> Well:
    """The well with one of the drift's levels left out, or taken back in."""
    name, settings = float(drift.names[index]), well.calibration
    left_out, kept = (set(x) - {name} for x in (settings.left_out, settings.kept))
    (left_out if drift.used[index] else kept).add(name)
    return well.but(calibration=settings.but(left_out=sorted(left_out), kept=sorted(kept)))


def drift_facts(drift: Drift) -> dict[str, str]:
    found, span, unused = drift.q, drift.depths_of(drift.q), int((~drift.used).sum())
    levels = f"{drift.used.sum():,} used" + f", {unused:,} left out" * bool(unused)
    gained = f"{found.drift * MS:+z.1f} ms in {found.duration * MS:,.0f} ms".replace("-", "−")
    return {
        "Between": f"{span[0]:,.0f}–{span[1]:,.0f} m" if span else "",
        "Drift": gained if span else "",
        "Levels": levels if drift.names.size else "",
        "Scatter": f"{found.pick_error * MS:.1f} ms" if span else "",
        "Spikes": f"{drift.spikes:,} samples" if drift.well.calibration.despike else "",
    }


def drift_sentence(drift: Drift) -> str:
    between = drift_facts(drift)["Between"]
    return f"From the drift{f' at {between}' * bool(between)}: {finding(drift.q)}."


def drift_warnings(drift: Drift) -> list[str]:
    warnings, path = [], WellPath.of(drift.well)
    if drift.names.size and path.time_source == "time-curve":
        warnings.append(
            "The levels are from the logs' time curve. If that was made from this sonic, its drift "
            "says nothing of Q."
        )
    change = np.nan_to_num(abs(drift.logs.velocity / drift.despiked - 1))
    if change.max() > _LARGE_CORRECTION:
        warnings.append(
            f"Calibration changes the sonic by {change.max():.0%} near "
            f"{drift.logs.depth[change.argmax()]:,.0f} m. Smooth the drift or leave out a level."
        )
    return warnings


@lru_cache(maxsize=8)
def _drift(well: Well) -> Drift:
    settings, path = well.calibration, WellPath.of(well)
    if (despiked := cleaned(well.logs, Role.VP, settings)) is None:
        raise InputError(f"{well.name} has no sonic or velocity log to calibrate.")
    none: FloatArray = np.zeros(0)
    names = depths = sonic = drift = fitted = none
    used = np.zeros(0, bool)
    if levels := path.levels:
        rows = _thinned(levels.names.size)
        names, sonic, used = levels.names[rows], levels.sonic[rows], levels.used[rows]
        depths = path.depth_at_subsea(levels.subsea[rows])
        drift, fitted = levels.time[rows] - sonic, levels.fitted[rows] - sonic
        zero = fitted[used.argmax()]
        drift, fitted = drift - zero, fitted - zero
    fit = DriftFit(
        sonic[used],
        drift[used],
        logged=_logged(well, despiked, sonic[used]),
        sonic_frequency=settings.sonic_frequency,
        seismic_frequency=settings.checkshot_frequency,
        sonic_error=settings.sonic_error,
    )
    logs, raw = calibrated_logs(well), measured(well)
    return Drift(well, logs, raw, despiked, names, depths, sonic, drift, fitted, used, fit)


def _thinned(count: int) -> IntArray:
    return np.linspace(0, count - 1, min(count, _MOST_LEVELS)).round().astype(np.int64)


def _logged(well: Well, velocity: FloatArray, levels: FloatArray) -> BoolArray:
    """Whether the sonic covers each step between levels, which are given by their sonic times."""
    depths = well.logs.depth[np.isfinite(velocity)]
    times, steps = WellPath.of(well).sonic_time(depths), np.diff(depths)
    gaps = steps > _WIDEST_SAMPLING * (np.median(steps) if steps.size else 0)
    missing = np.interp(levels, times, np.append(0, np.cumsum(np.diff(times) * gaps)))
    return np.diff(missing) <= _MOST_UNLOGGED * np.diff(levels)
