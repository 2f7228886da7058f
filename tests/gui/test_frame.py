"""Panels, themes, files and the safety of the user's work."""

import gc
import shutil

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit, QMessageBox, QTabBar

from qdesk.gui import theme
from qdesk.gui.dialogs import prompts
from qdesk.gui.dialogs.reading import ReadingDialog
from qdesk.gui.feeds import SurveyFeed
from qdesk.gui.panels.attenuation.methods import MethodsPanel
from qdesk.gui.panels.basemap import BaseMapPanel
from qdesk.gui.panels.tie.map import TieMapPanel
from qdesk.gui.panels.tie.phase_q import PhaseQPanel
from qdesk.gui.panels.tie.traces import TieTracesPanel
from qdesk.gui.panels.tie.wavelet import WaveletPanel
from qdesk.gui.section.controls import CutChooser
from qdesk.project.items import Horizon, Interval, Seismic
from qdesk.project.storage import load_project
from tests.support import files, surveys
from tests.support.user import LEFT, count_colour, move, pixels


def sizes(user):
    return {
        panel.title: panel.size().toTuple()
        for panel in user.window.desk.panels
        if panel.isVisible()
    }


def test_an_empty_workspace_offers_its_way_in_once(on_line):
    for keys in ("Ctrl+7", "Ctrl+8", "Ctrl+9"):
        on_line.press(keys)
        panels = [x for x in on_line.window.desk.panels if x.in_view]
        assert sum(x.remedy_button.isVisible() for x in panels) == 1


def test_every_workspace_fits_a_small_laptop(picked):
    picked.push(picked.spectrum.use)
    for keys in ("Ctrl+1", "Ctrl+2"):
        picked.press(keys)
        assert picked.window.size().toTuple() == (1366, 768)
        assert picked.window.minimumSizeHint().height() < 700


def test_a_layout_survives_a_restart_and_reset_restores_the_default(launch, line_file):
    first = launch()
    first.drop(line_file)
    default = sizes(first)
    first.tree.close()
    first.wait()
    changed = sizes(first)
    first.session.history.saved = first.project
    first.window.close()

    second = launch()
    second.drop(line_file)
    assert sizes(second) == changed
    second.menu("reset-layout")
    assert sizes(second) == default


def test_each_workspace_is_found_as_it_was_left(on_cube):
    left = {}
    for number in "12341324314321":
        on_cube.press(f"Ctrl+{number}")
        assert sizes(on_cube) == left.setdefault(number, sizes(on_cube))


def test_no_stray_window_takes_the_keyboard_while_panels_are_built(qapp, launch, line_file):
    focused = []
    qapp.focusWindowChanged.connect(focused.append)
    user = launch()
    user.drop(line_file)
    user.press("Ctrl+2")
    qapp.focusWindowChanged.disconnect(focused.append)
    assert focused == [user.window.windowHandle()]


def test_a_floating_panel_keeps_up(picked):
    picked.spectrum.setFloating(True)
    picked.wait()
    before = picked.spectrum.facts[1].text()
    picked.drag(picked.section.plot, (1, 580), (81, 580))
    assert picked.spectrum.facts[1].text() != before


def float_methods(user):
    panel = user.bring_up(MethodsPanel)
    docked_at = panel.mapToGlobal(QPoint())
    for place in (QPoint(1, 1), panel.mapTo(user.window, QPoint(40, 10))):
        QTest.mouseMove(user.window.windowHandle(), place)
    user.push(panel.float_button)
    return panel, docked_at


def on_screen(panel):
    """Unlike `pixels`, this does not paint the panel in order to look at it."""
    return panel.screen().grabWindow(panel.winId()).toImage()


def test_a_floated_panel_moves_aside_and_has_a_border(picked):
    panel, docked_at = float_methods(picked)
    assert panel.x() < docked_at.x() - 10
    image = pixels(panel)
    for edge in (image[0], image[-1], image[:, 0], image[:, -1]):
        assert count_colour(edge, theme.colour("muted").name()) == len(edge)


def test_a_floating_panel_is_drawn_after_a_restart(launch, picked, file_dialog, tmp_path):
    panel, _ = float_methods(picked)
    place = panel.geometry()
    file_dialog(tmp_path / "work.qdesk")
    picked.press("Ctrl+S")
    picked.window.close()

    again = launch()
    again.drop(tmp_path / "work.qdesk")
    panel = again.window.desk.panel(MethodsPanel)
    assert panel.isFloating()
    assert panel.size() == place.size()
    assert panel.has_content
    assert on_screen(panel).pixelColor(5, 5) == theme.colour("chrome")


def test_a_floating_panel_leaves_and_returns_with_its_workspace(picked):
    panel, _ = float_methods(picked)
    before = sizes(picked)
    for keys in ("Ctrl+2", "Ctrl+1") * 2:
        picked.press(keys)
        assert panel.isVisible() == (keys == "Ctrl+1")
    assert panel.isFloating()
    assert sizes(picked) == before


def test_the_light_theme_reaches_the_plots_and_is_remembered(launch, picked):
    assert np.median(pixels(picked.spectrum.ratio)) < 60
    picked.menu("theme-light")
    assert np.median(pixels(picked.spectrum.ratio)) > 220
    assert np.median(pixels(launch().window.start)) > 220


def test_a_name_stays_text_and_renames_the_interval_with_it(picked):
    picked.select(picked.project.all(Horizon)[0])
    picked.press("F2")
    picked.type(picked.tree.findChild(QLineEdit), "<b>Top & $x$")
    assert picked.tree.row_of(picked.session.active(Interval)).text(0) == "<b>Top & $x$ – Horizon 2"


@pytest.mark.parametrize("trembling", [False, True])
def test_a_scrolled_tree_highlights_the_seismic_clicked(picked, line_file, tmp_path, trembling):
    interval = picked.session.active(Interval)
    picked.drop(*(shutil.copy(line_file, tmp_path / f"{i}.sgy") for i in range(9)))
    picked.select(picked.project.all(Seismic)[0])
    picked.select(interval)
    tree, wanted = picked.tree.tree, picked.project.all(Seismic)[5]
    assert tree.verticalScrollBar().value() > 0
    place = tree.visualItemRect(picked.tree.row_of(wanted)).center()
    QTest.mousePress(tree.viewport(), LEFT, pos=place)
    picked.wait()
    if trembling:
        move(tree.viewport(), place + QPoint(1, 0))
    QTest.mouseRelease(tree.viewport(), LEFT, pos=place)
    picked.wait()
    assert picked.session.selected == wanted
    assert tree.selectedItems() == [picked.tree.row_of(wanted)]


def test_seismic_and_its_horizons_can_be_dropped_together(user, line_file, tmp_path):
    top, base = (
        surveys.write_horizon(tmp_path / f"{i}.csv", x)
        for i, x in enumerate(surveys.marker_times())
    )
    user.drop(base, line_file, top)
    assert "Resolved" in user.spectrum.verdict.text()


def test_a_file_of_no_known_kind_is_refused_by_name(user, tmp_path):
    (tmp_path / "letter.txt").write_text("Dear reader,\nthis is no seismic.")
    user.drop(tmp_path / "letter.txt")
    assert "letter.txt" in user.window.findChild(QMessageBox).text()
    assert user.window.start.isVisible()


def test_a_missing_sample_interval_is_asked_for(user, tmp_path):
    user.drop(files.segy_file(tmp_path / "bare.sgy", files.noise(), interval=0))
    dialog = user.window.findChild(ReadingDialog)
    assert not dialog.accept_button.isEnabled()
    assert "interval" in dialog.remarks.text()
    user.type(dialog.form.editors["sample_interval"].box, "2")
    user.push(dialog.accept_button)
    assert user.session.shared(SurveyFeed).survey.file.interval == 0.002


def test_unusual_line_bytes_are_previewed_and_can_be_overruled(user, tmp_path):
    user.drop(surveys.write_cube(tmp_path / "odd.sgy", 3, 20, at=(9, 21)))
    dialog = user.window.findChild(ReadingDialog)
    assert dialog.tabs.count() == 2
    assert "Inlines: 100 to 104" in dialog.facts.text()
    user.type(dialog.form.editors["inline_byte"].box, "21")
    user.type(dialog.form.editors["crossline_byte"].box, "9")
    user.push(dialog.accept_button)
    assert user.session.shared(SurveyFeed).survey.grid.inlines[0] == 500


def test_enter_in_the_preview_does_not_accept_it(user, tmp_path):
    user.drop(surveys.write_cube(tmp_path / "odd.sgy", 3, 20, at=(9, 21)))
    dialog = user.window.findChild(ReadingDialog)
    QTest.keyClick(dialog.form.editors["x_byte"].box, Qt.Key.Key_Return)
    assert dialog.isVisible()


@pytest.mark.parametrize("key", [Qt.Key.Key_Return, Qt.Key.Key_Enter])
@pytest.mark.parametrize("after_a_look", [False, True])
def test_enter_outside_a_field_accepts_the_preview(user, tmp_path, key, after_a_look):
    user.drop(surveys.write_cube(tmp_path / "odd.sgy", 3, 20, at=(9, 21)))
    dialog = user.window.findChild(ReadingDialog)
    if after_a_look:
        QTest.mouseClick(dialog.tabs.currentWidget().viewport(), LEFT)
    QTest.keyClick(dialog.windowHandle(), key)
    user.wait()
    assert user.session.seismic.name == "odd"


def test_enter_does_not_accept_a_reading_that_failed(user, tmp_path):
    user.drop(files.segy_file(tmp_path / "bare.sgy", files.noise(), interval=0))
    dialog = user.window.findChild(ReadingDialog)
    QTest.keyClick(dialog.windowHandle(), Qt.Key.Key_Return)
    assert dialog.isVisible()


@pytest.mark.parametrize(("button", "stays"), [("Cancel", True), ("Discard", False)])
def test_quitting_with_unsaved_changes_asks_first(picked, reply, button, stays):
    asked = reply(button)
    picked.window.close()
    picked.wait()
    assert "Save the changes" in asked[0]
    assert picked.window.isVisible() == stays


def test_saving_at_the_prompt_saves_and_then_quits(picked, reply, file_dialog, tmp_path):
    file_dialog(tmp_path / "work.qdesk")
    reply("Save")
    picked.window.close()
    picked.wait()
    assert load_project(tmp_path / "work.qdesk")[0] == picked.project
    assert not picked.window.isVisible()


def test_a_failed_save_keeps_the_window_open_and_the_work_unsaved(
    picked, reply, file_dialog, tmp_path
):
    file_dialog(tmp_path / "nowhere" / "work.qdesk")
    reply("Save")
    picked.window.close()
    picked.wait()
    assert picked.window.isVisible()
    assert picked.window.isWindowModified()
    assert "folder does not exist" in picked.window.findChild(QMessageBox).text()


def test_a_moved_data_file_is_located_and_the_picks_are_kept(
    launch, line_file, tmp_path, file_dialog
):
    user = launch()
    user.drop(shutil.copy(line_file, tmp_path / "here.sgy"))
    user.click(user.section.plot, 121, 518)
    file_dialog(tmp_path / "work.qdesk")
    user.press("Ctrl+S")
    project = user.project.with_item(user.session.seismic.but(path=tmp_path / "gone.sgy"))
    user.session.edit("Lose the file", project)
    user.press("Ctrl+S")

    again = launch()
    again.drop(tmp_path / "work.qdesk")
    assert "gone.sgy is no longer" in again.section.notice.text()
    file_dialog(line_file)
    again.push(again.section.remedy_button)
    assert again.project.all(Seismic)[0].path == line_file.resolve()
    assert again.session.active(Horizon).picks.count == 240
    assert pixels(again.section.plot).std() > 25


def test_locating_other_data_is_questioned(on_line, cube_file, file_dialog, monkeypatch):
    asked = []
    monkeypatch.setattr(prompts, "confirm", lambda _, question, detail: asked.append(question))
    before = on_line.project
    file_dialog(cube_file)
    on_line.menu("locate")
    assert "not the same data" in asked[0]
    assert on_line.project == before


def test_undo_shows_the_seismic_that_it_changes(on_line, cube_file):
    line = on_line.session.seismic
    on_line.drop(cube_file)
    on_line.click(on_line.section.plot, 530, 518)
    assert on_line.session.active(Horizon).name == "Horizon 1"
    on_line.select(line)
    on_line.press("Ctrl+Z")
    assert on_line.session.seismic.name == "cube"
    assert on_line.window.status.message.text().startswith("Undone")


def test_shortcuts_work_from_a_number_field(picked):
    picked.select(picked.session.active(Interval))
    box = picked.inspector.form.editors["window"].box
    box.setFocus()
    picked.type(box, "240")
    edited = picked.project
    picked.press("Ctrl+Z")
    assert picked.project != edited


def test_the_selected_row_stays_in_sight_when_the_tree_shrinks(picked, line_file, tmp_path):
    interval = picked.session.active(Interval)
    picked.drop(*(shutil.copy(line_file, tmp_path / f"{i}.sgy") for i in range(9)))
    picked.select(picked.project.all(Seismic)[0])
    picked.select(interval)
    tree = picked.tree.tree
    tree.setFixedHeight(tree.height() // 2)
    picked.wait()
    assert tree.viewport().rect().contains(tree.visualItemRect(picked.tree.row_of(interval)))


def test_a_tabbed_panel_has_its_title_beside_the_tabs_until_it_floats(picked):
    picked.menu("workspace-compensation")
    panel = picked.compensated
    bar = panel.title_bar
    assert bar.isVisible()
    assert bar.geometry().bottom() < panel.y()
    assert panel.widget().y() <= 1
    assert panel.title not in bar.caption.text()
    start = bar.rect().center()
    QTest.mouseDClick(bar, LEFT, pos=start)
    picked.wait()
    assert panel.isFloating()
    assert panel.isAncestorOf(bar)
    assert bar.isVisible()
    assert bar.caption.text().startswith(panel.title)


def test_side_panels_make_way_for_tabs_that_do_not_need_them_and_come_back_as_they_were(picked):
    picked.menu("workspace-tie")
    desk = picked.window.desk
    wavelet, scan = desk.panel(WaveletPanel), desk.panel(TieMapPanel)
    before = [each.geometry() for each in (picked.tree, wavelet, scan)]
    phase = picked.bring_up(PhaseQPanel)
    assert wavelet.isHidden()
    assert scan.isHidden()
    assert phase.width() >= desk.width() - before[0].width() - 2
    picked.bring_up(TieTracesPanel)
    for panel, was in zip((picked.tree, wavelet, scan), before, strict=True):
        assert panel.isVisible()
        assert (panel.geometry().topLeft() - was.topLeft()).manhattanLength() <= 3
    scan.close()
    picked.bring_up(PhaseQPanel)
    picked.bring_up(TieTracesPanel)
    assert scan.isHidden()


def test_a_side_panel_that_is_made_a_tab_of_the_main_one_stays(picked):
    picked.menu("workspace-tie")
    desk = picked.window.desk
    desk.tabifyDockWidget(desk.panel(TieTracesPanel), desk.panel(WaveletPanel))
    picked.wait()
    for kind in (WaveletPanel, PhaseQPanel, TieTracesPanel, WaveletPanel):
        assert not desk.panel(WaveletPanel).isHidden()
        assert picked.bring_up(kind).in_view


def test_a_floating_sidebar_takes_no_room_from_side_panels_that_come_back(picked):
    picked.menu("workspace-tie")
    wavelet = picked.window.desk.panel(WaveletPanel)
    picked.tree.setFloating(True)
    picked.tree.resize(1300, 400)
    picked.wait()
    before = wavelet.width()
    picked.bring_up(PhaseQPanel)
    picked.bring_up(TieTracesPanel)
    assert abs(wavelet.width() - before) <= 3


def test_changing_workspace_keeps_nothing_of_the_tab_bars_that_are_done_with(picked):
    def kept():
        for keys in ("Ctrl+2", "Ctrl+1") * 2:
            picked.press(keys)
        return sum(type(x) is QTabBar for x in gc.get_objects())

    first = kept()
    assert 0 < kept() <= first


def test_a_long_tree_folds_what_the_workspace_does_not_use_until_it_is_clicked(picked):
    horizon = picked.project.all(Horizon)[0]
    for number in range(12):
        picked.session.edit("Copy", horizon.but(id=f"copy{number}"))
    picked.menu("workspace-compensation")
    picked.select(picked.session.seismic)
    picked.menu("workspace-vsp")
    tree, group = picked.tree.tree, picked.tree.row_of(horizon).parent()
    assert (group.text(0), group.isExpanded()) == ("Horizons (14)", False)
    QTest.mouseClick(tree.viewport(), LEFT, pos=tree.visualItemRect(group).center())
    assert (group.text(0), group.isExpanded()) == ("Horizons", True)
    picked.menu("workspace-attenuation")
    picked.select(picked.session.seismic)
    picked.menu("workspace-vsp")
    assert picked.tree.row_of(horizon).parent().isExpanded()


def test_a_panel_that_leaves_its_tabs_says_its_name_again(on_cube):
    on_cube.menu("workspace-compensation")
    on_cube.menu("workspace-wells")
    base_map = on_cube.bring_up(BaseMapPanel)
    on_cube.menu("workspace-compensation")
    assert base_map.title_bar.caption.text() == "Base map · Crossline across"
    assert base_map.isAncestorOf(base_map.title_bar)


def test_a_line_chooser_that_is_built_late_shows_the_line_in_view(on_cube):
    on_cube.window.statusBar().addWidget(chooser := CutChooser(on_cube.session))
    on_cube.wait()
    assert chooser.isVisible()
    assert chooser.number.text() == str(on_cube.session.shared(SurveyFeed).cut.number)
