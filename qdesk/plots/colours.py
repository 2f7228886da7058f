"""Colour maps, interpolated in the Oklab space so that equal steps look equal."""

from collections.abc import Iterable
from functools import cache

import numpy as np

from qdesk.core import BoolArray, FloatArray
from qdesk.plots.marks import ColourBar, Mark, Pixels, Ribbon
from qdesk.plots.raster import colourise

# Lightness, green-red and blue-yellow at equal steps from the lowest value to the highest.
_ANCHORS: dict[str, list[tuple[float, float, float]]] = {
    "grey": [(0.10, 0, 0), (0.55, 0, 0), (1.0, 0, 0)],
    "blue-red": [(0.42, -0.035, -0.145), (0.975, 0, 0), (0.42, 0.145, 0.07)],
    "blue-amber": [(0.85, -0.065, -0.065), (0.2, 0, 0), (0.85, 0.015, 0.14)],
    # Lightness rises steadily through these, for values that have no natural middle.
    "blue-yellow": [
        (0.3, 0.05, -0.12),
        (0.46, -0.03, -0.1),
        (0.62, -0.1, -0.01),
        (0.77, -0.12, 0.1),
        (0.93, -0.04, 0.17),
    ],
    "plum-cream": [(0.27, 0.06, -0.05), (0.6, 0.13, 0.02), (0.95, 0, 0.05)],
    "heat": [
        (0.4, 0.12, -0.1),
        (0.53, 0.2, 0),
        (0.67, 0.15, 0.12),
        (0.8, 0.04, 0.16),
        (0.95, -0.04, 0.15),
    ],
}
_CLEAR_AT_FIRST = {"heat"}
# Ottosson's published matrices, from Oklab to cone responses and from those to linear sRGB.
_TO_CONES = np.array(
    [[1, 0.39633778, 0.21580376], [1, -0.10556135, -0.06385417], [1, -0.08948418, -1.29148555]]
)
_TO_RGB = np.array(
    [
        [4.07674166, -3.30771159, 0.23096993],
        [-1.26843800, 2.60975740, -0.34131940],
        [-0.00419609, -0.70341861, 1.70761470],
    ]
)
SHADES = {"Not resolved": ("#8a9099", 0.6), "No picks": ("#5e4b28", 1.0)}
"""The colour and opacity of a map where its values are not to be read."""


@cache
def colour_map(name: str) -> Pixels:
    """255 RGBA colours; for seismic, the middle one is zero."""
    position = np.linspace(-1, 1, 255)
    lab = np.array(
        [np.interp(position, np.linspace(-1, 1, x.size), x) for x in np.transpose(_ANCHORS[name])]
    )
    linear = (_TO_RGB @ (_TO_CONES @ lab) ** 3).clip(0, 1)
    rgb = np.where(linear > 0.0031308, 1.055 * linear ** (1 / 2.4) - 0.055, 12.92 * linear)
    alpha = np.interp(position, (-0.8, 0), (name not in _CLEAR_AT_FIRST, 1))
    return np.ascontiguousarray(np.vstack([rgb, alpha]).T * 255 + 0.5).astype(np.uint8)


def coloured(values: FloatArray, bar: ColourBar) -> Pixels:
    """Values in the colours of a bar; clear where they are NaN."""
    low, high = bar.limits
    missing = np.isnan(values)
    pixels = colourise(np.where(missing, 0, (values - low) * (2 / (high - low)) - 1), bar.colours)
    pixels[missing] = 0
    return pixels


def rgba(colour: str, opacity: float = 1.0) -> Pixels:
    """One pixel, from "#rrggbb"."""
    return np.array([*bytes.fromhex(colour[1:]), round(255 * opacity)], np.uint8)


def palette(colours: Iterable[str]) -> Pixels:
    return np.array([rgba(each) for each in colours])


def repeated(colour: str, count: int) -> Pixels:
    """For so many points of one colour."""
    return np.tile(rgba(colour), (count, 1))


def shade(pixels: Pixels, cells: BoolArray, label: str) -> list[Mark]:
    """Paint over the cells of a map that have one of the `SHADES`, and give its legend's key."""
    if not cells.any():
        return []
    (colour, opacity), none = SHADES[label], np.zeros(0)
    pixels[cells] = rgba(colour, opacity)
    # A legend draws its key half as strong again as the ribbon.
    return [Ribbon(none, none, none, colour, opacity / 1.5, label=label)]
