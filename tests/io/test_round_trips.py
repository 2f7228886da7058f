"""Whatever a writer is given comes back. SEG-Y and LAS have theirs beside their other tests."""

import csv
import io

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from pytest import approx

from qdesk.export.tables import render_table
from qdesk.io.geometry import FOOT, Geometry, Grid
from qdesk.io.grids import write_grid
from qdesk.io.horizons import HORIZON_FORMATS, HorizonOptions, place, read_horizons, write_horizon
from qdesk.io.kinds import file_kind
from qdesk.io.qmodel import LayerRow, read_layers, write_layers
from qdesk.project.items import Horizon
from qdesk.project.picks import Origin, Picks
from qdesk.project.storage import load_project, save_project
from qdesk.project.view import View
from tests.support import projects
from tests.support.files import cube_numbers

SEEDS = st.integers(0, 2**32).map(np.random.default_rng)
NAMES = st.text("aZ é小,;'\"=$<-1", min_size=1, max_size=12).map(lambda x: f"H{x}x")


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("trips") / "written é.txt"


def cube(rng, turn, unit=1.0):
    rows, columns = rng.integers(2, 9, 2)
    lines = rng.integers(1, 3000) + 2 * np.arange(rows), rng.integers(1, 3000) + np.arange(columns)
    inlines, crosslines = cube_numbers(*lines)
    along = 25 * (crosslines - lines[1][0]) + 12.5j * (inlines - lines[0][0])
    at = 450_000 + 6_500_000j + along * np.exp(1j * turn)
    grid = Grid(*lines, np.arange(rows * columns).reshape(rows, columns))
    return Geometry(at.size, inlines, crosslines, x=at.real, y=at.imag, grid=grid, map_unit=unit)


@pytest.mark.parametrize("form", HORIZON_FORMATS)
@settings(max_examples=20)
@given(SEEDS, NAMES, st.floats(0, 6), st.sampled_from([1.0, FOOT]))
def test_a_horizon_returns_to_its_traces(path, form, rng, name, turn, unit):
    geometry = cube(rng, turn, unit)
    traces, times = np.arange(geometry.trace_count), rng.uniform(0.03, 9, geometry.trace_count)
    write_horizon(path, name, traces, times, geometry, form=form)
    assert file_kind(path) == "horizon"
    found, values = place(read_horizons(path).horizons[0], geometry, source=name)
    assert_array_equal(found, traces)
    assert_allclose(values, times, atol=1e-7)


@given(SEEDS, st.floats(0, 6))
def test_a_map_as_a_table_has_each_measured_trace(path, rng, turn):
    geometry = cube(rng, turn)
    values = rng.normal(0, 0.02, geometry.trace_count)
    values[1::3] = np.nan
    expected = np.column_stack([geometry.x, geometry.y, values])[np.isfinite(values)]
    write_grid(path, {"inverse_q": values}, geometry, "xyz")
    assert_allclose(np.loadtxt(path), expected, atol=0.006, rtol=0)
    write_grid(path, {"inverse_q": values}, geometry, "csv")
    table = np.genfromtxt(path, delimiter=",", names=True)
    assert_array_equal(table["trace"] - 1, np.flatnonzero(np.isfinite(values)))
    assert_allclose(table["inverse_q"], expected[:, 2], rtol=1e-5)


@given(SEEDS, st.floats(0, 6))
def test_each_node_of_a_zmap_grid_has_the_value_of_the_nearest_trace(path, rng, turn):
    geometry = cube(rng, turn)
    values = rng.uniform(0.001, 0.1, geometry.trace_count)
    write_grid(path, {"inverse_q": values}, geometry, "zmap")
    (nodes,) = read_horizons(path, HorizonOptions(time_unit="s")).horizons
    distances = np.hypot(nodes.x[:, None] - geometry.x, nodes.y[:, None] - geometry.y)
    nearest = distances <= distances.min(axis=1, keepdims=True) + 0.01
    assert (nearest & np.isclose(nodes.times[:, None], values, rtol=1e-6)).any(axis=1).all()


@given(SEEDS, st.lists(st.none() | NAMES, min_size=1, max_size=6))
def test_a_q_model_keeps_its_tops_and_values(path, rng, horizons):
    tops = np.cumsum(rng.uniform(20, 900, len(horizons))).round(rng.integers(4)).tolist()
    layers = [
        LayerRow(
            f"{name}.csv" if name else repr(top),
            {"q": round(rng.uniform(5, 2000), rng.integers(4))}
            | ({"gamma": rng.uniform()} if rng.integers(2) else {}),
        )
        for name, top in zip(horizons, tops, strict=True)
    ]
    write_layers(path, layers)
    assert file_kind(path) == "q-model"
    assert [(x.top, x.values) for x in read_layers(path)] == [
        (x.top, approx(x.values)) for x in layers
    ]


@given(st.lists(st.tuples(NAMES, st.floats(-1e30, 1e30) | st.just(np.nan)), min_size=1))
def test_plotted_data_reads_back_as_csv(rows):
    names, values = zip(*rows, strict=True)
    content = render_table({"name": np.array(names), "value": np.array(values)}).content
    found = list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))
    assert tuple(x["name"] for x in found) == names
    assert_allclose([float(x["value"] or "nan") for x in found], values, rtol=1e-9)


@settings(max_examples=15)
@given(SEEDS, NAMES)
def test_a_project_keeps_every_pick_and_name(path, line_file, rng, name):
    project = projects.interpreted(line_file)
    traces = np.flatnonzero(rng.integers(2, size=240))
    picks = Picks.none().updated(traces, rng.uniform(0, 1.7, traces.size), Origin.PLACED)
    project = project.with_item(project.all(Horizon)[0].but(name=name, picks=picks))
    save_project(path, project, View())
    assert load_project(path) == (project, View())
