"""The change in attenuation and in travel time across a reservoir, between two surveys."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import BoolArray, FloatArray, IntArray, moving_sum
from qdesk.core._statistics import jackknife_reach
from qdesk.core.timelapse._loss_fit import DoubleRatio, Line, everything, fit_delay, fit_line
from qdesk.core.timelapse._loss_windows import Gate, align

_BLOCKS = 12
_UNEVEN = 2.0  # times the scatter among stretches of traces that noise explains
_POOR_COHERENCE = 0.5
# Clearances under which a taper bends the ratio, and under which a window holds only a tail.
CLIPPED, _TAIL = 0.85, 0.68


@dataclass(frozen=True, eq=False, kw_only=True)
class LossChange:
    """Monitor less baseline, within the reservoir.

    Attributes
    ----------
    inverse_q, inverse_q_low, inverse_q_high
        The change in 1/Q and its 90% range; NaN when there is nothing to fit.
    time_shift
        The delay that builds up across the reservoir, s, apart from any above it. It is the
        phase delay at `frequency`, the baseline's dominant one. Later is positive.
    thickness
        The reservoir's mean time thickness on the baseline, s.
    band
        The frequencies fitted, Hz.
    frequencies, log_ratio, log_ratio_error, fit
        ln of monitor / baseline below over the same above, its standard error, and the line. The
        ratio is NaN where there is no signal, the line outside the band.
    coherence
        The squared coherence of the surveys in the band, above and below.
    reason
        Why the change is not resolved; empty when it is.
    """

    inverse_q: float
    inverse_q_low: float
    inverse_q_high: float
    time_shift: float
    frequency: float
    thickness: float
    band: tuple[float, float] | None
    frequencies: FloatArray
    log_ratio: FloatArray
    log_ratio_error: FloatArray
    fit: FloatArray
    coherence: tuple[float, float]
    reason: str
    warnings: tuple[str, ...]

    @property
    def resolved(self) -> bool:
        """Whether the range leaves out zero."""
        return self.inverse_q_low > 0 or self.inverse_q_high < 0


@dataclass(frozen=True, eq=False)
class LocalChange:
    """As `LossChange`, around each place; NaN where there is no trace or only noise."""

    inverse_q: FloatArray
    inverse_q_low: FloatArray
    inverse_q_high: FloatArray
    time_shift: FloatArray


class ReservoirSpectra:
    """Both surveys' spectra above and below a reservoir, from which changes are quickly fitted.

    Made by `reservoir_spectra` or `vsp_reservoir_spectra`.

    Attributes
    ----------
    traces
        Indices of the traces used.
    windows
        The lengths of the upper and the lower window, s.
    clearance
        How little the tapers take of the reflections, from 0 to 1, in the worse window.
    """

    traces: IntArray
    windows: tuple[float, float]
    clearance: float

    def __init__(
        self,
        above: Gate,
        below: Gate,
        thickness: FloatArray,
        traces: IntArray,
        max_shift: float,
        /,
        *notes: str,
    ) -> None:
        self.traces, self.windows = traces, (above.length, below.length)
        self._thickness, self._notes = thickness, notes
        self._aligned = align(above, below, max_shift)
        self._ratio = DoubleRatio(self._aligned)
        self.clearance = self._aligned.clearance

    def change(self, *, band: tuple[float, float] | None = None) -> LossChange:
        """Over all the traces. The default band is where both windows repeat, Hz."""
        bins, aligned = self._bins(band), self._aligned
        f, whole = aligned.frequencies, self._ratio.ratios(everything)
        line, thickness = fit_line(whole, bins), float(self._thickness.mean())
        scatter = self._scatter(bins)
        value = float(line.t_star[0]) / thickness
        reach = math.hypot(np.fmax(line.reach[0], scatter), self._doubt(line)[0]) / thickness
        delay = fit_delay(whole, bins, line.t_star, aligned.dominant_frequency)[0]
        seen = np.isfinite(whole.variance[0])
        weight = np.where(bins & seen, 1 / whole.variance[0], 0)
        above, below = whole.coherence[:, 0] @ weight / (weight.sum() or np.nan)
        warnings = list(self._notes)
        if min(above, below) < _POOR_COHERENCE:
            warnings.append(
                f"The surveys repeat poorly: their coherence is {above:.2f} above the reservoir "
                f"and {below:.2f} below. Noise, multiples or scattering may pass for a change in Q."
            )
        if _TAIL <= aligned.clearance < CLIPPED:
            warnings.append(
                "The edge of a window cuts through its strongest reflection, which widens the "
                "range. Lengthen the windows, or move the top or the base."
            )
        if scatter > _UNEVEN * line.noise[0]:
            warnings.append(
                "The change differs from place to place, and the traces that lose least count "
                "most. Choose the traces of one area."
            )
        half = (aligned.centres[1] - aligned.centres[0]) / 2
        edges = aligned.centres[bins][[0, -1]] + [-half, half] if bins.any() else None
        found = None if edges is None else (round(float(edges[0]), 1), round(float(edges[1]), 1))
        return LossChange(
            inverse_q=value,
            inverse_q_low=value - reach,
            inverse_q_high=value + reach,
            time_shift=float(aligned.lags.mean() + delay),
            frequency=aligned.dominant_frequency,
            thickness=thickness,
            band=band or found,
            frequencies=f,
            log_ratio=np.where(seen, whole.guesses[0, 0], np.nan),
            log_ratio_error=np.where(seen, np.sqrt(whole.variance[0]), np.nan),
            fit=np.where(bins, line.intercept[0] - np.pi * line.t_star[0] * f, np.nan),
            coherence=(float(above), float(below)),
            reason=_reason(value, reach, aligned.clearance, chosen=band is not None),
            warnings=tuple(warnings),
        )

    def local_change(
        self, places: ArrayLike, radius: int, *, band: tuple[float, float] | None = None
    ) -> LocalChange:
        """From the traces within `radius` places of each place, along every axis.

        `places` holds trace indices laid out as a line or a grid, with -1 for no trace.
        """
        places, bins = np.asarray(places), self._bins(band)
        rows = np.searchsorted(self.traces, places).clip(max=self.traces.size - 1)
        present = self.traces[rows] == places

        def pool(values: FloatArray) -> FloatArray:
            laid = np.moveaxis(values, 0, 1)[rows] * present[..., None, None]
            for axis in range(places.ndim):
                laid = np.moveaxis(moving_sum(np.moveaxis(laid, axis, 0), radius), 0, axis)
            return np.moveaxis(laid[present], 0, 1)

        def mean(values: FloatArray) -> FloatArray:
            total, count = pool(np.stack([values, np.ones_like(values)])[..., None])[..., 0]
            return total / count

        ratios = self._ratio.ratios(pool)
        line, thickness = fit_line(ratios, bins), mean(self._thickness)
        reach = np.hypot(line.reach, self._doubt(line))
        delay = fit_delay(ratios, bins, line.t_star, self._aligned.dominant_frequency)
        found = np.full((4, *places.shape), np.nan)
        found[:3, present] = (line.t_star + np.array([[0], [-1], [1]]) * reach) / thickness
        found[3, present] = mean(self._aligned.lags) + delay
        return LocalChange(*found)

    def _bins(self, band: tuple[float, float] | None) -> BoolArray:
        f = self._aligned.centres
        bins = self._ratio.usable if band is None else (f >= band[0]) & (f <= band[1])
        return bins & (self._aligned.clearance >= _TAIL)

    def _doubt(self, line: Line) -> FloatArray:
        """Loss spreads a pulse and delays it, so on a taper's flank it changes what passes."""
        share = np.interp(self._aligned.clearance, (_TAIL, CLIPPED), (0.3, 0))
        return np.hypot(line.doubt, share * line.t_star)

    def _scatter(self, bins: BoolArray) -> float:
        """Half the 90% range of t*, from leaving out each stretch of traces in turn."""
        blocks = min(_BLOCKS, self.traces.size // 2)
        if blocks < 3:
            return math.nan
        edges = np.linspace(0, self.traces.size, blocks + 1).astype(np.int64)

        def pool(values: FloatArray) -> FloatArray:
            parts = np.hstack([everything(values[:, a:b]) for a, b in pairwise(edges)])
            return everything(parts) - parts

        t_star = fit_line(self._ratio.ratios(pool), bins).t_star
        return jackknife_reach(t_star)


def _reason(value: float, reach: float, clearance: float, *, chosen: bool) -> str:
    if clearance < _TAIL:
        return (
            "A window holds no whole reflection that both surveys share. Lengthen the windows, "
            "or move the top or the base."
        )
    if math.isnan(value) and chosen:
        return "The band holds too few frequencies at which the surveys repeat. Widen it."
    if math.isnan(value):
        return (
            "The surveys repeat at too few frequencies above and below the reservoir. "
            "Try longer windows or more traces."
        )
    if abs(value) <= reach:
        return (
            f"The range holds zero: a change in 1/Q of up to {abs(value) + reach:.2g} could hide."
        )
    return ""
