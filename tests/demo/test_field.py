import json

import numpy as np
import pytest
from pytest import approx

from qdesk.__main__ import main
from qdesk.core.horizons import Cube, track_surface
from qdesk.demo import earth, survey
from qdesk.project.items import Attribute, Horizon, Interval, QModel, Seismic, Well, Zone
from qdesk.workflows.attributes import AttributeRequest, Calculator
from qdesk.workflows.estimation import EstimateRequest, estimate_interval
from qdesk.workflows.mapping import map_interval
from qdesk.workflows.offsets import best_estimate
from qdesk.workflows.survey import Source, open_survey
from qdesk.workflows.wells.paths import WellPath
from qdesk.workflows.wells.placing import nearest_trace
from qdesk.workflows.wells.qlogs import QLogRequest, compute_q_logs
from qdesk.workflows.wells.zone_rock import mean_inverse_qp
from tests.support import earths


@pytest.fixture(scope="module")
def folder(demo_folder):
    return demo_folder


@pytest.fixture(scope="module")
def project(demo_project):
    return demo_project


def measure(project, name):
    interval = next(each for each in project.all(Interval) if each.name == name)
    return estimate_interval(EstimateRequest.of(project, interval))


def test_the_picked_horizons_follow_their_beds_on_both_sides_of_the_fault(project):
    ages = {
        "Seabed": earth.SEABED,
        "Marker": earth.MARKER,
        "Seal": earth.SEAL,
        "Carbonate": earth.CARBONATE,
    }
    for horizon in project.all(Horizon, "seismic-1"):
        true = earth.two_way_time(ages[horizon.name], survey.positions())
        assert horizon.picks.count > 0.98 * true.size
        # Close to the dipping fault the wavelet straddles it, and a track may overrun.
        fault = earth.fault_position(ages[horizon.name]) / survey.SPACING
        clear = abs(horizon.picks.traces - fault) > 5
        assert horizon.picks.times[clear] == approx(true[horizon.picks.traces[clear]], abs=0.008)


@pytest.mark.parametrize("name", ["Overburden", "Reservoir"])
def test_the_range_holds_the_true_q(project, name):
    result = measure(project, name)
    assert result.estimate.q_low < result.true_q < result.estimate.q_high


def test_the_truth_of_a_uniform_layer_is_its_q(project):
    assert measure(project, "Overburden").true_q == approx(110, rel=0.002)


def test_q_along_the_line_is_lowest_under_the_gas(project, folder):
    result = measure(project, "Reservoir")
    profile = result.estimate.profile(result.averaging)
    first, last = json.loads((folder / "truth.json").read_text())["gas"]["traces"]
    assert first < profile.positions[np.argmax(profile.inverse_q)] < last


def test_the_q_model_starts_at_the_seabed(project):
    assert project.level_name(project.all(QModel)[0].settings.start) == "Seabed"


def test_the_command_measures_the_demos_files_as_its_project_does(
    project, folder, capsys, monkeypatch
):
    monkeypatch.chdir(folder)
    window = f"{measure(project, 'Reservoir').estimate.window * 1000:g}"
    main(
        [
            "estimate",
            "demo_line.sgy",
            "--top",
            "seal.csv",
            "--base",
            "carbonate.csv",
            "--window",
            window,
            "--json",
        ]
    )
    assert json.loads(capsys.readouterr().out)["q"] == approx(
        measure(project, "Reservoir").estimate.q, rel=1e-3
    )


def test_an_earlier_demo_is_not_overwritten_unasked(folder, capsys):
    assert main(["demo", str(folder)]) == 2
    assert "--force" in capsys.readouterr().err


def cube_gas():
    _, _, x, y = survey.cube_layout()
    top, base = earth.gas_column(x, y)
    return x, y, base - top, base


def test_the_cubes_horizons_were_tracked_onto_their_beds(project):
    _, _, x, y = survey.cube_layout()
    for horizon, age in zip(
        project.all(Horizon, "seismic-2"), (earth.SEAL, earth.CARBONATE), strict=True
    ):
        error = horizon.picks.times - earth.two_way_time(age, x, y)[horizon.picks.traces]
        assert horizon.picks.count > 0.95 * x.size
        assert np.mean(abs(error) < 0.008) > 0.995


def test_the_map_finds_the_gas_where_it_was_put(project):
    (interval,) = project.all(Interval, "seismic-2")
    found = map_interval(EstimateRequest.of(project, interval), lambda _: None)
    x, y, column, _ = cube_gas()
    lossiest = found.inverse_q > np.nanpercentile(found.inverse_q, 90)
    assert np.mean(column[lossiest] > 0) > 0.95
    centre = np.average([x, y], axis=1, weights=column)
    assert np.hypot(*(np.mean([x[lossiest], y[lossiest]], axis=1) - centre)) < 400
    assert np.nanmean(found.inverse_q[column == 0]) == approx(1 / 130, rel=0.15)


def test_anomalous_absorption_finds_the_gas_in_the_cube(project):
    (attribute,) = project.all(Attribute, "seismic-2")
    calculator = Calculator.of(AttributeRequest.of(project, attribute))
    _, _, column, base = cube_gas()
    shadow = calculator.on_slice(
        round((base[column.argmax()] + 0.2) / 0.004), lambda _: None
    ).ravel()
    assert shadow[column > 0.05].mean() > shadow[column == 0].mean() + 0.05
    assert np.mean(column[shadow > np.percentile(shadow, 97)] > 0) > 0.8


def test_the_range_of_q_versus_offset_holds_the_truth(project):
    (interval,) = project.all(Interval, "seismic-3")
    result = best_estimate(EstimateRequest.of(project, interval))
    assert result.estimate.q_low < result.true_q < result.estimate.q_high


@pytest.mark.parametrize("spacing", [12.5, 25, 60])
def test_a_cubes_horizon_stops_at_the_dipping_fault(spacing):
    y, x = np.meshgrid(
        spacing * np.arange(-15, 15), 7_750 + spacing * np.arange(-35, 35), indexing="ij"
    )
    samples = survey._shoot(x.ravel(), y.ravel(), 1.6, 0.004).samples.reshape(*x.shape, -1)
    true = earth.two_way_time(earth.SEAL, x, y)
    known = np.full(x.shape, np.nan)
    known[15, 5] = true[15, 5]
    error = abs(track_surface(Cube.from_array(samples, 0.004), known) - true)
    assert np.mean(error[x - 0.2 * y < earth.fault_position(earth.SEAL)] < 0.008) > 0.9
    assert np.mean(error > 0.012) < 0.02


@pytest.fixture(scope="module")
def logs(project):
    return compute_q_logs(QLogRequest.of(project, project.all(Well)[0]))


def test_the_wells_synthetic_matches_the_trace_that_it_stands_on(project, logs):
    line, depths = open_survey(Source.of(project.all(Seismic)[0])), logs.depths
    times, impedance = WellPath.of(logs.request.well).time(depths), logs.logs["IP"].values
    t_star = np.cumsum(np.gradient(times) * logs.logs["INVQP"].values) + (times[0] - 0.21) / 150
    coefficients = np.gradient(np.log(impedance)) / 2
    synthetic = coefficients @ earths.pulses(times, t_star, count=500, peak=36, reference=36)
    trace = line.read(np.array([nearest_trace(logs.request.well, line)])).samples[0]
    assert np.corrcoef(synthetic[135:475], trace[135:475])[0, 1] > 0.98


def test_the_gas_sands_log_q_is_that_of_the_seismic(project, logs):
    gas = next(x for x in project.all(Zone) if x.name == "Gas sand")
    assert 1 / mean_inverse_qp(logs, gas.spans) == approx(earth.GAS_Q, rel=0.05)


def test_gas_oil_and_brine_sands_lie_apart_on_the_crossplot(project, logs):
    points = np.column_stack([logs.logs["VPVS"].values, np.log10(logs.logs["QPQS"].values)])
    spans = [x.spans[0] for x in project.all(Zone) if x.name.endswith("sand")]
    clouds = [points[(logs.depths > top + 3) & (logs.depths < base - 3)] for top, base in spans]
    centres = np.array([np.median(x, axis=0) for x in clouds])
    for index, cloud in enumerate(clouds):
        assert (
            np.mean(np.linalg.norm(cloud[:, None] - centres, axis=2).argmin(axis=1) == index) > 0.95
        )
