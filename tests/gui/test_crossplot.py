"""The crossplot: its choices, its lasso, and its links to the rest of the well."""

import numpy as np
import pytest
from PySide6.QtTest import QTest
from pytest import approx

from qdesk.gui.panels.wells.crossplot import CrossplotPanel
from qdesk.gui.session import Cursor
from qdesk.gui.shared.wells import DepthSelection
from qdesk.plots.fluids import CLASS_COLOURS
from qdesk.project.items import Well, Zone
from qdesk.workflows.wells.qlogs import FluidClass
from tests.support import rocks
from tests.support.user import CTRL, LEFT, PLAIN, SHIFT, count_colour, move, pixels

DEPTHS = np.arange(1400.25, 1600, 0.5)
GAS, SHALE = (CLASS_COLOURS[x] for x in (FluidClass.GAS, FluidClass.SHALE))


def open_well(user, curves):
    user.session.add(rocks.well_of(DEPTHS, curves, floor=0.002))
    user.session.look(user.session.view.but(workspace="wells"))
    user.wait()
    return user.bring_up(CrossplotPanel)


@pytest.fixture
def panel(user):
    return open_well(user, rocks.sand_and_shale(DEPTHS))


def cloud_of(panel, kind):
    points = panel.feed.result.data.well
    return points.x[points.classes == kind], points.y[points.classes == kind]


def lasso(user, panel, kind, keys=PLAIN, *, release=True):
    (x, y), plot = cloud_of(panel, kind), panel.plot
    left, right, low, high = x.min() - 0.01, x.max() + 0.01, y.min() - 0.03, y.max() + 0.03
    corners = [(left, low), (left, high), (right, high), (right, low)]
    first, *rest = (plot.position_of(*corner) for corner in corners)
    QTest.mousePress(plot.viewport(), LEFT, keys, first)
    for corner in rest:
        move(plot.viewport(), corner, LEFT, keys)
    if release:
        QTest.mouseRelease(plot.viewport(), LEFT, keys, rest[-1])
    user.wait()


def spans(user):
    return user.session.shared(DepthSelection).spans


def colour_at(panel, x, y):
    return panel.plot.viewport().grab().toImage().pixelColor(panel.plot.position_of(x, y)).name()


def test_without_a_well_it_offers_to_import_one(on_line):
    on_line.session.look(on_line.session.view.but(workspace="wells"))
    on_line.wait()
    assert "Import well" in on_line.bring_up(CrossplotPanel).remedy_button.text()


def test_a_well_that_gives_no_q_logs_says_why(user):
    assert "no sonic" in open_well(user, {"GR": 50.0}).notice.text()


def test_points_are_drawn_where_their_values_lie_under_model_curves(user, panel):
    logs, oil = panel.feed.result.data.well.logs.logs, CLASS_COLOURS[FluidClass.OIL]
    assert "modelled" in panel.statement.text()
    assert count_colour(pixels(panel.plot)[30:], oil) > 20
    user.choose(panel.models, "No curves")
    assert count_colour(pixels(panel.plot), oil) == 0
    assert colour_at(panel, logs["VPVS"].values[260], np.log10(logs["QPQS"].values[260])) == GAS


def test_the_switch_inverts_the_ratio_as_one_undoable_edit(user, panel):
    user.push(panel.inverse)
    assert (panel.plot.plot.y.label, user.session.well.crossplot.y) == ("Qs/Qp", "QSQP")
    user.press("Ctrl+Z")
    assert (panel.plot.plot.y.label, panel.inverse.isChecked()) == ("Qp/Qs", False)


def test_any_pair_can_be_coloured_by_any_curve_and_is_kept_with_the_well(user, panel):
    user.choose(panel.x_curve, "Gamma ray")
    user.choose(panel.y_curve, "Density")
    user.choose(panel.colouring, "By Porosity")
    assert (panel.bar.isVisible(), panel.inverse.isEnabled()) == (True, False)
    assert count_colour(pixels(panel.plot), GAS) == 0
    plot = panel.figure().panes[0].draw(None)
    assert (plot.y.label, plot.colour_bar.label) == ("Density (g/cm3)", "Porosity (v/v)")
    assert plot.colour_bar.limits == approx((0.14, 0.28), abs=0.01)
    assert user.project.all(Well)[0].crossplot.colour_curve == "PHI"


def test_a_lasso_round_the_gas_selects_its_sand_and_is_saved_as_a_zone(user, panel):
    assert not panel.save_button.isEnabled()
    lasso(user, panel, FluidClass.GAS)
    assert spans(user) == ((1520, 1540),)
    user.push(panel.save_button)
    (zone,) = user.project.all(Zone)
    assert (zone.spans, spans(user)) == (((1520, 1540),), ())
    user.choose(panel.colouring, "By zone")
    user.choose(panel.models, "No curves")
    assert count_colour(pixels(panel.plot)[30:], zone.colour) > 30
    user.choose(panel.zone, zone.name)
    assert count_colour(pixels(panel.plot)[30:], SHALE) == 0
    assert user.project.without(zone).all(Well)[0].crossplot.zone is None


def test_shift_adds_and_escape_first_drops_the_loop_and_then_the_selection(user, panel):
    lasso(user, panel, FluidClass.BRINE)
    brine = spans(user)
    lasso(user, panel, FluidClass.GAS, SHIFT)
    assert (1520, 1540) not in brine
    assert set(spans(user)) == {*brine, (1520, 1540)}
    before = pixels(panel.plot)
    lasso(user, panel, FluidClass.SHALE, release=False)
    assert (pixels(panel.plot) != before).any()
    user.press("Esc")
    assert (pixels(panel.plot) == before).all()
    user.press("Esc")
    assert spans(user) == ()


def test_depths_selected_elsewhere_dim_the_other_points(user, panel):
    user.choose(panel.models, "No curves")
    before = pixels(panel.plot)[30:]
    user.session.shared(DepthSelection).select(((1400, 1500),))
    user.wait()
    after = pixels(panel.plot)[30:]
    assert (count_colour(before, GAS) > 30, count_colour(after, GAS)) == (True, 0)
    assert count_colour(after, SHALE) > 30


def test_hovering_gives_a_depth_and_a_depth_from_elsewhere_marks_its_point(user, panel):
    cursors, (x, y) = [], cloud_of(panel, FluidClass.GAS)
    user.session.cursor_moved.connect(cursors.append)
    user.hover(panel.plot, x[0], y[0])
    assert 1520 < cursors[-1].depth < 1540
    assert f"{cursors[-1].depth:.1f} m MD   Gas   Vp/Vs 1." in cursors[-1].text
    for cursor in (Cursor(None, "", None, depth=1520.3), Cursor(None, "", None, cursors[-1].time)):
        user.session.cursor_moved.emit(None)
        assert colour_at(panel, x[0], y[0]) != "#101214"
        user.session.cursor_moved.emit(cursor)
        assert colour_at(panel, x[0], y[0]) == "#101214"


def test_a_pseudo_well_is_drawn_in_rings_of_its_own_colour(user, panel):
    assert count_colour(pixels(panel.plot), "#9d7bf5") == 0
    user.menu("new-pseudo-well")
    assert count_colour(pixels(panel.plot)[30:], "#9d7bf5") > 30
    user.push(panel.pseudo_button)
    assert count_colour(pixels(panel.plot), "#9d7bf5") == 0


def test_zooming_and_panning_reach_the_figure_and_are_no_edit(user, panel):
    home, project = panel.plot.extent, user.project
    x, y = np.mean(home.x), np.mean(home.y)
    user.scroll(panel.plot, x, y, 4)
    zoomed = panel.plot.extent
    assert np.ptp(zoomed.x) == approx(np.ptp(home.x) / 1.25**4)
    user.drag(panel.plot, (x, y), (x + 0.05, y), CTRL)
    assert panel.plot.extent.x[0] == approx(zoomed.x[0] - 0.05, abs=0.005)
    assert panel.figure().panes[0].draw(None).x.limits == panel.plot.extent.x
    moved, saved = panel.plot.extent, user.session.view.model_dump_json()
    user.push(panel.fit_button)
    user.session.look(type(user.session.view).model_validate_json(saved))
    assert panel.plot.extent == moved
    user.push(panel.fit_button)
    assert (panel.plot.extent, user.project, spans(user)) == (home, project, ())


def test_gas_oil_and_brine_sands_lie_apart_on_the_demo(user):
    user.menu("demo")
    user.session.look(user.session.view.but(workspace="wells"))
    user.wait()
    panel = user.bring_up(CrossplotPanel)
    gas, oil, brine = (
        np.percentile(cloud_of(panel, FluidClass[name]), [5, 95], axis=1)
        for name in ("GAS", "OIL", "BRINE")
    )
    assert gas[1, 1] < min(oil[0, 1], brine[0, 1]) - 0.3  # half of their Qp/Qs
    assert gas[1, 0] < oil[0, 0] < oil[1, 0] < brine[0, 0]
