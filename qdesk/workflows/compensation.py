"""Compensating a seismic for a Q model: the traces in view, or the whole file."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import zip_longest
from typing import Any, Self

import numpy as np

from qdesk import __version__
from qdesk.core import FloatArray, InputError, IntArray, Section
from qdesk.core.compensation import (
    AutomaticGain,
    Clarity,
    applied_gain,
    attenuate,
    automatic_gain,
    compensate,
    layered_t_star,
    measure_clarity,
)
from qdesk.core.spectra import dominant_frequency
from qdesk.project.declaration import MS
from qdesk.project.document import Project
from qdesk.project.items import QModel, Seismic
from qdesk.project.settings.compensation import CompensationSettings, Variation
from qdesk.workflows.levels import Surface
from qdesk.workflows.survey import Line, Source, Survey, open_survey

_TARGET_WINDOW = 0.5
_FALLBACK_FREQUENCY = 30.0  # for blank data, on which it has no effect
_MOST_LAYERS_NOTED = 6
_RUNS, _RUN = 8, 32  # stretches of the file in which noise is measured, and traces in each


@dataclass(frozen=True)
class CompensationRequest:
    source: Source
    layers: tuple[tuple[Surface, float], ...]
    """The top and Q of each layer, from the shallowest down."""
    start: Surface
    settings: CompensationSettings
    forward: bool = False
    variations: tuple[Variation | None, ...] = ()
    """For the layers that have a map."""

    @classmethod
    def of(cls, project: Project, model: QModel) -> Self:
        return cls(
            Source.of(project.get(Seismic, model.seismic)),
            tuple((Surface.of(layer.top, project), layer.q) for layer in model.layers),
            Surface.of(model.settings.start, project),
            model.settings,
            variations=tuple(layer.variation for layer in model.layers),
        )


@dataclass(frozen=True)
class Compensator:
    """A request with its defaults measured on the data, ready for any of the file's traces."""

    request: CompensationRequest
    survey: Survey
    reference_frequency: float

    @classmethod
    def of(cls, request: CompensationRequest) -> Self:
        survey = open_survey(request.source)
        survey.require_time("Q compensation")
        if np.min(request.start.filled(survey, survey.sampled_traces)) >= survey.end:
            raise InputError(
                f"The start level lies below the end of the record ({survey.end * MS:.0f} ms)."
            )
        target = request.layers[-1][0] if len(request.layers) > 1 else None
        frequency = request.settings.reference_frequency
        return cls(request, survey, frequency or _dominant(survey, request.start, target))

    @cached_property
    def automatic(self) -> dict[str, Any]:
        """What the settings come out as where they are unset."""
        found, file = {"reference_frequency": self.reference_frequency}, self.survey.file
        if self.request.settings.gain_limit is None:
            times = np.linspace(file.start, self.survey.end, 30)
            gain = self.gain_in_decibels(times, np.linspace(0, 0.5 / file.interval, 120))
            found["gain_limit"] = round(gain.max())
        return found

    @property
    def gain_text(self) -> str:
        limit = self.request.settings.gain_limit
        return "auto" if limit is None else f"{limit:g} dB"

    @cached_property
    def _gain(self) -> float | AutomaticGain:
        """One gain serves the whole file, so that the view and the export agree."""
        if self.request.settings.mode == "phase":
            return 0
        if (limit := self.request.settings.gain_limit) is not None:
            return limit
        clarity = _clarity(self.survey)
        return automatic_gain(clarity, self._mean_t_star(clarity.times))

    def gain_in_decibels(self, times: FloatArray, frequencies: FloatArray) -> FloatArray:
        """`(time, frequency)`, under the model's mean t*."""
        t_star = self._mean_t_star(times)[:, None]
        return 20 * np.log10(applied_gain(frequencies, t_star, self._gain))

    def on_line(self, line: Line, columns: IntArray) -> tuple[Section, Section]:
        """Some columns of a line, before and after."""
        before = line.read(columns)
        return before, self._apply(before, line.traces[columns], before.times)

    def process(self, traces: IntArray, samples: FloatArray, starts: FloatArray) -> FloatArray:
        """Traces as stored, each from its own start, compensated. Many threads may call it.

        An export calls it once and then pickles `self`, so keep in a cached property whatever is
        measured on the data.
        """
        interval = self.survey.file.interval
        first = starts[:1] if (starts == starts[0]).all() else starts
        times = first[:, None] + interval * np.arange(samples.shape[1])
        return self._apply(Section(samples, interval), traces, times).samples

    def notes(self) -> list[str]:
        """What a later user needs to know to undo this, for the text header."""
        request, settings = self.request, self.request.settings
        action = "Q ATTENUATION" if request.forward else "Q COMPENSATION"
        limit = "" if request.forward else f", GAIN LIMIT {self.gain_text.upper()}"
        layers = [f"Q {q:g} FROM {_describe(top)}" for top, q in request.layers]
        if any(request.variations):
            limit += ", Q FROM MAPS"
        if len(layers) == 1:
            layers = [f"Q {request.layers[0][1]:g}"]
        elif len(layers) > _MOST_LAYERS_NOTED:
            rest = len(layers) - _MOST_LAYERS_NOTED + 1
            layers[_MOST_LAYERS_NOTED - 1 :] = [f"AND {rest} DEEPER LAYERS"]
        return [
            f"{action} BY QDESK {__version__}, STARTING AT {_describe(request.start)}",
            f"MODE {settings.mode.upper()}, REFERENCE {self.reference_frequency:g} HZ{limit}",
            *layers,
        ]

    def _inverse_q(self, traces: IntArray) -> list[FloatArray | float]:
        layers = zip_longest(self.request.layers, self.request.variations)
        return [
            (each.factors.take(traces, mode="clip") if each else 1) / q for (_, q), each in layers
        ]

    def _t_star(self, traces: IntArray, times: FloatArray) -> FloatArray:
        start = self.request.start.filled(self.survey, traces)
        # The first layer reaches up to the start level, wherever that is put.
        deeper = (top.filled(self.survey, traces) for top, _ in self.request.layers[1:])
        return layered_t_star(times, [start, *deeper], self._inverse_q(traces))

    def _mean_t_star(self, times: FloatArray) -> FloatArray:
        return self._t_star(self.survey.sampled_traces, times).mean(axis=0)

    def _apply(self, section: Section, traces: IntArray, times: FloatArray) -> Section:
        request, settings, t_star = self.request, self.request.settings, self._t_star(traces, times)
        reference, mode = self.reference_frequency, settings.mode
        if request.forward:
            after = attenuate(section, t_star, reference_frequency=reference, mode=mode)
        else:
            after = compensate(
                section, t_star, reference_frequency=reference, mode=mode, gain_limit=self._gain
            )
        # Attenuation gives the last event a real tail.
        _restore_mutes(section.samples, after.samples, bottom=not request.forward)
        return after


def _restore_mutes(before: FloatArray, after: FloatArray, *, bottom: bool) -> None:
    """Blank again what was blank at either end. Zeros around a lone pulse are no mute."""
    rows = np.flatnonzero((before[:, 0] == 0) | (before[:, -1] == 0))
    live, count = before[rows] != 0, before.shape[1]
    first, stop = live.argmax(axis=1), count - live[:, ::-1].argmax(axis=1)
    muted = np.count_nonzero(live, axis=1) >= np.maximum(0.9 * (stop - first), count / 4)
    for row, low, high in zip(rows[muted], first[muted], stop[muted], strict=True):
        after[row, :low] = after[row, high if bottom else count :] = 0


@lru_cache(maxsize=8)
def _clarity(survey: Survey) -> Clarity:
    traces = np.arange(survey.file.trace_count)
    parts = np.array_split(traces, min(max(traces.size // _RUN, 1), _RUNS))
    if traces.size > _RUNS * _RUN:
        parts = [part[(part.size - _RUN) // 2 :][:_RUN] for part in parts]
    return measure_clarity([survey.read(part) for part in parts])


@lru_cache(maxsize=8)
def _dominant(survey: Survey, start: Surface, target: Surface | None) -> float:
    """The dominant frequency around the target level; with none, of all below the start."""
    sample = survey.sample
    level = float(np.mean((target or start).filled(survey, survey.sampled_traces)))
    if target is None:
        inside = sample.times >= level
    else:
        inside = abs(sample.times - level) <= _TARGET_WINDOW / 2
    part = replace(sample, samples=sample.samples[:, inside]) if inside.sum() > 16 else sample
    for frequency in map(dominant_frequency, (part, sample)):
        if frequency >= 1:
            return round(frequency, 1)
    return _FALLBACK_FREQUENCY


def _describe(surface: Surface) -> str:
    if surface.picks is None:
        return f"{surface.time * MS:g} MS"
    return surface.name + (f" {surface.time * MS:+g} MS" if surface.time else "")
