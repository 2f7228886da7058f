"""The P-SV reflectivity method: plane waves through layers, with every multiple and conversion."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import ComplexArray, FloatArray
from qdesk.core._errors import InputError
from qdesk.core._section import Section
from qdesk.core.modelling._dispersion import CONSTANT_Q, Dispersion, as_frequencies, delay
from qdesk.core.modelling._earth import Earth
from qdesk.core.modelling._interfaces import (
    FLUID_SHEAR,
    Medium,
    Modes,
    Response,
    coupling,
    in_units,
    inverse,
    scaled,
    then,
)
from qdesk.core.modelling._record import Record

_BLOCK = 2**13
"""Layers times slownesses times frequencies that are prepared at once."""


def plane_wave_response(
    earth: Earth,
    frequencies: ArrayLike,
    slowness: ArrayLike,
    *,
    dispersion: Dispersion = CONSTANT_Q,
    flux: bool = False,
) -> Response[Modes]:
    """What plane P and SV waves of unit amplitude, leaving depth zero, give.

    Reflected waves are taken at depth zero, and transmitted ones at the top of the half-space.
    Each array has the shape of `slowness`, and then an axis of frequency.

    Parameters
    ----------
    frequencies
        A row, Hz. They may be complex, and the result has their precision.
    slowness
        Horizontal, s/m.
    flux
        As for `zoeppritz`.
    """
    f = as_frequencies(frequencies).ravel()
    (reflected, transmitted), times = _below_first_layer(earth, f, slowness, dispersion, flux, True)
    across, unit = (delay(f * times[0]), delay(f * times[1])), np.ones_like(f)
    pair = scaled(reflected, across, across), scaled(transmitted, across, (unit, unit))
    shape = (*np.shape(slowness), f.size)
    return Response(*(Modes(*(x.reshape(shape) for x in modes)) for modes in pair))


def plane_wave_gather(
    earth: Earth,
    wavelet: ArrayLike,
    slowness: ArrayLike,
    *,
    interval: float,
    sample_count: int,
    start: float = 0.0,
    dispersion: Dispersion = CONSTANT_Q,
    modes: Literal["pp", "ps", "sp", "ss"] = "pp",
    shifts: ArrayLike = 0.0,
) -> Section:
    """A trace for each horizontal slowness, s/m: the reflected response against intercept time.

    Parameters
    ----------
    modes
        The wave that leaves depth zero, and the one that is recorded there.
    shifts
        A delay for each trace, s, such as will line up one reflection.
    """
    if modes not in Modes._fields:
        raise InputError(f"The modes must be pp, ps, sp or ss, not {modes!r}.")
    across = _checked(slowness).reshape(-1, 1)
    if np.size(shifts) not in {1, across.size} or not np.isfinite(shifts).all():
        raise InputError("Give one shift for each slowness, or one for all.")
    legs, shift = ["ps".index(letter) for letter in modes], np.reshape(shifts, (-1, 1))
    if 1 in legs and not earth.vs[0]:
        raise InputError("The first layer is a fluid, so no S wave can cross it.")
    vertical = sum(
        np.sqrt(((earth.vp, earth.vs)[leg][0] ** -2.0 - across**2).clip(0)) for leg in legs
    )
    onset = np.min(shift + vertical * earth.tops[min(1, earth.layer_count - 1)])
    record = Record.of(wavelet, interval, sample_count, start, float(onset))
    below, times = _below_first_layer(earth, record.frequencies, across, dispersion, False, False)
    arrival = record.after(times[legs[0]] + times[legs[1]] + shift)
    return record.traces(getattr(below.reflected, modes) * arrival)


def _checked(slowness: ArrayLike) -> FloatArray:
    across = np.asarray(slowness, np.float64)
    if not across.size or not np.isfinite(across).all():
        raise InputError("Give at least one slowness, and only numbers.")
    return across


def _below_first_layer(
    earth: Earth,
    f: ComplexArray,
    slowness: ArrayLike,
    dispersion: Dispersion,
    flux: bool,
    transmit: bool,
) -> tuple[Response[Modes], list[ComplexArray]]:
    """The response from just above the first interface, and the P and S times down to there."""
    across = _checked(slowness).astype(f.real.dtype).reshape(-1, 1)
    columns = (np.append(earth.thickness[:-1], 0), earth.density, earth.vp, earth.inverse_qp)
    columns_s = (np.maximum(earth.vs, FLUID_SHEAR * earth.vp), earth.inverse_qs)
    thickness, density, vp, loss_p, vs, loss_s = (
        x.astype(f.real.dtype)[:, None, None] for x in (*columns, *columns_s)
    )

    def medium(rows: slice | int) -> Medium:
        p = dispersion.slowness(vp[rows], loss_p[rows], f)
        return Medium.of(density[rows], p, dispersion.slowness(vs[rows], loss_s[rows], f), across)

    zero = np.zeros((across.size, f.size), f.dtype)
    reflected, transmitted = Modes(zero, zero, zero, zero), Modes(zero + 1, zero, zero, zero + 1)
    step = max(_BLOCK // max(zero.size, 1), 4)
    for stop in range(earth.layer_count, 1, -step):
        rows = slice(max(stop - step - 1, 0), stop)
        block = medium(rows)
        upper, lower = block.layers(slice(-1)), block.layers(slice(1, None))
        same, other = coupling(upper, lower, across)
        if rows.start == 0 and earth.overburden:
            _pass_through(same, other, upper.layers(0), lower.layers(0))
        p, s = (delay(thickness[rows][1:] * f * x) for x in lower.vertical)
        for i in reversed(range(len(p))):
            phase = p[i], s[i]
            below = scaled(reflected, phase, phase)
            along, against = Modes(*(x[i] for x in same)), Modes(*(x[i] for x in other))
            entering = inverse(Modes(*map(np.add, along, then(below, against))))
            reflected = then(entering, Modes(*map(np.add, against, then(below, along))))
            if transmit:
                transmitted = then(
                    entering, Modes(*map(np.multiply, transmitted, (p[i], p[i], s[i], s[i])))
                )
    first = medium(0)
    times = [thickness[0] * x for x in first.vertical]
    return in_units(reflected, transmitted, first, medium(-1), flux), times


def _pass_through(same: Modes, other: Modes, upper: Medium, lower: Medium) -> None:
    """Make the first interface hand on each wave's energy whole."""
    for each in (*same, *other):
        each[0] = 0
    same.pp[0], same.ss[0] = map(np.divide, lower.units(flux=True), upper.units(flux=True))
