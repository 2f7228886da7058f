"""The earth of a synthetic, from logs or typed layers, and the bed in it that is of interest."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core import FloatArray, InputError
from qdesk.core.modelling import Earth, upscale
from qdesk.project.settings.modelling import EarthLayer
from qdesk.workflows.wells.earth import WellEarth, blocked, earth_from_logs
from qdesk.workflows.wells.qlogs import QLogRequest, compute_q_logs

Ground: TypeAlias = QLogRequest | tuple[EarthLayer, ...]

_SHOULDER = 25.0
"""Metres of log on either side of a bed that stand for the rock around it."""
_MOST_LOSS = 0.5


@dataclass(frozen=True, eq=False)
class Model:
    """An earth, and how its depths relate to those that the user knows."""

    earth: Earth
    well: WellEarth | None = None
    zones: tuple[tuple[float, float], ...] = ()
    """In the earth's depths."""

    @property
    def notes(self) -> tuple[str, ...]:
        return self.well.notes if self.well else ()

    def earth_depth(self, shown: ArrayLike) -> FloatArray:
        return self.well.depth_of(shown) if self.well else np.asarray(shown, np.float64)

    def shown_depth(self, depth: ArrayLike) -> FloatArray:
        return self.well.measured_depth(depth) if self.well else np.asarray(depth, np.float64)

    def time_at(self, depth: ArrayLike) -> FloatArray:
        earth, layer = self.earth, self.earth.layer_at(depth)
        return earth.times[layer] + 2 * np.subtract(depth, earth.tops[layer]) / earth.vp[layer]

    def depth_at(self, time: float) -> float:
        earth = self.earth
        layer = np.searchsorted(earth.times[1:], time, side="right")
        return float(earth.tops[layer] + (time - earth.times[layer]) * earth.vp[layer] / 2)

    def heights_above(self, depth: float) -> FloatArray:
        """How much of each layer lies above a depth."""
        return (depth - self.earth.tops).clip(0, self.earth.thickness)

    def target(self, shown: tuple[float, float] | None) -> tuple[float, float]:
        """The earth's depths of a bed. In typed layers it is made of whole ones."""
        if shown is None:
            return self._lossiest
        tops, (top, base) = self.earth.tops, self.earth_depth(shown)
        if self.well is None:
            first = 1 + int(abs(tops[1:] - top).argmin())
            below = tops[first + 1 :]
            base = below[abs(below - base).argmin()] if below.size else tops[first] + _SHOULDER
            return float(tops[first]), float(base)
        if base <= tops[1] or top >= tops[-1]:
            first, last = self.shown_depth(tops[[1, -1]])
            raise InputError(
                f"The target must lie within the logs, from {first:.0f} to {last:.0f} m."
            )
        top = max(top, tops[1])
        return float(top), float(max(base, top + 1))

    def blocked(self, bed: tuple[float, float]) -> Earth:
        """The overburden as one layer of the same time and t*, then cap, bed and floor."""
        top, base = bed
        shoulder = min(_SHOULDER if self.well else 1e-3, top / 2)
        spans = (0, top - shoulder), (top - shoulder, top), bed, (base, base + shoulder)
        columns = np.array([self._averaged(*span) for span in spans])
        times = 2 * self.heights_above(top - shoulder) / self.earth.vp
        columns[0, 1:3] *= 2 * (top - shoulder) / times.sum() / columns[0, 1]
        columns[0, 4] = times @ self.earth.inverse_qp / times.sum()
        thickness, vp, vs, density, inverse_qp, inverse_qs = columns.T
        return Earth(thickness, vp, vs, density, inverse_qp, inverse_qs, overburden=True)

    def _averaged(self, top: float, base: float) -> list[float]:
        earth, heights = self.earth, self.heights_above(base) - self.heights_above(top)
        rows = np.flatnonzero(heights > 1e-9)
        rows = np.append(rows, rows[-1])  # as a half-space, which upscaling leaves out
        vp, vs, density, inverse_qp, inverse_qs = (x[rows] for x in _properties(earth))
        part = Earth(heights[rows], vp, vs, density, inverse_qp, inverse_qs)
        return [base - top, *(float(x[0]) for x in _properties(upscale(part, 2 * (base - top))))]

    @cached_property
    def _lossiest(self) -> tuple[float, float]:
        """A typed layer; a zone; or a stretch of log that starts at a strong reflection."""
        earth, tops = self.earth, self.earth.tops
        if self.well is None:
            layer = 1 + int(earth.inverse_qp[1:-1].argmax()) if earth.layer_count > 2 else 1
            return self.target((tops[layer], tops[min(layer + 1, tops.size - 1)]))

        def mean(values: FloatArray, top: ArrayLike, base: ArrayLike) -> FloatArray:
            total = np.append(0, np.cumsum(values[:-1] * earth.thickness[:-1]))
            top, base = np.asarray(top), np.asarray(base)
            return (np.interp(base, tops, total) - np.interp(top, tops, total)) / (base - top)

        if zones := [x for x in self.zones if tops[1] < x[0] < min(x[1], tops[-1])]:
            return max(zones, key=lambda span: float(mean(earth.inverse_qp, *span)))
        span = min(_SHOULDER, (tops[-1] - tops[1]) / 3) or _SHOULDER
        starts = np.linspace(tops[1] + span, tops[-1] - span, 4 * tops.size)
        log = np.log(earth.vp * earth.density)
        contrast = abs(mean(log, starts, starts + span / 2) - mean(log, starts - span / 2, starts))
        loss = mean(earth.inverse_qp, starts, starts + span)
        top = float(starts[np.argmax(contrast * (loss + loss.mean() + 1e-9))])
        return top, top + span


def _properties(earth: Earth) -> tuple[FloatArray, ...]:
    return earth.vp, earth.vs, earth.density, earth.inverse_qp, earth.inverse_qs


@lru_cache(maxsize=4)
def well_earth(request: QLogRequest) -> WellEarth:
    return earth_from_logs(compute_q_logs(request))


@lru_cache(maxsize=8)
def build_model(
    ground: Ground, block: float | None, overburden_q: float | None, loss_factor: float
) -> Model:
    if isinstance(ground, QLogRequest):
        well = well_earth(ground)
        earth = blocked(well.earth, block) if block else well.earth
        spans = (well.depth_of(x.spans[0]) for x in ground.zones if len(x.spans) == 1)
        model = Model(earth, well, tuple((float(top), float(base)) for top, base in spans))
    else:
        model = Model(earth := _typed(ground))
    losses = np.array([earth.inverse_qp, earth.inverse_qs])
    if overburden_q and earth.overburden:
        losses[:, 0] = 1 / overburden_q
    inverse_qp, inverse_qs = (losses * loss_factor).clip(0, _MOST_LOSS)
    return replace(model, earth=replace(earth, inverse_qp=inverse_qp, inverse_qs=inverse_qs))


def _typed(layers: tuple[EarthLayer, ...]) -> Earth:
    return Earth(
        [x.thickness for x in layers],
        [x.vp for x in layers],
        [x.vp / 2 if x.vs is None else x.vs for x in layers],
        [x.density for x in layers],
        [1 / (x.qp or np.inf) for x in layers],
        [1 / (x.qs or x.qp or np.inf) for x in layers],
    )
