"""An interval's Q from place to place: over a cube, or along a 2D line."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from qdesk.core import BoolArray, FloatArray, InputError, IntArray, Section
from qdesk.core.internal import Z_90
from qdesk.core.mapping import SurfaceSpectra, measure_surface
from qdesk.io.files import Progress
from qdesk.io.grids import write_grid
from qdesk.project.settings.compensation import Layer, Variation
from qdesk.workflows.estimation import (
    AlongLine,
    EstimateRequest,
    estimate_interval,
    true_inverse_q,
    usual_radius,
)
from qdesk.workflows.levels import Surface
from qdesk.workflows.memo import Memo
from qdesk.workflows.qmodels import new_layer
from qdesk.workflows.smoothing import blurred
from qdesk.workflows.survey import Source, Survey, open_survey

_LONGEST_AUTOMATIC_WINDOW = 0.4
_NO_WELL = "The map keeps the thin beds' colour: the well is used only on the interval's line."
_RATIO_ONLY = "Maps are made by the spectral ratio, whatever the interval's method."


@dataclass(frozen=True)
class Spread:
    """The statistics of a map, in 1/Q. Negative estimates count like any other."""

    count: int
    mean: float
    deviation: float
    typical_error: float
    """The standard deviation that the ranges alone would give."""
    negative_share: float
    resolved_share: float


@dataclass(frozen=True, eq=False)
class LateralQ:
    """1/Q and its 90% range on every trace of the file; NaN where there is no estimate."""

    request: EstimateRequest
    survey: Survey
    inverse_q: FloatArray
    low: FloatArray
    high: FloatArray
    radius: int
    """Traces either side in each average."""
    band: tuple[float, float] | None
    warnings: tuple[str, ...]

    @property
    def resolved(self) -> BoolArray:
        return self.low > 0

    @property
    def error(self) -> FloatArray:
        """One standard deviation."""
        return (self.high - self.low) / (2 * Z_90)

    @cached_property
    def truth(self) -> FloatArray | None:
        traces, request = np.arange(self.inverse_q.size), self.request
        levels = request.top.picked(traces), request.base.picked(traces)
        return true_inverse_q(request.truth, traces, *levels)

    @cached_property
    def spread(self) -> Spread:
        measured = np.isfinite(self.inverse_q)
        values = self.inverse_q[measured]
        return Spread(
            values.size,
            float(values.mean()),
            float(values.std()),
            float(np.median(self.error[measured])),
            float(np.mean(values < 0)),
            float(self.resolved[measured].mean()),
        )

    def on_grid(self, values: FloatArray) -> FloatArray:
        assert self.survey.grid is not None
        traces = self.survey.grid.traces
        return np.where(traces >= 0, values[traces], np.nan)

    def export(self, path: Path, form: str) -> None:
        columns = {
            "inverse_q": self.inverse_q,
            "inverse_q_low": self.low,
            "inverse_q_high": self.high,
            "q": 1 / np.where(self.resolved, self.inverse_q, np.nan),
        }
        write_grid(path, columns, self.survey.geometry, form)

    def as_layer(self) -> Layer:
        """A layer of a Q model that follows this map as far as the map can be trusted.

        Each value is drawn towards the mean by the share of the map's variance that its own error
        explains, so that noise does not print through the compensation.
        """
        spread = self.spread
        if spread.mean <= 0 or not spread.resolved_share:
            raise InputError("This map resolves no attenuation, so it cannot go into a Q model.")
        real = max(spread.deviation**2 - spread.typical_error**2, 0.25 * spread.deviation**2)
        trust = real / (real + self.error**2 + 1e-30)
        departure = np.nan_to_num(trust * (self.inverse_q - spread.mean))
        grid = self.survey.grid
        cells = np.nan_to_num(self.on_grid(departure)) if grid else departure
        smooth = blurred(cells, [max(self.radius // 2, 1)] * cells.ndim)
        if grid:
            departure[grid.traces[grid.traces >= 0]] = smooth[grid.traces >= 0]
        factors = np.maximum(1 + (departure if grid else smooth) / spread.mean, 0)
        layer = new_layer(self.request.settings.top, 1 / spread.mean)
        return layer.but(variation=Variation(factors=factors.astype(np.float32)))


def map_interval(request: EstimateRequest, progress: Progress) -> LateralQ:
    survey = open_survey(request.source)
    survey.require_time("measuring Q")
    if survey.gathers:
        raise InputError("Gathers have no map. Q versus offset is under Attenuation.")
    lateral = _over_cube(request, survey, progress) if survey.grid else _along_line(request)
    if np.isnan(lateral.inverse_q).all():
        raise InputError(
            "The windows hold only noise everywhere. Move them, or average more traces."
        )
    return lateral


def covers_an_area(request: EstimateRequest, survey: Survey) -> bool:
    """Whether both levels reach well beyond one line of a cube."""
    if survey.grid is None:
        return False
    return _picked_count(request, survey.grid.traces) > sum(survey.grid.traces.shape)


def _picked_count(request: EstimateRequest, traces: IntArray) -> int:
    return int(np.isfinite(request.top.picked(traces) + request.base.picked(traces)).sum())


@dataclass(frozen=True)
class _Windows:
    source: Source
    top: Surface
    base: Surface
    window: float | None
    taper: float


def _measure(windows: _Windows, progress: Progress) -> SurfaceSpectra:
    survey = open_survey(windows.source)
    assert survey.grid is not None
    file, traces = survey.file, survey.grid.traces
    top, base = windows.top.picked(traces), windows.base.picked(traces)
    reach = 0.75 * (windows.window or _LONGEST_AUTOMATIC_WINDOW) + 4 * file.interval

    def lines() -> Iterator[Section]:
        for index, row in enumerate(traces):
            progress(index / len(traces))
            picked = np.isfinite(top[index] + base[index])
            times = np.concatenate([top[index, picked], base[index, picked]])
            ends = (times.min() - reach, times.max() + reach) if times.size else (0, 2 * reach)
            first, stop = (np.subtract(ends, file.start) / file.interval).astype(int) + np.arange(2)
            first = min(max(first, 0), max(file.sample_count - 16, 0))
            samples = file.read(np.where(picked, row, -1), slice(first, max(stop, first + 16)))
            yield Section(samples, file.interval, file.start + first * file.interval)

    return measure_surface(lines(), top, base, window=windows.window, taper=windows.taper)


_surface_spectra = Memo(_measure, 2)


def _over_cube(request: EstimateRequest, survey: Survey, progress: Progress) -> LateralQ:
    assert survey.grid is not None
    settings, traces = request.settings, survey.grid.traces
    windows = _Windows(request.source, request.top, request.base, settings.window, settings.taper)
    radius = settings.radius or usual_radius(survey)
    found = _surface_spectra(windows, progress).q_map(radius, band=settings.band)
    values = np.full((3, survey.file.trace_count), np.nan)
    grids = np.array([found.inverse_q, found.inverse_q_low, found.inverse_q_high])
    values[:, traces[traces >= 0]] = grids[:, traces >= 0]
    warnings = found.warnings + (_RATIO_ONLY,) * (settings.method != "spectral-ratio")
    warnings += (_NO_WELL,) * (request.beds is not None)
    picked, count = _picked_count(request, traces), survey.file.trace_count
    if picked < count / 2:
        warnings += (f"Both levels are picked on only {picked:,} of the {count:,} traces.",)
    return LateralQ(request, survey, values[0], values[1], values[2], radius, found.band, warnings)


def _along_line(request: EstimateRequest) -> LateralQ:
    result = estimate_interval(request)
    profile, estimate, survey = AlongLine.of(result).profile, result.estimate, result.line.survey
    if profile is None:
        raise InputError(f"The interval has no estimate. {estimate.reason}")
    values = np.full((3, survey.file.trace_count), np.nan)
    # With a well, the interval's Q rests on fewer traces than the profile does.
    used = np.arange(result.columns.size) if estimate.well else estimate.traces
    for row, found in zip(
        values, (profile.inverse_q, profile.inverse_q_low, profile.inverse_q_high), strict=True
    ):
        row[result.columns[used]] = np.interp(used, profile.positions, found)
    radius = max(profile.traces // 2, 1)
    return LateralQ(
        request, survey, values[0], values[1], values[2], radius, estimate.band, result.warnings
    )
