import numpy as np
import pytest
from pytest import approx

from qdesk.core import InputError
from qdesk.core.wells import minimum_curvature, sonic_time


def test_an_even_build_is_a_circle_at_and_between_stations():
    radius, bearing = 600.0, np.radians(30)
    depth, at = radius * np.radians([0, 40, 100]), np.linspace(0, 1000, 11)
    down, east, north = minimum_curvature(depth, depth / radius, [bearing] * 3, at=at)
    reach = radius * (1 - np.cos(at / radius))
    assert down == approx(radius * np.sin(at / radius))
    assert (east, north) == (approx(reach * np.sin(bearing)), approx(reach * np.cos(bearing)))


def test_a_level_turn_through_north_takes_the_short_way():
    down, east, north = minimum_curvature([0, 100], [np.pi / 2] * 2, np.radians([350, 10]))
    chord = 200 / np.radians(20) * np.sin(np.radians(10))
    assert (down[1], east[1], north[1]) == approx((0, 0, chord), abs=1e-9)


def test_a_hole_runs_straight_beyond_its_only_station():
    down, east, _ = minimum_curvature([100], [np.pi / 6], [np.pi / 2], at=[0, 300])
    assert (down, east) == (approx([-50 * 3**0.5, 100 * 3**0.5]), approx([-50, 100]))


@pytest.mark.parametrize(
    ("depth", "inclination"),
    [([0, 0], [0, 0]), ([0, 1], [0, np.nan]), ([0, 1], [0, 45]), ([0, 1], [0, np.pi]), ([], [])],
)
def test_impossible_surveys_are_refused(depth, inclination):
    with pytest.raises(InputError):
        minimum_curvature(depth, inclination, np.zeros(len(depth)))


def test_time_through_a_velocity_gradient_is_its_logarithm():
    depth = np.linspace(0, 2000, 4001)
    velocity = 1800 + 0.6 * depth
    assert sonic_time(depth, velocity) == approx(2 / 0.6 * np.log(velocity / 1800), abs=1e-7)


def test_gaps_are_bridged_and_no_log_gives_no_time():
    assert sonic_time([0, 10, 20, 30], [np.nan, 2000, 0, 2000]) == approx([0, 0.01, 0.02, 0.03])
    assert np.isnan(sonic_time([0, 1], [np.nan, -1])).all()
