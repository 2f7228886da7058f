"""From a well and a seismic to a wavelet, and how far to trust it."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, Self, TypedDict

import numpy as np

from qdesk.core import FloatArray, InputError, Section
from qdesk.core.internal import advanced
from qdesk.core.modelling import convolve
from qdesk.core.tie import (
    WaveletFit,
    average_wavelet,
    chance_predictability,
    extract_wavelet,
    scan_predictability,
)
from qdesk.project.declaration import MS
from qdesk.project.document import Project
from qdesk.project.items import Seismic, Tie, Well
from qdesk.project.settings.tie import TieSettings
from qdesk.workflows.survey import Source, Survey, open_survey
from qdesk.workflows.tie import defaults
from qdesk.workflows.tie.logs import TimedLogs, timed_logs
from qdesk.workflows.tie.traces import Course, Surroundings, course_of
from qdesk.workflows.wells.calibration import timing_only

_SHORTEST_WINDOW = 0.1  # s


class _Scan(TypedDict):
    span: defaults.Span
    length: float
    max_shift: float


@dataclass(frozen=True)
class TieRequest:
    source: Source
    well: Well
    settings: TieSettings

    @classmethod
    def of(cls, project: Project, tie: Tie) -> Self:
        well = timing_only(project.get(Well, tie.well))
        return cls(Source.of(project.get(Seismic, tie.seismic)), well, tie.settings)

    def run(self) -> "TieResult":
        return _tie(self)


@dataclass(frozen=True, eq=False)
class TieResult:
    """Times are the well's, s. The seismic is later than they are by `fit.shift`."""

    request: TieRequest
    logs: TimedLogs
    course: Course
    trace: int
    """The index in the file of the trace that was tied."""
    section: Section
    """That one trace, along the well's path."""
    window: tuple[float, float]
    length: float
    max_shift: float
    fit: WaveletFit
    neighbours: tuple[WaveletFit, ...]
    """The fits of the other traces that were averaged."""
    wavelet: FloatArray
    """That of the fit, or the weighted mean of all. Its middle sample is at time zero."""
    chance: float
    """The predictability that unrelated seismic passes one time in 20, given the same search."""
    searched: int
    """How many traces that search covered."""
    searches: float
    """And how many independent windows."""

    @property
    def survey(self) -> Survey:
        return self.course.survey

    @property
    def automatic(self) -> dict[str, Any]:
        """What the unset settings came out as."""
        return {
            "window": self.window,
            "wavelet_length": self.length,
            "max_shift": self.max_shift,
            "trace": self.trace + 1,
            "radius": self.course.radius(None),
        }

    @property
    def shortest_window(self) -> float:
        """The least that these settings can be given, s."""
        typed = self.request.settings.wavelet_length
        return max(2 * typed if typed else _SHORTEST_WINDOW, 16 * self.section.interval)

    @cached_property
    def synthetic(self) -> FloatArray:
        """On the samples of `section`."""
        spikes = Section(self.logs.reflectivity[None], self.section.interval, self.section.start)
        return convolve(spikes, self.wavelet).samples[0]

    @property
    def surroundings(self) -> Surroundings:
        """The traces that were searched, or else those around the well."""
        return _surroundings(self.course, self.request.settings)


def new_tie(project: Project, seismic: Seismic, well: Well) -> Tie:
    name = project.free_name(f"{well.name} tie", seismic.id)
    return Tie(id=project.new_id("tie"), name=name, seismic=seismic.id, well=well.id)


@lru_cache(maxsize=8)
def _tie(request: TieRequest) -> TieResult:
    settings, survey = request.settings, open_survey(request.source)
    course = course_of(request.well, survey)
    logs = timed_logs(request.well, survey, use_density=settings.density == "log")
    trace = _given_trace(course, settings)
    around = _surroundings(course, settings) if trace is None else None
    section = around.section if around else _one_trace(course, trace or 0)

    span = defaults.usable_span(logs, section)
    max_shift = defaults.automatic_shift(logs) if settings.max_shift is None else settings.max_shift
    length, searches = (
        settings.wavelet_length or defaults.automatic_length(survey.sample, span),
        1.0,
    )
    if settings.window:
        window = _on_the_record(settings.window, logs, section)
        length = settings.wavelet_length or defaults.fitting(length, window, section.interval)
    else:
        chosen = defaults.automatic_window(logs, section, length, max_shift)
        window, searches = chosen.window, chosen.searches
    length = 2 * section.interval * round(length / section.interval / 2)
    scan: _Scan = {"span": window, "length": length, "max_shift": max_shift}

    searched = section
    if around:
        scores = scan_predictability(logs.reflectivity, section, **scan).by_trace
        trace = int(around.traces.flat[np.argmax(np.nan_to_num(scores, nan=-1))])
        section = _one_trace(course, trace)
    elif course.home not in {None, trace}:  # a trace off the well is the pick of a search by eye
        searched = _surroundings(course, settings).section
    assert trace is not None
    fit = extract_wavelet(logs.reflectivity, section, **scan)
    neighbours = _neighbours(course, trace, settings.averaged, logs, fit, window, length)
    return TieResult(
        request,
        logs,
        course,
        trace,
        section,
        window,
        length,
        max_shift,
        fit,
        neighbours,
        wavelet=average_wavelet([fit, *neighbours]),
        chance=chance_predictability(logs.reflectivity, searched, searches=searches, **scan),
        searched=searched.trace_count,
        searches=searches,
    )


def _given_trace(course: Course, settings: TieSettings) -> int | None:
    """None if it has to be searched for."""
    if settings.trace is not None:
        return settings.trace - 1
    return course.home if settings.search == "well" else None


@lru_cache(maxsize=16)
def _one_trace(course: Course, trace: int) -> Section:
    course.cell(trace)
    return course.read(np.array([trace]))


def _surroundings(course: Course, settings: TieSettings) -> Surroundings:
    radius, chosen = course.radius(settings.radius), settings.trace
    if course.home is not None:
        around = course.around(course.home, radius)
        if chosen is None or chosen - 1 in around.traces:
            return around
    return course.everywhere() if chosen is None else course.around(chosen - 1, radius)


def _on_the_record(window: defaults.Span, logs: TimedLogs, section: Section) -> defaults.Span:
    spans = {"seismic": (section.start, section.end), "logs": logs.span}
    for name, (top, base) in spans.items():
        if window[1] <= top or window[0] >= base:
            raise InputError(
                f"The window, {window[0] * MS:.0f}–{window[1] * MS:.0f} ms, misses the {name}, at "
                f"{top * MS:.0f}–{base * MS:.0f} ms."
            )
    return max(window[0], section.start), min(window[1], section.end)


def _neighbours(
    course: Course,
    trace: int,
    count: int,
    logs: TimedLogs,
    fit: WaveletFit,
    window: defaults.Span,
    length: float,
) -> tuple[WaveletFit, ...]:
    """Each is scanned about the first trace's shift, so that a poor one cannot stray."""
    if not (others := course.nearest(trace, count)[1:]).size:
        return ()
    read, fits = course.read(others), []
    moved = Section(advanced(read.samples, fit.shift / read.interval), read.interval, read.start)
    for index in range(others.size):
        try:
            fits.append(
                extract_wavelet(
                    logs.reflectivity,
                    moved,
                    window,
                    length=length,
                    max_shift=length / 4,
                    trace=index,
                )
            )
        except InputError:  # a dead trace
            continue
    return tuple(fits)
