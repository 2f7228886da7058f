"""P waves that the thin beds of the demo's seismic reflect to the VSP, so that the two tie."""

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core import FloatArray
from qdesk.core.compensation import attenuate
from qdesk.core.modelling import Earth, convolve, sample_reflections, trace_rays
from qdesk.demo import earth, survey

_TRACED = 12
"""Reflectors below each level; the rays of the beds are interpolated."""
_DEEPEST = 3000.0
_FADE_IN = 0.025, 0.05
"""Seconds after the direct wave. The beds take nothing from it, and so must add nothing to it."""


def bed_reflections(
    units: Earth,
    gamma: ArrayLike,
    wavelet: FloatArray,
    depths: FloatArray,
    offset: float,
    count: int,
) -> FloatArray:
    """Downward and radial motion, `(level, 2, sample)`, beyond what the units' own tops reflect."""
    times, coefficients = (each[0] for each in earth.reflections(np.array([earth.CREST])))
    impedance = units.vp * units.density
    times = np.append(times, units.times[1:])
    coefficients = np.append(coefficients, -np.diff(impedance) / (impedance[1:] + impedance[:-1]))

    below = np.linspace(depths + 0.01, _DEEPEST, _TRACED, axis=1)
    layer = units.layer_at(below)
    two_way = units.times[layer] + 2 * (below - units.tops[layer]) / units.vp[layer]
    rays = trace_rays(units, offset, reflector=below, receiver=depths[:, None])
    spent = rays.down.time + rays.up.time
    size = np.exp(-spent @ np.asarray(gamma)) / (spent @ units.vp)
    angle = np.nan_to_num(rays.up.angle[np.arange(depths.size), :, units.layer_at(depths)])

    def at(wanted: FloatArray, known: FloatArray, values: FloatArray) -> FloatArray:
        return np.array([np.interp(wanted, *each) for each in zip(known, values, strict=True)])

    arrivals = at(times, two_way, rays.time)
    heard = np.interp(arrivals - rays.time[:, :1], _FADE_IN, (0, 1)) * (times < two_way[:, -1:])
    interval, strengths = survey.FINE_INTERVAL, coefficients * heard * at(times, two_way, size)
    spikes = sample_reflections(arrivals, strengths, interval=interval, sample_count=count)
    t_star, angle = (at(spikes.times, rays.time, each) for each in (rays.t_star, angle))
    weakened = attenuate(spikes, t_star, reference_frequency=survey.PEAK_FREQUENCY)
    waves = convolve(weakened, wavelet).samples
    return np.stack([-waves * np.cos(angle), waves * np.sin(angle)], axis=1)
