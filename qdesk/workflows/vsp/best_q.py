"""The one set of layers that stands for a VSP: in the command, the comparison and a Q model."""

import math
from dataclasses import dataclass, replace
from typing import Literal, Self

import numpy as np

from qdesk.core import InputError
from qdesk.core.vsp import LayerQ
from qdesk.io.files import Progress
from qdesk.project.declaration import Level
from qdesk.project.document import Project
from qdesk.project.items import QModel, Seismic, Vsp, Well
from qdesk.project.settings.compensation import HIGHEST_Q
from qdesk.workflows import qmodels
from qdesk.workflows.numerals import counted
from qdesk.workflows.vsp import inversion_text
from qdesk.workflows.vsp.depth_q import DepthQRequest
from qdesk.workflows.vsp.inversion import LossRequest, VspLoss
from qdesk.workflows.vsp.layers import layer_bases
from qdesk.workflows.vsp.shots import VspSource, open_source
from qdesk.workflows.vsp.surface import surface_height
from qdesk.workflows.wells.paths import WellPath
from qdesk.workflows.wells.qmodel import level_at

_REAL_SPAN = 0.1
"""Of the well's depth. Offsets that span less than this are all one offset."""
_MOST_GAMMA = 100.0


@dataclass(frozen=True, eq=False)
class BestQ:
    layers: tuple[LayerQ, ...]
    origin: str
    first_level: float
    """The depth of the shallowest level used, m."""
    warnings: tuple[str, ...]
    inversion: VspLoss | None = None
    """If the layers are its."""


@dataclass(frozen=True)
class BestQRequest:
    shot: DepthQRequest
    inversion: LossRequest

    @classmethod
    def of(cls, vsp: Vsp) -> Self:
        return cls(DepthQRequest.of(vsp), LossRequest.of(vsp))

    def run(self, progress: Progress = lambda _: None) -> BestQ:
        settings, recording = self.shot.settings, self.shot.shot.recording
        if (settings.result or usual_result(recording.source)) == "shot":
            one = self.shot.run()
            origin = f"{one.shot[0].lower()}{one.shot[1:]} ({one.summary})"
            first = float(one.arrivals.depths[0])
            return BestQ(one.chosen.layers, origin, first, tuple(one.warnings))
        found = replace(self.inversion, bases=layer_bases(recording, settings.bases)).run(progress)
        return BestQ(
            tuple(_inverted_layer(found, index) for index in range(found.bases.size)),
            f"the inversion of {counted(found.shot_count, 'shot')}",
            float(found.fit.rays.depth.min()),
            tuple(inversion_text.warnings(found)),
            found,
        )


def usual_result(source: VspSource) -> Literal["shot", "inversion"]:
    """Only the inversion can tell the vertical's Q from that of oblique rays."""
    shots = open_source(source).shots
    deepest = max(float(each.depths.max()) for each in shots)
    return "inversion" if np.ptp([x.offset for x in shots]) > _REAL_SPAN * deepest else "shot"


def model_from_vsp(
    project: Project, seismic: Seismic, vsp: Vsp, progress: Progress = lambda _: None
) -> QModel:
    """A layer that is not resolved takes the mean 1/Q, as far as its own range allows."""
    layers = [x for x in BestQRequest.of(vsp).run(progress).layers if math.isfinite(x.velocity)]
    if not any(x.resolved for x in layers):
        raise InputError(f"No layer of {vsp.name} has a resolved Q, so it cannot be a Q model.")
    spans = np.array([2 * (x.base - x.top) / x.velocity for x in layers])
    values = np.array([x.inverse_q for x in layers])
    known = np.isfinite(values)
    mean = float(np.average(values[known], weights=spans[known]))
    well = project.find(Well, vsp.settings.well)
    if well and (path := WellPath.of(well)).time_source:
        seabed = well.site.water_depth or -well.site.seismic_datum
        surface = surface_height(well, vsp.processing.elevation)
        subsea = np.maximum([x.top - surface for x in layers], seabed)
        subsea[0] = seabed
        tops = [level_at(project, seismic, well, x) for x in path.depth_at_subsea(subsea).tolist()]
    else:
        tops = [Level(time=round(time, 3)) for time in (np.cumsum(spans) - spans).tolist()]
    made = {}
    for top, x in zip(tops, layers, strict=True):
        # A range wholly below zero shows interference, and is no bound on the absorption.
        most = x.inverse_q_high if x.inverse_q_high > 0 else math.inf
        loss = x.inverse_q if x.resolved else min(mean, most)
        gamma = np.clip(np.nan_to_num(x.gamma), -_MOST_GAMMA, _MOST_GAMMA) * vsp.q.with_gamma
        layer = qmodels.new_layer(top, 1 / max(loss, 1 / HIGHEST_Q))
        made[top] = layer.but(gamma=round(float(gamma), 3) + 0.0)
    return qmodels.model_of(project, seismic, vsp.name, list(made.values()))


def _inverted_layer(found: VspLoss, index: int) -> LayerQ:
    fit = found.fit
    value, low, high = (float(x.kappa1[index]) / math.pi for x in (fit.loss, fit.low, fit.high))
    reason = "The loss is too small to tell from the scatter of the rays. Thicken the layer."
    if math.isnan(value):
        reason = "Too few levels lie in this layer."
    return LayerQ(
        top=float(found.tops[index]),
        base=float(found.bases[index]),
        velocity=float(found.velocities[index]),
        inverse_q=value,
        inverse_q_low=low,
        inverse_q_high=high,
        gamma=float(fit.loss.gamma1[index]),
        gamma_reach=float(fit.high.gamma1[index] - fit.loss.gamma1[index]),
        reason="" if low > 0 else reason,
    )
