"""The panels of Q with depth and of Q from every source."""

import numpy as np
import pytest
from pytest import approx

from qdesk.gui import theme
from qdesk.gui.panels.vsp.q import DepthQPanel
from qdesk.gui.panels.vsp.q_compared import ComparedPanel
from qdesk.project.document import Project
from qdesk.project.items import QModel, Vsp
from qdesk.project.storage import load_project, save_project
from qdesk.workflows.vsp.layers import with_bases
from tests.support.direct_waves import Survey
from tests.support.projects import holding
from tests.support.user import CTRL, count_colour, pixels

SURVEY = Survey(spacing=20.0, noise=0.005)
TRUE = 1 / np.array(SURVEY.qs)


@pytest.fixture(scope="module")
def shot_file(tmp_path_factory):
    return SURVEY.write(tmp_path_factory.mktemp("vsp") / "near.sgy")


def alone(path, bases=SURVEY.bases):
    return Project(items=(with_bases(holding(path)[1], bases),))


def losses(panel):
    return [x.inverse_q for x in panel.feed.result.chosen.layers]


def test_q_follows_a_dragged_boundary_and_the_drag_is_one_step(user, shot_file, tmp_path):
    panel = user.open_at(alone(shot_file, (300, 720, 850, 1200)), DepthQPanel)
    assert "Add a boundary where t* bends" in panel.remarks.text()
    before = pixels(panel.losses)
    user.drag(panel.t_star, (5, 720), (5, 560))
    assert losses(panel) == approx(TRUE, abs=0.001)
    assert not panel.remarks.text()
    assert count_colour(pixels(panel.losses), theme.colour("result").name()) > 200
    assert (pixels(panel.losses) != before).any()
    save_project(tmp_path / "a.qdesk", user.project, user.session.view)
    assert load_project(tmp_path / "a.qdesk")[0].all(Vsp)[0].q.bases == approx(SURVEY.bases, abs=5)
    user.press("Ctrl+Z")
    assert panel.feed.result.bases == (300, 720, 850, 1200)


def test_boundaries_are_added_removed_and_left_to_the_data(user, shot_file):
    panel = user.open_at(alone(shot_file), DepthQPanel)
    user.click(panel.losses, 0.02, 1000)
    assert losses(panel) == approx([*TRUE, TRUE[-1]], abs=0.002)
    user.click(panel.losses, 0.02, 300, CTRL)
    assert [cells[0] for cells in panel.table.rows[1:3]] == ["0–560", "560–850"]
    user.push(panel.automatic)
    assert user.session.vsp.q.bases is None
    assert panel.feed.result.bases == approx(SURVEY.bases, abs=SURVEY.spacing)


def test_the_controls_fit_and_outlast_a_band_with_no_signal(user, shot_file):
    panel = user.open_at(alone(shot_file), DepthQPanel)
    assert panel.automatic.visibleRegion().boundingRect() == panel.automatic.rect()
    user.choose(panel.form.editors["method"].chooser, "Rise time")
    assert "Rise time" in panel.figure().note
    assert losses(panel) == approx(TRUE, abs=0.003)
    user.type(panel.form.editors["band"].box, "400 450")
    assert "signal in this band" in panel.remarks.text()
    assert not panel.table.rows
    user.type(panel.form.editors["band"].box, "15 60")
    assert losses(panel) == approx(TRUE, abs=0.004)


def test_a_vsp_with_no_well_is_drawn_alone_and_says_how_to_compare_it(user, shot_file):
    panel = user.open_at(alone(shot_file), ComparedPanel)
    assert [x.value for x in panel.feed.result.readings["VSP"]] == approx(TRUE, abs=0.001)
    assert "choose the VSP's well" in panel.notes.text()
    assert count_colour(pixels(panel.plot), theme.colour("result").name()) > 200


def test_the_demos_tops_become_layers_and_then_a_q_model(user, demo_project):
    vsp = demo_project.all(Vsp)[0]
    panel = user.open_at(demo_project.with_item(vsp.but(q=vsp.q.but(result="shot"))), DepthQPanel)
    user.push(panel.from_tops)
    assert {492.9, 1068.5, 1329.1, 1836.8} <= set(panel.feed.result.bases)
    user.click(panel.t_star, 5, 1422)
    user.push(panel.use)
    model = next(x for x in user.project.all(QModel) if x.name == "From Demo VSP")
    assert min(x.q for x in model.layers) == approx(14, rel=0.15)
    assert user.session.view.workspace == "compensation"
