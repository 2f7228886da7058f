import json

import numpy as np
import pytest
from pytest import approx

from qdesk.project.items import Vsp
from tests.support import vsp_surveys


@pytest.fixture
def truth(demo_folder):
    return json.loads((demo_folder / "truth.json").read_text())["vsp"]


def oriented(project, index):
    return vsp_surveys.oriented(project.all(Vsp)[0], index)


def test_the_near_shot_keeps_the_time_of_the_wells_checkshot(demo_project, demo_folder):
    near = oriented(demo_project, None)
    depths, times = np.loadtxt(demo_folder / "demo_well_checkshot.csv", delimiter=",", skiprows=1).T
    vertical = near.first_breaks * near.shot.depths / near.shot.distances
    assert vertical == approx(np.interp(near.shot.depths + 25, depths, times) / 2000, abs=0.006)


def test_the_gas_sand_takes_the_high_frequencies_that_its_q_should(demo_project, truth):
    near = oriented(demo_project, None)
    levels = [near.picked.level_at(depth) for depth in (1200, 1500)]
    taper = abs(near.shot.times - near.first_breaks[levels, None]) < 0.04
    f = np.arange(20, 70)
    above, below = abs(np.fft.rfft(near.along_ray.samples[levels, 0] * taper, 500))[:, f]
    seal, gas, shale = truth["layers"][4:7]
    lengths = np.diff([1200, gas["top_m"], shale["top_m"], 1500])
    t_star = lengths @ [x["inverse_q"] / x["velocity_m_s"] for x in (seal, gas, shale)]
    assert 1 / gas["inverse_q"] == approx(14, abs=0.01)
    assert np.polyfit(f, np.log(above / below), 1)[0] / np.pi == approx(t_star, rel=0.1)


def test_far_shots_find_the_tools_true_heading(demo_project, truth):
    headings = np.array([level["heading_deg"] for level in truth["levels"]])
    for index in (5, 12):
        found = np.degrees(oriented(demo_project, index).azimuth)
        missed = (found + headings - truth["shots"][index]["bearing_deg"]) % 360 - 180
        assert abs(missed).max() < 3
