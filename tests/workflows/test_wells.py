import contextlib

import lasio
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal
from pytest import approx

from qdesk.core import InputError
from qdesk.io.kinds import file_kind
from qdesk.project.document import Project
from qdesk.project.items import Cut, PseudoWell, Zone
from qdesk.project.logs import Checkshot, Curve, Deviation, Role, Top
from qdesk.project.settings.wells import WellSite
from qdesk.project.storage import load_project, save_project
from qdesk.project.view import View
from qdesk.workflows.wells.attaching import ATTACH, with_checkshot, with_tops
from qdesk.workflows.wells.curves import measured, with_role
from qdesk.workflows.wells.exporting import export_las
from qdesk.workflows.wells.importing import AS_IT_SAYS, read_well
from qdesk.workflows.wells.paths import WellPath
from qdesk.workflows.wells.placing import nearest_trace, place_well
from tests.support import surveys
from tests.support.projects import survey_of
from tests.support.wells import ROWS, las_text, made_well

DEPTH = np.arange(1000.0, 2001)
# Straight down to 500 m, then 4 down for every 3 east.
SLANTED = Deviation(
    depth=[0, 500, 2000], vertical=[0, 500, 1700], east=[0, 0, 900], north=[0, 0, 0]
)


def saved(folder, text, name="a.txt"):
    (folder / name).write_bytes(text.encode() if isinstance(text, str) else text)
    return folder / name


def test_rows_in_any_order_rise_in_the_project_and_go_out_as_they_came(tmp_path):
    rows = ["30 3", "10 1", "20 2", "20 2.5"]
    well, _ = read_well(saved(tmp_path, las_text(["DEPT.FT", "GR.API"], rows)))
    assert well.logs.depth == approx([3.048, 6.096, 6.096, 9.144], abs=1e-5)
    assert measured(well)[Role.GAMMA_RAY].tolist() == [1, 2, 2.5, 3]
    export_las(tmp_path / "b.las", well, [Curve(name="N", values=np.arange(4.0))])
    assert lasio.read(tmp_path / "b.las").data.tolist() == [
        [30, 3, 3],
        [10, 1, 0],
        [20, 2, 1],
        [20, 2.5, 2],
    ]


def test_the_best_curve_is_trusted_and_long_unless_the_user_chooses(tmp_path):
    table = "MD,RHO_OLD,RHO,RHOB\n1,2.1,2.2,2.3\n2,2.1,2.2,\n3,2.1,2.2,\n"
    well, _ = read_well(saved(tmp_path, table))
    assert measured(well)[Role.DENSITY] == approx([2200] * 3)
    assert measured(with_role(well, 0, Role.DENSITY))[Role.DENSITY] == approx([2100] * 3)
    changed = measured(with_role(well, 1, Role.VP, "KM/SEC"))
    assert (changed[Role.VP][0], changed[Role.DENSITY][0]) == approx((2200, 2100))
    with pytest.raises(InputError, match="not a unit of vp"):
        with_role(well, 1, Role.VP, "g/cc")


def test_a_well_with_gaps_survives_saving_and_takes_its_parts_with_it(tmp_path):
    well, _ = read_well(saved(tmp_path, las_text(rows=ROWS[::-1])))
    shot = Checkshot(depth=[1000], time=[1.0], reference="tvd")
    well = well.but(deviation=SLANTED, checkshot=shot, tops=(Top(name="Sand", depth=1000.2),))
    zone = Zone(id="z", name="Z", well=well.id, colour="#000000", spans=((1000, 1001),))
    project = Project(items=(well, zone, PseudoWell(id="p", name="P", well=well.id)))
    save_project(tmp_path / "a.qdesk", project, View())
    loaded = load_project(tmp_path / "a.qdesk")[0]
    assert (loaded, hash(loaded)) == (project, hash(project))
    assert with_role(well, 0, None) != well
    assert with_role(well, 0, None).logs.curves[0].values is well.logs.curves[0].values
    assert project.without(well).items == ()
    with pytest.raises(InputError, match="well that is not in the project"):
        Project().with_item(zone)


def test_sonic_time_crosses_water_then_rock_and_follows_vertical_depth():
    site = WellSite(x=100, y=200, datum_elevation=25, water_depth=148, replacement_velocity=2000)
    path = WellPath.of(made_well(DEPTH, {Role.VP: 4000}, site=site, deviation=SLANTED))
    assert (path.vertical(1000), path.subsea(1000)) == approx((900, 875))
    assert path.position(1000) == approx((400, 200))
    assert path.time([25, 173, 1000, 2000]) == approx([0, 0.2, 0.927, 1.327])
    assert (path.time_source, "2,000 m/s" in path.time_note) == ("sonic", True)


@pytest.mark.parametrize(("reference", "depth"), [("md", 1000), ("tvd", 900), ("subsea", 875)])
def test_a_checkshot_rules_and_the_sonic_continues_it(reference, depth):
    shot = Checkshot(depth=[depth], time=[0.7], reference=reference)
    curves = {Role.VP: 4000, Role.TWO_WAY_TIME: DEPTH}
    well = made_well(DEPTH, curves, site=WellSite(datum_elevation=25), deviation=SLANTED)
    assert WellPath.of(well).time_source == "time-curve"
    path = WellPath.of(well.but(checkshot=shot))
    assert (path.time_source, path.time([25, 1000, 2000])) == ("checkshot", approx([0, 0.7, 1.1]))


def test_a_chosen_curve_with_no_possible_value_leaves_its_role_to_another():
    well = made_well(DEPTH, {Role.POROSITY: 0.2, Role.VP: 4000})
    mistaken = with_role(well, 0, Role.VP)
    assert WellPath.of(mistaken).time(1500) == WellPath.of(well).time(1500)


def test_a_well_without_time_says_so():
    path = WellPath.of(made_well([1500.0]))
    assert (path.time_source, path.vertical(2000), path.depth_at_subsea(10)) == (
        None,
        2000,
        approx(10),
    )
    assert np.isnan([path.time(1), path.depth_at_time(1), *path.position(1)]).all()


@given(st.integers(0, 2**32 - 1))
def test_time_rises_and_inverts_whatever_the_hole_and_its_logs(seed):
    random = np.random.default_rng(seed)
    depth = np.cumsum(random.uniform(0.1, 60, random.integers(1, 60)))
    logs = {
        Role.VP: random.uniform(1500, 6000, depth.size),
        Role.TVD: np.cumsum(np.diff(depth, prepend=0) * random.uniform(-0.5, 1, depth.size)),
        Role.TWO_WAY_TIME: depth * random.choice([1, 1, 1, 0, 3], depth.size),
    }
    for values in logs.values():
        values[1:][random.random(depth.size - 1) < 0.3] = np.nan
    site = WellSite(
        datum_elevation=random.uniform(0, 300),
        water_depth=random.choice([0, 500]),
        seismic_datum=random.choice([0, 200]),
    )
    chosen = {role: x for role, x in logs.items() if role is Role.VP or random.random() < 0.5}
    path, at = WellPath.of(made_well(depth, chosen, site=site)), np.linspace(-50, 2500, 300)
    assert (np.diff(path.time(at)) > 0).all()
    assert path.depth_at_time(path.time(at)) == approx(at, abs=0.01)


@pytest.mark.parametrize("legs", [1, 2])
def test_the_sonic_log_shows_up_a_checkshot_in_feet(tmp_path, legs):
    rows = "".join(f"{z / 0.3048:.2f} {legs * z / 2500}\n" for z in (300, 1000, 2000))
    timed, doubts = with_checkshot(made_well(DEPTH, {Role.VP: 2500}), saved(tmp_path, rows))
    assert timed.checkshot.depth == approx([300, 1000, 2000], abs=0.01)
    assert timed.checkshot.time == approx([0.24, 0.8, 1.6])
    assert any("read as ft" in doubt.message for doubt in doubts)


def test_tops_without_a_unit_count_depth_as_the_logs_do(tmp_path):
    well, _ = read_well(saved(tmp_path, "depth_ft,gr\n3000,50\n5000,60\n"))
    topped, doubts = with_tops(well, saved(tmp_path, "name,md\nChalk,4000\nSand,4500\n"))
    assert topped.tops[0].depth == approx(1219.2)
    assert "read as ft" in doubts[0].message


def test_overruling_a_stated_depth_unit_is_not_silent(tmp_path):
    path = saved(tmp_path, "depth_m,gr\n3000,50\n5000,60\n")
    well, doubts = read_well(path, AS_IT_SAYS.but(depth_unit="ft"))
    assert (well.logs.depth[0], "labelled m" in doubts[0].message) == (approx(914.4), True)


def test_the_sonic_log_shows_up_one_way_times(tmp_path):
    well, path = made_well(DEPTH, {Role.VP: 2500}), saved(tmp_path, "1000 0.5\n2000 0.9\n")
    timed, doubts = with_checkshot(well, path)
    assert timed.checkshot.time == approx([1, 1.8])
    assert any("one-way" in doubt.message for doubt in doubts)
    timed, doubts = with_checkshot(well, path, AS_IT_SAYS.but(travel_time="two-way"))
    assert (timed.checkshot.time[0], "0.5 times" in doubts[-1].message) == (0.5, True)


def test_subsea_tops_of_this_well_become_measured_depth(tmp_path):
    well = made_well(DEPTH, deviation=SLANTED, site=WellSite(datum_elevation=25))
    table = "Well,Top,TVDSS (m)\nB-2,Sand,700\nA-1,Sand,-875\n"
    for _ in range(2):
        well, doubts = with_tops(well, saved(tmp_path, table.replace("700", "-700")))
    assert [(x.name, x.depth) for x in well.tops] == [("Sand", approx(1000))]
    assert (doubts, [x.name for x in well.imported_from]) == ((), ["a.txt"])


@pytest.fixture
def small_cube(tmp_path):
    """Inlines 100, 102... run north-east, 25 m apart. Crosslines 500, 501... are 10 m apart."""
    rows, columns = np.divmod(np.arange(5 * 40), 40)
    lines = {189: 100 + 2 * rows, 193: 500 + columns}
    places = {181: 600_000 + 8 * columns - 15 * rows, 185: 6_000_000 + 6 * columns + 20 * rows}

    def write(*, mapped):
        headers = lines | (places if mapped else {})
        return survey_of(
            surveys.write(tmp_path / f"{mapped}.sgy", np.ones((200, 8)), headers=headers)
        )

    return write


@pytest.mark.parametrize(
    "site", [WellSite(x=600_050, y=6_000_100), WellSite(x=9e6, y=0, inline=104, crossline=510)]
)
def test_a_slanted_well_is_projected_onto_a_line_of_a_cube(small_cube, site):
    survey = small_cube(mapped=True)
    # It ends 20 crosslines along and two inlines across.
    hole = Deviation(depth=[0, 2000], vertical=[0, 1500], east=[0, 130], north=[0, 160])
    well = made_well(DEPTH, {Role.VP: 3000}, deviation=hole, site=site)
    placed = place_well(well, survey.line(Cut(direction="inline", number=104)))
    assert placed.number == approx(510 + placed.depth / 100)
    assert placed.distance == approx(placed.depth / 40, abs=1e-6)
    assert placed.level == approx(WellPath.of(well).time(placed.depth))
    assert nearest_trace(well, survey, 2000) == 4 * 40 + 30


def test_line_numbers_place_a_well_on_a_cube_without_coordinates(small_cube):
    survey, well = (
        small_cube(mapped=False),
        made_well(DEPTH, site=WellSite(inline=104, crossline=510)),
    )
    on, beside = (
        place_well(well, survey.line(Cut(direction="crossline", number=n))) for n in (510, 520)
    )
    assert_array_equal(
        [on.number[0], on.distance[0], beside.number[0], beside.distance[0]], [104, 0, 104, np.nan]
    )
    with pytest.raises(InputError, match="inlines 100 to 108"):
        place_well(well.but(site=well.site.but(inline=300)), survey.line(None))


def test_a_well_that_cannot_be_placed_says_why(line_file, gather_file):
    well, line = made_well(DEPTH), survey_of(line_file).line(None)
    placed = place_well(well.but(site=WellSite(trace=7)), line)
    assert_array_equal(placed.number, line.axis.number(6))
    assert np.isnan(placed.level).all()
    for site, where, cause in [
        (WellSite(), line, "A-1 has no coordinates"),
        (WellSite(trace=999), line, "traces 1 to 240"),
        (WellSite(trace=1), survey_of(gather_file).line(None), "gathers"),
    ]:
        with pytest.raises(InputError, match=cause):
            place_well(well.but(site=site), where)


SOUND_FILES = [
    las_text(well=["STOP.M 1001 :", "EKB.M 30 :", "LOC. X = 5 Y = 6 :"]),
    las_text(rows=[part for row in ROWS for part in row.split(" ", 1)], wrap="YES"),
    "MD,TVD,TWT,VP,VS\nm,m,ms,m/s,m/s\n1,1,1,2000,900\n2,2,2,2100,950\n3,3,3,2200,990\n",
    "100.5 Sand 2\n200 Shale\n300 Chalk\n",
    "MD INC AZI\n0 0 0\n100 1.5 40\n200 9 50\n",
    "606000 6080000 -30 0\n606000 6080000 70 100\n606300 6080000 470 600\n",
    "TVD,TVDSS,OWT\n125,100,0.06\n525,500,0.25\n1025,1000,0.45\n",
]
DAMAGE = ["", "\n", " ", ",", "-", ".", "~A", "#", "NaN", "1e308", "0", "9e9", "x", '"', ":", "\t"]


@settings(max_examples=150)
@given(st.integers(0, 2**32 - 1))
def test_a_cut_or_damaged_file_is_read_or_refused_and_nothing_else(tmp_path_factory, seed):
    random = np.random.default_rng(seed)
    text = SOUND_FILES[random.integers(len(SOUND_FILES))]
    for _ in range(random.integers(1, 5)):
        at = random.integers(len(text) + 1)
        text = text[:at] + random.choice(DAMAGE) + text[at + random.choice([0, 1, 4, 12, 999]) :]
    path, base = saved(tmp_path_factory.getbasetemp(), text), made_well(DEPTH, {Role.VP: 2500})
    with contextlib.suppress(InputError):
        file_kind(path)
    for attach in (lambda _, *file: read_well(*file), *ATTACH.values()):
        try:
            well, _ = attach(base, path, AS_IT_SAYS)
        except InputError as error:
            assert "a.txt" in str(error)  # noqa: PT017
        else:
            assert np.isfinite(WellPath.of(well).vertical(well.logs.depth)).all()


@pytest.mark.parametrize(
    ("name", "medians"),
    [
        ("qsi/qsiwell2.csv", (3040, 1420, 2220)),
        ("volve/15_9-19.csv", (3930, 2210, 2470)),
        ("poseidon/Torosa1Decim.LAS", (3970, 2120, 2580)),
        ("poseidon/Torosa1_TZV_DEPTH_CS_CALIBRATED_LOGS.LAS", (3110, 0, 1800)),
        ("penobscot/L-30.las", (3510, 0, 2410)),
        ("f3/F02-1_logs.las", (1980, 0, 2100)),
    ],
)
def test_public_wells_load_with_no_settings(field_data, name, medians):
    logs = measured(read_well(field_data / name)[0])
    found = [np.nanmedian(logs.get(role, 0)) for role in (Role.VP, Role.VS, Role.DENSITY)]
    assert found == approx(medians, rel=0.005)


def test_f02_1_stands_at_its_published_crossline_with_its_checkshot(field_data):
    well, _ = read_well(field_data / "f3/F02-1_logs.las")
    for name in ("F02-1.track", "F02-1_TD.txt", "F02-1_markers.txt"):
        path = field_data / "f3" / name
        well, _ = ATTACH[file_kind(path)](well, path, AS_IT_SAYS)
    placed = place_well(well, survey_of(field_data / "f3/f3_il362.sgy").line(None))
    assert (round(placed.number[0]), len(well.tops)) == (336, 25)
    assert WellPath.of(well).time(well.tops[1].depth) == approx(0.544)
