"""Amplitude against angle at the target's top, with and without Q."""

from dataclasses import dataclass, replace

import numpy as np

from qdesk.core import FloatArray
from qdesk.core.modelling import zoeppritz
from qdesk.core.rockphysics import Elastic
from qdesk.io.files import Progress, part
from qdesk.workflows.modelling.comparisons import finer
from qdesk.workflows.modelling.plans import Plan, SyntheticRequest

_ANGLES = 9
_FITTED = 30.0  # degrees


@dataclass(frozen=True, eq=False)
class AngleCurves:
    plan: Plan
    degrees: FloatArray
    interface: FloatArray
    """The exact coefficient between the rock above the target and the target, each averaged."""
    elastic: FloatArray
    lossy: FloatArray
    """Picked on flat gathers without noise, so with tuning and all that lies above."""
    note: str

    @property
    def converted(self) -> bool:
        return self.plan.shot.wave == "ps"

    @property
    def rescaled(self) -> FloatArray:
        """`lossy`, as strong as `elastic` at the nearest angle: what a gain in time would give."""
        near = int(self.converted)
        return self.lossy * (self.elastic[near] / self.lossy[near] if self.lossy[near] else np.nan)

    def fit(self, amplitudes: FloatArray) -> tuple[float, float]:
        """Intercept and gradient against sin^2, up to 30 degrees."""
        near = slice(max(int((self.degrees <= _FITTED).sum()), 2))
        squares = np.sin(np.radians(self.degrees[near])) ** 2
        gradient, intercept = np.polyfit(squares, np.nan_to_num(amplitudes[near]), 1)
        return float(intercept), float(gradient)


def amplitude_by_angle(request: SyntheticRequest, progress: Progress) -> AngleCurves:
    """By plane waves if the synthetic is made of them, and otherwise by rays."""
    plan = request.plan()
    method = "reflectivity" if plan.settings.method == "reflectivity" else "rays"
    period, interval = 1 / plan.pulse.frequency, plan.pulse.interval
    time = plan.bed_times[0] + plan.pulse.lag
    if (
        method == "reflectivity"
        and plan.positions.size > 2
        and not plan.settings.moveout
        and time < plan.window[1]
    ):
        degrees, shot = plan.positions, plan.shot  # already at hand
    else:
        degrees = np.linspace(0, plan.widest(method), _ANGLES)
        shot = replace(plan.shot, method=method, sample_count=round((time + 4 * period) / interval))
        if method == "rays":
            shot = replace(shot, positions=tuple(plan.offsets(degrees)), flat=True)
        else:
            shot = plan.plane_waves(shot, degrees, flat=True)
    first = max(round((time - 4 * period) / interval), 0)
    rows = slice(first, first + round(8 * period / interval))
    sections = [
        shot.through(plan.model.earth, part(progress, i, 2), elastic=not i) for i in range(2)
    ]
    elastic, lossy = (finer(x.samples[:, rows]) for x in sections)
    count = sections[0].samples[:, rows].shape[1]
    away = abs(
        interval * np.linspace(first, first + count, elastic.shape[1], endpoint=False) - time
    )
    picked = elastic[:, np.argmax((elastic**2).sum(axis=0) * (away <= period / 4))]
    # Dispersion moves the event, so it is found again by its likeness.
    followed = lossy[:, np.argmax(np.where(away <= period, picked @ lossy, -np.inf))]
    cap, bed = (
        Elastic(plan.blocked.vp[i], plan.blocked.vs[i], plan.blocked.density[i]) for i in (1, 2)
    )
    exact = getattr(zoeppritz(cap, bed, plan.slowness(degrees)).reflected, shot.wave).real
    return AngleCurves(plan, degrees, exact, picked, followed, plan.angle_note(method))
