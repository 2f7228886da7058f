"""From a file to velocities, wavefields and a corridor stack."""

import json

import numpy as np
import pytest
from pytest import approx

from qdesk.core import InputError
from qdesk.core.modelling import Earth
from qdesk.project.items import Seismic, TraceEdits, Vsp, Well
from qdesk.workflows.vsp.corridor import CorridorRequest, ReflectorRequest
from qdesk.workflows.vsp.velocities import DeltaRequest, VelocityRequest
from qdesk.workflows.vsp.wavefields import WAVEFIELDS, Processing, WavefieldRequest
from qdesk.workflows.wells.paths import WellPath
from tests.support.projects import holding
from tests.support.vsp_surveys import shoot

SPEED, REFLECTOR = 2500.0, 900.0
# Only the density steps, so rays are straight and the coefficient is 1/9 at normal incidence.
EARTH = Earth([REFLECTOR], SPEED, SPEED / 2, [2000, 2500])
DEPTHS = np.arange(200.0, 1001, 10)
OFFSETS = 40, 300, 500, 700


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    survey = shoot(OFFSETS, earth=EARTH, depths=DEPTHS, reflections=True, noise=0.002)
    return survey.write(tmp_path_factory.mktemp("vsp") / "uniform.sgy")


@pytest.fixture
def vsp(path):
    return holding(path)[1]


def changed(vsp, **settings):
    return vsp.but(processing=vsp.processing.but(**settings))


@pytest.mark.parametrize("index", [0, 2])
def test_velocities_do_not_depend_on_the_offset(vsp, index):
    profile = VelocityRequest.of(vsp, index).run().profile
    assert profile.vertical_times == approx(DEPTHS / SPEED, abs=0.001)
    assert np.median(profile.interval) == approx(SPEED, rel=0.005)
    assert profile.rms == approx(SPEED, rel=0.01)


def test_a_drawn_ray_turns_where_a_mirror_would_turn_it(vsp):
    distance, depth = VelocityRequest.of(vsp, 2).run().ray_paths(np.array([20]), REFLECTOR)
    assert (distance[0], depth[0], distance[-2], depth[-2]) == approx((0, 0, 500, 400), abs=0.1)
    assert distance[np.nanargmax(depth)] == approx(500 * 900 / 1400, abs=5)


def test_a_reflection_comes_as_if_from_the_image_of_the_source(vsp):
    rays, times = VelocityRequest.of(vsp, 2).run().reflection(REFLECTOR)
    above = DEPTHS < REFLECTOR
    below_image = 2 * REFLECTOR - DEPTHS[above]
    assert times[above] == approx(np.hypot(500, below_image) / SPEED, abs=0.002)
    assert rays.incidence == approx(np.arctan(500 / below_image), abs=0.02)
    assert np.isnan(times[~above]).all()


@pytest.mark.parametrize("separation", ["median", "f-k"])
def test_the_corridor_stack_is_the_reflection_coefficient_at_its_time(vsp, separation):
    stack = WavefieldRequest.of(changed(vsp, separation=separation), "corridor-stack").run().shot
    assert stack.times[stack.samples.argmax()] == approx(2 * REFLECTOR / SPEED, abs=0.002)
    assert stack.samples.max() == approx(1 / 9, rel=0.1)


def test_the_strongest_reflector_is_found_and_gives_the_stacking_velocity(vsp):
    found = ReflectorRequest.of(vsp, 1).run()
    assert found.depth == approx(REFLECTOR, abs=5)
    assert found.velocity == approx(SPEED, rel=0.01)
    with pytest.raises(InputError, match="No level lies above"):
        ReflectorRequest.of(changed(vsp, reflector=100)).run()


def test_isotropic_rock_has_no_delta(vsp):
    assert DeltaRequest.of(vsp).run()["All"].delta == approx(0, abs=0.005)


def test_every_wavefield_survives_killed_levels_and_missing_picks(path):
    edits = TraceEdits().marking("killed", range(30, 40), True).picking([62], [np.nan])
    vsp = holding(path, edits=edits)[1]
    for name in WAVEFIELDS:
        samples = WavefieldRequest.of(vsp, name, 0).run().shot.samples
        assert np.isfinite(samples).all()
        assert samples.any()


def test_a_change_to_a_late_step_keeps_the_early_ones(vsp):
    assert Processing.of(changed(vsp, operator=0.2)).modes is Processing.of(vsp).modes


def test_the_demos_stack_matches_its_synthetic_and_its_seismic(demo_project):
    vsp, seismic = demo_project.all(Vsp)[0], demo_project.all(Seismic)[0]
    found = CorridorRequest.of(demo_project, vsp, seismic).run()
    logged = (found.stack.times > 0.6) & (found.stack.times < 1.8)
    assert np.corrcoef(found.stack.samples[0, logged], found.synthetic[logged])[0, 1] > 0.8
    assert found.seismic.fit.predictability > 2 * found.seismic.chance
    assert found.seismic.fit.shift == approx(0, abs=0.004)


def test_the_demos_vsp_gives_its_wells_checkshot_again(demo_project, demo_folder):
    """It is modelled through blocked units, which keep the well's time only at their tops."""
    vsp = demo_project.all(Vsp)[0]
    well = demo_project.get(Well, vsp.settings.well)
    timed = VelocityRequest.of(vsp).run().as_checkshot_of(well, None)
    units = json.loads((demo_folder / "truth.json").read_text())["vsp"]["layers"]
    depths = WellPath.of(well).depth_at_subsea(np.array([x["top_m"] for x in units[3:]]))
    assert WellPath.of(timed).time(depths) == approx(WellPath.of(well).time(depths), abs=0.004)


def test_the_public_modelled_vsp_separates(field_data):
    vsp = holding(field_data / "vsp-modelled" / "model_data.sgy")[1]
    steps = Processing.of(vsp)
    total, up = steps.total, steps.parted[1]
    # Nothing reflects below 700 m, so whatever is called upgoing there has leaked.
    direct = abs(total.times - steps.velocities.first_breaks[:, None]) < 0.03
    deep = direct & (total.depths > 750)[:, None]
    assert np.linalg.norm(up.samples[:, 0][deep]) < 0.03 * np.linalg.norm(total.samples[:, 0][deep])
