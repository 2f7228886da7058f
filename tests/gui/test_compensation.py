import numpy as np
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QMessageBox
from pytest import approx

from qdesk.gui.feeds import PreviewFeed
from qdesk.gui.panels.gain import GainPanel
from qdesk.project.items import QModel
from tests.support import surveys
from tests.support.user import pixels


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
