import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from pytest import approx

from qdesk.project.items import Horizon, Interval
from qdesk.project.picks import Origin
from tests.support import surveys
from tests.support.user import CTRL, LEFT, SHIFT, pixels

TOP, BASE = (times * 1000 for times in surveys.marker_times())


def times(user, index=0):
    return user.project.all(Horizon)[index].picks.times_at(np.arange(surveys.TRACES)) * 1000


def test_a_seed_snaps_to_the_chosen_feature(on_line):
    on_line.choose(on_line.section.snap, "Snap: trough")
    on_line.click(on_line.section.plot, 121, TOP[120] + 10)
    assert np.median(times(on_line) - TOP) == approx(16, abs=4)  # a 30 Hz Ricker's side lobe


def test_a_seed_that_tracks_only_a_short_way_says_how_to_go_on(user, tmp_path):
    samples = surveys.marked_line()
    samples[30:] = np.random.default_rng(0).normal(0, samples.std(), samples[30:].shape)
    user.drop(surveys.write(tmp_path / "short.sgy", samples))
    user.click(user.section.plot, 15, TOP[14])
    count = user.session.active(Horizon).picks.count
    assert f"covers {count} of 240 traces. Click beyond" in user.window.status.message.text()


def test_two_quick_clicks_both_land(on_line):
    plot = on_line.section.plot
    for level in (TOP, BASE):
        QTest.mouseClick(plot.viewport(), LEFT, pos=plot.position_of(121, level[120]))
    on_line.wait()
    assert [each.picks.count for each in on_line.project.all(Horizon)] == [240, 240]
    assert len(on_line.project.all(Interval)) == 1


def test_shift_keeps_a_distant_seed_on_the_active_horizon(on_line):
    on_line.click(on_line.section.plot, 21, TOP[20])
    on_line.click(on_line.section.plot, 221, BASE[220], SHIFT)
    assert len(on_line.project.all(Horizon)) == 1
    assert times(on_line)[[0, -1]] == approx([TOP[0], BASE[-1]], abs=8)


def test_ctrl_click_removes_a_seed_and_what_it_tracked(on_line):
    on_line.click(on_line.section.plot, 121, TOP[120])
    on_line.click(on_line.section.plot, 121, times(on_line)[120], CTRL)
    assert np.isnan(times(on_line)).all()


def test_a_drag_draws_and_is_one_undo_step(on_line):
    on_line.drag(on_line.section.plot, (41, 800), (141, 900))
    assert times(on_line)[40:141] == approx(np.linspace(800, 900, 101), abs=6)
    assert np.isnan(times(on_line)[142:]).all()
    on_line.press("Ctrl+Z")
    assert on_line.project.all(Horizon) == []


def test_ctrl_drag_erases_and_interpolation_fills_the_gap(on_line):
    on_line.click(on_line.section.plot, 21, TOP[20])
    on_line.drag(on_line.section.plot, (101, TOP[100]), (121, TOP[120]), CTRL)
    assert np.flatnonzero(np.isnan(times(on_line))).tolist() == list(range(100, 121))
    on_line.press("G")
    assert times(on_line) == approx(TOP, abs=6)


def test_escape_takes_back_a_drag(on_line):
    before = on_line.project
    on_line.drag(on_line.section.plot, (41, 800), (141, 900), release=False)
    assert on_line.project != before
    QTest.keyClick(on_line.section.plot, Qt.Key.Key_Escape)
    QTest.mouseRelease(on_line.section.plot.viewport(), LEFT)
    assert on_line.project == before


def test_the_move_tool_shifts_a_horizon(picked):
    before = times(picked)
    picked.press("M")
    picked.drag(picked.section.plot, (41, before[40]), (41, before[40] + 100))
    assert times(picked) - before == approx(100, abs=5)


def test_a_dragged_seed_tracks_from_where_it_is_dropped(on_line):
    on_line.click(on_line.section.plot, 121, TOP[120])
    on_line.press("M")
    on_line.drag(on_line.section.plot, (121, times(on_line)[120]), (61, BASE[60]))
    picks = on_line.project.all(Horizon)[0].picks
    assert picks.traces[picks.origins == Origin.SEED].tolist() == [60]
    assert times(on_line) == approx(BASE, abs=8)
    on_line.press("Ctrl+Z")
    assert times(on_line) == approx(TOP, abs=8)


def test_flattening_lays_the_reflection_level_and_picking_still_hits_it(on_line):
    on_line.click(on_line.section.plot, 121, BASE[120])
    datum = times(on_line).mean()
    on_line.press("L")
    plot = on_line.section.plot
    on_line.scroll(plot, 120, datum, 10, CTRL)
    shown = pixels(plot)[:, :300]
    rows, _ = np.nonzero(shown[..., 2] - shown[..., 0] > 70)
    assert len(rows) >= 300
    assert np.ptp(rows) <= 2
    on_line.click(plot, 5, datum)
    assert times(on_line) == approx(BASE, abs=8)


def test_a_seed_on_a_dead_trace_says_why_it_failed(user, tmp_path):
    samples = surveys.marked_line()
    samples[:50] = 0
    user.drop(surveys.write(tmp_path / "dead.sgy", samples))
    user.click(user.section.plot, 20, 500)
    assert "dead" in user.window.status.message.text()
    assert user.project.all(Horizon) == []


def test_an_exported_horizon_imports_again(picked, tmp_path, file_dialog):
    file_dialog(tmp_path / "base")
    picked.menu("export-horizon")
    picked.drop(tmp_path / "base.csv")
    assert times(picked, 2) == approx(times(picked, 1), abs=0.01)
