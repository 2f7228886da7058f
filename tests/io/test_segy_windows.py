import numpy as np
import pytest
from pytest import approx

from qdesk.io.segy import open_seismic
from tests.support import files

SAMPLES = np.random.default_rng(0).integers(1, 120, (6, 50)).astype(np.float32)
TRACES = np.array([5, 0, -1, 3, 3, 1, 5, 2])
FIRST = np.array([40, 0, 4, -6, 17, 200, 47, -90])


def windows_of(whole, count):
    padded = np.pad(np.vstack([whole, 0 * whole[0]]), ((0, 0), (300, 300)))
    return padded[TRACES[:, None], 300 + FIRST[:, None] + np.arange(count)]


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("code", [1, 7, 15, *files.SAMPLE_TYPES])
def test_windows_are_cut_from_every_format_with_zeros_beyond_the_record(tmp_path, code, order):
    file = open_seismic(files.segy_file(tmp_path / "a.sgy", SAMPLES, code=code, order=order))
    for count in (0, 1, 10, 70):
        assert np.array_equal(file.read_windows(TRACES, FIRST, count), windows_of(SAMPLES, count))


@pytest.mark.parametrize("delays", [[0, 8, 40, 4, 0, 12], [0, 3, 41, 6, 0, 13]])
def test_windows_of_delayed_traces_lie_on_the_common_axis(tmp_path, delays):
    file = open_seismic(files.segy_file(tmp_path / "a.sgy", SAMPLES, headers={109: delays}))
    expected = windows_of(file.read(np.arange(6)), 20)
    assert file.read_windows(TRACES, FIRST, 20) == approx(expected, abs=1e-4)


def test_a_trace_beyond_the_file_is_refused(tmp_path):
    with pytest.raises(IndexError):
        open_seismic(files.segy_file(tmp_path / "a.sgy", SAMPLES)).read_windows([6], [0], 5)
