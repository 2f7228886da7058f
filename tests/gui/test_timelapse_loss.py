"""The panels of the change in Q and of saturation."""

import numpy as np
import pytest
from pytest import approx

from qdesk.gui import theme
from qdesk.gui.panels.timelapse.loss import LapseLossPanel
from qdesk.gui.panels.timelapse.saturation import LapseSaturationPanel
from qdesk.project.declaration import Level
from qdesk.project.document import Project
from qdesk.project.items import Timelapse
from qdesk.project.settings.reading import ReadingSettings
from qdesk.project.settings.timelapse import TimelapseSettings
from qdesk.project.storage import load_project, save_project
from qdesk.project.view import View
from qdesk.workflows.exchange import seismic_item
from qdesk.workflows.survey import source_of
from qdesk.workflows.timelapse.studies import new_study
from tests.support.files import cube_numbers
from tests.support.lossy_repeats import Repeat, write_pair
from tests.support.user import count_colour, pixels


@pytest.fixture(scope="module")
def surveys():
    return Repeat(plume=slice(50, 100), noise=0.02, interval=0.004).surveys()


def open_study(user, paths):
    project = Project()
    for path in paths:
        project = project.with_item(seismic_item(project, source_of(path, ReadingSettings())))
    settings = TimelapseSettings(top=Level(time=0.8), base=Level(time=0.95))
    study = new_study(project, project.items[0]).but(settings=settings)
    user.session.replace(project.with_item(study), View(workspace="timelapse"), None)
    user.wait()
    return user.bring_up(LapseLossPanel)


def test_dragging_chooses_the_traces_and_the_band(user, surveys, tmp_path):
    panel = open_study(user, write_pair(tmp_path, surveys))
    for plot in (panel.lateral, panel.ratio):
        assert count_colour(pixels(plot), theme.colour("result").name()) > 100
    user.drag(panel.lateral, (55, 0.01), (95, 0.01))
    change = panel.feed.result.chosen.change
    assert change.inverse_q == approx(0.04, rel=0.15)
    assert panel.verdict.text() == "● Resolved"
    user.drag(panel.ratio, (change.band[1], -0.3), (40, -0.3))
    assert panel.feed.result.chosen.change.band[1] == approx(40, abs=1)
    save_project(tmp_path / "a.qdesk", user.project, user.session.view)
    assert load_project(tmp_path / "a.qdesk")[0].all(Timelapse)[0].loss.traces == (55, 95)
    user.press("Ctrl+Z")
    assert panel.feed.result.chosen.change.band == change.band
    user.type(panel.editors["window"].box, "10")
    assert "two periods" in panel.remarks.text()
    assert panel.editors["window"].isVisible()


def test_a_box_on_the_map_gives_saturations(user, surveys, tmp_path):
    inlines, crosslines = cube_numbers(range(1, 11), range(1, 11))
    panel = open_study(user, write_pair(tmp_path, surveys, {189: inlines, 193: crosslines}))
    mapped = panel.feed.result.map.local.inverse_q
    assert (mapped[:3].mean(), mapped[7:].mean()) == approx((0, 0.04), abs=0.005)
    user.drag(panel.lateral, (2, 6), (9, 9))
    assert panel.feed.result.chosen.count == 32
    assert len(panel.figure().tables["By place"]()["Inline"]) == 100
    panel = user.bring_up(LapseSaturationPanel)
    before = panel.table.rows[1]
    assert count_colour(pixels(panel.dates), theme.colour("result").name()) > 100
    user.type(panel.form.editors["share"].box, "50")
    assert float(panel.table.rows[1][4].split()[0]) > float(before[4].split()[0]) + 0.1
    user.type(panel.form.editors["share"].box, "10")
    assert "above this rock's peak" in panel.remarks.text()
    assert panel.figure().tables["Saturation"]()["Date"] == ["2015-01-01"]


def test_no_trend_is_drawn_to_a_change_that_is_not_resolved(user, surveys, tmp_path):
    panel = open_study(user, write_pair(tmp_path, surveys))
    user.drag(panel.lateral, (2, 0.01), (30, 0.01))
    assert not panel.feed.result.chosen.change.resolved
    dates = user.bring_up(LapseSaturationPanel).dates
    middle = np.array_split(pixels(dates), 3, axis=1)[1]
    assert count_colour(middle[len(middle) // 4 :], theme.colour("result").name()) == 0
