import numpy as np
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QMessageBox, QToolButton
from pytest import approx

from qdesk.gui.feeds import PreviewFeed
from qdesk.gui.panels.compensation.gain import GainPanel
from qdesk.gui.panels.compensation.judging import JudgingPanel
from qdesk.gui.panels.compensation.scan import ScanPanel
from qdesk.project.document import HORIZON_COLOURS
from qdesk.project.items import Horizon, QModel, Seismic
from tests.support import earths, surveys
from tests.support.user import count_colour, pixels


@pytest.fixture
def modelled(on_line):
    on_line.press("Ctrl+2")
    on_line.push(on_line.model.remedy_button)
    return on_line


def model(user):
    return user.session.active(QModel)


def view(user, name):
    user.push(user.compensated.comparisons[name])
    return pixels(user.compensated.plot)


def test_the_section_and_spectra_follow_the_slider_before_it_is_released(modelled):
    slider, before = modelled.model.slider_form.editors["q"].slider, view(modelled, "after")
    power = modelled.session.shared(PreviewFeed).result.after.power.sum()
    middle = QPoint(slider.width() // 2, slider.height() // 2)
    modelled.drag_pixels(slider, middle, middle - QPoint(60, 0), release=False)
    assert model(modelled).layers[0].q < 50
    assert abs(pixels(modelled.compensated.plot) - before).mean() > 3
    assert modelled.session.shared(PreviewFeed).result.after.power.sum() > 1.5 * power


def test_a_failure_keeps_the_section_behind_it_still(modelled):
    hopeless = model(modelled).layers[0].but(gamma=20)
    modelled.session.edit("Spoil", model(modelled).but(layers=(hopeless,)))
    modelled.wait()
    assert "200 dB" in modelled.compensated.notice.text()
    size = modelled.compensated.plot.size()
    modelled.window.resize(1600, 900)
    modelled.wait()
    modelled.menu("match-level")
    assert modelled.compensated.notice.isVisible()
    assert modelled.compensated.plot.size() == size
    modelled.press("Ctrl+Z")
    assert modelled.compensated.plot.width() > size.width()
    assert pixels(modelled.compensated.plot).std() > 10


def test_a_slider_drag_is_one_undo_step(modelled):
    slider = modelled.inspector.form.editors["gain_limit"].slider
    modelled.drag_pixels(slider, QPoint(20, 8), QPoint(slider.width() - 2, 8))
    assert model(modelled).settings.gain_limit == 60
    modelled.press("Ctrl+Z")
    assert model(modelled).settings.gain_limit is None


def test_the_wipe_shows_before_on_its_left_and_after_on_its_right(modelled):
    before, after = view(modelled, "before"), view(modelled, "after")
    view(modelled, "wipe")
    modelled.drag(modelled.compensated.plot, (120.5, 900), (60.5, 900))
    wiped, edge = pixels(modelled.compensated.plot), before.shape[1] // 4
    assert np.array_equal(wiped[40:, : edge - 6], before[40:, : edge - 6])
    assert np.array_equal(wiped[40:, edge + 6 :], after[40:, edge + 6 :])
    assert abs(before - after).mean() > 3


def test_nothing_changes_above_the_start_level(modelled):
    modelled.type(modelled.inspector.form.editors["start"].box, "900")
    modelled.menu("match-level")
    difference = view(modelled, "difference")[:, 100:]
    half = len(difference) // 2
    assert difference[: half - 10].std() < 1
    assert difference[half + 30 :].std() > 5


def test_the_preview_is_what_is_exported(modelled, tmp_path, file_dialog):
    modelled.push(modelled.model.add)
    modelled.type(modelled.model.rows[1].q.box, "40")
    modelled.choose(modelled.inspector.form.editors["mode"].chooser, "Amplitude only")
    file_dialog(tmp_path / "out.sgy")
    modelled.press("Ctrl+E")
    shown = modelled.session.shared(PreviewFeed).result.picture
    assert shown.values == approx(surveys.read(tmp_path / "out.sgy")[shown.columns], abs=1e-3)


def test_layers_are_added_dragged_and_removed(modelled):
    modelled.push(modelled.model.add)
    modelled.drag(modelled.compensated.plot, (30, 900), (30, 1200))
    assert model(modelled).layers[1].top.time == approx(1.2, abs=0.005)
    modelled.push(modelled.model.remove)
    assert len(model(modelled).layers) == 1


def test_a_new_model_is_filled_from_the_intervals(picked):
    q = float(picked.spectrum.headline.text()[2:])
    picked.press("Ctrl+2")
    picked.push(picked.model.remedy_button)
    assert [(x.top.horizon, x.q) for x in model(picked).layers[1:2]] == [("horizon-1", q)]


def test_an_export_never_replaces_the_input(modelled, line_file, file_dialog):
    original = line_file.read_bytes()
    file_dialog(line_file)
    modelled.press("Ctrl+E")
    assert "is an input" in modelled.window.findChild(QMessageBox).text()
    assert line_file.read_bytes() == original


def test_the_gain_plot_follows_the_limit_and_auto_brings_back_the_automatic_one(modelled):
    panel, box = modelled.bring_up(GainPanel), modelled.inspector.form.editors["gain_limit"].box
    automatic = pixels(panel.plot)
    modelled.type(box, "12")
    assert panel.feed.result.decibels.max() == approx(12, abs=0.05)
    assert abs(pixels(panel.plot) - automatic).mean() > 3
    modelled.type(box, "auto")
    assert (pixels(panel.plot) == automatic).all()


def test_the_overlay_gives_each_layer_the_colour_of_its_q(modelled):
    modelled.push(modelled.model.add)
    modelled.type(modelled.model.rows[1].q.box, "30")
    grey = view(modelled, "before")
    modelled.menu("show-model")
    shown, third = pixels(modelled.compensated.plot)[:, 150:], len(grey) // 3
    assert np.ptp(grey[:third, 150:].mean(axis=(0, 1))) < 3
    (red, _, blue), (deep_red, _, deep_blue) = (
        x.mean(axis=(0, 1)) for x in (shown[:third], shown[-third:])
    )
    assert blue > red + 15
    assert deep_red > deep_blue + 15


def test_a_click_on_a_strip_of_the_scan_takes_its_q(modelled):
    scan = modelled.bring_up(ScanPanel)
    assert scan.plot.plot.x.names == ("Input", "Q 200", "Q 150", "Q 100", "Q 75", "Q 50")
    strips = np.array_split(pixels(scan.plot)[-200:], 6, axis=1)
    assert abs(strips[0][:, 10:80] - strips[5][:, 10:80]).mean() > 10
    power = modelled.session.shared(PreviewFeed).result.after.power.sum()
    modelled.click(scan.plot, 4, 900)
    assert model(modelled).layers[0].q == 75
    assert scan.plot.plot.x.names[3] == "Q 75"
    assert modelled.session.shared(PreviewFeed).result.after.power.sum() > power


def test_the_verdict_follows_q_and_the_judged_levels_are_undone(modelled):
    panel = modelled.bring_up(JudgingPanel)
    modelled.type(modelled.model.rows[0].q.box, "300")
    assert panel.verdict.text().startswith("Undercorrected")
    modelled.type(modelled.model.rows[0].q.box, "35")
    assert panel.verdict.text().startswith("Overcorrected")
    assert count_colour(pixels(panel.waveforms), HORIZON_COLOURS[1]) > 30
    modelled.type(panel.form.editors["event"].box, "5000")
    assert panel.verdict.property("role") == "error"
    modelled.press("Ctrl+Z")
    assert model(modelled).judging is None
    assert panel.gains.isVisible()


def test_kappa_sets_q_and_converted_waves_ask_for_qs(modelled):
    editors, settings = modelled.model.slider_form.editors, model(modelled).settings
    modelled.push(modelled.model.slider_form.findChild(QToolButton, "disclosure"))
    modelled.type(editors["kappa"].box, "0.05")
    assert model(modelled).layers[0].q == approx(np.pi / 0.05)
    assert not editors["qs"].isVisible()
    modelled.session.edit("Wave", model(modelled).but(settings=settings.but(wave="ps")))
    modelled.wait()
    assert "without a Qs" in modelled.compensated.remarks.text()
    modelled.type(editors["qs"].box, "30")
    assert not modelled.compensated.remarks.isVisible()


@pytest.mark.parametrize("name", ["model.csv", "model.sgy"])
def test_an_exported_model_compensates_alike_when_it_is_imported(
    picked, tmp_path, file_dialog, name
):
    picked.press("Ctrl+2")
    picked.push(picked.model.remedy_button)
    picked.type(picked.model.rows[1].q.box, "30")
    picked.type(picked.inspector.form.editors["reference_frequency"].box, "30")
    first, before = model(picked), picked.session.shared(PreviewFeed).result.picture.values
    file_dialog(tmp_path / name)
    picked.menu("export-model")
    picked.menu("import-model")
    picked.type(picked.inspector.form.editors["reference_frequency"].box, "30")
    assert model(picked).id != first.id
    assert bool(model(picked).volume) == name.endswith("sgy")
    assert len(picked.project.all(Horizon)) == 2
    assert earths.misfit(picked.session.shared(PreviewFeed).result.picture.values, before) < 0.003
    picked.press("Ctrl+Z")
    picked.press("Ctrl+Z")
    assert (picked.project.all(QModel), len(picked.project.all(Seismic))) == ([first], 1)


def test_an_exported_compensation_is_undone(modelled, line_file, tmp_path, file_dialog):
    modelled.type(modelled.inspector.form.editors["gain_limit"].box, "20")
    file_dialog(tmp_path / "out.sgy")
    modelled.press("Ctrl+E")
    modelled.drop(tmp_path / "out.sgy")
    modelled.menu("undo-compensation")
    shown = modelled.session.shared(PreviewFeed).result.picture
    assert (
        earths.misfit(shown.values[:, :-40], surveys.read(line_file)[shown.columns, :-40]) < 0.002
    )
