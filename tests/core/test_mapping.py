import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from qdesk.core import InputError, Section
from qdesk.core.mapping import measure_surface
from tests.support import earths, space


def measured(cube, top=0.35, base=1.1, interval=0.004, **options):
    top, base = (np.broadcast_to(times, cube.shape[:2]) for times in (top, base))
    return measure_surface(space.inlines(cube, interval), top, base, **options)


def holds(found, truth):
    return ((found.inverse_q_low < truth) & (truth < found.inverse_q_high)).mean()


@pytest.fixture(scope="module")
def cube():
    return space.cube(np.random.default_rng(0), 50, alike=(3, 3))


@pytest.mark.parametrize("q", [10, 30, 100])
def test_isolated_reflections_give_q_within_3_percent(q):
    trace = earths.pulses([0.5, 0.8], [0, 0.3 / q], count=500, interval=0.002).sum(axis=0)
    found = measured(np.tile(trace, (4, 6, 1)), 0.5, 0.8, 0.002, window=0.2).q_map(2)
    assert found.inverse_q == approx(1 / q, rel=0.03)
    assert found.resolved.all()


@pytest.mark.parametrize("alike", [(4, 4), (40, 2)])
def test_the_range_holds_nine_times_in_ten_whatever_the_shape_of_the_beds(alike):
    rng = np.random.default_rng(1)
    surfaces = [measured(space.cube(rng, 50, shape=(32, 32), alike=alike)) for _ in range(24)]
    for radius, bias in ((2, 0.05), (8, 0.03)):
        maps = [surface.q_map(radius) for surface in surfaces]
        assert 0.85 < np.mean([holds(found, 1 / 50) for found in maps]) < 0.95
        assert np.nanmean([found.inverse_q for found in maps]) == approx(1 / 50, rel=bias)


def test_lines_that_repeat_each_other_add_no_looks(cube):
    def width(samples):
        found = measured(samples).q_map(10)
        return np.median(found.inverse_q_high - found.inverse_q_low)

    assert width(np.tile(cube[:1], (40, 1, 1))) > 1.5 * width(cube)


def test_a_gas_pocket_is_mapped_where_it_is_and_noise_stays_blank():
    rng = np.random.default_rng(2)
    beds = space.areal_beds(rng, (60, 60), 360, (2, 2))
    rows, columns = np.indices((60, 60))
    distance = np.hypot(rows - 22, columns - 36)
    gas, rock = (beds @ space.responses((0,), (q,), 360) for q in (35, 120))
    samples = np.where((distance < 14)[..., None], gas, rock)
    samples[40:, :20] = 0
    found = measured(space.noisy(rng, samples, 0.05)).q_map(6)
    assert found.inverse_q[distance < 8].mean() == approx(1 / 35, rel=0.1)
    assert np.nanmedian(found.inverse_q[distance > 22]) == approx(1 / 120, rel=0.1)
    lossy = found.inverse_q > (1 / 35 + 1 / 120) / 2
    assert (rows[lossy].mean(), columns[lossy].mean()) == approx((22, 36), abs=1.5)
    assert np.isnan(found.inverse_q[49:, :11]).all()
    assert "noise" in found.warnings[0]


def test_rock_without_loss_gives_negatives_and_is_seldom_resolved():
    found = measured(space.cube(np.random.default_rng(3), np.inf, alike=(2, 2))).q_map(2)
    assert np.mean(found.inverse_q < 0) == approx(0.5, abs=0.15)
    assert found.resolved.mean() < 0.1


def test_lines_cut_to_the_windows_give_the_same_map(cube):
    top = np.repeat(0.35 + 0.004 * (np.arange(40) % 5), 40).reshape(40, 40)
    firsts = np.rint((top[:, 0] - 0.3) / 0.004).astype(int)
    cut = (Section(x[:, k : k + 340], 0.004, k * 0.004) for x, k in zip(cube, firsts, strict=True))
    whole = measured(cube, top + 0.001, top + 0.741).q_map(4)
    found = measure_surface(cut, top + 0.001, top + 0.741).q_map(4)
    assert found.inverse_q == approx(whole.inverse_q, abs=1e-5)
    assert found.separation == approx(0.74)


@pytest.mark.parametrize("picks", [np.s_[7], np.s_[::9], np.s_[:, 5::10], np.s_[3::4, 3::4]])
def test_sparse_picks_are_mapped_and_nothing_else(cube, picks):
    top = np.full((40, 40), np.nan)
    top[picks] = 0.35
    found = measured(cube, top).q_map(12)
    assert np.array_equal(np.isfinite(found.inverse_q), np.isfinite(top))
    assert np.nanmean(found.inverse_q) == approx(1 / 50, rel=0.25)
    assert found.warnings == ()


def test_dead_muted_and_broken_traces_are_blank(cube):
    samples = cube.copy()
    samples[3], samples[10, 4, :70], samples[20, 9, 280] = 0, 0, np.nan
    found = measured(samples).q_map(5)
    assert np.count_nonzero(np.isnan(found.inverse_q)) == 42
    assert found.warnings[0].endswith("42.")


def test_a_chosen_band_is_used(cube):
    hum = earths.band_limited_noise(np.random.default_rng(4), (1, 360), peak=150)
    samples = cube + 0.3 * cube.std() * hum  # the same on every trace, so it passes for signal
    surface = measured(samples)
    assert surface.q_map(30).inverse_q.mean() < 0.5 / 50
    assert surface.q_map(30, band=(8, 30)).inverse_q.mean() == approx(1 / 50, rel=0.25)


def test_a_large_survey_is_binned_to_bound_its_memory(cube):
    top = np.full((900, 900), np.nan, np.float32)
    top[:40, :40] = 0.35
    blank = Section(np.zeros((900, 1)), 0.004)
    lines = (
        Section(np.pad(cube[i], ((0, 860), (0, 0))), 0.004) if i < 40 else blank for i in range(900)
    )
    tracemalloc.start()
    surface = measure_surface(lines, top, top + 0.75)
    kept, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert surface.cell > 1
    assert kept < 150e6
    fine = measured(cube).q_map(12).inverse_q
    assert surface.q_map(12).inverse_q[:40, :40] == approx(fine, rel=0.1)


def test_white_noise_gives_no_map():
    found = measured(np.random.default_rng(5).standard_normal((20, 20, 360))).q_map(4)
    assert np.isnan(found.inverse_q).all()
    assert "no band" in found.warnings[-1]


@pytest.mark.parametrize(
    ("work", "message"),
    [
        (lambda cube: measured(cube, 1.1, 0.35), "below the top"),
        (lambda cube: measured(cube, np.nan), "No trace has both"),
        (lambda cube: measured(0 * cube), "dead"),
        (lambda cube: measured(cube, 0.35, 9), "past the record"),
        (lambda cube: measured(cube, window=0.01), "does not suit"),
        (lambda cube: measured(cube).q_map(-1), "radius"),
        (lambda cube: measured(cube).q_map(3, band=(40, 400)), "Nyquist"),
        (lambda cube: measure_surface(space.inlines(cube), [[0.4]], [[1]]), "has 40 traces"),
        (lambda _: measure_surface([], [[0.4]], [[1]]), "has 0 lines"),
    ],
)
def test_unusable_input_is_refused_with_its_cause(cube, work, message):
    with pytest.raises(InputError, match=message):
        work(cube[:4])


@given(
    shape=st.tuples(st.integers(1, 5), st.integers(1, 12)),
    awkward=space.awkward_samples(),
    radius=st.sampled_from([0, 1, 7, 10**9]),
    band=st.sampled_from([None, (10, 55)]),
)
def test_any_cube_gives_an_ordered_range_or_nan(shape, awkward, radius, band):
    make, interval = awkward
    samples = make(shape[0] * shape[1]).reshape(*shape, -1)
    found = measured(samples, 0.25, 0.7, interval).q_map(radius, band=band)
    mapped = ~np.isnan(found.inverse_q)
    assert np.isfinite(found.inverse_q_high[mapped]).all()
    assert (found.inverse_q_low <= found.inverse_q_high)[mapped].all()
    assert not found.resolved[~mapped].any()
