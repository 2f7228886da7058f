"""The particle motion at one level, and the traces that it is drawn from."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from qdesk.core import FloatArray
from qdesk.core.vsp import rotate_horizontal, rotate_to_ray
from qdesk.plots.colours import colour_map
from qdesk.plots.marks import (
    INK,
    MUTED,
    Axis,
    ColourBar,
    Curve,
    Dots,
    Mark,
    Plot,
    Polyline,
    Range,
    Raster,
    Rule,
    Span,
    round_up,
)
from qdesk.project.declaration import MS
from qdesk.project.settings.vsp_hodogram import Angle
from qdesk.workflows.vsp.orientation import Orientation

FITTED_COLOUR, CHOSEN_COLOUR = "#cc79a7", "#e69f00"
RECORDED, ROTATED = ("Z", "X", "Y"), ("P", "SV", "Hmin")
HANDLE = 1.08
"""How far from the centre the axis ends. The largest motion in the window is 1."""
_TIME = "Time after first break (ms)"
_LIMITS = -1.2, 1.2
_COLOURS = colour_map("blue-yellow")[55:225]  # without the ends, which are lost in either theme
_SHADES, _POINTS_PER_SHADE = 16, 6
_TRACE_POINTS = 300
_SWING = 0.62  # of the space between two traces
_REACH = 6  # samples on either side that interpolation draws on
_WEAKEST_PLAN = 1e-3


@dataclass(frozen=True, eq=False)
class Hodogram:
    """Times are in ms after the level's first break."""

    orientation: Orientation
    level: int

    @property
    def window(self) -> Range:
        opens, closes = self.orientation.window
        return opens * MS, closes * MS

    @property
    def time_limits(self) -> Range:
        """They hold the window, and stay the same while it is dragged within them."""
        begins, ends = self.orientation.lobe
        step = round_up((ends - begins) * MS / 2)
        opens, closes = self.window
        before, after = max(3, np.ceil(-opens / step)), max(5, np.ceil(closes / step))
        return float(-before * step), float(after * step)

    @cached_property
    def times(self) -> FloatArray:
        return np.linspace(*self.window, _SHADES * _POINTS_PER_SHADE + 1)

    @cached_property
    def motion(self) -> FloatArray:
        """Z, X and Y at the `times`, about their means."""
        motion = self._at(self.times)
        return motion - motion.mean(axis=1, keepdims=True)

    @cached_property
    def colour_bar(self) -> ColourBar:
        opens, closes = self.window
        return ColourBar("Time (ms)", (round(opens, 1), round(closes, 1)), _COLOURS)

    def angle(self, name: Angle) -> float:
        return float(getattr(self.orientation, name)[self.level])

    def traces(self, *, rotated: bool, limits: Range | None = None) -> Plot:
        """The three components on one scale, as recorded or after both rotations."""
        limits = limits or self.time_limits
        times = np.linspace(*limits, _TRACE_POINTS)
        values = self._at(times)[None]
        size = np.linalg.norm(values, axis=1).max() or 1.0
        if rotated:
            turned = rotate_horizontal(values, self.angle("azimuth"))
            values = rotate_to_ray(turned, self.orientation.tilt[self.level])
        marks: list[Mark] = [
            Span(self.window, "Window"),
            Raster(_COLOURS[None], self.window, (-0.7, -0.58)),
            Rule("x", 0, "disabled"),
            *(Curve(times, 2 - i + _SWING * x / size, INK, 1) for i, x in enumerate(values[0])),
        ]
        names = (ROTATED if rotated else RECORDED)[::-1]
        return Plot(Axis(_TIME, limits), Axis("", (-0.7, 2.7), names=names), tuple(marks))

    def plan(self) -> Plot:
        """Seen from above, where Y lies clockwise from X. It has a scale of its own."""
        _, x, y = self.motion / self._plan_size
        gain = f", magnified {self._plan_gain} times" * (self._plan_gain > 1)
        axes = Axis(f"Y{gain}", _LIMITS), Axis(f"X{gain}", _LIMITS)
        marks = *self._axis("azimuth"), *_path(y, x)
        return Plot(*axes, marks, self.colour_bar, aspect=1)

    def section(self) -> Plot:
        """In the vertical plane of the azimuth or, without one, that of X."""
        azimuth = self.angle("azimuth")
        down, away, _ = rotate_horizontal(self.motion[None], azimuth)[0] / self._size
        across = "Hmax, away from the source" if np.isfinite(azimuth) else "X"
        # Up, not Z, so that its axis lies along the bottom like that of the plan beside it.
        axes = Axis(across, _LIMITS), Axis("Up (−Z)", _LIMITS)
        marks = *self._axis("incidence"), *_path(away, -down)
        return Plot(*axes, marks, self.colour_bar, aspect=1)

    @cached_property
    def _size(self) -> float:
        return float(np.linalg.norm(self.motion, axis=0).max()) or 1.0

    @cached_property
    def _plan_gain(self) -> int:
        """The largest of 1, 2, 5, 10... that keeps the horizontal motion within its plot."""
        share = max(np.hypot(*self.motion[1:]).max() / self._size, _WEAKEST_PLAN)
        return max(x * 10**n for n in range(4) for x in (1, 2, 5) if x * 10**n * share <= HANDLE)

    @property
    def _plan_size(self) -> float:
        return self._size / self._plan_gain

    def _axis(self, name: Angle) -> list[Mark]:
        """The axis in use with a handle at its forward end, and the fitted one if that differs."""
        chosen = bool(self.orientation.overridden(name)[self.level])
        fitted = getattr(self.orientation.fitted, name)[self.level]
        ends = np.array([-HANDLE, HANDLE])
        marks: list[Mark] = []
        if chosen:
            x, y = np.outer(direction(name, fitted), ends)
            marks.append(Polyline(x, y, MUTED, 1))
        if np.isfinite(self.angle(name)):
            x, y = np.outer(direction(name, self.angle(name)), ends)
            colour = CHOSEN_COLOUR if chosen else FITTED_COLOUR
            marks += [Polyline(x, y, colour, 1), Dots(x[1:], y[1:], colour)]
        return marks

    def _at(self, times: FloatArray) -> FloatArray:
        """The three components between their samples; at rest where there is no first break."""
        shot, first_break = self.orientation.shot, self.orientation.first_breaks[self.level]
        if np.isnan(first_break):
            return np.zeros((3, times.size))
        at = (first_break + times / MS - shot.start) / shot.interval
        index = np.floor(at).astype(int)[:, None] + np.arange(1 - _REACH, _REACH + 1)
        distance = index - at[:, None]
        weights = np.sinc(distance) * np.sinc(distance / _REACH)
        weights *= ((index >= 0) & (index < shot.sample_count)) / weights.sum(axis=1, keepdims=True)
        return (shot.samples[self.level].take(index, axis=1, mode="clip") * weights).sum(axis=-1)


def direction(name: Angle, angle: float) -> FloatArray:
    """Where an angle points on its own plot, as a unit vector."""
    return np.array([np.sin(angle), np.cos(angle) * (1 if name == "azimuth" else -1)])


def angle_towards(name: Angle, x: float, y: float) -> float:
    """The angle that points at a place on its own plot, to a tenth of a degree."""
    if name == "azimuth":
        degrees = round(np.degrees(np.arctan2(x, y)), 1) % 360
    else:
        degrees = round(np.degrees(np.arctan2(x if x > 0 else 0.0, -y)), 1)
    return float(np.radians(degrees))


def degrees_text(angle: float, missing: str = "undefined") -> str:
    return f"{round(np.degrees(angle), 1) % 360:.1f}°" if np.isfinite(angle) else missing


def ratio_text(value: float, missing: str = "undefined") -> str:
    return f"{value:.3f}" if np.isfinite(value) else missing


def _path(x: FloatArray, y: FloatArray) -> list[Mark]:
    """Points at even steps of time, joined in the colours of the bar."""
    shades = _COLOURS[((np.arange(_SHADES) + 0.5) * len(_COLOURS) / _SHADES).astype(int), :3]
    pieces = (slice(i, i + _POINTS_PER_SHADE + 1) for i in range(0, x.size - 1, _POINTS_PER_SHADE))
    return [
        Polyline(x[piece], y[piece], f"#{shade.tobytes().hex()}", 2.4)
        for piece, shade in zip(pieces, shades, strict=True)
    ]
