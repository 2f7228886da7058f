import numpy as np
import pytest
from pytest import approx

from qdesk.core import InputError
from qdesk.io.kinds import file_kind
from qdesk.io.wells import WellOptions, read_checkshot, read_deviation, read_tops

PLAIN = WellOptions()


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "a.txt").write_text(text, encoding="utf-8")
        return tmp_path / "a.txt"

    return save


@pytest.mark.parametrize(
    "text",
    [
        "304.8\tSand 2\n609.6\tØvre Brent\n",
        "304.8 Sand 2\n609.6 Øvre Brent\n",
        "304,8 Sand 2\n609,6 Øvre Brent\n",
        "304.8,Sand 2\n609.6,Øvre Brent\n",
        "Name,MD\nSand 2,1000 ft\nØvre Brent,2000 ft\n",
        "Name MD\nSand 2 304.8\nØvre Brent 609.6\n",
        "Formation, Top depth (ft)\nØvre Brent, 2000\nSand 2, 1000\n",
        "X;Y;Z;MD;Surface;Well\n5;6;-280;304,8;Sand 2;A\n5;6;-580;609,6;Øvre Brent;A\n",
    ],
)
def test_tops_read_alike_however_they_are_written(saved, text):
    tops = read_tops(saved(text), PLAIN)
    assert (tops.names, tops.reference) == (("Sand 2", "Øvre Brent"), "md")
    assert (tops.depth, file_kind(saved(text))) == (approx([304.8, 609.6]), "tops")


@pytest.mark.parametrize(
    ("text", "reference"),
    [
        ("304.8 0.3\n914.4 0.8\n1524 1.2\n", "md"),
        ("0.3 304.8\n0.8 914.4\n1.2 1524\n", "md"),
        ("MD (ft),TWT (ms)\n5000,1200\n3000,800\n1000,300\n", "md"),
        ("Z,OWT\n-304.8,-150\n-914.4,-400\n-1524,-600\n", "subsea"),
        ("# One-way times\nTVD Time Vint\n304.8 0.15 2e3\n914.4 0.4 2e3\n1524 0.6 3e3\n", "tvd"),
        ("Depth (TVDSS),TWT\n304.8 m,300\n914.4 m,800\n1524 m,1200\n", "subsea"),
    ],
)
def test_checkshots_read_alike_however_they_are_written(saved, text, reference):
    file = read_checkshot(saved(text), PLAIN)
    assert (file.depth, file.time) == (approx([304.8, 914.4, 1524]), approx([0.3, 0.8, 1.2]))
    assert (file.reference, file_kind(saved(text))) == (reference, "checkshot")


def test_a_guess_about_a_checkshot_names_the_setting_that_ends_it(saved):
    path = saved("1000.5 400\n2000 700\n")
    asked = {name for doubt in read_checkshot(path, PLAIN).doubts for name in doubt.settings}
    assert asked == {"depth_unit", "depth_reference", "travel_time"}
    file = read_checkshot(path, WellOptions("ft", "tvd", "ms", "one-way"))
    assert (file.depth[1], file.time[1], file.doubts) == (approx(609.6), approx(1.4), ())


@pytest.mark.parametrize("wild", [9, 0.01])
def test_a_wild_time_costs_only_its_level(saved, wild):
    file = read_checkshot(saved(f"MD,TWT\n100,0.1\n200,0.2\n300,{wild}\n400,0.4\n500,0.5\n"), PLAIN)
    assert file.depth.tolist() == [100, 200, 400, 500]
    assert any("1 in all" in doubt.message for doubt in file.doubts)


@pytest.mark.parametrize(
    "text",
    [
        "0 0 0\n500 0 0\n1442.4778 90.0 90\n1542.4778 89.999999 90\n",
        "MD(m);Azimuth;Incl\n500;;0\n1442,4778;90;90\n1542,4778;90;90\n",
        "#\tDepth\tDev\tAzi\tDepth\tDev\tAzi\n#\t0\t0\t0\t500\t0\t0\n#\t1442.4778\t90\t90\t1542.4778\t90\t90\n",
    ],
)
def test_a_quarter_circle_ends_a_radius_down_and_across(saved, text):
    file = read_deviation(saved(text), PLAIN)
    assert (file.vertical[-1], file.east[-1], file.north[-1]) == approx((1100, 700, 0), abs=1e-3)
    assert np.interp(500 + 100 * np.pi, file.depth, file.vertical) == approx(800, abs=0.02)
    assert file_kind(saved(text)) == "deviation"


@pytest.mark.parametrize(
    "text",
    [
        "606000\t6080000  -30  0\n606000\t6080000\t70\t100\n606300\t6080000\t470\t600\n",
        "MD X Y Z\n0 606000 6080000 30\n100 606000 6080000 -70\n600 606300 6080000 -470\n",
    ],
)
def test_a_track_gives_the_wellhead_and_the_datum(saved, text):
    file = read_deviation(saved(text), PLAIN)
    assert (file.vertical.tolist(), file.east.tolist()) == ([0, 100, 500], [0, 0, 300])
    assert (file.site[:3], file_kind(saved(text))) == ((606000, 6080000, 30), "deviation")


@pytest.mark.parametrize(
    ("reader", "text", "cause"),
    [
        (read_deviation, "MD,INC,AZI\n0,0,0\n100,200,0\n", "between 0° and 180°"),
        (read_deviation, "MD,TVD\n0,0\n100,328\n", "faster than the measured depth"),
        (read_deviation, "MD,INC,AZI\n0,0,0\n50,1,2\n100,x,0\n", "line 4 is not a number"),
        (read_checkshot, "MD,TWT\n100,0.5\n200,0.4\n300,0.3\n400,0.2\n", "do not rise"),
        (read_tops, "1 2\n3 4\n", "a column of names"),
    ],
)
def test_a_wrong_table_is_refused_with_its_name_and_the_cause(saved, reader, text, cause):
    with pytest.raises(InputError, match=f"a.txt: .*{cause}"):
        reader(saved(text), PLAIN)


@pytest.mark.parametrize(
    "text",
    [
        "1 800.5\n2 801\n3 802\n",
        "10 20 0.8\n11 20 0.81\n12 20 0.82\n",
        "0 0 1.2\n12.5 0 1.21\n25 0 1.22\n",
        "Top 1 800\nTop 2 801\nTop 3 802\nBase 1 900\nBase 2 901\nBase 3 902\n",
        "X,Y,Depth,Porosity\n0,0,1500,0.2\n25,0,1501,0.21\n50,0,1502,0.2\n",
        "X,Y,MD\n0,0,1500\n25,0,1501\n50,0,1502\n",
        "Row,Col,Z\n1,1,1500\n1,2,1501\n1,3,1502\n",
        "SP,Time,Depth\n1,800,1500\n2,801,1501\n",
        "trace,depth_m\n1,1500\n2,1501\n",
    ],
)
def test_horizons_are_still_horizons(saved, text):
    assert file_kind(saved(text)) == "horizon"


def test_minimum_curvature_follows_the_positions_that_petrel_wrote(field_data):
    path = field_data / "volve/well_f12_deviation.asc"
    theirs = read_deviation(path, PLAIN)
    ours = read_deviation(path, WellOptions(column_names="md,a,b,c,d,e,f,g,inc,h,azi"))
    assert np.interp(theirs.depth, ours.depth, ours.vertical) == approx(theirs.vertical, abs=1e-5)
    # Petrel's offsets are on the map, which has UTM's scale factor.
    assert np.interp(theirs.depth, ours.depth, ours.east) == approx(theirs.east, abs=0.2)


def test_the_public_horizons_keep_their_kind(field_data):
    assert {file_kind(path) for path in (field_data / "horizons").iterdir()} == {"horizon"}
