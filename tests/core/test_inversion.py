import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from qdesk.core import InputError, Section
from qdesk.core.estimation import estimate_q
from qdesk.core.inversion import invert_intervals, sliding_levels
from tests.support import earths, space

TOPS, LAYER_Q = (0.0, 0.9, 1.5, 2.0), (100, 40, 80, 60)
LEVELS = (0.3, 0.9, 1.5, 2.0, 2.5)


@pytest.fixture(scope="module")
def line():
    return space.layered_line(np.random.default_rng(0), TOPS, LAYER_Q, traces=300, alike=4)


def test_isolated_reflections_give_every_layer_within_3_percent():
    times, q = 0.3 * np.arange(1, 6), np.array([100, 20, 60, 150])
    t_star = np.r_[0, np.cumsum(0.3 / q)]
    trace = earths.pulses(times, t_star, count=900, interval=0.002).sum(axis=0)
    found = invert_intervals(Section([trace], 0.002), list(times), window=0.2)
    assert found.inverse_q == approx(1 / q, rel=0.03)
    assert found.t_star == approx(t_star, rel=0.03)
    assert found.resolved.all()


def test_two_levels_agree_with_the_spectral_ratio(line):
    found, ratio = invert_intervals(line, [0.3, 1.2]), estimate_q(line, 0.3, 1.2)
    assert found.inverse_q[0] == approx(ratio.inverse_q, rel=0.03)
    width = found.inverse_q_high - found.inverse_q_low
    assert width[0] == approx(ratio.inverse_q_high - ratio.inverse_q_low, rel=0.3)


def test_the_covariance_describes_the_errors_and_thin_beds_leave_no_bias():
    rng = np.random.default_rng(1)
    lines = (space.layered_line(rng, TOPS, LAYER_Q, traces=70, alike=3) for _ in range(100))
    results = [invert_intervals(each, LEVELS) for each in lines]
    truth = 1 / np.array(LAYER_Q)
    errors = np.array([x.inverse_q for x in results]) - truth
    stated = np.mean([x.covariance for x in results], axis=0)
    deviation = np.sqrt(np.diag(stated))
    assert errors.std(axis=0) == approx(deviation, rel=0.2)
    assert np.corrcoef(errors.T) == approx(stated / np.outer(deviation, deviation), abs=0.25)
    assert errors.mean(axis=0)[:2] / truth[:2] == approx(0, abs=0.03)
    hits = [(x.inverse_q_low < truth) & (truth < x.inverse_q_high) for x in results]
    assert 0.85 < np.mean(hits) < 0.95


@pytest.mark.parametrize("smoothing", [0, 0.5, 1])
def test_the_range_holds_on_overlapping_windows_however_smooth(smoothing):
    rng, hits = np.random.default_rng(2), []
    for _ in range(25):
        line = space.layered_line(rng, TOPS, LAYER_Q, traces=70, alike=3)
        found = invert_intervals(line, sliding_levels(line), window=0.4, smoothing=smoothing)
        truth = space.mean_inverse_q(found.times, TOPS, LAYER_Q)
        hits.extend((found.inverse_q_low < truth) & (truth < found.inverse_q_high))
    assert 0.85 < np.mean(hits) < 0.95


def test_smoothing_calms_the_profile_and_leaves_the_measured_loss(line):
    rough, mild, strong = (
        invert_intervals(line, sliding_levels(line), window=0.4, smoothing=s) for s in (0, 0.5, 1)
    )
    steps = [np.std(np.diff(x.inverse_q)) for x in (rough, mild, strong)]
    assert steps[0] > steps[1] > 3 * steps[2]
    assert np.array_equal(rough.t_star, strong.t_star)


def test_negatives_are_kept_unless_forbidden():
    line = space.layered_line(np.random.default_rng(3), (0, 0.9, 1.5), (50, -100, 50))
    free, bound = (invert_intervals(line, LEVELS[:4], non_negative=x) for x in (False, True))
    assert free.inverse_q[1] == approx(-1 / 100, abs=0.003)
    assert "absorption cannot cause" in free.warnings[0]
    assert (bound.inverse_q[1], bound.inverse_q_low[1]) == (0, 0)
    assert list(bound.resolved) == [True, False, True]
    assert bound.inverse_q[2] < free.inverse_q[2]  # the neighbour gives up what it had to balance


def test_deep_windows_use_a_narrower_band_and_a_chosen_one_limits_all(line):
    assert np.diff(invert_intervals(line, LEVELS).bands[1:, 1]).max() < 0
    assert invert_intervals(line, LEVELS, band=(10, 30)).bands == approx(np.tile([10, 30], (5, 1)))


def test_windows_in_a_mute_in_noise_or_off_the_record_are_dropped(line):
    samples = line.samples.copy()
    samples[:, :60] = 0
    samples[:, 310:440] = np.random.default_rng(4).normal(0, samples.std(), (300, 130))
    found = invert_intervals(Section(samples, 0.004), [*LEVELS, np.nan, 4.0])
    assert list(found.levels) == [1, 3, 4]
    assert found.inverse_q == approx(space.mean_inverse_q(found.times, TOPS, LAYER_Q), rel=0.25)
    said = " ".join(found.warnings)
    for part in ("Level 6", "record: 300, 4000 ms", "rest: 1500 ms"):
        assert part in said


def test_levels_follow_their_picks_on_the_traces_that_all_share():
    x = np.arange(40)
    times = [0.3 + 0.001 * x, 0.7 + 0.003 * x, 1.2 + 0.001 * x]
    t_star = [0, 0.01, 0.015]
    samples = sum(earths.pulses(*each, count=400) for each in zip(times, t_star, strict=True))
    times[1][:10] = np.nan
    found = invert_intervals(Section(samples, 0.004), times, window=0.25)
    assert list(found.traces) == list(x[10:])
    assert found.times == approx([np.mean(each[10:]) for each in times])
    assert found.inverse_q * np.diff(found.times) == approx([0.01, 0.005], rel=0.03)


def test_a_lossy_stretch_counts_fully_in_the_mean():
    rng = np.random.default_rng(5)
    parts = [space.layered_line(rng, (0,), (q,), alike=3, noise=0.01, count=360) for q in (30, 150)]
    found = invert_intervals(Section(np.vstack([x.samples for x in parts]), 0.004), [0.35, 1.1])
    assert found.inverse_q[0] == approx((1 / 30 + 1 / 150) / 2, rel=0.07)
    assert "varies" in found.warnings[0]


def test_sliding_windows_fill_the_live_record():
    samples = np.ones((10, 500))
    samples[:, :100], samples[:, 450:], samples[0], samples[1, :300] = 0, 0, 0, 0
    times = sliding_levels(Section(samples, 0.004, start=1.0))
    assert times == approx(1.598 + 0.2 * np.arange(6))
    assert np.diff(sliding_levels(Section(samples, 0.004), window=0.2, step=0.3)) == approx(0.3)


@pytest.mark.parametrize(
    ("work", "message"),
    [
        (lambda line: invert_intervals(line, [0.5]), "needs 2 to"),
        (lambda line: invert_intervals(line, [0.5, 1.5, 1.0]), "Level 3 must lie below level 2"),
        (lambda line: invert_intervals(line, [0.001, 0.002]), "less than a sample apart, at 1 ms"),
        (lambda line: invert_intervals(line, [0.5, 9.0]), "past the record: 9000 ms"),
        (lambda line: invert_intervals(line, [0.5, [1, 2]]), "level 2 has 2 times"),
        (lambda line: invert_intervals(line, LEVELS, smoothing=2), "smoothing"),
        (lambda line: invert_intervals(line, LEVELS, band=(60, 10)), "must rise"),
        (lambda line: sliding_levels(line, window=2.5), "too short"),
        (lambda line: sliding_levels(line, step=0), "step"),
        (lambda line: sliding_levels(Section(0 * line.samples, 0.004)), "dead"),
    ],
)
def test_unusable_input_is_refused_with_its_cause(line, work, message):
    with pytest.raises(InputError, match=message):
        work(line)


@given(
    traces=st.sampled_from([1, 2, 3, 20, 110]),
    awkward=space.awkward_samples(),
    band=st.sampled_from([None, (10, 55)]),
    step=st.sampled_from([0.03, 0.3]),
    smoothing=st.sampled_from([0, 0.5]),
    non_negative=st.booleans(),
)
def test_any_line_gives_an_ordered_range_or_names_noise(traces, awkward, step, **options):
    make, interval = awkward
    section = Section(make(traces), interval)
    try:
        found = invert_intervals(section, sliding_levels(section, window=0.3, step=step), **options)
    except InputError as error:
        refusal = str(error)
    else:
        refusal = None
        assert np.isfinite([found.inverse_q_low, found.inverse_q_high]).all()
        assert (found.inverse_q_low <= found.inverse_q).all()
        assert (found.inverse_q < found.inverse_q_high).all()
        assert np.linalg.eigvalsh(found.covariance).min() > -1e-12
    assert refusal is None or "only noise" in refusal


@pytest.mark.parametrize("name", ["Penobscot crossline 1155", "F3 inline 362", "Volve line"])
def test_attenuation_added_to_field_lines_is_recovered(field_data, name):
    path, kind, levels = space.FIELD_CASES[name]
    line, _ = space.field_section(field_data / path, kind)
    lossy = space.with_added_loss(line, 200)
    before, after = (invert_intervals(x, levels, band=(10, 50)) for x in (line, lossy))
    # Strong reflections lie off the windows' centres, so the time between them is not the levels'.
    assert after.inverse_q - before.inverse_q == approx(1 / 200, rel=0.2)
