"""A corridor stack beside the seismic at the well and the well's synthetic; and one reflector."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import fft

from qdesk.core import BoolArray, FloatArray, InputError, Section
from qdesk.core.internal import advanced
from qdesk.core.modelling import Rays, convolve
from qdesk.core.tie import WaveletFit, chance_predictability, extract_wavelet
from qdesk.core.vsp import Shot
from qdesk.core.vsp.internal import stacking_velocity
from qdesk.project.declaration import MS
from qdesk.project.document import Project
from qdesk.project.items import Seismic, Vsp, Well
from qdesk.workflows.numerals import signed
from qdesk.workflows.survey import Source, open_survey
from qdesk.workflows.tie.logs import logs_on_axis
from qdesk.workflows.tie.traces import course_of
from qdesk.workflows.vsp.shots import PickedShot
from qdesk.workflows.vsp.wavefields import STACKED, Processing
from qdesk.workflows.wells.calibration import timing_only

_TRACES = 7
_PERIODS = 4
"""The length of the filter that matches the stack to the seismic."""
_MAX_SHIFT = 0.05
_FINER = 8
_LEVELS_ABOVE = 8
"""That an automatic reflector must have, for its moveout to show."""


@dataclass(frozen=True, eq=False)
class SeismicMatch:
    """On the stack's samples."""

    name: str
    traces: FloatArray
    """Around the well, whose own is the middle one."""
    matched: FloatArray
    """The stack with the seismic's wavelet and shift."""
    fit: WaveletFit
    chance: float

    @property
    def sentence(self) -> str:
        fit, name = self.fit, self.name
        if fit.predictability <= self.chance:
            return (
                f"The stack predicts {fit.predictability:.0%} of {name}, which is no better "
                f"than chance ({self.chance:.0%})."
            )
        return (
            f"The stack predicts {fit.predictability:.0%} of {name} ({self.chance:.0%} by "
            f"chance), with a shift of {signed(fit.shift * MS, 1)} ms and a phase of "
            f"{signed(np.degrees(fit.phase), 0)}°."
        )


@dataclass(frozen=True, eq=False)
class Corridor:
    """Times are two-way from the VSP's depth zero."""

    picked: PickedShot
    field: Shot
    opens: FloatArray
    """Each level's own time."""
    inside: BoolArray
    stack: Section
    band: tuple[float, float]
    synthetic: FloatArray | None
    """The well's primaries, with the stack's pulse."""
    seismic: SeismicMatch | None
    notes: tuple[str, ...]
    """Why either is missing."""

    @property
    def summary(self) -> str:
        return " ".join([*([self.seismic.sentence] if self.seismic else []), *self.notes])


@dataclass(frozen=True)
class CorridorRequest:
    steps: Processing
    well: Well | None
    source: Source | None
    seismic_name: str

    @classmethod
    def of(
        cls, project: Project, vsp: Vsp, seismic: Seismic | None, index: int | None = None
    ) -> Self:
        well = timing_only(project.get(Well, vsp.settings.well)) if vsp.settings.well else None
        steps = Processing.of(vsp, index).only(*STACKED, "elevation")
        source = Source.of(seismic) if seismic and well else None
        return cls(steps, well, source, seismic.name if seismic else "")

    def run(self) -> Corridor:
        steps, well, notes = self.steps, self.well, []
        (stack, inside), sharp = steps.corridor, steps.sharpened
        synthetic = match = None
        if well is None:
            notes.append("Give the VSP its well to compare it with a synthetic and the seismic.")
        else:
            lead = 2 * steps.velocities.datum_time(well, steps.settings.elevation)
            on_datum = Section(stack.samples, stack.interval, stack.start - lead)
            try:
                synthetic = _synthetic(well, on_datum, sharp.filters.pulse(stack.interval))
            except InputError:
                notes.append(f"{well.name} has no sonic log to make a synthetic from.")
            try:
                match = self._match(well, on_datum, lead) if self.source else None
            except InputError as error:
                notes.append(str(error))
        picked, opens = steps.velocities.picked, steps.rays.two_way[:, 0]
        band, said = sharp.filters.band, tuple(notes)
        return Corridor(picked, sharp.two_way, opens, inside, stack, band, synthetic, match, said)

    def _match(self, well: Well, stack: Section, lead: float) -> SeismicMatch:
        assert self.source is not None
        course = course_of(well, open_survey(self.source))
        if course.home is None:
            raise InputError(course.unplaced)
        row, column = course.cell(course.home)
        columns = (column + np.arange(_TRACES) - _TRACES // 2).clip(0, course.table.shape[1] - 1)
        beside = course.table[row, columns]
        read = course.read(np.where(beside < 0, course.home, beside))
        at_well = Section(read.samples[[_TRACES // 2]], read.interval, read.start)
        series = _on_axis(stack, at_well)[0]
        # Below the well the stack rests on a few levels and an assumed velocity.
        top, base = self.steps.rays.two_way[[0, -1], 0] - lead
        window = max(top + self.steps.settings.corridor_skip, read.start), min(base, read.end)
        period = self.steps.sharpened.period
        length = 2 * read.interval * max(round(_PERIODS * period / read.interval / 2), 2)
        if window[1] - window[0] < 2 * length:
            raise InputError("The levels span too little of the seismic to be matched to it.")
        fit = extract_wavelet(series, at_well, window, length=length, max_shift=_MAX_SHIFT)
        chance = chance_predictability(
            series, at_well, span=window, length=length, max_shift=_MAX_SHIFT
        )
        shaped = convolve(Section(series[None], read.interval, read.start), fit.wavelet)
        matched = Section(
            advanced(shaped.samples, -fit.shift / shaped.interval), read.interval, read.start
        )
        return SeismicMatch(
            self.seismic_name, _on_axis(read, stack), _on_axis(matched, stack)[0], fit, chance
        )


def _synthetic(well: Well, stack: Section, pulse: FloatArray) -> FloatArray:
    logs = logs_on_axis(well, stack.interval, stack.sample_count, stack.start, use_density=True)
    return convolve(Section(logs.reflectivity[None], stack.interval, stack.start), pulse).samples[0]


def _on_axis(section: Section, axis: Section) -> FloatArray:
    """Resampled, without what the coarser of the two cannot hold."""
    size = 2 * fft.next_fast_len(section.sample_count)
    held = fft.rfftfreq(size, section.interval) <= axis.nyquist
    fine = _FINER * fft.irfft(fft.rfft(section.samples, size) * held, _FINER * size)
    count = (section.sample_count - 1) * _FINER + 1
    times = section.start + np.arange(count) * section.interval / _FINER
    return np.array([np.interp(axis.times, times, each[:count], 0, 0) for each in fine])


@dataclass(frozen=True, eq=False)
class Reflector:
    depth: float
    rays: Rays
    """To the levels above it."""
    velocity: float
    """The stacking velocity, m/s."""
    misfit: float

    @property
    def sentence(self) -> str:
        return (
            f"Stacking velocity {self.velocity:,.0f} m/s to the reflector at {self.depth:,.0f} m, "
            f"with a misfit of {self.misfit * MS:.1f} ms."
        )


@dataclass(frozen=True)
class ReflectorRequest:
    steps: Processing

    @classmethod
    def of(cls, vsp: Vsp, index: int | None = None) -> Self:
        return cls(Processing.of(vsp, index).only(*STACKED, "reflector"))

    def run(self) -> Reflector:
        steps = self.steps
        velocities, sharp = steps.velocities, steps.sharpened
        depth = steps.settings.reflector or self._strongest()
        rays, arrivals = velocities.reflection(depth)
        delay, up = steps.settings.delay, sharp.up
        timed = Shot(
            up.samples, up.interval, up.depths, up.offsets, up.start - delay, up.source_depth
        )
        return Reflector(
            depth, rays, *stacking_velocity(timed, arrivals - delay, depth, sharp.period)
        )

    def _strongest(self) -> float:
        stack, times = self.steps.corridor[0], self.steps.rays.two_way[:, 0]
        times, depths = times[_LEVELS_ABOVE:], self.steps.total.depths[_LEVELS_ABOVE:]
        if not times.size:
            raise InputError("There are too few levels to find a reflector. Give its depth.")
        within = (stack.times >= times[0]) & (stack.times <= times[-1])
        best = stack.times[np.argmax(abs(stack.samples[0]) * within)]
        return float(round(np.interp(best, times, depths)))
