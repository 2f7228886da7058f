import numpy as np
import pytest
from pytest import approx

from qdesk.core import InputError
from qdesk.core.modelling import Dispersion, Earth, ricker
from qdesk.core.vsp import ExtraLoss, model_shot

INTERVAL = 0.001
WAVELET = ricker(40, INTERVAL)
UNIFORM = Earth([], 2000, 1000, 2000)
STEP = Earth([600], [2000, 2400], [1000, 1400], [2000, 2200])


def shoot(earth, depths, offset, **options):
    return model_shot(
        earth, WAVELET, depths, offset, interval=INTERVAL, sample_count=1000, **options
    )


def test_the_direct_wave_moves_along_its_ray_and_falls_off_with_its_length():
    (level,) = shoot(UNIFORM, [400], 300, azimuth=np.radians(150), coupling=2, start=0.1)
    assert abs(level[0]).argmax() == 150
    assert level[:, 150] * 500 / 2 == approx([0.8, -0.6 * 0.75**0.5, 0.3], abs=1e-4)


@pytest.mark.parametrize("model", ["none", "futterman"])
def test_the_loss_follows_its_formula(model):
    lossy, loss = Earth([], 2000, 1000, 2000, 0.1 / np.pi), ExtraLoss(1.5, -10, 0.2)
    weak = shoot(lossy, [400], 300, loss=loss, dispersion=Dispersion(model))
    f, time, slant = np.arange(15, 80), 0.25, 0.36
    ratio = np.fft.rfft(weak[0, 0])[f] / np.fft.rfft(shoot(UNIFORM, [400], 300)[0, 0])[f]
    assert np.log(abs(ratio)) == approx(-time * (1.5 + 0.1 * f + (-10 + 0.2 * f) * slant), abs=2e-3)
    assert (abs(np.angle(ratio)).max() > 0.1) == (model == "futterman")


def test_a_vertical_reflection_has_the_contrast_of_impedance_and_reverses_z():
    (level,) = shoot(STEP, [200], 0, reflections=True, conversions=True)
    assert level[0, 500] * 1000 == approx(-(5.28 - 4) / (5.28 + 4), abs=1e-4)
    assert abs(level[1:]).max() < 1e-9


def test_motion_is_continuous_across_an_interface_once_every_wave_is_counted():
    """The direct wave lacks its transmission coefficient, so only its direction counts."""
    above, below = shoot(STEP, [599.999, 600.001], 400, reflections=True, conversions=True)
    direct = shoot(STEP, [600.001], 400)[0]
    peak = abs(direct[0]).argmax()
    gap, along = (above - below)[:2, peak], direct[:2, peak]
    assert gap[0] * along[1] - gap[1] * along[0] == approx(0, abs=1e-4 * float(along @ along))
    assert abs(below - direct).max() > 0.05 * abs(direct).max()


def test_a_wave_after_the_record_does_not_wrap_around():
    assert abs(shoot(UNIFORM, [100, 3200], 0)[1]).max() == 0


def test_noise_is_seeded_and_scaled_to_the_weakest_level():
    noisy, again = (shoot(UNIFORM, [100, 500], 0, noise=0.1, seed=4) for _ in range(2))
    assert np.array_equal(noisy, again)
    assert noisy[:, 1:].std() == approx(0.1 / 500, rel=0.05)


def test_bad_geometry_is_named():
    with pytest.raises(InputError, match="below the source"):
        shoot(UNIFORM, [10], 0, source_depth=20)
    with pytest.raises(InputError, match="once for each layer"):
        shoot(STEP, [10], 0, loss=ExtraLoss([1, 2, 3]))
