"""Turning traces into pixels. Positions are fractional indices into the samples given."""

import numpy as np

from qdesk.core import FloatArray, IntArray
from qdesk.plots.marks import Pixels

_AVERAGED_FROM = 1.5  # samples per pixel
_EXCURSION = 1.5  # trace spacings that a wiggle swings at the clip level


def pixel_centres(limits: tuple[float, float], count: int) -> FloatArray:
    return limits[0] + (np.arange(count) + 0.5) * (limits[1] - limits[0]) / count


def resample_down(samples: FloatArray, positions: FloatArray) -> FloatArray:
    """Traces at one position per pixel row, as `(row, trace)`.

    Zoomed in, this interpolates. Zoomed out it keeps each row's extremes, because a plain average
    of seismic cancels to nothing.
    """
    step = positions[1] - positions[0] if positions.size > 1 else 1.0
    if step < _AVERAGED_FROM:
        return _cubic(samples, positions)
    high, low = _extremes(samples, positions, step)
    # Lean towards the stronger extreme without switching to it, which would speckle.
    strong, weak = high * high, low * low
    return (high * strong + low * weak) / (strong + weak + np.float32(1e-30))


def sample_down(samples: FloatArray, positions: FloatArray) -> FloatArray:
    """Smooth values at `(row, trace)` positions, linearly; NaN beyond the ends."""
    last = samples.shape[1] - 1
    above = positions.astype(np.int64).clip(0, max(last - 1, 0))
    share = (positions - above).clip(0, 1).astype(np.float32)
    first = above + np.arange(len(samples)) * samples.shape[1]
    upper, lower = samples.take(first), samples.take(first + min(last, 1))
    return np.where(
        abs(positions - last / 2) <= last / 2 + 0.5, upper + (lower - upper) * share, np.nan
    )


def resample_across(rows: FloatArray, positions: FloatArray) -> FloatArray:
    """`(row, trace)` at one position per pixel column, linearly."""
    left = positions.astype(np.int64).clip(0, rows.shape[1] - 1)
    share = (positions - left).clip(0, 1).astype(np.float32)
    image = rows.take(left, axis=1)
    if share.any():
        image += (rows.take(np.minimum(left + 1, rows.shape[1] - 1), axis=1) - image) * share
    return image


def colourise(values: FloatArray, colours: Pixels) -> Pixels:
    """RGBA for values scaled so that the colour map runs from -1 to 1."""
    index = values * np.float32(127) + np.float32(127.5)
    packed = colours.view(np.uint32)[:, 0].take(index.clip(0, 254, out=index).astype(np.uint8))
    return packed[..., None].view(np.uint8)


def wiggle_ink(
    samples: FloatArray,
    rows: FloatArray,
    baselines: FloatArray,
    spacing: float,
    size: tuple[int, float],
) -> FloatArray:
    """How much of each pixel is covered by wiggle traces with their peaks filled, 0 to 1.

    `samples` are scaled to the clip level, `baselines` and `spacing` are in pixels, and `size` is
    the image's width and the line's thickness.
    """
    width, thickness = size
    step = rows[1] - rows[0] if rows.size > 1 else 1.0
    edges = _cubic(samples, np.append(rows, rows[-1] + step) - step / 2)
    high, low = np.maximum(edges[1:], edges[:-1]), np.minimum(edges[1:], edges[:-1])
    if step >= 1:
        highest, lowest = _extremes(samples, rows, step)
        high, low = np.maximum(high, highest), np.minimum(low, lowest)
    # On a steep flank the line is a thin horizontal stroke, so it is drawn lighter than a fill.
    swing = _EXCURSION * spacing
    high, low = baselines + swing * high.clip(-1.4, 1.4), baselines + swing * low.clip(-1.4, 1.4)
    length = high - low + thickness
    weight = np.minimum(thickness * np.hypot(1, high - low) / length, 1)
    ink = _cover(low - thickness / 2, high + thickness / 2, weight, width)
    filled = np.maximum((high + low) / 2, baselines)
    ink += _cover(np.broadcast_to(baselines, filled.shape), filled, np.ones_like(filled), width)
    return ink.clip(0, 1, out=ink)


def inked(pixels: Pixels, ink: FloatArray, shade: int) -> Pixels:
    """Pixels with grey ink laid over them."""
    weight = (ink * 256).astype(np.uint16)[..., None]
    blended = ((pixels * (256 - weight) + weight * np.uint16(shade)) >> 8).astype(np.uint8)
    blended[..., 3] = 255
    return blended


def _cover(left: FloatArray, right: FloatArray, weight: FloatArray, width: int) -> FloatArray:
    """Anti-aliased cover of horizontal strokes: steps up and down, summed along each row."""
    stride = width + 2
    steps = np.zeros(len(left) * stride)
    for edge, sign in ((left, weight), (right, -weight)):
        whole, share = np.divmod(edge.clip(0, width), 1)
        index = (whole.astype(np.int64) + stride * np.arange(len(left))[:, None]).ravel()
        steps += np.bincount(index, (sign * (1 - share)).ravel(), steps.size)
        steps += np.bincount(index + 1, (sign * share).ravel(), steps.size)
    return np.cumsum(steps.reshape(-1, stride)[:, :width], axis=1, dtype=np.float32)


def _rows(samples: FloatArray, low: float, high: float) -> tuple[FloatArray, int]:
    """The samples between two positions as `(sample, trace)`, and the index of the first."""
    first = int(np.clip(low, 0, samples.shape[1] - 1))
    return np.ascontiguousarray(samples[:, first : max(int(high), first) + 2].T), first


def _take(rows: FloatArray, index: IntArray) -> FloatArray:
    return rows.take(index, axis=0, mode="clip")


def _cubic(samples: FloatArray, positions: FloatArray) -> FloatArray:
    """Catmull-Rom interpolation."""
    rows, first = _rows(samples, positions[0] - 2, positions[-1] + 2)
    whole = np.floor(positions).astype(np.int64)
    t = (positions - whole).astype(np.float32)[:, None]
    weights = (
        t * (t * (2 - t) - 1) / 2,
        (t * t * (3 * t - 5) + 2) / 2,
        t * (t * (4 - 3 * t) + 1) / 2,
        t * t * (t - 1) / 2,
    )
    return sum(_take(rows, whole - first + k - 1) * w for k, w in enumerate(weights))  # type: ignore[return-value]


def _extremes(
    samples: FloatArray, positions: FloatArray, step: float
) -> tuple[FloatArray, FloatArray]:
    rows, first = _rows(samples, positions[0] - step, positions[-1] + step)
    low_index = np.ceil(positions - step / 2).astype(np.int64) - first
    high_index = np.maximum(np.ceil(positions + step / 2).astype(np.int64) - first - 1, low_index)
    high = _take(rows, low_index)
    low = high.copy()
    for offset in range(1, int((high_index - low_index).max()) + 1):
        more = _take(rows, np.minimum(low_index + offset, high_index))
        np.maximum(high, more, out=high)
        np.minimum(low, more, out=low)
    return high, low
