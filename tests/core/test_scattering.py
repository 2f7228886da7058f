"""Scattering, against analytic stacks and theory."""

import numpy as np
import pytest
from pytest import approx

from qdesk.core import InputError
from qdesk.core import scattering as sc
from qdesk.core.modelling import Earth
from tests.support.layered import correlated

F = np.linspace(5, 100, 96)


def stack(beds, thickness=2.0):
    """Of one velocity, with ln(impedance) given, between half-spaces where that is zero."""
    return Earth(thickness, 2500, 1250, 2200 * np.exp(np.r_[0, beds, 0]))


def loss(flux):
    return -np.log(flux) / 2


@pytest.mark.parametrize(("wave", "speed"), [("p", 3200), ("s", 1800)])
def test_one_bed_transmits_as_a_fabry_perot_plate(wave, speed):
    earth = Earth([50, 20], [2500, 3200, 2500], [1200, 1800, 1200], [2200, 2500, 2200], 0.1, 0.1)
    ratio = speed * 2500 / (2200 * {"p": 2500, "s": 1200}[wave])
    expected = 1 / (1 + ((ratio - 1 / ratio) / 2 * np.sin(2 * np.pi * F * 20 / speed)) ** 2)
    assert sc.transmitted_flux(earth, F, wave=wave) == approx(expected)
    assert sc.transmitted_flux(earth, F, wave=wave, angle=1e-4) == approx(expected, rel=1e-5)


def test_an_oblique_wave_through_a_fluid_bed_follows_the_acoustic_formula():
    earth, angle = Earth([50, 20], [2000, 2600, 2000], 0, [2000, 2400, 2000]), np.radians(30)
    inside = np.sqrt(1 - (np.sin(angle) * 1.3) ** 2)
    ratio = 1.3 * 1.2 * np.cos(angle) / inside
    phase = 2 * np.pi * F * 20 * inside / 2600
    expected = 1 / (1 + ((ratio - 1 / ratio) / 2 * np.sin(phase)) ** 2)
    assert sc.transmitted_flux(earth, F, angle=angle) == approx(expected, rel=2e-3)


def test_quarter_wave_layers_stop_their_own_frequency_and_pass_twice_that():
    flux = sc.transmitted_flux(stack(np.tile([0.2, 0], 10), 12.5), [50, 100])
    assert flux == approx([1 / np.cosh(10 * 0.2) ** 2, 1])


@pytest.mark.parametrize("degrees", [10, 35])
def test_no_flux_leaves_as_a_p_wave_beyond_its_critical_angle(degrees):
    earth = Earth([50, 20], [3000, 3600, 3000], [1200, 1900, 1200], [2200, 2500, 2200])
    flux = sc.transmitted_flux(earth, np.r_[1e-3, F], wave="s", angle=np.radians(degrees))
    assert flux[0] == approx(1, abs=1e-4)
    assert 0.05 < flux.min() < 0.99
    assert (flux[1:] < 1).all()


def test_permutations_and_theory_agree_on_a_random_log():
    earth = stack(0.1 * np.random.default_rng(0).standard_normal(1500))
    shuffled = loss(sc.permuted_flux(earth, F[::4]))
    assert loss(sc.localisation_flux(earth, F[::4])).mean() == approx(shuffled.mean(), rel=0.1)
    # Independent layers of thickness h lose e^2 sin^2(K h) / 2 each.
    exact = 1500 * 0.1**2 * np.sin(2 * np.pi * F[::4] * 2 / 2500) ** 2 / 2
    assert shuffled.mean() == approx(exact.mean(), rel=0.1)


def test_permutations_are_seeded_and_can_be_stopped():
    earth, seen = stack(0.1 * np.random.default_rng(0).standard_normal(40)), []
    first = sc.permuted_flux(earth, F, count=4, progress=seen.append)
    assert (first == sc.permuted_flux(earth, F, count=4)).all()
    assert (first != sc.permuted_flux(earth, F, count=4, seed=1)).any()
    assert seen == [0, 0.25, 0.5, 0.75]


def test_the_thin_bed_formula_is_the_loss_of_exponentially_correlated_beds():
    earth = stack(0.05 * correlated(np.random.default_rng(1), 8000, 5), 1.0)
    expected = np.pi * F * (8000 / 2500) * sc.thin_bed_inverse_q(0.05, 10, 2500 / F)
    assert loss(sc.transmitted_flux(earth, F)).mean() == approx(expected.mean(), rel=0.15)
    assert loss(sc.localisation_flux(earth, F)).mean() == approx(expected.mean(), rel=0.1)
    assert sc.thin_bed_inverse_q(0.2, 10, 20 * np.pi) == approx(0.02)


def test_the_envelopes_of_a_rippled_flux_are_the_decays_that_bound_it():
    f, upper, lower = np.linspace(5, 100, 500), sc.Decay(0.1, 0.02), sc.Decay(0.4, 0.08)
    mix = np.sin(f * 2) ** 2
    fits = sc.fit_flux(f, upper.flux(f, 0.5) ** mix * lower.flux(f, 0.5) ** (1 - mix), 0.5)
    assert [x.kappa for x in fits] == approx([0.05, 0.02, 0.08], abs=0.001)
    assert [x.gamma for x in fits] == approx([0.25, 0.1, 0.4], abs=0.04)
    assert [round(1 / (sc.Decay(0, 0.1437) - x).inverse_q) for x in (upper, lower)] == [25, 49]


def test_the_synthetic_fades_as_the_echo_of_a_random_stack_should():
    # Multiples give back some of the loss a, so the echo's amplitude is 1 / (1 + a), not exp(-a).
    f = np.linspace(10, 70, 61)
    per_second = 0.1**2 * np.sin(2 * np.pi * f * 3 / 2500) ** 2 * 2500 / 6
    ratio = np.log((1 + 0.3 * per_second) / (1 + 1.3 * per_second))
    stacks = (stack(0.1 * np.random.default_rng(x).standard_normal(700), 3.0) for x in range(20))
    found = [sc.synthetic_q(x, 0.3, 1.3, window=0.4, band=(10, 70)).inverse_q for x in stacks]
    assert np.mean(found) == approx(-np.polyfit(f, ratio, 1)[0] / np.pi, rel=0.3)


def test_colour_alone_is_no_scattering():
    faint = stack(0.002 * correlated(np.random.default_rng(3), 700, 3), 3.0)
    with_colour, without = (
        sc.synthetic_q(faint, 0.3, 1.3, window=0.4, band=(10, 70), colour=x) for x in (True, False)
    )
    assert without.inverse_q_low < 0 < without.inverse_q_high
    assert abs(without.inverse_q) < abs(with_colour.inverse_q) / 2


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: sc.transmitted_flux(stack([0.1]), F, wave="x"), "p or s"),
        (lambda: sc.transmitted_flux(stack([0.1]), F, angle=35), "radians"),
        (lambda: sc.transmitted_flux(stack([0.1]), [np.nan]), "missing"),
        (lambda: sc.transmitted_flux(Earth(5, [1500, 2000], 0, 1e3), F, wave="s"), "fluid"),
        (lambda: sc.permuted_flux(stack([0.1]), F, count=0), "one permutation"),
        (lambda: sc.fit_flux(F, 0 * F, 1), "above zero"),
        (lambda: sc.fit_flux(F, [1, 1], 1), "each of three"),
        (lambda: sc.synthetic_q(stack([0.1]), 1, 2, window=0.2, band=(5, 50)), "thin beds"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(InputError, match=words):
        call()
