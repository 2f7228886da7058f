import datetime

import numpy as np
import pytest
from pytest import approx

from qdesk.export.rendering import proof_figure
from qdesk.gui.panels.timelapse.change import ChangePanel
from qdesk.gui.panels.timelapse.compare import LapseComparePanel
from qdesk.gui.panels.timelapse.vintages import VintagesPanel
from qdesk.io.segy import open_seismic, write_segy
from qdesk.project.items import Timelapse
from qdesk.project.settings.export import FigureSettings
from qdesk.project.storage import load_project, save_project
from tests.support.repeats import survey
from tests.support.user import pixels
from tests.support.vsp_files import StraightRays, ricker


def settings(user):
    return user.session.active(Timelapse).settings


def reddened(image):
    return image[..., 0] - image[..., 2].astype(int) > 40


@pytest.fixture
def compare(user, tmp_path):
    delay = np.where(np.arange(60) >= 30, 0.02, 0)
    for name, section in (("b_2009", survey(delay, gain=3, phase=0.5)), ("a_2001", survey())):
        write_segy(tmp_path / f"{name}.sgy", section)
        user.drop(tmp_path / f"{name}.sgy")
    user.menu("new-timelapse")
    return user.bring_up(LapseComparePanel)


def test_the_shift_shows_under_the_plume_and_levels_can_be_dragged(user, compare):
    user.push(compare.layers["shift"])
    user.wait()
    red = reddened(pixels(compare.plot))
    rows, columns = red.shape
    assert red[-rows // 4 : -rows // 8, -columns // 3 :].mean() > 0.9
    assert red[:, : columns // 3].mean() < 0.03
    before = settings(user)
    user.drag(compare.plot, (10, 1000 * before.top.time), (10, 700))
    user.drag(compare.plot, (10, 1000 * (settings(user).top.time - 0.04)), (10, 500))
    assert (settings(user).top.time, settings(user).design[1]) == approx((0.7, 0.5), abs=0.006)
    user.press("Ctrl+Z")
    user.press("Ctrl+Z")
    assert settings(user) == before


def test_vintages_are_dated_saved_and_removed(user, compare, tmp_path):
    vintages = user.bring_up(VintagesPanel)
    assert [row.date.text() for row in vintages.rows] == ["2001-01-01", "2009-01-01"]
    user.type(vintages.rows[1].date, "2010-06")
    assert compare.study.monitor.date == datetime.date(2010, 6, 1)
    save_project(tmp_path / "study.qdesk", user.project, user.session.view)
    assert load_project(tmp_path / "study.qdesk")[0] == user.project
    user.push(vintages.rows[1].remove)
    assert "Add a monitor" in compare.remarks.text()
    user.push(vintages.add_button)
    assert len(compare.study.monitors) == 1


def test_a_vsp_is_matched_above_the_reservoir_and_late_below_it(user, tmp_path, file_dialog):
    late = 0.004 + 0.006 * (StraightRays().depths > 490)[:, None, None]
    monitor = StraightRays(pulse=lambda t, frequency: 2 * ricker(t - late, frequency))
    user.drop(StraightRays().write(tmp_path / "first.sgy"))
    user.drop(monitor.write(tmp_path / "second.sgy"))
    user.menu("new-timelapse")
    compare, change = user.bring_up(LapseComparePanel), user.bring_up(ChangePanel)
    found = change.feed.result
    assert (found.pair.match.shift, found.pair.match.gain) == approx((0.004, 2), rel=0.02)
    assert found.values["shift"] == approx(late.ravel() - 0.004, abs=3e-4)
    for name in ("difference", "nrms", "shift"):
        user.push(compare.layers[name])
        user.wait()
        assert proof_figure(compare.figure(), FigureSettings(resolution=50)).pixels.min() < 100
    user.drag(compare.records, (60, found.pair.depths[0]), (60, 400))
    assert settings(user).depths[0] == approx(400, abs=3)
    file_dialog(tmp_path / "difference.sgy", "SEG-Y (*.sgy)")
    user.menu("export-difference")
    peaks = abs(open_seismic(tmp_path / "difference.sgy").read(np.arange(0, 72, 3))).max(axis=1)
    assert peaks[:14].max() < 0.05 * peaks[16:].min()
