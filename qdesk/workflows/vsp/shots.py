"""Any shot of a VSP, with its edits and first breaks: where all work on a VSP starts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Literal, Self

import numpy as np
from numpy.typing import NDArray

from qdesk.core import IntArray
from qdesk.core.vsp import FirstBreaks, Shot, pick_first_breaks
from qdesk.io.errors import Doubt
from qdesk.io.files import fingerprint
from qdesk.io.vsp import ShotGeometry, VspFiles, VspOptions, open_vsp
from qdesk.project.items import DataFile, TraceEdits, Vsp
from qdesk.project.settings.vsp import VspReadingSettings
from qdesk.workflows.survey import require_file


@dataclass(frozen=True)
class VspSource:
    """All that decides the samples and the geometry read from a VSP."""

    files: tuple[DataFile, ...]
    reading: VspReadingSettings

    @classmethod
    def of(cls, vsp: Vsp) -> Self:
        return cls(vsp.files, vsp.reading)


@dataclass(frozen=True)
class Recording:
    """All that decides a VSP's edited shots and their first breaks."""

    source: VspSource
    edits: TraceEdits
    feature: Literal["peak", "onset"] | None

    @classmethod
    def of(cls, vsp: Vsp) -> Self:
        return cls(VspSource.of(vsp), vsp.edits, vsp.settings.feature)


@dataclass(frozen=True)
class ShotRequest:
    recording: Recording
    index: int | None = None
    """The shot's place among them all. None is the one nearest the well."""


@dataclass(frozen=True, eq=False)
class PickedShot:
    """A shot with killed traces zero and flipped ones reversed."""

    index: int
    geometry: ShotGeometry
    shot: Shot
    breaks: FirstBreaks
    manual: NDArray[np.bool_]
    """The levels whose first break the user gave."""
    killed: NDArray[np.bool_]
    flipped: NDArray[np.bool_]
    """Both `(level, component)`."""

    @property
    def number(self) -> int:
        return self.geometry.number

    @property
    def title(self) -> str:
        return f"Shot {self.number}, offset {self.geometry.offset:,.0f} m"

    def level_at(self, depth: float | None) -> int:
        """The level nearest a depth; the middle one for None."""
        depths = self.shot.depths
        return depths.size // 2 if depth is None else int(abs(depths - depth).argmin())


def data_files(paths: Sequence[Path]) -> tuple[DataFile, ...]:
    """The files as they are now."""
    return tuple(DataFile(path=path.resolve(), fingerprint=fingerprint(path)) for path in paths)


@lru_cache(maxsize=4)
def open_source(source: VspSource) -> VspFiles:
    for file in source.files:
        require_file(file.path)
    opened = open_vsp([file.path for file in source.files], VspOptions(**dict(source.reading)))
    changed = (
        Doubt(f"{file.path.name} has changed since it was added. Check that the edits fit.")
        for file in source.files
        if fingerprint(file.path) != file.fingerprint
    )
    return replace(opened, doubts=(*changed, *opened.doubts))


@lru_cache(maxsize=4)
def nearest_shot(source: VspSource) -> int:
    """The place of the shot nearest the well, among those with most of the levels."""
    shots = open_source(source).shots
    most = max(each.depths.size for each in shots)
    return int(np.argmin([x.offset if 2 * x.depths.size > most else np.inf for x in shots]))


def shot_index(source: VspSource, index: int | None) -> int:
    """The place of a shot that exists."""
    return nearest_shot(source) if index is None else min(index, len(open_source(source).shots) - 1)


def level_keys(geometry: ShotGeometry) -> IntArray:
    """The trace under which each level's first break is kept."""
    return geometry.traces.max(axis=1)


def load_shot(request: ShotRequest) -> PickedShot:
    """Quick enough to call wherever a shot is needed, since its costly parts are remembered."""
    source, edits = request.recording.source, request.recording.edits
    index = shot_index(source, request.index)
    geometry = open_source(source).shots[index]
    killed, flipped = (np.isin(geometry.traces, x) for x in (edits.killed, edits.flipped))
    # One wavelet must be read one way, or the shots' times would not agree.
    feature = (
        request.recording.feature or _automatic(source, nearest_shot(source), (), None).feature
    )
    dead, turned = (tuple(np.flatnonzero(x).tolist()) for x in (killed, flipped))
    breaks = _automatic(source, index, dead, feature)
    shot, keys = _edited(source, index, dead, turned), level_keys(geometry)
    manual, times = np.isin(keys, edits.picked), breaks.times.copy()
    times[manual] = edits.times[np.searchsorted(edits.picked, keys[manual])]
    times[~shot.live.any(axis=1)] = np.nan
    moved = (breaks.times - times)[manual]
    if 2 * np.isfinite(moved).sum() > np.isfinite(times).sum():
        # Picks made elsewhere may mark another feature, and windows must stay on the arrival.
        breaks = replace(breaks, lag=breaks.lag + float(np.nanmedian(moved)))
    return PickedShot(index, geometry, shot, replace(breaks, times=times), manual, killed, flipped)


def all_shots(recording: Recording) -> Iterator[PickedShot]:
    """One at a time, so that a large survey is never in memory."""
    for index in range(len(open_source(recording.source).shots)):
        yield load_shot(ShotRequest(recording, index))


@lru_cache(maxsize=8)
def _edited(
    source: VspSource, index: int, killed: tuple[int, ...], flipped: tuple[int, ...]
) -> Shot:
    shot = open_source(source).read(index)
    traces = shot.samples.reshape(-1, shot.sample_count)
    traces[list(flipped)] *= -1
    traces[list(killed)] = 0
    shot.samples.setflags(write=False)
    return shot


@lru_cache(maxsize=4096)
def _automatic(
    source: VspSource, index: int, killed: tuple[int, ...], feature: Literal["peak", "onset"] | None
) -> FirstBreaks:
    return pick_first_breaks(_edited(source, index, killed, ()), feature=feature)
