"""Flat loss, converted waves, offsets, undoing, and following an event."""

import numpy as np
import pytest
from pytest import approx

from qdesk.core import InputError, Section
from qdesk.core.compensation import (
    angle_paths,
    attenuate,
    compensate,
    converted_inverse_q,
    follow_event,
    offset_paths,
    undo_compensation,
)
from tests.support import earths

COUNT, INTERVAL = 500, 0.004
TIMES = INTERVAL * np.arange(COUNT)
EXACT = {"reference_frequency": 30, "gain_limit": 60}


def section(samples):
    return Section(np.atleast_2d(samples), INTERVAL)


def after_nmo(t0, t_star, offset, velocity):
    """One reflection, modelled at its slant time on a fine grid and moved to zero offset."""
    slant = np.hypot(TIMES, offset / velocity(TIMES))
    arrival = np.hypot(t0, offset / velocity(t0))
    fine = earths.pulses(arrival, t_star * arrival / t0, count=24 * COUNT, interval=INTERVAL / 16)
    return np.interp(slant, np.arange(fine.size) * INTERVAL / 16, fine[0])


def test_a_gamma_kappa_layer_is_restored():
    gamma, kappa, time = 0.8, 0.03, 1.2
    lossy = np.exp(-gamma * time) * earths.pulses(time, kappa * time / np.pi, count=COUNT)
    output = compensate(section(lossy), kappa * TIMES / np.pi, flat_loss=gamma * TIMES, **EXACT)
    assert earths.misfit(output.samples, earths.pulses(time, 0, count=COUNT)) < 0.03
    elastic, model = section(earths.pulses(time, 0, count=COUNT)), np.full(COUNT, time)
    forward = attenuate(
        elastic, kappa * model / np.pi, flat_loss=gamma * model, reference_frequency=30
    )
    assert earths.misfit(forward.samples, lossy) < 0.002


def test_phase_only_leaves_the_flat_loss_alone():
    data = section(earths.pulses(1.0, 0.01, count=COUNT))
    one, other = (
        compensate(data, TIMES / 80, mode="phase", flat_loss=x, **EXACT) for x in (None, TIMES)
    )
    assert np.array_equal(one.samples, other.samples)


def test_a_converted_wave_loses_by_qp_on_the_way_down_and_by_qs_on_the_way_up():
    down, up = 1000 / 2500, 1000 / 1000
    assert converted_inverse_q(1 / 100, 1 / 40, 2.5) * (down + up) == approx(down / 100 + up / 40)


@pytest.mark.parametrize("gradient", [0, 400])
@pytest.mark.parametrize("offset", [0, 1000, 2000])
def test_after_nmo_each_offset_comes_out_as_it_would_without_loss(offset, gradient):
    lossy, elastic = (after_nmo(1.2, x, offset, lambda t: 2000 + gradient * t) for x in (0.015, 0))
    paths = offset_paths(TIMES, [offset], 2000, gradient=gradient)
    t_star = paths.zero_offset_times / 80 * paths.lengthening
    output = compensate(section(lossy), t_star, stretch=paths.stretch, **EXACT).samples
    assert earths.misfit(output, elastic) < 0.03
    forward = attenuate(section(elastic), t_star, stretch=paths.stretch, reference_frequency=30)
    assert earths.misfit(forward.samples, lossy) < 0.03
    if offset == 2000:
        assert earths.misfit(compensate(section(lossy), TIMES / 80, **EXACT).samples, elastic) > 0.3


def test_before_nmo_a_sample_belongs_to_the_reflection_whose_hyperbola_passes_through_it():
    paths = offset_paths(
        np.hypot(1.0, 1500 / 2300) + TIMES, [1500], 2000, gradient=300, corrected=False
    )
    assert paths.zero_offset_times[0, 0] == approx(1.0, abs=1e-4)
    assert paths.lengthening[0, 0] == approx(np.hypot(1.0, 1500 / 2300), abs=1e-4)
    assert paths.stretch is None


def test_an_angle_lengthens_and_stretches_by_its_secant():
    paths = angle_paths(TIMES, np.radians([0, -30, 89]))
    assert paths.lengthening[:, 7] == approx([1, 2 / np.sqrt(3), 2])
    assert paths.stretch == approx(paths.lengthening)


@pytest.mark.parametrize("seed", range(6))
def test_paths_are_finite_at_any_time_and_offset(seed):
    rng = np.random.default_rng(seed)
    arguments = TIMES - rng.uniform(0, 1), rng.uniform(-9e3, 9e3, 5), rng.uniform(300, 5000)
    paths = offset_paths(*arguments, gradient=rng.uniform(0, 3000), corrected=bool(seed % 2))
    assert all(np.isfinite(x).all() for x in vars(paths).values() if x is not None)
    assert paths.lengthening.min() >= 0


@pytest.mark.parametrize("mode", ["both", "phase", "amplitude"])
@pytest.mark.parametrize(("q", "gain", "error"), [(30, 20, 0.002), (100, 40, 0.005)])
def test_undoing_gives_the_input_back_also_where_the_gain_was_limited(q, gain, error, mode):
    """The gain amplifies the kernels' own error. What left the end of the record is lost."""
    data = section(earths.thin_beds(np.random.default_rng(0), q, traces=4, count=COUNT))
    settings = {
        "reference_frequency": 25,
        "gain_limit": gain,
        "mode": mode,
        "flat_loss": 0.2 * TIMES,
    }
    undone = undo_compensation(compensate(data, TIMES / q, **settings), TIMES / q, **settings)
    assert earths.misfit(undone.samples[:, :-20], data.samples[:, :-20]) < error


@pytest.mark.parametrize("sign", [1, -1])
def test_an_event_is_followed_to_a_fraction_of_a_sample(sign):
    times = np.linspace(0.9, 1.1, 12)
    reference, later = (
        section(sign * earths.pulses(times + x, 0, count=COUNT)) for x in (0, 0.0013)
    )
    level = np.where(np.arange(12) == 3, np.nan, times + 0.01)
    same, moved = follow_event(reference, [reference, section(0.7 * later.samples)], level)
    assert (same.shift, same.amplitude_ratio) == (0, 1)
    assert moved.shift == approx(0.0013, abs=2e-5)
    assert moved.amplitude_ratio == approx(0.7, abs=0.002)
    assert same.waveform[same.lags == 0] == approx(sign)


@pytest.mark.parametrize(
    ("work", "cause"),
    [
        (lambda x: follow_event(x, [x], 1.0), "no reflection"),
        (lambda x: follow_event(x, [x], 9.0), "no reflection"),
        (lambda x: compensate(x, TIMES, flat_loss=100 * TIMES, **EXACT), "Gamma"),
        (lambda x: compensate(x, TIMES, stretch=0 * TIMES, **EXACT), "stretch"),
        (lambda _: offset_paths(TIMES, [100], 2.0), "m/s"),
        (lambda _: angle_paths(TIMES, [np.nan]), "finite"),
    ],
)
def test_bad_input_is_refused_by_name(work, cause):
    with pytest.raises(InputError, match=cause):
        work(section(np.zeros(COUNT)))
