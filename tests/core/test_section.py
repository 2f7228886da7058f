import numpy as np
import pytest
from pytest import approx

from qdesk.core import InputError, Section


def test_the_time_axis_runs_from_the_first_sample_to_the_last():
    section = Section(np.zeros((2, 3)), 0.004, start=0.1)
    assert section.times == approx([0.1, 0.104, 0.108])
    assert (section.end, section.nyquist) == approx((0.108, 125))
    assert section.samples.dtype == np.float32


@pytest.mark.parametrize(
    ("shape", "interval", "cause"),
    [(5, 0.004, "shape"), ((0, 5), 0.004, "shape"), ((1, 5), 0, "interval")],
)
def test_a_section_needs_traces_and_a_sample_interval(shape, interval, cause):
    with pytest.raises(InputError, match=cause):
        Section(np.zeros(shape), interval)
