"""Applying a Q model to a seismic: the traces in view, or a chunk of the file."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, Self

import numpy as np

from qdesk.core import FloatArray, InputError, IntArray, Section
from qdesk.core.compensation import (
    AutomaticGain,
    Clarity,
    RayPaths,
    angle_paths,
    applied_gain,
    attenuate,
    automatic_gain,
    compensate,
    measure_clarity,
    offset_paths,
    undo_compensation,
)
from qdesk.core.spectra import dominant_frequency
from qdesk.project.declaration import MS
from qdesk.project.document import Project
from qdesk.project.items import QModel, Seismic
from qdesk.project.settings.compensation import CompensationSettings
from qdesk.workflows.levels import Surface
from qdesk.workflows.qlayers import LayeredQ, Placed
from qdesk.workflows.qvolume import VolumeQ
from qdesk.workflows.survey import Line, Source, Survey, open_survey

_TARGET_WINDOW = 0.5
_FALLBACK_FREQUENCY = 30.0  # for blank data, on which it has no effect
_RUNS, _RUN = 8, 32  # stretches of the file in which noise is measured, and traces in each
_DECIBELS_PER_NEPER = 20 / np.log(10)
_NO_VELOCITY = (
    "With no RMS velocity, every offset takes the t* of its samples' own times. "
    "After NMO that undercorrects the far offsets."
)
_NO_QS = "Layers without a Qs take their Qp for the way up too."
_NO_REFERENCE = "Give the reference frequency that the compensation used, or events will shift."


@dataclass(frozen=True)
class CompensationRequest:
    source: Source
    layers: tuple[Placed, ...]
    """From the shallowest down. The first reaches up to the start, wherever that is put."""
    start: Surface
    settings: CompensationSettings
    volume: Source | None = None
    """A Q volume, which takes the place of the layers."""

    @classmethod
    def of(cls, project: Project, model: QModel) -> Self:
        volume = project.find(Seismic, model.volume)
        return cls(
            Source.of(project.get(Seismic, model.seismic)),
            tuple((Surface.of(layer.top, project), layer) for layer in model.layers),
            Surface.of(model.settings.start, project),
            model.settings,
            Source.of(volume) if volume else None,
        )


@dataclass(frozen=True, eq=False)
class _Losses:
    """Of some traces, as `compensate` takes them."""

    t_star: FloatArray
    flat_loss: FloatArray | None
    stretch: FloatArray | None


@dataclass(frozen=True)
class Compensator:
    """A request with its defaults measured on the data, ready for any of the file's traces.

    An export pickles it for its workers, so whatever is measured stays in a cached property.
    """

    request: CompensationRequest
    survey: Survey
    reference_frequency: float

    @staticmethod
    @lru_cache(maxsize=4)
    def of(request: CompensationRequest) -> "Compensator":
        """Panels that ask about the same model share its gain and its operator."""
        survey = open_survey(request.source)
        survey.require_time("Q compensation")
        if np.min(request.start.filled(survey, survey.sampled_traces)) >= survey.end:
            raise InputError(
                f"The start level lies below the end of the record ({survey.end * MS:.0f} ms)."
            )
        target = request.layers[-1][0] if len(request.layers) > 1 and not request.volume else None
        frequency = request.settings.reference_frequency
        return Compensator(request, survey, frequency or _dominant(survey, request.start, target))

    def scaled(self, factor: float) -> Self:
        """With every Q multiplied by `factor`, and all else as it is."""
        settings = self.request.settings
        settings = settings.but(scale=settings.scale * factor, smoothing=self.model.radius)
        return replace(self, request=replace(self.request, settings=settings))

    @cached_property
    def model(self) -> LayeredQ | VolumeQ:
        request = self.request
        if request.volume:
            return VolumeQ.of(self.survey, request.start, request.volume, request.settings)
        return LayeredQ.of(self.survey, request.start, request.layers, request.settings)

    @cached_property
    def automatic(self) -> dict[str, Any]:
        """What the settings come out as where they are unset."""
        file, model, settings = self.survey.file, self.model, self.request.settings
        found: dict[str, Any] = {"reference_frequency": self.reference_frequency}
        found["smoothing"] = model.radius
        if isinstance(model, VolumeQ):
            found["volume_holds"] = model.content
        if settings.gain_limit is None and settings.action == "compensate":
            t_star = self._mean_losses(np.linspace(file.start, self.survey.end, 30))[0]
            gain = applied_gain(np.linspace(0, 0.5 / file.interval, 120), t_star, self._gain)
            found["gain_limit"] = round(20 * np.log10(gain.max()))
        return found

    @property
    def warnings(self) -> tuple[str, ...]:
        request, settings, gathers = self.request, self.request.settings, self.survey.gathers
        without_qs = not request.volume and not all(layer.qs for _, layer in request.layers)
        unsure = settings.action == "undo" and settings.mode != "amplitude"
        cases = {
            _NO_VELOCITY: gathers and gathers.kind == "offset" and settings.velocity is None,
            _NO_QS: settings.wave == "ps" and without_qs,
            _NO_REFERENCE: unsure and settings.reference_frequency is None,
        }
        of_volume = self.model.warnings if isinstance(self.model, VolumeQ) else ()
        return (*of_volume, *(text for text, holds in cases.items() if holds))

    @property
    def gain_text(self) -> str:
        limit = self.request.settings.gain_limit
        return "auto" if limit is None else f"{limit:g} dB"

    def gain_in_decibels(self, times: FloatArray, frequencies: FloatArray) -> FloatArray:
        """`(time, frequency)`, under the model's mean losses. Attenuation is negative."""
        settings, (t_star, flat) = self.request.settings, self._mean_losses(times)
        if settings.mode == "phase":
            return np.zeros((times.size, frequencies.size))
        if self._applies_loss:
            nepers = np.pi * frequencies * t_star
        else:
            nepers = np.log(applied_gain(frequencies, t_star, self._gain))
        return (
            (1 if settings.action == "compensate" else -1) * _DECIBELS_PER_NEPER * (nepers + flat)
        )

    def shortfall(self, time: float, frequencies: FloatArray) -> FloatArray:
        """How much of the loss at a time the gain does not make up, dB."""
        t_star = self._mean_losses(np.array([time]))[0]
        gain = np.log(applied_gain(frequencies, t_star, self._gain))
        return _DECIBELS_PER_NEPER * (np.pi * frequencies * t_star - gain)[0]

    def inverse_q(self, traces: IntArray, times: FloatArray) -> FloatArray:
        """The model's 1/Q from each time down to the next sample's, `(trace, sample)`."""
        interval = self.survey.file.interval
        times = np.atleast_2d(times)
        t_star = self.model.t_star(traces, np.hstack([times, times[:, -1:] + interval]))
        return np.broadcast_to(np.diff(t_star) / interval, (traces.size, times.shape[1]))

    def on_line(self, line: Line, columns: IntArray) -> tuple[Section, Section]:
        """Some columns of a line, before and after."""
        before = line.read(columns)
        return before, self.apply(before, line.traces[columns], before.times)

    def process(self, traces: IntArray, samples: FloatArray, starts: FloatArray) -> FloatArray:
        """Traces as stored, each from its own start. Many threads may call it."""
        section = Section(samples, self.survey.file.interval)
        return self.apply(section, traces, own_times(section, starts)).samples

    def apply(self, section: Section, traces: IntArray, times: FloatArray) -> Section:
        settings, losses = self.request.settings, self._losses(traces, times)
        arguments = vars(losses) | {"reference_frequency": self.reference_frequency}
        if self._applies_loss:
            after = attenuate(section, mode=settings.mode, **arguments)
        else:
            operation = compensate if settings.action == "compensate" else undo_compensation
            after = operation(section, mode=settings.mode, gain_limit=self._gain, **arguments)
        # Attenuation gives the last event a real tail.
        _restore_mutes(section.samples, after.samples, bottom=settings.action != "forward")
        return after

    @property
    def _applies_loss(self) -> bool:
        """An automatic gain cannot be measured again on its result, so the full loss undoes it."""
        action, limit = self.request.settings.action, self.request.settings.gain_limit
        return action == "forward" or (action == "undo" and limit is None)

    @cached_property
    def _gain(self) -> float | AutomaticGain:
        """One gain serves the whole file, so that the view and the export agree."""
        if self.request.settings.mode == "phase":
            return 0
        if (limit := self.request.settings.gain_limit) is not None:
            return limit
        clarity = _clarity(self.survey)
        return automatic_gain(clarity, self._mean_losses(clarity.times)[0].ravel())

    def _losses(self, traces: IntArray, times: FloatArray) -> _Losses:
        paths, model = self._paths(traces, times), self.model
        if paths is None:
            return _Losses(model.t_star(traces, times), model.flat_loss(traces, times), None)
        t_star = model.t_star(traces, paths.zero_offset_times) * paths.lengthening
        flat = model.flat_loss(traces, paths.zero_offset_times)
        return _Losses(t_star, None if flat is None else flat * paths.lengthening, paths.stretch)

    def _paths(self, traces: IntArray, times: FloatArray) -> RayPaths | None:
        gathers, settings = self.survey.gathers, self.request.settings
        if gathers is None:
            return None
        offsets, corrected = gathers.offsets[traces] * gathers.unit, settings.moveout == "corrected"
        if gathers.kind == "angle":
            return angle_paths(times, offsets)
        if settings.velocity is None:
            return None
        velocity, gradient = settings.velocity, settings.velocity_gradient
        return offset_paths(times, offsets, velocity, gradient=gradient, corrected=corrected)

    def _mean_losses(self, times: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Columns of t*, as the traces show it, and of the flat loss."""
        losses = self._losses(self.survey.sampled_traces, times)
        t_star = losses.t_star * (1 if losses.stretch is None else losses.stretch)
        flat = np.zeros((1, 1)) if losses.flat_loss is None else losses.flat_loss
        return t_star.mean(axis=0)[:, None], flat.mean(axis=0)[:, None]


def own_times(section: Section, starts: FloatArray) -> FloatArray:
    """The times of traces that each begin at their own start; one row if those are the same."""
    return (starts[:1] if (starts == starts[0]).all() else starts)[:, None] + section.times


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
