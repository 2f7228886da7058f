"""From a well's curves to its Q logs."""

import numpy as np
import pytest
from pytest import approx

from qdesk.core import InputError
from qdesk.project.document import Project
from qdesk.project.items import PseudoWell
from qdesk.project.logs import Curve
from qdesk.project.settings.rocks import RockSettings, SubstitutionSettings
from qdesk.workflows.wells.importing import read_well
from qdesk.workflows.wells.qlogs import Flag, FluidClass, QLogRequest, compute_q_logs
from tests.support.rocks import (
    RAJI_SETTINGS,
    q_logs_of,
    raji_logs,
    sand_and_shale,
    well_of,
    zone_of,
)

DEPTHS = np.arange(1400.125, 1700, 0.25)
GAS_SAND = (DEPTHS > 1520) & (DEPTHS < 1540)
SUITE = sand_and_shale(DEPTHS)


def values(result, *names):
    found = [result.logs[name].values for name in names]
    return found[0] if len(found) == 1 else found


def only(*names):
    return {name: SUITE[name] for name in names}


def with_curves(curves, **logs):
    well = well_of(DEPTHS, only("GR", "VP", "VS", "RHOB") | logs)
    return compute_q_logs(
        QLogRequest(well.but(logs=well.logs.but(curves=(*well.logs.curves, *curves))))
    )


def substituted(logs, settings, **new):
    pseudo = PseudoWell(id="p", name="New", well="well-1", settings=SubstitutionSettings(**new))
    project = Project(items=(well_of(DEPTHS, logs, **settings), pseudo))
    return compute_q_logs(QLogRequest.of(project, pseudo))


def test_a_raw_suite_shows_its_gas_with_nothing_typed():
    result = q_logs_of(DEPTHS, SUITE)
    assert np.array_equal(result.classes == FluidClass.GAS, GAS_SAND)
    assert np.array_equal(result.classes == FluidClass.SHALE, SUITE["GR"] > 70)
    saturation, patchy, ratio, vp_vs = values(result, "SW", "INVQP_PATCHY", "QPQS", "VPVS")
    assert saturation[GAS_SAND] == approx(0.3, abs=0.02)
    assert patchy[GAS_SAND].min() > 0.015
    assert not patchy[~GAS_SAND].any()
    brine = result.classes == FluidClass.BRINE
    assert np.nanmax(ratio[GAS_SAND]) < np.nanmin(ratio[brine])
    assert np.median(vp_vs[GAS_SAND]) < vp_vs[brine].min()
    assert result.automatic["substitution"] == "gassmann"
    assert result.automatic["pressure"] == approx(15.7e6, rel=0.01)


@pytest.mark.parametrize(("unit", "full"), [("%", 100), ("v/v", 1), ("", 100), ("", 1)])
def test_gas_and_oil_saturations_stand_in_for_that_of_water(unit, full):
    oil_sand = (DEPTHS > 1540) & (DEPTHS < 1550)
    others = (
        Curve(name="SG", unit=unit, values=0.7 * full * GAS_SAND),
        Curve(name="So", unit=unit, values=np.where(oil_sand, 0.6 * full, np.nan)),
    )
    result = with_curves(others)
    assert values(result, "SW") == approx(np.select([GAS_SAND, oil_sand], [0.3, 0.4], 1))
    assert result.logs["SW"].how.startswith("1 less gas and oil")
    assert values(result, "INVQP_PATCHY")[GAS_SAND].min() > 0.015
    assert set(result.classes[GAS_SAND]) == {FluidClass.GAS}
    assert set(result.classes[oil_sand]) == {FluidClass.OIL}
    assert not any("taken as 1" in x or "taken to hold" in x for x in result.warnings)


@pytest.mark.parametrize(
    ("other", "logs"),
    [
        ({"name": "SG", "unit": "g/cc"}, {}),
        ({"name": "SG", "description": "Specific gravity"}, {}),
        ({"name": "SOR"}, {}),
        ({"name": "SG"}, {"SW": 1.0}),
    ],
)
def test_a_namesake_is_no_saturation_and_a_water_log_wins(other, logs):
    result = with_curves([Curve(values=0.7 * GAS_SAND, **other)], **logs)
    assert values(result, "SW") == approx(1)


def test_a_shear_model_that_spikes_in_stiff_rock_says_so():
    logs = SUITE | {"VS": SUITE["VP"] / 1.55}
    assert any("1/Qs spike" in text for text in q_logs_of(DEPTHS, logs).warnings)
    assert not any("spike" in x for x in q_logs_of(DEPTHS, logs, defects="isotropic").warnings)


def test_measured_samples_stay_and_the_others_are_marked():
    logs = SUITE | {"VS": np.where(DEPTHS < 1600, SUITE["VS"], np.nan)}
    result = q_logs_of(DEPTHS, logs)
    vp, vs = result.logs["VP"], result.logs["VS"]
    assert (vp.how, vp.source, vp.derived.any()) == ("", "VP", False)
    assert np.array_equal(vs.derived, DEPTHS > 1600)
    assert np.array_equal(vs.values[~vs.derived], SUITE["VS"][DEPTHS < 1600])
    assert vs.values == approx(SUITE["VS"], rel=0.3)
    assert "Greenberg" in vs.how
    assert result.logs["INVQP"].derived.all()


def test_one_missing_shear_sample_keeps_its_background():
    logs = SUITE | {"VS": np.where(np.arange(DEPTHS.size) == 200, np.nan, SUITE["VS"])}
    p_only = q_logs_of(DEPTHS, SUITE, substitution="p-only")
    wet = values(q_logs_of(DEPTHS, logs), "INVQP_WET")[200]
    assert wet == approx(values(p_only, "INVQP_WET")[200])
    assert wet > 0


def test_gamma_ray_porosity_and_permeability_are_enough():
    logs = {"GR": SUITE["GR"], "PHIT": 0.3, "PERM": 1000}
    wet = q_logs_of(DEPTHS, logs)
    assert np.isfinite(values(wet, "INVQP", "INVQS", "VP", "VS", "RHOB")).all()
    assert all(any(x in each for each in wet.warnings) for x in ("taken as 1", "no sonic"))
    pay = q_logs_of(DEPTHS, logs, zone_of(1520, 1540, pay=True))
    assert values(pay, "SW")[GAS_SAND] == approx(0.217, abs=5e-4)
    assert np.array_equal(values(pay, "INVQP_PATCHY") > 0.01, GAS_SAND)


@pytest.mark.parametrize("name", ["VP", "RHOB", "PHIT"])
def test_one_log_of_porosity_or_stiffness_is_enough(name):
    assert np.isfinite(values(q_logs_of(DEPTHS, only(name)), "INVQP")).mean() > 0.9


def test_a_well_with_none_of_them_is_refused():
    with pytest.raises(InputError, match="A-1 has no sonic, density or porosity"):
        q_logs_of(DEPTHS, only("GR", "RT"))


def test_archie_finds_no_pay_in_shale_a_cave_or_a_thin_streak():
    cave, streak = (DEPTHS > 1604) & (DEPTHS < 1610), abs(DEPTHS - 1450) < 0.3
    logs = only("VP", "GR") | {
        "RT": np.where((SUITE["GR"] > 70) | streak, 40, SUITE["RT"]),
        "CALI": SUITE["CALI"] + 5 * cave,
        "RHOB": np.where(cave, 1800, SUITE["RHOB"]),
    }
    result = q_logs_of(DEPTHS, logs)
    assert np.array_equal(values(result, "SW") < 1, GAS_SAND)
    assert np.array_equal(result.flags == Flag.WASHOUT, cave)


def test_known_pay_is_not_mistaken_for_fresh_water():
    in_pay = DEPTHS < 1650
    logs = only("VP", "RHOB") | {"PHIT": 0.25, "RT": np.where(in_pay, 2.4, 0.8)}
    result = q_logs_of(DEPTHS, logs, zone_of(1400, 1650, pay=True), temperature=60)
    assert values(result, "SW")[in_pay] == approx(3**-0.5, rel=0.02)


def test_a_change_of_bit_is_no_washout():
    result = q_logs_of(DEPTHS, SUITE | {"CALI": np.where(DEPTHS < 1500, 12.25, 8.5)})
    assert not result.flags.any()


@pytest.mark.parametrize(("neutron", "fluid"), [(0.1, "gas"), (0.33, "oil")])
def test_the_neutron_log_tells_gas_from_oil(neutron, fluid):
    assert q_logs_of(DEPTHS, SUITE | {"NPHI": neutron}).automatic["fluid"] == fluid


def test_rock_too_stiff_for_quartz_is_taken_as_limestone():
    logs = {"VP": 5500, "VS": 2900, "RHOB": 2570}
    result = q_logs_of(DEPTHS, logs)
    assert (result.automatic["mineral"], result.flags.any()) == ("limestone", False)
    assert (q_logs_of(DEPTHS, logs, mineral="quartz").flags == Flag.STIFF).all()


@pytest.mark.parametrize(
    ("change", "flag"),
    [
        ({"VP": 600, "VS": 300}, Flag.SOFT),
        ({"VP": 8000}, Flag.STIFF),
        ({"VS": 2500}, Flag.SHEAR),
        ({"PHIT": 0.9}, Flag.POROSITY),
        ({"VP": np.nan}, Flag.NONE),
        ({"SW": np.nan}, Flag.NONE),
    ],
)
def test_a_bad_sample_has_no_q_and_spoils_no_other(change, flag):
    bad, logs = np.arange(DEPTHS.size) == 500, raji_logs(0.7)
    logs |= {name: np.where(bad, value, logs[name]) for name, value in change.items()}
    result = q_logs_of(DEPTHS, logs, **RAJI_SETTINGS)
    assert np.array_equal(result.flags, flag * bad)
    assert values(result, "INVQP") == approx(np.where(bad, np.nan, 0.16885), 1e-4, nan_ok=True)


def test_a_frame_near_zero_does_not_rule_its_window():
    barely = 1.001 / (0.3 / 2.64e9 + 0.7 / (36.08e9 + 4 / 3 * 44e9))
    logs = {"VP": np.full(DEPTHS.size, 2700.0), "RHOB": 2150, "PHIT": 0.3}
    logs["VP"][500] = np.sqrt(barely / 2150)
    assert values(q_logs_of(DEPTHS, logs, **RAJI_SETTINGS), "INVQP_WET").max() < 0.005


def test_zones_change_the_fluid_the_mineral_and_the_saturation():
    zones = (
        zone_of(1440, 1460, fluid="co2", water_saturation=0.6),
        zone_of(1600, 1620, mineral="dolomite"),
    )
    result = q_logs_of(DEPTHS, SUITE, *zones, hydrocarbon_modulus=1e9, mineral_modulus=30e9)
    co2, dolomite = result.classes == FluidClass.CO2, (DEPTHS > 1600) & (DEPTHS < 1620)
    assert np.array_equal(co2, (DEPTHS > 1440) & (DEPTHS < 1460))
    assert np.array_equal(result.rock.hydrocarbon.bulk_modulus < 0.1e9, co2)
    assert np.array_equal(result.rock.frame.mineral_modulus > 60e9, dolomite)


def test_loss_peaks_at_the_critical_frequency_and_a_floor_adds_to_it():
    def loss(**more):
        return q_logs_of([1000], raji_logs(0.7), **RAJI_SETTINGS, **more)

    critical = 100 * 9.869e-16 * 2.64e9 / (0.3 * loss().rock.viscosity[0] * 0.2**2)
    assert values(loss(frequency=critical), "INVQP") == approx(0.16885, rel=1e-4)
    assert values(loss(frequency=3 * critical), "INVQP") == approx(0.6 * 0.16885, rel=1e-3)
    assert values(loss(floor=0.01), "INVQP") == approx(0.17885, rel=1e-4)


def test_shear_loss_ignores_the_fluid_and_substitution_gives_the_known_rock():
    wet = substituted(raji_logs(0.42), RAJI_SETTINGS | {"floor": 0.01}, fluid="brine")
    gas = substituted(raji_logs(1), RAJI_SETTINGS | {"floor": 0.01}, water_saturation=0.42)
    for result, saturation in ((wet, 1), (gas, 0.42)):
        known = raji_logs(saturation)
        assert values(result, "M") == approx(known["RHOB"] * known["VP"] ** 2)
        assert values(result, "VS") == approx(known["VS"], rel=0.005)
        assert result.logs["VP"].how == "fluid substitution"
    assert values(gas, "INVQP_PATCHY") == approx(0.0998, abs=5e-5)
    assert values(gas, "INVQS") == approx(values(wet, "INVQS"))


def test_a_fluid_changes_only_where_it_is_asked_to():
    result = substituted(SUITE, {}, fluid="oil", depths=(1400, 1470))
    sands = (DEPTHS < 1470) & (SUITE["GR"] < 70)
    assert np.array_equal(result.classes == FluidClass.OIL, sands)
    assert np.array_equal(result.logs["VP"].derived, sands)
    assert np.array_equal(substituted(SUITE, {}, rock="pay").logs["VP"].derived, GAS_SAND)
    assert "none did" in substituted(SUITE, {}, depths=(0, 10)).warnings[-1]


def test_a_request_changes_with_a_zone_and_not_with_another_well():
    well = well_of(DEPTHS, SUITE)
    project = Project(items=(well,))
    request = QLogRequest.of(project, well)
    assert QLogRequest.of(project.with_item(well.but(id="well-2")), well) == request
    assert QLogRequest.of(project.with_item(zone_of(0, 1)), well) != request


def test_gamma_limits_in_the_wrong_order_are_refused():
    with pytest.raises(InputError, match="must be higher"):
        RockSettings().but(clean_gamma=90, shale_gamma=20)


@pytest.mark.parametrize("seed", range(40))
def test_any_logs_give_a_sound_loss_or_none(seed):
    rng = np.random.default_rng(seed)
    depths = np.cumsum(rng.lognormal(0, 2, rng.choice([1, 2, 300]))) + rng.uniform(-50, 5000)
    tops = {"VP": 9e3, "VS": 5e3, "RHOB": 6e3, "PHIT": 1, "SW": 1, "GR": 500, "RT": 99, "PERM": 1e3}
    logs = {
        name: top * rng.choice([0, 1, np.nan, *rng.random(9)], depths.size)
        for name, top in tops.items()
        if rng.random() < 0.6
    }
    logs |= {str(rng.choice(["RHOB", "PHIT"])): np.nan, "CALI": 9}
    logs |= [{"PHIT": rng.random(depths.size)}, {"VP": rng.uniform(400, 8e3, depths.size)}][
        seed % 2
    ]
    settings = {"frequency": [None, 30, 30][seed % 3], "fluid": ["gas", "oil", "co2"][seed % 3]}
    pseudo = PseudoWell(id="p", name="New", well="well-1") if seed % 4 < 2 else None
    zones = (zone_of(0, 2500, pay=True),)
    result = compute_q_logs(QLogRequest(well_of(depths, logs, **settings), zones, pseudo))
    assert not any(np.isinf(log.values).any() for log in result.logs.values())
    assert not (np.array(values(result, "INVQP", "INVQS", "QPQS")) < 0).any()
    assert np.isnan(values(result, "INVQP")[result.flags > 0]).all()


def test_the_oil_sand_of_qsi_well_2_stands_out(field_data):
    well, _ = read_well(field_data / "qsi/qsiwell2.csv")
    settings = RockSettings(substitution="p-only", hydrocarbon_modulus=0.94e9)
    result = compute_q_logs(QLogRequest(well.but(settings=settings)))
    loss, oil = values(result, "INVQP"), (result.depths > 2160) & (result.depths < 2184)
    assert np.nanmedian(loss[oil]) == approx(0.03, abs=0.005)
    for wet in (FluidClass.BRINE, FluidClass.SHALE):
        assert np.nanmedian(loss[result.classes == wet]) == approx(0.002, abs=5e-4)


@pytest.mark.parametrize(
    ("file", "fluid", "pay"),
    [
        ("poseidon/Torosa1Decim.LAS", "gas", (4280, 4450)),
        ("volve/15_9-19.csv", "oil", (3810, 3930)),
    ],
)
def test_field_wells_show_one_stretch_of_pay(field_data, file, fluid, pay):
    result = compute_q_logs(QLogRequest(read_well(field_data / file)[0]))
    found = result.depths[result.classes >= FluidClass.GAS]
    assert result.automatic["fluid"] == fluid
    assert pay[0] < found.min() < found.max() < pay[1]
