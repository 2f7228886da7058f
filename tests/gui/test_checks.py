"""The methods, sensitivity, Q-in-time and offset panels."""

from pytest import approx

from qdesk.gui.feeds import EstimateFeed
from qdesk.gui.panels.attenuation.inversion import InversionPanel
from qdesk.gui.panels.attenuation.methods import MethodsPanel
from qdesk.gui.panels.attenuation.offsets import OffsetPanel
from qdesk.gui.panels.attenuation.sensitivity import SensitivityPanel
from qdesk.gui.panels.attenuation.spectrum import SpectrumPanel
from qdesk.project.declaration import Level
from qdesk.project.items import Interval, Inversion, QModel
from qdesk.workflows.checks import METHOD
from tests.support import surveys
from tests.support.user import count_colour, pixels

GREEN = "#1fb98a"


def settings(user):
    return user.session.active(Interval).settings


def test_each_method_has_its_own_diagnostic_plot(picked):
    picked.select(picked.session.active(Interval))
    seen = set()
    for name in METHOD.choices.values():
        picked.choose(picked.inspector.form.editors["method"].chooser, name)
        assert float(picked.spectrum.headline.text()[2:]) == approx(surveys.Q, rel=0.25)
        seen.add(pixels(picked.spectrum.ratio).tobytes())
    assert len(seen) == 6


def test_a_hidden_tab_computes_nothing_and_a_click_adopts_a_method(picked):
    assert picked.window.desk.panel(MethodsPanel).feed.result is None
    panel = picked.bring_up(MethodsPanel)
    assert "6 of 6 methods resolve Q" in panel.verdict.text()
    assert count_colour(pixels(panel.plot), GREEN) > 100
    picked.click(panel.plot, 0.01, 1)
    assert settings(picked).method == "centroid"
    picked.bring_up(SpectrumPanel)
    assert panel.plot.plot.y.names[1].endswith(picked.spectrum.headline.text()[2:])


def test_sensitivity_passes_through_the_estimate_and_a_click_adopts_a_window(picked):
    panel = picked.bring_up(SensitivityPanel)
    estimate, sweep = picked.session.shared(EstimateFeed).result.estimate, panel.feed.result.windows
    assert sweep.inverse_q[sweep.values == estimate.window] == approx(estimate.inverse_q)
    assert count_colour(pixels(panel.windows), GREEN) > 100
    picked.click(panel.windows, 300, 0.01)
    assert settings(picked).window == approx(0.3, abs=0.004)
    picked.click(panel.bands, estimate.band[1] - 10, 0.01)
    assert settings(picked).band[1] == approx(estimate.band[1] - 10, abs=1.5)


def test_with_no_horizons_a_profile_slides_and_becomes_a_q_model(
    on_line, launch, tmp_path, file_dialog
):
    panel = on_line.bring_up(InversionPanel)
    on_line.push(panel.remedy_button)
    assert count_colour(pixels(panel.plot), GREEN) > 200
    assert (
        on_line.inspector.form.editors["levels"].chooser.currentText() == "Auto · Sliding windows"
    )
    on_line.type(on_line.inspector.form.editors["smoothing"].box, "100")
    on_line.push(panel.use)
    assert on_line.session.view.workspace == "compensation"
    qs = [layer.q for layer in on_line.session.active(QModel).layers]
    assert qs == approx([surveys.Q] * len(qs), rel=0.2)
    file_dialog(tmp_path / "work.qdesk")
    on_line.press("Ctrl+S")
    again = launch()
    again.drop(tmp_path / "work.qdesk")
    assert again.project.all(Inversion) == on_line.project.all(Inversion)


def test_gathers_are_stepped_through_and_give_q_versus_offset(user, gather_file):
    user.drop(gather_file)
    panel = user.window.desk.panel(OffsetPanel)
    assert (panel.isVisible(), user.profile.isVisible()) == (True, False)
    assert user.section.plot.plot.x.label == "Offset (m)"
    user.press("X")
    assert user.section.scene.frame.line.name == "Gather 17, CDP 117"
    user.push(panel.remedy_button)
    user.type(panel.count.box, "30")
    found = panel.feed.result.estimate
    assert found.q_low < surveys.Q < found.q_high
    assert f"Q {found.q:.0f}" in panel.headline.text()
    assert count_colour(pixels(panel.plot), GREEN) > 200


def test_a_profile_becomes_a_new_model_that_starts_where_the_old_one_did(picked):
    picked.push(picked.spectrum.use)
    old = picked.session.active(QModel)
    old = old.but(settings=old.settings.but(start=Level(time=0.7)))
    picked.session.add(old)
    picked.press("Ctrl+1")
    panel = picked.bring_up(InversionPanel)
    picked.push(panel.remedy_button)
    picked.push(panel.use)
    project, new = picked.session.project, picked.session.active(QModel)
    assert project.all(QModel) == [old, new]
    assert new.settings == old.settings
    assert all(project.typical_time(layer.top) > 0.7 for layer in new.layers[1:])
