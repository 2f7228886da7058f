import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from pytest import approx

from qdesk.export.rendering import proof_figure
from qdesk.gui.panels.vsp.angles import PolarisationPanel
from qdesk.gui.panels.vsp.hodogram import HodogramPanel
from qdesk.plots.vsp.hodogram import CHOSEN_COLOUR, FITTED_COLOUR
from qdesk.project.items import Vsp
from qdesk.project.settings.export import FigureSettings
from qdesk.project.settings.vsp_hodogram import HodogramSettings
from qdesk.project.view import View
from tests.support.projects import holding
from tests.support.user import count_colour, pixels
from tests.support.vsp_surveys import DEPTHS, shoot

SURVEY = shoot([0, 400], depths=DEPTHS[::4], noise=0.005)
LEVEL = 10


def open_survey(user, path):
    project, vsp = holding(path)
    view = View(workspace="vsp", recent=(vsp.id,)).in_vsp(vsp.id, shot=1)
    user.session.replace(project, view, None)
    return user.bring_up(HodogramPanel)


@pytest.fixture
def panel(user, tmp_path):
    return open_survey(user, SURVEY.write(tmp_path / "survey.sgy"))


def settings(user):
    return user.project.all(Vsp)[0].hodogram


def reading(panel, name):
    return float(panel.readings[name].text().rstrip("° m").replace(",", ""))


def test_arrow_keys_step_through_levels_and_shots(user, panel):
    for key, level in (("Down", LEVEL + 1), ("Up", LEVEL), ("Home", 0), ("Up", 0), ("End", -1)):
        user.press(key)
        assert reading(panel, "Depth") == SURVEY.depths[level]
        assert reading(panel, "Azimuth") == approx(np.degrees(SURVEY.azimuth[1, level]), abs=1)
        assert reading(panel, "Incidence") == approx(np.degrees(SURVEY.incidence[1, level]), abs=1)
    assert count_colour(pixels(panel.plan), FITTED_COLOUR) > 20
    user.press("Left")
    assert panel.captions["Azimuth"].text() == "No azimuth: vertical"
    assert count_colour(pixels(panel.plan), FITTED_COLOUR) == 0


def test_the_motion_is_drawn_to_scale_along_the_ray_in_the_colours_of_time(panel):
    assert panel.section.area.width() == approx(panel.section.area.height(), abs=2)
    image = pixels(panel.section)
    red, green, blue = image.transpose(2, 0, 1)
    early, late = blue > red + 60, green > blue + 60
    assert min(early.sum(), late.sum()) > 10
    rows, columns = np.nonzero(early | late)
    slope = np.polyfit(rows, columns, 1)[0]
    assert np.arctan(slope) == approx(SURVEY.incidence[1, LEVEL], abs=0.03)


def test_a_drag_of_the_window_is_live_and_is_one_undo_step(user, panel):
    opens, closes = panel.plan.plot.colour_bar.limits
    user.drag(panel.recorded, (0, 1), (60, 1), release=False)  # clear of the wavelet's tail
    assert reading(panel, "Rectilinearity") < 0.9
    assert panel.captions["Azimuth"].text() == "No azimuth: noise"
    QTest.mouseRelease(panel.recorded.viewport(), Qt.MouseButton.LeftButton)
    assert settings(user).length == approx((closes - opens) / 1000, abs=3e-4)
    user.press("Ctrl+Z")
    assert settings(user) == HodogramSettings()
    user.drag(panel.rotated, (closes, 1), (-30, 1))
    assert settings(user).length == approx(0.004)
    user.type(panel.editors["length"].box, "50")
    assert np.ptp(panel.plan.plot.colour_bar.limits) == approx(50, abs=0.2)
    user.push(panel.reset_all)
    assert settings(user) == HodogramSettings()


def test_dragging_an_axis_overrides_its_angle_until_it_is_reset(user, panel):
    fitted = reading(panel, "Azimuth")
    tip = np.array([np.sin(np.radians(fitted)), np.cos(np.radians(fitted))])
    user.drag(panel.plan, tip, (1, 0))
    assert reading(panel, "Azimuth") == approx(90, abs=1)
    assert count_colour(pixels(panel.plan), CHOSEN_COLOUR) > 50
    user.drag(panel.plan, (-1, 0), (0, 1))
    assert reading(panel, "Azimuth") == approx(180, abs=1)
    user.drag(panel.section, (0.5, -0.9), (0.7, -0.7))
    assert reading(panel, "Incidence") == approx(45, abs=1)
    assert [(x.shot, x.depth) for x in settings(user).overrides] == [(2, SURVEY.depths[LEVEL])] * 2
    user.press("Ctrl+Z")
    assert [x.angle for x in settings(user).overrides] == ["azimuth"]
    user.push(panel.reset_level)
    assert reading(panel, "Azimuth") == fitted


def test_the_angles_against_depth_choose_the_level_and_mark_those_without_azimuth(user, panel):
    angles = user.bring_up(PolarisationPanel)
    user.click(angles.plot, 0.5, SURVEY.depths[3] + 5)
    assert reading(panel, "Depth") == SURVEY.depths[3]
    before = pixels(angles.plot)
    assert count_colour(before, FITTED_COLOUR) > 100
    user.press("Left")
    assert angles.summary.text().startswith("0 of 20")
    strip = slice(before.shape[1] // 3)
    assert (pixels(angles.plot) != before)[:, strip].any(axis=-1).mean() > 0.8
    for each in (panel, angles):
        assert "Shot 1" in each.figure().title
        assert proof_figure(each.figure(), FigureSettings(), (600, 400)).pixels.std() > 5


def test_a_lone_component_is_explained(user, tmp_path):
    panel = open_survey(user, SURVEY.write(tmp_path / "z.sgy", components=1))
    assert "needs three components" in panel.notice.text()
