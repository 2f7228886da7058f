"""A shot of a baseline VSP and its repeat in a monitor, on their common levels and sampling."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Self

import numpy as np

from qdesk.core import FloatArray, InputError, IntArray, Section
from qdesk.core.internal import median
from qdesk.core.timelapse import Match
from qdesk.core.vsp import Shot
from qdesk.io.vsp import ShotGeometry
from qdesk.project.document import Project
from qdesk.project.items import Timelapse, Vintage, Vsp
from qdesk.workflows.timelapse.pairs import Matching, TimeAxis, matched_on, surveys_compared
from qdesk.workflows.timelapse.partners import nearest_within
from qdesk.workflows.vsp.shots import PickedShot, Recording, ShotRequest, load_shot, open_source

DIRECT_WAVE = -0.04, 0.1
"""The window about each first break, s."""
_SAME_SHOT = 25.0, 0.1  # m, and a share of the offset
_SAME_LEVEL = 0.3  # of the distance between levels


@dataclass(frozen=True)
class ShotPairRequest:
    baseline: ShotRequest
    monitor: Recording
    depths: tuple[float, float] | None = None
    matching: Matching = "full"

    @classmethod
    def of(
        cls,
        project: Project,
        study: Timelapse,
        shot: int | None = None,
        monitor: Vintage | None = None,
    ) -> Self:
        """`shot` is a place among the baseline's; None is the one nearest the well."""
        old, new = (Recording.of(project.get(Vsp, x)) for x in surveys_compared(study, monitor))
        return cls(ShotRequest(old, shot), new, study.settings.depths, study.settings.matching)

    @property
    def source(self) -> object:
        return self.baseline.recording.source, self.monitor.source

    def run(self) -> "ShotPair":
        return _pair(self)


@dataclass(frozen=True, eq=False)
class ShotPair:
    """Matched on the vertical component of the direct wave, at the levels above the reservoir."""

    picked: PickedShot
    """The baseline's shot, whole."""
    levels: IntArray
    """Which of its levels the monitor has too. All that follows is on these."""
    baseline: Shot
    raw: Shot
    monitor: Shot
    """Matched."""
    breaks: FloatArray
    """The baseline's, s."""
    depths: tuple[float, float]
    """Of the reservoir's top and base, m."""
    match: Match
    repeatability: tuple[float, float]
    """Median NRMS in the design window before and after matching, %."""
    warnings: tuple[str, ...]

    @property
    def automatic(self) -> dict[str, tuple[float, float]]:
        return {"depths": self.depths}


@lru_cache(maxsize=8)
def _pair(request: ShotPairRequest) -> ShotPair:
    picked = load_shot(request.baseline)
    other = load_shot(ShotRequest(request.monitor, _repeat_of(picked.geometry, request.monitor)))
    names = f"Shot {picked.number} and its repeat"
    shots = picked.shot, other.shot
    spacing = min(median(np.diff(x.depths)) for x in shots)
    reach = _SAME_LEVEL * spacing if spacing > 0 else 1
    found = nearest_within(shots[0].depths[:, None], shots[1].depths[:, None], reach)
    if not (levels := np.flatnonzero(found >= 0)).size:
        raise InputError(f"{names} have no levels in common. Check the depths of both VSPs.")
    axes = [TimeAxis(x.start, x.interval, x.sample_count) for x in shots]
    axis = TimeAxis.shared(axes[0], axes[1], names)
    components = min(x.component_count for x in shots)
    old = _on_axis(shots[0], levels, components, axis)
    new = _on_axis(shots[1], found[levels], components, axis)
    depths = request.depths or _usual_depths(old.depths)
    breaks = picked.breaks.times[levels]
    above = np.where(old.depths < depths[0], breaks, np.nan)
    if request.matching != "none" and np.isnan(above).all():
        raise InputError(
            f"Shot {picked.number} has no picked level above the reservoir, at {depths[0]:g} m, to "
            "design the match on. Move the reservoir down, or set matching to none."
        )
    window = above + DIRECT_WAVE[0], above + DIRECT_WAVE[1]
    match, repeat, doubts = matched_on(old.component(0), new.component(0), window, request.matching)
    matched = match.apply(_flat(new)).samples.reshape(new.samples.shape)
    warnings = [*axis.changes(*axes), *doubts]
    if levels.size < max(x.level_count for x in shots):
        warnings.append(
            f"The shots share {levels.size} levels, of the baseline's {shots[0].level_count} and "
            f"the monitor's {shots[1].level_count}. The rest are left out."
        )
    monitor = replace(new, samples=matched)
    return ShotPair(
        picked, levels, old, new, monitor, breaks, depths, match, repeat, tuple(warnings)
    )


def _usual_depths(depths: FloatArray) -> tuple[float, float]:
    top, base = np.interp((0.6, 0.8), (0, 1), depths[[0, -1]]).round()
    return float(top), float(base)


def _repeat_of(shot: ShotGeometry, monitor: Recording) -> int:
    """The monitor's shot from the same place; by offset alone if either has no bearing."""
    others = open_source(monitor.source).shots
    apart = [
        np.hypot(*np.subtract(x.place, shot.place))
        if np.isfinite(x.bearing + shot.bearing)
        else abs(x.offset - shot.offset)
        for x in others
    ]
    if min(apart) > max(_SAME_SHOT[0], _SAME_SHOT[1] * shot.offset):
        raise InputError(
            f"The monitor did not repeat shot {shot.number}: its nearest shot is "
            f"{min(apart):,.0f} m away. Step to another shot."
        )
    return int(np.argmin(apart))


def _flat(shot: Shot) -> Section:
    return Section(shot.samples.reshape(-1, shot.sample_count), shot.interval, shot.start)


def _on_axis(shot: Shot, levels: IntArray, components: int, axis: TimeAxis) -> Shot:
    part = replace(
        shot,
        samples=shot.samples[levels, :components],
        depths=shot.depths[levels],
        offsets=shot.offsets[levels],
    )
    samples = axis.take(_flat(part)).samples.reshape(levels.size, components, -1)
    return replace(part, samples=samples, interval=axis.interval, start=axis.start)
