"""Minerals, fluids and the relations that fill in a suite, against published values."""

import itertools

import numpy as np
import pytest
from pytest import approx

from qdesk.core import InputError
from qdesk.core import rockphysics as rp

QUARTZ, CLAY = rp.MINERALS["quartz"], rp.MINERALS["clay"]


@pytest.mark.parametrize(
    ("fluid", "density", "gigapascals"),
    [
        (rp.brine(63, 15e6, 0.085), 1048, 2.881),
        (rp.oil(63, 15e6, 29), 857, 1.558),
        (rp.gas(63, 15e6, gravity=0.6), 105.5, 0.0286),
    ],
)
def test_fluids_match_batzle_and_wang(fluid, density, gigapascals):
    assert (fluid.density, fluid.bulk_modulus / 1e9) == approx((density, gigapascals), rel=5e-4)


def test_fresh_water_has_its_handbook_speed_and_viscosity():
    water = rp.brine(20, 1e5, 0)
    assert np.sqrt(water.bulk_modulus / water.density) == approx(1482.3, rel=1e-3)
    assert rp.brine_viscosity(20, 0) == approx(1.0e-3, rel=0.03)


def test_dissolved_gas_softens_oil_until_no_more_dissolves():
    live = rp.oil(80, 20e6, 32, gas_oil_ratio=[0, 50, 1000, 2000])
    assert np.sign(np.diff(live.bulk_modulus)).tolist() == [-1, -1, 0]
    assert np.sign(np.diff(live.density)).tolist() == [-1, -1, 0]


@pytest.mark.parametrize(
    ("celsius", "megapascals", "density", "gigapascals", "tolerance"),
    [
        (63, 15, 574, 0.0508, 0.003),
        (56, 8, 201, 0.0109, 0.003),
        (56, 23, 786, 0.178, 0.003),
        # From CoolProp: beside the critical point, either side of boiling, and far from both.
        (31.5, 7.4, 340.87, 0.01091, 0.02),
        (32, 7.6, 557.5, 0.0186, 0.02),
        (35, 8, 419.09, 0.01377, 0.02),
        (20, 5.6, 181.38, 0.007268, 0.01),
        (20, 5.8, 775.95, 0.09073, 0.01),
        (150, 60, 746.2, 0.2567, 0.01),
        (5, 0.2, 3.85, 0.0002592, 0.01),
    ],
)
def test_co2_matches_span_and_wagner(celsius, megapascals, density, gigapascals, tolerance):
    co2 = rp.carbon_dioxide(celsius, megapascals * 1e6)
    assert (co2.density, co2.bulk_modulus / 1e9) == approx((density, gigapascals), rel=tolerance)


def test_co2_is_not_extrapolated():
    co2 = rp.carbon_dioxide([-5, 300, 50, 50, np.nan], [1e7, 1e7, 0, 2e8, 1e7])
    assert np.isnan(co2.density).all()


def test_minerals_mix_midway_between_their_bounds():
    mixed = rp.mix_minerals([QUARTZ, CLAY], [1, 1])
    assert mixed.bulk_modulus == approx((29 + 2 * 37 * 21 / 58) / 2 * 1e9)
    assert mixed.shear_modulus == approx((25.5 + 2 * 44 * 7 / 51) / 2 * 1e9)
    assert mixed.density == approx(2625)
    with pytest.raises(InputError, match="one fraction for each"):
        rp.mix_minerals([QUARTZ], [])


def test_elastic_constants_of_a_poisson_solid():
    solid = rp.Elastic(3000 * np.sqrt(3), 3000, 2500)
    assert solid.poisson_ratio == approx(0.25)
    assert solid.lame_lambda == approx(solid.shear_modulus) == 22.5e9
    assert (solid.bulk_modulus, solid.p_modulus) == approx((37.5e9, 67.5e9))
    assert solid.p_impedance / solid.s_impedance == approx(solid.vp_vs) == np.sqrt(3)


def test_shale_volume_is_linear_or_after_stieber():
    assert rp.shale_volume([0, 70, 200], 20, 120) == approx([0, 0.5, 1])
    assert rp.shale_volume([0, 70, 200], 20, 120, stieber=True) == approx([0, 0.25, 1])


def test_timur_gives_the_published_irreducible_saturation():
    assert rp.timur_saturation(0.3, 1000 * rp.MILLIDARCY) == approx(0.217, abs=5e-4)


def test_archie_halves_the_water_for_four_times_the_resistivity():
    assert rp.archie_saturation([0.5, 1.25, 5], 0.05, 0.2) == approx([1, 1, 0.5])


def test_sea_water_has_its_known_resistivity():
    assert rp.brine_resistivity(25, 0.035) == approx(0.19, rel=0.1)


def test_density_and_porosity_relations():
    assert rp.density_porosity([2155, 2700], 2650, 1000) == approx([0.3, 0])
    assert rp.gardner_density(3048) == approx(2300, rel=0.002)  # 0.23 x (10,000 ft/s)^0.25


def test_greenberg_castagna_follows_its_sand_and_shale_lines():
    clay = np.array([0, 1, 0.5])
    sand, shale, mixed = rp.greenberg_castagna(3000, {"quartz": 1 - clay, "clay": clay})
    assert (sand, shale) == approx((1556.6, 1441.7), abs=0.1)
    assert shale < mixed < sand
    assert np.isnan(rp.greenberg_castagna(1000, {"quartz": 1}))


def test_the_frame_of_pride_and_lee():
    frame = rp.consolidated_frame(QUARTZ, [0, 0.25], consolidation=10)
    assert frame.dry_modulus / 1e9 == approx([37, 37 * 0.75 / 3.5])
    assert frame.shear_modulus / 1e9 == approx([44, 44 * 0.75 / (1 + 2.5 * 21 / 11)])


@pytest.mark.parametrize(
    ("formula", "count"),
    [
        (lambda *x: rp.brine(*x).density, 3),
        (lambda *x: rp.oil(*x).density, 3),
        (lambda t, p, x: rp.gas(t, p, gravity=x).density, 3),
        (lambda *x: rp.carbon_dioxide(*x).density, 2),
        (lambda *x: rp.Elastic(*x, 2000).poisson_ratio, 2),
        (lambda *x: rp.patchy_relaxation(rp.Frame(*x[:3]), 2e9, 1e8, x[3]).peak, 4),
        (lambda *x: rp.saturate(rp.drain(x[0], QUARTZ, *x[1:]), x[1]), 3),
        (rp.shear_attenuation, 2),
        (rp.archie_saturation, 3),
        (rp.timur_saturation, 2),
        (rp.shale_volume, 3),
    ],
)
def test_wild_values_raise_no_warning_and_a_gap_stays_a_gap(formula, count):
    wild = [np.nan, -np.inf, -999.25, 0, 0.3, 1, 1e300, np.inf]
    arguments = np.array(list(itertools.product(wild, repeat=count))).T
    assert np.isnan(formula(*arguments)[np.isnan(arguments).any(axis=0)]).all()
