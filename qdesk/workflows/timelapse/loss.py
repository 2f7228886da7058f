"""The change in 1/Q across a study's reservoir: over the chosen traces, and from place to place."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple, Self

import numpy as np

from qdesk.core import BoolArray, InputError, IntArray
from qdesk.core.internal import median
from qdesk.core.timelapse import (
    LocalChange,
    LossChange,
    ReservoirSpectra,
    nrms,
    reservoir_spectra,
    vsp_reservoir_spectra,
)
from qdesk.project.document import Project
from qdesk.project.items import Timelapse, Vintage
from qdesk.project.settings.timelapse_loss import AREA, ChangeSettings
from qdesk.workflows.numerals import counted, numbered
from qdesk.workflows.timelapse.pairs import Pair, PairRequest
from qdesk.workflows.timelapse.shot_pairs import ShotPairRequest
from qdesk.workflows.timelapse.stacks import Layout, find_layout, read_places
from qdesk.workflows.timelapse.studies import request_for

_MOST_PLACES = 10_000
_POINTS_ON_A_LINE = 25
_MAP_RADIUS = 2
_NRMS_TRACES = 1000
_WHOLE_AREA = dict.fromkeys(AREA)


class Repeatability(NamedTuple):
    """Median NRMS, %."""

    unmatched: float
    overburden: float
    reservoir: float


@dataclass(frozen=True, eq=False)
class ChangeResult:
    change: LossChange
    windows: tuple[float, float]
    used: str
    """What was averaged, such as "136 traces"."""
    count: int
    repeatability: Repeatability
    warnings: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class ChangeMap:
    """Over the whole survey, whichever traces are chosen."""

    layout: Layout
    local: LocalChange
    """Shaped as the layout's cells."""
    radius: int


@dataclass(frozen=True, eq=False)
class Outcome:
    """As much as could be measured, and why not the rest."""

    map: ChangeMap | None
    chosen: ChangeResult | None
    problem: str = ""


@dataclass(frozen=True, eq=False)
class _Measured:
    spectra: ReservoirSpectra
    noun: str
    repeatability: Repeatability
    warnings: tuple[str, ...]
    layout: Layout | None = None


@dataclass(frozen=True)
class ChangeRequest:
    pair: PairRequest | ShotPairRequest
    settings: ChangeSettings
    max_shift: float

    @classmethod
    def of(
        cls,
        project: Project,
        study: Timelapse,
        shot: int | None = None,
        monitor: Vintage | None = None,
    ) -> Self:
        pair = request_for(project, study, shot, monitor)
        return cls(pair, study.loss.but(layer="loss"), study.settings.max_shift)

    @property
    def everywhere(self) -> Self:
        return replace(self, settings=self.settings.but(**_WHOLE_AREA))

    def run(self) -> ChangeResult:
        found = self._measured()
        change, count = found.spectra.change(band=self.settings.band), found.spectra.traces.size
        used = counted(count, found.noun)
        warnings = (*found.warnings, *change.warnings)
        return ChangeResult(
            change, found.spectra.windows, used, count, found.repeatability, warnings
        )

    def map(self) -> ChangeMap | None:
        """None for VSPs, which see one place."""
        return _map(self.everywhere)

    def outcome(self) -> Outcome:
        """Only surveys that cannot be paired are an error."""
        self.pair.run()
        found = None
        try:
            found = self.map()
            return Outcome(found, self.run())
        except InputError as error:
            return Outcome(found, None, str(error))

    def _measured(self) -> _Measured:
        """The band and the radius do not change the spectra, which are kept during a drag."""
        return _measure(replace(self, settings=self.settings.but(band=None, radius=None)))


@lru_cache(maxsize=4)
def _map(request: ChangeRequest) -> ChangeMap | None:
    found = request._measured()
    if (layout := found.layout) is None:
        return None
    step = layout.step
    usual = _MAP_RADIUS if layout.up else max(layout.across.count // (2 * _POINTS_ON_A_LINE), 3)
    radius = usual if request.settings.radius is None else round(request.settings.radius / step)
    # One more than there are places, so that a cell of -1 finds -1.
    rows = np.full(layout.cells.max() + 2, -1)
    rows[layout.path] = np.arange(layout.path.size)
    local = found.spectra.local_change(rows[layout.cells], radius, band=request.settings.band)
    return ChangeMap(layout, local, radius * step)


@lru_cache(maxsize=10)
def _measure(request: ChangeRequest) -> _Measured:
    if isinstance(request.pair, ShotPairRequest):
        return _measure_shots(request.pair, request)
    pair = request.pair.run()
    chosen = _chosen(pair, request.settings)
    layout = find_layout(pair.baseline).holding(chosen)
    noun, warnings = "stacked gather" if pair.baseline.gathers else "trace", list(pair.warnings)
    step = math.ceil((layout.path.size / _MOST_PLACES) ** (0.5 if layout.up else 1))
    if step > 1:
        layout = layout.thinned(step)
        warnings.append(
            f"One {noun} in {step} is used{' each way' * bool(layout.up)}, to keep within "
            f"{_MOST_PLACES:,}. Choose a smaller area to use them all."
        )
    traces = layout.first_traces(layout.path)
    # Where a horizon is not picked there is no reservoir to measure across.
    top, base = request.pair.top.picked(traces), request.pair.base.picked(traces)
    if pair.baseline.gathers:
        top, base = pair.reservoir(traces)
    old, new = read_places(pair.overlap, layout.path, chosen)
    spectra = reservoir_spectra(
        old, new, top, base, window=request.settings.window, max_shift=request.max_shift
    )
    some = spectra.traces[:: 1 + spectra.traces.size // _NRMS_TRACES]
    old, new = (replace(x, samples=x.samples[some]) for x in (old, new))
    matched, design = pair.match.apply(new), pair.design_window(traces[some])
    repeatability = Repeatability(
        median(nrms(old, new, *design)),
        median(nrms(old, matched, *design)),
        median(nrms(old, matched, top[some], base[some])),
    )
    return _Measured(spectra, noun, repeatability, tuple(warnings), layout)


def _chosen(pair: Pair, settings: ChangeSettings) -> BoolArray:
    """Which of the baseline's traces are asked for, and have a partner."""
    survey, chosen = pair.baseline, pair.overlap.partners.traces >= 0
    name, geometry = survey.source.path.name, survey.geometry
    numbers: dict[str, IntArray | None] = {
        "traces": np.arange(1, chosen.size + 1),
        "inlines": geometry.inlines,
        "crosslines": geometry.crosslines,
    }
    for key, values in numbers.items():
        if (span := getattr(settings, key)) is None:
            continue
        if values is None:
            raise InputError(f"{name} has no {key}. Choose its traces instead.")
        inside = (values >= span[0]) & (values <= span[1])
        if not inside.any() or (key == "traces" and span[1] > chosen.size):
            noun = key.removesuffix("s")
            held = numbered(noun, values.min(), values.max())
            raise InputError(f"{name} has {held}, not {numbered(noun, *span)}.")
        chosen &= inside
    if not chosen.any():
        raise InputError("The surveys share none of the chosen traces. Choose others.")
    return chosen


def _measure_shots(shots: ShotPairRequest, request: ChangeRequest) -> _Measured:
    pair = shots.run()
    depths, picked = pair.baseline.depths, np.isfinite(pair.breaks)
    if (
        not picked.any()
        or not depths[picked][0] <= pair.depths[0] < pair.depths[1] <= depths[picked][-1]
    ):
        raise InputError(
            f"The reservoir, {pair.depths[0]:g} to {pair.depths[1]:g} m, needs picked levels both "
            f"above and below it. The levels run from {depths[0]:g} to {depths[-1]:g} m."
        )
    top, base = np.interp(pair.depths, depths[picked], pair.breaks[picked])
    old = pair.baseline.component(0)
    spectra = vsp_reservoir_spectra(
        old,
        pair.raw.component(0),
        pair.breaks,
        top,
        base,
        window=request.settings.window,
        max_shift=request.max_shift,
    )
    repeatability = Repeatability(*pair.repeatability, math.nan)
    return _Measured(spectra, "level pair", repeatability, pair.warnings)
