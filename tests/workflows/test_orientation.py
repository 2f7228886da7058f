import numpy as np
import pytest
from pytest import approx

from qdesk.core.modelling import minimum_phase, ricker
from qdesk.io.segy import write_vsp
from qdesk.project.items import TraceEdits, Vsp
from qdesk.project.settings.vsp_hodogram import HodogramSettings, Override
from qdesk.project.storage import load_project, save_project
from qdesk.project.view import View
from qdesk.workflows.vsp.orientation import level_angles, rotated
from qdesk.workflows.vsp.shots import Recording, all_shots
from tests.support.projects import holding
from tests.support.vsp_surveys import DEPTHS, oriented, shoot

SURVEY = shoot([0, 400], depths=DEPTHS[::5], noise=0.005)


@pytest.fixture
def path(tmp_path):
    return SURVEY.write(tmp_path / "survey.sgy")


@pytest.mark.parametrize("polarity", [1, -1])
@pytest.mark.parametrize("causal", [False, True])
def test_a_file_built_from_straight_rays_gives_its_angles(tmp_path, polarity, causal):
    depths, azimuths = 200 + 25.0 * np.arange(36), np.arange(0, 360, 10)
    wavelet = minimum_phase(ricker(40, 0.001)) if causal else ricker(40, 0.001)
    lags = np.arange(wavelet.size) - wavelet.size // 2
    a, distances = np.radians(azimuths), np.hypot(depths, 300)
    pulses = np.array([np.interp(np.arange(700) - x / 2.5, lags, wavelet, 0, 0) for x in distances])
    axes = np.column_stack([depths, 300 * np.cos(a), 300 * np.sin(a)]) / distances[:, None] ** 2
    samples = polarity * axes[None, ..., None] * pulses[:, None]
    path = tmp_path / "straight.sgy"
    write_vsp(path, samples, interval=0.001, depths=depths, sources=np.array([[300.0, 0]]))
    vsp = holding(path)[1]
    azimuth, incidence = level_angles(next(all_shots(Recording.of(vsp))), vsp.hodogram).T
    assert abs((azimuth - azimuths + 180) % 360 - 180).max() < 0.1
    assert incidence == approx(np.degrees(np.arctan(300 / depths)), abs=0.1)


def test_every_shot_is_rotated_on_to_p_and_keeps_its_energy(path):
    vsp = holding(path)[1]
    for picked in all_shots(Recording.of(vsp)):
        energy = np.square(rotated(picked, vsp.hodogram).samples).sum(axis=2)
        assert energy.sum(axis=1) == approx(np.square(picked.shot.samples).sum((1, 2)), rel=1e-5)
        assert (energy[:, 0] > 0.99 * energy.sum(axis=1)).all()


def test_a_lone_component_has_no_angles_and_is_not_rotated(tmp_path):
    vsp = holding(SURVEY.write(tmp_path / "z.sgy", components=1))[1]
    picked = next(all_shots(Recording.of(vsp)))
    assert np.isnan(level_angles(picked, vsp.hodogram)).all()
    assert rotated(picked, vsp.hodogram) is picked.shot


def test_a_level_says_why_it_has_no_azimuth(path):
    vsp = holding(path, edits=TraceEdits().marking("killed", [1], True).picking([5], [np.nan]))[1]
    found = oriented(vsp, 0)
    assert [found.doubt(level) for level in range(3)] == [
        "A component is dead",
        "No first break",
        "No azimuth: vertical",
    ]


def test_an_override_is_saved_and_turns_one_level_of_one_shot(path, tmp_path):
    across = (SURVEY.azimuth[1, 3] + np.pi / 2) % (2 * np.pi)
    override = Override(shot=2, depth=SURVEY.depths[3], angle="azimuth", value=across)
    project, _ = holding(path, hodogram=HodogramSettings().overriding(override))
    save_project(tmp_path / "saved.qdesk", project, View())
    (vsp,) = load_project(tmp_path / "saved.qdesk")[0].all(Vsp)
    near, far = (oriented(vsp, index) for index in (0, 1))
    assert not near.overridden("azimuth").any()
    _, strongest, weakest = abs(far.horizontal.samples).max(axis=2).T
    assert np.flatnonzero(weakest > strongest).tolist() == [3]
