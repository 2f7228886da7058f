import tracemalloc

import numpy as np
import pytest
from pytest import approx

from qdesk.core import InputError, Section
from qdesk.core.horizons import Cube, track, track_surface
from tests.support import cubes, earths

SHAPE, SEED = (60, 50), (45, 8)
INLINE, CROSSLINE = np.indices(SHAPE)
FOLDS = cubes.folds(SHAPE)
PERIOD = 1 / cubes.PEAK
RICKER_ZERO = 1 / (np.pi * np.sqrt(2))  # periods from the peak


@pytest.fixture
def rng():
    return np.random.default_rng(5)


def assert_tracked(picks, truth, covered=0.99, rms=0.001):
    score = cubes.score(picks, truth)
    assert score.wrong == 0
    assert score.covered >= covered
    assert score.rms < rms


@pytest.mark.parametrize("event", ["peak", "trough", "zero"])
@pytest.mark.parametrize(("interval", "peak"), [(0.001, 30), (0.004, 50), (0.008, 20)])
@pytest.mark.parametrize(("noise", "tolerance"), [(0, 2e-4), (0.2, 1e-3)])
def test_steep_folds_are_tracked_between_samples(rng, event, interval, peak, noise, tolerance):
    times = cubes.folds((40, 40), interval, level=60 * interval + 0.1, phase=3)  # a sample a trace
    wavelet = {"count": round(120 + 0.2 / interval), "interval": interval, "peak": peak}
    samples = cubes.layered(rng, times, "single", noise, **wavelet)
    samples *= -1 if event == "trough" else 1
    times += RICKER_ZERO / peak if event == "zero" else 0
    picks = cubes.tracked(samples, times, (5, 5), interval, event=event)
    assert_tracked(picks, times, rms=tolerance)


def test_noise_in_the_band_of_the_signal_leaves_less_than_a_millisecond(rng):
    samples = cubes.layered(rng, FOLDS, "thin", 0.3, "band-limited")
    assert_tracked(cubes.tracked(samples, FOLDS, SEED), FOLDS)


def test_true_roughness_is_not_smoothed_away(rng):
    times = FOLDS + 0.001 * rng.standard_normal(SHAPE)
    picks = cubes.tracked(cubes.layered(rng, times, "single", 0.01), times, SEED)
    assert_tracked(picks, times, rms=2e-4)


def test_a_pick_without_an_event_keeps_its_place_in_the_waveform(rng):
    samples, times = cubes.layered(rng, FOLDS, "thin", 0.02), FOLDS + 0.004
    assert_tracked(cubes.tracked(samples, times, SEED, event="none"), times, rms=4e-4)


def test_rough_picks_stay_as_they_are_and_the_rest_lies_on_the_event(rng):
    known = np.where(INLINE % 20 == 5, FOLDS + rng.uniform(-0.008, 0.008, SHAPE), np.nan)
    cube = Cube.from_array(cubes.layered(rng, FOLDS, "thin", 0.1), cubes.INTERVAL, start=1.0)
    picks, given = track_surface(cube, known + 1), np.isfinite(known)
    assert (picks[given] == known[given] + 1).all()
    assert_tracked(picks[~given] - 1, FOLDS[~given], rms=3e-4)


@pytest.mark.parametrize("scale", [1e-30, 1e30])
def test_the_unit_of_amplitude_does_not_matter(rng, scale):
    samples = cubes.layered(rng, FOLDS, "thin", 0.1)
    expected = cubes.tracked(samples, FOLDS, SEED)
    assert cubes.tracked(scale * samples, FOLDS, SEED) == approx(expected, abs=2e-5)


DEAD = {
    "scattered": np.random.default_rng(0).random(SHAPE) < 0.4,
    "every other line": INLINE % 2 == 0,
    "a band across": abs(INLINE - 25) < 11,
    "a lake": np.hypot(INLINE - 30, CROSSLINE - 25) < 15,
    "a ragged outline": 30 + 15 * np.sin(INLINE / 2) < CROSSLINE,
}


@pytest.mark.parametrize(("blank", "beds"), [(0, "thin"), (np.nan, "ringing")])
@pytest.mark.parametrize("name", DEAD)
def test_dead_traces_are_stepped_over_and_left_unpicked(rng, name, blank, beds):
    samples, dead = cubes.layered(rng, FOLDS, beds, 0.1), DEAD[name].copy()
    dead[SEED] = False
    samples[dead] = blank
    picks = cubes.tracked(samples, FOLDS, SEED)
    assert np.isnan(picks[dead]).all()
    assert_tracked(picks[~dead], FOLDS[~dead])


@pytest.mark.parametrize("throw", [-1, 0.4, 1, 2, 6])
@pytest.mark.parametrize("beds", ["single", "thin", "ringing"])
def test_tracking_stops_at_a_fault(rng, beds, throw):
    thrown = cubes.fault(SHAPE, throw)
    picks = cubes.tracked(cubes.layered(rng, FOLDS + thrown, beds, 0.08), FOLDS, SEED)
    assert np.isfinite(picks[thrown != 0]).sum() <= 3
    assert_tracked(picks[thrown == 0], FOLDS[thrown == 0])


@pytest.mark.parametrize("throw", [-1, 2])
@pytest.mark.parametrize("beds", ["single", "thin", "ringing"])
def test_tracking_goes_round_the_tip_of_a_fault(rng, beds, throw):
    times = FOLDS + cubes.fault(SHAPE, throw, tip=0.2)
    score = cubes.score(cubes.tracked(cubes.layered(rng, times, beds, 0.08), times, SEED), times)
    assert score.covered > 0.99
    assert score.wrong < 0.001


def test_a_fault_hidden_by_dead_lines_is_not_crossed_onto_the_next_cycle(rng):
    samples = cubes.layered(rng, FOLDS + PERIOD * (INLINE < 25), "ringing", 0.08)
    samples[20:30] = 0
    picks = cubes.tracked(samples, FOLDS, SEED)
    assert np.isnan(picks[:30]).all()
    assert_tracked(picks[30:], FOLDS[30:])


def test_a_second_seed_carries_the_horizon_beyond_a_fault(rng):
    times = FOLDS + cubes.fault(SHAPE, 1)
    picks = cubes.tracked(cubes.layered(rng, times, "thin", 0.1), times, ([45, 9], [8, 44]))
    assert_tracked(picks, times)


def test_a_seed_beside_a_fault_is_not_walled_in(rng):
    thrown = cubes.fault(SHAPE, 1)
    picks = cubes.tracked(cubes.layered(rng, FOLDS + thrown, "ringing", 0.05), FOLDS, (30, 24))
    assert np.isfinite(picks[thrown != 0]).mean() < 0.01
    assert_tracked(picks[thrown == 0], FOLDS[thrown == 0])


@pytest.mark.parametrize("beds", ["thin", "ringing"])
def test_a_ramp_onto_the_next_cycle_does_not_spoil_the_rest(rng, beds):
    """A patch whose reflection leads smoothly from the horizon to the cycle below it."""
    patch = (abs(INLINE - 45) < 6) & (abs(CROSSLINE - 22) < 7)
    samples = cubes.layered(rng, FOLDS + patch * PERIOD * (CROSSLINE - 15) / 13, beds, 0.1)
    picks = cubes.tracked(samples, FOLDS, SEED)
    score = cubes.score(picks[~patch], FOLDS[~patch])
    assert score.covered > 0.98
    assert score.wrong < 0.002


@pytest.mark.parametrize("beds", ["single", "ringing"])
def test_a_patch_of_noise_is_left_unpicked(rng, beds):
    samples, patch = cubes.layered(rng, FOLDS, beds, 0.15), DEAD["a lake"]
    samples[patch] = earths.band_limited_noise(rng, samples[patch].shape)
    picks = cubes.tracked(samples, FOLDS, SEED)
    assert np.isfinite(picks[patch]).mean() < 0.05
    assert_tracked(picks[~patch], FOLDS[~patch])


def test_one_bad_line_does_not_end_the_horizon(rng):
    samples = cubes.layered(rng, FOLDS, "thin", 0.1)
    samples[30] = rng.standard_normal(samples[30].shape)
    assert_tracked(cubes.tracked(samples, FOLDS, SEED), FOLDS, covered=0.98)


def test_nothing_spreads_through_pure_noise(rng):
    samples = earths.band_limited_noise(rng, (*SHAPE, 150))
    assert np.isfinite(cubes.tracked(samples, FOLDS, SEED)).mean() < 0.03


def test_a_reflection_that_leaves_the_record_is_not_followed_along_its_end(rng):
    times = 0.5 + 0.003 * CROSSLINE
    picks = cubes.tracked(cubes.layered(rng, times, "single", 0.05), times, SEED)
    assert np.isnan(picks[times > 0.602]).all()
    assert_tracked(picks[times < 0.57], times[times < 0.57])


def test_a_cube_of_one_line_agrees_with_the_line_tracker(rng):
    times = cubes.folds((1, 200), phase=1)
    samples = cubes.layered(rng, times, "thin", 0.1)
    line = track(Section(samples[0], cubes.INTERVAL), [(30, times[0, 30])])
    assert cubes.tracked(samples, times, (0, 30))[0] == approx(line, abs=0.001)


def test_memory_does_not_follow_the_length_of_the_traces():
    times = cubes.folds(SHAPE, level=2000.0)

    def read(inlines, crosslines, first, count):
        lag = (first[:, None] + np.arange(count)) * 0.004 - times[inlines, crosslines, None]
        return (1 - 2 * (np.pi * 30 * lag) ** 2) * np.exp(-((np.pi * 30 * lag) ** 2))

    known = np.where((INLINE == 3) & (CROSSLINE == 3), times, np.nan)
    tracemalloc.start()
    picks = track_surface(Cube(read, (*SHAPE, 10**6), 0.004), known)  # 12 GB of samples
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 50e6
    assert_tracked(picks, times, rms=2e-4)


def test_progress_rises_to_one_and_can_cancel(rng):
    samples, told = cubes.layered(rng, FOLDS, "thin", 0.1), []
    cubes.tracked(samples, FOLDS, SEED, progress=told.append)
    assert (told[0], told[-1]) == (0, 1)
    assert 0 <= np.diff(told).min() <= np.diff(told).max() < 0.3

    def cancel(done):
        if done > 0.1:
            raise TimeoutError

    with pytest.raises(TimeoutError):
        cubes.tracked(samples, FOLDS, SEED, progress=cancel)


@pytest.mark.parametrize("seed", range(40))
def test_any_small_cube_gives_picks_inside_the_record_or_an_input_error(seed):
    rng = np.random.default_rng(seed)
    shape = (*rng.integers(1, 14, 2), rng.integers(1, 60))
    samples = rng.standard_normal(shape[2]) + rng.choice([0, 0.3, 9]) * rng.standard_normal(shape)
    samples[rng.random(shape[:2]) < 0.2] = rng.choice([0, np.nan, np.inf])
    end = 0.004 * (shape[2] - 1)
    known = np.where(rng.random(shape[:2]) < 0.1, rng.uniform(0, end, shape[:2]), np.nan)
    settings = {
        "event": rng.choice(["peak", "trough", "zero", "none"]),
        "window": rng.choice([None, 0.001, 1]),
        "max_step": rng.choice([None, 1e-4, 0.1]),
        "min_correlation": rng.choice([0, 0.6, 1]),
    }
    try:
        picks = track_surface(Cube.from_array(samples, 0.004), known, **settings)
    except InputError:
        assert not np.nan_to_num(samples[np.isfinite(known)], posinf=0).any()
        return
    assert 0 <= np.nanmin(picks) <= np.nanmax(picks) <= end + 1e-9


@pytest.mark.parametrize(
    ("picks", "settings", "cause"),
    [
        ([[0.1, 0.1]], {}, "shape"),
        ([[np.nan], [np.nan]], {}, "no picks"),
        ([[np.nan], [9.0]], {}, "outside the record"),
        ([[0.1], [np.nan]], {}, "dead or muted"),
        ([[np.nan], [0.1]], {"event": "crest"}, "peak, trough"),
        ([[np.nan], [0.1]], {"max_step": 0}, "window and step"),
    ],
)
def test_bad_picks_and_settings_are_refused_by_name(picks, settings, cause):
    samples = earths.pulses([0.1, 0.1], 0, count=60)[:, None] * [[[0]], [[1]]]
    with pytest.raises(InputError, match=cause):
        track_surface(Cube.from_array(samples, 0.004), picks, **settings)


def test_a_section_is_not_a_cube():
    with pytest.raises(InputError, match="inline, crossline, sample"):
        Cube.from_array(np.ones((4, 9)), 0.004)
