import numpy as np
import pytest
from pytest import approx

from qdesk.gui.dialogs.reading import ReadingDialog
from qdesk.gui.panels.vsp.hodogram import HodogramPanel
from qdesk.gui.panels.vsp.map import ShotMapPanel
from qdesk.gui.panels.vsp.records import RecordsPanel
from qdesk.gui.widgets.plot import PlotView
from qdesk.plots.vsp.records import AUTOMATIC, CURRENT, FLIPPED, MANUAL
from qdesk.project.items import Seismic, Vsp
from qdesk.workflows.vsp.shots import open_source
from tests.support.user import CTRL, SHIFT, count_colour, pixels
from tests.support.vsp_files import StraightRays, ricker

SURVEY = StraightRays((100.0, 250.0, 400.0))
DEPTHS, TIMES = SURVEY.depths, 1000 * SURVEY.times


@pytest.fixture
def records(user, tmp_path):
    user.drop(SURVEY.write(tmp_path / "survey.sgy"))
    return user.bring_up(RecordsPanel)


def breaks(panel):
    return 1000 * panel.shots.result.breaks.times


def component_files(folder):
    return [
        SURVEY.write(folder / f"well_{name}.sgy", keep=lambda s, level, c, own=own: c == own)
        for own, name in enumerate("zxy")
    ]


def test_a_dropped_vsp_is_picked_and_its_shots_are_chosen_by_key_or_on_the_map(user, records):
    assert (user.session.view.workspace, user.project.all(Seismic)) == ("vsp", [])
    assert breaks(records) == approx(TIMES[0], abs=0.2)
    assert count_colour(pixels(records.plot), AUTOMATIC) > 200
    before = pixels(records.plot)
    user.press("X")
    assert breaks(records) == approx(TIMES[1], abs=0.2)
    assert (pixels(records.plot) != before).mean() > 0.01
    user.click(user.bring_up(ShotMapPanel).plot, 390, 20)
    assert breaks(records) == approx(TIMES[2], abs=0.2)


def test_a_tab_that_is_covered_starts_no_work_until_it_is_brought_up(user, records):
    hodogram = user.window.desk.panel(HodogramPanel)
    assert not hodogram.notice.text()
    assert not hodogram.has_content
    assert user.bring_up(hodogram).has_content


def test_the_records_are_painted_for_a_new_size_only_while_in_view(user, records):
    def painted_width():
        return records.plot.pictures.result[1].pixels.shape[1] / records.devicePixelRatioF()

    before = painted_width()
    user.window.resize(1600, 900)
    user.wait()
    assert before < painted_width() == approx(records.plot.area.width(), abs=1)
    user.press("Ctrl+1")
    painted = records.plot.pictures.result
    records.resize(500, 400)
    records.grab()  # which lays it out, though hidden
    user.wait()
    assert records.plot.pictures.result is painted


def test_a_first_break_is_dragged_in_one_step_and_belongs_to_its_shot(user, records):
    user.drag(records.plot, (TIMES[0, 5], DEPTHS[5]), (300, DEPTHS[5]))
    assert breaks(records)[5] == approx(300, abs=1)
    assert count_colour(pixels(records.plot), MANUAL) > 10
    user.press("X")
    assert breaks(records) == approx(TIMES[1], abs=0.2)
    user.press("Z")
    user.press("Ctrl+Z")
    assert breaks(records) == approx(TIMES[0], abs=0.2)


def test_first_breaks_are_drawn_removed_and_made_automatic(user, records):
    user.choose(records.tools, "Pick")
    user.drag(records.plot, (300, DEPTHS[4]), (340, DEPTHS[8]))
    assert breaks(records)[4:9] == approx([300, 310, 320, 330, 340], abs=2)
    user.click(records.plot, 300, DEPTHS[4], CTRL)
    user.click(records.plot, 300, DEPTHS[5], SHIFT)
    assert breaks(records)[4:6] == approx([TIMES[0, 4], np.nan], abs=0.2, nan_ok=True)
    user.menu("reset-breaks")
    assert breaks(records) == approx(TIMES[0], abs=0.2)


def test_traces_are_killed_flipped_and_restored(user, records):
    expected = SURVEY.samples[0]
    user.choose(records.components, "Z, X and Y")
    user.choose(records.tools, "Kill")
    user.drag(records.plot, (300, DEPTHS[2]), (300, DEPTHS[4]))
    user.choose(records.tools, "Flip")
    user.choose(records.components, "X")
    user.click(records.plot, 300, DEPTHS[10])
    expected[2:5], expected[10, 1] = 0, -expected[10, 1]
    assert np.allclose(records.shots.result.shot.samples, expected, atol=1e-5)
    assert np.flatnonzero(np.isnan(breaks(records))).tolist() == [2, 3, 4]
    assert count_colour(pixels(records.plot), FLIPPED) > 100
    user.menu("restore-traces")
    assert np.allclose(records.shots.result.shot.samples, SURVEY.samples[0], atol=1e-5)


def test_the_preview_asks_for_missing_depths_and_draws_what_is_typed(user, tmp_path, file_dialog):
    file_dialog(SURVEY.write(tmp_path / "bare.sgy", headers=lambda *_: {41: 0}))
    user.menu("import-vsp")
    dialog = user.window.findChild(ReadingDialog)
    assert "no receiver depths" in dialog.remarks.text()
    assert not dialog.accept_button.isEnabled()
    user.type(dialog.form.editors["first_depth"].box, "200")
    user.type(dialog.form.editors["spacing"].box, "20")
    assert "24, from 200 to 660 m" in dialog.facts.text()
    assert count_colour(pixels(dialog.findChild(PlotView)), CURRENT) > 100
    user.push(dialog.accept_button)
    assert user.bring_up(RecordsPanel).shots.result.shot.depths == approx(DEPTHS)
    user.press("Ctrl+Z")
    assert not user.project.all(Vsp)


def test_first_breaks_are_imported_from_a_table(user, records, tmp_path, file_dialog):
    (tmp_path / "picks.csv").write_text("shot,depth_m,first_break_ms\n1,220,91.5\n2,240,130\n")
    file_dialog(tmp_path / "picks.csv")
    user.menu("import-breaks")
    assert breaks(records)[1:3] == approx([91.5, TIMES[0, 2]], abs=0.2)


def test_edits_survive_saving_and_moving_a_file_for_each_component(launch, tmp_path, file_dialog):
    user, paths = launch(), component_files(tmp_path)
    user.drop(*reversed(paths))
    assert [each.name for each in user.project.all(Vsp)] == ["well"]
    records = user.bring_up(RecordsPanel)
    user.press("X")
    user.drag(records.plot, (TIMES[1, 5], DEPTHS[5]), (300, DEPTHS[5]))
    user.choose(records.components, "Z, X and Y")
    user.choose(records.tools, "Kill")
    user.click(records.plot, 300, DEPTHS[9])
    edited = breaks(records)
    file_dialog(tmp_path / "work.qdesk")
    user.press("Ctrl+S")
    (tmp_path / "moved").mkdir()
    moved = [path.rename(tmp_path / "moved" / path.name) for path in paths]

    open_source.cache_clear()  # as a new start would
    again = launch()
    again.drop(tmp_path / "work.qdesk")
    records = again.bring_up(RecordsPanel)
    assert "is no longer in" in records.notice.text()
    file_dialog(moved[1])
    again.push(records.remedy_button)
    assert {file.path for file in again.session.vsp.files} == set(moved)
    assert breaks(records) == approx(edited, nan_ok=True)
    assert (edited[5], np.isnan(edited[9])) == (approx(300, abs=1), True)


def test_the_first_picture_shows_an_event_a_tenth_as_strong_as_the_direct_wave(user, tmp_path):
    survey = StraightRays(
        pulse=lambda t, f: ricker(t, f) + 0.1 * ricker(t - 0.7, f), sample_count=900
    )
    user.drop(survey.write(tmp_path / "survey.sgy"))
    picture = pixels(user.bring_up(RecordsPanel).plot)
    height, width = picture.shape[:2]
    late = picture[height // 3 : height // 2, width // 3 : 3 * width // 4, 1]
    assert np.ptp(late, axis=1).min() > 80
