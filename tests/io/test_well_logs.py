import io

import lasio
import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal
from pytest import approx

from qdesk.core import InputError
from qdesk.io.errors import NeedsSettingError
from qdesk.io.kinds import file_kind
from qdesk.io.wells import Entry, Log, Role, WellOptions, in_si, read_logs, write_las
from tests.support.wells import CURVES, ROWS, las_text

VALUES = [[1000, 1000.5, 1001], [45.5, np.nan, 80.25], [101.6, 76.2, 60.96], [2.25, 2.31, 2.4]]
TABLE = "\n".join(
    ["DEPT (m),GR (API),DT (us/ft),RHOB (g/cc)", *(x.replace(" ", ",") for x in ROWS)]
)
BODY = TABLE.partition("\n")[2]
WRAPPED = [part for row in ROWS for part in row.split(" ", 1)]
LAS_3 = """~Version
VERS. 3.0 :
DLM. COMMA :
~Core_Definition
TOP.M :
~Core_Data | Core_Definition
1
~Log_Definition
DEPT.M : {F}
GR.GAPI :
DT.US/F :
RHOB.G/C3 :
~Log_Data | Log_Definition
""" + BODY.replace("-999.25", "")


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        (tmp_path / "a").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_logs(tmp_path / "a", WellOptions(**options))

    return read


def columns(file):
    return [x.values for x in (file.index, *file.curves)]


def messages(file):
    return " ".join(x.message for x in file.doubts)


SAME = {
    "plain": las_text(),
    "utf-16": las_text().replace("\n", "\r\n").encode("utf-16"),
    "wrapped": las_text(rows=WRAPPED, wrap="YES"),
    "wrapped unawares": las_text(rows=WRAPPED),
    "not wrapped after all": las_text(wrap="YES"),
    "decimal commas": las_text(rows=[x.replace(".", ",") for x in ROWS]),
    "tabs": las_text(rows=[x.replace(" ", "\t").replace("-999.25", "") for x in ROWS]),
    "stars": las_text(rows=[x.replace("-999.25", "*****") for x in ROWS]),
    "another null": las_text(rows=[x.replace("-999.25", "-9999") for x in ROWS]),
    "run together": las_text(rows=[x.replace(" -", "-") for x in ROWS]),
    "comments": las_text(rows=["DEPT GR DT RHOB", "# run 1", *ROWS]),
    "stray spaces": las_text(curves=[x.replace(".", " . ") for x in CURVES]),
    "las 3": LAS_3,
    "csv": TABLE,
    "semicolons": TABLE.replace(",", ";").replace(".", ","),
    "row of units": "DEPT,GR,DT,RHOB\nM,GAPI,US/F,G/C3\n" + BODY,
    "units in names": "Depth_m,GR,DT_us/ft,RHOB_gcc\n" + BODY,
}


@pytest.mark.parametrize("form", SAME)
def test_the_same_logs_read_alike_however_they_are_written(read, tmp_path, form):
    file = read(SAME[form])
    assert_array_equal(columns(file), VALUES)
    meanings = [(x.role, x.read_as) for x in file.curves]
    assert meanings == [("gamma-ray", "API"), ("vp", "us/ft"), ("density", "g/cm3")]
    assert (file.doubts, file_kind(tmp_path / "a")) == ((), "well")


def test_a_workbook_gives_its_first_table_or_the_sheet_named(read, tmp_path):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Read me first"])
    for title, shift in (("Run 1", 0), ("Run 2", 7)):
        sheet = book.create_sheet(title)
        sheet.append(TABLE.splitlines()[0].split(","))
        for row in np.transpose(VALUES) + shift:
            sheet.append([None if np.isnan(x) else x for x in row])
    book.save(stream)
    assert_array_equal(columns(first := read(stream.getvalue())), VALUES)
    assert (first.doubts[0].settings, file_kind(tmp_path / "a")) == (("sheet",), "well")
    assert read(stream.getvalue(), sheet="run 2").index.values[0] == 1007
    with pytest.raises(InputError, match="damaged"):
        read(stream.getvalue()[:-200])


@pytest.mark.parametrize(
    ("curve", "value", "role", "si", "doubted"),
    [
        ("DTCO.US/M", 400, "vp", 2500, False),
        ("AC.", 100, "vp", 3048, True),
        ("DT.", 400, "vp", 2500, True),
        ("DT.US/F", 2500, "vp", 2500, True),
        ("DT.M/S", 2500, "vp", 2500, False),
        ("VP.M/S", 2.5, "vp", 2500, True),
        ("VP.M/S", 700, "vp", 700, True),
        ("Vp_edit.FT/S", 10000, "vp", 3048, False),
        ("VS.", 850, "vs", 850, True),
        ("DTS.", 800, "vs", 1250, True),
        ("DT2.US/F : Shear slowness", 200, "vs", 1524, False),
        ("RHOB.G/CC", 2300, "density", 2300, True),
        ("ZDEN.K/M3", 2300, "density", 2300, False),
        ("PHIE.%", 0.25, "porosity", 0.25, True),
        ("PHIE.V/V", 25, "porosity", 0.25, True),
        ("PHIT.PU", 1.2, "porosity", 0.012, False),
        ("SW.%", 1, "water-saturation", 1, True),
        ("TNPH.PU", 30, "neutron-porosity", 0.3, False),
        ("X7.V/V : Shale volume", 0.4, "shale-volume", 0.4, False),
        ("KLOGH.mD", 1000, "permeability", 9.869233e-13, False),
        ("K.mD", 1, "permeability", 9.869233e-16, False),
        ("TEMP.F", 212, "temperature", 100, False),
        ("CALI.IN", 10, "caliper", 0.254, False),
        ("OWT.S", 0.8, "two-way-time", 1.6, False),
        ("TVD.FT : from MSL", 1000, "subsea-depth", 304.8, False),
    ],
)
def test_roles_and_units_come_from_header_and_values(read, curve, value, role, si, doubted):
    file = read(las_text(["DEPT.M", curve], [f"1 {value}", f"2 {value}"]))
    found = file.curves[0]
    assert (found.role, bool(file.doubts)) == (role, doubted)
    assert in_si(found.values, found.role, found.read_as) == approx([si, si], rel=1e-9, abs=0)


@pytest.mark.parametrize(
    "curve",
    [
        *("VPVS.", "VP_VS.", "RHO_MA.G/CC", "RHOf.", "DRHO.G/CC : Density correction", "VS.FT"),
        *("SXO.V/V", "RES.OHMM : Shallow resistivity", "TT.US : Transit time", "PHI.DEG"),
    ],
)
def test_lookalikes_get_no_role(read, curve):
    assert read(las_text(["DEPT.M", curve], ["1 2.1", "2 2.2"])).curves[0].role is None


def test_a_shear_velocity_named_as_a_slowness_follows_its_p_wave_log(read):
    file = read("DEPTH,DT,DTS\n1,2300,900\n2,2350,910\n")
    assert [x.read_as for x in file.curves] == ["m/s", "m/s"]


def test_an_undeclared_null_is_one_only_far_from_the_other_values(read):
    file = read(las_text(["DEPT.M", "GR.API", "RT.OHMM"], ["1 50 2", "2 9999 9999", "3 60 9000"]))
    assert_array_equal(columns(file)[1:], [[50, np.nan, 60], [2, 9999, 9000]])
    assert "9999 in GR" in messages(file)


@pytest.mark.parametrize("separator", ",;\t")
def test_a_table_may_open_with_hundreds_of_empty_rows(read, tmp_path, separator):
    rows = ["DEPTH,GR,DT", *(f"{depth},," for depth in range(1, 401)), "401,50,100"]
    file = read("\n".join(rows).replace(",", separator))
    assert (file.index.values.size, file.curves[1].values[-1]) == (401, 100)
    assert file_kind(tmp_path / "a") == "well"


def test_a_short_row_shifts_nothing(read):
    file = read(las_text(rows=[ROWS[0], "1000.5 76.2 2.31", ROWS[2]]))
    assert_array_equal(columns(file), np.array(VALUES)[:, ::2])
    assert "line 14" in messages(file)
    with pytest.raises(InputError, match="wrapped row from line 15"):
        read(las_text(rows=[*WRAPPED[:3], "76.2 2.31", *WRAPPED[4:]], wrap="YES"))


def test_columns_that_the_header_does_not_match_need_names(read):
    with pytest.raises(NeedsSettingError, match="3 curves are named but the rows have 4"):
        read(las_text(CURVES[:3]))
    file = read(las_text(CURVES[:3]), column_names="DEPT,GR,DT,RHOB")
    assert [(x.unit, x.role) for x in file.curves[1:]] == [("US/F", "vp"), ("", "density")]


def test_a_file_cut_in_a_number_loses_that_number(read):
    text = las_text(rows=ROWS[:2], well=["STOP.M 1200 :"])
    file = read(text[: text.index("2.31") + 3])
    assert_array_equal(file.curves[2].values, [2.25, np.nan])
    assert "cut short" in messages(file)


def test_one_well_of_several_is_chosen_by_name(read):
    table = "WELL,DEPTH_MD,GR\n15/9-1,10,50\n15/9-1,11,51\n15/9-2,10,70\n"
    with pytest.raises(NeedsSettingError, match="15/9-1, 15/9-2"):
        read(table)
    file = read(table, well_name="15_9-2")
    assert (file.well_name, file.curves[0].values.tolist()) == ("15/9-2", [70])


def test_the_header_gives_the_name_and_site_in_either_version(read):
    well = ["WELL. WELL: B: 2", "LOC. LOCATION: X = 606554.5 Y = 6080126", "KB. 100:", "GL. -450:"]
    file = read(las_text(["DEPT.FT", *CURVES[1:]], well=well, version="1.2"))
    assert file.well_name == "B: 2"
    assert file.site == approx((606554.5, 6080126, 30.48, 137.16, None))
    assert file.depth[0] == approx(304.8)


@given(seed=st.integers(0, 2**32 - 1), upward=st.booleans(), unit=st.sampled_from(["M", "F"]))
def test_written_logs_read_back_exactly_here_and_in_lasio(tmp_path_factory, seed, upward, unit):
    random, folder = np.random.default_rng(seed), tmp_path_factory.getbasetemp()
    count = random.integers(2, 30)
    values = random.normal(size=(3, count)) * 10.0 ** random.integers(-12, 12, (3, 1))
    values[random.random(values.shape) < 0.2] = np.nan
    depth = np.cumsum(random.uniform(0.1, 2, count))[:: -1 if upward else 1]
    rows = [" ".join(map(repr, row)) for row in np.array([depth, *values[:2]]).T.tolist()]
    text = las_text([f"DEPT.{unit}", "A.X", "Q.Y"], rows, well=["WELL. Ærø 1 : WELL"])
    (folder / "in.las").write_bytes(text.encode())
    added, parameter = (
        Log("Q", "", "Loss: peak", values[2]),
        Entry("KMIN", "GPa", "36.6", "Mineral"),
    )
    write_las(folder / "out.las", read_logs(folder / "in.las", WellOptions()), [added], [parameter])
    expected, theirs = [depth, values[0], values[2]], lasio.read(folder / "out.las")
    assert_array_equal(theirs.data.T, expected)
    assert_array_equal(columns(read_logs(folder / "out.las", WellOptions())), expected)
    header = theirs.well.WELL.value, theirs.curves[0].unit, theirs.params.KMIN.value
    assert header == ("Ærø 1", unit, 36.6)


def test_a_curve_that_was_mislabelled_goes_out_in_its_true_unit(read, tmp_path):
    write_las(tmp_path / "b", read(las_text(["DEPT.M", "PHIE.%"], ["1 0.2", "2 0.3"])))
    assert lasio.read(tmp_path / "b").curves.PHIE.unit == "v/v"


def test_impossible_values_are_gaps():
    assert_array_equal(
        in_si(np.array([0, -5, 100, 1e-320]), Role.VP, "us/ft"), [np.nan] * 2 + [3048, np.nan]
    )
    assert_array_equal(in_si(np.array([101, 150, -1]), Role.WATER_SATURATION, "%"), [1, np.nan, 0])


def test_the_public_las_files_agree_with_lasio_or_are_refused_for_a_reason(field_data):
    refused, compared = set(), 0
    for path in sorted((field_data / "formats/las").rglob("*.las")):
        try:
            file = read_logs(path, WellOptions())
        except InputError:
            refused.add(path.stem)
            continue
        if path.parent.name in {"1.2", "2.0"}:
            assert_array_equal(columns(file), lasio.read(path).data.T)
            compared += 1
    no_rows = {"blank_line", "header_only", "missing_a_section"}
    no_depth = {"alog", "sample_2.0_based", "Good File (SS)"}
    assert (refused, compared) == (no_rows | no_depth | {"issue83", "not_a_las_file"}, 18)
