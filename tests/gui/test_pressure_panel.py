import numpy as np
import pytest
from pytest import approx

from qdesk.gui.panels.timelapse.pressure import PressurePanel
from qdesk.plots.timelapse.pressure import CO2, LOWER_BOUND
from qdesk.project.items import Timelapse
from qdesk.project.storage import load_project, save_project
from qdesk.project.view import View
from tests.support.user import count_colour, pixels


@pytest.fixture
def panel(user, demo_project):
    study = next(x for x in demo_project.all(Timelapse) if x.name == "Storage gathers")
    user.session.replace(demo_project, View(workspace="timelapse").selecting(study), None)
    user.wait()
    return user.bring_up(PressurePanel)


def test_dragging_the_discriminator_moves_the_proxies_in_one_step(user, panel, tmp_path):
    assert count_colour(pixels(panel.maps[1]), LOWER_BOUND) > 2000
    assert count_colour(pixels(panel.template), CO2) > 200
    before, (start, end) = panel.feed.result.proxies, np.array(panel.feed.result.line)
    middle, across = (start + end) / 2, np.array([-0.05, 0])
    user.drag(panel.template, middle, middle + across)
    found = panel.feed.result
    assert np.array(found.line) == approx(np.array([start, end]) + across, abs=0.002)
    assert (found.proxies.fluid < before.fluid - 0.03).all()
    assert panel.maps[1].plot.colour_bar.label == "CO2 proxy"

    user.drag(panel.template, found.line[1], (-0.15, 0.05))
    assert np.array(panel.feed.result.line) == approx(
        np.array([found.line[0], (-0.15, 0.05)]), abs=0.002
    )
    save_project(tmp_path / "p.qdesk", user.project, View())
    assert load_project(tmp_path / "p.qdesk")[0].get(Timelapse, panel.study.id) == panel.study
    user.press("Ctrl+Z")
    user.press("Ctrl+Z")
    assert panel.study.pressure.line is None
    assert count_colour(pixels(panel.maps[1]), LOWER_BOUND) > 2000


def test_the_stress_curve_sets_the_megapascals(user, panel, file_dialog, tmp_path):
    before = np.nanmax(panel.feed.result.inverted.pressure)
    user.choose(panel.curves, "Power law")
    assert "No stress curve" in panel.doubts.text()
    (path := tmp_path / "soft.csv").write_text("P,K,G\n1,1,1\n10,10,10\n30,30,30\n")
    file_dialog(path)
    user.choose(panel.curves, "Import…")
    assert panel.curves.currentText() == "soft.csv"
    assert np.nanmax(panel.feed.result.inverted.pressure) < 0.6 * before


def test_a_pressure_that_cannot_be_leaves_the_settings_in_reach(user, panel):
    user.type(panel.form.editors["confining_pressure"].box, "5")
    assert "must be above the pore pressure" in panel.doubts.text()
    assert panel.form.isVisible()
    assert panel.figure().title.endswith("Proxies")


def test_a_study_of_stacks_offers_the_way_to_the_gathers(user, panel):
    user.select(user.project.all(Timelapse)[0])
    assert not user.bring_up(PressurePanel).has_content
    assert panel.notice.property("role") == "muted"
    assert panel.remedy_button.text() == "Go to Storage gathers"
    user.push(panel.remedy_button)
    assert panel.has_content


def test_leaving_a_study_goes_back_to_the_seismic_that_has_the_workspaces_items(user, panel):
    assert user.session.seismic.name == "Angles 2018"
    user.menu("workspace-tie")
    assert (user.session.selected.kind, user.session.seismic.name) == ("tie", "Demo line")
