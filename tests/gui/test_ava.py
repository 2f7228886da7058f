"""The AVA maps, the fit and the crossplot, as a user meets them."""

import numpy as np
import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit
from pytest import approx

from qdesk.gui.panels.timelapse.ava_crossplot import AvaCrossplotPanel
from qdesk.gui.panels.timelapse.ava_fit import AvaFitPanel
from qdesk.gui.panels.timelapse.ava_maps import AvaMapsPanel
from qdesk.project.declaration import Level
from qdesk.project.items import Timelapse
from tests.support.ava import EVENT, GAS, WET, plume, write_line, write_map
from tests.support.user import LEFT, PLAIN, count_colour, move, pixels

CLASS_3 = "#d55e00"


def start(user, *paths):
    for path in paths:
        user.drop(path)
        if question := QApplication.activeModalWidget():  # whether the offsets are angles
            question.accept()
            user.wait()
    user.menu("new-timelapse")
    study = user.session.active(Timelapse)
    settings = study.settings.but(top=Level(time=EVENT), base=Level(time=EVENT + 0.1))
    user.session.edit("Place", study.but(settings=settings, ava=study.ava.but(scale=1)))
    return user.bring_up(AvaMapsPanel)


@pytest.fixture
def maps(user, tmp_path):
    old = write_map(tmp_path / "survey_2010.sgy", plume() & False, noise=0.001)
    return start(user, old, write_map(tmp_path / "survey_2015.sgy", plume(), peak=28, noise=0.001))


def loop(user, plot, left, right, low, high):
    corners = [(left, low), (right, low), (right, high), (left, high)]
    points = [plot.position_of(*each) for each in corners]
    QTest.mousePress(plot.viewport(), LEFT, PLAIN, points[0])
    for point in points[1:]:
        move(plot.viewport(), point)
    QTest.mouseRelease(plot.viewport(), LEFT, PLAIN, points[-1])
    user.wait()


def halves(plot):
    image = pixels(plot)
    return image[:, : image.shape[1] // 4].mean((0, 1)), image[:, image.shape[1] // 2 :].mean(
        (0, 1)
    )


def test_the_maps_show_the_plume_and_the_fit_follows_the_cursor(user, maps):
    fit, view = user.window.desk.panel(AvaFitPanel), maps.plots["fluid"]
    assert fit.in_view
    gas, wet = halves(view)
    assert gas[2] - gas[0] > 60
    assert wet.min() > 220
    user.hover(view, 102, 14)
    assert "Class 3" in fit.statement.text()
    assert count_colour(pixels(fit.plot), "#56b4e9") > 100
    user.hover(view, 107, 14)
    assert "No class" in fit.statement.text()
    assert "Inline 14, Crossline 107" in fit.figure().title


def test_a_lasso_on_either_plot_selects_on_the_other(user, maps):
    cross, view = user.window.desk.panel(AvaCrossplotPanel), maps.plots["intercept"]
    plain, orange = halves(view), count_colour(pixels(cross.plot), CLASS_3)
    assert orange > 20
    loop(user, cross.plot, GAS[0] - 0.012, -0.05, GAS[1] - 0.02, -0.1)
    assert (maps.shared.chosen == plume()).all()
    assert halves(view)[0] == approx(plain[0], abs=2)
    assert halves(view)[1] != approx(plain[1], abs=3)
    loop(user, view, 104.5, 108.3, 9.5, 20.5)
    assert maps.shared.chosen.sum() == 24
    assert count_colour(pixels(cross.plot), CLASS_3) < orange / 2
    user.press("Esc")
    assert halves(view)[1] == approx(plain[1], abs=2)


def test_a_setting_is_live_and_undone_and_a_failure_leaves_it_within_reach(user, tmp_path):
    maps = start(user, write_line(tmp_path / "line.sgy", [WET] * 3 + [GAS] * 3))
    assert maps.plots["gradient"].plot.x.label == "CDP"
    assert not maps.change.isVisible()
    user.push(maps.settings_button)
    before = maps.feed.result.vintages[0].gradient
    user.type(maps.form.editors["q"].findChild(QLineEdit), "50")
    assert (maps.feed.result.vintages[0].gradient[3:] < before[3:] - 0.1).all()
    assert count_colour(pixels(maps.plots["gradient"]), "#e69f00") > 20
    user.type(maps.form.editors["scale"].findChild(QLineEdit), "0")
    assert "cannot be zero" in maps.remarks.text()
    assert maps.form.isVisible()
    for _ in range(2):
        user.menu("undo")
    assert np.array_equal(maps.feed.result.vintages[0].gradient, before)
    user.choose(maps.shown, "Gradient, G")
    assert [x.isVisible() for x in maps.plots.values()] == [False, True, False, False]
    assert len(maps.figure().panes) == 1
