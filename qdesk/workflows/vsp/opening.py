"""Bringing a VSP into the project, and saying what it holds."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import takewhile
from pathlib import Path

import numpy as np

from qdesk.core import InputError
from qdesk.io.errors import Doubt
from qdesk.io.vsp import VspFiles
from qdesk.project.declaration import MS
from qdesk.project.document import Project
from qdesk.project.items import Vsp, Well
from qdesk.project.settings.vsp import VspReadingSettings, VspSettings
from qdesk.workflows.vsp.shots import PickedShot, VspSource, data_files, open_source
from qdesk.workflows.vsp.surface import surface_height
from qdesk.workflows.wells.paths import WellPath

_AS_IT_SAYS = VspReadingSettings()
_SAME_WELL = 50.0  # m


@dataclass(frozen=True)
class OpenedVsp:
    source: VspSource
    files: VspFiles

    @classmethod
    def of(cls, paths: Sequence[Path], reading: VspReadingSettings = _AS_IT_SAYS) -> "OpenedVsp":
        source = VspSource(data_files(paths), reading)
        return cls(source, open_source(source))

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        return self.files.doubts

    def item(self, project: Project) -> Vsp:
        """A new item. It is in the well that lies where it does, if there is one."""
        letters = zip(*(file.path.stem for file in self.source.files), strict=False)
        stem = "".join(each[0] for each in takewhile(lambda x: len(set(x)) == 1, letters))
        return Vsp(
            id=project.new_id("vsp"),
            name=project.free_name(stem.rstrip("-_ .") or "VSP"),
            files=self.source.files,
            reading=self.source.reading,
            settings=VspSettings(well=self._well_among(project.all(Well))),
        )

    def _well_among(self, wells: Sequence[Well]) -> str | None:
        """With no position to go by, the only well."""
        if self.files.position is None:
            return wells[0].id if len(wells) == 1 else None
        (x, y), top, near = self.files.position, self.files.shots[0].depths[0], {}
        for well in wells:
            path = WellPath.of(well)
            # Headers may give every level the wellhead's place, even in a deviated hole.
            east, north = path.position(
                [0, float(path.depth_at_subsea(top - surface_height(well, None)))]
            )
            if (apart := np.hypot(east - x, north - y).min()) <= _SAME_WELL:
                near[well.id] = apart
        return min(near, key=near.__getitem__, default=None)


def surveys_among(paths: Sequence[Path]) -> list[list[Path]]:
    """The files as one VSP if none repeats what another holds, and else each on its own."""
    with suppress(InputError):
        files = OpenedVsp.of(paths).files if len(paths) > 1 else None
        if files and sum((x.traces >= 0).sum() for x in files.shots) > 0.9 * files.trace_count:
            return [list(paths)]
    return [[path] for path in paths]


def relocated(vsp: Vsp, chosen: Sequence[Path]) -> OpenedVsp:
    """The VSP with its files found among those chosen or beside them, by content or by name."""
    by_content = {file.fingerprint: file.path for file in data_files(chosen)}
    paths = [by_content.get(x.fingerprint, chosen[0].with_name(x.path.name)) for x in vsp.files]
    return OpenedVsp.of(chosen[:1] if len(paths) == 1 else paths, vsp.reading)


@lru_cache(maxsize=1)  # the inspector asks at every step between shots
def vsp_facts(files: VspFiles) -> dict[str, str]:
    lead, offsets = files.files[0], [each.offset for each in files.shots]
    depths = np.unique(np.concatenate([each.depths for each in files.shots]))
    missing = sum(int((each.traces < 0).sum()) for each in files.shots)
    spread = dict.fromkeys(f"{x:,.0f}" for x in (min(offsets), max(offsets)))
    return {
        "Shots": f"{len(files.shots):,}",
        "Offset": f"{' to '.join(spread)} m",
        "Levels": f"{depths.size:,}, from {depths[0]:,.6g} to {depths[-1]:,.6g} m",
        "Components": f"{files.component_count}" + f", {missing:,} missing" * bool(missing),
        "Traces": f"{files.trace_count:,}",
        "Samples": f"{lead.sample_count:,} at {lead.interval * MS:g} ms",
    }


def picking_warnings(picked: PickedShot) -> list[str]:
    unpicked = np.isnan(picked.breaks.times) & ~picked.manual & ~picked.killed.all(axis=1)
    if not unpicked.any():
        return []
    return [
        f"Shot {picked.number} has no first break on {unpicked.sum()} of its {unpicked.size} "
        "levels: they are dead, or no arrival stands out from the noise."
    ]
