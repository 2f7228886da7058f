"""Upgoing waves followed back to their reflectors: P and SV, two-way time, and stacks."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from qdesk.core._arrays import BoolArray, FloatArray, cut_between
from qdesk.core._errors import InputError
from qdesk.core._section import Section
from qdesk.core.modelling import Earth, trace_rays
from qdesk.core.vsp._shot import Shot
from qdesk.core.vsp._velocities import depth_at_time, vertical_time

_REFLECTORS = 48
"""Traced below each level; all else is interpolated."""
_JUST_BELOW = 0.01
_LEAST_COSINE = 0.3
"""Bounds the gain of a wave that arrives nearly across the only component."""
_LOOKING_AHEAD = 5
"""The deepest levels, whose corridor stays open to show what lies below the well."""
_FINER = 4
_LEAST_LEVELS = 3


@dataclass(frozen=True, eq=False)
class Reflections:
    """Rays from flat reflectors at and below each level. All arrays are `(level, reflector)`."""

    two_way: FloatArray
    """Vertical two-way P time from the surface to the reflector, s."""
    time: FloatArray
    """Of the arrival on the record, s."""
    angle: FloatArray
    """From the vertical, at the receiver, radians."""
    distance: FloatArray
    """From the well to the point of reflection, m."""
    spreading: FloatArray
    """How much weaker than the direct wave spreading alone makes the arrival."""

    def to_two_way_time(self, up: Shot) -> Shot:
        """Each reflection of the first component at its vertical two-way time, spreading undone."""
        # Deeper than this, no level has a reflection on its record.
        last = float(_at(np.array([up.end]), self.time, self.two_way).max())
        times = up.interval * np.arange(max(math.ceil(last / up.interval), 1) + 1)
        index = (_at(times, self.two_way, self.time) - up.start) / up.interval
        recorded = (times >= self.two_way[:, :1]) & (index >= 0) & (index <= up.sample_count - 1)
        samples = _resampled(up.samples[:, 0], index) * _at(times, self.two_way, self.spreading)
        return replace(up, samples=(samples * recorded)[:, None], start=0.0)

    def corridor_stack(self, moved: Shot, width: float, skip: float) -> tuple[Section, BoolArray]:
        """One trace, and which `(level, sample)` of a field in two-way time it is the mean of.

        The corridor opens `skip` seconds after each level's own time. Multiples come later.
        """
        after, samples = moved.times - self.two_way[:, :1], moved.samples[:, 0]
        widths = np.full((moved.level_count, 1), width)
        widths[np.flatnonzero(moved.live[:, 0])[-_LOOKING_AHEAD:]] = np.inf
        inside = (after >= skip) & (after <= skip + widths) & (samples != 0)
        stack = (samples * inside).sum(axis=0) / inside.sum(axis=0).clip(1)
        return Section(stack[None], moved.interval, moved.start), inside

    def map_to_midpoints(self, moved: Shot, spacing: float) -> Section:
        """Traces `spacing` metres apart from the well toward the source. It alters amplitudes."""
        place = _at(moved.times, self.two_way, self.distance) / spacing
        level, sample = np.nonzero(moved.samples[:, 0])
        place, values = place[level, sample], moved.samples[level, 0, sample]
        nearer, count = place.astype(np.int64), moved.sample_count
        size = (int(nearer.max(initial=0)) + 2) * count
        cells = np.concatenate([nearer, nearer + 1]) * count + np.tile(sample, 2)
        weights = np.concatenate([nearer + 1 - place, place - nearer])
        total = np.bincount(cells, weights * np.tile(values, 2), size)
        mean = total / np.bincount(cells, weights, size).clip(0.25)
        return Section(mean.reshape(-1, count), moved.interval, moved.start)


def trace_reflections(
    earth: Earth, shot: Shot, first_breaks: FloatArray, *, modes: Literal["pp", "ps"] = "pp"
) -> Reflections:
    """The reflections that reach each level through `earth`, from as deep as the record is long.

    Parameters
    ----------
    first_breaks
        Of every level, s, with none missing. The rays' times are tied to them.
    modes
        The wave on the way down and on the way up.
    """
    top = np.maximum(shot.depths, shot.source_depth)[:, None] + _JUST_BELOW
    deepest = np.maximum(depth_at_time(earth, max(shot.end, shot.interval)), 1.1 * top)
    depths = top + (deepest - top) * np.linspace(0, 1, _REFLECTORS) ** 2
    offsets, levels, source = shot.offsets[:, None], shot.depths[:, None], shot.source_depth
    rays = trace_rays(earth, offsets, reflector=depths, receiver=levels, source=source, modes=modes)
    direct = trace_rays(earth, offsets, receiver=levels, source=source)
    angles = np.nan_to_num(rays.up.angle)
    speed = earth.vp if modes == "pp" else earth.vs
    layer = earth.layer_at(shot.depths + _JUST_BELOW / 2)[:, None, None]
    # Under a faster layer the first reflections of a far shot come before its direct wave.
    time = np.maximum.accumulate(rays.time, axis=1) - direct.time + first_breaks[:, None]
    return Reflections(
        two_way=2 * vertical_time(earth, depths),
        time=time,
        angle=np.take_along_axis(angles, layer, axis=2)[..., 0],
        distance=(rays.up.time * speed * np.sin(angles)).sum(axis=2),
        spreading=np.nan_to_num(rays.spreading / direct.spreading.clip(1), nan=1).clip(1),
    )


def upgoing_modes(up: Shot, p: Reflections, s: Reflections | None) -> tuple[Shot, Shot | None]:
    """Upgoing P and SV, by a rotation that follows the angle of the rays at each time.

    `up` holds Z, then the horizontal that points away from the source. P is positive along its
    ray, so a rise in impedance keeps the sign of the direct wave; SV is positive away from the
    source. The two rays differ in angle, so the axes are oblique. Without `s`, or at a level whose
    horizontal is dead, all of Z is taken for P.
    """
    z, angle_p = up.samples[:, 0], _at(up.times, p.time, p.angle)
    alone = -z / np.maximum(np.cos(angle_p), _LEAST_COSINE)
    if s is None:
        return replace(up, samples=alone[:, None]), None
    radial, angle_s = up.samples[:, 1], _at(up.times, s.time, s.angle)
    skew = np.maximum(np.cos(angle_p - angle_s), _LEAST_COSINE)
    both = up.live[:, :1] & up.live[:, 1:2]
    wave_p = np.where(both, (radial * np.sin(angle_s) - z * np.cos(angle_s)) / skew, alone)
    wave_s = both * (radial * np.cos(angle_p) + z * np.sin(angle_p)) / skew
    return replace(up, samples=wave_p[:, None]), replace(up, samples=wave_s[:, None])


def stacking_velocity(
    up: Shot, arrivals: FloatArray, reflector: float, period: float
) -> tuple[float, float]:
    """V of t = sqrt(x^2 + (2 zc - z)^2) / V for a reflector at depth zc, and the mean misfit, s.

    `up` is zero-phase. The event is picked within a quarter period of `arrivals`, which are NaN at
    levels below the reflector.
    """
    rows = np.flatnonzero(up.live[:, 0] & (arrivals > up.start) & (arrivals < up.end))
    if rows.size < _LEAST_LEVELS:
        raise InputError(f"Fewer than three levels record a reflection from {reflector:.0f} m.")
    lags = np.linspace(-period / 4, period / 4, 41)
    index = (arrivals[rows, None] + lags - up.start) / up.interval
    waves = _resampled(up.samples[rows, 0], index)
    stack = waves.sum(axis=0)
    times = arrivals[rows] + lags[(waves * np.sign(stack[abs(stack).argmax()])).argmax(axis=1)]
    paths = np.hypot(up.offsets, 2 * reflector - up.depths - up.source_depth)[rows]
    velocity = float(np.median(paths / times))
    return velocity, float(abs(times - paths / velocity).mean())


def _at(wanted: FloatArray, known: FloatArray, values: FloatArray) -> FloatArray:
    return np.array([np.interp(wanted, x, y) for x, y in zip(known, values, strict=True)])


def _resampled(traces: FloatArray, index: FloatArray) -> FloatArray:
    """Each trace at its own fractional samples: band-limited to a finer grid, then linear."""
    rows, count = np.arange(len(traces)), traces.shape[1]
    phases = [
        cut_between(traces, rows, np.full(rows.size, x / _FINER), count) for x in range(_FINER)
    ]
    fine, grid = np.stack(phases, axis=2).reshape(rows.size, -1), np.arange(count * _FINER) / _FINER
    return np.array([np.interp(x, grid, y) for x, y in zip(index, fine, strict=True)])
