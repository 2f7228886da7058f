"""The response of layers to a vertical P wave, by Kennett's recursion."""

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import ComplexArray
from qdesk.core._errors import InputError
from qdesk.core._section import Section
from qdesk.core.modelling._dispersion import CONSTANT_Q, Dispersion, as_frequencies, delay, slowness_by_layer
from qdesk.core.modelling._earth import Earth
from qdesk.core.modelling._interfaces import Response
from qdesk.core.modelling._record import Record

_BLOCK = 2**14
"""Layers times frequencies that are prepared at once, so as to stay in the cache."""
_MOST_LAYERS = 32
"""In a block, so that its products stay within single precision."""


def normal_response(
    earth: Earth,
    frequencies: ArrayLike,
    *,
    dispersion: Dispersion = CONSTANT_Q,
    multiples: bool = True,
    transmission_loss: bool = True,
) -> Response[ComplexArray]:
    """What a vertical P wave of unit displacement, leaving depth zero, gives at each frequency.

    From the bottom up, R = r + (1 - r^2) R' / (1 + r R'), where r is from complex impedances and
    R' is the response of all that lies below. The reflected wave is taken at depth zero, and the
    transmitted one at the top of the half-space.

    Parameters
    ----------
    frequencies
        A row, Hz. They may be complex, and the result has their precision.
    multiples, transmission_loss
        Whether to keep the terms r R' and r^2. Internal multiples make up for much of the loss,
        so they need it.
    """
    f = as_frequencies(frequencies).ravel()
    reflected, transmitted = _below_first_layer(earth, f, dispersion, multiples, transmission_loss)
    across = delay(f * _first_layer_time(earth, f, dispersion))
    return Response(reflected * across**2, transmitted * across)


def normal_trace(
    earth: Earth,
    wavelet: ArrayLike,
    *,
    interval: float,
    sample_count: int,
    start: float = 0.0,
    dispersion: Dispersion = CONSTANT_Q,
    multiples: bool = True,
    transmission_loss: bool = True,
) -> Section:
    """One trace: the reflected `normal_response`, convolved with a wavelet."""
    onset = earth.times[min(1, earth.layer_count - 1)]
    record = Record.of(wavelet, interval, sample_count, start, onset)
    f = record.frequencies
    reflected = _below_first_layer(earth, f, dispersion, multiples, transmission_loss, False)[0]
    return record.traces(reflected * record.after(2 * _first_layer_time(earth, f, dispersion)))


def _first_layer_time(earth: Earth, f: ComplexArray, dispersion: Dispersion) -> ComplexArray:
    thickness = float(earth.thickness[0]) if earth.layer_count > 1 else 0.0
    return thickness * dispersion.slowness(earth.vp[0], earth.inverse_qp[0], f)


def _below_first_layer(
    earth: Earth,
    f: ComplexArray,
    dispersion: Dispersion,
    multiples: bool,
    transmission_loss: bool,
    transmit: bool = True,
) -> tuple[ComplexArray, ComplexArray]:
    """The reflected and, if asked for, transmitted waves, from just above the first interface."""
    if multiples and not transmission_loss:
        raise InputError("Multiples need transmission loss, or else they would create energy.")
    admittances = slowness_by_layer(dispersion, earth.vp * earth.density, earth.inverse_qp, f)
    # Twice each layer's mass for its area, which times admittance is its two-way time.
    mass = np.append(2 * earth.thickness[:-1] * earth.density[:-1], 0).astype(f.dtype)[:, None]
    reflected, transmitted = np.zeros_like(f), np.ones_like(f)
    step = min(_BLOCK // max(f.size, 1) + 1, _MOST_LAYERS)
    for stop in range(earth.layer_count, 1, -step):
        rows = slice(max(stop - step - 1, 0), stop)
        admittance = admittances(rows)
        r = _contrast(admittance[:-1], admittance[1:])
        if rows.start == 0 and earth.overburden:
            r[0] = 0
            transmitted *= np.sqrt(admittance[1] / admittance[0])
        cycles = admittance[1:] * f
        cycles *= mass[rows][1:]
        if transmit:
            transmitted *= np.prod(delay(cycles / 2) * (1 - r * transmission_loss), axis=0)
        two_way = delay(cycles)
        if transmission_loss and not multiples:
            two_way *= 1 - r**2
        if multiples:
            reflected, gain = _reverberate(reflected, r, two_way)
            transmitted *= gain
        else:
            for coefficient, across in zip(r[::-1], two_way[::-1], strict=True):
                reflected *= across
                reflected += coefficient
    return reflected, transmitted


def _contrast(upper: ComplexArray, lower: ComplexArray) -> ComplexArray:
    """(upper - lower) / (upper + lower), by a real division, which is several times as fast."""
    total = upper + lower
    scale = 1 / (total.real**2 + total.imag**2)
    return (upper - lower) * total.conj() * scale


def _reverberate(
    up: ComplexArray, r: ComplexArray, two_way: ComplexArray
) -> tuple[ComplexArray, ComplexArray]:
    """The response above some layers from that below, and their multiples' gain in transmission.

    R is kept as a fraction until the last, because dividing is what takes the time.
    """
    down, turned, echo = np.ones_like(up), np.empty_like(up), np.empty_like(up)
    for coefficient, across in zip(r[::-1], two_way[::-1], strict=True):
        up *= across
        np.multiply(coefficient, up, echo)
        up += np.multiply(coefficient, down, turned)
        down += echo
    return up / down, 1 / down
