import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from qdesk.core import InputError, Section
from qdesk.core.estimation import estimate_q
from qdesk.core.inversion import q_versus_offset
from tests.support import space

OFFSETS = tuple(np.arange(75, 1575, 75.0))
ANGLES = tuple(np.radians(np.arange(3, 42, 3.0)))
VELOCITIES = tuple(space.rms_velocity([0.8, 1.6]))
WAYS = {
    "undone": (OFFSETS, {"velocities": VELOCITIES}),
    "absorbed": (OFFSETS, {}),
    "angles": (ANGLES, {"kind": "angle"}),
}
TWO_REFLECTIONS = np.isin(np.arange(500), [200, 400])[None]


def recorded(rng, reflectivity, way="undone", noise=0.05):
    """Gathers with Q 40 between 0.8 and 1.6 s, under rock that loses less."""
    offsets, options = WAYS[way]
    pulses = space.gather_responses((0, 0.6), (120, 40), offsets, options.get("kind", "offset"))
    return space.gathers(rng, reflectivity, pulses, noise=noise)


@pytest.fixture(scope="module")
def gather():
    return recorded(np.random.default_rng(0), TWO_REFLECTIONS, noise=0.002)


@pytest.mark.parametrize("way", WAYS)
def test_zero_offset_q_is_within_2_percent_and_beats_the_stack(way):
    offsets, options = WAYS[way]
    section = recorded(np.random.default_rng(0), TWO_REFLECTIONS, way, noise=0.002)
    found = q_versus_offset(section, offsets, 0.8, 1.6, **options)
    assert found.q == approx(40, rel=0.02)
    assert found.q_low < 40 < found.q_high
    assert (found.reason, found.looks) == ("", 1)
    assert abs(estimate_q(space.stack(section, 1), 0.8, 1.6).q / 40 - 1) > 0.08


def test_each_offset_shows_the_loss_along_its_own_paths(gather):
    found = q_versus_offset(gather, OFFSETS, 0.8, 1.6, velocities=VELOCITIES)
    times = np.array([[0.8], [1.6]])
    arrivals = np.hypot(times, found.offsets / space.rms_velocity(times))
    t_star = space.layered_loss(times, (0, 0.6), (120, 40)) * arrivals / times
    expected = (t_star[1] - t_star[0]) / (arrivals[1] - arrivals[0])
    assert expected[-1] > 1.05 / 40
    assert found.apparent == approx(expected, rel=0.02)
    assert found.fit == approx(expected, rel=0.02)


@pytest.mark.parametrize(("way", "count"), [("undone", 1), ("absorbed", 1), ("angles", 8)])
def test_the_range_allows_for_beds_that_all_offsets_share(way, count):
    rng, (offsets, options) = np.random.default_rng(1), WAYS[way]
    sections = (recorded(rng, rng.standard_normal((count, 500)), way) for _ in range(120))
    results = [q_versus_offset(x, np.tile(offsets, count), 0.8, 1.6, **options) for x in sections]
    assert 0.85 <= np.mean([x.inverse_q_low < 1 / 40 < x.inverse_q_high for x in results]) <= 0.95
    assert np.mean([x.looks for x in results]) == approx(count, rel=0.2)


def test_repeating_a_gather_adds_no_looks():
    rng = np.random.default_rng(2)
    section = recorded(rng, np.tile(rng.standard_normal(500), (8, 1)))
    assert q_versus_offset(section, np.tile(OFFSETS, 8), 0.8, 1.6).looks < 1.2


@pytest.mark.parametrize("velocities", [VELOCITIES, None])
def test_muted_and_overstretched_traces_are_left_out(gather, velocities):
    found = q_versus_offset(gather, OFFSETS, 0.8, 1.6, velocities=velocities)
    times = np.array([[0.799], [0.801]])
    stretch = 0.002 / np.diff(np.hypot(times, OFFSETS / space.rms_velocity(times)), axis=0)[0]
    assert stretch[found.traces].max() == approx(1.4, abs=0.1)
    assert "stretched" in found.warnings[-1]


@pytest.mark.parametrize("order", [np.s_[::-1], np.random.default_rng(3).permutation(20)])
def test_the_order_and_sign_of_the_offsets_do_not_matter(gather, order):
    shuffled = Section(gather.samples[order], 0.004)
    found = q_versus_offset(shuffled, -np.array(OFFSETS)[order], 0.8, 1.6)
    assert found.inverse_q == approx(q_versus_offset(gather, OFFSETS, 0.8, 1.6).inverse_q, rel=1e-3)


def test_three_angle_stacks_are_enough():
    section = recorded(np.random.default_rng(4), TWO_REFLECTIONS, "angles", noise=0.002)
    three = Section(section.samples[1:8:3], 0.004)
    assert q_versus_offset(three, ANGLES[1:8:3], 0.8, 1.6, kind="angle").q == approx(40, rel=0.05)


def test_noise_is_not_resolved():
    noise = Section(np.random.default_rng(5).standard_normal((20, 500)), 0.004)
    found = q_versus_offset(noise, OFFSETS, 0.8, 1.6, velocities=VELOCITIES)
    assert not found.resolved
    assert np.isnan([found.inverse_q, found.q]).all()
    assert "mostly noise" in found.reason


@pytest.mark.parametrize(
    ("offsets", "options", "message"),
    [
        (np.zeros(20), {}, "three different offsets"),
        (OFFSETS[1:], {}, "19 offsets"),
        (np.arange(20), {"kind": "angle"}, "radians"),
        (OFFSETS, {"kind": "azimuth"}, "'offset' or 'angle'"),
        (OFFSETS, {"velocities": (2.1, 2.4)}, "m/s"),
        (np.add(OFFSETS, 3000), {"velocities": VELOCITIES}, "stretched by under 40%"),
        (OFFSETS, {"band": (10, 500)}, "Nyquist"),
    ],
)
def test_unusable_input_is_refused_with_its_cause(gather, offsets, options, message):
    with pytest.raises(InputError, match=message):
        q_versus_offset(gather, offsets, 0.8, 1.6, **options)


@given(
    fold=st.sampled_from([3, 5, 24]),
    count=st.sampled_from([1, 3]),
    awkward=space.awkward_samples(),
    band=st.sampled_from([None, (10, 55)]),
    velocities=st.sampled_from([(2000, 2000), (2400, 2000), (1800, 2600)]),
)
def test_any_gather_gives_an_ordered_range_or_a_reason(fold, count, awkward, **options):
    make, interval = awkward
    offsets = np.tile(np.linspace(0, 250, fold), count)
    found = q_versus_offset(Section(make(offsets.size), interval), offsets, 0.3, 0.7, **options)
    assert found.resolved != bool(found.reason)
    assert np.isnan(found.inverse_q) or found.inverse_q_low < found.inverse_q_high < np.inf
    assert np.isfinite([found.offsets, found.apparent, found.apparent_error, found.fit]).all()


@pytest.mark.parametrize("name", ["Gulf of Mexico gather", "Volve angle gather"])
def test_attenuation_added_to_field_gathers_is_recovered(field_data, name):
    path, kind, levels = space.FIELD_CASES[name]
    section, offsets = space.field_section(field_data / path, kind)
    before, after = (
        q_versus_offset(x, offsets, *levels, kind=kind, band=(10, 50))
        for x in (section, space.with_added_loss(section, 200))
    )
    # Strong reflections lie off the windows' centres, so the time between them is not the levels'.
    assert after.inverse_q - before.inverse_q == approx(1 / 200, rel=0.2)
