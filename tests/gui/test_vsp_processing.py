"""The panels that take a VSP's shot from first breaks to a corridor stack."""

import numpy as np
import pytest
import segyio
from pytest import approx

from qdesk.core.modelling import Earth
from qdesk.gui import theme
from qdesk.gui.dialogs import prompts
from qdesk.gui.panels.vsp.corridor import CorridorPanel
from qdesk.gui.panels.vsp.velocities import VelocitiesPanel
from qdesk.gui.panels.vsp.wavefields import WavefieldsPanel
from qdesk.gui.widgets.inputs import Chooser
from qdesk.plots.vsp.velocities import DIRECT, REFLECTED
from qdesk.project.items import Vsp, Well
from qdesk.project.storage import load_project, save_project
from qdesk.workflows.vsp.wavefields import WAVEFIELDS
from tests.support.projects import holding
from tests.support.user import count_colour, pixels
from tests.support.vsp_surveys import shoot

EARTH = Earth([600.0], 2500, 1250, [2000, 2500])
DEPTHS = np.arange(200.0, 701, 10)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    survey = shoot((150, 300, 450), earth=EARTH, depths=DEPTHS, reflections=True, noise=0.002)
    return survey.write(tmp_path_factory.mktemp("vsp") / "a.sgy")


def rows_shown(panel):
    return sum(editor.isVisible() for editor in panel.form.editors.values())


def test_the_reflector_is_dragged_in_one_undo_step(user, path):
    panel = user.open_at(holding(path)[0], VelocitiesPanel)
    assert panel.reflectors.result.depth == approx(600, abs=5)
    assert min(count_colour(pixels(panel.beside), x) for x in (DIRECT, REFLECTED)) > 100
    user.drag(panel.beside, (75, 600), (75, 450))
    assert panel.reflectors.result.depth == approx(450, abs=5)
    user.press("Ctrl+Z")
    assert user.project.all(Vsp)[0].processing.reflector is None
    assert not panel.checkshot.isEnabled()
    user.choose(panel.aspects, "Delta by azimuth")
    assert panel.table.rows[1][0] == "All"
    assert "delta" in panel.figure().title
    assert rows_shown(panel) <= 6


def test_every_wavefield_is_drawn_and_the_last_is_saved_and_exported(
    user, path, tmp_path, monkeypatch
):
    panel, seen = user.open_at(holding(path)[0], WavefieldsPanel), set()
    for kind in WAVEFIELDS.values():
        user.choose(panel.fields, kind.title)
        seen.add(pixels(panel.plot if kind.by_level else panel.stack).tobytes())
        assert kind.title in panel.figure().title
        assert rows_shown(panel) <= 6
    assert len(seen) == len(WAVEFIELDS)
    user.choose(panel.form.editors["separation"].findChild(Chooser), "F-k")
    save_project(tmp_path / "a.qdesk", user.project, user.session.view)
    project, view = load_project(tmp_path / "a.qdesk")[:2]
    assert project.all(Vsp)[0].processing.separation == "f-k"
    assert view.vsp_point("vsp-1").wavefield == "cmp"
    monkeypatch.setattr(prompts, "choose_output", lambda *_: (tmp_path / "cmp.sgy", "SEG-Y"))
    user.push(panel.export)
    with segyio.open(tmp_path / "cmp.sgy", ignore_geometry=True) as file:
        assert file.trace.raw[:] == approx(panel.feed.result.shot.samples[:, 0])


def test_a_hopeless_band_is_explained_beside_its_box(user, path):
    panel = user.open_at(holding(path)[0], CorridorPanel)
    assert rows_shown(panel) <= 6
    assert "Give the VSP its well" in panel.remarks.text()
    user.type(panel.form.editors["band"].box, "400 500")
    assert "Nyquist" in panel.remarks.text()
    user.type(panel.form.editors["band"].box, "10 80")
    assert count_colour(pixels(panel.plot), theme.colour("result").name()) > 100


def test_the_demos_stack_stands_by_its_seismic_and_its_times_go_to_the_well(user, demo_project):
    panel = user.open_at(demo_project, CorridorPanel)
    names = [x.legends[0].name for x in panel.plot.plot.headings]
    assert names == ["Upgoing P", "Stack", "Synthetic", "Seismic"]
    well = demo_project.all(Vsp)[0].settings.well
    user.push(user.bring_up(VelocitiesPanel).checkshot)
    assert user.project.get(Well, well).checkshot.reference == "subsea"
    user.press("Ctrl+Z")
    assert user.project.get(Well, well) == demo_project.get(Well, well)
