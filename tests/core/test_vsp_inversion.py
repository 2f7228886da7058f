"""The inversion for gamma and kappa, against an independent modeller."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from qdesk.core import InputError
from qdesk.core.modelling import Earth, trace_rays
from qdesk.core.vsp import LayerLoss, arrival_spectra, arrival_window, invert_loss
from tests.support.walkaways import (
    BASES,
    DEPTHS,
    OFFSETS,
    TERMS,
    VELOCITIES,
    Walkaway,
    bent_rays,
    errors,
)

FEW = OFFSETS[::8]
ISOTROPIC = TERMS * [[1], [1], [0], [0]]


def spectra(shots):
    shots = list(shots)
    window = arrival_window(*shots[0])
    return [arrival_spectra(shot, times, window) for shot, times in shots]


def invert(model, offsets=FEW, terms=TERMS, **options):
    shots = model.shots(offsets, terms=terms, rotated=True)
    return invert_loss(spectra(shots), BASES, VELOCITIES, **options)


def assert_recovered(fit, terms=TERMS):
    assert fit.loss.gamma1 == approx(terms[0], abs=0.1)
    assert fit.loss.kappa1 == approx(terms[1], abs=0.002)
    assert fit.loss.gamma3 == approx(terms[2], abs=0.3)
    assert fit.loss.kappa3 == approx(terms[3], abs=0.01)


@pytest.mark.parametrize("model", [Walkaway(), Walkaway("butterworth", dispersion=True)])
def test_the_table_is_recovered_though_every_shot_has_its_own_spectrum(model):
    fit = invert(model)
    assert_recovered(fit)
    assert fit.coupling[1] == approx(1, abs=0.005)
    assert fit.rays.observed == approx(fit.rays.predicted, abs=0.005)


def test_uneven_coupling_is_solved_and_widens_gamma_but_not_kappa():
    model = Walkaway(coupling=0.25, seed=3)
    fit = invert(model)
    assert fit.loss.kappa1 == approx(TERMS[1], abs=0.002)
    assert np.corrcoef(fit.coupling[1], model.gains())[0, 1] > 0.9
    assert (errors(fit)[1][0, 1:] > 0.5).all()


def test_slightly_wrong_velocities_leave_gamma_inside_its_range():
    shots = spectra(Walkaway(coupling=0.25, seed=3).shots(FEW, rotated=True))
    error, reach = errors(invert_loss(shots, BASES, VELOCITIES * [1.01, 0.98, 1, 1, 1, 0.99]))
    assert (abs(error[0]) < 1.5 * reach[0]).all()


def test_with_noise_the_ranges_hold_about_nine_times_in_ten():
    trials = [errors(invert(Walkaway(noise=0.1, coupling=0.25, seed=x))) for x in range(6)]
    error, reach = np.swapaxes(trials, 0, 1)
    assert 0.83 < np.mean(abs(error) < reach) < 0.99


def test_bad_traces_and_a_bad_receiver_are_set_aside():
    shots = list(Walkaway().shots(OFFSETS[::4], rotated=True))
    random = np.random.default_rng(0)
    for shot, times in shots:
        shot.samples[40] *= 0.05
        loud, dead, noisy, lost = random.choice(DEPTHS.size, 4, replace=False)
        shot.samples[loud] *= 5
        shot.samples[dead] = 0
        shot.samples[noisy] += abs(shot.samples[noisy]).max() * random.normal(size=512)
        times[lost] = np.nan
    fit = invert_loss(spectra(shots), BASES, VELOCITIES)
    assert_recovered(fit)
    assert fit.coupling[1][40] == approx(0.05, rel=0.05)


def test_one_near_offset_gives_no_oblique_terms():
    fit = invert(Walkaway(), [30.0], ISOTROPIC)
    assert not fit.anisotropic
    assert np.isnan([fit.loss.gamma3, fit.loss.kappa3]).all()
    assert np.isnan(fit.spreading.beta)
    assert fit.loss.kappa1 == approx(TERMS[1], abs=0.002)


def test_a_lone_vertical_geophone_is_corrected_for_incidence():
    shots = [(replace(x, samples=x.samples[:, :1]), t) for x, t in Walkaway().shots(FEW)]
    assert_recovered(invert_loss(spectra(shots), BASES, VELOCITIES))


def test_one_layer_is_enough_and_deeper_levels_are_left_out():
    fit = invert_loss(spectra(Walkaway().shots(FEW, rotated=True)), BASES[:1], VELOCITIES[:1])
    assert fit.loss.kappa1 == approx(TERMS[1, :1], abs=0.002)
    assert fit.rays.depth.max() == BASES[0]


def test_a_layer_above_all_levels_is_not_resolved():
    shots = spectra(Walkaway().shots(FEW, rotated=True))
    fit = invert_loss(shots, [100, *BASES], [VELOCITIES[0], *VELOCITIES])
    assert np.isnan(fit.loss.kappa1[0])
    assert fit.loss.kappa1[2:] == approx(TERMS[1, 1:], abs=0.002)


def test_without_gamma_the_spreading_is_spherical():
    law = invert(Walkaway(), terms=TERMS * [[0], [1], [0], [1]]).spreading
    assert (law.nu, law.beta, law.misfit) == approx((1, 0, 0), abs=0.01)


def test_an_empirical_spreading_law_is_recovered():
    shots = list(Walkaway().shots(FEW, terms=TERMS * [[0], [1], [0], [0]], rotated=True))
    for shot, _ in shots:
        length = bent_rays(shot.offsets[0], DEPTHS)[0] @ VELOCITIES
        oblique = 1 - 0.8 * (shot.offsets / shot.distances) ** 2
        shot.samples[:] /= (length**0.2 * oblique)[:, None, None]
    law = invert_loss(spectra(shots), BASES, VELOCITIES).spreading
    assert (law.nu, law.beta) == approx((1.2, -0.8), abs=0.03)


def test_a_reflection_in_one_layer_loses_what_the_formula_says():
    earth = Earth([], 2000.0, 1000.0, 2000.0)
    rays = trace_rays(earth, 900.0, reflector=800.0, receiver=400.0)  # 1,500 m, sin 0.6
    loss = LayerLoss(*np.array([[1.0], [0.05], [-10.0], [0.2]]))
    f = np.array([10.0, 50.0])
    expected = np.exp(-0.75 * (1 + 0.05 * f + 0.36 * (-10 + 0.2 * f))) / 1500
    assert loss.amplitude(earth, rays, f) == approx(expected)


@pytest.mark.parametrize("overburden", [None, (100.0, VELOCITIES[0])])
def test_the_fit_predicts_rays_that_were_never_recorded(overburden):
    fit, depths = invert(Walkaway(), overburden=overburden), np.array([333.0, 777, 1333])
    time, sines = bent_rays(420.0, depths)
    gamma, kappa = TERMS[:2] @ time.T + TERMS[2:] @ (time * sines**2).T
    expected = np.exp(-gamma - 40 * kappa) / (time @ VELOCITIES)
    if overburden:  # which takes nothing
        expected *= np.exp((TERMS[0, 0] + 40 * TERMS[1, 0]) * time[:, 0] * 100 / BASES[0])
    rays = trace_rays(fit.earth, 420.0, receiver=depths)
    assert fit.amplitude(rays, 40.0) == approx(expected, rel=0.01)


def test_too_little_to_invert_is_explained():
    with pytest.raises(InputError, match="clear of the noise between 200 and 220 Hz"):
        invert(Walkaway(), [30.0], band=(200, 220))
    with pytest.raises(InputError, match="one base and one velocity"):
        invert_loss([], BASES, VELOCITIES[1:])
    with pytest.raises(InputError, match="in order of depth"):
        invert_loss([], [500, 300], [2000, 2000])
    with pytest.raises(InputError, match="at least 16 ms"):
        arrival_spectra(*next(Walkaway().shots()), 0.01)


def test_the_oblique_terms_ranges_allow_for_reflections_from_thin_beds():
    models = (Walkaway(noise=0.03, coupling=0.1, beds=0.03, seed=x) for x in range(6))
    error, reach = np.swapaxes([errors(invert(x, OFFSETS[::3])) for x in models], 0, 1)
    assert np.mean(abs(error[:, 2:]) < reach[:, 2:]) > 0.8
