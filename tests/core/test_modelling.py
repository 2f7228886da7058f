import numpy as np
import pytest
from pytest import approx

from qdesk.core import InputError, Section
from qdesk.core.modelling import convolve, ricker, sample_reflections
from tests.support import earths


def test_the_ricker_wavelet_is_the_transform_of_its_spectrum():
    wavelet = ricker(30, 0.002)
    expected = earths.pulses(0.002 * (wavelet.size // 2), 0, count=wavelet.size, interval=0.002)
    assert wavelet == approx(expected[0], abs=1e-6)


def test_reflections_between_samples_keep_their_times_and_strengths():
    times, strengths = np.array([[0.2013, 0.5], [0.3031, 0.3187]]), np.array([1, -0.5])
    spikes = sample_reflections(times, strengths, interval=0.004, sample_count=200)
    expected = [strengths @ earths.pulses(row, 0, count=200) for row in times]
    assert earths.misfit(convolve(spikes, ricker(30, 0.004)).samples, np.array(expected)) < 0.01


def test_reflections_that_are_missing_or_off_the_record_leave_nothing():
    times, strengths = [-1, np.nan, 0.1, 5, np.inf], [1, 1, np.nan, 1, 1]
    assert not sample_reflections(times, strengths, interval=0.004, sample_count=50).samples.any()


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: ricker(0, 0.004), "peak frequency"),
        (lambda: ricker(200, 0.004), "Nyquist"),
        (lambda: ricker(30, 0), "sample interval"),
        (lambda: sample_reflections([0.1], [1], interval=0, sample_count=9), "sample interval"),
        (lambda: sample_reflections([0.1], [1], interval=1, sample_count=-1), "one sample"),
        (lambda: sample_reflections([1, 2], [1, 2, 3], interval=1, sample_count=9), "coefficient"),
        (lambda: convolve(Section(np.ones((1, 9)), 0.004), []), "wavelet"),
    ],
)
def test_bad_input_is_refused_by_name(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
