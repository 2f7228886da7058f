from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx

from qdesk.core import InputError
from qdesk.core.modelling import Earth, ricker, trace_rays
from qdesk.core.vsp import (
    Shot,
    design_deconvolution,
    model_shot,
    separate_waves,
    trace_reflections,
    velocity_profile,
)
from qdesk.core.vsp._velocities import steadily_later
from qdesk.core.vsp.internal import stacking_velocity, thomsen_delta, upgoing_modes

THICKNESS, VP = np.array([500.0, 300, 300, 400]), np.array([2000.0, 2500, 2200, 3000, 3600])
DENSITY = np.array([2000.0, 2200, 2100, 2300, 2450])
EARTH = Earth(THICKNESS, VP, VP / 2, DENSITY, 0.01, 0.01)
UNIFORM = Earth([900.0], 2500, 1250, [2000, 2500])
EVEN = np.arange(205.0, 1200, 10)
UNEVEN = np.sort(np.random.default_rng(0).choice(np.arange(205.0, 1200, 5), 100, replace=False))
DT = 0.002


def record(earth, offset, depths=EVEN, **waves):
    wavelet = ricker(35, DT)
    samples = model_shot(earth, wavelet, depths, offset, interval=DT, sample_count=700, **waves)
    return Shot(samples, DT, depths, offset)


def picks(earth, shot):
    return trace_rays(earth, shot.offsets, receiver=shot.depths).time


def error(found, true):
    return np.linalg.norm(found - true) / np.linalg.norm(true)


@cache
def parts(offset, earth=EARTH):
    """The direct wave, and the reflected P alone."""
    down = record(earth, offset)
    return down, replace(
        down, samples=record(earth, offset, reflections=True).samples - down.samples
    )


@pytest.mark.parametrize("method", ["median", "f-k"])
@pytest.mark.parametrize("depths", [EVEN, UNEVEN], ids=["even", "uneven"])
@pytest.mark.parametrize("components", [1, 3])
def test_the_upgoing_field_is_the_modelled_reflections(method, depths, components):
    rng = np.random.default_rng(1)
    gain = rng.uniform(0.75, 1.25, (depths.size, 1, 1))
    gain[[7, 40, 41]] = 0
    whole = record(EARTH, 150, depths, reflections=True)
    true = (gain * (whole.samples - record(EARTH, 150, depths).samples))[:, :components]
    shot = replace(whole, samples=(gain * whole.samples)[:, :components])
    rough = np.round(picks(EARTH, shot) / DT) * DT
    rough[[7, 20]] = np.nan
    down, up = separate_waves(shot, rough, method=method)
    # Within a period of the direct wave, a reflection cannot be told from a change in coupling.
    clear = (shot.times > picks(EARTH, shot)[:, None] + 1 / 35)[:, None]
    assert error(up.samples * clear, true * clear) < 0.2
    assert error(down.samples, shot.samples - true) < 0.05
    assert not up.samples[[7, 40, 41]].any()


def test_the_f_k_filter_also_takes_a_slow_downgoing_wave_for_downgoing():
    def wave(velocity, delay):
        phase = (np.pi * 25 * (DT * np.arange(700) - delay - EVEN[:, None] / velocity)) ** 2
        return ((1 - 2 * phase) * np.exp(-phase))[:, None]

    shot = Shot(wave(2500, 0) + 0.3 * wave(1500, 0.1), DT, EVEN, 0)
    left = {
        method: np.linalg.norm(separate_waves(shot, EVEN / 2500, method=method)[1].samples)
        for method in ("median", "f-k")
    }
    assert left["f-k"] < 0.3 * left["median"]


def test_what_cannot_be_separated_is_refused():
    shot = parts(150)[0]
    with pytest.raises(InputError, match="no first breaks"):
        separate_waves(shot, EVEN * np.nan)
    with pytest.raises(InputError, match="3 live levels"):
        separate_waves(Shot(shot.samples[:2], DT, EVEN[:2], 150), [0.1, 0.11])


def test_upgoing_p_and_sv_come_apart():
    down, p_only = parts(600, UNIFORM)
    above = EVEN < 900
    both = record(UNIFORM, 600, reflections=True, conversions=True).samples - down.samples
    up, breaks = replace(down, samples=both * above[:, None, None]), picks(UNIFORM, down)
    rays = [trace_reflections(UNIFORM, up, breaks, modes=modes) for modes in ("pp", "ps")]
    p, sv = upgoing_modes(up, *rays)
    s_only = up.samples - p_only.samples
    assert error(abs(p.samples[:, 0]), np.linalg.norm(p_only.samples, axis=1)) < 0.03
    assert error(abs(sv.samples[:, 0]), np.linalg.norm(s_only, axis=1)) < 0.05


def moved(earth, shot):
    breaks = picks(earth, shot)
    down, up = separate_waves(shot, breaks)
    rays = trace_reflections(earth, shot, breaks)
    along = replace(
        down, samples=down.samples[:, :1] * (shot.distances / shot.depths)[:, None, None]
    )
    sharp = design_deconvolution(along, breaks).apply(upgoing_modes(up, rays, None)[0])
    return sharp, rays.to_two_way_time(sharp), rays


def test_the_corridor_stack_is_the_primaries_whatever_the_source_did():
    shot = record(EARTH, 100, reflections=True)
    ringing = shot.samples - 0.5 * np.roll(shot.samples, 45, axis=2)
    _, flat, rays = moved(EARTH, replace(shot, samples=-ringing))
    stack, _ = rays.corridor_stack(flat, 0.15, 0.02)
    times, impedance = np.cumsum(2 * THICKNESS / VP[:-1]), VP * DENSITY
    coefficients = np.diff(impedance) / (impedance[1:] + impedance[:-1])
    found = np.interp(times, stack.times, stack.samples[0])
    assert found[:3] == approx(coefficients[:3], rel=0.2)
    assert found[3] > 0.4 * coefficients[3]  # from 300 m below the well, through Q of 100
    between = abs(stack.times[:, None] - times).min(axis=1) > 0.05
    assert abs(stack.samples[0, between]).max() < 0.015


def test_reflection_points_lie_where_similar_triangles_put_them():
    shot = record(UNIFORM, 600, EVEN[EVEN < 700], reflections=True)
    _, flat, rays = moved(UNIFORM, shot)
    section = rays.map_to_midpoints(flat, 10.0)
    lit = np.flatnonzero(section.samples[:, round(2 * 900 / 2500 / DT)] > 0.03) * 10
    nearest, farthest = 600 * (900 - shot.depths[[-1, 0]]) / (1800 - shot.depths[[-1, 0]])
    assert lit[[0, -1]] == approx([nearest, farthest], abs=10)
    assert section.times[section.samples[18].argmax()] == approx(0.72, abs=DT)


def test_stacking_velocity_is_that_of_uniform_rock():
    sharp, _, _ = moved(UNIFORM, record(UNIFORM, 600, EVEN[EVEN < 850], reflections=True))
    guess = np.hypot(600, 1800 - sharp.depths) / 2510
    assert stacking_velocity(sharp, guess, 900, 0.03)[0] == approx(2500, abs=2)


def test_velocities_at_an_offset_are_those_of_the_vertical():
    times = trace_rays(EARTH, 700, receiver=EVEN).time
    times[10] = np.nan
    found = velocity_profile(EARTH, times, EVEN, np.full(EVEN.size, 700), span=40)
    legs = np.array([500, 300, 300, 95]) / VP[:4]
    assert found.average[-1] == approx(1195 / legs.sum())
    assert found.rms[-1] == approx(np.sqrt(legs @ VP[:4] ** 2 / legs.sum()), rel=2e-3)
    assert found.interval[[5, 45, 75]] == approx(VP[:3])
    assert np.isnan(found.average[10])


def test_a_checkshot_loses_only_the_levels_that_are_out_of_order():
    times = np.array([0.1, 0.9, 0.3, np.nan, 0.5, 0.5, 0.7])
    assert steadily_later(np.arange(7.0), times).tolist() == [0, 2, 4, 6]


def anisotropic(offsets, noise, seed=0):
    """Thomsen's weak-anisotropy velocity along straight rays, with a static for each shot."""
    rng = np.random.default_rng(seed)
    shots, levels = np.indices((len(offsets), EVEN.size)).reshape(2, -1)
    x, z = np.asarray(offsets, float)[shots], EVEN[levels]
    sine = x**2 / (x**2 + z**2)
    times = np.hypot(x, z) / (2500 * (1 + 0.05 * sine * (1 - sine) + 0.1 * sine**2))
    times += noise * (rng.standard_normal(len(offsets))[shots] + rng.standard_normal(z.size))
    rays, vertical = (trace_rays(UNIFORM, each, receiver=z) for each in (x, 0))
    return thomsen_delta(times, rays, vertical, shots, z > 0)


def test_delta_is_recovered_though_epsilon_differs():
    assert anisotropic([100, 300, 500, 700], 0).delta == approx(0.05, abs=0.002)


def test_the_range_of_delta_holds_with_statics_by_shot():
    fits = [anisotropic(np.linspace(100, 800, 8), 5e-4, seed) for seed in range(40)]
    assert sum(abs(x.delta - 0.05) <= x.error for x in fits) >= 32


def test_one_near_shot_gives_no_delta():
    assert np.isnan(anisotropic([20], 0).delta)
