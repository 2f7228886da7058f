"""Bringing wells into the window, correcting them, and using their Q."""

import lasio
import numpy as np
import pytest
from PySide6.QtWidgets import QApplication, QMessageBox
from pytest import approx

from qdesk.gui.panels.basemap import BaseMapPanel
from qdesk.gui.panels.wells.data import WellDataPanel
from qdesk.gui.panels.wells.section import WellSectionPanel
from qdesk.gui.shared.wells import QLogFeed
from qdesk.project.items import QModel, Well
from tests.support import surveys
from tests.support.user import count_colour, pixels

DEPTHS = np.arange(500, 1500, 0.5)
GAS = (DEPTHS >= 1000) & (DEPTHS < 1100)


def write_logs(path, sonic="VP (m/s)"):
    """Rock of 2,000 m/s, so that with that above it, its depth in m is its time in ms."""
    rows = (
        f"{depth},{30 if gas else 120},2000,{2.0 if gas else 2.15},0.3,{0.5 if gas else 1}"
        for depth, gas in zip(DEPTHS, GAS, strict=True)
    )
    path.write_text(
        "\n".join([f"DEPTH (m),GR (API),{sonic},RHOB (g/cc),PHI (v/v),SW (v/v)", *rows])
    )
    return path


@pytest.fixture
def with_well(on_line, tmp_path):
    (tmp_path / "north_tops.csv").write_text("Top,MD (m)\nSand,1000\nShale,1100\n")
    (tmp_path / "north_times.csv").write_text("MD (m),TWT (ms)\n100,100\n900,900\n1500,1500\n")
    on_line.drop(
        tmp_path / "north_tops.csv",
        tmp_path / "north_times.csv",
        write_logs(tmp_path / "north.csv"),
    )
    return on_line


def place(user, trace):
    form = user.bring_up(WellDataPanel).forms["site"]
    user.type(form.editors["trace"].box, str(trace))


def test_files_dropped_together_make_one_well_and_each_is_undone(with_well):
    well = with_well.session.well
    assert ([x.name for x in well.tops], well.checkshot.depth.size) == (["Sand", "Shale"], 3)
    assert with_well.session.view.workspace == "wells"
    with_well.press("Ctrl+Z")
    assert with_well.session.well.tops == ()


def test_tops_go_to_the_well_that_they_are_named_after(with_well, tmp_path):
    with_well.drop(write_logs(tmp_path / "south.csv"))
    (tmp_path / "North picks.csv").write_text("Top,MD (m)\nChalk,1300\n")
    with_well.drop(tmp_path / "North picks.csv")
    assert [len(x.tops) for x in with_well.project.all(Well)] == [3, 0]


def test_tops_without_a_well_are_refused(on_line, tmp_path):
    (tmp_path / "tops.csv").write_text("Top,MD (m)\nSand,1000\nShale,1100\n")
    on_line.drop(tmp_path / "tops.csv")
    assert "logs first" in on_line.window.findChild(QMessageBox).text()


def test_a_doubtful_file_is_previewed_and_settled(with_well, tmp_path):
    (tmp_path / "more.txt").write_text("Top\tDepth\nDeep\t4000\nDeeper\t4500\n")
    with_well.drop(tmp_path / "more.txt")
    dialog = QApplication.activeModalWidget()
    with_well.choose(dialog.form.editors["depth_unit"].chooser, "ft")
    with_well.push(dialog.accept_button)
    assert with_well.session.well.tops[2].depth == approx(4000 * 0.3048)


def test_a_role_and_a_unit_are_corrected_in_the_table(user, tmp_path):
    user.drop(write_logs(tmp_path / "odd.csv", sonic="XQ7 (m/s)"))
    logs, (role, unit) = (
        user.session.shared(QLogFeed),
        user.bring_up(WellDataPanel).curves.choosers[1],
    )
    assert logs.result.logs["VP"].derived.all()
    user.choose(role, "Vp or sonic")
    assert logs.result.logs["VP"].values == approx(2000)
    user.choose(unit, "us/m")
    assert logs.result.logs["VP"].values == approx(500)


def test_the_section_says_what_places_a_well_and_then_draws_it_with_its_curve(with_well):
    panel, colour = with_well.bring_up(WellSectionPanel), with_well.session.well.colour
    assert "Give the well its" in panel.remarks.text()
    place(with_well, 120)
    image, middle = pixels(panel.plot), pixels(panel.plot).shape[1] // 2
    assert not panel.remarks.isVisible()
    assert count_colour(image[30:, middle - 4 : middle + 4], colour) > 30
    assert count_colour(image[30:], "#f0e442") > 20
    with_well.choose(panel.curve, "No curve")
    assert count_colour(pixels(panel.plot), "#f0e442") == 0


def test_the_base_map_shows_a_well_at_its_coordinates(user, tmp_path):
    user.drop(surveys.write_lossy_cube(tmp_path / "cube.sgy"), write_logs(tmp_path / "north.csv"))
    editors = user.bring_up(WellDataPanel).forms["site"].editors
    user.type(editors["x"].box, f"{400_000 + 12.5 * 20 * np.sqrt(0.75) - 12.5 * 10:.1f}")
    user.type(editors["y"].box, f"{6e6 + 6.25 * 20 + 25 * 10 * np.sqrt(0.75):.1f}")
    plot = user.bring_up(BaseMapPanel).plot
    at = plot.position_of(21, 11)
    assert plot.viewport().grab().toImage().pixelColor(at).name() == user.session.well.colour


def test_log_q_fills_a_model_between_the_tops(with_well):
    loss = with_well.session.shared(QLogFeed).result.logs["INVQP"].values[GAS].mean()
    with_well.menu("use-logs")
    layers = with_well.session.active(QModel).layers
    lossiest = min(range(len(layers)), key=lambda index: layers[index].q)
    assert [x.top.time for x in layers[lossiest : lossiest + 2]] == [1.0, 1.1]
    assert layers[lossiest].q == approx(1 / loss, abs=0.6)
    assert min(layers[0].q, layers[-1].q) > 20 * layers[lossiest].q
    assert with_well.session.view.workspace == "compensation"


def test_the_selected_pseudo_well_is_what_is_exported(with_well, tmp_path, file_dialog):
    with_well.menu("new-pseudo-well")
    with_well.choose(with_well.inspector.form.editors["fluid"].chooser, "Brine")
    file_dialog(tmp_path / "wet.las")
    with_well.menu("export-logs")
    with_well.select(with_well.session.well)
    file_dialog(tmp_path / "own.las")
    with_well.menu("export-logs")
    wet, own = (lasio.read(tmp_path / x)["INVQP_PATCHY"][GAS] for x in ("wet.las", "own.las"))
    assert (wet == 0).all()
    assert own.min() > 0.03


def test_the_preview_of_tops_does_not_ask_about_times(with_well, tmp_path):
    (tmp_path / "more_tops.csv").write_text("Top,MD\nChalk,700\n")
    with_well.drop(tmp_path / "more_tops.csv")
    dialog = QApplication.activeModalWidget()
    assert "The depths have no unit" in dialog.remarks.text()
    assert "more_tops" not in dialog.remarks.text()
    assert "depth_unit" in dialog.form.editors
    assert not {"time_unit", "travel_time"} & dialog.form.editors.keys()
    with_well.push(dialog.accept_button)
    assert "Chalk" in [top.name for top in with_well.session.well.tops]


def test_the_depth_curve_shows_its_role(user, tmp_path):
    las = lasio.LASFile()
    las.append_curve("DEPTH", DEPTHS, unit="m")
    las.append_curve("DEPT", DEPTHS / 0.3048, unit="ft")
    las.append_curve("DT", 0 * DEPTHS + 120, unit="us/ft")
    las.write(str(tmp_path / "well.las"))
    user.drop(tmp_path / "well.las")
    roles = [role for role, _ in user.bring_up(WellDataPanel).curves.choosers]
    assert {x.currentText(): x.isEnabled() for x in roles} == {"Depth": False, "Vp or sonic": True}
