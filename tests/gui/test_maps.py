import numpy as np
import pytest
from PySide6.QtCore import QPoint
from pytest import approx

from qdesk.export.layout import Frame, Layout
from qdesk.export.typesetting import Typesetter
from qdesk.gui.panels.maps.histogram import HistogramPanel
from qdesk.gui.panels.maps.qmap import QMapPanel
from qdesk.project.items import Horizon, Interval, QModel
from tests.support import surveys
from tests.support.user import pixels


@pytest.fixture
def seeded(user, lossy_cube):
    user.drop(lossy_cube)
    for time in (500, 1300):
        user.click(user.section.plot, 45, time)
        user.click(user.section.plot, 15, time)
    user.press("Ctrl+3")
    return user


@pytest.fixture
def mapped(seeded):
    seeded.push(seeded.window.desk.panel(QMapPanel).remedy_button)
    return seeded


def counts(user):
    return [horizon.picks.count for horizon in user.project.all(Horizon)]


def test_the_map_offers_to_track_its_horizons_which_is_one_undo_step(seeded):
    panel, before = seeded.window.desk.panel(QMapPanel), counts(seeded)
    assert "single lines only" in panel.notice.text()
    seeded.push(panel.remedy_button)
    assert min(counts(seeded)) > 0.97 * 1800
    image = pixels(panel.plot).mean(axis=(0, 2))
    assert (
        image[: image.size // 3].mean() > image[-image.size // 3 :].mean() + 20
    )  # lossier is lighter
    seeded.press("Ctrl+Z")
    assert counts(seeded) == before


def test_the_radius_slider_smooths_the_map_and_a_click_moves_the_section(mapped):
    panel = mapped.window.desk.panel(QMapPanel)
    before, slider = panel.feed.result, panel.radius.slider
    middle = QPoint(slider.width() // 2, slider.height() // 2)
    mapped.drag_pixels(slider, middle, middle + QPoint(15, 0))
    after = panel.feed.result
    assert after.radius == mapped.session.active(Interval).settings.radius > before.radius
    assert after.spread.typical_error < 0.6 * before.spread.typical_error
    mapped.click(panel.plot, 10, 25)
    assert mapped.section.scene.frame.line.name == "Inline 25"
    mapped.hover(panel.plot, 50, 5)
    assert mapped.window.status.readout.text().startswith("IL 5   XL 50   1/Q 0.0")


def test_what_is_not_resolved_is_grey(mapped):
    panel = mapped.window.desk.panel(QMapPanel)
    mapped.type(panel.radius.box, "1")
    colours = panel.plot.plot.marks[0].pixels.astype(int)
    grey = (np.ptp(colours[..., :3], axis=-1) < 20) & (colours[..., 3] > 0)
    unresolved = panel.feed.result.on_grid(panel.feed.result.low) <= 0
    assert unresolved.any()
    assert (grey == unresolved).all()


def test_a_map_is_exported_and_varies_the_compensation(mapped, launch, tmp_path, file_dialog):
    panel = mapped.window.desk.panel(HistogramPanel)
    mapped.type(mapped.window.desk.panel(QMapPanel).radius.box, "8")
    file_dialog(tmp_path / "q.csv")
    mapped.push(panel.export)
    grid = np.genfromtxt(tmp_path / "q.csv", delimiter=",", names=True)
    assert f"Mean {grid['inverse_q'].mean():.4f}" in panel.facts[0].text()
    mapped.push(panel.use)
    layer = mapped.session.active(QModel).layers[1]
    q = layer.q / layer.variation.factors.reshape(30, 60).mean(axis=0)
    assert (q[:20].mean(), q[-20:].mean()) == approx((40, 120), rel=0.2)

    file_dialog(tmp_path / "work.qdesk")
    mapped.press("Ctrl+S")
    again = launch()
    again.drop(tmp_path / "work.qdesk")
    file_dialog(tmp_path / "sharp.sgy")
    again.menu("export-segy")
    old, new = (
        surveys.read(x).reshape(30, 60, -1)[..., 300:350]
        for x in (again.session.seismic.path, tmp_path / "sharp.sgy")
    )
    gain = new.std(axis=(0, 2)) / old.std(axis=(0, 2))
    assert gain[:20].mean() > 1.3 * gain[-20:].mean()


def test_a_typed_ending_chooses_the_form_of_a_grid(mapped, tmp_path, file_dialog):
    file_dialog(tmp_path / "q.zmap", "CSV table (*.csv)")
    mapped.push(mapped.window.desk.panel(HistogramPanel).export)
    assert "HEADER, GRID" in (tmp_path / "q.zmap").read_text()


def test_on_a_line_the_histogram_is_of_q_along_it(picked):
    picked.press("Ctrl+3")
    panel = picked.window.desk.panel(QMapPanel)
    assert panel.notice.isVisible()
    assert "needs a cube" in panel.notice.text()
    assert not panel.remedy_button.isVisible()
    spread = picked.window.desk.panel(HistogramPanel).feed.result.spread
    assert spread.mean == approx(1 / surveys.Q, rel=0.15)


def test_on_a_line_the_map_leads_to_the_projects_cube(user):
    user.menu("demo")
    user.press("Ctrl+3")
    panel = user.window.desk.panel(QMapPanel)
    user.push(panel.remedy_button)
    assert user.session.seismic.name == "Demo cube"
    assert panel.plot.isVisible()


@pytest.mark.parametrize("layer", ["1/Q", "Uncertainty"])
def test_the_map_has_the_proportions_of_the_ground(mapped, layer):
    """30 inlines 25 m apart and 60 crosslines 12.5 m apart make a square."""
    panel = mapped.window.desk.panel(QMapPanel)
    mapped.choose(panel.layer, layer)
    for size in [(1366, 768), (1100, 1000), (1600, 700), (1366, 768)]:
        mapped.window.resize(*size)
        mapped.wait()
        area = panel.plot.area
        assert area.width() == approx(area.height(), abs=2)
        assert max(area.width() / panel.plot.width(), area.height() / panel.plot.height()) > 0.7

    figure = panel.figure().shaped(0.4)
    box = Layout.of(figure, Frame(450, None, 8), Typesetter(embedding=False)).panes[0].box
    plot = figure.panes[0].draw(None)
    across, up = 12.5 * np.ptp(plot.x.limits), 25 * np.ptp(plot.y.limits)
    assert box.height / box.width == approx(up / across, rel=1e-3)
    assert box.height < box.width


def test_places_without_picks_have_a_key_and_its_colour(mapped):
    panel = mapped.window.desk.panel(QMapPanel)
    mapped.select(mapped.project.all(Horizon)[0])
    mapped.press("E")
    mapped.drag(mapped.section.plot, (20, 500), (30, 500))
    top, base = (horizon.picks.traces for horizon in mapped.project.all(Horizon))
    unpicked = ~np.isin(np.arange(1800), np.intersect1d(top, base)).reshape(30, 60)
    assert unpicked.sum() >= 10
    for layer in ("Uncertainty", "1/Q"):
        mapped.choose(panel.layer, layer)
        image, *others = panel.plot.plot.marks
        (key,) = (mark for mark in others if getattr(mark, "label", "") == "No picks")
        keyed = (image.pixels[..., :3] == list(bytes.fromhex(key.colour[1:]))).all(axis=-1)
        assert (keyed == unpicked).all()
