"""The scattering panel, and giving an interval a well."""

import math

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QToolButton

from qdesk.gui.panels.modelling.scattering import ScatteringPanel
from qdesk.project.document import Project
from qdesk.project.items import Well
from qdesk.project.storage import load_project, save_project
from qdesk.project.view import View
from tests.support.layered import layered_project
from tests.support.user import count_colour, pixels

THEORY, PERMUTATIONS = "#e69f00", "#56b4e9"


def test_without_a_well_one_is_offered(user, project):
    panel = user.open_at(Project(items=project.items[:1]), ScatteringPanel)
    assert not panel.has_content
    assert panel.remedy_button.isVisible()


def test_choosing_an_interval_gives_its_depths_and_its_table(user, tmp_path):
    panel = user.open_at(layered_project(tmp_path), ScatteringPanel)
    assert all(count_colour(pixels(panel.plot), x) > 50 for x in (THEORY, PERMUTATIONS))
    assert not panel.table.rows
    user.choose(panel.intervals, "Shale")
    assert 600 < panel.feed.result.depths[0] < 650
    assert ["Intrinsic", f"{panel.budgets.result.intrinsic.value:.4f}"] in [
        x[:2] for x in panel.table.rows
    ]
    assert list(panel.figure().tables["Interval"]()) == ["Part", "Value", "Low", "High"]
    save_project(tmp_path / "a.qdesk", user.project, user.session.view)
    assert load_project(tmp_path / "a.qdesk")[0].all(Well)[0].scattering.interval == "interval-1"


def test_dragging_the_angle_is_one_step_and_bad_depths_are_explained(user, tmp_path):
    panel = user.open_at(layered_project(tmp_path), ScatteringPanel)
    user.type(panel.form.editors["depths"].box, "3000 4000")
    assert "logged from 300" in panel.flux_doubts.text()
    user.type(panel.form.editors["depths"].box, "500 600")
    before, slider = pixels(panel.plot), panel.form.editors["angle"].slider
    middle = slider.height() // 2
    user.drag_pixels(slider, QPoint(6, middle), QPoint(slider.width() // 2, middle))
    assert 10 < math.degrees(panel.feed.result.request.angle) < 25
    assert (pixels(panel.plot) != before).any()
    assert panel.permutations.result.request == panel.feed.result.request
    user.press("Ctrl+Z")
    assert (panel.feed.result.request.angle, panel.feed.result.depths) == (0, (500, 600))


def test_the_inspector_gives_an_interval_a_well(user, tmp_path):
    project = layered_project(tmp_path)
    user.session.replace(project, View(recent=("interval-1",)), None)
    user.wait()
    before, form = pixels(user.spectrum), user.inspector.form
    user.push(form.findChild(QToolButton, "disclosure"))
    user.choose(form.editors["well"].chooser, "A-1")
    assert user.project.items[1].settings.well == "well-1"
    assert (pixels(user.spectrum) != before).any()
