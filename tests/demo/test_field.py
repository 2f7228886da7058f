import json

import numpy as np
import pytest
from pytest import approx

from qdesk.__main__ import main
from qdesk.demo import earth, survey
from qdesk.project.items import Horizon, Interval, QModel
from qdesk.project.storage import load_project
from qdesk.workflows.estimation import EstimateRequest, estimate_interval


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("field") / "new folder"
    assert main(["demo", str(path)]) == 0
    return path


@pytest.fixture(scope="module")
def project(folder):
    return load_project(folder / "demo.qdesk")[0]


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
