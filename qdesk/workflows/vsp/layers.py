"""The layers of a VSP, which Q with depth and the inversion share."""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from qdesk.core import InputError
from qdesk.core.vsp.internal import suggest_layers
from qdesk.project.items import Vsp, Well
from qdesk.workflows.vsp.shots import Recording, ShotRequest, load_shot
from qdesk.workflows.vsp.surface import surface_height
from qdesk.workflows.wells.paths import WellPath

THINNEST = 1.0  # m
_LEVELS_BETWEEN_TOPS = 4


def layer_bases(recording: Recording, bases: tuple[float, ...] | None) -> tuple[float, ...]:
    """Those that the user gave, or else those that the shot nearest the well suggests."""
    return bases or _suggested(recording)


def with_bases(vsp: Vsp, bases: Iterable[float]) -> Vsp:
    """With none, the layers are automatic again."""
    kept = tuple(sorted({float(x) for x in bases if x > 0}))
    return vsp.but(q=vsp.q.but(bases=kept or None))


def moved_base(bases: tuple[float, ...], index: int, depth: float) -> tuple[float, ...]:
    """A base stops short of its neighbours."""
    edges = 0.0, *bases, np.inf
    depth = float(np.clip(round(depth), edges[index] + THINNEST, edges[index + 2] - THINNEST))
    return *bases[:index], depth, *bases[index + 1 :]


def bases_from_tops(vsp: Vsp, well: Well) -> tuple[float, ...]:
    """The well's tops, but for those with too few levels between them to give a Q."""
    depths = load_shot(ShotRequest(Recording.of(vsp))).shot.depths
    surface = surface_height(well, vsp.processing.elevation)
    tops = WellPath.of(well).subsea([top.depth for top in well.tops]) + surface
    bases: list[float] = []
    for top in np.sort(tops).round(1).tolist():
        above = (depths >= (bases[-1] if bases else 0)) & (depths <= top)
        if min(above.sum(), (depths >= top).sum()) >= _LEVELS_BETWEEN_TOPS:
            bases.append(top)
    if not bases:
        raise InputError(
            f"{well.name} has no top among the levels, at {depths[0]:,.0f}–{depths[-1]:,.0f} m."
        )
    return *bases, float(np.ceil(depths[-1]))


@lru_cache(maxsize=8)
def _suggested(recording: Recording) -> tuple[float, ...]:
    picked = load_shot(ShotRequest(recording))
    shot = picked.shot
    upright = (shot.depths - shot.source_depth) / shot.distances.clip(1e-9)
    return tuple(suggest_layers(shot.depths, picked.breaks.times * upright).tolist())
