"""Particle motion is built here from sines and cosines, without the modeller."""

import numpy as np
import pytest
from pytest import approx

from qdesk.core import InputError
from qdesk.core.vsp import Shot, fit_polarisation, rotate_horizontal, rotate_to_ray

INTERVAL = 0.002
TIMES = INTERVAL * np.arange(300) - 0.4
AZIMUTHS = np.arange(0.0, 360, 7.5)
PULSES = {
    "zero phase": np.cos(200 * TIMES) * np.exp(-((TIMES / 0.012) ** 2)),
    "causal": np.sin(200 * TIMES) * np.exp(-abs(TIMES) / 0.012) * (TIMES > 0),
}


def moving(azimuth, incidence, pulse=PULSES["zero phase"]):
    a, i = np.radians(np.broadcast_arrays(azimuth, incidence))
    axis = np.column_stack([np.cos(i), np.sin(i) * np.cos(a), np.sin(i) * np.sin(a)])
    return (axis[..., None] * pulse).astype(np.float32)


def fit(samples, begins=-0.02, length=0.04):
    shot = Shot(samples, INTERVAL, np.arange(len(samples)), 0, start=TIMES[0])
    return fit_polarisation(shot, begins, length)


def missed_by(found, degrees):
    return abs((np.degrees(found) - degrees + 180) % 360 - 180)


@pytest.mark.parametrize("polarity", [1e-12, -3e9])
@pytest.mark.parametrize("pulse", PULSES)
def test_angles_are_found_at_all_azimuths_for_either_polarity(pulse, polarity):
    for incidence in (0.2, 5, 45, 79, 89):
        found = fit(polarity * moving(AZIMUTHS, incidence, PULSES[pulse]))
        assert missed_by(found.azimuth, AZIMUTHS).max() < 0.01
        assert ((found.azimuth >= 0) & (found.azimuth < 2 * np.pi)).all()
        assert np.degrees(found.incidence) == approx(incidence, abs=0.01)
        assert found.rectilinearity == approx(1)


def test_a_wave_that_has_just_turned_upward_keeps_its_azimuth():
    incidences = [97, 92, 88, 83, 70, 50]
    found = fit(-moving(130, incidences))
    assert np.degrees(found.azimuth) == approx(130, abs=0.01)
    assert np.degrees(found.incidence) == approx(incidences, abs=0.01)


def test_a_circle_is_flat_but_not_straight_and_a_bias_changes_nothing():
    turn = 2 * np.pi * np.arange(TIMES.size) / 21
    found = fit(np.array([[np.cos(turn), np.sin(turn), 0 * turn]]) + 5)
    assert (found.rectilinearity[0], found.planarity[0]) == approx((0.5, 1))


def test_vertical_motion_has_no_azimuth_with_or_without_noise():
    samples = moving(np.zeros(400), 0)
    assert np.isnan(fit(samples).azimuth).all()
    noise = 0.02 * np.random.default_rng(1).standard_normal(samples.shape)
    assert np.isnan(fit(samples + noise).azimuth).mean() > 0.95
    assert np.isfinite(fit(moving(np.full(400, 70), 10) + noise).azimuth).all()


def test_dead_components_gaps_and_missing_picks_give_no_angles():
    samples = moving(np.full(7, 40), 30)
    samples += 0.01 * np.random.default_rng(2).standard_normal(samples.shape)
    samples[0], samples[1, 0], samples[2, 2], samples[3, 1, 200] = 0, 0, 0, np.nan
    found = fit(samples, [-0.02] * 4 + [np.nan, 9, -0.02])
    for values in vars(found).values():
        assert np.isnan(values).tolist() == [True] * 6 + [False]


def test_both_rotations_put_the_whole_wave_on_p():
    pulse = PULSES["causal"]
    samples = moving(AZIMUTHS, 35, pulse)
    found = fit(samples)
    flat = rotate_horizontal(samples, found.azimuth)
    assert abs(flat[:, 1] - np.sin(np.radians(35)) * pulse).max() < 1e-6
    assert abs(rotate_to_ray(flat, found.incidence) - np.outer([1, 0, 0], pulse)).max() < 1e-6


def test_rotations_keep_the_energy_of_every_sample():
    rng = np.random.default_rng(3)
    samples, angles = rng.standard_normal((20, 3, 50)), rng.uniform(0, 7, (2, 20))
    angles[:, 0] = np.nan
    turned = rotate_to_ray(rotate_horizontal(samples, angles[0]), angles[1])
    assert np.square(turned).sum(axis=1) == approx(np.square(samples).sum(axis=1))
    assert np.array_equal(turned[0], samples[0])


def test_bad_input_is_named():
    samples = moving(AZIMUTHS, 20)
    with pytest.raises(InputError, match="three components"):
        fit(samples[:, :1])
    with pytest.raises(InputError, match="for each level"):
        fit(samples, [0, 0])
    with pytest.raises(InputError, match="longer than 0"):
        fit(samples, length=0)
    with pytest.raises(InputError, match="for each level"):
        rotate_to_ray(samples, [0, 0])
