import numpy as np
import pytest
from pytest import approx

from tests.support import surveys, ties

EARTH = ties.Earth(1)


@pytest.fixture
def files(tmp_path):
    EARTH.write_las(tmp_path / "well.las", "DT", "RHOB")
    EARTH.write_las(tmp_path / "timed.las", "DT", "RHOB", "TWT")
    EARTH.write_checkshot(tmp_path / "shots.csv")

    def shoot(trace, **axis):
        samples = ties.noisy(np.random.default_rng(0), trace, 0.2)
        ties.write_line(tmp_path / "in.sgy", samples, placed=False, **axis)

    shoot(EARTH.trace())
    return shoot


@pytest.mark.parametrize(("phase", "shift"), [(0, 0), (180, 0), (65, 37), (-110, -58)])
@pytest.mark.parametrize("well", ["well.las --checkshot shots.csv", "timed.las"])
def test_phase_and_shift_are_found(qdesk, files, well, phase, shift):
    files(EARTH.trace(phase, shift / 1000))
    found = qdesk(f"tie in.sgy {well} --json").json
    assert (found["phase_deg"] - phase + 180) % 360 == approx(180, abs=10)
    assert found["shift_ms"] == approx(shift, abs=1)
    assert found["predictability"] > 0.9 > 0.6 > found["chance_predictability"]
    assert found["phase_error_deg"] == approx(np.degrees(np.sqrt(found["nmse"] / 2)))
    assert found["bandwidth_hz"] == approx(38, abs=8)
    assert found["verdict"] == "good"
    assert any("reversed" in text for text in found["warnings"]) == (phase == 180)


@pytest.mark.parametrize(("interval", "start"), [(0.001, 0.4), (0.002, -0.1), (0.003, 0.75)])
def test_any_sampling_and_start_time_will_do(qdesk, files, interval, start):
    axis = {"interval": interval, "start": start}
    files(EARTH.trace(45, 0.012, count=round(1.5 / interval), **axis), **axis)
    found = qdesk("tie in.sgy timed.las --json").json
    assert found["phase_deg"] == approx(45, abs=10)
    assert found["shift_ms"] == approx(12, abs=1)


def test_a_sonic_log_alone_is_enough(qdesk, files, tmp_path):
    EARTH.write_las(tmp_path / "sonic.las", "DT")
    found = qdesk("tie in.sgy sonic.las --replacement-velocity 1800 --json").json
    assert found["shift_ms"] == approx(600 - 2000 * 600 / 1800, abs=2)
    assert (found["verdict"], found["time_source"]) == ("good", "sonic")
    assert "Gardner" in found["warnings"][0]


def test_unrelated_seismic_is_no_better_than_chance(qdesk, files):
    files(ties.Earth(2).trace())
    found = qdesk("tie in.sgy timed.las --from 700 --to 1500 --json").json
    assert found["chance_predictability"] - 0.2 < found["predictability"]
    assert (found["verdict"], found["window_ms"]) == ("chance", [700, 1500])
    assert "No better than chance" in qdesk("tie in.sgy timed.las").out


def test_the_trace_is_the_one_asked_for(qdesk, files):
    files(np.array([ties.Earth(2).trace(), EARTH.trace(), ties.Earth(3).trace()]))
    grades = [qdesk(f"tie in.sgy timed.las --trace {n} --json").json["verdict"] for n in (1, 2)]
    assert grades == ["chance", "good"]


def test_the_wavelet_is_written_with_its_peak_at_time_zero(qdesk, files, tmp_path):
    files(EARTH.trace(0, 0.03))
    for name in ("w.csv", "w.sgy"):
        assert qdesk(f"tie in.sgy timed.las --wavelet-length 128 --output {name}").status == 0
    times, wavelet = np.loadtxt(tmp_path / "w.csv", delimiter=",", skiprows=1).T
    assert (times[0], times[wavelet.argmax()]) == (-64, 0)
    assert surveys.read(tmp_path / "w.sgy")[0] == approx(wavelet, rel=1e-5)
    assert qdesk("info w.sgy --json").json["start_ms"] == -64
    assert qdesk("tie in.sgy timed.las --output w.csv").refused("--force")
    assert qdesk("tie in.sgy timed.las --output in.sgy --force").refused("in.sgy")


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--from 700", "both --from and --to"),
        ("--from 900 --to 700", "earlier"),
        ("--from 3000 --to 3500", "misses the seismic"),
        ("--from 100 --to 500", "misses the logs"),
        ("--from 700 --to 800 --wavelet-length 200", "longer than the wavelet"),
        ("--from 700 --to 708", "longer than the wavelet"),
        ("--trace 2", "traces 1 to 1"),
        ("--trace 0", "at least 1"),
        ("--curve DT=none", "no sonic"),
        ("--shift 1900", "miss the seismic"),
        ("--checkshot nothing.csv", "nothing.csv"),
        ("--domain depth", "in depth"),
    ],
)
def test_bad_input_is_refused_in_one_line(qdesk, files, flags, words):
    assert qdesk(f"tie in.sgy timed.las {flags}").refused(words)


def test_dead_traces_and_gathers_are_refused(qdesk, files, gather_file, tmp_path):
    ties.write_line(tmp_path / "dead.sgy", np.zeros(500))
    assert qdesk("tie dead.sgy timed.las").refused("dead")
    assert qdesk("tie", gather_file, "timed.las").refused("gathers")


@pytest.mark.parametrize("window", ["", "--from 2450 --to 2950"])
def test_torosa_ties_well(qdesk, field_data, window):
    seismic = field_data / "poseidon/Torosa1_seismic_alongwell_0_0.sgy"
    well = field_data / "poseidon/Torosa1_TZV_DEPTH_CS_CALIBRATED_LOGS.LAS"
    found = qdesk("tie", seismic, well, f"{window} --json").json
    assert found["predictability"] >= 0.8
    assert (found["verdict"], found["shift_ms"]) == ("good", approx(9, abs=4))


def test_l30_ties_from_its_sonic_near_where_it_was_drilled(qdesk, field_data):
    files = field_data / "penobscot/penobscot_xl1155.sgy", field_data / "penobscot/L-30.las"
    assert qdesk("tie", *files, "--well-lines 1177 1155 --json").json["verdict"] == "good"
    assert qdesk("tie", *files, "--json").json["trace"] == approx(178, abs=5)


def test_f02_s_time_table_is_doubted(qdesk, field_data):
    files = field_data / "f3/f3_il362.sgy", field_data / "f3/F02-1_logs.las"
    found = qdesk("tie", *files, "--checkshot", field_data / "f3/F02-1_TD.txt", "--json").json
    assert (found["trace"], found["verdict"]) == (37, "chance")
    assert any("swings" in text for text in found["warnings"])
