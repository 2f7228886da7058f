"""The vocabulary of a plot. Positions are in the units of its axes.

A colour is "#rrggbb", or a role that the back end fills from its theme.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from qdesk.core import FloatArray
from qdesk.core.internal import true_runs

INK, MUTED, RESULT = "ink", "muted", "result"
TAG_INK = "#101214"
Pixels: TypeAlias = NDArray[np.uint8]
Range: TypeAlias = tuple[float, float]


@dataclass(frozen=True)
class Axis:
    label: str
    limits: Range
    downward: bool = False
    names: tuple[str, ...] = ()
    """For an axis of categories, their names at 0, 1, 2..."""
    least_step: float = 0.0
    """Between ticks: 1 where the axis counts traces."""
    logarithmic: bool = False
    """Limits and positions along it are then powers of ten: 2 is labelled 100."""
    least_extent: float = 4.0
    """How far it can be zoomed in. The default suits traces and milliseconds."""


@dataclass(frozen=True, eq=False)
class Curve:
    """A function of x, broken where y is NaN."""

    x: FloatArray
    y: FloatArray
    colour: str
    width: float = 1.5
    dashed: bool = False
    label: str = ""


@dataclass(frozen=True, eq=False)
class Polyline:
    """A line that may turn back on itself, broken at NaN. It is never thinned, so keep it short."""

    x: FloatArray
    y: FloatArray
    colour: str
    width: float = 1.5
    fill: float = 0.0
    """Above 0, the line is closed, and filled with this opacity."""
    label: str = ""


@dataclass(frozen=True, eq=False)
class Trace:
    """A log's line, broken at NaN, and already thinned to what can be seen."""

    x: FloatArray
    y: FloatArray
    colour: str
    width: float = 1.0
    opacity: float = 1.0


@dataclass(frozen=True, eq=False)
class Patch:
    """A filled polygon with no outline."""

    x: FloatArray
    y: FloatArray
    colour: str
    opacity: float = 1.0


@dataclass(frozen=True, eq=False)
class Ribbon:
    """The area between two curves, broken where they are NaN."""

    x: FloatArray
    low: FloatArray
    high: FloatArray
    colour: str
    opacity: float = 0.22
    outlined: bool = False
    label: str = ""


@dataclass(frozen=True, eq=False)
class Dots:
    x: FloatArray
    y: FloatArray
    colour: str


@dataclass(frozen=True, eq=False)
class Cloud:
    """Any number of points, the later on top. It is drawn again only if its arrays are new."""

    x: FloatArray
    y: FloatArray
    colours: Pixels
    """`(point, channel)`, RGBA."""
    size: float = 4.0
    hollow: bool = False
    opacity: float = 1.0


@dataclass(frozen=True)
class Key:
    """An entry of the legend for some points of a cloud."""

    label: str
    colour: str
    hollow: bool = False


@dataclass(frozen=True)
class Span:
    """A shaded range of x over the plot's whole height."""

    limits: Range
    label: str = ""
    """For a figure's legend; on screen a span explains itself by being dragged."""


@dataclass(frozen=True)
class Rule:
    """A line across the whole plot, at a value of x or y."""

    axis: Literal["x", "y"]
    value: float
    colour: str = MUTED
    width: float = 1.0


@dataclass(frozen=True)
class Tag:
    """A name on a coloured label, which lies to one side of its position."""

    x: float
    y: float
    text: str
    colour: str
    side: Literal["left", "right"] = "left"
    above: bool = False
    until: float | None = None
    """The x that it must not reach past. A longer name is shortened."""


@dataclass(frozen=True, eq=False)
class Raster:
    """RGBA pixels, `(row, column, channel)`. The first row and column lie at x[0] and y[0]."""

    pixels: Pixels
    x: Range
    y: Range
    shown_from: float = -np.inf
    """Nothing is drawn at lower x than this."""
    opacity: float = 1.0


@dataclass(frozen=True, eq=False)
class ColourBar:
    label: str
    limits: Range
    colours: Pixels


@dataclass(frozen=True)
class Legend:
    """A curve in the heading of a strip: its name over a line, and the ends of its scale below."""

    name: str
    unit: str
    left: str
    right: str
    colour: str = INK
    dashed: bool = False

    def worded(self, measure: Callable[[str], float], width: float) -> tuple[str, str]:
        """What stands over the line, and what between the ends. The unit goes where it fits."""
        if measure(f"{self.unit}  ") + 2 * max(measure(self.left), measure(self.right)) <= width:
            return self.name, self.unit
        both = f"{self.name} {self.unit}".strip()
        return both if measure(both) <= width + 2 else self.name, ""


@dataclass(frozen=True)
class Heading:
    """What stands over a strip. One too narrow for legends has an upright title."""

    place: Range
    """The strip's edges, as shares of the plot's width."""
    legends: tuple[Legend, ...] = ()
    title: str = ""


Mark: TypeAlias = (
    Curve | Polyline | Trace | Patch | Ribbon | Dots | Cloud | Key | Span | Rule | Tag | Raster
)


@dataclass(frozen=True, eq=False)
class Plot:
    """Axes and marks, drawn in order. Marks with a label make the legend."""

    x: Axis
    y: Axis
    marks: tuple[Mark, ...] = ()
    colour_bar: ColourBar | None = None
    aspect: float | None = None
    """The height that it must have, as a share of its width, if it is drawn to scale."""
    headings: tuple[Heading, ...] = ()
    """Of strips side by side. They take the place of the x axis."""


def legend_rows(headings: Sequence[Heading]) -> int:
    """How many legends high the headings are; upright titles need two."""
    return max((max(len(each.legends), 2 * bool(each.title), 1) for each in headings), default=1)


def same_plot(one: Plot, other: Plot) -> bool:
    """Whether two plots would be drawn alike. Images are compared by identity."""

    def same(a: object, b: object) -> bool:
        if a is b or not isinstance(a, np.ndarray):
            return a is b or a == b
        return a.ndim == 1 and np.array_equal(a, np.asarray(b), equal_nan=True)

    frames = [
        (each.x, each.y, each.aspect, each.headings, len(each.marks)) for each in (one, other)
    ]
    return frames[0] == frames[1] and all(
        type(a) is type(b) and all(map(same, vars(a).values(), vars(b).values()))
        for a, b in zip(one.marks, other.marks, strict=True)
    )


def unbroken(x: FloatArray, y: FloatArray) -> list[tuple[FloatArray, FloatArray]]:
    """The stretches of a line between its NaNs."""
    known = np.isfinite(x + y)
    if known.size and known.all():
        return [(x, y)]
    return [(x[first:stop], y[first:stop]) for first, stop in true_runs(known)]


def round_up(value: float) -> float:
    """The next of 1, 1.5, 2, 3, 4, 6, 8 times a power of ten, so that live axes seldom jump."""
    power = 10.0 ** np.floor(np.log10(max(value, 1e-12)))
    return float(power * next(x for x in (1, 1.5, 2, 3, 4, 6, 8, 10) if x * power >= value))
