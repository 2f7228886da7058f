import numpy as np
import pytest
from pytest import approx

from qdesk.gui.panels.attributes.attribute import AttributePanel
from qdesk.gui.panels.attributes.spectrogram import SpectrogramPanel
from qdesk.project.items import Attribute
from qdesk.workflows.attributes import NAME
from tests.support import surveys
from tests.support.user import pixels


def entered(user, name):
    user.press("Ctrl+4")
    panel = user.window.desk.panel(AttributePanel)
    user.choose(panel.chooser, name)
    return panel


def colourfulness(panel):
    return np.ptp(pixels(panel.plot), axis=-1).mean()


def test_every_attribute_colours_the_section(on_line):
    for name in NAME.choices.values():
        panel = entered(on_line, name)
        assert not panel.problem.text()
        assert colourfulness(panel) > 0.3, name
    assert len(on_line.project.all(Attribute)) == 1


def test_opacity_needs_no_computing_and_the_value_is_read_out(on_line):
    panel = entered(on_line, "Centroid frequency")
    overlay, before = panel.overlays.result, colourfulness(panel)
    on_line.type(on_line.inspector.form.editors["opacity"].box, "20")
    assert panel.overlays.result is overlay
    assert colourfulness(panel) == approx(before * 20 / 65, rel=0.1)
    on_line.hover(panel.plot, 100, 900)
    assert 15 < float(on_line.window.status.readout.text().split()[-1]) < 45
    assert not on_line.inspector.form.editors["frequency"].isVisible()


@pytest.mark.parametrize("name", NAME.choices.values())
def test_a_slice_shows_what_is_exported(on_cube, tmp_path, file_dialog, name):
    panel = entered(on_cube, name)
    on_cube.choose(panel.cuts.direction, "Slice")
    file_dialog(tmp_path / "out.sgy")
    on_cube.menu("export-attribute")
    shown = np.nan_to_num(panel.overlays.result.picture.values.ravel()[:-1])
    exported = surveys.read(tmp_path / "out.sgy")[:, panel.surveys.cut.number]
    assert shown == approx(exported, abs=0.03 * float(abs(exported).max()))


def test_the_time_frequency_plot_follows_the_mouse(user, tmp_path):
    times = surveys.INTERVAL * np.arange(surveys.SAMPLES)
    bursts = np.cos(2 * np.pi * np.outer(np.arange(11, 61), times)) * np.exp(
        -(((times - 1.2) / 0.1) ** 2)
    )
    user.drop(surveys.write(tmp_path / "bursts.sgy", bursts))
    panel, spectrogram = entered(user, "Envelope"), user.window.desk.panel(SpectrogramPanel)
    user.hover(panel.plot, 30, 900)
    assert spectrogram.feed.result.place == "Trace 30"
    plot = spectrogram.plot.plot
    brightness = plot.marks[0].pixels[..., :3].astype(int).sum(axis=-1)
    row, column = np.unravel_index(brightness.argmax(), brightness.shape)
    time = np.interp(row, (0, brightness.shape[0]), plot.y.limits)
    assert time == approx(1200, abs=30)
    assert np.interp(column, (0, brightness.shape[1]), plot.x.limits) == approx(40, abs=2)


def test_one_trace_is_read_and_shown_in_the_singular(on_line):
    on_line.press("Ctrl+4")
    on_line.menu("new-attribute")
    editors = on_line.inspector.form.editors
    (name,) = (key for key, x in editors.items() if x.field.setting.unit == "traces")
    on_line.type(editors[name].box, "1 trace")
    assert getattr(on_line.session.selected.settings, name) == 1
    on_line.type(editors[name].box, "1")
    assert editors[name].box.text() == "1 trace"
