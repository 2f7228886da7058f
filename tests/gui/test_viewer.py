import numpy as np
from pytest import approx

from qdesk.gui.feeds import EstimateFeed
from qdesk.gui.panels.basemap import BaseMapPanel
from qdesk.gui.section.controls import DisplayChooser
from qdesk.project.items import Horizon
from tests.support import surveys
from tests.support.user import CTRL, MIDDLE, count_colour, pixels


def test_the_wheel_zooms_about_the_mouse_and_the_profile_follows(picked):
    plot = picked.section.plot
    place = plot.position_of(60, 500)
    picked.scroll(plot, 60, 500, 4)
    assert np.ptp(plot.extent.x) == approx(240 / 1.25**4)
    assert (plot.position_of(60, 500) - place).manhattanLength() <= 3
    assert picked.profile.plot.extent.x == plot.extent.x
    picked.press("F")
    assert plot.extent.x == (0.5, 240.5)


def test_middle_drag_pans_and_picks_nothing(on_line):
    plot = on_line.section.plot
    on_line.scroll(plot, 120, 900, 4)
    before = plot.extent
    on_line.drag(plot, (120, 900), (100, 900), button=MIDDLE)
    assert plot.extent.x[0] - before.x[0] == approx(20, abs=0.5)
    assert on_line.project.all(Horizon) == []


def test_the_read_out_gives_the_sample_under_the_mouse(on_line, line_file):
    on_line.scroll(on_line.section.plot, 101, 520, 12)
    on_line.hover(on_line.section.plot, 101, 520)
    trace, time, value = on_line.window.status.readout.text().split("   ")
    assert (trace, time) == ("Trace 101", "520 ms")
    assert float(value.replace("−", "-")) == approx(surveys.read(line_file)[100, 130], rel=0.01)
    assert "Click to start" in on_line.window.status.message.text()


def test_reversed_polarity_swaps_black_and_white(on_line):
    before = pixels(on_line.section.plot)[..., 0].ravel()
    on_line.menu("reverse")
    assert np.corrcoef(before, pixels(on_line.section.plot)[..., 0].ravel())[0, 1] < -0.97


def test_wiggles_are_black_on_white_and_can_lie_over_colour(on_line):
    style, colours, _ = on_line.section.findChildren(DisplayChooser)
    on_line.choose(colours, "Blue–red")
    on_line.choose(style, "Wiggle")
    wiggles = pixels(on_line.section.plot)
    assert np.ptp(wiggles, axis=-1).max() == 0
    assert 0.05 < np.mean(wiggles < 80) < 0.5
    on_line.choose(style, "Both")
    both = pixels(on_line.section.plot)
    assert np.ptp(both, axis=-1).max() > 60
    assert both[wiggles[..., 0] < 20].max() < 40


def test_z_and_x_step_through_the_inlines(on_cube):
    number, first = on_cube.section.cuts.number, pixels(on_cube.section.plot)
    assert number.text() == "106"
    on_cube.press("X")
    assert number.text() == "108"
    assert abs(pixels(on_cube.section.plot) - first).mean() > 5
    on_cube.press("Z")
    assert np.array_equal(pixels(on_cube.section.plot), first)


def test_the_base_map_chooses_lines_and_shows_picks(on_cube):
    base_map = on_cube.window.desk.panel(BaseMapPanel)
    assert base_map.isVisible()
    on_cube.click(on_cube.section.plot, 530, surveys.marker_times(60)[0][30] * 1000)
    on_cube.click(base_map.plot, 520, 102)
    assert on_cube.section.cuts.number.text() == "102"
    assert count_colour(pixels(base_map.plot), on_cube.session.active(Horizon).colour) > 300
    on_cube.click(base_map.plot, 520, 102, CTRL)
    assert on_cube.section.plot.plot.x.label == "Inline"


def test_a_time_slice_shows_one_sample_of_every_trace(on_cube, cube_file):
    on_cube.choose(on_cube.section.cuts.direction, "Slice")
    on_cube.type(on_cube.section.cuts.number, "520")
    on_cube.hover(on_cube.section.plot, 510, 104)
    *place, value = on_cube.window.status.readout.text().split("   ")
    assert place == ["Trace 131", "IL 104", "XL 510"]
    assert float(value.replace("−", "-")) == approx(surveys.read(cube_file)[130, 130], rel=0.01)
    assert pixels(on_cube.section.plot).std() > 15
    on_cube.press("Ctrl+2")
    on_cube.push(on_cube.compensated.remedy_button)
    assert on_cube.compensated.plot.isVisible()


def test_an_interval_stays_on_its_line_until_it_is_moved(on_cube):
    on_cube.press("Ctrl+I")
    feed = on_cube.session.shared(EstimateFeed)
    on_cube.press("X")
    assert feed.result.line.name == "Inline 106"
    on_cube.menu("interval-here")
    assert feed.result.line.name == "Inline 108"
