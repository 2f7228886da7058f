"""A reflector's amplitudes in every shot of a VSP, binned by their points of reflection."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from scipy import fft

from qdesk.core import FloatArray, InputError, IntArray
from qdesk.core.modelling import trace_rays
from qdesk.core.timelapse.internal import pick_amplitudes
from qdesk.core.vsp import LossInversion, Shot
from qdesk.io.files import Progress, part
from qdesk.project.declaration import MS
from qdesk.project.items import Vsp
from qdesk.project.settings.timelapse_ava import AvaSettings
from qdesk.workflows.memo import Memo
from qdesk.workflows.timelapse.ava_picks import USUAL_SEARCH, Amplitudes, EventPicks
from qdesk.workflows.timelapse.ava_result import Wavelet
from qdesk.workflows.timelapse.places import Places
from qdesk.workflows.vsp.corridor import ReflectorRequest
from qdesk.workflows.vsp.inversion import LossRequest
from qdesk.workflows.vsp.shots import open_source
from qdesk.workflows.vsp.velocities import Velocities
from qdesk.workflows.vsp.wavefields import STACKED, Processing

_CLEARANCE = 1.5
"""Periods after the direct wave, within which the separation has damaged a reflection."""
_FLATTEST = np.radians(60)
"""Of the direct wave, whose own amplitude is doubtful where it grazes."""
_ABOVE, _LEVELS_ABOVE = 60.0, 4
"""The least metres and levels over which the velocity above the reflector is measured."""
_BINS = 8
_SHOTS_FOR_AVA = 2


class _Upgoing(NamedTuple):
    """One shot's upgoing P, over its direct wave."""

    velocities: Velocities
    up: Shot
    wavelet: Wavelet
    period: float


class _Rays(NamedTuple):
    """The reflections of many shots, in a row."""

    slowness: FloatArray
    values: FloatArray
    left: FloatArray
    east: FloatArray
    north: FloatArray

    def angles(self, velocity: float) -> FloatArray:
        sines = self.slowness * velocity
        return np.asarray(np.arcsin(np.where(sines < 1, sines, np.nan)))


@dataclass(frozen=True)
class VspPicksRequest:
    surveys: tuple[tuple[str, Processing], ...]
    """Each vintage's name, and how its shots are processed."""
    loss: LossRequest
    """The baseline's, which serves all: a change in the reservoir is not to be corrected away."""
    depth: float | None
    """None takes the strongest reflector."""
    search: float
    each_trace: bool
    on_map: bool
    bin_size: float | None
    interval_velocity: float | None

    @classmethod
    def of(cls, vsps: list[Vsp], depth: float | None, settings: AvaSettings) -> Self:
        surveys = tuple((x.name, Processing.of(x).only(*STACKED)) for x in vsps)
        search = USUAL_SEARCH if settings.search is None else settings.search
        picking = search, settings.each_trace, settings.bins == "map", settings.bin_size
        depth = depth or vsps[0].processing.reflector
        return cls(surveys, LossRequest.of(vsps[0]), depth, *picking, settings.interval_velocity)

    def run(self, progress: Progress) -> EventPicks:
        warnings, loss, parts = [], None, len(self.surveys) + 1
        try:
            loss = self.loss.run(part(progress, 0, parts)).fit
        except InputError as error:
            warnings.append(f"The amplitudes are corrected for spreading alone. {error}")
        nearest = self.surveys[0][1].velocities
        depth = self.depth or ReflectorRequest(self.surveys[0][1]).run().depth
        speed = self.interval_velocity or _velocity_above(nearest, depth)
        # One pulse for every shot and date, so that thin beds tune alike in all.
        band, vintages, wavelets = self.surveys[0][1].sharpened.filters.band, [], []
        for index, (name, steps) in enumerate(self.surveys):
            alike = replace(steps, settings=steps.settings.but(band=band))
            shots = _upgoing(alike, part(progress, index + 1, parts))
            vintages.append(self._reflections(name, shots, depth, loss))
            wavelets.append(shots[0].wavelet)
        places, points, size = self._bins(vintages)
        names = (name for name, _ in self.surveys)
        binned = tuple(
            Amplitudes(
                name,
                _by_point(rays.angles(speed), at, places.count),
                _by_point(rays.values, at, places.count),
                _by_point(rays.left, at, places.count) if loss else None,
            )
            for name, rays, at in zip(names, vintages, points, strict=True)
        )
        time = float(trace_rays(nearest.model.earth, 0.0, reflector=depth).time)
        return EventPicks(
            f"{depth:,.0f} m ({time * MS:,.0f} ms)",
            places,
            np.full(places.count, time),
            binned,
            wavelets[0],
            1.0,
            tuple(warnings),
            {"bin_size": size, "search": self.search, "interval_velocity": round(speed)},
        )

    def _reflections(
        self, name: str, shots: tuple[_Upgoing, ...], depth: float, loss: LossInversion | None
    ) -> _Rays:
        found = [x for shot in shots if (x := self._reflection(shot, depth, loss))]
        if len(found) < _SHOTS_FOR_AVA:
            raise InputError(
                f"{name} records a reflection from {depth:,.0f} m in {len(found)} of its "
                f"{len(shots)} shots. AVA needs shots at several offsets, and levels well above "
                "the reflector."
            )
        return _Rays(*map(np.concatenate, zip(*found, strict=True)))

    def _reflection(self, shot: _Upgoing, depth: float, loss: LossInversion | None) -> _Rays | None:
        velocities, up = shot.velocities, shot.up
        above = up.depths < depth
        if not above.any() or up.source_depth >= depth:
            return None
        rays, arrivals = velocities.reflection(depth)
        after = (arrivals - velocities.first_breaks)[above]
        clear = (after > _CLEARANCE * shot.period) & (arrivals[above] < up.end - shot.period)
        clear &= (up.live[:, 0] & (velocities.model.rays.incidence < _FLATTEST))[above]
        if not clear.any():
            return None
        levels, earth = np.flatnonzero(above)[clear], velocities.model.earth
        (values,), _ = pick_amplitudes(
            up.samples[None, levels, 0],
            (arrivals[None, levels] - up.start) / up.interval,
            search=self.search / up.interval,
            stray=self.each_trace * (self.search or USUAL_SEARCH) / up.interval,
        )
        length = ((rays.down.time + rays.up.time) @ earth.vp)[clear]
        spreading = (velocities.model.rays.down.time @ earth.vp)[levels] / length
        left = _left(shot, levels, depth, loss) / spreading if loss else np.ones(levels.size)
        distance = ((rays.up.time * np.sin(np.nan_to_num(rays.up.angle))) @ earth.vp)[clear]
        bearing = np.nan_to_num(velocities.picked.geometry.bearing)
        east, north = distance * np.sin(bearing), distance * np.cos(bearing)
        return _Rays(rays.slowness[clear], values / spreading, left, east, north)

    def _bins(self, vintages: list[_Rays]) -> tuple[Places, list[IntArray], int]:
        """The bins that any vintage reaches, the bin of each ray, and their size."""
        east, north = np.hstack([(x.east, x.north) for x in vintages])
        distance = np.hypot(east, north)
        size = max(round(self.bin_size or float(f"{distance.max() / _BINS:.1g}")), 1)
        axes = {"East of the well (m)": east, "North of the well (m)": north}
        axes = axes if self.on_map else {"From the well (m)": distance}
        cells = np.rint(np.column_stack(list(axes.values())) / size)
        centres, points = np.unique(cells, axis=0, return_inverse=True)
        places = Places.binned(size, *zip(axes, size * centres.T, strict=True))
        ends = np.cumsum([x.east.size for x in vintages])
        return places, np.split(points.ravel(), ends[:-1]), size


def _velocity_above(velocities: Velocities, depth: float) -> float:
    """From the levels above alone: a layer of the model may straddle the reflector."""
    depths, times = velocities.picked.shot.depths, velocities.profile.vertical_times
    above = np.flatnonzero((depths <= depth) & np.isfinite(times))
    if above.size > 1:
        near = above[-max(np.sum(depths[above] > depths[above[-1]] - _ABOVE), _LEVELS_ABOVE) :]
        if (slowness := np.polyfit(depths[near], times[near], 1)[0]) > 0:
            return float(1 / slowness)
    earth = velocities.model.earth
    return float(earth.vp[earth.layer_at(depth)])


def _left(shot: _Upgoing, levels: IntArray, depth: float, loss: LossInversion) -> FloatArray:
    """The peak of a reflection of one over that of its level's direct wave."""
    up, (pulse, interval) = shot.up, shot.wavelet
    offsets, at, source = up.offsets[levels], up.depths[levels], up.source_depth
    direct, reflected = (
        trace_rays(loss.earth, offsets, reflector=x, receiver=at, source=source)
        for x in (None, depth)
    )
    spectrum, frequencies = abs(fft.rfft(pulse)), fft.rfftfreq(pulse.size, interval)
    held = spectrum > 1e-3 * spectrum.max()
    ratio = loss.amplitude(reflected, frequencies[held]) / loss.amplitude(direct, frequencies[held])
    return np.asarray(ratio @ spectrum[held] / spectrum[held].sum())


def _by_point(values: FloatArray, points: IntArray, count: int) -> FloatArray:
    """`(point, ray)`, filled up with NaN."""
    order = np.argsort(points, kind="stable")
    rank = np.arange(points.size) - np.searchsorted(points[order], points[order])
    table = np.full((count, rank.max() + 1), np.nan)
    table[points[order], rank] = values[order]
    return table


def _process(steps: Processing, progress: Progress) -> tuple[_Upgoing, ...]:
    """Shots that cannot be processed, such as dead ones, are left out."""
    count, shots, problems = len(open_source(steps.shot.recording.source).shots), [], []
    for index in range(count):
        progress(index / count)
        own = replace(steps, shot=replace(steps.shot, index=index))
        try:
            velocities, sharp = own.velocities, own.sharpened
        except InputError as error:
            problems.append(error)
            continue
        wavelet = Wavelet(sharp.filters.pulse(sharp.up.interval), sharp.up.interval)
        shots.append(_Upgoing(velocities, sharp.up, wavelet, sharp.period))
    if not shots:
        raise problems[0]
    return tuple(shots)


_upgoing = Memo(_process, 4)
