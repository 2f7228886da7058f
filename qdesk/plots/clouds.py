"""Very many points as one image, the same on screen and on paper."""

from functools import cache

import numpy as np

from qdesk.core import FloatArray
from qdesk.plots.marks import Cloud, Pixels

_SHADES = 3  # of a point's soft edge


def cloud_pixels(
    cloud: Cloud, x: FloatArray, y: FloatArray, size: tuple[int, int], pixels_per_point: float
) -> Pixels:
    """An image of `size`, as width and height, with the cloud's points at columns x and rows y."""
    stamp = _stamp(round(cloud.size * pixels_per_point, 1), cloud.hollow)
    reach = max(abs(dx) for dx, _, _ in stamp)
    width, height = (side + 4 * reach for side in size)
    x, y = x + 2 * reach, y + 2 * reach
    shown = np.flatnonzero((x >= reach) & (x < width - reach) & (y >= reach) & (y < height - reach))
    # Each pixel holds the number of the point on top, with its shade in the bits above that.
    bits = x.size.bit_length()
    top = np.zeros(width * height, np.uint32)
    top[y[shown].astype(np.intp) * width + x[shown].astype(np.intp)] = shown + 1
    centres = np.flatnonzero(top != 0)
    points = top[centres] - 1
    top[centres] = 0
    for dx, dy, shade in stamp:
        np.maximum.at(top, centres + (dy * width + dx), points | np.uint32(shade << bits))
    inked = np.flatnonzero(top != 0)
    found = top[inked]
    colours = np.ascontiguousarray(cloud.colours).view("<u4")[:, 0]
    alpha = (found >> bits) * (255 // _SHADES)
    top[inked] = colours[found & ((1 << bits) - 1)] & 0xFFFFFF | alpha << 24
    image = top.astype("<u4", copy=False).view(np.uint8).reshape(height, width, 4)
    return image[2 * reach : height - 2 * reach, 2 * reach : width - 2 * reach]


@cache
def _stamp(diameter: float, hollow: bool) -> list[tuple[int, int, int]]:
    """The pixels of one point, from its centre, each with its shade."""
    radius = max(diameter, 1) / 2
    dy, dx = np.indices((2 * int(radius) + 3,) * 2) - (int(radius) + 1)
    distance = np.hypot(dx, dy)
    cover = (radius + 0.5 - distance).clip(0, 1)
    if hollow:
        cover *= (distance + 0.5 - 0.6 * radius).clip(0, 1)
    shades = np.rint(_SHADES * cover).astype(int)
    return list(zip(*(each[shades > 0].tolist() for each in (dx, dy, shades)), strict=True))
