"""Reading, arranging and marking up the log tracks."""

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel
from pytest import approx

from qdesk.gui.panels.wells.section import WellSectionPanel
from qdesk.gui.panels.wells.tracks import TrackPanel
from qdesk.gui.shared.wells import DepthSelection
from qdesk.plots.fluids import CLASS_COLOURS
from qdesk.plots.tracks.scene import PSEUDO_COLOUR
from qdesk.project.document import Project
from qdesk.project.items import Well, Zone
from qdesk.project.logs import Checkshot, Top
from qdesk.project.view import View
from qdesk.workflows.wells.qlogs import FluidClass
from tests.support import rocks
from tests.support.user import LEFT, MIDDLE, SHIFT, count_colour, pixels

DEPTHS = np.arange(1400, 1700, 0.25)
USUAL = ["GR CALI", "RT", "RHOB", "PHI SW", "VP VS", "INVQP INVQS", "QPQS"]


def show_well(user, logs=None):
    """Its time in ms is half its depth in m."""
    times = Checkshot(depth=DEPTHS, time=DEPTHS / 2000)
    user.session.look(user.session.view.but(workspace="wells"))
    well = rocks.well_of(DEPTHS, logs or rocks.sand_and_shale(DEPTHS))
    exact = well.calibration.but(drift_curve="levels", drop_strays=False)
    user.session.add(well.but(checkshot=times, calibration=exact))
    return user.bring_up(TrackPanel)


@pytest.fixture
def panel(user):
    return show_well(user)


def layout(panel):
    return [" ".join(x.mnemonic for x in track.curves) for track in panel.scene.tracks]


def heading(panel, track, curve=0):
    return panel.header.box_of(track, curve).center().toPoint()


def colour_at(plot, x, y):
    return plot.viewport().grab().toImage().pixelColor(plot.position_of(x, y)).name()


def spans(items):
    return np.array(items, float).ravel().tolist()


def test_the_first_view_has_the_usual_tracks_and_zooms_and_pans(user, panel):
    assert layout(panel) == USUAL
    assert colour_at(panel.plot, 0.985, 1530) == CLASS_COLOURS[FluidClass.GAS]
    user.scroll(panel.plot, 0.5, 1530, 5)
    top, base = panel.plot.extent.y
    assert (base - top, (1530 - top) / (base - top)) == approx((300 / 1.25**5, 130 / 300), rel=0.02)
    user.drag(panel.plot, (0.5, 1550), (0.3, 1520), button=MIDDLE)
    assert (panel.plot.extent.x, panel.plot.extent.y[0]) == ((0, 1), approx(top + 30, abs=1))
    assert colour_at(panel.plot, 0.985, 1530) == CLASS_COLOURS[FluidClass.GAS]
    user.choose(panel.axis, "Two-way time (ms)")
    assert panel.plot.extent.y[0] == approx((top + 30) / 2, abs=1)
    user.push(panel.fit)
    assert panel.plot.extent.y == approx((700, 850), abs=0.2)
    user.scroll(panel.plot, 0.5, 800, 3)
    user.press("F")
    assert panel.plot.extent.y == approx((700, 850), abs=0.2)


def test_a_well_with_no_seismic_has_figures_and_states_its_assumptions(user, panel):
    assert user.window.menus.actions["export-figure"].isEnabled()
    user.select(user.session.well)
    assert "Set the fluid" in " ".join(x.text() for x in user.inspector.findChildren(QLabel))


def test_a_zone_is_drawn_and_resized_in_one_undo_step_each(user, panel):
    user.choose(panel.axis, "Two-way time (ms)")
    user.drag(panel.plot, (0.01, 790), (0.01, 760))
    (zone,) = user.project.all(Zone)
    assert spans(zone.spans) == approx([1520, 1580], abs=1)
    assert colour_at(panel.plot, 0.012, 775) == zone.colour
    user.drag(panel.plot, (0.5, 790), (0.5, 740))
    assert spans(user.project.all(Zone)[0].spans) == approx([1480, 1520], abs=1)
    user.drag(panel.plot, (0.5, 740), (0.5, 710), release=False)
    QTest.keyClick(panel.plot, Qt.Key.Key_Escape)
    QTest.mouseRelease(panel.plot.viewport(), LEFT)
    user.press("Ctrl+Z")
    assert user.project.all(Zone) == [zone]
    user.press("Ctrl+Z")
    assert not user.project.all(Zone)


def test_depths_are_lit_by_dragging_or_from_elsewhere_and_saved_as_a_zone(user, panel):
    selection, plain = user.session.shared(DepthSelection), colour_at(panel.plot, 0.265, 1630)
    selection.select(((1620, 1640),))
    user.wait()
    assert colour_at(panel.plot, 0.265, 1630) != plain
    user.click(panel.plot, 0.5, 1450)
    assert colour_at(panel.plot, 0.265, 1630) == plain
    user.drag(panel.plot, (0.5, 1450), (0.5, 1480))
    user.drag(panel.plot, (0.5, 1600), (0.5, 1560), SHIFT)
    user.drag(panel.plot, (0.5, 1470), (0.5, 1500), SHIFT)
    user.push(panel.save_zone)
    assert spans(user.project.all(Zone)[0].spans) == approx([1450, 1500, 1560, 1600], abs=1)
    assert selection.spans == ()


def test_tracks_are_moved_added_and_removed_and_kept_in_the_well(user, panel):
    user.drag_pixels(panel.header, heading(panel, 5), heading(panel, 1))
    assert layout(panel)[:3] == ["GR CALI", "INVQP INVQS", "RT"]
    user.choose(panel.addition, "Vp/Vs*")
    QTest.mouseClick(panel.header, LEFT, pos=heading(panel, 0, 1))
    user.push(panel.editor.remove_curve)
    QTest.mouseClick(panel.header, LEFT, pos=heading(panel, 2))
    user.choose(panel.editor.addition, "Porosity")
    assert layout(panel)[2] == "RT PHI"
    user.push(panel.editor.remove_track)
    arranged = ["GR", "INVQP INVQS", "RHOB", "PHI SW", "VP VS", "QPQS", "VPVS"]
    assert layout(panel) == arranged
    user.push(panel.reset)
    assert layout(panel) == USUAL
    user.press("Ctrl+Z")
    assert layout(panel) == arranged


def test_the_layout_and_the_zoom_are_saved(user, panel, tmp_path, file_dialog):
    user.choose(panel.axis, "Subsea depth (m)")
    user.choose(panel.addition, "Vp/Vs*")
    user.scroll(panel.plot, 0.5, 1530, 3)
    file_dialog(tmp_path / "well.qdesk")
    user.menu("save")
    extent = panel.plot.extent
    user.session.replace(Project(), View(), None)
    user.drop(tmp_path / "well.qdesk")
    assert layout(user.bring_up(TrackPanel)) == [*USUAL, "VPVS"]
    assert (panel.plot.plot.y.label, panel.plot.extent) == ("Subsea depth (m)", extent)


def test_a_scale_is_typed_and_one_that_cannot_be_drawn_is_refused(user, panel):
    before = pixels(panel.plot)
    QTest.mouseClick(panel.header, LEFT, pos=heading(panel, 1))
    editors = panel.editor.form.editors
    user.type(editors["left"].box, "0")
    assert "above 0" in panel.editor.problem.text()
    assert user.session.well.tracks.tracks is None
    user.type(editors["left"].box, "0.5")
    user.type(editors["right"].box, "50")
    legend = panel.plot.plot.headings[2].legends[0]
    assert (legend.left, legend.right, legend.unit) == ("0.5", "50", "ohm.m")
    assert not panel.editor.problem.isVisible()
    assert (pixels(panel.plot) != before).any()


def test_a_pseudo_well_is_drawn_beside_the_well(user, panel):
    assert count_colour(pixels(panel.plot), PSEUDO_COLOUR) == 0
    user.menu("new-pseudo-well")
    assert count_colour(pixels(panel.plot), PSEUDO_COLOUR) > 50
    fluids = [colour_at(panel.plot, sum(x) / 2, 1610) for x in panel.scene.fluid_places]
    assert fluids == [CLASS_COLOURS[FluidClass.BRINE], CLASS_COLOURS[FluidClass.GAS]]
    user.push(panel.pseudo_button)
    assert count_colour(pixels(panel.plot), PSEUDO_COLOUR) == 0
    user.press("Ctrl+Z")
    assert count_colour(pixels(panel.plot), PSEUDO_COLOUR) > 50


def test_the_cursor_is_linked_with_the_section_both_ways(on_line):
    panel, section, heard = show_well(on_line), on_line.bring_up(WellSectionPanel), []
    on_line.session.cursor_moved.connect(heard.append)

    def changed_rows(plot, act):
        before = pixels(plot)
        act()
        rows = np.flatnonzero((pixels(plot) != before).any(axis=2).mean(axis=1) > 0.5)
        return rows + plot.area.top() + 2

    rows = changed_rows(panel.plot, lambda: on_line.hover(section.plot, 100, 800))
    assert rows == approx([panel.plot.position_of(0, 2000 * heard[-1].time).y()], abs=2)
    on_line.session.cursor_moved.emit(None)
    rows = changed_rows(section.plot, lambda: on_line.hover(panel.plot, 0.1, 1530))
    assert rows == approx([section.plot.position_of(100, 765).y()], abs=2)
    assert all(x in heard[-1].text for x in ("765 ms", "GR ", "API", "Gas"))


def test_a_well_without_q_logs_shows_what_it_has_and_says_why(user):
    panel = show_well(user, {"GR": 60 + 40 * np.sin(DEPTHS / 9)})
    assert layout(panel) == ["GR"]
    assert "no sonic, density or porosity" in panel.remarks.text()
    assert count_colour(pixels(panel.plot), panel.scene.curves[0][0].colour) > 50
    user.session.edit("Delete", Project())
    user.wait()
    assert not user.project.all(Well)
    assert panel.remedy_button.isVisible()


def test_the_names_of_tops_stay_out_of_the_first_track(user, panel):
    tops = (
        Top(name="Lower Missisauga Formation, upper member", depth=1550),
        Top(name="A", depth=1650),
    )
    user.session.edit("Import tops", user.session.well.but(tops=tops))
    user.wait()
    tagged = (abs(pixels(panel.plot) - [0xC5, 0xCA, 0xD1]).max(axis=-1) < 3).sum(axis=0) > 3
    edge = panel.scene.zone_place[1] * tagged.size
    assert 0.7 * edge < np.flatnonzero(tagged[: round(1.5 * edge)]).max() < edge
