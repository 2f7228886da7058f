"""Clouds, keys, polylines and logarithmic axes on paper."""

import numpy as np
import pytest
from pytest import approx

from qdesk.export.figures import figure_file
from qdesk.plots.clouds import cloud_pixels
from qdesk.plots.figures.crossplot import crossplot_figure
from qdesk.plots.figures.figure import Figure, Pane
from qdesk.plots.fluids import CLASS_COLOURS
from qdesk.plots.labels import logarithmic_ticks
from qdesk.plots.marks import Axis, Cloud, Plot, Polyline
from qdesk.project.settings.crossplot import CrossplotSettings
from qdesk.project.settings.export import FigureSettings
from qdesk.workflows.wells.crossplot import crossplot
from qdesk.workflows.wells.qlogs import FluidClass
from tests.support.paper import layout_faults, page_pixels, page_texts
from tests.support.rocks import q_logs_of, sand_and_shale

DEPTHS = np.arange(1400.25, 1600, 0.5)
RED, BLUE = (255, 0, 0, 255), (0, 0, 255, 255)


def pdf_of(figure, **settings):
    return figure_file(figure, FigureSettings(format="pdf", **settings)).content


def where(page, colour):
    return np.argwhere(abs(page[..., :3].astype(int) - colour[:3]).max(axis=-1) < 40)


@pytest.fixture(scope="module")
def data():
    return crossplot(q_logs_of(DEPTHS, sand_and_shale(DEPTHS), floor=0.002), CrossplotSettings())


def test_later_points_lie_on_top_and_those_outside_leave_no_mark():
    x, y = np.array([10, 10, -50, np.nan, 1e5]), np.array([5, 5, 5, 5, 5.0])
    cloud = Cloud(x, y, np.array([RED, BLUE, RED, RED, RED], np.uint8))
    image = cloud_pixels(cloud, x, y, (30, 20), 1)
    assert tuple(image[5, 10]) == BLUE
    assert np.argwhere(image[..., 3]).mean(axis=0) == approx([5, 10])
    assert not image[..., 0].any()


def test_a_hollow_point_is_a_ring():
    at = np.array([10.0])
    image = cloud_pixels(Cloud(at, at, np.array([RED], np.uint8), 10, True), at, at, (20, 20), 1)
    assert image[10, [10, 14, 17], 3].tolist() == [0, 255, 0]


@pytest.mark.parametrize("limits", [(-2, 2), (-1.4, 0.1), (0.3, 0.31), (-9, 9)])
def test_a_logarithmic_tick_stands_at_the_logarithm_of_its_label(limits):
    ticks = logarithmic_ticks(limits, 300, 30)
    assert len(ticks) >= 3
    assert np.log10([float(text) for text in ticks.values()]) == approx(list(ticks))


def test_a_point_is_printed_in_the_middle_of_the_loop_drawn_round_it():
    loop = Polyline(np.array([1, 3, 3, 1, 1.0]), np.array([0, 0, 2, 2, 0.0]), "#0000ff", 3)
    cloud = Cloud(np.array([2.0]), np.array([1.0]), np.array([RED], np.uint8), 8)
    plot = Plot(Axis("x", (0, 10)), Axis("y", (-2, 3), logarithmic=True), (loop, cloud))
    page = page_pixels(pdf_of(Figure("", (Pane.of(plot),))))
    line = where(page, BLUE)
    assert where(page, RED).mean(axis=0) == approx((line.min(0) + line.max(0)) / 2, abs=1.5)


@pytest.mark.parametrize("size", ["column", "page"])
def test_the_figure_names_its_points_and_says_that_q_is_modelled(data, size):
    pdf = pdf_of(crossplot_figure(data), size=size)
    text, gas = page_texts(pdf)[0], list(bytes.fromhex(CLASS_COLOURS[FluidClass.GAS][1:]))
    for word in ("Qp/Qs", "Shale", "Gas", "Oil model", "modelled", "0.5"):
        assert word in text
    assert len(where(page_pixels(pdf), gas)) > 30
    assert not layout_faults(pdf)


def test_the_tables_hold_values_and_not_their_logarithms(data):
    points, curves = (table() for table in crossplot_figure(data).tables.values())
    assert points["Qp/Qs"] == approx(data.well.logs.logs["QPQS"].values)
    assert set(curves["Fluid"]) == {"Brine", "Oil", "Gas"}
