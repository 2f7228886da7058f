"""Every kind of table can be dropped, or is answered with what to do."""

import pytest
from PySide6.QtWidgets import QMessageBox
from pytest import approx

from qdesk.project.items import QModel, Synthetic, Timelapse, Well
from qdesk.project.view import View
from tests.support.tables import saved
from tests.support.vsp_files import StraightRays


def messages(user):
    return [x.text() for x in user.window.findChildren(QMessageBox) if x.isVisible()]


def test_first_breaks_land_on_the_vsp_that_is_dropped_with_them(user, tmp_path):
    survey = StraightRays((100.0, 250.0)).write(tmp_path / "survey.sgy")
    user.drop(saved(tmp_path, "first-breaks"), survey)
    assert user.session.vsp.edits.times == approx([0.0915, 0.099, 0.13])
    user.press("Ctrl+Z")
    assert user.session.vsp.edits.times.size == 0


def test_a_q_model_lands_on_the_seismic_that_is_dropped_with_it(user, line_file, tmp_path):
    user.drop(saved(tmp_path, "q-model"), line_file)
    assert [x.q for x in user.session.active(QModel).layers] == [150, 80.5, 45]
    assert user.session.view.workspace == "compensation"


def test_layers_become_a_synthetic(user, tmp_path):
    user.drop(saved(tmp_path, "layers"))
    assert [x.vp for x in user.session.active(Synthetic).layers] == [2400, 2900]
    assert user.session.view.workspace == "modelling"


def test_a_stress_curve_goes_to_the_study(user, demo_project, tmp_path):
    user.session.replace(demo_project, View().selecting(demo_project.all(Timelapse)[0]), None)
    user.drop(saved(tmp_path, "stress-curve"))
    assert user.session.active(Timelapse).pressure.curve.pressures == (5e6, 10e6, 20e6)


@pytest.mark.parametrize(
    ("kind", "advice"),
    [
        ("first-breaks", "Open the VSP first"),
        ("q-model", "Open the seismic first"),
        ("stress-curve", "Make the study first"),
        ("wavelet", "--wavelet-file"),
    ],
)
def test_a_table_with_nowhere_to_go_says_what_to_do(user, tmp_path, kind, advice):
    user.drop(saved(tmp_path, kind))
    (message,) = messages(user)
    assert advice in message
    assert not user.project.items


def test_horizons_without_seismic_get_one_message_and_hold_up_nothing(user, tmp_path):
    first = saved(tmp_path, "horizon").rename(tmp_path / "first.csv")
    user.drop(first, saved(tmp_path, "horizon"), saved(tmp_path, "well"))
    (message,) = messages(user)
    assert "2 files were not opened" in message
    assert len(user.project.all(Well)) == 1
