"""Thinning, gaps, fills and scales of the log tracks, and their figure."""

import numpy as np
import pytest
from matplotlib.path import Path
from pytest import approx

from qdesk.export.figures import figure_file, figure_pixels
from qdesk.plots.figures.tracks import tracks_figure
from qdesk.plots.fluids import CLASS_COLOURS
from qdesk.plots.marks import Patch, Trace, unbroken
from qdesk.plots.strips import Rows, Scale, gap_ends
from qdesk.plots.tracks.drawing import tracks_plot
from qdesk.plots.tracks.scene import FLAG_COLOUR, TrackScene
from qdesk.project.logs import Deviation
from qdesk.project.settings.export import FigureSettings
from qdesk.project.settings.tracks import Track, TrackCurve, TrackLayout
from qdesk.workflows.wells.qlogs import FluidClass, QLogRequest, compute_q_logs
from tests.support import rocks

DEPTHS = np.arange(1400, 1700, 0.25)


def logs_of(depths=DEPTHS, layout=None, **curves):
    well = rocks.well_of(depths, rocks.sand_and_shale(depths) | curves)
    return compute_q_logs(QLogRequest(well.but(tracks=layout or TrackLayout())))


def scene_of(logs):
    return TrackScene(logs.request.well, logs)


def line_through(depths, values, window, count):
    rows = Rows(depths, gap_ends(depths), window, count)
    return rows.trace(rows.extremes(values[rows.shown]), "ink")


def covered(patches, x, y):
    return any(Path(np.column_stack([each.x, each.y])).contains_point((x, y)) for each in patches)


@pytest.mark.parametrize("seed", range(5))
def test_thinning_keeps_every_spike_where_it_is(seed):
    rng, depths = np.random.default_rng(seed), np.arange(100_000) * 0.03
    values = rng.normal(size=depths.size)
    high, low = rng.choice(depths.size, 2, replace=False)
    values[[high, low]] = 50, -50
    line = line_through(depths, values, (0, 3000), 500)
    assert line.x.size <= 1004
    assert (line.x.max(), line.x.min()) == (50, -50)
    assert line.y[[line.x.argmax(), line.x.argmin()]] == approx(depths[[high, low]], abs=6)


@pytest.mark.parametrize("count", [100, 5000])
def test_nulls_and_missing_rows_both_break_the_line(count):
    depths = np.r_[0:100:0.1, 150:200:0.1]
    line = line_through(depths, np.where(abs(depths - 50) < 10, np.nan, 1), (0, 200), count)
    ends = [y[[0, -1]] for _, y in unbroken(line.x, line.y)]
    assert np.array(ends) == approx(np.array([[0, 40], [60, 100], [150, 200]]), abs=2)


def test_a_lone_sample_is_seen_and_a_change_of_step_is_no_gap():
    depths = np.r_[0:10:0.1, 10:200:5]
    line = line_through(depths, np.where(depths == 100, 1, np.nan), (0, 200), 400)
    ((_, y),) = unbroken(line.x, line.y)
    assert y == approx([99.5, 100.5])
    assert gap_ends(depths).size == 0


def test_a_fill_lies_only_where_one_curve_is_left_of_the_other():
    depths = np.arange(100.0)
    rows = Rows(depths, gap_ends(depths), (0, 99), 400)
    left = np.where(depths // 20 % 2 == 1, 0.2, 0.8)
    left[65:70] = np.nan
    fill = rows.fill(left, 0.5, "ink", 1)
    found = [y for y in (10, 20, 39, 41, 62, 67, 75, 90) if covered(fill, 0.35, y)]
    assert found == [20, 39, 62, 75]
    assert not covered(fill, 0.6, 50)


def test_a_logarithmic_scale_gives_each_decade_the_same_width():
    shares = Scale(0.2, 2000, True).share(np.array([-1, 0.2, 2, 20, 1e9, np.nan]))
    assert shares == approx([0, 0, 0.25, 0.5, 1, np.nan], nan_ok=True)


def test_density_and_neutron_agree_in_wet_limestone_on_any_density_scale():
    density = TrackCurve(mnemonic="RHOB", left=1.7, right=2.7)
    layout = TrackLayout(tracks=(Track(curves=(density, TrackCurve(mnemonic="NPHI"))),))
    ((rhob, nphi),) = scene_of(logs_of(layout=layout)).curves
    porosity = np.array([0.05, 0.3])
    assert nphi.scale.share(porosity) == approx(rhob.scale.share(2.71 - 1.71 * porosity), abs=0.01)


def test_the_loss_of_the_gas_sand_is_filled_as_gas_and_washouts_are_flagged():
    scene = scene_of(logs_of(CALI=np.where(abs(DEPTHS - 1610) < 5, 16, 8.5)))
    marks = tracks_plot(scene, scene.axis.limits, 500).marks
    gas, flags = (
        [x for x in marks if isinstance(x, Patch) and x.colour == colour]
        for colour in (CLASS_COLOURS[FluidClass.GAS], FLAG_COLOUR)
    )
    x = scene.places[-2][0] + 0.005
    assert [covered(gas, x, y) for y in (1510, 1530, 1570)] == [False, True, False]
    assert [covered(flags, 0.997, y) for y in (1570, 1610)] == [False, True]
    assert "No Q: washed-out hole" in scene.describe(x, 1610)


def test_what_is_filled_into_a_measured_curve_is_paler_and_starred():
    shear = np.where(DEPTHS < 1500, np.nan, rocks.sand_and_shale(DEPTHS)["VS"])
    scene = scene_of(logs_of(layout=TrackLayout(tracks=(Track.of("VS"),)), VS=shear))
    pale, full = (x for x in tracks_plot(scene, (1400, 1700), 300).marks if isinstance(x, Trace))
    assert pale.opacity < full.opacity
    assert pale.y[np.isfinite(pale.x)].max() == approx(1500, abs=2)
    assert full.y[np.isfinite(full.x)].min() == approx(1500, abs=2)
    assert ["Vs*" in scene.describe(0.5, y) for y in (1450, 1550)] == [True, False]


def test_true_vertical_depth_waits_while_a_hole_climbs():
    depth, vertical = np.array([0, 1500, 1600, 1700.0]), np.array([0, 1500, 1490, 1550.0])
    course = Deviation(depth=depth, vertical=vertical, east=depth - vertical, north=0 * depth)
    well = logs_of(layout=TrackLayout(axis="tvd")).request.well.but(deviation=course)
    levels = TrackScene(well, None).levels
    assert (np.diff(levels) >= 0).all()
    assert levels[[0, 600, -1]] == approx([1400, 1500, 1550], abs=0.2)


@pytest.mark.parametrize("count", [1, 2, 3])
@pytest.mark.parametrize("tracks", [None, (), (Track.of("LOST", "GR"),)])
def test_the_shortest_logs_and_the_oddest_layouts_are_drawn(count, tracks):
    scene = scene_of(logs_of(DEPTHS[:count], TrackLayout(tracks=tracks)))
    plot = tracks_plot(scene, scene.window((0, 10)), 300, [rocks.zone_of(0, 5)], [(0, 1)])
    assert any(isinstance(x, Trace) for x in plot.marks) == (tracks != ())
    assert scene.describe(0.5, 1400).startswith("MD 1400.0 m")


def test_the_figure_has_the_headings_the_fills_and_the_data_in_view():
    figure = tracks_figure(logs_of(), depths=(1500, 1560))
    table = figure.tables["Logs"]()
    assert table["Measured depth (m)"][[0, -1]] == approx([1500, 1560])
    assert table["RHOB (g/cm3)"].mean() == approx(2.3, abs=0.2)
    svg = figure_file(figure, FigureSettings(format="svg", size="page")).content.decode()
    assert all(f">{text}<" in svg for text in ("1/Qp*", "2000", "Gas", "Zones"))
    image = figure_pixels(figure, FigureSettings(size="column"), (400, 500)).pixels[..., :3]
    assert (image == list(bytes.fromhex(CLASS_COLOURS[FluidClass.GAS][1:]))).all(-1).sum() > 400
