import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from qdesk.core import InputError
from qdesk.io.segy import ReadOptions, open_seismic
from tests.support.files import cube_numbers, noise, segy_file

INLINES, CROSSLINES = cube_numbers(range(100, 112, 2), range(20, 28))
COUNT = INLINES.size


@pytest.fixture
def opened(tmp_path):
    def open_with(headers, binary=None, **options):
        samples = noise(max(map(np.size, headers.values())), 4)
        path = segy_file(tmp_path / "cube.sgy", samples, headers=headers, binary=binary)
        return open_seismic(path, ReadOptions(**options))

    return open_with


def assert_indexes(grid, inlines, crosslines):
    rows, columns = np.nonzero(grid.traces >= 0)
    assert rows.size == len(inlines)
    assert_array_equal(inlines[grid.traces[rows, columns]], grid.inlines[rows])
    assert_array_equal(crosslines[grid.traces[rows, columns]], grid.crosslines[columns])


SELECTIONS = {
    "by inline": np.arange(COUNT),
    "by crossline": np.argsort(CROSSLINES, kind="stable"),
    "descending": np.arange(COUNT)[::-1],
    "shuffled": np.random.default_rng(0).permutation(COUNT),
    "ragged": np.flatnonzero(CROSSLINES - 20 < INLINES - 98),
    "without a line": np.flatnonzero(INLINES != 104),
}


@pytest.mark.parametrize("selection", SELECTIONS)
def test_a_cube_is_indexed_in_any_order_and_outline(opened, selection):
    inlines, crosslines = INLINES[SELECTIONS[selection]], CROSSLINES[SELECTIONS[selection]]
    file = opened({189: inlines, 193: crosslines})
    assert not file.doubts
    assert_array_equal(file.geometry.grid.inlines, range(100, 112, 2))
    assert_indexes(file.geometry.grid, inlines, crosslines)


@pytest.mark.parametrize("pair", [(9, 21), (5, 21), (17, 21), (221, 225), (181, 185), (45, 233)])
def test_line_numbers_at_other_bytes_are_found_and_doubted(opened, pair):
    headers = dict(zip(pair, (INLINES, CROSSLINES), strict=True))
    file = opened(headers)
    assert_indexes(file.geometry.grid, INLINES, CROSSLINES)
    assert (file.options.inline_byte, file.options.crossline_byte) == pair
    assert [doubt.settings for doubt in file.doubts] == [("inline_byte", "crossline_byte")]
    assert file.geometry.x is None
    assert not open_seismic(file.path, file.options).doubts


def test_a_byte_outside_the_header_is_refused(opened):
    with pytest.raises(InputError, match="from 1 to 237"):
        opened({189: INLINES}, inline_byte=238)


STEPS = np.arange(COUNT)
LINES = {
    "CDPs and shotpoints": ({21: STEPS + 500, 17: STEPS // 2, 9: STEPS // 4}, False),
    "a grid of coordinates": ({181: INLINES * 25, 185: CROSSLINES * 25}, False),
    "junk": ({189: STEPS**5, 193: -(STEPS**5)}, False),
    "an inline": ({189: 7, 193: STEPS + 1}, True),
    "a diagonal": ({189: STEPS // 2 + 1, 193: (STEPS + 1) // 2 + 1}, True),
}


@pytest.mark.parametrize("line", LINES)
def test_a_2d_line_raises_no_doubt(opened, line):
    headers, numbered = LINES[line]
    file = opened(headers)
    assert (file.geometry.grid, file.doubts) == (None, ())
    assert (file.geometry.inlines is not None) == numbered


@pytest.mark.parametrize(
    ("headers", "count"),
    [
        ({189: INLINES.repeat(3), 193: CROSSLINES.repeat(3), 37: [100, 200, 300] * COUNT}, COUNT),
        ({9: INLINES, 13: CROSSLINES, 21: STEPS, 37: CROSSLINES * 25}, 6),
        ({21: 5, 37: STEPS * 25}, 1),
        ({21: np.tile(np.arange(1, 7), 8), 37: np.repeat(np.arange(8) * -100, 6)}, 6),
    ],
    ids=["3D", "shots", "one CDP", "sorted by offset"],
)
def test_gathers_are_found_and_ordered_by_offset(opened, headers, count):
    file = opened(headers)
    gathers = file.geometry.gathers
    assert (file.geometry.grid, file.doubts, gathers.kind, gathers.count) == (
        None,
        (),
        "offset",
        count,
    )
    for index in range(count):
        offsets = np.abs(headers[37])[gathers.traces(index, index + 1)]
        assert_array_equal(offsets, np.unique(np.abs(headers[37])))


def test_small_offsets_are_taken_as_angles_with_a_doubt_that_can_be_settled(opened):
    headers = {21: 5, 37: np.arange(0, 45, 3)}
    guessed, told = opened(headers), opened(headers, gathers="offset")
    assert (guessed.geometry.gathers.kind, guessed.doubts[0].settings) == ("angle", ("gathers",))
    assert guessed.geometry.gathers.unit == pytest.approx(np.pi / 180)
    assert (told.geometry.gathers.unit, told.doubts) == (1, ())


def test_repeated_positions_without_offsets_are_a_line_with_a_doubt(opened):
    file = opened({189: INLINES.repeat(3), 193: CROSSLINES.repeat(3)})
    assert (file.geometry.grid, file.geometry.gathers) == (None, None)
    assert "several traces to a position" in file.doubts[0].message


def test_traces_with_blank_headers_stay_out_of_the_grid(opened):
    file = opened({189: [*INLINES, 0, 0], 193: [*CROSSLINES, 0, 0]})
    assert_indexes(file.geometry.grid, INLINES, CROSSLINES)


def test_a_cube_can_be_read_as_a_line(opened):
    assert opened({189: INLINES, 193: CROSSLINES}, as_line=True).geometry.grid is None


@pytest.mark.parametrize(("system", "metres"), [(1, 1), (2, 0.3048)])
def test_coordinates_follow_each_traces_scalar_and_the_unit(opened, system, metres):
    file = opened({71: [-100, 0, 10], 181: [50000, 500, 50], 185: 100}, binary={3255: system})
    assert_allclose(file.geometry.x, 500 * metres)
    assert_allclose(file.geometry.y, np.array([1, 100, 1000]) * metres)


def test_coordinates_fall_back_on_the_midpoint(opened):
    assert_array_equal(opened({73: [10, 20], 77: 5, 81: [30, 40], 85: 5}).geometry.x, [20, 30])


def test_longitudes_are_not_taken_for_metres(opened):
    file = opened({89: 3, 71: -1000, 181: [2100, 2101], 185: 58000})
    assert file.geometry.x is None
    assert "longitudes" in file.doubts[0].message
