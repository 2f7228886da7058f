"""Calibrating a well, and choosing its phase Q."""

import numpy as np
import pytest
from pytest import approx

from qdesk.gui import theme
from qdesk.gui.panels.tie.calibration import CalibrationPanel
from qdesk.gui.panels.tie.phase_q import PhaseQPanel
from qdesk.plots.calibration import LEVEL_COLOUR, PREDICTION_COLOUR
from qdesk.plots.tie.phase_q import CHOSEN_COLOUR, DEEP_COLOUR
from qdesk.project.document import Project
from qdesk.project.items import QModel, Tie, Well
from qdesk.project.storage import load_project, save_project
from qdesk.workflows.wells.paths import WellPath
from tests.support.drifts import drifting_well
from tests.support.user import count_colour, pixels


def well(user):
    return user.project.all(Well)[0]


def phase_settings(user):
    return user.project.all(Tie)[0].phase_q


@pytest.fixture
def calibration(user):
    return user.open_at(Project(items=(drifting_well(),)), CalibrationPanel)


@pytest.fixture
def phase(user, demo_project):
    return user.open_at(demo_project, PhaseQPanel)


def test_levels_are_left_out_by_a_click_and_q_is_read_between_dragged_depths(user, calibration):
    assert calibration.finding.headline.text() == "Q 50"
    for colour in (LEVEL_COLOUR, PREDICTION_COLOUR):
        assert count_colour(pixels(calibration.plot), colour) > 50
    user.click(calibration.plot, calibration.feed.result.level_positions[5], 1500)
    assert well(user).calibration.left_out == (1500,)
    assert "1 left out" in calibration.finding.facts.text()
    user.drag(calibration.plot, (0.97, 1800), (0.97, 2400))
    assert "1,800–2,400 m" in calibration.finding.facts.text()
    user.press("Ctrl+Z")
    assert (well(user).calibration.q_depths, well(user).calibration.left_out) == (None, (1500,))
    user.push(calibration.restore)
    assert calibration.feed.result.drift.used.all()


def test_the_key_to_the_wavelets_takes_the_colours_of_a_new_theme(user, phase):
    before = phase.key.text()
    user.menu("theme-light")
    assert phase.key.text() != before
    assert count_colour(pixels(phase.key), theme.colour("result").name()) > 10
    user.menu("theme-dark")
    assert phase.key.text() == before


def test_a_typed_shift_becomes_the_wells_time(user, calibration):
    user.type(calibration.form.editors["shift"].box, "12")
    assert WellPath.of(well(user)).time(1000) == approx(1.012)


def test_a_well_with_no_checkshot_is_offered_one(user):
    panel = user.open_at(Project(items=(drifting_well().but(checkshot=None),)), CalibrationPanel)
    assert panel.add.isVisible()
    assert panel.finding.headline.text() == "No checkshot"
    assert "needs a checkshot" in panel.finding.remarks.text()


def test_a_pair_is_chosen_on_the_scan_saved_and_sent_to_compensation(user, phase, tmp_path):
    assert count_colour(pixels(phase.scan), CHOSEN_COLOUR) > 30
    assert count_colour(pixels(phase.difference), DEEP_COLOUR) > 30
    before = pixels(phase.difference)
    user.drag(phase.scan, np.log10([20, 200]), np.log10([60, 40]))
    chosen = phase_settings(user)
    assert (chosen.q, chosen.reference_frequency) == approx((40, 60), rel=0.06)
    assert (pixels(phase.difference) != before).any()
    user.press("Ctrl+Z")
    assert phase_settings(user).q is None
    user.press("Ctrl+Y")
    save_project(tmp_path / "a.qdesk", user.project, user.session.view)
    assert load_project(tmp_path / "a.qdesk")[0].all(Tie)[0].phase_q == chosen
    user.push(phase.send)
    model = user.session.active(QModel)
    assert user.session.view.workspace == "compensation"
    assert (model.layers[0].q, model.settings.mode) == (chosen.q, "phase")
    assert model.settings.reference_frequency == chosen.reference_frequency


def test_the_scan_shows_depth_error_and_a_bad_setting_can_be_put_right(user, phase):
    user.choose(phase.shown, "Depth error")
    assert phase.scan.plot.colour_bar.label == "Depth error (m)"
    tie = user.project.all(Tie)[0]
    user.session.edit("Move window", tie.but(phase_q=tie.phase_q.but(deep=(2.3, 2.5))))
    user.wait()
    assert "deep window needs" in phase.finding.remarks.text()
    assert (phase.form.isVisible(), phase.send.isEnabled()) == (True, False)
