"""Axes that must hold what is drawn on them."""

from types import SimpleNamespace

import numpy as np

from qdesk.plots.labels import Box, tag_box, untangled
from qdesk.plots.marks import Legend, Tag
from qdesk.plots.tie import phase_q
from qdesk.plots.vsp.compared import compared_plot
from qdesk.workflows.vsp.compared import SOURCES, ComparedQ, Reading


def test_with_no_q_resolved_the_scale_holds_the_ranges():
    reading = Reading(0, 100, -0.01, -0.05, 0.03, resolved=False)
    plot = compared_plot(ComparedQ("VSP", "Depth (m)", {SOURCES[-1]: (reading,)}, ()))
    (legend,) = plot.headings[0].legends
    assert float(legend.left.replace("−", "-")) <= reading.low < reading.high <= float(legend.right)


def test_a_wavelets_spectrum_is_not_cut_off_outside_the_shared_band():
    f = np.arange(80.0)
    shallow, deep = (
        SimpleNamespace(frequencies=f, spectrum=np.exp(-(((f - peak) / 15) ** 2)))
        for peak in (40, 15)
    )
    pair = SimpleNamespace(shallow=shallow, deep=deep, weights=1.0 * (abs(f - 38) < 8))
    plot = phase_q.spectra_plot(SimpleNamespace(estimate=SimpleNamespace(measured=pair)))
    assert 2 < max(curve.y.max() for curve in plot.marks) < plot.y.limits[1]


def test_a_unit_is_left_out_of_a_heading_rather_than_cut_short():
    legend = Legend("RHOB", "kg/m3", "1950", "2950")
    worded = [legend.worded(lambda text: 6 * len(text), width) for width in (100, 70, 50)]
    assert worded == [("RHOB", "kg/m3"), ("RHOB kg/m3", ""), ("RHOB", "")]


def test_a_crowded_name_stays_at_its_line_or_is_left_out():
    frame, levels = Box(0, 0, 500, 500), np.arange(100, 200, 7)
    tag = Tag(0, 0, "Top", "#000000", "right", above=True, until=0.2)
    boxes = untangled([tag_box(tag, (0, y), (40, 16), frame) for y in levels], frame)
    placed = [(y, box) for y, box in zip(levels, boxes, strict=True) if box]
    assert 5 <= len(placed) < levels.size
    assert all(box.top <= y + 1e-6 for y, box in placed)
