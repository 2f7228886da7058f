from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from qdesk.core import InputError
from qdesk.io.geometry import Geometry, Grid
from qdesk.io.horizons import HORIZON_FORMATS, HorizonPoints, place, read_horizons, write_horizon
from tests.support.files import cube_numbers

EAST, NORTH = 600_000.0, 6_000_000.0
INLINES, CROSSLINES = cube_numbers(np.arange(100, 130), np.arange(200, 240))
CUBE = Geometry(
    1200,
    INLINES,
    CROSSLINES,
    x=EAST + 25.0 * (CROSSLINES - 200),
    y=NORTH + 12.5 * (INLINES - 100),
    grid=Grid(np.arange(100, 130), np.arange(200, 240), np.arange(1200).reshape(30, 40)),
)
STEPS = np.arange(60)
LINE = Geometry(60, cdps=STEPS + 500, x=EAST + 10.0 * STEPS, y=NORTH + 5.0 * STEPS)


def plane(x, y):
    return 1 + 1e-4 * (x - EAST) + 2e-4 * (y - NORTH)


def placed(geometry, times, **positions):
    arrays = {name: np.asarray(values) for name, values in positions.items()}
    return place(HorizonPoints("Top", np.asarray(times), **arrays), geometry, source="top.txt")


def map_grid(step):
    return cube_numbers(EAST + np.arange(-207, 1300, step), NORTH + np.arange(-207, 700, step))


def test_line_numbers_come_before_trace_numbers():
    traces, times = placed(
        CUBE, [1.0, 2.0, 3.0], traces=[7, 8, 9], inlines=[101, 100, 999], crosslines=[200, 203, 1]
    )
    assert (traces.tolist(), times.tolist()) == ([3, 40], [2, 1])


def test_trace_numbers_tell_apart_traces_that_share_line_numbers():
    gather = Geometry(3, np.full(3, 5), np.full(3, 6))
    assert placed(gather, [1.0], traces=[1], inlines=[5], crosslines=[6])[0].tolist() == [1]


def test_cdps_of_another_line_are_left_out():
    traces, times = placed(LINE, [1.0, 2.0], cdps=[500, 501], x=[0, LINE.x[1]], y=[0, LINE.y[1]])
    assert (traces.tolist(), times.tolist()) == ([1], [2])


def test_a_horizon_from_elsewhere_says_where_each_lies():
    with pytest.raises(InputError, match=r"top.txt: .*inlines 7 to 7.*inlines 100 to 129"):
        placed(CUBE, [1.0], traces=[0], inlines=[7], crosslines=[200])


def test_two_horizons_without_names_are_not_blended():
    with pytest.raises(InputError, match="more than one time"):
        placed(LINE, [1.0, 1.0, 2.0, 2.0], traces=[0, 1, 0, 1])


@pytest.mark.parametrize("geometry", [CUBE, LINE], ids=["cube", "line"])
@pytest.mark.parametrize(("step", "tolerance"), [(100, 1e-9), (10, 2e-3)], ids=["coarse", "fine"])
def test_a_map_grid_covers_every_trace(geometry, step, tolerance):
    x, y = map_grid(step)
    traces, times = placed(geometry, plane(x, y), x=x, y=y)
    assert traces.size == geometry.trace_count
    assert_allclose(times, plane(geometry.x, geometry.y), atol=tolerance)


def test_a_big_hole_in_a_grid_stays_open():
    x, y = map_grid(50)
    kept = np.abs(x - EAST - 500) > 150
    traces, _ = placed(CUBE, plane(x, y)[kept], x=x[kept], y=y[kept])
    assert traces.size > 600
    assert np.abs(CUBE.x[traces] - EAST - 500).min() > 120


def test_picks_on_every_fifth_trace_are_joined_except_across_a_gap():
    picks = np.array([0, 5, 10, 15, 45, 50])
    traces, times = placed(LINE, plane(LINE.x, LINE.y)[picks], x=LINE.x[picks], y=LINE.y[picks])
    assert traces.tolist() == [*range(16), *range(45, 51)]
    assert_allclose(times, plane(LINE.x, LINE.y)[traces])


@pytest.mark.parametrize("unit", [1.0, 0.3048], ids=["metres", "feet"])
@pytest.mark.parametrize("form", HORIZON_FORMATS)
def test_every_form_survives_a_round_trip(tmp_path, form, unit):
    geometry = replace(CUBE, map_unit=unit)
    times = np.where((CROSSLINES < 210) | (INLINES > 120), plane(CUBE.x, CUBE.y), np.nan)
    write_horizon(tmp_path / "Top", "Top", np.arange(1200), times, geometry, form=form)
    file = read_horizons(tmp_path / "Top")
    traces, found = place(file.horizons[0], geometry, source="Top")
    assert (file.horizons[0].name, file.doubts) == ("Top", ())
    assert_array_equal(traces, np.flatnonzero(~np.isnan(times)))
    assert_allclose(found, times[traces], atol=1e-7)


@pytest.mark.parametrize(("depth", "column"), [(False, "time_ms"), (True, "depth_m")])
def test_csv_counts_traces_from_one(tmp_path, depth, column):
    write_horizon(tmp_path / "a", "A", np.array([4]), np.array([0.8]), Geometry(9), depth=depth)
    assert (tmp_path / "a").read_text() == f"trace,{column}\n5,800.0000\n"
    (horizon,) = read_horizons(tmp_path / "a").horizons
    assert (horizon.times.tolist(), horizon.depth) == ([0.8], depth)


@pytest.mark.parametrize("form", ["opendtect", "charisma", "xyz"])
def test_a_form_that_needs_positions_is_refused_without_them(tmp_path, form):
    with pytest.raises(InputError, match="needs"):
        write_horizon(tmp_path / "a", "A", np.array([0]), np.array([1.0]), Geometry(1), form=form)
    assert not list(tmp_path.iterdir())
