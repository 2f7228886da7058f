"""A layered Q model, laid over the traces of a survey."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import Self

import numpy as np

from qdesk.core import FloatArray, IntArray
from qdesk.core.compensation import converted_inverse_q, layered_t_star
from qdesk.core.horizons import fill_gaps
from qdesk.project.settings.compensation import CompensationSettings, Layer, Variation
from qdesk.workflows.levels import Surface
from qdesk.workflows.smoothing import blurred, kink, least_radius
from qdesk.workflows.survey import Survey

Placed = tuple[Surface, Layer]
"""A layer with its top. The layer's own `top` only names that."""


@dataclass(frozen=True, eq=False)
class LayeredQ:
    """Each top and 1/Q is one value, or one for every trace of the file."""

    survey: Survey
    start: Surface
    tops: tuple[FloatArray | float, ...]
    """Of all layers but the first, which reaches up to the start."""
    inverse_q: tuple[float, ...]
    factors: tuple[FloatArray | float, ...]
    gammas: tuple[float, ...]
    radius: int

    @classmethod
    def of(
        cls,
        survey: Survey,
        start: Surface,
        layers: Sequence[Placed],
        settings: CompensationSettings,
    ) -> Self:
        losses = tuple(_inverse_q(layer, settings) for _, layer in layers)
        tops, maps = [top for top, _ in layers[1:]], [layer.variation for _, layer in layers]
        radius = settings.smoothing
        if radius is None:
            radius = _enough(survey, [start, *tops], losses, maps)
        return cls(
            survey,
            start,
            tuple(_values(survey, top, radius) if top.picks else top.time for top in tops),
            losses,
            tuple(_values(survey, each, radius) if each else 1.0 for each in maps),
            tuple(layer.gamma for _, layer in layers),
            radius,
        )

    def t_star(self, traces: IntArray, times: FloatArray) -> FloatArray:
        rates = [x * _on(y, traces) for x, y in zip(self.inverse_q, self.factors, strict=True)]
        return layered_t_star(times, self._tops(traces), rates)

    def flat_loss(self, traces: IntArray, times: FloatArray) -> FloatArray | None:
        """The sum of gamma times time; None if no layer has any."""
        return layered_t_star(times, self._tops(traces), self.gammas) if any(self.gammas) else None

    def _tops(self, traces: IntArray) -> list[FloatArray | float]:
        # The start is never smoothed, so that nothing above it changes.
        return [self.start.filled(self.survey, traces), *(_on(x, traces) for x in self.tops)]


def _on(values: FloatArray | float, traces: IntArray) -> FloatArray | float:
    if not isinstance(values, np.ndarray):
        return values
    # A hole takes after its neighbours, so as not to widen the range of t* in its block.
    here = np.where(traces >= 0, values.take(traces, mode="clip"), np.nan)
    return np.nan_to_num(fill_gaps(here, extend=True))


def _inverse_q(layer: Layer, settings: CompensationSettings) -> float:
    if settings.wave == "pp":
        return 1 / (layer.q * settings.scale)
    both_ways = converted_inverse_q(1 / layer.q, 1 / (layer.qs or layer.q), layer.vp_vs)
    return float(both_ways) / settings.scale


def _enough(
    survey: Survey, tops: list[Surface], losses: Sequence[float], maps: list[Variation | None]
) -> int:
    """A top kinks t* by the contrast across it, and a map by its layer's whole loss."""
    contrasts = zip(tops[1:], abs(np.diff(losses)), strict=True)
    weights: list[tuple[Surface | Variation, float]] = [x for x in contrasts if x[0].picks]
    if any(maps):
        times = [float(np.mean(top.filled(survey, survey.sampled_traces))) for top in tops]
        layers = zip(maps, losses, pairwise([*times, survey.end]), strict=True)
        weights += [(x, loss * max(base - top, 0)) for x, loss, (top, base) in layers if x]
    return least_radius(lambda radius: sum(w * _kink(survey, x, radius) for x, w in weights))


@lru_cache(maxsize=256)
def _kink(survey: Survey, source: Surface | Variation, radius: int) -> float:
    cells = _cells(survey, source, radius)
    return max(kink(cells, axis) for axis in range(cells.ndim))


@lru_cache(maxsize=32)
def _values(survey: Survey, source: Surface | Variation, radius: int) -> FloatArray:
    """For every trace of the file."""
    values = _unsmoothed(survey, source)
    if not radius:
        return values
    if survey.grid is None:
        return _cells(survey, source, radius)
    traces = survey.grid.traces
    values[traces[traces >= 0]] = _cells(survey, source, radius)[traces >= 0]
    return values


def _cells(survey: Survey, source: Surface | Variation, radius: int) -> FloatArray:
    """Smoothed, as the traces lie on the ground."""
    values = _unsmoothed(survey, source)
    if grid := survey.grid:
        values = fill_gaps(np.where(grid.traces >= 0, values[grid.traces], np.nan), extend=True)
    return blurred(values, [radius] * values.ndim)


def _unsmoothed(survey: Survey, source: Surface | Variation) -> FloatArray:
    traces = np.arange(survey.file.trace_count)
    if isinstance(source, Variation):
        return source.factors.take(traces, mode="clip").astype(np.float32)
    return np.array(source.filled(survey, traces), np.float32)
