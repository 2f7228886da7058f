"""The whole job, from a file to a reopened project."""

import numpy as np
from pytest import approx

from qdesk.gui.feeds import EstimateFeed
from qdesk.project.items import Horizon, QModel, Seismic
from tests.support import earths, surveys
from tests.support.user import count_colour, pixels


def test_pick_measure_compensate_export_save_quit_and_reopen(
    launch, line_file, tmp_path, file_dialog
):
    user = launch()
    file_dialog(line_file)
    user.push(user.window.start.open_button)
    assert pixels(user.section.plot).std() > 25

    for times in surveys.marker_times():
        user.click(user.section.plot, 121, times[120] * 1000 + 4)
    for horizon, times in zip(user.project.all(Horizon), surveys.marker_times(), strict=True):
        assert horizon.picks.times == approx(times, abs=0.008)  # dispersion delays the peak
        assert count_colour(pixels(user.section.plot), horizon.colour) > 400
        assert count_colour(pixels(user.spectrum.spectra), horizon.colour) > 100
    headline = user.spectrum.headline.text()
    assert float(headline.removeprefix("Q ")) == approx(surveys.Q, rel=0.15)
    assert "Resolved" in user.spectrum.verdict.text()

    user.push(user.spectrum.use)
    assert user.compensated.isVisible()
    user.type(user.model.rows[0].q.box, "60")
    assert user.session.active(QModel).layers[0].q == 60
    for row in user.model.rows[1:3]:
        user.type(row.q.box, "60")
    user.type(user.inspector.form.editors["reference_frequency"].box, "30 Hz")
    user.type(user.inspector.form.editors["gain_limit"].box, "20")
    file_dialog(tmp_path / "compensated")
    user.push(user.model.export)
    expected = earths.direct_compensation(
        surveys.read(line_file)[7], np.arange(450) * 0.004 / 60, 0.004, reference=30, gain_db=20
    )
    assert earths.misfit(surveys.read(tmp_path / "compensated.sgy")[7], expected) < 0.005

    user.scroll(user.compensated.plot, 100, 900, 3)
    file_dialog(tmp_path / "work")
    user.press("Ctrl+S")
    project, view, picture = user.project, user.session.view, pixels(user.compensated.plot)
    user.press("Ctrl+Q")
    assert not user.window.isVisible()

    again = launch()
    again.push(again.window.start.recent[0])
    assert (again.project, again.session.view) == (project, view)
    assert not again.window.isWindowModified()
    assert np.array_equal(pixels(again.compensated.plot), picture)
    again.press("Ctrl+1")
    assert again.spectrum.headline.text() == headline


def test_the_demo_opens_with_a_result_beside_the_truth(user):
    user.push(user.window.start.demo_button)
    result = user.session.shared(EstimateFeed).result
    assert f"true Q {result.true_q:.0f}" in user.spectrum.verdict.text()
    assert result.estimate.q_low < result.true_q < result.estimate.q_high
    assert count_colour(pixels(user.profile.plot), "#1fb98a") > 300
    assert not user.window.isWindowModified()


def test_seismic_opened_over_the_demo_starts_a_project_unless_the_demo_was_changed(user, line_file):
    user.menu("demo")
    assert user.window.windowTitle().startswith("Demo")
    user.drop(line_file)
    assert [item.name for item in user.project.items] == [line_file.stem]
    assert user.project.report.title == ""
    assert user.window.windowTitle().startswith("Untitled")
    assert user.section.plot.isVisible()

    user.press("Ctrl+Z")
    user.menu("demo")
    user.menu("reverse")
    before = user.project.all(Seismic)
    user.drop(line_file)
    assert list(user.project.all(Seismic)[:-1]) == list(before)


def test_the_keyboard_alone_opens_the_demo_and_leaves_it(user):
    user.press("Tab")
    user.press("Return")
    assert user.session.seismic.name == "Demo line"
    user.press("Ctrl+N")
    assert user.window.start.open_button.hasFocus()


def test_undoing_everything_gives_back_the_empty_project(picked):
    picked.push(picked.spectrum.use)
    finished = picked.project
    for _ in range(4):
        picked.press("Ctrl+Z")
    assert picked.project.items == ()
    assert picked.window.start.isVisible()
    for _ in range(4):
        picked.press("Ctrl+Y")
    assert picked.project == finished
