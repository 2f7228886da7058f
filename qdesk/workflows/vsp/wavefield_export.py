"""A VSP's wavefield as a SEG-Y file."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from qdesk import __version__
from qdesk.core.vsp import Shot
from qdesk.io.segy import write_segy, write_vsp
from qdesk.io.vsp import ShotGeometry
from qdesk.project.declaration import declared
from qdesk.project.document import Project
from qdesk.workflows.summary import settings_facts
from qdesk.workflows.vsp.wavefields import Wavefield


def wavefield_facts(field: Wavefield) -> dict[str, str]:
    """The settings that made it, as the user reads them."""
    settings = field.request.steps.settings
    labels = {x.setting.label for x in declared(type(settings)) if x.name in field.kind.settings}
    told = settings_facts(settings, Project(), field.automatic)
    return {label: text for label, text in told.items() if label in labels}


def write_wavefield(path: Path, field: Wavefield) -> None:
    """Levels get the headers of a VSP. A stack gets those of a line from the well to the source."""
    shot, kind, geometry = field.shot, field.kind, field.picked.geometry
    told = "; ".join(f"{label} {text}" for label, text in wavefield_facts(field).items())
    notes = [f"{kind.title}, made by qdesk {__version__}", field.picked.title]
    notes += filter(None, [told, "Time is vertical two-way" * kind.two_way])
    if not kind.by_level:
        notes.append("Bytes 37-40: distance from the well toward the source, m")
        offsets = np.rint(shot.offsets).astype(np.int64)
        write_segy(path, shot.component(0), offsets=offsets, notes=notes)
        return
    notes += ["Components are Z, Hmax, Hmin"] * (shot.component_count == 3)
    write_shot(path, shot, geometry, notes)


def write_shot(path: Path, shot: Shot, geometry: ShotGeometry, notes: Sequence[str]) -> None:
    source = np.array(geometry.place)
    toward = source / reach if (reach := np.hypot(*source)) else np.array([1.0, 0.0])
    write_vsp(
        path,
        shot.samples[None],
        interval=shot.interval,
        depths=shot.depths,
        sources=source[None],
        well=source - shot.offsets[:, None] * toward,
        start=shot.start,
        source_depth=shot.source_depth,
        first_shot=geometry.number,
        notes=[*notes, "Coordinates are from the well's top level"],
    )
