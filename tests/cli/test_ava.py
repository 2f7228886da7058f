"""`qdesk ava`, and through it the whole path from files to intercept and gradient."""

import csv

import numpy as np
import pytest
from pytest import approx

from qdesk.core.modelling import Earth, ricker, zoeppritz
from qdesk.core.rockphysics import Elastic
from qdesk.core.vsp import ExtraLoss, model_shot
from qdesk.io.segy import write_vsp
from tests.support.ava import GAS, VELOCITY, WET, plume, write_line, write_map

GASSY = plume()


def terms(vintage):
    return np.array([vintage["intercept"], vintage["gradient"]], float).T


def test_angle_gathers_give_each_bins_terms_and_class(qdesk, tmp_path):
    path = write_map(tmp_path / "a.sgy", GASSY, gain=-500)
    found = qdesk("ava", path, "--event 1005 --scale -500 --json").json
    assert terms(found["vintages"][0]) == approx(np.where(GASSY[:, None], GAS, WET), abs=0.002)
    assert found["vintages"][0]["class"] == (3 * GASSY).tolist()
    assert found["time_ms"] == approx([1000] * 48, abs=0.3)
    assert found["positions"]["Inline"][7:9] == [10, 12]


def test_q_correction_restores_the_gradient_of_offset_gathers(qdesk, tmp_path):
    path = write_line(tmp_path / "a.sgy", [GAS] * 4, q=60)
    found = qdesk("ava", path, f"--event 1000 --rms-velocity {VELOCITY} --q 60 --json").json
    (own,) = found["vintages"]
    assert terms(own) == approx(np.tile(GAS, (4, 1)), abs=0.012)
    assert min(own["gradient_without_q"]) > -0.07
    assert found["positions"] == {"CDP": [50, 55, 60, 65]}


def test_a_guessed_velocity_is_owned_up_to(qdesk, tmp_path):
    path = write_line(tmp_path / "a.sgy", [GAS] * 2)
    assert "guessed RMS velocity" in qdesk("ava", path, "--event 1000").err


def test_a_monitor_with_another_gain_and_wavelet_changes_only_in_the_plume(qdesk, tmp_path):
    old = write_map(tmp_path / "a.sgy", GASSY & False)
    new = write_map(tmp_path / "b.sgy", GASSY, gain=3, peak=26, static=0.007)
    outcome = qdesk("ava", old, new, "--event 1000 --output points.csv --json")
    change = terms(outcome.json["vintages"][1]) - terms(outcome.json["vintages"][0])
    assert change == approx(np.outer(GASSY, np.subtract(GAS, WET)), abs=0.008)
    with (tmp_path / "points.csv").open(encoding="utf-8-sig") as stream:
        rows = list(csv.DictReader(stream))
    assert [x["Survey"] for x in rows] == ["a.sgy"] * 48 + ["b.sgy"] * 48
    assert float(rows[48]["Change in gradient"]) == approx(change[0, 1])


def test_an_event_under_a_plume_is_followed_through_more_than_half_a_cycle(qdesk, tmp_path):
    old = write_map(tmp_path / "a.sgy", GASSY)
    new = write_map(tmp_path / "b.sgy", GASSY, sag=0.022 * GASSY)
    found = qdesk("ava", old, new, "--event 1000 --top 920 --json").json["vintages"]
    assert terms(found[1]) == approx(terms(found[0]), abs=0.003)


def test_noise_seldom_gives_wet_rock_a_class(qdesk, tmp_path):
    path = write_map(tmp_path / "a.sgy", GASSY, noise=0.01)
    classes = np.array(qdesk("ava", path, "--event 1000 --json").json["vintages"][0]["class"])
    assert (classes[GASSY] == 3).all()
    assert np.count_nonzero(classes[~GASSY]) <= 3


def test_fits_to_noise_are_dropped(qdesk, tmp_path):
    path = write_map(tmp_path / "a.sgy", GASSY, noise=0.01)
    outcome = qdesk("ava", path, "--event 150 --json")
    assert outcome.json["vintages"][0]["gradient"].count(None) > 30
    assert "dropped for their residual" in outcome.err


def test_a_vsps_reflections_give_the_interfaces_terms_once_their_loss_is_undone(qdesk, tmp_path):
    rocks = Elastic(2400, 1100, 2200), Elastic(2900, 1700, 2300)
    earth = Earth([1000, 500], [2400, 2900], [1100, 1700], [2200, 2300], 1 / 50)
    depths, offsets = np.arange(400.0, 1200, 20), np.array([60.0, 250, 450, 650])
    record = {"interval": 0.002, "sample_count": 550, "loss": ExtraLoss(0.5), "reflections": True}
    shots = [model_shot(earth, ricker(35, 0.002), depths, x, **record) for x in offsets]
    sources = np.column_stack([offsets, 0 * offsets])
    write_vsp(
        tmp_path / "v.sgy",
        np.array(shots),
        interval=0.002,
        depths=depths,
        sources=sources,
        well=(0, 0),
    )
    (own,) = qdesk("ava v.sgy --depth 1000 --bin-size 900 --json").json["vintages"]
    squared = np.linspace(0, 0.25, 20)
    exact = zoeppritz(*rocks, np.sqrt(squared) / 2400).reflected.pp.real
    gradient, intercept = np.polyfit(squared, exact, 1)
    assert own["intercept"] == approx([intercept], rel=0.05)
    assert own["gradient"] == approx([gradient], abs=0.04)
    assert own["gradient_without_q"][0] > gradient + 0.1
    assert qdesk("ava v.sgy --depth 300").refused("0 of its 4 shots")
    assert qdesk("ava v.sgy --depth 1000 --q 50").refused("--q goes only with gathers")


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("", "--event"),
        ("--event 5000", "no live traces at 5,000 ms"),
        ("--event 1000 --scale 0", "cannot be zero"),
        ("--event 1000 --rms-velocity 8000 --interval-velocity 300", "lie from 0° to 0°"),
        ("--event 1000 --bins map", "only with a VSP"),
        ("--event 1000 --checkshot x.csv", "only with --well"),
        ("--event 1000 --output a.sgy --force", "a.sgy"),
        ("b.sgy --event 1000", "b.sgy: there is no such file"),
    ],
)
def test_bad_input_is_refused_with_its_cause(qdesk, tmp_path, flags, words):
    assert qdesk("ava", write_line(tmp_path / "a.sgy", [GAS] * 2), flags).refused(words)


def test_a_stack_is_refused(qdesk, line_file):
    assert qdesk("ava", line_file, "--event 500").refused("is a stack")


def test_volves_gather_gives_the_line_through_its_samples_less_the_tapered_nearest(
    qdesk, field_data
):
    segyio = pytest.importorskip("segyio")
    path = field_data / "volve/volve_15_9_19A_gather.sgy"
    with segyio.open(path, ignore_geometry=True) as file:
        values = file.trace.raw[3:31][:, 626]
    gradient, intercept = np.polyfit(np.sin(np.radians(np.arange(3, 31))) ** 2, values, 1)
    found = qdesk("ava", path, "--event 2504 --search 0 --json").json["vintages"][0]
    assert terms(found)[0] == approx([intercept, gradient], rel=0.05)
