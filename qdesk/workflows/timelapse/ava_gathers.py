"""An event's amplitudes in every gather of a baseline, and of its matched monitors."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from qdesk.core import FloatArray, InputError, IntArray, Section
from qdesk.core.horizons import fill_gaps
from qdesk.core.internal import cut
from qdesk.core.timelapse.internal import event_delays, pick_amplitudes
from qdesk.io.files import Progress
from qdesk.io.geometry import Gathers
from qdesk.project.declaration import MS
from qdesk.workflows.levels import Surface
from qdesk.workflows.survey import Source, Survey, open_survey
from qdesk.workflows.timelapse.ava_picks import USUAL_SEARCH
from qdesk.workflows.timelapse.pairs import PairRequest

_CHUNK_SAMPLES = 2**20
_WINDOW, _GAP = 0.2, 0.03
"""A monitor's delay is measured in a window this far from the event, outside the reservoir, s."""
_AROUND = 0.15  # s either side of the event, from which the wavelet comes
_SAMPLED = 64  # gathers
_NEAR = 1 / 3  # of a gather's traces


class StackError(InputError):
    """The survey has no angles."""


class Flat(NamedTuple):
    """Near traces of some gathers, with the event on their middle sample."""

    traces: FloatArray
    interval: float


@dataclass(frozen=True, eq=False)
class GatherAmplitudes:
    """Arrays are `(gather, trace)`, by rising offset."""

    survey: Survey
    gathers: Gathers
    traces: IntArray
    """-1 where a gather has fewer than the largest."""
    times: FloatArray
    values: tuple[FloatArray, ...]
    around: Flat
    search: float
    warnings: tuple[str, ...]

    @property
    def offsets(self) -> FloatArray:
        """In metres or radians."""
        sizes = abs(self.gathers.offsets[self.traces]) * self.gathers.unit
        return np.where(self.traces >= 0, sizes, np.nan)

    def around_only(self, gathers: IntArray) -> Flat:
        """As `around`, from some gathers alone."""
        times, values = self.times[gathers], self.values[0][gathers]
        return _around(self.survey, self.traces[gathers], times, values)


@dataclass(frozen=True)
class GatherAmplitudeRequest:
    baseline: Source
    monitors: tuple[PairRequest, ...]
    level: Surface
    under_reservoir: bool
    search: float | None
    each_trace: bool
    max_shift: float

    def run(self, progress: Progress) -> GatherAmplitudes:
        survey = open_survey(self.baseline)
        survey.require_time("AVA")
        if (gathers := survey.gathers) is None:
            raise StackError(
                f"{self.baseline.path.name} is a stack, and AVA needs angle or offset gathers, or "
                "a VSP. If it does hold gathers, check which header their offsets are read from."
            )
        table, pairs = _table(gathers), [each.run() for each in self.monitors]
        times, search, warnings = self._times(table)
        warnings += [text for pair in pairs for text in pair.warnings]
        values = np.full((1 + len(pairs), *table.shape), np.nan, np.float32)
        step = max(_CHUNK_SAMPLES // (table.shape[1] * survey.file.sample_count), 1)
        for first in range(0, gathers.count, step):
            progress(first / gathers.count)
            rows = slice(first, first + step)
            traces = table[rows].ravel()
            values[0, rows], times[rows] = self._pick(survey.read(traces), times[rows], search)
            for own, pair in zip(values[1:], pairs, strict=True):
                old, new = pair.read(traces)
                later = times[rows] + self._delays(old, new, times[rows])
                held = self._pick(new, later, 0, stray=search)[0]
                # Matching smears the edge of a mute, so the baseline's mute serves for all.
                own[rows] = np.where(np.isnan(values[0, rows]), np.nan, held)
        if np.isnan(values[0]).all():
            raise InputError(
                f"{self.baseline.path.name} has no live traces at {np.mean(times) * MS:,.0f} ms. "
                f"It runs from {survey.file.start * MS:,.0f} to {survey.end * MS:,.0f} ms."
            )
        around = _around(survey, table, times, values[0])
        found = table, times, tuple(values), around, search
        return GatherAmplitudes(survey, gathers, *found, tuple(dict.fromkeys(warnings)))

    def _times(self, table: IntArray) -> tuple[FloatArray, float, list[str]]:
        """The level on each gather's nearest picked trace, and how far to search from it."""
        picked = self.level.picked(table.ravel()).reshape(table.shape)
        times = picked[np.arange(len(table)), np.isfinite(picked).argmax(axis=1)]
        if (missing := int(np.isnan(times).sum())) == times.size:
            raise InputError(f"{self.level.name} has no picks. Pick it, or choose another level.")
        trusted = self.level.picks is not None and not missing
        search = USUAL_SEARCH * (not trusted) if self.search is None else self.search
        warning = (
            f"{self.level.name} is not picked on {missing:,} of the {times.size:,} gathers. It is "
            "interpolated there, in their order."
        )
        return fill_gaps(times, extend=True), search, [warning] * bool(missing)

    def _pick(
        self, section: Section, times: FloatArray, search: float, stray: float | None = None
    ) -> tuple[FloatArray, FloatArray]:
        stray = (search if stray is None else stray) or USUAL_SEARCH
        values, lags = pick_amplitudes(
            section.samples.reshape(times.size, -1, section.sample_count),
            (times[:, None] - section.start) / section.interval,
            search=search / section.interval,
            stray=self.each_trace * stray / section.interval,
        )
        return values, times + lags * section.interval

    def _delays(self, old: Section, new: Section, times: FloatArray) -> FloatArray:
        opens = times + (_GAP if self.under_reservoir else -_GAP - _WINDOW)
        shape = times.size, -1, old.sample_count
        return old.interval * event_delays(
            old.samples.reshape(shape),
            new.samples.reshape(shape),
            (opens - old.start) / old.interval,
            round(_WINDOW / old.interval),
            self.max_shift / old.interval,
        )


def _table(gathers: Gathers) -> IntArray:
    folds = np.diff(gathers.starts)
    rank = np.arange(folds.max())
    index = (gathers.starts[:-1, None] + rank).clip(max=gathers.order.size - 1)
    return np.where(rank < folds[:, None], gathers.order[index], -1)


def _around(survey: Survey, table: IntArray, times: FloatArray, values: FloatArray) -> Flat:
    live = np.isfinite(values)
    near = live & (live.cumsum(axis=1) <= np.ceil(_NEAR * live.sum(axis=1, keepdims=True)))
    rows = np.flatnonzero(near.any(axis=1))
    near[np.setdiff1d(rows, rows[:: 1 + rows.size // _SAMPLED])] = False
    section = survey.read(table[near])
    reach = round(_AROUND / section.interval)
    middle = np.rint((times[near.nonzero()[0]] - section.start) / section.interval).astype(np.int64)
    first = middle.clip(0, section.sample_count - 1) - reach
    traces = cut(np.nan_to_num(section.samples), np.arange(first.size), first, 2 * reach + 1)
    return Flat(traces, section.interval)
