import numpy as np
import pytest
from pytest import approx

from tests.support.vsp_files import WELL, StraightRays, berlage, damped_sine, ricker

SURVEY = StraightRays((150.0, 400.0))
ONE = StraightRays()
DEPTHS, FOOT = SURVEY.depths, 0.3048
NO_PLACES = dict.fromkeys((73, 77, 81, 85), 0)


def levels_of(outcome):
    levels = outcome.json["levels"]
    return {key: np.array([each[key] for each in levels], float) for key in levels[0]}


def check(levels, survey, kept=slice(None), *, within_ms=0.2):
    shots, depths = np.meshgrid(survey.offsets, survey.depths, indexing="ij")
    assert levels["offset_m"] == approx(shots.ravel()[kept], abs=0.2)
    assert levels["depth_m"] == approx(depths.ravel()[kept], abs=0.2)
    assert levels["first_break_ms"] == approx(1000 * survey.times.ravel()[kept], abs=within_ms)
    assert levels["incidence_deg"] == approx(survey.incidence.ravel()[kept], abs=1)
    assert abs((levels["azimuth_deg"] - survey.azimuth.ravel()[kept] + 180) % 360 - 180).max() < 1


def in_feet(shot, level, _):
    offset, (x, y) = SURVEY.offsets[shot] / FOOT, np.rint(WELL / FOOT)
    return {37: offset, 41: DEPTHS[level] / FOOT, 73: x + offset, 77: y, 81: x, 85: y}


def with_changing_scalars(shot, level, _):
    scalar, factor = [(-100, 100), (10, 0.1), (0, 1)][level % 3]
    (x, y), offset = factor * WELL, factor * SURVEY.offsets[shot]
    places = {71: scalar, 73: x + offset, 77: y, 81: x, 85: y}
    return places | {69: scalar, 41: -factor * DEPTHS[level]}


HABITS = {
    "standard": {},
    "positive depths": {"headers": lambda s, level, c: {41: DEPTHS[level]}},
    "elevations": {"headers": lambda s, level, c: {41: 350 - DEPTHS[level], 45: 350}},
    "scalars": {"headers": with_changing_scalars},
    "feet": {"headers": in_feet, "unit": 2},
    "offset only": {"headers": lambda *_: NO_PLACES},
    "places only": {"headers": lambda *_: {37: 0}},
    "no place for the well": {"headers": lambda *_: {81: 0, 85: 0}},
    "no shot numbers": {"headers": lambda *_: {9: 0}},
    "a record for each setting": {"headers": lambda s, level, c: {9: 1 + s + 2 * (level // 4)}},
    "interleaved without codes": {"headers": lambda *_: {29: 1}},
    "blocks without codes": {"headers": lambda *_: {29: 1}, "order": "scl"},
    "receiver gathers": {"order": "lcs"},
}


@pytest.mark.parametrize("habit", HABITS)
def test_each_way_of_filling_the_headers_gives_the_same_levels(qdesk, tmp_path, habit):
    path = SURVEY.write(tmp_path / "vsp.sgy", **HABITS[habit])
    check(levels_of(qdesk("vsp --layers 660 --json", path)), SURVEY)
    described = qdesk("info --json", path).json
    assert described["kind"] == "seismic"
    assert [described["vsp"][key] for key in ("shots", "levels", "components")] == [2, 24, 3]


@pytest.mark.parametrize(
    ("pulse", "feature", "within_ms"),
    [(ricker, "peak", 0.2), (damped_sine, "onset", 2), (berlage, "onset", 3)],
)
@pytest.mark.parametrize("sign", [1, -1])
def test_angles_and_times_hold_for_any_source(qdesk, tmp_path, pulse, feature, within_ms, sign):
    survey = StraightRays((20.0, 800.0), pulse=lambda *x: sign * pulse(*x), sample_count=300)
    outcome = qdesk("vsp --json", survey.write(tmp_path / "vsp.sgy"))
    check(levels_of(outcome), survey, within_ms=within_ms)
    assert outcome.json["first_break_feature"] == feature


@pytest.mark.parametrize("names", [("y", "z", "x"), ("H2", "V", "H1")])
@pytest.mark.parametrize("coded", [True, False])
def test_a_file_for_each_component_is_known_by_its_name(qdesk, tmp_path, names, coded):
    paths = [
        SURVEY.write(
            tmp_path / f"well_{name}.sgy",
            keep=lambda s, level, c, own=own: c == own,
            headers=lambda *_: {} if coded else {29: 1},
        )
        for name, own in zip(names, (2, 0, 1), strict=True)
    ]
    outcome = qdesk("vsp --json", *paths)
    check(levels_of(outcome), SURVEY)
    assert "not labelled" not in outcome.err


def test_a_file_for_each_shot_is_one_survey(qdesk, tmp_path):
    survey = StraightRays((100.0, 250.0, 400.0))
    paths = [
        survey.write(
            tmp_path / f"{own}.sgy",
            keep=lambda shot, *_, own=own: shot == own,
            headers=lambda *_: {9: 1, 29: 1},
        )
        for own in range(3)
    ]
    check(levels_of(qdesk("vsp --json", *paths)), survey)


def test_unlabelled_components_are_warned_of_and_can_be_put_in_order(qdesk, tmp_path):
    path = ONE.write(tmp_path / "vsp.sgy", headers=lambda s, level, c: {29: (3, 1, 2)[c]})
    assert "--order" in qdesk("vsp", path).err
    check(levels_of(qdesk("vsp --order xyz --json", path)), ONE)


@pytest.mark.parametrize("code", [1, 12, 13])
def test_one_component_has_times_and_no_angles(qdesk, tmp_path, code):
    path = ONE.write(tmp_path / "z.sgy", keep=lambda *x: x[2] == 0, headers=lambda *_: {29: code})
    levels = levels_of(qdesk("vsp --json", path))
    assert levels["first_break_ms"] == approx(1000 * ONE.times[0], abs=0.2)
    assert np.isnan([levels["azimuth_deg"], levels["incidence_deg"]]).all()


def test_missing_levels_are_absent_and_a_missing_component_costs_only_its_angles(qdesk, tmp_path):
    gaps = (3, 4, 5, 11)
    path = ONE.write(tmp_path / "a.sgy", keep=lambda s, level, c: level not in gaps)
    check(levels_of(qdesk("vsp --json", path)), ONE, np.delete(np.arange(DEPTHS.size), gaps))
    path = ONE.write(tmp_path / "b.sgy", keep=lambda *x: x != (0, 8, 1))
    levels = levels_of(qdesk("vsp --json", path))
    assert np.flatnonzero(np.isnan(levels["azimuth_deg"])).tolist() == [8]
    assert levels["first_break_ms"] == approx(1000 * ONE.times[0], abs=0.2)


def test_a_cut_file_says_so_and_gives_its_whole_traces(qdesk, tmp_path):
    path = ONE.write(tmp_path / "vsp.sgy")
    path.write_bytes(path.read_bytes()[: -2 * 1240 - 500])
    outcome = qdesk("vsp --json", path)
    check(levels_of(outcome), ONE, slice(-1))
    assert "cut short" in outcome.err


def test_empty_headers_are_refused_with_the_flags_that_stand_in_for_them(qdesk, tmp_path):
    path = ONE.write(tmp_path / "vsp.sgy", headers=lambda *_: NO_PLACES | {29: 1, 37: 0, 41: 0})
    assert qdesk("vsp", path).refused("vsp.sgy", "--first-depth", "--spacing")
    given = "--first-depth 200 --spacing 20 --offset 300 --components interleaved"
    check(levels_of(qdesk("vsp --json", path, given)), ONE)


def test_surface_seismic_is_not_taken_for_a_vsp(qdesk, line_file):
    assert "vsp" not in qdesk("info --json", line_file).json
    assert qdesk("vsp", line_file).refused("no receiver depths")


PICKS = 1000 * ONE.times[0] - 7.25
TABLES = {
    "named": ("depth_m,first_break_ms", "{depth},{ms}"),
    "seconds": ("Pick (s);TVD (m)", "{s};{depth}"),
    "feet": ("Depth_ft\tTime_ms", "{feet}\t{ms}"),
    "no header": ("", "1 -{depth} {s}"),
    "one column": ("", "{samples}"),
    "one column with decimal commas": ("First breaks of the VSP\nFB (ms)", "{comma}"),
    "numbered rows": ("Sample no,Depth (m),First break (ms)", "1,{depth},{ms}"),
    "two-way beside one-way": ("Depth (m),Two-way time (ms),OWT (ms)", "{depth},{twice},{ms}"),
}


@pytest.mark.parametrize("form", TABLES)
def test_first_breaks_come_from_a_table_in_any_unit(qdesk, tmp_path, form):
    heading, row = TABLES[form]
    rows = [
        row.format(
            depth=z,
            feet=z / FOOT,
            ms=t,
            s=t / 1000,
            samples=t / 2,
            twice=2 * t,
            comma=f"{t:.4f}".replace(".", ","),
        )
        for z, t in zip(DEPTHS, PICKS, strict=True)
    ]
    (tmp_path / "picks.txt").write_text("\n".join([heading, *rows]))
    levels = levels_of(qdesk("vsp --first-breaks picks.txt --json", ONE.write(tmp_path / "v.sgy")))
    assert levels["first_break_ms"] == approx(PICKS, abs=1e-3)
    assert levels["incidence_deg"] == approx(ONE.incidence[0], abs=1)


def test_first_breaks_that_fit_no_level_are_refused(qdesk, tmp_path):
    path, table = ONE.write(tmp_path / "vsp.sgy"), tmp_path / "picks.csv"
    table.write_text("depth_m,first_break_ms\n5,100\n15,110\n")
    assert qdesk("vsp", path, "--first-breaks", table).refused("picks.csv", "none of its rows")
    table.write_text("100\n110\n")
    assert qdesk("vsp", path, "--first-breaks", table).refused("2 times", "24 levels")
