"""Q against time on one line, from all its horizons or from sliding windows."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Self

import numpy as np

from qdesk.core import FloatArray, InputError
from qdesk.core.inversion import QLayers, invert_intervals, sliding_levels
from qdesk.project.declaration import Level
from qdesk.project.document import Project
from qdesk.project.items import Cut, Horizon, Inversion, QModel, Seismic, TrueModel
from qdesk.project.settings.estimation import InversionSettings
from qdesk.workflows.estimation import ALL_OFFSETS, picked_columns, true_inverse_q
from qdesk.workflows.levels import Surface
from qdesk.workflows.qmodels import new_layer, with_span
from qdesk.workflows.survey import Line, Source, open_survey

_FEWEST_HORIZONS = 3
_LEAST_COVER = 0.5  # of the best-picked horizon's traces; a stub would cut the others down to it
_SLIDING_WINDOW, _SLIDING_SMOOTHING = 0.4, 0.5


@dataclass(frozen=True)
class InversionRequest:
    source: Source
    cut: Cut | None
    horizons: tuple[tuple[Level, Surface], ...]
    settings: InversionSettings
    truth: TrueModel | None = None

    @classmethod
    def of(cls, project: Project, inversion: Inversion) -> Self:
        seismic = project.get(Seismic, inversion.seismic)
        levels = (Level(horizon=each.id) for each in project.all(Horizon, seismic.id))
        horizons = tuple((level, Surface.of(level, project)) for level in levels)
        return cls(Source.of(seismic), inversion.line, horizons, inversion.settings, seismic.truth)


@dataclass(frozen=True, eq=False)
class InversionResult:
    line: Line
    layers: QLayers
    levels: tuple[tuple[Level, Surface], ...]
    """Those that were used, from the top down."""
    true_inverse_q: FloatArray | None
    automatic: dict[str, Any]
    """What the settings come out as where they are unset."""
    warnings: tuple[str, ...]

    @property
    def names(self) -> list[str]:
        times = self.layers.times
        return [x.name or f"{t * 1e3:.0f} ms" for (_, x), t in zip(self.levels, times, strict=True)]

    def as_model(self, project: Project, model: QModel) -> QModel:
        """The model with these layers. Those not resolved, and the rock around, take the mean."""
        found = self.layers
        mean = float(np.average(found.inverse_q, weights=np.diff(found.times)))
        if mean <= 0 or not found.resolved.any():
            raise InputError("No layer of this profile is resolved, so it cannot be a Q model.")
        model = model.but(layers=(new_layer(Level(), 1 / mean),))
        spans = pairwise(level for level, _ in self.levels)
        values = np.where(found.resolved, found.inverse_q, mean).tolist()
        for (top, base), value in zip(spans, values, strict=True):
            model = with_span(project, model, new_layer(top, 1 / value), base)
        return model


def invert(request: InversionRequest) -> InversionResult:
    survey, settings = open_survey(request.source), request.settings
    survey.require_time("measuring Q")
    line = survey.line(request.cut)
    levels, skipped = _picked_levels(request, line)
    source = settings.levels or ("horizons" if len(levels) >= _FEWEST_HORIZONS else "sliding")
    sliding = source == "sliding"
    if not sliding and len(levels) < 2:
        raise InputError("Fewer than two horizons are picked on this line. Use sliding windows.")
    surfaces = [] if sliding else [surface for _, surface in levels]
    columns, warnings = picked_columns(line, surfaces, settings.traces)
    section, traces, window = line.read(columns), line.traces[columns], settings.window
    if sliding:
        window = window or round(min(_SLIDING_WINDOW, (section.end - section.start) / 4), 3)
        times = sliding_levels(section, window=window).round(4).tolist()
        levels, skipped = [(Level(time=time), Surface(time)) for time in times], ()
    smoothing = _SLIDING_SMOOTHING * sliding if settings.smoothing is None else settings.smoothing
    layers = invert_intervals(
        section,
        [surface.picked(traces) for _, surface in levels],
        window=window,
        band=settings.band,
        non_negative=settings.non_negative,
        smoothing=smoothing,
    )
    used, traces = tuple(levels[index] for index in layers.levels), traces[layers.traces]
    edges = pairwise(surface.picked(traces) for _, surface in used)
    truths = [true_inverse_q(request.truth, traces, *each) for each in edges]
    truth = np.array([np.nanmean(each) for each in truths if each is not None])
    automatic = {"levels": source, "window": layers.window, "smoothing": smoothing}
    warnings += (ALL_OFFSETS,) * bool(survey.gathers) + skipped + layers.warnings
    return InversionResult(line, layers, used, truth if truth.size else None, automatic, warnings)


def _picked_levels(
    request: InversionRequest, line: Line
) -> tuple[list[tuple[Level, Surface]], tuple[str, ...]]:
    """The horizons that cover the line, from the top down, and a warning of those that do not."""
    times = {each: each[1].picked(line.traces) for each in request.horizons}
    counts = {each: int(np.isfinite(found).sum()) for each, found in times.items()}
    least = max(_LEAST_COVER * max(counts.values(), default=0), 1)
    kept = sorted((x for x in times if counts[x] >= least), key=lambda x: np.nanmedian(times[x]))
    short = ", ".join(each[1].name for each in times if 0 < counts[each] < least)
    return kept, (f"Left out, being picked on too few traces: {short}.",) * bool(short)
