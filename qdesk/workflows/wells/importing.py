"""Bringing a well's logs into a project."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import numpy as np

from qdesk.core import InputError
from qdesk.io.errors import Doubt
from qdesk.io.files import fingerprint
from qdesk.io.wells import Correction, LogFile, Site, WellOptions, read_logs
from qdesk.project.document import Project
from qdesk.project.items import InputFile, Well
from qdesk.project.logs import Curve, Logs
from qdesk.project.settings.wells import WellFileSettings

# Okabe and Ito's palette.
WELL_COLOURS = ("#d55e00", "#56b4e9", "#cc79a7", "#e69f00", "#009e73", "#3d8fe0")
_APART = 1e-6
"""How far apart rows of the same depth are put, m, so that depth rises and no row is lost."""
AS_IT_SAYS = WellFileSettings()


def read_well(
    path: Path,
    settings: WellFileSettings = AS_IT_SAYS,
    project: Project | None = None,
    corrections: Sequence[Correction] = (),
) -> tuple[Well, tuple[Doubt, ...]]:
    """The well in a file of logs, with an id, a name and a colour that are free in `project`."""
    file = read_logs(path, WellOptions(**dict(settings)), corrections)
    project = project or Project()
    used = [well.colour for well in project.all(Well)]
    well = Well(
        id=project.new_id("well"),
        name=project.free_name(file.well_name or path.stem),
        colour=min(WELL_COLOURS, key=used.count),
        logs=_logs(file),
    )
    return with_file(well, path, file.site), file.doubts


def with_file(well: Well, path: Path, stated: Site | None = None) -> Well:
    """With a file among its sources, and what that says of the site where nothing was known."""
    site = well.site
    for name, value in (stated or Site())._asdict().items():
        if value is not None and getattr(site, name) is None:
            with suppress(InputError):  # no place on Earth has that value
                site = site.but(**{name: value})
    others = (each for each in well.imported_from if each.name != path.name)
    source = InputFile(name=path.name, fingerprint=fingerprint(path))
    return well.but(site=site, imported_from=(*others, source))


def _logs(file: LogFile) -> Logs:
    depth = file.depth
    order = np.argsort(depth, kind="stable")
    samples = np.arange(order.size)
    depth, least = depth[order], _APART * samples
    if (np.diff(depth) < _APART).any():
        depth = np.maximum.accumulate(depth - least) + least
    index, *curves = (
        Curve(**vars(log) | {"values": log.values[order]}) for log in (file.index, *file.curves)
    )
    return Logs(
        depth=depth,
        curves=tuple(curves),
        index=index,
        rows=None if np.array_equal(order, samples) else np.argsort(order),
        header=file.header,
        parameters=file.parameters,
    )
