import pytest
from numpy import nan
from numpy.testing import assert_array_equal

from qdesk.core import InputError
from qdesk.io import text
from qdesk.io.table import parse_table
from qdesk.io.text import read_text

CLEAN = "depth (m),time (ms)\n900,990.5\n1000,1234.25\n"
SPELLINGS = {
    "semicolons and decimal commas": "depth (m);time (ms)\n900;990,5\n1.000;1.234,25\n",
    "quoted thousands": '"depth (m)","time (ms)"\n900,990.5\n"1,000","1,234.25"\n',
    "spaced thousands": "depth [m]\ttime [ms]\n900\t990,5\n1 000\t1\u00a0234,25\n",
    "spaces and decimal commas": "depth (m) time (ms)\n  900   990,5\n 1000  1234,25\n",
    "bars": "depth_m | time_ms\n--- | ---\n900 | 9.905e2\n1000 | 1.23425D+03\n",
    "a units row": "depth,time\nm,msec\n900,990.5\n1000,1234.25\n",
    "titles": f"sep=,\nWell 12, run 3\n2024,\n\n{CLEAN}",
    "comments": "! made today\n# depth (m),time (ms)\n900,990.5\n# 950,1000\n1000,1234.25\n",
    "blank rows and footers": f"{CLEAN},\n\nTotal,2224.75\nEnd of report\n\x1a",
    "a repeated header": CLEAN.replace("\n1000", "\ndepth (m),time (ms)\n1000"),
    "trailing separators": CLEAN.replace("\n", ",,\r\n"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "numbered names": "# 1: depth (m)\n# 2: time (ms)\n# - - -\n900 990.5\n1000 1234.25",
    "two to a comment": "#\tdepth_m\ttime_ms\tdepth_m\ttime_ms\n#\t900\t990.5\t1000\t1234.25",
}


@pytest.fixture
def table(tmp_path):
    def read(content, encoding="utf-8"):
        (tmp_path / "table.txt").write_bytes(content.encode(encoding))
        return parse_table(read_text(tmp_path / "table.txt"))

    return read


def contents(table):
    return [(column.name, column.unit, column.numbers().tolist()) for column in table.columns]


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_an_ordinary_table_reads_as_a_clean_one(table, spelling):
    result = table(SPELLINGS[spelling])
    assert contents(result) == [("depth", "m", [900, 1000]), ("time", "ms", [990.5, 1234.25])]
    assert not result.doubts


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *[(e, "Åsgard Fm") for e in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")],
        ("cp1252", "Åsgard Fm"),
        ("cp1251", "Кровля баженовской свиты"),
    ],
)
def test_names_survive_any_encoding(table, encoding, name):
    assert table(f"553.6 {name}\n612.9 FS11\n", encoding).columns[1].labels == [name, "FS11"]


@pytest.mark.parametrize("null", ["", "NaN", "n/a", "#N/A", "-", "*****", "1e30", "-999.25"])
def test_nulls_are_nan(table, null):
    assert_array_equal(table(f"a,b\n1,{null}\n2,5\n3,6\n").columns[1].numbers(), [nan, 5, 6])


@pytest.mark.parametrize("header", ["", "a,b,c\n"])
def test_text_among_numbers_fails_only_its_own_column_and_names_the_line(table, header):
    columns = table(f"{header}1,2,3O\n4,5,6\n7,8,9\n").columns
    assert columns[0].numbers().tolist() == [1, 4, 7]
    with pytest.raises(InputError, match=f'"3O" on line {1 + bool(header)} '):
        columns[2].numbers()


def test_decimal_commas_between_commas_are_refused(table):
    with pytest.raises(InputError, match="line 2 has 3 values"):
        table("trace,time\n1,990,5\n2,991,5\n")


def test_a_comma_that_could_be_either_mark_is_doubted(table):
    assert "1,234" in table("a;b\n1;1,234\n").doubts[0].message


def test_a_short_row_between_spaces_does_not_shift_values(table):
    result = table("1 2 3\n4 6\n7 8 9\n")
    assert result.columns[1].numbers().tolist() == [2, 8]
    assert "line 2" in result.doubts[0].message


def test_too_many_rows_are_refused(table, monkeypatch):
    monkeypatch.setattr(text, "MAX_LINES", 2)
    with pytest.raises(InputError, match="more than 2 lines"):
        table(CLEAN)
