"""How far an interval's Q depends on the method, the window and the band."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from qdesk.core import FloatArray, InputError
from qdesk.core.estimation import QEstimate
from qdesk.io.files import Progress
from qdesk.project.declaration import find_declared
from qdesk.project.settings.estimation import IntervalSettings
from qdesk.workflows.estimation import EstimateRequest, estimate_interval
from qdesk.workflows.memo import Memo

METHOD = find_declared(IntervalSettings, "method")
_WINDOW_FACTORS = (0.5, 0.65, 0.8, 1, 1.2, 1.4, 1.6)
_EDGE_MOVES = (-0.1, 0, 0.1, 0.2, 0.3)  # inward, as shares of the band's width


@dataclass(frozen=True, eq=False)
class Comparison:
    estimates: dict[str, QEstimate]
    """By the method's key."""
    failures: dict[str, str]
    """Why a method could not be applied."""
    true_inverse_q: float | None

    @property
    def by_name(self) -> dict[str, QEstimate]:
        return {METHOD.choices[key]: each for key, each in self.estimates.items()}


@dataclass(frozen=True, eq=False)
class Sweep:
    """1/Q and its 90% range against the values of one setting; NaN where there is no estimate."""

    values: FloatArray
    inverse_q: FloatArray
    low: FloatArray
    high: FloatArray


@dataclass(frozen=True, eq=False)
class Sensitivity:
    estimate: QEstimate
    windows: Sweep
    low_edges: Sweep
    high_edges: Sweep

    @property
    def extremes(self) -> tuple[float, float]:
        """The least and the most 1/Q found."""
        sweeps = self.windows, self.low_edges, self.high_edges
        found = np.concatenate([*(each.inverse_q for each in sweeps), [self.estimate.inverse_q]])
        return float(np.nanmin(found)), float(np.nanmax(found))


def _compare(request: EstimateRequest, progress: Progress) -> Comparison:
    chosen, estimates, failures = estimate_interval(request), {}, {}
    for index, method in enumerate(METHOD.choices):
        progress(index / len(METHOD.choices))
        try:
            estimates[method] = estimate_interval(request.with_settings(method=method)).estimate
        except InputError as error:
            failures[method] = str(error)
    return Comparison(estimates, failures, chosen.true_q and 1 / chosen.true_q)


def _vary(request: EstimateRequest, progress: Progress) -> Sensitivity:
    """One thing is changed at a time, so the rest are pinned at what they came out as."""
    result = estimate_interval(request)
    estimate = result.estimate
    if estimate.band is None or np.isnan(estimate.inverse_q):
        raise InputError(f"There is no estimate to vary. {estimate.reason}")
    pinned = request.with_settings(
        window=request.settings.window or estimate.window, band=estimate.band
    )
    (low, high), nyquist = estimate.band, 0.5 / result.line.survey.file.interval

    def sweep(name: str, values: FloatArray, settings: Iterable[object]) -> Sweep:
        rows = []
        for setting in settings:
            progress(0)
            try:
                found = estimate_interval(pinned.with_settings(**{name: setting})).estimate
                rows.append((found.inverse_q, found.inverse_q_low, found.inverse_q_high))
            except InputError:  # too short a window or too narrow a band for these data
                rows.append((np.nan,) * 3)
        return Sweep(values, *np.transpose(rows))

    moves = np.multiply(_EDGE_MOVES, high - low)
    windows = np.multiply(_WINDOW_FACTORS, pinned.settings.window or 0).round(4)
    lows, highs = np.unique((low + moves).clip(0)), np.unique((high - moves).clip(max=nyquist))
    return Sensitivity(
        estimate,
        sweep("window", windows, windows.tolist()),
        sweep("band", lows, [(each, high) for each in lows.tolist()]),
        sweep("band", highs, [(low, each) for each in highs.tolist()]),
    )


compare_methods = Memo(_compare, 8)
vary_settings = Memo(_vary, 8)
