"""`qdesk timelapse`."""

import numpy as np
import pytest
from pytest import approx

from qdesk.core import Section
from tests.support.files import cube_numbers
from tests.support.lossy_repeats import Repeat, direct_waves, write_pair

LEVELS = "--top 800 --base 950"


@pytest.fixture(scope="module")
def plume(tmp_path_factory):
    case = Repeat(plume=slice(40, 100), noise=0.02)
    return write_pair(tmp_path_factory.mktemp("plume"), case.surveys())


def test_the_plume_has_changed_and_the_rest_has_not(qdesk, plume):
    inside = qdesk("timelapse", *plume, LEVELS, "--traces 41:100 --json").json
    assert inside["inverse_q_change"] == approx(0.04, rel=0.1)
    assert inside["time_shift_ms"] == approx(8, abs=0.7)
    assert (inside["resolved"], inside["traces"]) == (True, 60)
    outside = qdesk("timelapse", *plume, LEVELS, "--traces 1:40 --window 300 --json").json
    assert outside["inverse_q_change_low"] < 0 < outside["inverse_q_change_high"]
    assert outside["time_shift_ms"] == approx(0, abs=0.3)
    assert outside["nrms_percent"] < 15
    assert outside["nrms_unmatched_percent"] > 200 * 0.7 / 2.7  # what the gain alone gives
    assert outside["nrms_reservoir_percent"] < inside["nrms_reservoir_percent"] / 2
    assert "not resolved" in qdesk("timelapse", *plume, LEVELS, "--traces 1:40").out


def test_typed_rock_gives_both_saturations(qdesk, plume):
    """Raji's rock loses 0.0248 at Sw 0.11 and 0.0674 at 0.29."""
    rock = "--saturation --irreducible-saturation 0 --baseline-saturation 0.11"
    found = qdesk("timelapse", *plume, LEVELS, "--traces 41:100 --json", rock).json
    assert found["saturation"]["lower"] == approx(0.28, abs=0.02)
    assert 0.95 < found["saturation"]["upper"] < 1
    assert "soft gas sand" in found["warnings"][-1]


def test_levels_may_be_horizon_files(qdesk, tmp_path):
    case = Repeat(dip=0.002, traces=50, noise=0.02)
    for name, time in (("top", 800), ("base", 950)):
        rows = "".join(f"{x + 1},{time + 2 * x}\n" for x in range(50))
        (tmp_path / f"{name}.csv").write_text("trace,time_ms\n" + rows)
    files = write_pair(tmp_path, case.surveys())
    found = qdesk("timelapse", *files, "--top top.csv --base base.csv --json").json
    assert found["inverse_q_change"] == approx(0.04, rel=0.15)


def test_a_cube_is_chosen_by_its_lines(qdesk, tmp_path):
    inlines, crosslines = cube_numbers(range(1, 9), range(11, 21))
    surveys = Repeat(traces=80, plume=slice(40), noise=0.02, interval=0.004).surveys()
    files = write_pair(tmp_path, surveys, {189: inlines, 193: crosslines})
    found = qdesk("timelapse", *files, LEVELS, "--inlines 1:4 --crosslines 12:19 --json").json
    assert (found["traces"], found["inverse_q_change"]) == (32, approx(0.04, rel=0.15))


def test_gathers_are_stacked(qdesk, tmp_path):
    headers = {21: np.repeat(np.arange(1, 21), 5), 37: np.tile(100 * np.arange(1, 6), 20)}
    files = write_pair(tmp_path, Repeat(interval=0.004, noise=0.03).surveys(), headers)
    found = qdesk("timelapse", *files, LEVELS, "--json").json
    assert (found["traces"], found["inverse_q_change"]) == (20, approx(0.04, rel=0.15))


def test_surveys_may_differ_in_sampling(qdesk, tmp_path):
    baseline, monitor = Repeat(noise=0.01, traces=30).surveys()
    files = write_pair(tmp_path, (baseline, Section(monitor.samples[:, ::2], 0.004)))
    found = qdesk("timelapse", *files, LEVELS, "--json").json
    assert found["inverse_q_change"] == approx(0.04, rel=0.15)
    assert "compared at 4 ms" in found["warnings"][0]


def test_vsps_are_compared_between_depths(qdesk, tmp_path):
    *surveys, times = direct_waves(top=0.4, base=0.46, change=0.05, shift=0.004)
    files = write_pair(tmp_path, surveys, {41: -np.rint(2000 * times).astype(int)})
    found = qdesk("timelapse", *files, "--depths 800 920 --json").json
    assert found["inverse_q_change"] == approx(0.05, rel=0.1)
    assert found["time_shift_ms"] == approx(4, abs=0.4)
    assert qdesk("timelapse", *files, "--depths 800 5000").refused("above and below")


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--top 800", "--base"),
        ("--top 950 --base 800", "below its top"),
        ("--top 800 --base 5000", "below the reservoir"),
        (f"{LEVELS} --traces 90:200", "traces 1 to 100"),
        (f"{LEVELS} --inlines 1:2", "no inlines"),
        (f"{LEVELS} --porosity 0.2", "--saturation"),
        (f"{LEVELS} --depths 1 2", "--depths"),
    ],
)
def test_bad_input_is_refused(qdesk, plume, flags, words):
    assert qdesk("timelapse", *plume, flags).refused(words)


def test_events_come_later_under_the_sleipner_plume_only(qdesk, field_data):
    files = [field_data / f"sleipner/sleipner_{year}.sgy" for year in (1994, 2001)]
    under, away = (
        qdesk("timelapse", *files, "--top 860 --base 1100 --json --traces", traces).json
        for traces in ("100:235", "300:468")
    )
    assert under["time_shift_ms"] > 10
    assert abs(away["time_shift_ms"]) < 1
    assert not away["resolved"]
