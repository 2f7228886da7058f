from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from qdesk.core import InputError
from qdesk.io.errors import NeedsSettingError
from qdesk.io.horizons import HorizonOptions, read_horizons
from qdesk.io.kinds import file_kind

TRACES = {"traces": [0, 1]}
LINES = {"inlines": [376, 376], "crosslines": [914, 916]}
XY = {"x": [620986.5, 621036.5], "y": [6080882.5, 6080883.5]}
IESX = "PROFILE Top Chalk        TYPE 1  4     3d_ci7m.ifdf     m ms\nSNAPPING PARAMETERS 5  0 1\n"
FILES = {
    "our own": ("trace,time_ms\n1,800.5\n2,810\n3,\n", TRACES),
    "seconds": ("Trace No.;TWT [s]\n1;0,8005\n2;0,81\n", TRACES),
    "one-way": ("OWT (ms),Trace\n400.25,1\n405,2\n", TRACES),
    "no header": ("1 800.5\n2 810\n", TRACES),
    "CDPs": ("CDP,Depth,Time\n7,900,800.5\n8,910,810\n", {"cdps": [7, 8]}),
    "OpendTect": (
        '# "Inline"\t"Crossline"\t"Z"\n376\t914\t800.5\n376\t916\t810\n1\t1\t1e30\n',
        LINES,
    ),
    "OpendTect, bare": ("376 914 800.5 5395.6 1\n376 916 810 1e30 1\n", LINES),
    "OpendTect, both": (
        "620986.5 6080882.5 376 914 800.5\n621036.5 6080883.5 376 916 810\n",
        LINES | XY,
    ),
    "Petrel points": (
        "VERSION 1\nBEGIN HEADER\nX\nY\nZ\nEND HEADER\n"
        "620986.5 6080882.5 -800.5\n621036.5 6080883.5 -810\n",
        XY,
    ),
    "Charisma": (
        "INLINE :   376 XLINE :   914 620986.5 6080882.5 800.5\n"
        "INLINE :376 XLINE :916 621036.5 6080883.5 810\n",
        LINES | XY,
    ),
    "IESX 3D": (
        f"{IESX}  6.20986500E+05  6.08088250E+06  0 14   800.50    914.00    914.00  914 I 376 X\n"
        "\t800.5\t1\n"
        "EOD  6.21036500E+05  6.08088350E+06  0 14   810.00    916.00    916.00  916 I 376 X\nEOD",
        LINES | XY,
    ),
    "IESX 2D": (
        f"{IESX}  6.20986500E+05  6.08088250E+06  1 14   800.50     60.00  16382.0014262   2 L1\n"
        "  6.21036500E+05  6.08088350E+06  1 14   810.00     61.00  16383.0014263   2 L1\nEOD\n",
        {"cdps": [16382, 16383]} | XY,
    ),
    "ZMAP": (
        "! a grid\n@top HEADER, GRID, 5\n15, -1.0, , 4, 1\n"
        "2, 2, 620986.5, 621036.5, 6080882.5, 6080883.5\n0, 0, 0\n@\n-1.0 800.5\n810 -1.0\n",
        XY,
    ),
}


@pytest.fixture
def read(tmp_path):
    def read_content(content, **options):
        (tmp_path / "top.txt").write_text(content)
        assert file_kind(tmp_path / "top.txt") == "horizon"
        return read_horizons(tmp_path / "top.txt", HorizonOptions(**options))

    return read_content


def positions(horizon):
    names = ("traces", "inlines", "crosslines", "cdps", "x", "y")
    return {n: getattr(horizon, n).tolist() for n in names if getattr(horizon, n) is not None}


@pytest.mark.parametrize("form", FILES)
def test_every_form_gives_two_way_seconds_at_its_positions(read, form):
    content, expected = FILES[form]
    (horizon,) = read(content).horizons
    assert horizon.times == approx([0.8005, 0.81])
    assert positions(horizon) == expected


@pytest.mark.parametrize(
    "content",
    [
        '# "Inline"\t"Crossline"\t"Z"\n"Top A"\t1\t1\t800\n"Base"\t1\t1\t900\n"Top A"\t1\t2\t800\n',
        "Trace,TWT,Horizon\n1,800,Top A\n2,800,\n1,900,Base\n",
        "trace,Top A (ms),Base (ms)\n1,800,900\n2,800,\n",
    ],
    ids=["OpendTect", "a column of names", "side by side"],
)
def test_a_file_can_hold_several_horizons(read, content):
    found = [(horizon.name, len(horizon), horizon.times[0]) for horizon in read(content).horizons]
    assert found == [("Top A", 2, approx(0.8)), ("Base", 1, approx(0.9))]


def test_guesses_are_doubted_and_can_be_overruled(read):
    content = "10 20 8\n10 21 9\n"
    assert [doubt.settings for doubt in read(content).doubts] == [("columns",), ("time_unit",)]
    settled = read(content, columns="xy", time_unit="ms", one_way=True)
    assert not settled.doubts
    assert positions(settled.horizons[0]) == {"x": [10, 10], "y": [20, 21]}
    assert settled.horizons[0].times == approx([0.016, 0.018])


def test_positions_can_be_chosen_among_those_that_the_file_has(read):
    content = FILES["Charisma"][0]
    assert positions(read(content, columns="xy").horizons[0]) == XY
    with pytest.raises(NeedsSettingError, match="no trace numbers"):
        read(content, columns="trace")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("X,Y,Z (m)\n1,2,800\n", "in depth"),
        ("X,Y,TVDSS\n1,2,800\n", "in depth"),
        (FILES["IESX 2D"][0].replace("m ms", "m m"), "in depth"),
        (FILES["IESX 2D"][0][:-50], "line 4 is not a whole IESX card"),
        (FILES["ZMAP"][0].replace("2, 2,", "99999, 99999,"), "the file holds 4"),
        ("trace,time_s\n1,800\n", "too late"),
        ("trace,time_ms\n0,800\n", "count from 1"),
        ("trace,time_ms\n1.5,800\n", "1.5 cannot be"),
        ("trace,time_ms\n1,1e30\n", "no point"),
        ("trace,amplitude\n1,5\n", "no column of times"),
    ],
)
def test_what_cannot_be_used_is_refused_with_the_cause(read, content, cause):
    with pytest.raises(InputError, match=f"top.txt: .*{cause}"):
        read(content)


@settings(max_examples=400, derandomize=True, deadline=None, database=None)
@given(
    form=st.sampled_from(list(FILES)),
    edits=st.lists(
        st.tuples(
            st.integers(0, 250), st.integers(0, 12), st.text(' \t\n,;."#-e019x(', max_size=3)
        ),
        max_size=4,
    ),
)
def test_a_damaged_file_is_read_or_refused_but_never_crashes(tmp_path_factory, form, edits):
    content = FILES[form][0]
    for position, removed, added in edits:
        at = position % (len(content) + 1)
        content = content[:at] + added + content[at + removed :]
    path = tmp_path_factory.getbasetemp() / "damaged.txt"
    path.write_text(content)
    with suppress(InputError):
        assert all(len(horizon) for horizon in read_horizons(path).horizons)


def test_a_checkshot_is_told_apart_and_is_not_read_as_a_horizon(tmp_path):
    (tmp_path / "top.txt").write_text("MD,TWT\n30,0\n553,544\n")
    assert file_kind(tmp_path / "top.txt") == "checkshot"
    with pytest.raises(InputError, match="does not look like a horizon"):
        read_horizons(tmp_path / "top.txt")
