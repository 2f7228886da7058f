import numpy as np
import pytest
from pytest import approx

from tests.support import files, surveys


def test_seismic_is_described_whatever_its_extension(qdesk, line_file, tmp_path):
    (tmp_path / "line.csv").write_bytes(line_file.read_bytes())
    info = qdesk("info line.csv --json").json
    shape = [
        info[key] for key in ("kind", "traces", "samples", "interval_ms", "start_ms", "warnings")
    ]
    assert shape == ["seismic", 240, 450, 4, 0, []]
    assert info["rms"] == approx(np.sqrt(np.mean(surveys.read(line_file).astype(float) ** 2)))


def test_a_cube_gives_its_line_ranges_in_a_table(qdesk, cube_file):
    table = qdesk("info", cube_file).out
    assert "100 to 110" in table
    assert "500 to 559" in table


def test_a_horizon_gives_its_points(qdesk, tmp_path):
    surveys.write_horizon(tmp_path / "top.sgy", [0.5, np.nan, 0.52, 0.53])
    info = qdesk("info top.sgy --json").json
    assert (info["kind"], info["points"]) == ("horizon", 3)


def test_nan_samples_are_left_out_and_reported(qdesk, tmp_path):
    samples = np.full((4, 50), 3, np.float32)
    samples[1, 5:10] = np.nan
    files.segy_file(tmp_path / "holes.sgy", samples)
    outcome = qdesk("info holes.sgy --json")
    assert outcome.json["rms"] == 3
    assert outcome.json["warnings"][0] in outcome.err


def test_a_missing_interval_names_the_flag_that_gives_it(qdesk, tmp_path):
    files.segy_file(tmp_path / "bare.sgy", files.noise(), interval=0)
    assert qdesk("info bare.sgy").refused("bare.sgy", "--sample-interval")
    assert qdesk("info bare.sgy --sample-interval 0.5 --json").json["interval_ms"] == 0.5


@pytest.mark.parametrize("content", [b"", b"\0" * 5000, b"just words", b"PK\x03\x04broken"])
def test_other_files_are_refused_by_name(qdesk, tmp_path, content):
    (tmp_path / "odd.sgy").write_bytes(content)
    assert qdesk("info odd.sgy").refused("odd.sgy")
