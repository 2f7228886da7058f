"""The soft edges of windows and bands."""

import numpy as np

from qdesk.core._arrays import FloatArray


def fade_in(progress: FloatArray) -> FloatArray:
    """A raised cosine from 0 to 1 as `progress` goes from 0 to 1, and level outside that."""
    return np.sin(0.5 * np.pi * np.clip(progress, 0, 1)) ** 2


def tukey(count: int, share: float) -> FloatArray:
    """A flat window of `count` samples, of which `share` lies in its two cosine flanks."""
    from_edge = 0.5 - abs((np.arange(count) + 0.5) / count - 0.5)
    return fade_in(2 * from_edge / max(share, 1e-9)).astype(np.float32)


def hann(count: int) -> FloatArray:
    """A Hann window whose zeros lie just outside its `count` samples, so that all of them count."""
    return np.hanning(count + 2)[1:-1]
