import numpy as np
import pytest
from pytest import approx

from qdesk.core import InputError
from qdesk.core.vsp import fit_velocities

BASES = np.array([295.0, 431, 690, 918, 1162, 1390])
SPEEDS = np.array([2185.0, 2230, 2330, 2405, 2970, 3834])
DEPTHS = np.arange(190.0, 1391, 15)


def snell(slowness):
    """Offsets and times of rays shot at given slownesses to each level: no two-point search."""
    height = np.clip(DEPTHS[:, None] - np.append(0, BASES[:-1]), 0, np.diff(BASES, prepend=0))
    sine = np.asarray(slowness)[:, None, None] * SPEEDS
    cosine = np.sqrt(1 - sine**2)
    return (height * sine / cosine).sum(axis=-1), (height / SPEEDS / cosine).sum(axis=-1)


def test_bent_rays_give_back_the_layers():
    offsets, times = snell([2e-5, 1e-4, 2.4e-4])
    model = fit_velocities(times, DEPTHS, offsets, BASES)
    assert model.velocities[:-1] == approx(SPEEDS, rel=1e-4)
    assert model.rays.down.angle[1, -1, :-1] == approx(np.arcsin(1e-4 * SPEEDS), abs=1e-4)
    assert model.misfit < 1e-5


def test_wild_and_missing_picks_do_not_move_the_layers():
    offsets, times = snell([1e-4])
    times[0, 3::9] += 0.04
    times[0, 5::11] = np.nan
    model = fit_velocities(times, DEPTHS, offsets, BASES)
    assert model.velocities[:-1] == approx(SPEEDS, rel=2e-3)
    assert model.residuals[0, 3] == approx(0.04, abs=1e-4)
    assert np.isfinite(model.rays.time).all()


def test_layers_without_receivers_follow_their_neighbours():
    model = fit_velocities(DEPTHS / 2500, DEPTHS, 0, [50, 100, 800, 2000, 3000])
    assert model.velocities == approx(np.full(6, 2500), rel=1e-4)
    assert model.measured.tolist() == [False, False, True, True, False, False]


def test_a_delay_common_to_all_picks_is_found_on_request():
    offsets, times = snell([2e-5, 2e-4])
    model = fit_velocities(times + 0.012, DEPTHS, offsets, BASES, fit_delay=True)
    assert model.delay == approx(0.012, abs=5e-5)
    assert model.velocities[:-1] == approx(SPEEDS, rel=1e-3)


@pytest.mark.parametrize(
    ("times", "bases", "cause"),
    [([np.nan], [100], "first break"), ([0.1], [200, 100], "in order"), ([0.1], [0], "surface")],
)
def test_what_cannot_be_fitted_is_refused(times, bases, cause):
    with pytest.raises(InputError, match=cause):
        fit_velocities(times, [200], 0, bases)
