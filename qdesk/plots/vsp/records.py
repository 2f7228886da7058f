"""Any wavefield of a shot, with time across and depth down."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from qdesk.core import FloatArray, IntArray
from qdesk.core.vsp import Shot
from qdesk.plots import raster
from qdesk.plots.colours import colour_map, palette
from qdesk.plots.figures.figure import Columns, Figure, Pane, Room, cropped
from qdesk.plots.frame import within
from qdesk.plots.marks import Axis, Cloud, Key, Mark, Pixels, Plot, Polyline, Raster
from qdesk.plots.seismic import Canvas
from qdesk.project.declaration import MS
from qdesk.project.settings.vsp import RecordSettings
from qdesk.project.view import Extent
from qdesk.workflows.vsp.shots import PickedShot

COMPONENT_NAMES = ("Z", "X", "Y")
COMPONENT_COLOURS = ("#737b87", "#0072b2", "#e69f00")
_ALONE = "#3c424b"  # darker than Z among the three, which must also show in a dark key
AUTOMATIC, MANUAL, KILLED, FLIPPED, CURRENT = "#e0245e", "#00a878", "#d55e00", "#a05fd0", "#3d8fe0"
_FEW_LEVELS = 60
_UNCLIPPED, _CONTRASTS = 0.96, (1.5, 10.0)
_WIGGLE_SPACING = 4.5  # points


def level_spacing(depths: FloatArray) -> float:
    steps = np.diff(np.unique(depths))
    return float(np.median(steps)) if steps.size else 10.0


def record_axes(shot: Shot, time_label: str = "Time (ms)") -> tuple[Axis, Axis]:
    spacing = level_spacing(shot.depths)
    margin = max(2 * spacing, 0.02 * float(np.ptp(shot.depths)))
    depths = float(shot.depths[0] - margin), float(shot.depths[-1] + margin)
    return (
        Axis(time_label, (shot.start * MS, max(shot.end, shot.start + shot.interval) * MS)),
        Axis("Depth (m)", depths, downward=True, least_extent=3 * spacing),
    )


@dataclass(frozen=True)
class RecordPainter:
    """Draws one component, or with None all of them as wiggles over one another."""

    shot: Shot
    component: int | None
    display: RecordSettings
    canvas: Canvas
    scaled_as: Shot | None = None
    """The shot whose amplitudes set the scale, if not this one's own."""

    def paint(self) -> Raster:
        shot, canvas, style = self.shot, self.canvas, self.display.style
        first, last = ((x / MS - shot.start) / shot.interval for x in canvas.extent.x)
        positions = raster.pixel_centres((first, last), canvas.width)
        shown = range(shot.component_count) if self.component is None else [self.component]
        gains = self._gains()[:, None]
        if len(shown) > 1 or style == "wiggle":
            pixels = np.full((canvas.width, canvas.height, 4), 255, np.uint8)
        else:
            scale = gains * self._contrast(gains)
            pixels = self._density(shot.samples[:, shown[0]] * scale, positions)
        if len(shown) > 1 or style != "density":
            levels, baselines, spacing = self._wiggle_places()
            size = canvas.height, 0.8 * canvas.pixels_per_point
            for component in reversed(shown) if levels.size else ():
                samples = shot.samples[levels, component] * gains[levels]
                ink = raster.wiggle_ink(samples, positions, baselines, spacing, size)
                _lay(pixels, ink, COMPONENT_COLOURS[component] if len(shown) > 1 else _ALONE)
        upright = np.ascontiguousarray(pixels.view(np.uint32)[:, ::-1, 0].T)
        return Raster(upright[..., None].view(np.uint8), canvas.extent.x, canvas.extent.y)

    def _gains(self) -> FloatArray:
        """One for each level, so that its components keep their proportions."""
        shot, scaling = self.scaled_as or self.shot, self.display.scaling
        peaks = np.maximum(shot.samples.max(axis=(1, 2)), -shot.samples.min(axis=(1, 2)))
        if scaling != "level" and peaks.any():
            decay = 1 / np.maximum(shot.distances, 1) ** (scaling == "spreading")
            peaks = decay * np.quantile((peaks / decay)[peaks > 0], 0.75)
        gain = 10 ** (self.display.gain / 20)
        return (gain / np.where(peaks > 1e-30, peaks, np.inf)).astype(np.float32)

    def _contrast(self, gains: FloatArray) -> float:
        """Lets the direct wave clip so that reflections show. It is the same for each component."""
        samples = (self.scaled_as or self.shot).samples
        sparse = abs(samples[..., :: max(samples.shape[2] // 200, 1)]).max(axis=1)
        usual = float(np.quantile(sparse * gains, _UNCLIPPED)) / 10 ** (self.display.gain / 20)
        return float(np.clip(1 / max(usual, 1e-9), *_CONTRASTS))

    def _density(self, samples: FloatArray, positions: FloatArray) -> Pixels:
        """As `(time, height)`. A gap between levels stays blank."""
        depths = self.shot.depths
        heights = raster.pixel_centres(self.canvas.extent.y, self.canvas.height)[::-1]
        places = np.interp(heights, depths, np.arange(depths.size))
        image = raster.resample_across(raster.resample_down(samples, positions), places)
        image *= abs(depths[np.rint(places).astype(np.int64)] - heights) <= level_spacing(depths)
        return raster.colourise(image, colour_map("grey"))

    def _wiggle_places(self) -> tuple[IntArray, FloatArray, float]:
        """The levels drawn, their heights above the picture's foot, and the room for each."""
        canvas, depths, live = self.canvas, self.shot.depths, self.shot.live.any(axis=1)
        top, base = canvas.extent.y
        per_metre = canvas.height / (base - top)
        room = level_spacing(depths) * per_metre
        stride = math.ceil(_WIGGLE_SPACING * canvas.pixels_per_point / room)
        heights, room = (base - depths) * per_metre, min(room * stride, canvas.height / 8)
        seen = abs(heights - canvas.height / 2) < canvas.height / 2 + 2 * room
        levels = np.flatnonzero(seen & live & (np.arange(depths.size) % stride == 0))
        return levels, heights[levels], room


def _lay(pixels: Pixels, ink: FloatArray, colour: str) -> None:
    """Blend a colour into the few pixels that hold any ink."""
    flat, touched = pixels.reshape(-1, 4), np.flatnonzero(ink > 0.02)
    weight = ink.ravel()[touched]
    for channel, value in enumerate(bytes.fromhex(colour[1:])):
        before = flat[touched, channel].astype(np.float32)
        flat[touched, channel] = before + (value - before) * weight


def component_keys(names: Sequence[str] = COMPONENT_NAMES) -> list[Mark]:
    return [Key(name, colour) for name, colour in zip(names, COMPONENT_COLOURS, strict=False)]


def pick_marks(picked: PickedShot, component: int | None) -> list[Mark]:
    """First breaks as dots, and a line along each trace that is killed or flipped."""
    shot, times = picked.shot, picked.breaks.times * MS
    marks: list[Mark] = []
    for name, colour, traces in (
        ("Killed", KILLED, picked.killed),
        ("Flipped", FLIPPED, picked.flipped & ~picked.killed),
    ):
        depths = shot.depths[traces.any(axis=1) if component is None else traces[:, component]]
        if depths.size:
            across = np.tile([shot.start * MS, shot.end * MS, np.nan], depths.size)
            marks.append(Polyline(across, np.repeat(depths, 3), colour, 1.2, label=name))
    known = np.isfinite(times)
    inks = palette((AUTOMATIC, MANUAL))
    colours = inks[picked.manual[known].astype(np.int64)]
    size = 6 if shot.level_count <= _FEW_LEVELS else 4
    marks += [Cloud(times[known], shot.depths[known], colours, size), Key("First break", AUTOMATIC)]
    return marks + [Key("Set by the user", MANUAL)] * bool(picked.manual.any())


def record_pane(
    shot: Shot,
    component: int | None,
    display: RecordSettings,
    marks: Sequence[Mark] = (),
    extent: Extent | None = None,
    scaled_as: Shot | None = None,
) -> Pane:
    axes = record_axes(shot)
    shown = within(axes, extent)

    def draw(room: Room) -> Plot:
        picture = RecordPainter(shot, component, display, room.canvas(shown), scaled_as).paint()
        return Plot(*cropped(axes, shown), (picture, *marks))

    return Pane(draw, 0.65)


def record_marks(picked: PickedShot, component: int | None) -> list[Mark]:
    keys = component_keys() if component is None and picked.shot.component_count > 1 else []
    return [*keys, *pick_marks(picked, component)]


def record_figure(
    name: str,
    picked: PickedShot,
    component: int | None,
    display: RecordSettings,
    extent: Extent | None = None,
) -> Figure:
    def table() -> Columns:
        shot = picked.shot
        return {
            "shot": np.full(shot.level_count, picked.number),
            "depth_m": shot.depths,
            "offset_m": shot.offsets,
            "first_break_ms": picked.breaks.times * MS,
        }

    pane = record_pane(picked.shot, component, display, record_marks(picked, component), extent)
    which = "" if component is None else f" · component {COMPONENT_NAMES[component]}"
    note = f"{picked.title}{which} · first breaks at the {picked.breaks.feature}"
    return Figure(f"Records of {name}", (pane,), note, {"first breaks": table})
