"""The demo's plume and its rise in pressure, through the workflow that the window uses."""

import json
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import ndimage

from qdesk.demo import monitors
from qdesk.io.segy import open_seismic
from qdesk.project.items import Timelapse, Well, Zone
from qdesk.workflows.timelapse.pressure import PressureRequest
from qdesk.workflows.timelapse.pressure_text import summary
from qdesk.workflows.wells.qlogs import QLogRequest, compute_q_logs
from qdesk.workflows.wells.zone_rock import zone_rock

SHAPE = monitors.INLINES.size, monitors.CROSSLINES.size


@pytest.fixture(scope="module")
def truth(demo_folder):
    vintages = json.loads((demo_folder / "truth.json").read_text())["timelapse"]["vintages"]
    return [{key: np.array(value) for key, value in each.items()} for each in vintages]


@pytest.fixture(scope="module")
def study(demo_project):
    return next(x for x in demo_project.all(Timelapse) if x.name == "Storage gathers")


def separated(project, study, **changes):
    return PressureRequest.of(project, study.but(pressure=study.pressure.but(**changes))).run()


def areas(true):
    """The plume, the top of the rise and the quiet ground, each clear of the others by a bin."""
    saturation, rise = true["co2_saturation"], true["pressure_rise_mpa"]
    masks = saturation > 0.3, rise > 0.7 * rise.max(), (saturation == 0) & (rise < 0.05)
    return [ndimage.minimum_filter(x.reshape(SHAPE), 3).ravel() for x in masks]


@pytest.mark.parametrize("vintage", [1, 2])
def test_the_plume_and_the_rise_are_each_found_in_their_own_place(
    demo_project, study, truth, vintage
):
    found = separated(demo_project, study.but(compared=study.vintages[vintage].survey))
    (plume, rise, quiet), true, landro = areas(truth[vintage]), truth[vintage], found.inverted
    mpa = landro.pressure / 1e6
    assert found.modelled.zone == "Brine sand"
    assert mpa[rise].mean() == approx(true["pressure_rise_mpa"][rise].mean(), rel=0.25)
    assert np.mean(abs(landro.pressure[quiet]) < landro.noise) > 0.9
    assert (
        abs(landro.pressure[plume].mean()) < landro.crosstalk < 0.7 * landro.pressure[rise].mean()
    )
    assert landro.lower_bound[plume].all()
    assert (landro.saturation[plume] < true["co2_saturation"][plume]).all()
    assert abs(landro.saturation[rise | quiet]).max() < 0.01
    along, across = found.proxies
    assert across[plume].min() > 10 * abs(across[rise | quiet]).max()
    assert along[rise].mean() > 2 * abs(along[plume].mean())


def test_the_base_of_the_sand_puts_them_in_the_same_places(demo_project, study, truth):
    found = separated(demo_project, study.but(ava=study.ava.but(level="base")))
    plume, rise, quiet = areas(truth[2])
    assert found.inverted.pressure[rise].mean() > 2e6 > abs(found.inverted.pressure[quiet]).max()
    assert found.proxies.fluid[plume].min() > abs(found.proxies.fluid[rise | quiet]).max()


def test_the_plumes_loss_is_that_of_the_zones_own_curve(demo_project, truth):
    logs = compute_q_logs(QLogRequest.of(demo_project, demo_project.all(Well)[0]))
    sand = next(x for x in demo_project.all(Zone) if x.name == "Brine sand")
    rock, core = zone_rock(logs, sand.spans).holding("co2"), truth[2]["co2_saturation"] > 0.3
    rock = replace(rock, water_saturation=1 - truth[2]["co2_saturation"][core])
    assert truth[2]["inverse_q_change"][core] == approx(rock.patchy.peak, rel=0.05)


def test_the_baseline_is_shot_over_the_same_earth_as_the_line(demo_folder):
    at_well = np.ravel_multi_index((10, 14), SHAPE)
    cube, line = (open_seismic(demo_folder / x) for x in (monitors.CUBES[0], "demo_line.sgy"))
    traces = cube.read(np.array([at_well]))[0], line.read(np.array([312]))[0]
    assert np.corrcoef(*(x[100:350] for x in traces))[0, 1] > 0.95


def test_a_baseline_alone_has_a_template_and_proxies(demo_project, study):
    found = separated(demo_project, study.but(monitors=()))
    assert found.inverted is None
    assert "monitor" in found.no_inversion
    assert abs(np.nanmedian(found.proxies.fluid)) < 0.02


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"confining_pressure": 9e6}, "must be above the pore pressure"),
        ({"pressure_range": (12e6, 15e6)}, "must span the pore pressure"),
        ({"pressure_range": (7e6, 23e6)}, "the stress curve covers"),
    ],
)
def test_a_template_that_cannot_be_leaves_the_proxies_and_says_why(
    demo_project, study, changes, cause
):
    found = separated(demo_project, study, **changes)
    assert cause in found.no_template
    assert np.isfinite(found.proxies).all()


def test_a_typed_range_is_the_templates(demo_project, study):
    conditions = {"pore_pressure": 15e6, "confining_pressure": 32.5e6}
    found = separated(demo_project, study, pressure_range=(7e6, 23e6), **conditions)
    assert found.modelled.template.pressures / 1e6 == approx(np.arange(-8, 9, 2))


def test_deleting_the_chosen_zone_goes_back_to_the_automatic_one(demo_project, study):
    zone = demo_project.all(Zone)[2]
    project = demo_project.with_item(study.but(pressure=study.pressure.but(zone=zone.id)))
    assert project.without(zone).get(Timelapse, study.id).pressure.zone is None


def test_what_the_noise_hides_is_said_to_be_unresolved(demo_project, study):
    gas = next(x for x in demo_project.all(Zone) if x.name == "Gas sand")
    landro = separated(demo_project, study, radius=0).inverted
    quiet = replace(landro, pressure=landro.pressure[: SHAPE[1]])  # the first inline
    assert "No change in pore pressure" in summary(quiet)
    # CO2 hardly changes a sand that already holds gas, and a small scale magnifies the noise.
    noisy = study.but(ava=study.ava.but(scale=2000.0))
    assert "not resolved" in summary(separated(demo_project, noisy, zone=gas.id, radius=0).inverted)
