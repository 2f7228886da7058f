import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from pytest import approx

from qdesk.export.rendering import proof_figure
from qdesk.export.tables import render_table
from qdesk.gui import theme
from qdesk.gui.panels.tie.map import TieMapPanel
from qdesk.gui.panels.tie.traces import TieTracesPanel
from qdesk.gui.panels.tie.wavelet import WaveletPanel
from qdesk.gui.panels.wells.data import WellDataPanel
from qdesk.gui.panels.wells.section import WellSectionPanel
from qdesk.plots.tie.scan import KEYS
from qdesk.project.items import Tie
from qdesk.project.settings.export import FigureSettings
from qdesk.project.view import View
from tests.support import ties
from tests.support.user import CTRL, SHIFT, count_colour, pixels

EARTH = ties.Earth()
TRACE = EARTH.trace(30, 0.02)
PANELS = TieTracesPanel, WaveletPanel, TieMapPanel


def open_tie(user, path, at, **settings):
    project, tie = ties.tied(path, EARTH.well(at=at), **settings)
    user.session.replace(project, View(workspace="tie", recent=(tie.id,)), None)
    return [user.bring_up(kind) for kind in PANELS]


@pytest.fixture
def line(tmp_path):
    return ties.write_line(tmp_path / "line.sgy", ties.around(TRACE, np.arange(61) - 30))


def settings(user):
    return user.session.active(Tie).settings


def test_two_files_and_two_clicks_put_the_well_on_the_seismic(user, tmp_path, file_dialog):
    user.drop(ties.write_line(tmp_path / "one.sgy", TRACE))
    user.menu("workspace-tie")
    traces, wavelet, scan = (user.bring_up(kind) for kind in PANELS)
    assert "needs a well" in traces.notice.text()
    user.drop(EARTH.write_las(tmp_path / "well.las", "DT", "RHOB", "TWT"))
    user.menu("workspace-tie")
    user.push(traces.remedy_button)
    assert "Good tie" in wavelet.verdict.text()
    assert "one trace" in scan.notice.text()
    for plot in (traces.plot, wavelet.wavelet, wavelet.amplitude, wavelet.phase):
        assert count_colour(pixels(plot), theme.colour("result").name()) > 80

    user.push(wavelet.take)
    assert user.session.well.calibration.shift == approx(0.02, abs=0.0005)
    assert traces.ties.result.fit.shift == approx(0, abs=0.0002)
    user.press("Ctrl+Z")
    assert user.session.well.calibration.shift == 0
    file_dialog(tmp_path / "wavelet.csv", "CSV")
    user.push(wavelet.export)
    written = np.loadtxt(tmp_path / "wavelet.csv", delimiter=",", skiprows=1)[:, 1]
    assert written == approx(traces.ties.result.wavelet, rel=1e-5)


def test_the_window_is_dragged_live_and_in_one_undo_step(user, line):
    traces, wavelet, _ = open_tie(user, line, 30, window=(0.7, 1.2))
    before, picture = wavelet.facts[1].text(), pixels(traces.plot)
    user.drag(traces.plot, (0.5, 1200), (0.5, 1500), release=False)
    assert wavelet.facts[1].text() != before
    assert (pixels(traces.plot) != picture).any(axis=-1).mean() > 0.1
    QTest.keyClick(traces.plot, Qt.Key.Key_Escape)
    user.wait()
    assert (settings(user).window, wavelet.facts[1].text()) == ((0.7, 1.2), before)

    user.drag(traces.plot, (0.5, 1000), (0.5, 1200))
    assert settings(user).window == approx((0.9, 1.4), abs=0.008)
    user.press("Ctrl+Z")
    assert settings(user).window == (0.7, 1.2)
    user.drag(traces.plot, (0.5, 1000), (0.5, 1030), SHIFT)
    assert settings(user).window == approx((1.0, 1.1), abs=0.008)
    user.push(traces.automatic)
    assert settings(user).window is None


def test_the_cursor_and_the_zoom_are_the_well_s(user, line):
    traces, *_ = open_tie(user, line, 30, window=(0.9, 1.3), wavelet_length=0.096)
    cursors = []
    user.session.cursor_moved.connect(cursors.append)
    user.hover(traces.plot, 0.05, 1000)
    assert cursors[-1].depth == approx(np.interp(1, EARTH.times, ties.DEPTHS), abs=5)
    assert "Vp" in cursors[-1].text
    user.push(traces.zoom)
    assert traces.plot.extent.y == approx((852, 1348))
    assert "well-1" in user.session.view.depths


def test_a_click_on_the_map_chooses_the_trace(user, line):
    _, wavelet, scan = open_tie(user, line, 15, window=(0.7, 1.5))
    assert "No better than chance" in wavelet.verdict.text()
    assert not wavelet.take.isEnabled()
    user.click(scan.plot, 31, 20)
    assert (settings(user).trace, wavelet.verdict.text()) == (31, "● Good tie")
    image = pixels(scan.plot)
    marked = np.argwhere(abs(image - list(bytes.fromhex(KEYS[1].colour[1:]))).max(axis=-1) < 30)
    assert marked[:, 1].mean() / image.shape[1] == approx(30.5 / 36, abs=0.02)
    user.click(scan.plot, 31, 20, CTRL)
    assert settings(user).trace is None


def test_a_cube_s_map_is_in_plan_and_every_panel_exports(user, tmp_path):
    panels = open_tie(user, ties.write_cube(tmp_path / "cube.sgy", TRACE), 7, averaged=5)
    user.click(panels[2].plot, 210, 109)
    assert "IL 109, XL 210" in panels[1].facts[2].text()
    for figure in (panel.figure() for panel in panels):
        assert proof_figure(figure, FigureSettings()).pixels.std() > 10
        assert all(render_table(table()) for table in figure.tables.values())


def test_a_failure_says_why_and_offers_the_way_back(user, line):
    traces, wavelet, _ = open_tie(user, line, 30, window=(0.1, 0.4))
    assert "misses the logs" in wavelet.notice.text()
    user.push(traces.remedy_button)
    assert "Good tie" in wavelet.verdict.text()


def test_a_well_with_no_place_is_given_one_from_its_tie(user, line):
    _, wavelet, scan = open_tie(user, line, None)
    assert not scan.well_key.isVisible()
    user.push(wavelet.place)
    data = user.window.desk.panel(WellDataPanel)
    assert data.in_view
    assert not data.forms["site"].editors["inline"].isVisible()
    user.type(data.forms["site"].editors["trace"].box, "31")
    assert not user.window.desk.panel(WellSectionPanel).place.isVisible()
    user.press("Ctrl+7")
    assert scan.well_key.isVisible()
    assert not data.isVisible()
    assert not wavelet.place.isVisible()


def test_the_inspector_gives_the_automatic_window(user, line):
    traces, _, _ = open_tie(user, line, 30)
    shown = user.inspector.form.editors["window"].box.placeholderText()
    ends = [float(x) / 1000 for x in shown.removeprefix("Auto · ").removesuffix(" ms").split("–")]
    assert ends == approx(traces.ties.result.window, abs=0.001)
