"""Judging a compensation: what it gained, what it left, and what a wrong Q would do."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Self

import numpy as np

from qdesk.core import Section
from qdesk.core.compensation import EventChange, follow_event
from qdesk.core.estimation import QEstimate, estimate_q
from qdesk.core.spectra import Spectrum
from qdesk.io.files import Progress
from qdesk.project.declaration import MS, Level
from qdesk.project.document import Project
from qdesk.project.items import Cut, Horizon, QModel
from qdesk.project.settings.compensation import JudgingSettings
from qdesk.workflows.compensation import CompensationRequest, Compensator
from qdesk.workflows.estimation import picked_columns
from qdesk.workflows.levels import Surface
from qdesk.workflows.numerals import number_text
from qdesk.workflows.summary import band_text, finding, inverse_q_text, q_text
from qdesk.workflows.survey import Line, Source, Survey

WRONG_BY = 0.25
BAND_DROP_DB = 12
_MOST_TRACES = 600
_MADE_UP_DB = 0.5  # a gain within this of the loss is taken to have made it up
_NARROWEST_BAND = 15.0  # Hz
_USUAL_LEVELS = 0.2, 0.55  # shares of the way from the start to the end of the record
_LEAST_APART = 0.1
_HELD_BACK = "The gain stops short of the loss in most of the band, which adds to the residual."


@dataclass(frozen=True)
class JudgeRequest:
    compensation: CompensationRequest
    cut: Cut | None
    top: Surface
    event: Surface

    @property
    def source(self) -> Source:
        return self.compensation.source

    @classmethod
    def of(cls, project: Project, model: QModel, line: Line) -> Self:
        levels = judged_levels(project, model, line)
        top, event = (Surface.of(each, project) for each in (levels.top, levels.event))
        return cls(CompensationRequest.of(project, model), line.cut, top, event)


@dataclass(frozen=True, eq=False)
class Quality:
    """Of the window around the event, and of the interval above it."""

    estimate: QEstimate
    event: EventChange
    """Against the compensated section."""

    @property
    def spectrum(self) -> Spectrum:
        return self.estimate.base

    @property
    def band(self) -> tuple[float, float]:
        """The outermost frequencies at which signal is within 12 dB of its peak; NaN with none."""
        spectrum = self.spectrum
        signal = spectrum.power - (0 if spectrum.noise is None else spectrum.noise)
        # Below half of the power, what seems to be signal may be the scatter of the noise.
        signal = np.where(signal > spectrum.power / 2, signal, 0)
        inside = spectrum.frequencies[signal > signal.max() * 10 ** (-BAND_DROP_DB / 10)]
        return (float(inside[0]), float(inside[-1])) if inside.size else (math.nan, math.nan)

    @property
    def signal_to_noise(self) -> float:
        """Over all frequencies, dB; NaN where either cannot be measured."""
        noise = 0 if self.spectrum.noise is None else float(self.spectrum.noise.sum())
        signal = float(self.spectrum.power.sum()) - noise
        return 10 * math.log10(signal / noise) if min(signal, noise) > 0 else math.nan


@dataclass(frozen=True, eq=False)
class Judgement:
    request: JudgeRequest
    line: Line
    before: Quality
    after: Quality
    q_too_low: EventChange
    q_too_high: EventChange
    warnings: tuple[str, ...]

    @property
    def verdict(self) -> str:
        """In words, from the residual's 90% range."""
        residual, settings = self.after.estimate, self.request.compensation.settings
        if math.isnan(residual.inverse_q):
            return f"The residual Q cannot be measured. {residual.reason}"
        if settings.action != "compensate" or settings.mode == "phase":
            return f"The output measures {finding(residual)}."
        if residual.resolved:
            return f"Undercorrected: a loss of {finding(residual)} is left. Lower Q."
        if residual.inverse_q_high < 0:
            excess = q_text(-1 / residual.inverse_q)
            return f"Overcorrected, by the loss of a Q of {excess}. Raise Q."
        bound = q_text(1 / max(residual.inverse_q_high, -residual.inverse_q_low))
        return f"No residual loss is resolved: at most that of a Q of {bound}, either way."

    @property
    def gains(self) -> list[list[str]]:
        """A table, with its headings first."""
        rows: dict[str, Callable[[Quality], str]] = {
            "Q measured": lambda x: finding(x.estimate).removeprefix("Q "),
            "1/Q": lambda x: inverse_q_text(x.estimate),
            "Fitted over": lambda x: band_text(x.estimate),
            f"Band at the event, −{BAND_DROP_DB} dB": lambda x: _band_text(*x.band),
            "Signal to noise": lambda x: number_text(x.signal_to_noise, ".1f", " dB"),
        }
        both = self.before, self.after
        return [
            ["", "Before", "After"],
            *([x, *(f(y) or "–" for y in both)] for x, f in rows.items()),
        ]

    @property
    def errors(self) -> list[list[str]]:
        """A table, with its headings first."""
        return [
            ["The event", "Time", "Amplitude"],
            *(
                [
                    name,
                    number_text(x.shift * MS, "+.1f", " ms"),
                    number_text(x.amplitude_ratio - 1, "+.0%"),
                ]
                for name, x in self.events.items()
            ),
        ]

    @property
    def events(self) -> dict[str, EventChange]:
        """Against the compensated section, by name."""
        return {
            f"Q {WRONG_BY:.0%} too low": self.q_too_low,
            f"Q {WRONG_BY:.0%} too high": self.q_too_high,
            "Before": self.before.event,
        }


def judge(request: JudgeRequest, progress: Progress = lambda _: None) -> Judgement:
    compensator = Compensator.of(request.compensation)
    line = compensator.survey.line(request.cut)
    columns, _ = picked_columns(line, (request.top, request.event), None, _MOST_TRACES)
    traces, before = line.traces[columns], line.read(columns)
    top, event = request.top.picked(traces), request.event.picked(traces)
    versions: list[Section] = []
    for each in compensator, *(compensator.scaled(1 + x) for x in (-WRONG_BY, WRONG_BY)):
        progress(len(versions) / 4)
        versions.append(each.apply(before, traces, before.times))
    measure = partial(estimate_q, top=top, base=event)
    old, new = measure(before), measure(versions[0])
    warnings = compensator.warnings
    if new.band and (band := _made_up(compensator, float(np.nanmean(event)), new)) != new.band:
        new = measure(versions[0], band=band) if band else new
        warnings += () if band else (_HELD_BACK,)
    was, now, low, high = follow_event(versions[0], [before, *versions], event)
    qualities = Quality(old, was), Quality(new, now)
    return Judgement(request, line, *qualities, low, high, warnings + new.warnings)


def judged_levels(project: Project, model: QModel, line: Line) -> JudgingSettings:
    """Those chosen; or else the outermost horizons below the start, or constant times."""
    if model.judging:
        return model.judging
    start = project.typical_time(model.settings.start)
    picked = [
        level
        for horizon in project.all(Horizon, model.seismic)
        if np.isfinite(horizon.picks.times_at(line.traces)).any()
        and project.typical_time(level := Level(horizon=horizon.id)) > start + _LEAST_APART
    ]
    picked.sort(key=project.typical_time)
    if len(picked) > 1:
        return JudgingSettings(top=picked[0], event=picked[-1])
    top, event = usual_times(line.survey, start)
    return JudgingSettings(top=Level(time=top), event=Level(time=event))


def usual_times(survey: Survey, start: float) -> list[float]:
    first = min(max(start, survey.file.start), survey.end)
    return [round(first + share * (survey.end - first), 2) for share in _USUAL_LEVELS]


def _made_up(compensator: Compensator, time: float, found: QEstimate) -> tuple[float, float] | None:
    """The part of the band where the gain follows the loss: beyond it, Q is not what is tested."""
    settings, frequencies = compensator.request.settings, found.base.frequencies
    assert found.band is not None
    if settings.action != "compensate" or settings.mode == "phase":
        return found.band
    inside = (frequencies >= found.band[0]) & (frequencies <= found.band[1])
    full = frequencies[inside & (compensator.shortfall(time, frequencies) < _MADE_UP_DB)]
    if full.size == inside.sum():
        return found.band
    return (
        (float(full[0]), float(full[-1])) if np.ptp(full.tolist() or 0) >= _NARROWEST_BAND else None
    )


def _band_text(low: float, high: float) -> str:
    return "" if math.isnan(low) else f"{low:.0f}–{high:.0f} Hz ({high - low:.0f} wide)"
