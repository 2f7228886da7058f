"""Exploring a zone's rock, and reading saturations off a measured Q."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QToolButton
from pytest import approx

from qdesk.gui.panels.wells.explorer import ExplorerPanel
from qdesk.plots.fluids import CLASS_COLOURS
from qdesk.project.document import Project
from qdesk.project.items import Interval, Zone
from qdesk.project.storage import load_project, save_project
from qdesk.project.view import View
from qdesk.workflows.wells.qlogs import FluidClass
from tests.support.rocks import RAJI_SETTINGS, raji_logs, well_of, zone_of
from tests.support.user import count_colour, pixels

WELL = well_of(np.arange(1000.25, 1100, 0.5), raji_logs(0.7), **RAJI_SETTINGS)


def opened(user, *items):
    return user.open_at(Project(items=items), ExplorerPanel)


@pytest.fixture
def panel(user, project):
    return opened(user, *project.items, WELL, zone_of(1000, 1100))


def settings(user):
    return user.project.all(Zone)[0].explorer


def test_a_well_without_zones_is_offered_one(user):
    panel = opened(user, WELL)
    assert not panel.has_content
    user.push(panel.remedy_button)
    assert panel.feed.result.peak_inverse_q == approx(0.1688, abs=1e-4)
    for plot in (panel.loss, panel.spectrum):
        assert count_colour(pixels(plot), CLASS_COLOURS[FluidClass.GAS]) > 50


def test_dragging_the_marker_is_one_step_and_the_logs_are_a_click_away(user, panel):
    before = pixels(panel.spectrum)
    user.drag(panel.loss, (0.7, 0.1), (0.42, 0.1))
    assert panel.feed.result.peak_inverse_q == approx(0.0998, abs=0.002)
    assert (pixels(panel.spectrum) != before).any()
    user.press("Ctrl+Z")
    assert settings(user).rock.water_saturation is None
    user.click(panel.modulus, 0.3, np.mean(panel.modulus.extent.y))
    user.click(panel.spectrum, 2, 0.1)
    assert settings(user).rock.water_saturation == approx(0.3, abs=0.01)
    user.push(panel.reset_button)
    assert settings(user).rock.water_saturation is None
    assert settings(user).flow.frequency == approx(100, rel=0.15)


def test_a_slider_is_live_undone_in_one_step_and_saved(user, panel, tmp_path):
    slider, peak = panel.editors["irreducible_saturation"].slider, panel.feed.result.peak_inverse_q
    middle = slider.rect().center()
    user.drag_pixels(slider, QPoint(6, middle.y()), middle)
    assert settings(user).rock.irreducible_saturation == approx(0.475, abs=0.05)
    assert panel.feed.result.peak_inverse_q < 0.8 * peak
    save_project(tmp_path / "a.qdesk", user.project, View())
    assert load_project(tmp_path / "a.qdesk")[0].all(Zone)[0].explorer == settings(user)
    user.press("Ctrl+Z")
    assert panel.feed.result.peak_inverse_q == peak


def test_a_typed_q_drops_onto_the_curve(user, panel):
    before = pixels(panel.loss)
    user.type(panel.editors["q"].box, "10")
    user.type(panel.editors["q_range"].box, "8-14.8")
    assert panel.verdict.text().startswith("Sw is 0.42 (0.29 to 0.52) or 0.9")
    assert (pixels(panel.loss) != before).any(axis=-1).mean() > 0.1
    assert "0.42" in panel.figure().note
    table = panel.figure().tables["Against saturation"]()
    assert max(table["Peak 1/Q"]) == approx(0.189, abs=5e-4)


def test_a_deleted_interval_gives_way_to_the_typed_q(user, panel):
    user.choose(panel.intervals, "Top – Base")
    assert panel.feed.result.measured.inverse_q == approx(1 / 60, rel=0.3)
    assert not panel.editors["q"].isVisible()
    user.session.edit("Delete", user.project.without(user.project.all(Interval)[0]))
    user.wait()
    assert (panel.intervals.currentText(), panel.feed.result.measured) == ("Typed below", None)
    user.press("Ctrl+Z")
    assert panel.intervals.currentText() == "Top – Base"


def test_an_impossible_rock_is_explained_and_can_be_put_right(user, panel):
    editor = panel.editors["dry_modulus"]
    user.push(editor.parent().findChild(QToolButton, "disclosure"))
    user.type(editor.box, "90")
    assert "below the mineral" in panel.verdict.text()
    assert count_colour(pixels(panel.loss), CLASS_COLOURS[FluidClass.GAS]) == 0
    user.push(panel.reset_button)
    assert panel.feed.result.peak_inverse_q == approx(0.1688, abs=1e-4)
