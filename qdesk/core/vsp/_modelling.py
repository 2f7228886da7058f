"""Three-component shots in a vertical well through flat layers, by rays."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from qdesk.core._arrays import ComplexArray, FloatArray, IntArray
from qdesk.core._errors import InputError
from qdesk.core._section import check_interval
from qdesk.core.modelling import Dispersion, Earth, Modes, Rays, Response, trace_rays, zoeppritz
from qdesk.core.modelling.internal import checked_wavelet, delay
from qdesk.core.rockphysics import Elastic

_NO_DISPERSION = Dispersion("none")
_SILENT = 1e-7
"""Of the wavelet's strongest frequency. Nothing is computed above the last that is stronger."""
_TAIL = 0.25
"""Seconds of padding, for what attenuation spreads around an arrival."""


@dataclass(frozen=True, eq=False)
class ExtraLoss:
    """What a P wave loses beyond the earth's Q. Each is one value for each layer, or one for all.

    A time t at an angle a from the vertical multiplies the amplitude at frequency f by
    exp(-(gamma1 + kappa1 f) t - (gamma3 + kappa3 f) t sin^2 a), where kappa1 is pi / Q.
    """

    gamma1: ArrayLike = 0.0
    """1/s."""
    gamma3: ArrayLike = 0.0
    """1/s."""
    kappa3: ArrayLike = 0.0


_NO_EXTRA_LOSS = ExtraLoss()


class _Arrival(NamedTuple):
    """One wave at some of the levels."""

    levels: IntArray
    time: FloatArray
    t_star: FloatArray
    motion: ComplexArray
    """Downward and away from the source, `(level, 2)`."""


def model_shot(
    earth: Earth,
    wavelet: ArrayLike,
    depths: ArrayLike,
    offset: float,
    *,
    interval: float,
    sample_count: int,
    start: float = 0.0,
    source_depth: float = 0.0,
    loss: ExtraLoss = _NO_EXTRA_LOSS,
    dispersion: Dispersion = _NO_DISPERSION,
    reflections: bool = False,
    conversions: bool = False,
    azimuth: ArrayLike = 0.0,
    coupling: ArrayLike = 1.0,
    noise: float = 0.0,
    seed: int = 0,
) -> FloatArray:
    """Samples as `(level, component, sample)`: Z positive downward, then X and Y.

    Every wave falls off as one over the length of its ray in m. Interfaces take nothing from a
    wave that crosses them: `loss` stands for that. There are no multiples or head waves.

    Parameters
    ----------
    wavelet
        The source, with its middle sample at time zero.
    reflections, conversions
        Add each interface's reflected P wave, and its reflected and transmitted S waves.
    azimuth
        The direction away from the source in the tool's frame, from X toward Y, radians.
        One for each level, or one for all, as is `coupling`, which scales a level.
    noise
        The RMS of white noise, as a share of the weakest level's peak.
    """
    check_interval(interval)
    depth = np.atleast_1d(np.asarray(depths, np.float64))
    if sample_count < 1 or depth.ndim != 1 or not depth.size:
        raise InputError("A shot needs a row of receiver depths and at least one sample.")
    if (depth <= source_depth).any():
        raise InputError("Every receiver must lie below the source.")
    try:
        turn, gain = (np.broadcast_to(x, depth.shape)[:, None] for x in (azimuth, coupling))
        terms = np.array([np.broadcast_to(x, earth.layer_count) for x in vars(loss).values()])
    except ValueError:
        raise InputError(
            "Give the azimuth and coupling once for each level, and each loss once for each layer."
        ) from None
    paths = _Paths(earth, depth, offset, source_depth, terms)
    arrivals = [paths.direct(), *paths.scattered(reflections, conversions)]
    down, away = _record(arrivals, wavelet, interval, sample_count, start, dispersion)
    samples = np.stack([down, away * np.cos(turn), away * np.sin(turn)], axis=1, dtype=np.float32)
    samples *= gain[:, None]
    if noise:
        size = noise * np.hypot(down, away).max(axis=-1).min()
        samples += size * np.random.default_rng(seed).standard_normal(samples.shape, np.float32)
    return samples


@dataclass(frozen=True, eq=False)
class _Paths:
    """The ways from one source to its receivers."""

    earth: Earth
    depths: FloatArray
    offset: float
    source: float
    loss: FloatArray
    """gamma1, gamma3 and kappa3 of each layer."""

    def direct(self) -> _Arrival:
        rays = trace_rays(self.earth, self.offset, receiver=self.depths, source=self.source)
        motion = np.array([np.cos(rays.incidence), np.sin(rays.incidence)], complex)
        return self._arrival(np.arange(self.depths.size), rays, motion)

    def scattered(self, reflections: bool, conversions: bool) -> Iterator[_Arrival]:
        for layer in range(1 + self.earth.overburden, self.earth.layer_count):
            if self.earth.tops[layer] <= self.source:
                continue
            if reflections:
                yield self._reflected(layer, "pp")
            if conversions:
                yield self._reflected(layer, "ps")
            if conversions and self.earth.vs[layer:].all():
                yield self._converted(layer)

    def _reflected(self, layer: int, modes: Literal["pp", "ps"]) -> _Arrival:
        top = self.earth.tops[layer]
        levels = np.flatnonzero(self.depths < top)
        at = self.depths[levels]
        rays = trace_rays(
            self.earth, self.offset, reflector=top, receiver=at, source=self.source, modes=modes
        )
        angle = rays.up.angle[np.arange(at.size), self.earth.layer_at(at)]
        sine, cosine = np.sin(angle), np.cos(angle)
        back = self._coefficients(layer, rays).reflected
        if modes == "pp":
            return self._arrival(levels, rays, back.pp * np.array([-cosine, sine]))
        return self._arrival(levels, rays, back.ps * np.array([sine, cosine]), shear_up=True)

    def _converted(self, layer: int) -> _Arrival:
        """Down to an interface as P, and on down as S."""
        earth, levels = self.earth, np.flatnonzero(self.depths > self.earth.tops[layer])
        shear = np.arange(earth.layer_count) >= layer
        speed = np.where(shear, earth.vs, earth.vp)
        inverse_q = np.where(shear, earth.inverse_qs, earth.inverse_qp)
        mixed = Earth(earth.thickness, speed, 0, earth.density, inverse_q)
        rays = trace_rays(mixed, self.offset, receiver=self.depths[levels], source=self.source)
        motion = np.array([-np.sin(rays.incidence), np.cos(rays.incidence)])
        onward = self._coefficients(layer, rays).transmitted.ps
        paths = _Paths(mixed, self.depths, self.offset, self.source, self.loss * ~shear)
        return paths._arrival(levels, rays, onward * motion)

    def _coefficients(self, layer: int, rays: Rays) -> Response[Modes]:
        earth = self.earth
        upper, lower = (
            Elastic(earth.vp[i], earth.vs[i], earth.density[i]) for i in (layer - 1, layer)
        )
        return zoeppritz(upper, lower, rays.slowness)

    def _arrival(
        self, levels: IntArray, rays: Rays, motion: ComplexArray, shear_up: bool = False
    ) -> _Arrival:
        gamma1, gamma3, kappa3 = self.loss
        legs = [rays.down] if shear_up else [rays.down, rays.up]
        time = np.sum([leg.time for leg in legs], axis=0)
        slant = np.nansum([leg.time * np.sin(leg.angle) ** 2 for leg in legs], axis=0)
        rising = self.earth.vs if shear_up else self.earth.vp
        length = rays.down.time @ self.earth.vp + rays.up.time @ rising
        size = np.exp(-time @ gamma1 - slant @ gamma3) / length
        return _Arrival(levels, rays.time, rays.t_star + slant @ kappa3 / np.pi, (size * motion).T)


def _record(
    arrivals: list[_Arrival],
    wavelet: ArrayLike,
    interval: float,
    count: int,
    start: float,
    dispersion: Dispersion,
) -> FloatArray:
    """Downward and radial motion, `(2, level, sample)`. The first arrival reaches every level."""
    taps = checked_wavelet(wavelet)
    reach = taps.size // 2
    period = 2 * fft.next_fast_len((count + round(_TAIL / interval)) // 2 + taps.size, real=True)
    source = fft.rfft(np.roll(np.pad(taps, (0, period - taps.size)), -reach))
    heard = np.flatnonzero(abs(source) > _SILENT * abs(source).max())[-1] + 1
    f = fft.rfftfreq(period, interval)[:heard].astype(np.float32)
    spectra = np.zeros((2, arrivals[0].levels.size, heard), np.complex64)
    for arrival in arrivals:
        inside = abs((arrival.time - start) / interval - count / 2) < count / 2 + reach
        levels, motion = arrival.levels[inside], arrival.motion[inside]
        time, t_star = arrival.time[inside], arrival.t_star[inside]
        lag = dispersion.slowness(1 / time[:, None], (t_star / time)[:, None], f) - start
        spectra[:, levels] += motion.T[..., None].astype(np.complex64) * delay(lag * f)
    return fft.irfft(spectra * source[:heard].astype(np.complex64), period)[..., :count]
