import numpy as np
import pytest
from pytest import approx

from tests.support import earths, files, surveys


def test_q_between_two_times(qdesk, line_file):
    found = qdesk("estimate", line_file, "--top 500 --base 1300 --json").json
    assert found["resolved"]
    assert found["q"] == approx(1 / found["inverse_q"]) == approx(surveys.Q, rel=0.12)
    assert found["inverse_q_low"] < found["inverse_q"] < found["inverse_q_high"]
    assert f"{found['q']:.0f}" in qdesk("estimate", line_file, "--top 500 --base 1300").out


def test_the_flags_reach_the_estimate(qdesk, line_file):
    flags = "--window 300 --band 10 45 --traces 11:110 --method spectral-ratio --json"
    found = qdesk("estimate", line_file, "--top 500 --base 1300", flags).json
    assert (found["window_ms"], found["band_hz"], found["traces"]) == (300, [10, 45], 100)


def test_horizon_files_are_levels_and_only_their_common_traces_count(qdesk, line_file, tmp_path):
    top, base = surveys.marker_times()
    top[:40] = np.nan
    surveys.write_horizon(tmp_path / "top.csv", top)
    surveys.write_horizon(tmp_path / "base.csv", base)
    found = qdesk("estimate", line_file, "--top top.csv --base base.csv --json").json
    assert found["traces"] == 200
    assert found["separation_ms"] == approx(1000 * np.nanmean(base - top), abs=0.01)


def test_one_of_several_horizons_in_a_file_is_chosen_by_name(qdesk, line_file, tmp_path):
    rows = [
        f"{name},{trace},{time}"
        for name, time in (("A", 500), ("B", 1300))
        for trace in range(1, 241)
    ]
    (tmp_path / "both.csv").write_text("\n".join(["horizon,trace,time_ms", *rows]))
    assert qdesk("estimate", line_file, "--top both.csv --base 1300").refused("A, B", "#NAME")
    found = qdesk("estimate", line_file, "--top both.csv#A --base both.csv#B --json").json
    assert found["separation_ms"] == 800


def test_levels_are_times_on_the_files_own_delayed_axis(qdesk, line_file, tmp_path):
    surveys.write(tmp_path / "late.sgy", surveys.read(line_file), headers={109: [1000] * 240})
    late = qdesk("estimate late.sgy --top 1500 --base 2300 --json").json
    assert late["q"] == approx(
        qdesk("estimate", line_file, "--top 500 --base 1300 --json").json["q"], rel=0.02
    )


def test_not_resolved_is_a_result_and_not_a_failure(qdesk, tmp_path):
    surveys.write(tmp_path / "noise.sgy", np.random.default_rng(0).standard_normal((80, 450)))
    found = qdesk("estimate noise.sgy --top 500 --base 1300 --json").json
    assert (found["resolved"], found["q"]) == (False, None)
    assert found["reason"]


def test_one_line_of_a_cube(qdesk, cube_file):
    assert (
        qdesk("estimate", cube_file, "--top 500 --base 1300 --inline 104 --json").json["traces"]
        == 60
    )
    assert qdesk("estimate", cube_file, "--top 500 --base 1300 --inline 105").refused(
        "no inline 105"
    )


def test_depth_data_are_declined(qdesk, tmp_path):
    files.segy_file(
        tmp_path / "z.sgy", files.noise(20, 450), text=files.text_block("C 9 Depth min: -4502")
    )
    assert qdesk("estimate z.sgy --top 500 --base 1300").refused("depth")


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--top 1300 --base 500", "below the top"),
        ("--top 500 --base 9000", "outside the record"),
        ("--top 500 --base nowhere.csv", "nowhere.csv"),
        ("--top nan --base 1300", "--top"),
        ("--top 500", "--base"),
        ("--top 500 --base 1300 --window 0", "--window"),
        ("--top 500 --base 1300 --window 4", "window"),
        ("--top 500 --base 1300 --band 60 10", "--band"),
        ("--top 500 --base 1300 --band 10 300", "Nyquist"),
        ("--top 500 --base 1300 --traces 9:999", "last trace"),
        ("--top 500 --base 1300 --traces 0:5", "--traces"),
        ("--top 500 --base 1300 --method guess", "--method"),
    ],
)
def test_bad_input_names_its_cause(qdesk, line_file, flags, cause):
    assert qdesk("estimate", line_file, flags).refused(cause)


@pytest.mark.parametrize("band", ["--band 10 60", ""])
def test_attenuation_added_to_penobscot_is_recovered(qdesk, field_data, tmp_path, band):
    line = field_data / "penobscot" / "penobscot_xl1155.sgy"
    t_star = np.arange(1501) * 0.004 / 100
    surveys.write(
        tmp_path / "more.sgy",
        earths.direct_attenuation(surveys.read(line), t_star, 0.004, reference=30),
    )
    flags = f"--top 1000 --base 2500 --window 500 --traces 101:601 {band} --json"
    before, after = (
        qdesk("estimate", each, flags).json["inverse_q"] for each in (line, "more.sgy")
    )
    assert after - before == approx(0.01, rel=0.12)
