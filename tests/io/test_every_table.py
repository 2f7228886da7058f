"""What holds for every kind of table: told by content, read however saved, and never a crash."""

import re
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from qdesk.core import InputError
from qdesk.io.kinds import file_kind
from qdesk.io.modelling import read_earth_layers, read_wavelet
from qdesk.io.stress import read_stress_curve
from qdesk.io.vsp import read_breaks
from tests.support.tables import READERS, TEXTS, VALUES, workbook

SPELLINGS = {
    "clean": lambda x: x.encode(),
    "continental": lambda x: x.replace(",", ";").replace(".", ",").encode("cp1252"),
    "Unicode text": lambda x: x.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "titled": lambda x: f"Field Ø\n\n{x},,\n".encode("utf-8-sig"),
    "units on a second line of the cell": lambda x: re.sub(
        r"([\w ]+) (\(.*?\))", r'"\1\n\2"', x
    ).encode(),
}
LAS = (
    "~V\nVERS. 2.0 :\nWRAP. {} :\n~W\nSTRT.M 100 :\nSTOP.M 102 :\nNULL. -999.25 :\nWELL. A : WELL\n"
    "~C\nDEPT.M :\nDT.US/FT :\nRHOB.G/CC :\n~A\n100{}90.5 2.3\n101{}91.5 2.4\n102{}-999.25 2.5\n"
)
SOURCES = [
    *TEXTS.items(),
    ("well", LAS.format("NO", *"   ")),
    ("well", LAS.format("YES", *"\n\n\n")),
]
SCRAPS = st.sampled_from(
    [*(bytes([x]) for x in b'\n\t ,;.-"#~:0\0\xff'), b"", b"nan", b"1e308", b"1e-320", b"9" * 400]
)
EDITS = st.lists(
    st.tuples(st.floats(0, 1), st.sampled_from([0, 1, 4, 30, 9999]), SCRAPS), max_size=4
)


def edited(content, edits):
    for share, length, scrap in edits:
        at = int(share * len(content))
        content = content[:at] + scrap + content[at + length :]
    return content


@pytest.mark.parametrize("spelling", SPELLINGS)
@pytest.mark.parametrize("kind", TEXTS)
def test_a_table_is_known_and_read_however_it_was_saved(tmp_path, kind, spelling):
    (path := tmp_path / "file").write_bytes(SPELLINGS[spelling](TEXTS[kind]))
    assert file_kind(path) == kind
    assert READERS[kind](path) == approx(VALUES[kind])


@pytest.mark.parametrize("kind", TEXTS)
def test_a_table_may_be_a_workbook(tmp_path, kind):
    path = workbook(tmp_path / "file.xlsx", TEXTS[kind])
    assert file_kind(path) == kind
    assert READERS[kind](path) == approx(VALUES[kind])


def test_no_sheet_is_chosen_silently(tmp_path):
    path = workbook(tmp_path / "file.xlsx", TEXTS["q-model"], TEXTS["q-model"])
    with pytest.raises(InputError, match="2 sheets"):
        READERS["q-model"](path)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("65\n59\n59\n61\n", "first-breaks"),
        (
            "shot,depth,time\n" + "".join(f"1,{z},{z / 2}\n" for z in (200, 220, 240)),
            "first-breaks",
        ),
        ("shot,md,time\n1,200,100\n2,400,190\n3,600,270\n", "checkshot"),
        ("md,first break,vertical time\n200,120,100\n400,200,190\n", "checkshot"),
        ("trace,time,q\n1,800,50\n2,801,60\n", "horizon"),
        ("trace,time,amplitude\n1,0,5\n2,4,6\n", "horizon"),
        ("trace,FBase\n1,800\n2,801\n", "horizon"),
        ("depth,thickness,vp,density\n0,900,2500,2.2\n900,50,2600,2.3\n", "layers"),
        ("1,800\n2,801\n3,802\n", "horizon"),
        ("depth,twt,vp,qp\n1000,900,2500,50\n1001,901,2600,60\n", "well"),
        ("depth,h,vp,density\n1000,1,2500,2.2\n1001,1,2600,2.3\n", "well"),
        ("depth,pressure,vp,vs\n1000,10,2500,1200\n1001,11,2600,1300\n", "well"),
        ("top,q\nseabed.csv,150\nseal.csv,80\n", "q-model"),
    ],
)
def test_lookalikes_are_told_apart(tmp_path, text, kind):
    (tmp_path / "file").write_text(text)
    assert file_kind(tmp_path / "file") == kind


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("layers", TEXTS["layers"] + "Total,1000.5,5300,4.55\n"),
        ("layers", "name h vp density\nGas sand 900 2400 2.25\nShale 100 2900 2.3\n"),
        ("q-model", "base time,top time,q\n900,0,150\n1200,900,80.5\n2000,1200,45\n"),
        ("wavelet", "amplitude,time\n-0.5,-2\n1,0\n-0.25,2\n"),
        ("wavelet", "sample,ms,w\n0,-2,-0.5\n1,0,1\n2,2,-0.25\n"),
        ("first-breaks", "220 91.5\n240 99\n260 130\n"),
    ],
)
def test_totals_and_other_columns_change_nothing(tmp_path, kind, text):
    (tmp_path / "file").write_text(text)
    assert READERS[kind](tmp_path / "file") == approx(VALUES[kind])


def test_units_count_on_a_row_of_their_own(tmp_path):
    (path := tmp_path / "file").write_text("h,vp,density\nft,ft/s,g/cc\n1000,8000,2\n9,9000,2\n")
    assert read_earth_layers(path)[0] == approx({"thickness": 304.8, "vp": 2438.4, "density": 2000})
    path.write_text("pressure,vp,vs\nbar,m/s,km/s\n10,3000,1.5\n20,4000,1.5\n")
    curve, _ = read_stress_curve(path)
    assert [*curve.pressures, *curve.bulk] == approx([1e6, 2e6, 6e6, 13e6])
    path.write_text("time,amplitude\nms,-\n-0.01,0\n0,1\n0.01,0\n")
    assert read_wavelet(path)[1] == approx(1e-5)


@pytest.mark.parametrize("cell", ["", "-", "inf", "∞", "None"])
def test_a_layer_can_be_left_without_loss_on_purpose(tmp_path, cell):
    (path := tmp_path / "file").write_bytes(f"h,vp,qp,rho\n9,2400,{cell},2\n,2900,80,2\n".encode())
    assert [x.get("qp") for x in read_earth_layers(path)] == [None, 80]


def test_a_depth_and_a_time_are_not_one_number_in_thousands(tmp_path):
    (tmp_path / "file").write_text("200 137\n220 145\n")
    assert read_breaks(tmp_path / "file").times.tolist() == [137, 145]


def test_a_spreadsheets_error_keeps_its_place_among_bare_times(tmp_path):
    (tmp_path / "file").write_text("65\n#N/A\n70\n75\n")
    assert read_breaks(tmp_path / "file").times[2:].tolist() == [70, 75]


@pytest.mark.parametrize(
    ("kind", "text", "cause"),
    [
        ("tops", "Top,MD\nSeal,about 900\nSand,1020\nBase,1100\n", '"about 900" on line 2'),
        ("tops", "Top,MD\nSeal,900\nSand,1020?\nBase,1100\n", '"1020?" on line 3'),
        ("q-model", "top,q\n0,150\n900,5,80\n", "line 3 has 3 values"),
        ("q-model", "top\tq\n0\t150\n900\t1,000\n", "decimals or thousands"),
        ("q-model", "base time,q\n900,150\n1200,80\n", "tops must be in ms"),
        ("q-model", "time,average q\n900,150\n1200,80\n", "interval Q"),
        ("layers", "top (ms),vp,density\n0,2000,2.1\n900,2500,2.2\n", "in time"),
        ("layers", "h;vp;density\n1,200;2400;2250\n100;2900;2300\n", "decimals or thousands"),
        ("layers", "h,vp,rho,qp\n90,2400,2.2,#DIV/0!\n,2900,2.3,80\n", "qp on line 2 is #DIV/0!"),
        ("layers", "h,vp,rho,qp\n90,2400,2.2,50\n,2900,2.3,n/a\n", "qp on line 3 is n/a"),
        ("layers", "h,vp,vs,rho\n90,2400,NaN,2.2\n,2900,1400,2.3\n", "vs on line 2 is NaN"),
        ("layers", "h,vp,rho\n9,2400,2\n#REF!,#REF!,#REF!\n,2900,2\n", "line 3 has no thickness"),
        ("q-model", "top,q\nseabed.csv,n/a\n900,80\n", "line 2 is not a layer"),
        ("q-model", "top,q\nseabed,#N/A\n900,80\n", "line 2 is not a layer"),
        ("q-model", "top,q,gamma\n0,150,\n900,80,#VALUE!\n", "gamma on line 3 is #VALUE!"),
        ("q-model", "top,q\n0,150\n0.9,80\n", "look like seconds"),
        ("q-model", "trace,time\n100,800\n200,810\n", "tops must be in ms"),
        ("layers", "thickness,vp,density\n900,2400,2,25\n100,2900,2,3\n", "line 2 has 4 values"),
    ],
)
def test_what_would_be_misread_is_refused_by_line(tmp_path, kind, text, cause):
    (tmp_path / "file").write_text(text)
    with pytest.raises(InputError, match=re.escape(cause)):
        READERS[kind](tmp_path / "file")


@pytest.fixture(scope="module")
def scratch(tmp_path_factory):
    return tmp_path_factory.mktemp("damaged") / "file"


@pytest.mark.parametrize(("kind", "text"), SOURCES, ids=[kind for kind, _ in SOURCES])
@given(edits=EDITS)
def test_a_damaged_table_is_read_or_refused_by_name(scratch, kind, text, edits):
    scratch.write_bytes(edited(text.encode(), edits))
    refusals = []
    for read in (file_kind, READERS[kind]):
        try:
            read(scratch)
        except InputError as error:
            refusals.append(str(error))
    assert all(each.startswith(scratch.name) for each in refusals)


@settings(max_examples=25)
@given(edits=EDITS)
def test_a_damaged_workbook_is_read_right_or_refused(scratch, edits):
    content = workbook(scratch, TEXTS["checkshot"]).read_bytes()
    scratch.write_bytes(edited(content, edits))
    with suppress(InputError):
        assert file_kind(scratch) == "checkshot"
        assert READERS["checkshot"](scratch) == approx(VALUES["checkshot"])
