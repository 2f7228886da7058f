"""A well and its zones in words."""

import math

from qdesk.project.items import Well, Zone
from qdesk.project.logs import Role
from qdesk.workflows.numerals import fixed
from qdesk.workflows.summary import q_text
from qdesk.workflows.wells.curves import best_curves
from qdesk.workflows.wells.paths import WellPath
from qdesk.workflows.wells.qlogs import QLogs
from qdesk.workflows.wells.zone_rock import summarise

_ROLE_NAMES = {
    Role.TVD: "TVD",
    Role.VP: "Vp or sonic",
    Role.VS: "Vs or shear sonic",
    Role.TWO_WAY_TIME: "Two-way time",
}


def role_name(role: Role) -> str:
    return _ROLE_NAMES.get(role, role.replace("-", " ").capitalize())


def well_facts(well: Well) -> dict[str, str]:
    depth, deviation, checkshot = well.logs.depth, well.deviation, well.checkshot
    used = (f"{x.name} as {role_name(role)}" for role, x in best_curves(well.logs).items())
    return {
        "Logs": f"{depth.size:,} rows from {depth[0]:,.1f} to {depth[-1]:,.1f} m",
        "Curves": ", ".join(used) or "none with a role",
        "Tops": str(len(well.tops) or "none"),
        "Deviation": f"to {deviation.depth[-1]:,.0f} m" if deviation else "no survey",
        "Checkshot": f"{checkshot.depth.size:,} levels" if checkshot else "none",
        "Time": WellPath.of(well).time_note.removeprefix("Time is "),
    }


def zone_facts(logs: QLogs, zone: Zone) -> dict[str, str]:
    """Porosity, Sw, Vp/Vs and Qp/Qs are medians; Qp is that of the mean 1/Qp by travel time."""
    found = summarise(logs, zone.spans)
    top, base = min(map(min, zone.spans)), max(map(max, zone.spans))
    parts = f", in {len(zone.spans):,} parts" * (len(zone.spans) > 1)

    def median(name: str) -> str:
        return fixed(found.medians[name], 2)

    mostly = max(found.classes, key=found.classes.__getitem__, default=None)
    return {
        "MD (m)": f"{top:,.0f}–{base:,.0f}{parts}",
        "Mostly": "–" if mostly is None else mostly.label,
        "Porosity": median("PHI"),
        "Sw": median("SW"),
        "Vp/Vs": median("VPVS"),
        "Qp": q_text(1 / found.inverse_qp if found.inverse_qp else math.inf),
        "Qp/Qs": median("QPQS"),
    }
