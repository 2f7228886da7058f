"""The energy of a plane wave that gets through a stack of elastic layers."""

from collections.abc import Callable
from typing import Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import FloatArray
from qdesk.core._errors import InputError
from qdesk.core.modelling import Earth, normal_response, plane_wave_response

Wave: TypeAlias = Literal["p", "s"]

_LEAST_FLUX = 1e-300


def transmitted_flux(
    earth: Earth, frequencies: ArrayLike, *, wave: Wave = "p", angle: float = 0.0
) -> FloatArray:
    """The share of a plane wave's energy flux that reaches the last layer, as P or as S.

    Parameters
    ----------
    frequencies
        A row, Hz.
    angle
        From the vertical in the first layer, radians.
    """
    speed, f = velocities(earth, wave), as_row(frequencies)
    if not 0 <= angle < np.pi / 2:
        raise InputError(f"The angle must be from 0 to below pi/2 radians, not {angle:g}.")
    if angle == 0:  # P and S do not mix, and obey the same equation
        alone = Earth(earth.thickness, speed, 0.0, earth.density, overburden=earth.overburden)
        impedance = speed * earth.density
        flux = abs(normal_response(alone, f).transmitted) ** 2 * impedance[-1] / impedance[0]
    else:
        slowness = np.sin(angle) / speed[0]
        out = plane_wave_response(earth.elastic, f, slowness, flux=True).transmitted
        as_p, as_s = (out.pp, out.ps) if wave == "p" else (out.sp, out.ss)
        # Beyond its critical angle a wave clings to the interface, and carries nothing away.
        leaves = slowness * earth.vp[-1] < 1, 0 < slowness * earth.vs[-1] < 1
        flux = abs(as_p) ** 2 * leaves[0] + abs(as_s) ** 2 * leaves[1]
    return np.asarray(flux, np.float64).clip(_LEAST_FLUX, 1)


def permuted_flux(
    earth: Earth,
    frequencies: ArrayLike,
    *,
    wave: Wave = "p",
    angle: float = 0.0,
    count: int = 100,
    seed: int = 0,
    progress: Callable[[float], None] | None = None,
) -> FloatArray:
    """The geometric mean of `transmitted_flux` over random orders of the inner layers.

    Shuffling keeps the rocks and loses their order, so this is what they would scatter if they had
    been laid down at random. `progress` is called with the share done, and may raise to stop.
    """
    if count < 1:
        raise InputError(f"At least one permutation is needed, not {count}.")
    rng, total = np.random.default_rng(seed), np.zeros(as_row(frequencies).size)
    order = np.arange(earth.layer_count)
    for done in range(count):
        if progress:
            progress(done / count)
        rng.shuffle(order[1:-1])
        columns = (x[order] for x in (earth.thickness, earth.vp, earth.vs, earth.density))
        thickness, vp, vs, density = columns
        shuffled = Earth(thickness, vp, vs, density, overburden=earth.overburden)
        total += np.log(transmitted_flux(shuffled, frequencies, wave=wave, angle=angle))
    return np.exp(total / count)


def velocities(earth: Earth, wave: Wave) -> FloatArray:
    if wave not in get_args(Wave):
        raise InputError(f"The wave must be p or s, not {wave!r}.")
    if wave == "s" and not earth.vs.all():
        raise InputError(f"Layer {np.argmin(earth.vs) + 1} is a fluid, which no S wave can cross.")
    return earth.vp if wave == "p" else earth.vs


def as_row(frequencies: ArrayLike) -> FloatArray:
    row = np.asarray(frequencies, np.float64).ravel()
    if not row.size or not (np.isfinite(row) & (row >= 0)).all():
        raise InputError("Give at least one frequency, and none that is negative or missing.")
    return row
