"""A core's stress curve, copied from its file into the project."""

from pathlib import Path

from qdesk.io.errors import Doubt
from qdesk.io.stress import read_stress_curve
from qdesk.project.settings.timelapse_pressure import CoreCurve


def read_core_curve(path: Path) -> tuple[CoreCurve, tuple[Doubt, ...]]:
    curve, doubts = read_stress_curve(path)
    columns = {name: tuple(values.tolist()) for name, values in vars(curve).items()}
    return CoreCurve(name=path.name, **columns), doubts
