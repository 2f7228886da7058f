"""A finely layered well, and a line shot over the same layers with every multiple."""

import numpy as np

from qdesk.core import Section
from qdesk.core.modelling import Earth, normal_trace, ricker
from qdesk.io.segy import write_segy
from qdesk.project.declaration import Level
from qdesk.project.document import Project
from qdesk.project.items import Interval
from qdesk.project.logs import Role
from qdesk.project.settings.estimation import IntervalSettings
from qdesk.project.settings.reading import ReadingSettings
from qdesk.project.settings.wells import WellSite
from qdesk.workflows import exchange
from qdesk.workflows.survey import source_of
from tests.support.earths import make_alike
from tests.support.wells import las_text, made_well

Q, SPEED, TRACES = 80, 2500.0, 30
DEPTHS = np.arange(300.0, 2100.0, 2.0)


def correlated(rng, count, length):
    """Of unit variance, with a correlation that falls to 1/e over `length` samples."""
    return make_alike(rng.standard_normal(count), length)


def logs(seed=0):
    """Vp and density."""
    beds = correlated(np.random.default_rng(seed), DEPTHS.size, 2)
    return SPEED * np.exp(0.08 * beds), 2200 * np.exp(0.04 * beds)


def write_line(path, seed=0):
    vp, density = logs(seed)
    earth = Earth(
        np.r_[DEPTHS[0] - 1, np.diff(DEPTHS)],
        np.r_[SPEED, vp],
        0,
        np.r_[2200, density],
        1 / Q,
        overburden=True,
    )
    trace = normal_trace(earth, ricker(35, 0.004), interval=0.004, sample_count=450).samples
    noise = 0.01 * trace.std() * np.random.default_rng(seed).standard_normal((TRACES, 450))
    write_segy(path, Section(trace + noise, 0.004))
    return path


def write_well(path):
    rows = [f"{z} {1e6 / v:.3f} {rho / 1e3:.4f}" for z, v, rho in zip(DEPTHS, *logs(), strict=True)]
    path.write_text(las_text(("DEPT.M", "DT.US/M", "RHOB.G/C3"), rows))
    return path


def layered_project(folder, seed=0, top=0.5):
    """The line, an interval and the well, in that order."""
    vp, density = logs(seed)
    site = WellSite(trace=15, replacement_velocity=SPEED)
    well = made_well(DEPTHS, {Role.VP: vp, Role.DENSITY: density / 1e3}, site=site)
    source = source_of(write_line(folder / f"layered{seed}.sgy", seed), ReadingSettings())
    seismic = exchange.seismic_item(Project(), source)
    settings = IntervalSettings(top=Level(time=top), base=Level(time=1.4), band=(10, 60))
    interval = Interval(id="interval-1", name="Shale", seismic=seismic.id, settings=settings)
    return Project(items=(seismic, interval, well))
