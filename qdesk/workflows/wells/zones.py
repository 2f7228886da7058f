"""New zones and pseudo-wells."""

import itertools
from collections.abc import Sequence

from qdesk.project.document import HORIZON_COLOURS, Project
from qdesk.project.items import PseudoWell, Well, Zone
from qdesk.project.settings.rocks import SubstitutionSettings


def new_zone(
    project: Project, well: Well, spans: Sequence[tuple[float, float]], name: str = ""
) -> Zone:
    """With a free name and the least used colour."""
    used = [each.colour for each in project.all(Zone, well.id)]
    numbered = (f"Zone {number}" for number in itertools.count(len(used) + 1))
    name = name or next(x for x in numbered if x == project.free_name(x, well.id))
    return Zone(
        id=project.new_id("zone"),
        name=project.free_name(name, well.id),
        well=well.id,
        colour=min(HORIZON_COLOURS, key=used.count),
        spans=tuple(spans),
    )


def new_pseudo_well(project: Project, well: Well, zone: Zone | None = None) -> PseudoWell:
    """The fluid changes between the ends of `zone`, if one is given."""
    depths = (min(map(min, zone.spans)), max(map(max, zone.spans))) if zone else None
    return PseudoWell(
        id=project.new_id("pseudo-well"),
        name=project.free_name("Pseudo-well", well.id),
        well=well.id,
        settings=SubstitutionSettings(depths=depths),
    )
