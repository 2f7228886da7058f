"""Gathers of primary P reflections, each along its own ray."""

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import ComplexArray, FloatArray
from qdesk.core._errors import InputError
from qdesk.core._section import Section
from qdesk.core._tapers import fade_in
from qdesk.core.modelling._dispersion import CONSTANT_Q, Dispersion, delay
from qdesk.core.modelling._earth import Earth
from qdesk.core.modelling._interfaces import FLUID_SHEAR, Medium, interface
from qdesk.core.modelling._record import Record

_FAN = 192
"""Rays that are shot through all the layers at once. Each offset is found between two."""
_FADE = np.radians(10)
_BLOCK = 2**14


def ray_gather(
    earth: Earth,
    wavelet: ArrayLike,
    offsets: ArrayLike,
    *,
    interval: float,
    sample_count: int,
    start: float = 0.0,
    dispersion: Dispersion = CONSTANT_Q,
    transmission_loss: bool = True,
    flat: bool = False,
    mute: float | None = None,
) -> Section:
    """A trace for each offset, m, with the PP primary of every interface.

    Each has its exact coefficient, from complex velocities at the reference frequency, and the t*
    of its own ray. There is no geometric spreading. A ray that would run nearly level in some
    layer is left out.

    Parameters
    ----------
    flat
        Put each reflection at its zero-offset time, without stretching its wavelet.
    mute
        Fade out reflections as their angle nears this one, radians, in the fastest layer down to
        the one that reflects. Near a critical angle, primaries alone misrepresent thin beds.
    """
    distance = abs(np.asarray(offsets, np.float64)).ravel()
    if not distance.size or not np.isfinite(distance).all():
        raise InputError("Give at least one offset, and only numbers.")
    onset = earth.times[min(1, earth.layer_count - 1)]
    record = Record.of(wavelet, interval, sample_count, start, onset)
    slowness, time, t_star = _reflections(earth, distance)
    strength = _strengths(earth, slowness, dispersion, transmission_loss)
    if mute is not None:
        sine = np.nan_to_num(slowness) * np.maximum.accumulate(earth.vp)[1:, None]
        margin = (mute - np.arcsin(sine.clip(0, 1))) / _FADE
        strength *= fade_in(margin)
    arrival = np.broadcast_to(earth.times[1:, None], time.shape) if flat else time

    f = record.frequencies
    responses = np.zeros((distance.size, f.size), f.dtype)
    step = max(_BLOCK // f.size, 1)
    for trace, response in enumerate(responses):
        heard = np.isfinite(time[:, trace]) & (arrival[:, trace] < record.latest)
        events = np.flatnonzero(heard & (strength[:, trace] != 0))
        for first in range(0, events.size, step):
            each = events[first : first + step], trace
            travel = time[each][:, None]
            lag = dispersion.slowness(1 / travel, t_star[each][:, None] / travel, f)
            lag += (arrival[each][:, None] - travel - record.origin).astype(np.float32)
            response += strength[each].astype(f.dtype) @ delay(lag * f)
    return record.traces(responses)


def _reflections(earth: Earth, offsets: FloatArray) -> FloatArray:
    """Slowness, time and t*, each `(interface, offset)`; NaN beyond the fan's last ray."""
    height, velocity = 2 * earth.thickness[:-1, None], earth.vp[:-1, None]
    found = np.full((3, height.size, offsets.size), np.nan)
    limits = np.maximum.accumulate(earth.vp[:-1])
    # Each fan serves the interfaces whose fastest overlying layer is about the same.
    group = np.floor(np.log(limits / earth.vp[0]) / 0.1)
    for label in np.unique(group):
        rows = np.flatnonzero(group == label)
        above = slice(rows[-1] + 1)
        fan = np.sin(np.linspace(0, np.pi / 2, _FAN, endpoint=False)) / limits[rows[0]]
        squared = 1 - (fan * velocity[above]) ** 2
        spent = height[above] / velocity[above] / np.sqrt(np.where(squared > 0, squared, np.nan))
        x, t, t_star = (
            np.cumsum(spent * weight, axis=0)[rows]
            for weight in (velocity[above] ** 2, 1, earth.inverse_qp[above, None])
        )
        x *= fan
        nearer = (x[:, None, :] <= offsets[:, None]).sum(axis=-1) - 1
        row, further = np.arange(rows.size)[:, None], np.minimum(nearer + 1, _FAN - 1)
        beyond, gap = offsets - x[row, nearer], x[row, further] - x[row, nearer]
        share = beyond / np.where(gap > 0, gap, np.nan)
        slowness = fan[nearer] + share * (fan[further] - fan[nearer])
        found[:, rows] = (
            slowness,
            t[row, nearer] + beyond * (fan[nearer] + slowness) / 2,  # as dt/dx is the slowness
            t_star[row, nearer] + share * (t_star[row, further] - t_star[row, nearer]),
        )
    return found


def _strengths(
    earth: Earth, slowness: FloatArray, dispersion: Dispersion, transmission_loss: bool
) -> ComplexArray:
    """Reflection coefficients, times what the interfaces above let through both ways."""
    reference = dispersion.reference_frequency
    vs = np.maximum(earth.vs, FLUID_SHEAR * earth.vp)
    p = dispersion.slowness(earth.vp, earth.inverse_qp, reference)[:, None]
    s = dispersion.slowness(vs, earth.inverse_qs, reference)[:, None]

    def coefficients(across: FloatArray) -> tuple[ComplexArray, ComplexArray]:
        upper, lower = (
            Medium.of(earth.density[rows, None], p[rows], s[rows], across)
            for rows in (slice(-1), slice(1, None))
        )
        reflected, transmitted = interface(upper, lower, across, flux=True)
        if earth.overburden:
            reflected.pp[:1], transmitted.pp[:1] = 0, 1
        return reflected.pp, transmitted.pp

    across = np.nan_to_num(slowness)
    strength = coefficients(across)[0]
    if transmission_loss and len(across) > 1:
        count = _FAN // 2
        widest = max(float(across[1:].max()), 1e-12)
        passed = np.cumprod(coefficients(widest * np.linspace(0, 1, count))[1][:-1] ** 2, axis=0)
        position = across[1:] / widest * (count - 1)
        row, nearer = np.arange(len(passed))[:, None], position.astype(int).clip(0, count - 2)
        low, high = passed[row, nearer], passed[row, nearer + 1]
        strength[1:] *= low + (position - nearer) * (high - low)
    return strength
