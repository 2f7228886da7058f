"""Small well files, and wells made without a file."""

import numpy as np

from qdesk.io.wells import UNITS
from qdesk.project.items import Well
from qdesk.project.logs import Curve, Logs, Role

CURVES = ("DEPT.M", "GR.GAPI", "DT.US/F", "RHOB.G/C3")
ROWS = ("1000.0 45.5 101.6 2.25", "1000.5 -999.25 76.2 2.31", "1001.0 80.25 60.96 2.4")


def las_text(curves=CURVES, rows=ROWS, *, well=(), version="2.0", wrap="NO"):
    lines = [
        *("~Version", f"VERS. {version} : version", f"WRAP. {wrap} : wrapping"),
        *("~Well", "NULL. -999.25 : null", *(well or ["WELL. A-1 : WELL"])),
        *("~Curve", *(x if ":" in x else f"{x} :" for x in curves)),
        *("~A", *rows, ""),
    ]
    return "\n".join(lines)


def made_well(depth, curves=None, **fields):
    """`curves` gives the values of each role: velocities in m/s, others in their first unit."""
    made = [
        Curve(
            name=role.name,
            values=np.broadcast_to(values, np.shape(depth)),
            role=role,
            read_as="m/s" if role in {Role.VP, Role.VS} else UNITS[role][0],
        )
        for role, values in (curves or {}).items()
    ]
    logs = Logs(depth=np.asarray(depth, float), curves=tuple(made))
    return Well(id="well-1", name="A-1", colour="#d55e00", logs=logs, **fields)
