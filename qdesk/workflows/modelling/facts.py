"""A synthetic's earth in a few words."""

from qdesk.project.declaration import MS
from qdesk.workflows.modelling.plans import Plan


def earth_facts(plan: Plan) -> dict[str, str]:
    earth, blocked = plan.model.earth, plan.blocked
    first, last = earth.times[[1, -1]] * MS
    top, base = plan.target
    blocks = f", of about {plan.block:g} m" if plan.block else ""
    above = f"{earth.vp[0]:,.0f} m/s, {_q(earth.inverse_qp[0])}"
    return {
        "Layers": f"{earth.layer_count:,}{blocks}",
        "Reflections": f"{first:,.0f} to {last:,.0f} ms",
        **({"Above the logs": above} if earth.overburden else {}),
        "Down to target": _q(blocked.t_star[2] / blocked.times[2]),
        "Target": f"{top:,.0f} to {base:,.0f} m, {_q(blocked.inverse_qp[2])}",
    }


def _q(inverse_q: float) -> str:
    return f"Q {1 / inverse_q:,.0f}" if inverse_q > 1e-6 else "no loss"
