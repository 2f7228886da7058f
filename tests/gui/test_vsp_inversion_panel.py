"""The panel that inverts all shots of a VSP."""

import numpy as np
import pytest
from pytest import approx

from qdesk.gui import theme
from qdesk.gui.panels.vsp.inversion import VspInversionPanel
from qdesk.project.document import Project
from qdesk.project.items import QModel, Vsp
from qdesk.project.settings.vsp_inversion import ASPECTS
from qdesk.project.storage import load_project, save_project
from qdesk.project.view import View
from tests.support.user import count_colour, pixels
from tests.support.walkaways import OFFSETS, TERMS, Walkaway, vsp_for


@pytest.fixture(scope="module")
def walkaway(tmp_path_factory):
    return Walkaway(noise=0.02).write(tmp_path_factory.mktemp("vsp") / "a.sgy", OFFSETS[::11])


def opened(user, path):
    return user.open_at(Project(items=(vsp_for(path),)), VspInversionPanel)


def test_every_aspect_is_drawn_and_the_choice_is_saved(user, walkaway, tmp_path):
    panel = opened(user, walkaway)
    assert panel.feed.result.found.fit.loss.kappa1 == approx(TERMS[1], abs=0.005)
    assert float(panel.table.rows[1][1].split()[0]) == approx(26, abs=0.6)
    assert count_colour(pixels(panel.plots[0]), theme.colour("result").name()) > 100
    found, seen = panel.feed.result, set()
    for name in ASPECTS.values():
        user.choose(panel.aspects, name)
        seen.add(pixels(panel.plots[1]).tobytes())
        assert name in panel.figure().title
    assert len(seen) == len(ASPECTS)
    assert panel.feed.result is found
    save_project(tmp_path / "a.qdesk", user.project, user.session.view)
    assert load_project(tmp_path / "a.qdesk")[0].all(Vsp)[0].inversion.aspect == "causes"


def test_a_hopeless_band_is_explained_and_can_be_undone(user, walkaway):
    panel = opened(user, walkaway)
    user.type(panel.editors["band"].box, "200 220")
    assert "between 200 and 220 Hz" in panel.doubts.text()
    user.type(panel.editors["band"].box, "15 60")
    assert panel.feed.result.found.fit.band == (15, 60)
    for _ in range(2):
        user.press("Ctrl+Z")
    assert panel.feed.result.found.request.band is None


def test_one_near_offset_says_what_it_cannot_resolve(user, tmp_path):
    panel = opened(user, Walkaway().write(tmp_path / "near.sgy", [30.0]))
    assert "One offset, 30 m, cannot resolve gamma3 and kappa3" in panel.doubts.text()


def test_the_layers_become_a_q_model_even_from_one_offset(user, project, tmp_path):
    path = Walkaway().write(tmp_path / "near.sgy", [5.0])
    panel = opened(user, path)
    assert not panel.use.isEnabled()
    user.session.replace(project.with_item(vsp_for(path)), View(workspace="vsp"), None)
    user.wait()
    user.push(user.bring_up(VspInversionPanel).use)
    assert user.project.all(Vsp)[0].q.result == "inversion"
    assert [x.q for x in user.project.all(QModel)[-1].layers] == approx(np.pi / TERMS[1], rel=0.03)
