"""What the inversions report."""

from dataclasses import dataclass

from qdesk.core._arrays import BoolArray, FloatArray, IntArray
from qdesk.core._ranges import RangedQ


@dataclass(frozen=True, eq=False, kw_only=True)
class QLayers:
    """Attenuation in the n - 1 intervals between n levels.

    Attributes
    ----------
    times, levels
        The mean time of each level used, s, and its index among those given.
    inverse_q, inverse_q_low, inverse_q_high
        Each interval's estimate and its 90% range.
    covariance
        Of `inverse_q`. Neighbours share a window, so without smoothing they err in opposite ways.
    t_star, t_star_error
        The loss from the first level down to each, s, and its standard deviation: as measured,
        before any smoothing or constraint.
    bands
        The lowest and highest frequency used in each window, Hz, `(n, 2)`.
    window
        The length of the windows, s.
    traces
        Indices of the traces used.
    """

    times: FloatArray
    levels: IntArray
    inverse_q: FloatArray
    inverse_q_low: FloatArray
    inverse_q_high: FloatArray
    covariance: FloatArray
    t_star: FloatArray
    t_star_error: FloatArray
    bands: FloatArray
    window: float
    traces: IntArray
    warnings: tuple[str, ...]

    @property
    def resolved(self) -> BoolArray:
        """Whether the whole range of each interval's 1/Q lies above zero."""
        return self.inverse_q_low > 0


@dataclass(frozen=True, eq=False, kw_only=True)
class QVersusOffset(RangedQ):
    """Attenuation between two windows of gathers, carried back to zero offset.

    Attributes
    ----------
    inverse_q, inverse_q_low, inverse_q_high
        The estimate at zero offset and its 90% range; NaN when there is no usable band.
    reason
        Why Q is not resolved and what would help; empty when it is.
    band
        The frequencies fitted at the nearest offsets, Hz.
    window, separation
        The length of the windows and the mean time between their centres at zero offset, s.
    traces
        Indices of the traces used.
    looks
        Independent sets of beds: at most one for each gather.
    offsets
        The RMS offset, m, or angle, radians, of each bin of traces.
    apparent, apparent_error
        1/Q as measured in each bin, and its standard deviation. The bins share their beds, so
        their errors are largely the same error.
    fit
        What the regression predicts for `apparent`.
    """

    reason: str
    band: tuple[float, float] | None
    window: float
    separation: float
    traces: IntArray
    looks: float
    offsets: FloatArray
    apparent: FloatArray
    apparent_error: FloatArray
    fit: FloatArray
    warnings: tuple[str, ...]
