"""What each level's direct arrival says of the loss above it, whatever the layers."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import FloatArray, IntArray, finite
from qdesk.core._errors import InputError
from qdesk.core.vsp._q_frames import frame_arrivals, neighbourly
from qdesk.core.vsp._q_methods import (
    DepthMethod,
    envelope_peaks,
    rise_t_star,
    spectral_t_stars,
    usable_band,
)
from qdesk.core.vsp._q_pulses import Pulses, fit_pulses
from qdesk.core.vsp._shot import Shot, per_level

_FEWEST_LEVELS = 4
_WORST_MISFIT = 0.7
_FEWEST_FREQUENCIES = 4


@dataclass(frozen=True, eq=False, kw_only=True)
class DirectLoss:
    """The direct arrivals of one shot, at the levels that have one.

    Attributes
    ----------
    levels, depths, offsets, source_depth
        The indices of those levels in the shot, and their geometry, m.
    times
        The first breaks, s, refined by matching the pulses.
    t_star
        By each method that needs no spreading, s, apart from a constant. NaN where it failed.
    errors
        In proportion to the standard deviation of each level's t*.
    log_gains, frequencies
        ln of the envelope's peak, with the matched t* undone; and the frequency there, Hz.
    band
        The frequencies used at a typical level, Hz.
    dispersive
        Whether the pulses change their phase as causal absorption makes them.
    vertical
        Whether the amplitudes are those of the vertical component alone.
    """

    levels: IntArray
    depths: FloatArray
    offsets: FloatArray
    source_depth: float
    times: FloatArray
    t_star: Mapping[DepthMethod, FloatArray]
    errors: FloatArray
    log_gains: FloatArray
    frequencies: FloatArray
    band: tuple[float, float]
    dispersive: bool
    vertical: bool
    _read: "Callable[[tuple[float, float] | None], DirectLoss]" = field(repr=False)

    def in_band(self, band: tuple[float, float] | None) -> "DirectLoss":
        """The same arrivals read within other limits, Hz, without fitting the pulses again."""
        return self._read(band)


def measure_direct_loss(
    shot: Shot,
    first_breaks: ArrayLike,
    *,
    band: tuple[float, float] | None = None,
    cycles: float = 4.0,
) -> DirectLoss:
    """Compare the direct arrivals of all levels with one pulse that is fitted to them together.

    Parameters
    ----------
    shot
        Its first component is read: the direct P of a rotated shot, or the vertical if it has
        no other.
    first_breaks
        At each level, s, anywhere from the onset to the peak; NaN leaves a level out.
    band
        Limits on the frequencies used, Hz.
    cycles
        The window's length, in periods of each level's own pulse.
    """
    breaks = per_level(shot, first_breaks)
    if not cycles >= 1:
        raise InputError("The window must be at least one period long.")
    traces = finite(shot.samples[:, 0]).astype(np.float64)
    usable = (np.ptp(traces, axis=1) > 0) & (breaks >= shot.start) & (breaks <= shot.end)
    levels = _enough(np.flatnonzero(usable & (shot.depths > shot.source_depth)), "a first break")
    traces = traces[levels] / abs(traces[levels]).max()
    fit = fit_pulses(frame_arrivals(traces, shot.interval, breaks[levels] - shot.start, cycles))
    return _read_pulses(shot, breaks, levels, fit, band)


def _read_pulses(
    shot: Shot, breaks: FloatArray, levels: IntArray, fit: Pulses, band: tuple[float, float] | None
) -> DirectLoss:
    again = partial(_read_pulses, shot, breaks, levels, fit)
    misfit, weights = fit.misfit, usable_band(fit, band)
    _enough(np.flatnonzero(misfit < _WORST_MISFIT), "a direct arrival that stands above the noise")
    good = (misfit < _WORST_MISFIT) & (weights.sum(axis=1) >= _FEWEST_FREQUENCIES)
    _enough(np.flatnonzero(good), "signal in this band")
    with np.errstate(all="ignore"):  # a level with nothing to read comes out as NaN
        t_stars = spectral_t_stars(fit, weights)
        t_stars["rise-time"] = rise_t_star(fit, weights)
        log_gains, centres = envelope_peaks(fit, weights)
    frequencies = fit.frames.frequencies
    power = (abs(fit.modelled()) ** 2 * weights)[good]
    power /= power.sum(axis=1, keepdims=True)
    width = np.sqrt(power @ frequencies**2 - (power @ frequencies) ** 2)
    used = frequencies[weights[good].mean(axis=0) >= weights[good].mean(axis=0).max() / 2]
    times, levels = fit.phase_times[good], levels[good]
    return DirectLoss(
        levels=levels,
        depths=shot.depths[levels],
        offsets=shot.offsets[levels],
        source_depth=shot.source_depth,
        times=times + np.median((breaks[levels] - times)[:9]),
        t_star={name: each[good] for name, each in t_stars.items()},
        errors=np.hypot(misfit[good], neighbourly(misfit[good], 9)) / neighbourly(width, 9),
        log_gains=log_gains[good],
        frequencies=neighbourly(centres[good]).clip(used[0]),
        band=(float(used[0]), float(used[-1])),
        dispersive=fit.dispersive,
        vertical=shot.component_count == 1,
        _read=again,
    )


def _enough(levels: IntArray, what: str) -> IntArray:
    if levels.size < _FEWEST_LEVELS:
        raise InputError(
            f"Q with depth needs {_FEWEST_LEVELS} levels with {what}, and this shot has "
            f"{levels.size}."
        )
    return levels
