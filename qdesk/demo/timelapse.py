"""The storage site's surveys, as an interpreter would set them up."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from qdesk.demo import earth, monitors, storage
from qdesk.io.files import write_lines
from qdesk.project.declaration import Level
from qdesk.project.document import Project
from qdesk.project.items import Timelapse, Vintage, Well, Zone
from qdesk.project.picks import Origin, Picks
from qdesk.project.settings.reading import ReadingSettings
from qdesk.project.settings.rocks import GPA
from qdesk.project.settings.section import DisplaySettings
from qdesk.project.settings.timelapse import TimelapseSettings
from qdesk.project.settings.timelapse_loss import ChangeSettings, SaturationSettings
from qdesk.project.settings.timelapse_pressure import MPA, PressureSettings
from qdesk.workflows import exchange
from qdesk.workflows.survey import source_of
from qdesk.workflows.timelapse.core_curves import read_core_curve

_HORIZONS = {"Sand top": storage.SAND.top, "Sand base": storage.SAND.base}
HORIZON_FILES = tuple(
    f"storage_{level}{form}.csv" for form in ("", "_angles") for level in ("top", "base")
)
CORE = "storage_core.csv"
FILES = (*monitors.CUBES, *monitors.GATHERS, CORE)
_CORE_PRESSURES = np.array([1, 2, 3, 5, 7, 10, 15, 20, 30]) / MPA


def write_core(folder: Path, beds: storage.Beds) -> None:
    """The sand's median dry frame, as a laboratory would report it."""
    in_place = storage.CONFINING_PRESSURE - storage.PORE_PRESSURE
    factors = (_CORE_PRESSURES / in_place) ** storage.STRESS_EXPONENT
    moduli = beds.frame.dry_modulus, beds.frame.shear_modulus
    bulk, shear = (np.median(np.asarray(x)[beds.in_sand]) * GPA * factors for x in moduli)
    rows = zip(_CORE_PRESSURES * MPA, bulk, shear, strict=True)
    lines = ["Differential pressure (MPa),Dry bulk modulus (GPa),Shear modulus (GPa)"]
    lines += [f"{pressure:g},{k:.3f},{g:.3f}" for pressure, k, g in rows]
    write_lines(folder / CORE, lines)


def with_studies(project: Project, folder: Path) -> Project:
    project, cubes = _with_surveys(project, folder, monitors.CUBES, "Storage", 1)
    sand = next(x for x in project.all(Zone) if x.name == storage.SAND.name)
    plume = {
        "loss": ChangeSettings(inlines=(9, 13), crosslines=(112, 118)),
        "saturation": SaturationSettings(zone=sand.id, fluid="co2", irreducible_saturation=0.1),
    }
    project = project.with_item(cubes.but(name="Storage cubes", **plume))
    project, angles = _with_surveys(
        project, folder, monitors.GATHERS, "Angles", monitors.ANGLES.size
    )
    pressure = PressureSettings(curve=read_core_curve(folder / CORE)[0], radius=1)
    ava = angles.ava.but(well=project.all(Well)[0].id)
    angles = angles.but(name="Storage gathers", ava=ava, pressure=pressure, **plume)
    # The studies' chapters say enough of their surveys.
    surveys = (each.survey for study in (cubes, angles) for each in study.vintages)
    return project.with_item(angles).but(omitted=(*project.omitted, *surveys))


def _with_surveys(
    project: Project, folder: Path, files: Sequence[str], name: str, fold: int
) -> tuple[Project, Timelapse]:
    """The sand has no strong reflection before injection, so its horizons are the earth's own."""
    surveys, reading = [], ReadingSettings(gathers="angle" if fold > 1 else None)
    for file, vintage in zip(files, storage.VINTAGES, strict=True):
        seismic = exchange.seismic_item(project, source_of(folder / file, reading))
        surveys.append(seismic.but(name=f"{name} {vintage.date.year}"))
        project = project.with_item(surveys[-1].but(settings=DisplaySettings(gain=3)))
    (_, _, x, y), levels = monitors.layout(), []
    for label, age in _HORIZONS.items():
        times = np.repeat(earth.two_way_time(age, x, y), fold)
        picks = Picks.none().updated(np.arange(times.size), times, Origin.PLACED)
        horizon = project.new_horizon(surveys[0].id, label).but(picks=picks)
        project = project.with_item(horizon)
        levels.append(Level(horizon=horizon.id))
    baseline, *later = (
        Vintage(survey=survey.id, date=vintage.date)
        for survey, vintage in zip(surveys, storage.VINTAGES, strict=True)
    )
    return project, Timelapse(
        id=project.new_id("timelapse"),
        name=name,
        baseline=baseline,
        monitors=tuple(later),
        settings=TimelapseSettings(top=levels[0], base=levels[1]),
    )
