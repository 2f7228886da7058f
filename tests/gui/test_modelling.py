"""Making synthetics, comparing them, and measuring one as seismic."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit, QToolButton
from pytest import approx

from qdesk.demo.field import open_demo
from qdesk.gui.panels.modelling.angles import AnglePanel
from qdesk.gui.panels.modelling.earth import EarthPanel
from qdesk.gui.panels.modelling.source_wavelet import SourceWaveletPanel
from qdesk.gui.panels.modelling.synthetics import FluidPanel, SyntheticPanel, WedgePanel
from qdesk.plots.synthetics import SIDE_COLOURS
from qdesk.project.declaration import Level
from qdesk.project.document import Project
from qdesk.project.items import Interval, PseudoWell, Synthetic, Tie
from qdesk.project.settings.estimation import IntervalSettings
from qdesk.project.storage import load_project, save_project
from qdesk.project.view import View
from qdesk.workflows.estimation import EstimateRequest, estimate_interval
from qdesk.workflows.survey import Source, open_survey
from qdesk.workflows.tie.tying import TieRequest
from tests.support.layers import sand_well
from tests.support.user import LEFT, count_colour, pixels


@pytest.fixture
def typed(user):
    user.menu("new-layers")
    return user.bring_up(SyntheticPanel)


@pytest.fixture
def logged(user):
    user.session.replace(Project(items=(sand_well(),)), View(workspace="modelling"), None)
    panel = user.bring_up(SyntheticPanel)
    user.push(panel.remedy_button)
    return panel


def item(user):
    return user.session.active(Synthetic)


def fill(user, row, column, text):
    sheet = user.bring_up(EarthPanel).sheet
    at = sheet.visualRect(sheet.model().index(row, column)).center()
    QTest.mouseClick(sheet.viewport(), LEFT, pos=at)
    QTest.keyClick(sheet, Qt.Key.Key_F2)
    user.type(sheet.findChild(QLineEdit), text)


def sides(panel):
    """How dark the elastic and the attenuated side are."""
    image = 255 - pixels(panel.plot).mean(axis=(0, 2))
    return [part.mean() for part in np.array_split(image[round(0.3 * image.size) :], 2)]


def test_the_loss_slider_dims_one_side_live_in_one_undo_step(user, typed):
    elastic, lossy = sides(typed)
    assert elastic > lossy + 3
    slider = user.inspector.form.editors["loss_factor"].slider
    handle = QPoint(round(7 + 0.2 * (slider.width() - 14)), slider.height() // 2)
    user.drag_pixels(slider, handle, QPoint(0, handle.y()), release=False)
    assert np.ptp(sides(typed)) < 1
    QTest.mouseRelease(slider, LEFT, pos=QPoint(0, handle.y()))
    user.press("Ctrl+Z")
    assert item(user).settings.loss_factor == 1


def test_layers_are_typed_split_and_removed_and_bad_ones_are_explained(user, typed):
    earth = user.bring_up(EarthPanel)
    fill(user, 0, 0, "840")
    assert typed.feed.result.plan.model.earth.times[1] == approx(0.8)
    fill(user, 2, 4, "25")
    user.press("Del")
    assert item(user).layers[2].qp is None
    user.push(earth.add)
    assert [x.thickness for x in item(user).layers[2:4]] == [30, 30]
    user.push(earth.remove)
    assert earth.sheet.model().rowCount() == 5
    fill(user, 1, 1, "fast")
    assert earth.refusal.text() == "Vp needs a number."
    fill(user, 1, 2, "2600")
    assert "Layer 2 needs a Vs" in typed.notice.text()
    user.press("Ctrl+Z")
    assert typed.has_content


def test_dragging_the_target_moves_the_wedge_and_the_angles_and_all_is_saved(
    user, logged, tmp_path
):
    user.session.edit("Q", item(user).but(settings=item(user).settings.but(overburden_q=60)))
    user.wait()
    plan, angles = logged.feed.result.plan, user.bring_up(AnglePanel)
    top, base = (1000 * float(plan.model.time_at(x)) for x in (1100, 1160))
    user.click(logged.plot, 0.5, top if abs(plan.target[0] - 1100) > 20 else base + 30)
    steps = 1000 * logged.feed.result.plan.bed_times
    user.drag(logged.plot, (0.5, steps[0]), (0.5, top))
    user.drag(logged.plot, (0.5, 1000 * logged.feed.result.plan.bed_times[1]), (0.5, base))
    assert item(user).settings.target == approx((1100, 1160), abs=3)
    assert angles.feed.result.plan.target == item(user).settings.target
    assert all(count_colour(pixels(angles.plot), x) > 100 for x in SIDE_COLOURS)
    before = pixels(logged.plot)
    user.choose(logged.backdrop, "Dominant frequency")
    assert abs(pixels(logged.plot) - before).mean() > 5
    user.scroll(logged.plot, 0.5, top, 3)
    assert np.ptp(logged.plot.extent.y) < 0.6 * np.ptp(logged.plot.plot.y.limits)
    wedge = user.bring_up(WedgePanel)
    assert wedge.feed.result.plan.blocked.vp[2] == approx(2800, rel=0.01)
    assert all(count_colour(pixels(wedge.tuning), x) > 100 for x in SIDE_COLOURS)
    save_project(tmp_path / "a.qdesk", user.project, user.session.view)
    project, view = load_project(tmp_path / "a.qdesk")
    assert (project.all(Synthetic), view) == ([item(user)], user.session.view)


def test_the_fluids_panel_offers_a_substitution_and_follows_it(user, logged):
    user.push(user.inspector.form.findChild(QToolButton, "disclosure"))
    user.type(user.inspector.form.editors["target"].box, "1100-1160")
    fluids = user.bring_up(FluidPanel)
    user.push(fluids.remedy_button)
    assert user.project.all(PseudoWell)[0].settings.depths == (1100, 1160)
    assert "the time by +" in fluids.summary.text()
    assert all(count_colour(pixels(fluids.plot), x) > 10 for x in SIDE_COLOURS)
    user.choose(user.inspector.form.editors["fluid"].chooser, "Brine")
    assert "changes nothing" in fluids.summary.text()


def test_a_synthetic_added_as_seismic_measures_its_true_q(user, typed, file_dialog, tmp_path):
    (tmp_path / "beds.csv").write_text(
        "thickness,vp,rho,q\n500,2000,2,200\n750,2500,2.2,40\n,3000,2.4,40\n"
    )
    file_dialog(tmp_path / "beds.csv")
    user.menu("import-layers")
    user.session.edit(
        "Noise", item(user).but(settings=item(user).settings.but(noise=0.05, length=1.4))
    )
    file_dialog(tmp_path / "beds.sgy")
    user.menu("synthetic-as-seismic")
    assert (user.session.view.workspace, user.session.selected.name) == ("attenuation", "beds 2")
    assert pixels(user.section.plot).std() > 10
    levels = IntervalSettings(top=Level(time=0.5), base=Level(time=1.1), window=0.2)
    interval = Interval(id="i", seismic=user.session.seismic.id, settings=levels)
    found = estimate_interval(EstimateRequest.of(user.project, interval))
    assert found.true_q == approx(40)
    assert found.estimate.q == approx(40, rel=0.08)


def test_a_gather_is_exported_and_comes_back_as_a_gather(user, typed, file_dialog, tmp_path):
    user.choose(user.inspector.form.editors["method"].chooser, "P-SV reflectivity")
    for command, name in (("export-synthetic", "a.sgy"), ("synthetic-as-seismic", "b.sgy")):
        file_dialog(tmp_path / name)
        user.menu(command)
    assert (tmp_path / "a.sgy").read_bytes() == (tmp_path / "b.sgy").read_bytes()
    gathers = open_survey(Source.of(user.session.seismic)).gathers
    assert (gathers.kind, gathers.offsets.tolist()) == ("angle", list(range(0, 36, 5)))


def test_the_demos_synthetic_can_take_its_ties_wavelet(user):
    project, view = open_demo()
    user.session.replace(project, view.but(workspace="modelling"), None)
    user.menu("workspace-modelling")
    panel = user.bring_up(SourceWaveletPanel)
    user.choose(user.inspector.form.editors["wavelet"].chooser, "Extracted")
    wavelet = TieRequest.of(project, project.all(Tie)[0]).run().wavelet
    assert panel.feed.result.pulse.samples == approx(wavelet / abs(wavelet).max(), abs=1e-6)
    assert user.bring_up(EarthPanel).tie.isVisible()
