import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from qdesk.plots import raster
from qdesk.plots.colours import colour_map
from qdesk.plots.frame import LineFrame, within
from qdesk.plots.seismic import Canvas, SectionPainter
from qdesk.project.declaration import find_declared
from qdesk.project.settings.section import DisplaySettings
from qdesk.project.view import Extent
from tests.support import surveys
from tests.support.projects import survey_of

WAVE = np.sin(2 * np.pi * np.arange(2000) / 8, dtype=np.float32)[None]


def frame_of(path):
    return LineFrame(survey_of(path).line(None))


def test_zoomed_in_a_sine_is_still_a_sine():
    positions = np.linspace(10, 30, 500)
    assert raster.resample_down(WAVE, positions)[:, 0] == approx(
        np.sin(np.pi * positions / 4), abs=0.02
    )


def test_zoomed_out_a_reflection_keeps_the_strength_that_averaging_would_cancel():
    trace = np.zeros((1, 2000), np.float32)
    trace[0, 1001:1004] = -0.5, 1, -0.5
    assert raster.resample_down(trace, raster.pixel_centres((0, 2000), 200)).max() > 0.65


def test_a_filled_wiggle_covers_the_area_under_its_peaks():
    rows = raster.pixel_centres((8, 40), 800)
    ink = raster.wiggle_ink(WAVE, rows, np.array([50.0]), 20, (100, 0.01))
    assert ink.sum(axis=1).mean() == approx(30 / np.pi, rel=0.02)


@pytest.mark.parametrize("name", find_declared(DisplaySettings, "colours").choices)
def test_colour_maps_change_evenly_in_cie_lightness(name):
    rgb = colour_map(name)[127::14, :3] / 255
    linear = np.where(rgb > 0.04045, ((rgb + 0.055) / 1.055) ** 2.4, rgb / 12.92)
    steps = np.diff(116 * np.cbrt(linear @ [0.2126, 0.7152, 0.0722]))
    assert steps == approx(steps.mean(), rel=0.15)


def test_a_spike_is_drawn_at_its_own_trace_and_time(tmp_path):
    samples = np.zeros((40, 100), np.float32)
    samples[9, 50] = 1
    canvas = Canvas(Extent(x=(5, 15), y=(150, 250)), 101, 101)
    frame = frame_of(surveys.write(tmp_path / "spike.sgy", samples))
    grey = SectionPainter(frame, canvas, DisplaySettings()).paint_line().raster.pixels[..., 0]
    assert np.argwhere(grey == grey.max()).mean(axis=0) == approx([50, 50], abs=0.5)


def test_no_more_traces_are_read_than_there_are_pixels(line_file):
    frame = frame_of(line_file)
    assert (
        SectionPainter(
            frame, Canvas(within(frame.axes, None), 50, 50), DisplaySettings()
        ).columns.size
        == 50
    )


@settings(max_examples=80)
@given(
    shape=st.tuples(st.sampled_from([1, 2, 40]), st.sampled_from([1, 3, 300])),
    fill=st.sampled_from([0, np.nan, 1e-30, 1e30, 1]),
    corners=st.tuples(*[st.floats(-5, 60)] * 2, *[st.floats(-50, 1300)] * 2),
    size=st.tuples(st.integers(8, 90), st.integers(8, 90)),
    style=st.sampled_from(["density", "wiggle", "both"]),
    balance=st.booleans(),
)
def test_any_view_of_any_line_fills_its_canvas(
    tmp_path_factory, shape, fill, corners, size, style, balance
):
    samples = fill * np.random.default_rng(0).standard_normal(shape)
    frame = frame_of(surveys.write(tmp_path_factory.mktemp("odd") / "odd.sgy", samples))
    extent = within(
        frame.axes,
        Extent(
            x=(corners[0], corners[0] + 4 + abs(corners[1])),
            y=(corners[2], corners[2] + 4 + abs(corners[3])),
        ),
    )
    painter = SectionPainter(
        frame, Canvas(extent, *size), DisplaySettings(style=style, balance=balance)
    )
    assert painter.paint_line().raster.pixels.shape == (size[1], size[0], 4)
