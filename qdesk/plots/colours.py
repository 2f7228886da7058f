"""Colour maps, interpolated in the Oklab space so that equal steps look equal."""

from functools import cache

import numpy as np

from qdesk.plots.marks import Pixels

# Lightness, green-red and blue-yellow of the most negative value, zero and the most positive.
_ANCHORS: dict[str, list[tuple[float, float, float]]] = {
    "grey": [(0.10, 0, 0), (0.55, 0, 0), (1.0, 0, 0)],
    "blue-red": [(0.42, -0.035, -0.145), (0.975, 0, 0), (0.42, 0.145, 0.07)],
    "blue-amber": [(0.85, -0.065, -0.065), (0.2, 0, 0), (0.85, 0.015, 0.14)],
}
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


@cache
def colour_map(name: str) -> Pixels:
    """255 opaque RGBA colours; the middle one is zero."""
    position = np.linspace(-1, 1, 255)
    lab = np.array([np.interp(position, (-1, 0, 1), x) for x in np.transpose(_ANCHORS[name])])
    linear = (_TO_RGB @ (_TO_CONES @ lab) ** 3).clip(0, 1)
    rgb = np.where(linear > 0.0031308, 1.055 * linear ** (1 / 2.4) - 0.055, 12.92 * linear)
    return np.ascontiguousarray(np.vstack([rgb, np.ones(255)]).T * 255 + 0.5).astype(np.uint8)
