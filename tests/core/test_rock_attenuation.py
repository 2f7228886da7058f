"""Fluid substitution and the loss models, against published values and limits."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from qdesk.core import InputError
from qdesk.core import rockphysics as rp

QUARTZ = rp.MINERALS["quartz"]
SOFT_SAND = rp.Frame(2.6e9, 36.08e9, 0.3, 3.2e9)
"""With these fluids, the rock of Raji's table 6.1."""
BRINE, GAS = 2.64e9, 0.08e9
SATURATIONS = [0.11, 0.15, 0.18, 0.22, 0.29, 0.42, 0.52, 0.70]
LOSSES = [0.0248, 0.0340, 0.0410, 0.0505, 0.0674, 0.0998, 0.1252, 0.1688]


def patchy(saturation, frame=SOFT_SAND, fluids=(BRINE, GAS), irreducible=0):
    return rp.patchy_relaxation(frame, *fluids, saturation, irreducible_saturation=irreducible).peak


def solve(loss, **more):
    more = {"irreducible_saturation": 0, **more}
    return rp.saturations_from_attenuation(loss, SOFT_SAND, BRINE, GAS, **more)


def two_beds(depths, thickness=1.0):
    soft = depths // thickness % 2 == 0
    return rp.Frame(np.where(soft, 9.11e9, 15.6e9), 100e9, np.where(soft, 0.35, 0.3))


def test_a_frame_without_strength_is_a_suspension():
    reuss = 1 / (0.4 / BRINE + 0.6 / 37e9)
    assert rp.saturate(rp.Frame(0, 37e9, 0.4), BRINE) == approx(reuss)


@pytest.mark.parametrize("with_shear", [True, False])
def test_draining_undoes_saturating(with_shear):
    rng = np.random.default_rng(0)
    dry, phi, fluid, shear = rng.uniform([1e8, 0.01, 1e7, 1e9], [2e10, 0.4, 3e9, 2e10], (500, 4)).T
    solid = QUARTZ.bulk_modulus if with_shear else QUARTZ.p_modulus
    modulus = rp.saturate(rp.Frame(dry, solid, phi, shear * with_shear), fluid)
    frame = rp.drain(modulus, QUARTZ, fluid, phi, shear_modulus=shear if with_shear else np.nan)
    assert frame.dry_modulus == approx(dry)


def test_a_rock_softer_than_a_suspension_or_stiffer_than_its_mineral_has_no_frame():
    frame = rp.drain([5e9, 120e9, 5e9, 30e9], QUARTZ, BRINE, [0.3, 0.3, 0.001, 0.3])
    assert np.isnan(frame.dry_modulus).tolist() == [True, True, True, False]


def test_no_fluid_changes_a_rock_without_pores():
    frame = rp.drain(60e9, QUARTZ, BRINE, 0, shear_modulus=20e9)
    assert rp.saturate(frame, GAS) == approx(60e9)
    assert patchy(0.8, frame) == 0


def test_patchy_loss_reproduces_rajis_table():
    assert patchy(SATURATIONS) == approx(LOSSES, abs=6e-5)  # 0.16885 is printed as 0.1688


@pytest.mark.parametrize(("irreducible", "peak"), [(0, 0.189), (0.4, 0.158), (0.8, 0.086)])
def test_irreducible_water_lowers_the_peak(irreducible, peak):
    assert solve(0, irreducible_saturation=irreducible).peak_inverse_q == approx(peak, abs=5e-4)


def test_the_peak_lies_at_little_gas():
    assert solve(0).peak_saturation == approx(0.843, abs=5e-4)


def test_sensitivity_to_porosity_and_fluids():
    tighter = patchy(0.7, replace(SOFT_SAND, porosity=0.27))
    softer = patchy(0.7, fluids=(0.9 * BRINE, 0.9 * GAS))
    assert np.array([tighter, softer]) / patchy(0.7) - 1 == approx([0.043, -0.050], abs=5e-4)


def test_p_only_patchy_loss():
    frame = rp.Frame(7e9, 100e9, 0.35)
    solid = rp.patchy_relaxation(frame, 2.5e9, 0.1e9, 0.7, irreducible_saturation=0.3)
    assert (solid.relaxed / 1e9, solid.unrelaxed / 1e9) == approx((7.75, 9.75), abs=0.005)
    assert solid.peak == approx(0.115, abs=5e-4)


def test_without_patches_there_is_no_patchy_loss():
    assert patchy([0, 0.2, 0.3, 1], irreducible=0.3).tolist() == [0, 0, 0, 0]
    assert patchy([0.5, 1], irreducible=1).tolist() == [0, 0]


def test_a_standard_linear_solid_agrees_with_its_complex_modulus():
    solid, frequencies = rp.Relaxation(8e9, 10e9), np.geomspace(0.1, 1e4, 30)
    x, stretch = 1j * frequencies / 40, np.sqrt(10 / 8)
    modulus = 8e9 * (1 + x * stretch) / (1 + x / stretch)
    assert solid.peak * rp.share_of_peak(frequencies, 40) == approx(modulus.imag / modulus.real)
    assert solid.modulus(frequencies, 40) == approx(modulus.real)
    assert rp.share_of_peak([0, 40, np.inf], 40) == approx([0, 1, 0])


def test_constant_q_takes_the_natural_logarithm():
    rise = 0.098 * 2 * np.log10(1000) / np.pi  # what gives Walls's 0.098 with log10
    loss = rp.Relaxation(1, 1 + rise).constant_inverse_q(10, 10_000)
    assert loss == approx(0.043, abs=5e-4)


def test_critical_patch_size():
    spread = rp.diffusivity(100 * rp.MILLIDARCY, 2.5e9, 0.3, 1e-3)
    assert rp.critical_patch_size(spread, 50) == approx(0.128, abs=5e-4)


@pytest.mark.parametrize("step", [0.02, 0.125, 0.5, 1])
def test_the_wet_loss_of_two_beds_is_the_same_at_any_sampling(step):
    depths = np.arange(step / 2, 100, step)
    solid = rp.wet_relaxation(depths, two_beds(depths), 2.7e9)
    inner = abs(depths - 50) < 30
    assert solid.relaxed[inner] / 1e9 == approx(17.72, abs=0.005)
    assert solid.unrelaxed[inner] / 1e9 == approx(17.89, abs=0.005)
    assert solid.peak[inner] == approx(0.0049, abs=5e-5)


def test_a_finely_sampled_bed_counts_for_no_more():
    depths = np.r_[np.arange(0.25, 50, 0.5), np.arange(50.025, 100, 0.05)]
    loss = rp.wet_relaxation(depths, two_beds(depths, 50), 2.7e9).peak
    assert np.interp(50, depths, loss) == approx(0.0049, abs=1e-4)


def test_missing_rows_are_the_same_as_a_gap_and_neither_spoils_its_neighbours():
    depths = np.arange(0.05, 100, 0.1)
    beds, kept = two_beds(depths), abs(depths - 50) > 5
    gapped = replace(beds, dry_modulus=np.where(kept, beds.dry_modulus, np.nan))
    loss = rp.wet_relaxation(depths, gapped, 2.7e9).peak
    assert np.isnan(loss[~kept]).all()
    assert loss[kept] == approx(0.0049, abs=2e-4)
    assert rp.wet_relaxation(depths[kept], two_beds(depths[kept]), 2.7e9).peak == approx(loss[kept])


@pytest.mark.parametrize("count", [0, 1, 2, 5000])
def test_uniform_rock_has_no_wet_loss(count):
    assert rp.wet_relaxation(np.arange(count), SOFT_SAND, BRINE).peak.tolist() == [0] * count


def test_beds_with_shear_lose_nothing_without_a_fluid_to_flow():
    depths = np.arange(0.25, 100, 0.5)
    beds = two_beds(depths)
    beds = replace(beds, mineral_modulus=37e9, shear_modulus=3e9 + beds.dry_modulus**2 / 3e10)
    assert rp.wet_relaxation(depths, beds, 1.0).peak.max() == 0
    assert rp.wet_relaxation(depths, beds, BRINE).peak.min() > 1e-3


def test_depths_out_of_order_are_refused():
    with pytest.raises(InputError, match="increasing"):
        rp.wet_relaxation([2, 1], SOFT_SAND, BRINE)


@pytest.mark.parametrize(
    ("defects", "ratio"), [("aligned", 0.833), ("planar", 1.339), ("isotropic", 2.714)]
)
def test_the_ratio_of_p_to_s_loss(defects, ratio):
    assert 0.01 / rp.shear_attenuation(0.01, 4, defects=defects) == approx(ratio, abs=5e-4)


def test_shear_loss_stays_bounded_where_its_ratio_vanishes():
    loss = rp.shear_attenuation(0.001, [1.5, 2, 2.0001])
    assert loss == approx([np.nan, np.nan, 0.02], nan_ok=True)


def test_a_loss_gives_two_saturations():
    found = solve(LOSSES)
    assert found.lower == approx(SATURATIONS, abs=5e-4)
    assert (found.upper > found.peak_saturation).all()
    assert patchy(found.upper) == approx(LOSSES, rel=1e-4)


def test_the_range_of_a_loss_gives_a_range_on_either_side():
    found = solve(0.0998, inverse_q_range=(0.0674, 0.1252))
    assert found.lower_range == approx((0.29, 0.52), abs=5e-4)
    assert patchy(found.upper_range) == approx([0.1252, 0.0674], rel=1e-4)


def test_above_the_peak_there_is_no_saturation_but_a_range_may_reach_down_to_it():
    assert np.isnan(solve(0.25, inverse_q_range=(0.2, 0.3)).lower_range).all()
    found = solve(0.2, inverse_q_range=(0.1688, 0.23))
    assert np.isnan([found.lower, found.upper]).all()
    assert found.lower_range == approx((0.7, 0.843), abs=1e-3)


def test_no_loss_means_full_saturation_or_irreducible_water():
    found = solve(-0.01, irreducible_saturation=0.2)
    assert (*found.lower_range, found.upper) == (0, 0.2, 1)


def test_equal_fluids_give_no_saturation():
    with pytest.raises(InputError, match="does not depend"):
        rp.saturations_from_attenuation(0.01, SOFT_SAND, BRINE, BRINE)
