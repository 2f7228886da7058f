import numpy as np
import pytest
from pytest import approx

from qdesk.gui.feeds import EstimateFeed
from qdesk.project.declaration import Level
from qdesk.project.items import Horizon, Interval
from tests.support import earths, surveys
from tests.support.user import pixels

TOP, BASE = (times * 1000 for times in surveys.marker_times())


def settings(user):
    return user.session.active(Interval).settings


def estimate(user):
    return user.session.shared(EstimateFeed).result.estimate


@pytest.fixture
def form(picked):
    picked.select(picked.session.active(Interval))
    return picked.inspector.form.editors


def test_dragging_an_edge_resizes_the_windows_while_the_button_is_down(picked):
    before = pixels(picked.spectrum.spectra)
    picked.drag(picked.section.plot, (60, TOP[59] + 200), (60, TOP[59] + 120), release=False)
    assert estimate(picked).window == approx(0.24, abs=0.015)
    assert not np.array_equal(pixels(picked.spectrum.spectra), before)


def test_a_window_slides_off_its_horizon_and_clicks_back(picked):
    picked.drag(picked.section.plot, (60, BASE[59] + 80), (60, BASE[59] + 230))
    assert settings(picked).base.time == approx(0.15, abs=0.006)
    assert estimate(picked).separation == approx((BASE - TOP).mean() / 1000 + 0.15, abs=0.01)
    picked.drag(picked.section.plot, (60, BASE[59] + 230), (60, BASE[59] + 90))
    assert settings(picked).base == Level(horizon="horizon-2")


def test_dragging_an_end_limits_the_traces(picked):
    picked.drag(picked.section.plot, (1, TOP[0] + 80), (81, TOP[0] + 80))
    assert settings(picked).traces == (81, 240)
    assert estimate(picked).traces.size == 160


def test_dragging_the_band_refits_and_one_undo_restores_it(picked):
    before, plot = estimate(picked), picked.spectrum.spectra
    picked.drag(plot, (before.band[1], -20), (35, -20))
    assert estimate(picked).band == approx((before.band[0], 35), abs=1)
    assert estimate(picked).inverse_q != before.inverse_q
    picked.press("Ctrl+Z")
    assert estimate(picked).inverse_q == before.inverse_q


def test_a_drawn_interval_takes_a_horizon_where_it_starts_on_one(picked):
    picked.press("I")
    picked.drag(picked.section.plot, (41, TOP[40]), (201, 1000))
    drawn = settings(picked)
    assert (drawn.top, drawn.traces) == (Level(horizon="horizon-1"), (41, 201))
    assert (drawn.base.horizon, drawn.base.time) == (None, approx(1.0, abs=0.005))
    assert len(picked.project.all(Interval)) == 2


def test_the_empty_spectrum_panel_offers_an_interval(on_line):
    on_line.push(on_line.spectrum.remedy_button)
    assert estimate(on_line).inverse_q == approx(1 / surveys.Q, rel=0.4)


@pytest.mark.parametrize("text", ["10-45", "10 45 Hz", "10,0 to 45"])
def test_a_band_can_be_typed(picked, form, text):
    picked.type(form["band"].box, text)
    assert estimate(picked).band == (10, 45)


def test_a_cleared_setting_is_automatic_again_and_shows_its_value(picked, form):
    picked.type(form["window"].box, "200")
    picked.type(form["window"].box, "")
    assert settings(picked).window is None
    assert form["window"].box.placeholderText() == "Auto · 400 ms"


@pytest.mark.parametrize("text", ["wide", "-5", "1e400"])
def test_a_bad_value_changes_nothing(picked, form, text):
    before = picked.project
    picked.type(form["window"].box, text)
    assert picked.project == before
    assert form["window"].box.property("invalid")


def test_an_impossible_interval_says_why_in_its_panel(picked, form):
    picked.choose(form["top"].chooser, "Time")
    picked.type(form["top"].box, "1600")
    assert picked.spectrum.notice.isVisible()
    assert "below the top" in picked.spectrum.notice.text()


def test_lossless_data_read_not_resolved_with_a_reason(user, tmp_path):
    samples = earths.thin_beds(np.random.default_rng(2), 1e9, alike=1e9)
    user.drop(surveys.write(tmp_path / "elastic.sgy", samples))
    user.press("Ctrl+I")
    assert "Not resolved" in user.spectrum.verdict.text()
    assert "thin-bed" in user.spectrum.remarks.text().lower()
    assert not user.spectrum.use.isEnabled()


def test_deleting_a_horizon_in_use_leaves_the_window_at_its_mean_time(picked):
    picked.select(picked.project.all(Horizon)[1])
    picked.press("Del")
    assert (settings(picked).base.horizon, settings(picked).base.time) == (
        None,
        approx(1.3, abs=0.02),
    )
    assert estimate(picked).resolved


def test_a_new_interval_takes_the_horizons_picked_last(picked):
    picked.press("P")
    for time in (1600, 900):
        picked.press("N")
        picked.drag(picked.section.plot, (20, time), (200, time))
    picked.press("Ctrl+I")
    assert (settings(picked).top.horizon, settings(picked).base.horizon) == (
        "horizon-4",
        "horizon-3",
    )
    picked.press("Ctrl+I")
    assert (settings(picked).top.horizon, settings(picked).base.horizon) == (
        "horizon-1",
        "horizon-4",
    )


def test_an_interval_at_constant_times_keeps_out_of_deep_water(user, tmp_path):
    rock = surveys.marked_line(traces=60)
    water = 0.01 * rock.std() * np.random.default_rng(0).standard_normal((60, 500))
    user.drop(surveys.write(tmp_path / "deep.sgy", np.hstack([water, rock])))
    user.press("Ctrl+I")
    assert settings(user).top.time - estimate(user).window / 2 > 2.0
    assert estimate(user).resolved
