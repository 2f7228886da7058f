import numpy as np
import pytest
import segyio
from pytest import approx

from qdesk.core import InputError, Section
from qdesk.core.horizons import fill_gaps, flatten, snap, track
from tests.support import earths

X = np.arange(200)
CURVE = 0.5 + 0.04 * np.sin(X / 35)
PERIOD = 1 / 30
RICKER_ZERO = 1 / (np.pi * np.sqrt(2))  # periods from the peak
RICKER_TROUGH = np.sqrt(1.5) / np.pi


@pytest.fixture
def rng():
    return np.random.default_rng(3)


def tracked(samples, times, seed=30, interval=0.004, **settings):
    return track(Section(samples, interval), [(seed, times[seed])], **settings)


def rms(values):
    return np.sqrt(np.mean(values**2))


def read(path):
    with segyio.open(path, ignore_geometry=True) as file:
        return Section(file.trace.raw[:], 0.004)


@pytest.mark.parametrize(
    ("event", "click", "periods"),
    [("peak", 0.008, 0), ("trough", 0.01, RICKER_TROUGH), ("zero", -0.005, -RICKER_ZERO)],
)
def test_a_pick_snaps_to_the_event_between_samples(event, click, periods):
    section = Section(earths.pulses(0.5013, 0, count=250), 0.004, start=1.0)
    assert snap(section, 0, 1.5 + click, event) == approx(1.5013 + periods * PERIOD, abs=1e-4)


def test_a_pick_without_an_event_stays_where_it_was_put(rng):
    samples = earths.reflector(rng, CURVE)
    assert tracked(samples, CURVE + 0.003, event="none") == approx(CURVE + 0.003, abs=5e-4)


@pytest.mark.parametrize("event", ["peak", "trough", "zero"])
@pytest.mark.parametrize(("interval", "peak"), [(0.001, 15), (0.002, 30), (0.004, 50)])
@pytest.mark.parametrize(("noise", "tolerance"), [(0, 1e-4), (0.2, 1e-3)])
def test_a_curved_reflector_is_tracked_from_end_to_end(
    rng, event, interval, peak, noise, tolerance
):
    times = 0.4 + 30 * interval * np.sin(X / 30)  # dips up to a sample per trace
    strength = -1 if event == "trough" else 1
    shape = {"count": round(0.8 / interval), "interval": interval, "peak": peak}
    samples = earths.package(times, [0], [strength], **shape)
    samples += noise * rng.standard_normal(samples.shape)
    times += RICKER_ZERO / peak if event == "zero" else 0
    assert rms(tracked(samples, times, 100, interval, event=event) - times) < tolerance


def test_noise_in_the_band_of_the_signal_leaves_less_than_a_millisecond(rng):
    samples = earths.reflector(rng, CURVE) + 0.25 * earths.band_limited_noise(rng, (200, 250))
    assert rms(tracked(samples, CURVE) - CURVE) < 0.001


def test_true_roughness_is_not_smoothed_away(rng):
    times = CURVE + 0.001 * rng.standard_normal(X.size)
    assert rms(tracked(earths.reflector(rng, times, noise=0.01), times) - times) < 2e-4


@pytest.mark.parametrize("scale", [1e-30, 1e30])
def test_the_unit_of_amplitude_does_not_matter(rng, scale):
    samples = earths.reflector(rng, CURVE, noise=0.1)
    assert tracked(scale * samples, CURVE) == approx(tracked(samples, CURVE), abs=1e-5)


@pytest.mark.parametrize("blank", [0, np.nan])
@pytest.mark.parametrize("gap", [1, 8, 30])
def test_dead_traces_are_stepped_over_and_left_unpicked(rng, gap, blank):
    samples = earths.reflector(rng, CURVE, noise=0.1)
    dead = np.isin(X, range(80, 80 + gap))
    samples[dead] = blank
    picks = tracked(samples, CURVE)
    assert np.isnan(picks[dead]).all()
    assert rms((picks - CURVE)[~dead]) < 0.001


@pytest.mark.parametrize("throw", [-1, 1 / 3, 0.5, 1, 2, 3])
@pytest.mark.parametrize("beds", ["single", "thin", "ringing"])
def test_tracking_stops_at_a_fault(rng, beds, throw):
    cycles = np.arange(-4, 5)
    offsets, strengths = {
        "single": ([0], [1]),
        "thin": (np.r_[0, rng.uniform(-0.3, 0.3, 150)], np.r_[1, rng.normal(0, 0.2, 150)]),
        "ringing": (cycles * PERIOD, 0.8 ** abs(cycles)),
    }[beds]
    times = CURVE + (X >= 120) * throw * PERIOD
    samples = earths.package(times, offsets, strengths) + rng.normal(0, 0.1, (200, 250))
    picks = tracked(samples, times)
    assert np.isfinite(picks[:118]).all()
    assert np.isnan(picks[121:]).all()


def test_a_second_seed_carries_the_horizon_beyond_a_fault(rng):
    times = CURVE + (X >= 120) * 0.05
    section = Section(earths.reflector(rng, times, noise=0.05), 0.004)
    assert track(section, [(30, times[30]), (170, times[170])]) == approx(times, abs=0.001)


def test_tracking_stops_where_the_reflector_fades_into_noise(rng):
    strength = np.clip((150 - X) / 50, 0, 1)[:, None]
    picks = tracked(strength * earths.reflector(rng, CURVE) + rng.normal(0, 0.1, (200, 250)), CURVE)
    assert np.isfinite(picks[:125]).all()
    assert np.isnan(picks[150:]).all()


@pytest.mark.parametrize("seed", range(20))
def test_any_small_section_gives_picks_inside_the_record_or_an_input_error(seed):
    rng = np.random.default_rng(seed)
    samples = rng.standard_normal((rng.integers(1, 30), rng.integers(1, 60)))
    samples[rng.random(len(samples)) < 0.2] = rng.choice([0, np.nan, np.inf])
    section = Section(samples, 0.004)
    seeds = [(rng.integers(len(samples)), rng.uniform(0, section.end))]
    try:
        picks = track(section, seeds, event=rng.choice(["peak", "trough", "zero", "none"]))
    except InputError:
        return
    assert 0 <= np.nanmin(picks) <= np.nanmax(picks) <= section.end


def test_penobscot_is_tracked_up_to_its_fault(field_data):
    section = read(field_data / "penobscot/penobscot_xl1155.sgy")
    seabed, deep = (track(section, [(200, time)]) for time in (0.2, 2.02))
    assert np.isfinite(seabed[75:]).all()
    assert np.isfinite(deep[:255]).all()
    assert np.isnan(deep[280:]).all()


def test_a_strong_reflector_in_f3_is_tracked_along_the_whole_line(field_data):
    picks = track(read(field_data / "f3/f3_il362.sgy"), [(300, 0.45)])
    assert abs(np.diff(picks)).max() < 0.004


@pytest.mark.parametrize(
    ("seed", "settings", "cause"),
    [
        ((200, 0.5), {}, "outside the 200 traces"),
        ((5, 2.0), {}, "outside the record"),
        ((0, 0.5), {}, "dead or muted"),
        ((5, 0.5), {"event": "crest"}, "peak, trough"),
        ((5, 0.5), {"window": 0}, "window and step"),
        ((5, 0.5), {"min_correlation": 2}, "correlation"),
    ],
)
def test_bad_seeds_and_settings_are_refused_by_name(rng, seed, settings, cause):
    section = Section(earths.reflector(rng, CURVE) * (X > 0)[:, None], 0.004)
    with pytest.raises(InputError, match=cause):
        track(section, [seed], **settings)


def test_gaps_are_filled_by_straight_lines():
    picks = [np.nan, 1, np.nan, 3, np.nan]
    assert fill_gaps(picks) == approx([np.nan, 1, 2, 3, np.nan], nan_ok=True)
    assert fill_gaps(picks, extend=True) == approx([1, 1, 2, 3, 3])


def test_a_plane_is_rebuilt_from_its_corners():
    plane = np.add.outer(np.arange(4.0), 2 * np.arange(5.0))
    corners = np.full_like(plane, np.nan)
    corners[::3, ::4] = plane[::3, ::4]
    assert fill_gaps(corners) == approx(plane)


def test_flattening_puts_the_reflector_at_the_datum(rng):
    flat = flatten(Section(earths.reflector(rng, CURVE), 0.004), CURVE, datum=0.4)
    assert earths.misfit(flat.samples, earths.reflector(rng, np.full(200, 0.4))) < 0.01


def test_a_horizon_without_picks_cannot_flatten():
    with pytest.raises(InputError, match="no picks"):
        flatten(Section(np.ones((2, 9)), 0.004), [np.nan, np.nan])


def test_a_slow_swell_does_not_draw_the_picks_off_their_peak(rng):
    times = np.full(40, 0.5)
    samples = earths.package(times, [-0.03, 0, 0.035], [0.8, 1, 0.9], peak=40)
    samples += 0.9 * earths.package(times, [-0.03], [1], peak=8)
    picks = tracked(samples + 0.01 * rng.standard_normal(samples.shape), times, seed=20)
    assert picks == approx(times, abs=0.002)


def test_a_trace_out_of_line_does_not_end_the_track(rng):
    times = CURVE + 0.006 * (X == 90)
    assert np.isfinite(tracked(earths.reflector(rng, times), times)).all()


@pytest.mark.parametrize(
    ("seed", "beyond"), [((126, 2.05), np.s_[285:]), ((484, 2.03), np.s_[:260])]
)
def test_tracks_stop_at_penobscots_main_fault(field_data, seed, beyond):
    picks = track(read(field_data / "penobscot/penobscot_xl1155.sgy"), [seed])
    assert np.isnan(picks[beyond]).all()
    assert np.isfinite(picks).sum() > 250


def test_a_peak_that_dies_out_is_not_followed_into_the_trough(field_data):
    section = read(field_data / "f3/f3_il362.sgy")
    picks = track(section, [(499, 0.616)])
    picked = np.flatnonzero(np.isfinite(picks))
    values = np.array([np.interp(picks[x], section.times, section.samples[x]) for x in picked])
    assert picked.size > 300
    assert np.mean(values < 0) < 0.03
