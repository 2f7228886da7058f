import numpy as np
import pytest
from pytest import approx

from qdesk.core import InputError
from qdesk.core.modelling import ricker
from qdesk.export.rendering import proof_figure
from qdesk.export.report.composing import compose
from qdesk.project.document import Project
from qdesk.project.items import PseudoWell, Synthetic
from qdesk.project.logs import Checkshot, Role
from qdesk.project.settings.export import FigureSettings
from qdesk.project.settings.modelling import EarthLayer, SyntheticSettings
from qdesk.project.settings.rocks import SubstitutionSettings
from qdesk.project.view import View
from qdesk.workflows.modelling import comparisons, items
from qdesk.workflows.modelling.angles import amplitude_by_angle
from qdesk.workflows.modelling.plans import SyntheticRequest
from qdesk.workflows.modelling.pulses import Pulse
from qdesk.workflows.wells.earth import earth_from_logs
from qdesk.workflows.wells.paths import WellPath
from qdesk.workflows.wells.qlogs import QLogRequest, compute_q_logs
from tests.support.layers import sand_well
from tests.support.wells import made_well

GAS = PseudoWell(
    id="p", name="Gas", well="well-1", settings=SubstitutionSettings(depths=(1100, 1160))
)


def quietly(_):
    pass


def request(*layers, **settings):
    rows = tuple(EarthLayer(**dict(zip(EarthLayer.model_fields, x, strict=False))) for x in layers)
    return SyntheticRequest(rows, SyntheticSettings(**settings))


def earth_of(well, pseudo=None, **options):
    return earth_from_logs(compute_q_logs(QLogRequest(well, pseudo=pseudo)), **options)


@pytest.mark.parametrize("block", [None, 6])
def test_a_rough_log_with_a_gap_keeps_the_checkshots_times(block):
    depth = np.arange(500, 1500, 0.25)
    vp = 3000 * np.exp(np.random.default_rng(0).uniform(-0.15, 0.15, depth.size // 8)).repeat(8)
    vp[1000:1200] = np.nan
    levels = np.array([500.0, 1000, 1499])
    checkshot = Checkshot(depth=levels, time=np.array([0.55, 0.9, 1.27]), reference="md")
    well = made_well(depth, {Role.VP: vp}, checkshot=checkshot)
    found = earth_of(well, block=block)
    earth = found.earth
    assert earth.times[1:] == approx(WellPath.of(well).time(earth.tops[1:]), abs=1e-3)
    assert (earth.tops[1], earth.times[1]) == approx((500, 0.55), abs=1e-3)
    assert "50 m without velocity are bridged." in found.notes


def test_the_ends_of_a_log_and_a_spike_in_it_reflect_nothing():
    depth = np.arange(800, 1000, 0.25)
    vp = np.where(depth == 900, 6000, 3000.0)
    well = made_well(depth, {Role.VP: vp})
    for method in ("kennett", "rays", "reflectivity"):
        plan = SyntheticRequest(
            QLogRequest(well), SyntheticSettings(method=method, loss_factor=0)
        ).plan()
        assert abs(plan.traces().samples).max() < 1e-3


def test_gas_delays_and_dims_what_lies_below_it():
    wet, gas = (earth_of(sand_well(), pseudo).earth for pseudo in (None, GAS))
    sand = wet.layer_at(1130)
    delay = 2 * 60 * (1 / gas.vp[sand] - 1 / wet.vp[sand])
    assert delay > 0.003
    assert gas.times[-1] - wet.times[-1] == approx(delay, rel=0.03)
    asked = SyntheticRequest(QLogRequest(sand_well(), pseudo=GAS), SyntheticSettings())
    found = comparisons.against_in_situ(asked, quietly)
    deep = found.sides[0].section.times > wet.times[wet.layer_at(1270)]
    before, after = (side.envelope[0, deep] for side in found.sides)
    assert 0.002 * (after.argmax() - before.argmax()) == approx(delay, abs=0.0025)
    assert after.max() < 0.9 * before.max()


def test_a_wedge_tunes_at_the_rickers_half_period():
    shale, sand = (800, 3000, None, 2300, 80), (40, 2900, None, 2250, 20)
    found = comparisons.wedge(request(shale, sand, shale, wedge=48), quietly)
    elastic, lossy = found.positions[found.tuning.argmax(axis=1)]
    assert elastic == approx(2900 / 2 * np.sqrt(6) / (2 * np.pi * 30), abs=1)
    assert lossy > elastic
    assert found.tuning[0].max() == approx(375 / 13_425 * (1 + 2 * np.exp(-1.5)), rel=0.01)
    assert "tunes at 19 m when elastic" in found.summary


@pytest.mark.parametrize("method", ["kennett", "reflectivity"])
def test_amplitude_by_angle_has_the_reference_fit_and_q_bends_it(method):
    anhydrite, marly = (1500, 5900, 3250, 2900, 60), (500, 3600, 2000, 2310, 60)
    found = amplitude_by_angle(
        request(anhydrite, marly, angle=30, method=method, dispersion="none"), quietly
    )
    assert found.fit(found.interface) == approx((-0.345, 0.424), abs=0.004)
    assert found.elastic == approx(found.interface, abs=0.002)
    # A Ricker's peak after the t* of each slanting path.
    f, t_star = np.linspace(0, 150, 600), 3000 / 5900 / 60 / np.cos(np.radians(found.degrees))
    spectrum = f**2 * np.exp(-((f / 30) ** 2))
    left = np.exp(-np.pi * np.outer(t_star, f)) @ spectrum / spectrum.sum()
    assert found.lossy / found.elastic == approx(left, rel=0.005)


def test_an_angle_that_faster_rock_forbids_is_narrowed_and_said():
    plan = request(
        (500, 5000, None, 2600),
        (300, 2500, None, 2300),
        (50, 2300, None, 2100, 20),
        (1, 2600, None, 2300),
        method="rays",
    ).plan()
    assert plan.widest("rays") == 29
    assert plan.warnings == ("Faster rock limits the angle to 29°.",)


def test_noise_follows_its_level_and_seed():
    layers = (300, 2000, None, 2000), (1, 2500, None, 2200)
    clean, one, again, other = (
        request(*layers, traces=40, **x).plan().traces()
        for x in ({}, {"noise": 0.5}, {"noise": 0.5}, {"noise": 0.5, "seed": 1})
    )
    level = np.sqrt(np.mean(clean.samples[:, clean.times >= 0.272] ** 2))
    assert np.std(one.samples - clean.samples) == approx(0.5 * level, rel=0.04)
    assert np.array_equal(one.samples, again.samples)
    assert not np.array_equal(one.samples, other.samples)


def test_an_extracted_wavelet_is_resampled_and_scaled_to_a_peak_of_one():
    layers = request((300, 2000, None, 2000), (1, 2500, None, 2200), interval=0.001)
    given = Pulse.of(750 * ricker(30, 0.004), 0.004)
    extracted = SyntheticRequest(layers.ground, layers.settings.but(wavelet="extracted"), given)
    assert extracted.plan().traces().samples == approx(layers.plan().traces().samples, abs=2e-4)
    with pytest.raises(InputError, match="Tie a well"):
        SyntheticRequest(extracted.ground, extracted.settings).plan()


def test_a_synthetic_goes_with_its_well_but_outlives_its_pseudo_well():
    project = Project(items=(sand_well(), GAS))
    project = project.with_item(items.new_synthetic(project, GAS))
    assert project.without(GAS).all(Synthetic)[0].pseudo is None
    assert project.without(sand_well()).items == ()


def test_the_report_has_a_chapter_for_each_synthetic_and_its_figures_draw():
    project = Project(items=(sand_well(), GAS))
    for source in (sand_well(), None):
        project = project.with_item(items.new_synthetic(project, source))
    report = compose(project.but(omitted=("well-1",)), View())
    assert [x.title for x in report.chapters[:2]] == [
        "Synthetic: A-1 synthetic",
        "Synthetic: Layers",
    ]
    figures = {name: x for name, x in report.all_figures() if name.startswith("A-1")}
    assert [x.split()[-1] for x in figures] == ["traces", "fluids", "wedge", "angles", "wavelet"]
    for figure in figures.values():
        assert proof_figure(figure, FigureSettings()).pixels.std() > 5
        for table in figure.tables.values():
            assert len({len(x) for x in table().values()}) == 1


def test_angles_that_no_ray_can_have_are_refused():
    fast, slow = (500, 6000, None, 2700, 100), (100, 1600, None, 2000, 100)
    plan = request(fast, slow, fast, method="rays", target=(600, 700)).plan()
    with pytest.raises(InputError, match=r"so slow \(1,600 m/s\)"):
        plan.offsets(np.array([30.0]))
