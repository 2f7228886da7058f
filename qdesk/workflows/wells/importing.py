"""Bringing a well's logs into a project."""

from pathlib import Path

import numpy as np

from qdesk.io.errors import Doubt
from qdesk.io.files import fingerprint
from qdesk.io.wells import LogFile, Role, in_si, read_logs
from qdesk.project.document import Project
from qdesk.project.items import InputFile, Well
from qdesk.project.logs import Curve, Logs
from qdesk.project.settings.wells import WellFileSettings

# Okabe and Ito's palette.
WELL_COLOURS = ("#d55e00", "#56b4e9", "#cc79a7", "#e69f00", "#009e73", "#3d8fe0")
_APART = 1e-6
"""How far apart rows of the same depth are put, m, so that depth rises and no row is lost."""
_AS_IT_SAYS = WellFileSettings()


def read_well(
    path: Path, settings: WellFileSettings = _AS_IT_SAYS, project: Project | None = None
) -> tuple[Well, tuple[Doubt, ...]]:
    """The well in a file of logs, with an id, a name and a colour that are free in `project`."""
    file, project = read_logs(path, settings.depth_unit), project or Project()
    name = next((x.value for x in file.header if x.name.upper() == "WELL" and x.value), path.stem)
    used = [well.colour for well in project.all(Well)]
    well = Well(
        id=project.new_id("well"),
        name=project.free_name(name),
        colour=min(WELL_COLOURS, key=used.count),
        logs=_logs(file),
        imported_from=(InputFile(name=path.name, fingerprint=fingerprint(path)),),
    )
    return well, file.doubts


def _logs(file: LogFile) -> Logs:
    depth = in_si(file.index.values, Role.DEPTH, file.index.read_as)
    order = np.argsort(depth, kind="stable")
    samples, depth = np.arange(order.size), depth[order]
    first_of_its_depth = np.searchsorted(depth, depth)
    room = np.diff(np.unique(depth)).min(initial=np.inf) / order.size
    index, *curves = (
        Curve(**vars(log) | {"values": log.values[order]}) for log in (file.index, *file.curves)
    )
    return Logs(
        depth=depth + (samples - first_of_its_depth) * min(_APART, room),
        curves=tuple(curves),
        index=index,
        rows=None if np.array_equal(order, samples) else np.argsort(order),
        header=file.header,
        parameters=file.parameters,
    )
