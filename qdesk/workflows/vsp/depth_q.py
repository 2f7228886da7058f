"""Q with depth from the direct arrivals of one shot."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Self

import numpy as np

from qdesk.core.vsp import DepthMethod, DepthQ, DirectLoss, LayerQ, interval_q, measure_direct_loss
from qdesk.project.items import Vsp
from qdesk.project.settings.vsp_hodogram import HodogramSettings
from qdesk.project.settings.vsp_q import DEPTH_METHODS, VspQSettings
from qdesk.workflows.summary import q_text, range_text
from qdesk.workflows.vsp.layers import layer_bases
from qdesk.workflows.vsp.orientation import rotated
from qdesk.workflows.vsp.shots import Recording, ShotRequest, load_shot

_OBLIQUE = np.radians(30)


@dataclass(frozen=True)
class DepthQRequest:
    shot: ShotRequest
    hodogram: HodogramSettings
    settings: VspQSettings

    @classmethod
    def of(cls, vsp: Vsp, index: int | None = None) -> Self:
        return cls(ShotRequest(Recording.of(vsp), index), vsp.hodogram, vsp.q)

    def run(self) -> "DepthQResult":
        settings, picked = self.settings, load_shot(self.shot)
        arrivals = _arrivals(self.shot, self.hodogram, settings.band, settings.cycles)
        bases = layer_bases(self.shot.recording, settings.bases)
        methods = interval_q(arrivals, bases)
        unused = picked.shot.level_count - arrivals.levels.size
        return DepthQResult(picked.title, settings.method, bases, arrivals, methods, unused)


@dataclass(frozen=True, eq=False)
class DepthQResult:
    shot: str
    method: DepthMethod
    bases: tuple[float, ...]
    arrivals: DirectLoss
    methods: Mapping[DepthMethod, DepthQ]
    unused: int
    """How many levels have no usable direct arrival."""

    @property
    def chosen(self) -> DepthQ:
        return self.methods[self.method]

    @property
    def automatic(self) -> dict[str, Any]:
        return {"band": tuple(map(round, self.arrivals.band))}

    @property
    def summary(self) -> str:
        low, high = self.arrivals.band
        levels = f"{self.arrivals.levels.size} levels"
        return f"{DEPTH_METHODS[self.method]}, {levels}, {low:.0f}–{high:.0f} Hz"

    @property
    def warnings(self) -> list[str]:
        arrivals, found = self.arrivals, unresolved_notes(self.chosen.layers)
        if bent := self.chosen.bent:
            found.append(
                f"{', '.join(map(span_text, bent))} m: The levels stray from the line, which "
                "biases the layers next to it too. Add a boundary where t* bends."
            )
        if self.unused:
            found.append(f"Levels left out for want of a clear direct arrival: {self.unused}.")
        angles = np.arctan2(arrivals.offsets, arrivals.depths - arrivals.source_depth)
        if np.median(angles) > _OBLIQUE:
            found.append(
                "These rays are oblique, and any loss that depends on direction is read as Q. "
                "Use a nearer shot, or the inversion."
            )
        return found

    def method_rows(self) -> list[list[str]]:
        """Q and its range, a row for each layer and a column for each method, under headings."""
        columns = (self.methods[name].layers for name in DEPTH_METHODS)
        return [
            ["Layer (m)", *DEPTH_METHODS.values()],
            *([span_text(x[0]), *map(ranged_text, x)] for x in zip(*columns, strict=True)),
        ]


def span_text(layer: LayerQ) -> str:
    return f"{layer.top:,.0f}–{layer.base:,.0f}"


def ranged_text(layer: LayerQ) -> str:
    if not layer.resolved:
        return "not resolved"
    return f"{q_text(layer.q)} ({q_text(layer.q_low)}–{q_text(layer.q_high)})"


def layer_rows(layers: Sequence[LayerQ]) -> list[list[str]]:
    """Under their headings."""

    def cells(x: LayerQ) -> list[str]:
        gamma = f"{x.gamma:z.2f} ± {x.gamma_reach:.2f}".replace("-", "−")
        return [
            span_text(x),
            f"{x.velocity:,.0f}" if np.isfinite(x.velocity) else "",
            q_text(x.q) if x.resolved else "not resolved",
            range_text(x),
            gamma if np.isfinite(x.gamma + x.gamma_reach) else "",
        ]

    return [["Layer (m)", "Velocity (m/s)", "Q", "90% range", "Gamma (1/s)"], *map(cells, layers)]


def unresolved_notes(layers: Sequence[LayerQ]) -> list[str]:
    """Each reason once, after the layers that it holds for."""
    reasons = dict.fromkeys(x.reason for x in layers if x.reason)
    return [
        f"{', '.join(span_text(x) for x in layers if x.reason == reason)} m: {reason}"
        for reason in reasons
    ]


@lru_cache(maxsize=8)
def _arrivals(
    request: ShotRequest,
    hodogram: HodogramSettings,
    band: tuple[float, float] | None,
    cycles: float,
) -> DirectLoss:
    """Remembered, so that dragging a layer only refits the lines, and a band keeps the pulses."""
    if band:
        return _arrivals(request, hodogram, None, cycles).in_band(band)
    picked = load_shot(request)
    return measure_direct_loss(rotated(picked, hodogram), picked.breaks.times, cycles=cycles)
