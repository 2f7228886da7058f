import numpy as np
import pytest
from pytest import approx

from qdesk.core import InputError, Section
from qdesk.core.timelapse import design_match, nrms, time_shifts
from qdesk.core.timelapse.internal import changed_times, resampled
from tests.support.repeats import BASE, TOP, survey

ABOVE, BELOW = (0.15, 0.75), (1.0, 1.4)


@pytest.mark.parametrize(("static", "phase"), [(0.0053, 0.6), (-0.047, -1.5), (0.0, 3.0)])
def test_matching_finds_the_shift_gain_and_phase_and_mends_the_wavelet(static, phase):
    old, new = survey(), survey(peak=25, gain=1.7, phase=phase, static=static)
    match = design_match(old, new, *ABOVE)
    assert (match.shift, match.phase) == (approx(static, abs=2e-4), approx(phase, abs=0.04))
    assert nrms(old, match.apply(new), *BELOW).max() < 4


def test_a_noisier_monitor_is_not_taken_for_a_louder_one():
    match = design_match(survey(), survey(gain=3, noise=1), *ABOVE)
    assert match.gain == approx(3, rel=0.04)


def test_nrms_of_a_repeat_a_half_a_reversal_and_a_dead_trace():
    old = survey(traces=4)
    new = Section(old.samples * np.c_[[1, 0.5, -1, 0]], old.interval)
    assert nrms(old, new, *ABOVE) == approx([0, 200 / 3, 200, np.nan], nan_ok=True)


@pytest.mark.parametrize("delay", [0.004, 0.0213, 0.045, -0.03])
def test_shifts_skip_no_cycle_despite_loss_noise_and_another_wavelet(delay):
    old = survey(noise=0.3)
    new = survey(delay, 0.04, peak=25, gain=1.7, phase=0.6, static=0.0053, noise=0.3, seed=1)
    found = time_shifts(old, design_match(old, new, *ABOVE).apply(new))
    assert found.between(*BELOW) == approx(delay, abs=4e-4)
    assert found.between(*ABOVE) == approx(0, abs=4e-4)


def test_a_plume_with_sharp_edges_keeps_them_and_its_shift_can_be_taken_out():
    delay = np.where(abs(np.arange(60) - 30) < 10, 0.03, 0)
    old, new = survey(), survey(delay)
    found, clear = time_shifts(old, new, reservoir=(TOP, BASE)), np.r_[:17, 25:36, 44:60]
    assert found.between(*BELOW)[clear] == approx(delay[clear], abs=3e-4)
    assert nrms(old, found.remove(new), 1.1, 1.4)[clear].max() < 5


def test_reflections_that_reverse_in_the_reservoir_are_not_taken_for_a_shift():
    old = survey()
    new = Section(old.samples * np.where((old.times > TOP) & (old.times < BASE), -1, 1), 0.002)
    assert (
        abs(time_shifts(old, new, reservoir=(TOP, BASE)).shifts.samples[:, 100:700]).max() < 0.001
    )


def test_resampling_gives_the_traces_as_if_recorded_so():
    wanted = survey(interval=0.004, start=0.101, end=1.501)
    found = resampled(survey(), 0.101, 0.004, wanted.sample_count)
    assert nrms(wanted, found, 0.2, 1.4).max() < 1


def test_unlike_axes_and_empty_windows_are_refused():
    with pytest.raises(InputError, match="same time axis"):
        time_shifts(survey(), survey(start=0.1, end=1.7))
    with pytest.raises(InputError, match="design window"):
        design_match(survey(), survey(), 3, 4)


def test_the_reservoir_is_guessed_at_the_new_reflections_not_in_their_shadow():
    old, new = survey(noise=0.05), survey(0.012, 0.08, noise=0.05, seed=1, peak=27, gain=2)
    for time, sign in ((TOP + 0.02, -1), (BASE - 0.02, 1)):
        lag = (np.pi * 27 * (new.times - time)) ** 2
        new.samples[:] += sign * 5 * new.samples.std() * (1 - 2 * lag) * np.exp(-lag)
    assert changed_times(old, new) == approx((TOP, BASE), abs=0.05)
    assert changed_times(old, survey(noise=0.05, seed=1)) is None
