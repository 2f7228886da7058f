"""The storage site's surveys, as an interpreter would set them up."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from qdesk.demo import earth, monitors, storage
from qdesk.project.document import Project
from qdesk.project.picks import Origin, Picks
from qdesk.project.settings.reading import ReadingSettings
from qdesk.project.settings.section import DisplaySettings
from qdesk.workflows import exchange
from qdesk.workflows.survey import source_of

_HORIZONS = {"Sand top": storage.SAND.top, "Sand base": storage.SAND.base}
HORIZON_FILES = tuple(
    f"storage_{level}{form}.csv" for form in ("", "_angles") for level in ("top", "base")
)
FILES = (*monitors.CUBES, *monitors.GATHERS)


def with_studies(project: Project, folder: Path) -> Project:
    project = _with_surveys(project, folder, monitors.CUBES, "Storage", 1)
    return _with_surveys(project, folder, monitors.GATHERS, "Angles", monitors.ANGLES.size)


def _with_surveys(
    project: Project, folder: Path, files: Sequence[str], name: str, fold: int
) -> Project:
    """The sand has no strong reflection before injection, so its horizons are the earth's own."""
    surveys, reading = [], ReadingSettings(gathers="angle" if fold > 1 else None)
    for file, vintage in zip(files, storage.VINTAGES, strict=True):
        seismic = exchange.seismic_item(project, source_of(folder / file, reading))
        surveys.append(seismic.but(name=f"{name} {vintage.date.year}"))
        project = project.with_item(surveys[-1].but(settings=DisplaySettings(gain=3)))
    _, _, x, y = monitors.layout()
    for label, age in _HORIZONS.items():
        times = np.repeat(earth.two_way_time(age, x, y), fold)
        picks = Picks.none().updated(np.arange(times.size), times, Origin.PLACED)
        project = project.with_item(project.new_horizon(surveys[0].id, label).but(picks=picks))
    return project
