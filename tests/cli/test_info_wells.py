from pytest import approx

from tests.support.wells import las_text


def test_a_well_gives_its_rows_depths_and_curves(qdesk, tmp_path):
    (tmp_path / "a.dat").write_text(las_text(["DEPT.F", "GR.GAPI", "DT.US/F", "X9.G/C3"]))
    info = qdesk("info a.dat --json").json
    assert [info[key] for key in ("kind", "rows", "top_m", "warnings")] == ["well", 3, 304.8, []]
    assert [(x["name"], x["unit"], x["role"]) for x in info["curves"]] == [
        ("DEPT", "F", "depth"),
        ("GR", "GAPI", "gamma-ray"),
        ("DT", "US/F", "vp"),
        ("X9", "G/C3", None),
    ]
    assert "DT (US/F): vp in us/ft" in qdesk("info a.dat").out


def test_flags_correct_roles_and_units_and_end_the_warnings(qdesk, tmp_path):
    (tmp_path / "a.csv").write_text("DEPTH,DT,GR,GR\n1,160,2.1,50\n2,165,2.2,60\n")
    assert "Settle it with --curve" in qdesk("info a.csv").err
    info = qdesk("info a.csv --json --depth-unit ft --curve dt=vp:us/m --curve GR#1=density").json
    assert [x["read_as"] for x in info["curves"]] == ["ft", "us/m", "g/cm3", "API"]
    assert info["warnings"] == []
    assert qdesk("info a.csv --curve AC=vp").refused("no curve AC", "DT")
    assert qdesk("info a.csv --curve DT=speed").refused("--curve", "gamma-ray")
    assert qdesk("info a.csv --curve DT=vp:kg").refused("DT", "us/ft")


def test_a_table_without_a_header_is_told_by_the_names_given(qdesk, tmp_path):
    (tmp_path / "a.txt").write_text("500 260\n1000 490\n")
    assert qdesk("info a.txt --json").json["kind"] == "horizon"
    info = qdesk("info a.txt --json --column-names tvdss,time --one-way").json
    assert [info[x] for x in ("kind", "depth_reference", "latest_ms")] == [
        "checkshot",
        "subsea",
        980,
    ]


def test_tops_and_surveys_are_described(qdesk, tmp_path):
    (tmp_path / "tops").write_text("Name,MD (m)\nSand,1200.5\nChalk,900\n")
    (tmp_path / "survey").write_text("MD (m),INC,AZI\n0,60,90\n1000,60,90\n")
    assert qdesk("info tops --json").json["tops"][0] == {"name": "Chalk", "depth_m": 900}
    info = qdesk("info survey --json").json
    assert (info["kind"], info["tvd_m"], info["east_m"]) == ("deviation", 500, approx(866.025))
