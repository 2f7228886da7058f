from dataclasses import replace
from typing import get_args

import numpy as np
import pytest
from pytest import approx
from scipy.signal import hilbert

from qdesk.core import InputError
from qdesk.core import modelling as m
from qdesk.core.compensation import attenuate
from qdesk.core.rockphysics import Elastic
from tests.support.layers import FIVE, FIVE_TIMES, random_earth

RICKER = m.ricker(30, 0.001)
AXIS = {"interval": 0.001, "sample_count": 4000}
SHORT = {"interval": 0.001, "sample_count": 800}
MODELS = get_args(m.DispersionModel)


def peaks(section):
    envelope = abs(hilbert(section.samples[0]))
    return [envelope[abs(section.times - time) < 0.04].max() for time in FIVE_TIMES]


def misfit(one, other):
    return abs(one.samples - other.samples).max() / abs(other.samples).max()


def test_five_layers_give_the_reference_amplitudes_and_frequencies():
    elastic, lossy = (m.normal_trace(x, RICKER, **AXIS) for x in (FIVE.elastic, FIVE))
    assert FIVE.times[1:] == approx(FIVE_TIMES, abs=5e-4)
    assert peaks(elastic) == approx([0.0589, 0.0746, 0.0549, 0.1662], abs=1e-4)
    assert peaks(lossy) == approx([0.0245, 0.0215, 0.0081, 0.0203], abs=1e-4)
    windows = lossy.samples * (abs(lossy.times - np.c_[FIVE_TIMES]) < 0.1)
    found = abs(np.fft.rfft(windows, 20_000)).argmax(axis=1) / 20
    assert found == approx([24.7, 21.9, 17.7, 17.5], abs=0.4)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("overburden", [False, True])
def test_the_three_methods_agree_at_normal_incidence(model, overburden):
    earth = replace(random_earth(1, inverse_q=0.02), overburden=overburden)
    options = {**SHORT, "dispersion": m.Dispersion(model, 40)}
    full = m.normal_trace(earth, RICKER, **options)
    assert misfit(m.plane_wave_gather(earth, RICKER, 0, **options), full) < 1e-3
    for loss in (False, True):
        primaries = m.normal_trace(
            earth, RICKER, multiples=False, transmission_loss=loss, **options
        )
        rays = m.ray_gather(earth, RICKER, 0, transmission_loss=loss, **options)
        assert misfit(rays, primaries) < 0.02 < misfit(primaries, full)


def test_one_bed_rings_as_a_geometric_series_and_does_not_wrap_around():
    earth = m.Earth([100, 200], [2000, 4000, 2000], 0, [1000, 9500, 1000])
    r, order = 0.9, np.arange(1, 9)
    strengths = [r, *(-(1 - r**2) * r ** (2 * order - 1))]
    spikes = m.sample_reflections(
        0.1 * np.arange(1, 10), strengths, interval=0.001, sample_count=900
    )
    expected = m.convolve(spikes, RICKER).samples[:, :800]
    assert m.normal_trace(earth, RICKER, **SHORT).samples == approx(expected, abs=1e-4)


def test_a_trace_cut_short_or_started_late_is_part_of_the_whole():
    whole = m.normal_trace(FIVE, RICKER, **AXIS).samples
    part = m.normal_trace(FIVE, RICKER, interval=0.001, sample_count=150, start=2.8)
    assert part.samples == approx(whole[:, 2800:2950], abs=1e-4)
    assert abs(m.normal_trace(FIVE, RICKER, **SHORT).samples).max() < 1e-6


def test_futterman_is_the_filter_that_compensation_undoes():
    earth = m.Earth(500, [2000, 2500], 1000, 2200, 1 / 40)
    trace = m.normal_trace(earth, RICKER, dispersion=m.Dispersion("futterman", 50), **SHORT)
    elastic = m.normal_trace(earth.elastic, RICKER, **SHORT)
    assert misfit(trace, attenuate(elastic, np.full(800, 0.5 / 40), reference_frequency=50)) < 5e-3


@pytest.mark.parametrize("model", MODELS)
def test_each_dispersion_law_has_the_given_velocity_and_q_at_its_reference(model):
    low, here, high = m.Dispersion(model, 35).slowness(2500, 0.02, [3.5, 35, 350])
    assert 1 / here.real == approx(2500)
    loss = [(s**-2).imag / (s**-2).real for s in (low, here, high)]
    away = 0.02 * (20 / 101 if model == "standard-linear-solid" else 1)
    assert loss == approx([away, 0.02, away], rel=0.02)
    rise = {"none": 0, "standard-linear-solid": 0.01 * 99 / 101}.get(
        model, 0.02 * np.log(10) / np.pi
    )
    assert here.real / high.real - 1 == approx(rise, rel=0.02)


@pytest.mark.parametrize("seed", range(3))
def test_an_elastic_stack_conserves_energy(seed):
    earth, f = replace(random_earth(seed), overburden=seed == 2), np.linspace(0, 120, 25)
    back, on = m.normal_response(earth, f)
    impedance = earth.vp * earth.density
    assert abs(back) ** 2 + abs(on) ** 2 * impedance[-1] / impedance[0] == approx(1)
    back, on = m.plane_wave_response(earth, f, [0, 1e-4, 2.4e-4], flux=True)
    assert sum(abs(x) ** 2 for x in (back.pp, back.ps, on.pp, on.ps)) == approx(1)
    assert sum(abs(x) ** 2 for x in (back.sp, back.ss, on.sp, on.ss)) == approx(1)
    assert back.ps == approx(back.sp)


def test_each_wave_loses_by_its_own_q():
    earth = m.Earth([200, 300], 3000, 1500, 2300, 1 / 100, 1 / 20)
    on = m.plane_wave_response(earth, [30.0], 0, dispersion=m.Dispersion("none")).transmitted
    assert abs(on.pp) == approx(np.exp(-np.pi * 30 * 500 / 3000 / 100))
    assert abs(on.ss) == approx(np.exp(-np.pi * 30 * 500 / 1500 / 20))


def test_zoeppritz_gives_the_reference_values():
    slowness = np.sin(np.radians([0, 10, 20, 30])) / 5900
    found = m.zoeppritz(Elastic(5900, 3250, 2900), Elastic(3600, 2000, 2310), slowness)
    assert found.reflected.pp == approx([-0.3459, -0.3321, -0.2940, -0.2413], abs=5e-5)


@pytest.mark.parametrize("degrees", [0, 20, 50, 75])
def test_zoeppritz_solves_the_boundary_conditions(degrees):
    (a1, b1, r1), (a2, b2, r2) = (2400, 1100, 2200), (3600, 2000, 2450)
    p = np.sin(np.radians(degrees)) / a1

    def waves(a, b, rho, sign):
        i, j = (np.sqrt(1 - (p * v) ** 2 + 0j).conj() for v in (a, b))
        bend = 1 - 2 * (b * p) ** 2
        return np.array(
            [
                [a * p, j],
                [sign * i, -sign * b * p],
                [sign * 2 * rho * b**2 * p * i, sign * rho * b * bend],
                [rho * a * bend, -2 * rho * b**2 * p * j],
            ]
        )

    system = np.hstack([-waves(a1, b1, r1, -1), waves(a2, b2, r2, 1)])
    expected = np.linalg.solve(system, waves(a1, b1, r1, 1))
    back, on = m.zoeppritz(Elastic(a1, b1, r1), Elastic(a2, b2, r2), p)
    assert np.array(back) == approx(expected[:2].T.ravel(), abs=1e-9)
    assert np.array(on) == approx(expected[2:].T.ravel(), abs=1e-9)


def test_two_fluids_reflect_by_rayleighs_formula():
    angle, p = 0.5, np.sin(0.5) / 1500
    above, below = 1000 * 1500 / np.cos(angle), 1600 * 1900 / np.sqrt(1 - (1900 * p) ** 2)
    found = m.zoeppritz(Elastic(1500, 0, 1000), Elastic(1900, 0, 1600), p).reflected.pp
    assert found == approx((below - above) / (below + above), abs=1e-4)


def test_a_converted_plane_wave_arrives_at_its_intercept_time_with_its_coefficient():
    earth, p = m.Earth(400, [2400, 3000], [1100, 1700], [2200, 2400]), 1.5e-4
    trace = m.plane_wave_gather(earth, RICKER, p, modes="ps", shifts=0.1, **SHORT).samples[0]
    time = 0.1 + 400 * sum(np.sqrt(v**-2 - p**2) for v in (2400, 1100))
    size = m.zoeppritz(Elastic(2400, 1100, 2200), Elastic(3000, 1700, 2400), p).reflected.ps
    assert abs(trace).argmax() == round(1000 * time)
    assert trace[round(1000 * time)] == approx(size.real, rel=0.01)


def test_rays_in_uniform_rock_are_straight():
    earth, offsets = m.Earth([100, 250], 2000, 1000, 2200, 0.01), np.array([0, 300, -5000])
    direct = m.trace_rays(earth, offsets, source=20, receiver=420)
    assert direct.spreading == approx(np.hypot(offsets, 400))
    assert direct.incidence == approx(np.arctan2(abs(offsets), 400))
    reflected = m.trace_rays(earth, offsets, reflector=350, receiver=100)
    assert reflected.time == approx(np.hypot(offsets, 600) / 2000)
    assert reflected.spreading == approx(np.hypot(offsets, 600))
    assert reflected.t_star == approx(reflected.time / 100)
    assert m.trace_rays(earth, [0, 500]).time == approx([0, 0.25])


def test_a_converted_ray_to_a_buried_receiver_obeys_snell_and_reaches_it():
    offsets = np.array([[0.0], [900], [30_000]])
    rays = m.trace_rays(FIVE, offsets, reflector=5250, receiver=[0, 4600], modes="ps")
    legs = (rays.down, FIVE.vp), (rays.up, FIVE.vs)
    reached = sum(np.nansum(leg.time * v * np.sin(leg.angle), axis=-1) for leg, v in legs)
    assert reached == approx(offsets + np.zeros(2))
    for leg, velocity in legs:
        assert np.sin(leg.angle[..., 2]) / velocity[2] == approx(rays.slowness)
    assert rays.up.time[0, 1] == approx([0, 200 / FIVE.vs[1], 450 / FIVE.vs[2], 0, 0])
    water = m.Earth(100, [1500, 2000], [0, 900], 2000)
    assert np.isnan(m.trace_rays(water, 50, reflector=300, modes="ps").time)


def test_a_gather_has_each_rays_time_coefficient_and_loss():
    offsets, wavelet = [0, 2500, 5000], m.ricker(30, 0.0005)
    rays = m.trace_rays(FIVE, offsets, reflector=FIVE.tops[4])
    options = {"interval": 0.0005, "sample_count": 2000, "start": 3.4, "transmission_loss": False}
    moved = m.ray_gather(FIVE.elastic, wavelet, offsets, **options)
    late = moved.samples * (moved.times > rays.time[:, None] - 0.03)
    assert moved.times[late.argmax(axis=1)] == approx(rays.time, abs=3e-4)
    upper, lower = (Elastic(FIVE.vp[i], FIVE.vs[i], FIVE.density[i]) for i in (3, 4))
    sizes = m.zoeppritz(upper, lower, rays.slowness).reflected.pp.real
    flat, lossy = (
        m.ray_gather(x, wavelet, offsets, flat=True, **options) for x in (FIVE.elastic, FIVE)
    )
    assert flat.samples == approx(np.outer(sizes / sizes[0], flat.samples[0]), abs=1e-4)
    ratio = abs(np.fft.rfft(lossy.samples)[:, 30] / np.fft.rfft(flat.samples)[:, 30])
    assert ratio == approx(np.exp(-np.pi * 30 * rays.t_star), rel=0.01)


def test_upscaling_is_backus_averaging_and_keeps_long_waves():
    pair = m.Earth(
        [500, 1, 3], [2000, 2000, 4000, 3000], 1000, [2000, 2000, 2400, 2300], [0, 0.04, 0, 0]
    )
    merged = m.upscale(pair, 10)
    assert merged.thickness == approx([500, 4, np.inf])
    assert (merged.density[1], merged.inverse_qp[1]) == approx((2300, 0.01))
    assert 2300 * merged.vp[1] ** 2 == approx(1 / (0.25 / 8e9 + 0.75 / 38.4e9))
    fine = random_earth(0, count=1500, thickness=0.2, inverse_q=0.01)
    assert misfit(*(m.normal_trace(x, RICKER, **SHORT) for x in (m.upscale(fine, 1), fine))) < 0.1


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: m.Earth([1, 2, 3], [2000, 3000], 0, 2000), "once for each layer"),
        (lambda: m.Earth([10, 0], [2000, 3000, 2500], 0, 2000), "Layer 2 needs a thickness"),
        (lambda: m.Earth(10, [2000, np.nan], 0, 2000), "Layer 2 needs a Vp"),
        (lambda: m.Earth(10, 2000, 1900, 2000), "Vs"),
        (lambda: m.Earth(10, 2000, 900, 2000, 50), "Q of at least 1"),
        (lambda: m.upscale(FIVE, 0), "thickness"),
        (lambda: m.Dispersion("kolsky"), "dispersion model"),
        (lambda: m.normal_response(FIVE, [-1]), "negative"),
        (lambda: m.normal_response(FIVE, [1], transmission_loss=False), "create energy"),
        (lambda: m.normal_trace(FIVE, [0, 0], **SHORT), "wavelet"),
        (lambda: m.plane_wave_gather(FIVE, RICKER, [], **SHORT), "slowness"),
        (lambda: m.ray_gather(FIVE, RICKER, [np.nan], **SHORT), "offset"),
        (lambda: m.trace_rays(FIVE, 0, reflector=100, receiver=200), "below"),
    ],
)
def test_bad_input_is_refused_by_name(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
