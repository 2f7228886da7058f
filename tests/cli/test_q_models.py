"""`qdesk compensate` with each kind of Q model, undoing it, and `qdesk judge`."""

import numpy as np
import pytest
from pytest import approx

from tests.support import earths, files, surveys

TIMES = np.arange(surveys.SAMPLES) * surveys.INTERVAL
FIXED = "--gain-limit 20 --reference-frequency 35"
TRACES = 60


@pytest.fixture
def trace():
    beds = earths.thin_beds(np.random.default_rng(3), 60, traces=1, noise=0)[0]
    return (beds * np.hanning(TIMES.size) ** 0.5).astype(np.float32)


@pytest.fixture
def flat(qdesk, tmp_path, trace):
    """The same trace throughout, so that any difference along the output is the model's."""
    cdps = {21: 101 + np.arange(TRACES)}
    return surveys.write(tmp_path / "flat.sgy", np.tile(trace, (TRACES, 1)), headers=cdps)


def misfit(trace, row, t_star, scale=1):
    expected = earths.direct_compensation(trace, t_star, 0.004, reference=35, gain_db=20)
    return earths.misfit(surveys.read("out.sgy")[row], scale * expected)


def largest_step(name):
    """From one trace to the next, as a share of a trace."""
    deep = surveys.read(name)[:, 280:]
    return np.linalg.norm(np.diff(deep, axis=0), axis=1).max() / np.linalg.norm(deep[0])


def test_a_fault_in_a_horizon_leaves_no_stripe_below_it(qdesk, flat, trace, tmp_path):
    surveys.write_horizon(tmp_path / "base.csv", [0.8] * 30 + [0.86] * 30)
    (tmp_path / "model.csv").write_text("0,30\nbase.csv,150")
    command = f"compensate flat.sgy --q-model model.csv {FIXED} --json"
    assert qdesk(command, "sharp.sgy --smoothing 0").json["smoothing_traces"] == 0
    assert qdesk(command, "out.sgy").json["smoothing_traces"] > 0
    assert largest_step("sharp.sgy") > 0.05
    assert largest_step("out.sgy") < 0.015
    assert misfit(trace, 2, TIMES.clip(max=0.8) / 30 + (TIMES - 0.8).clip(0) / 150) < 0.002


@pytest.mark.parametrize(
    "model",
    ["--kappa 0.05 --gamma 0.4", "--q-model model.csv", f"--q {np.pi / 0.05} --gamma 0.4"],
)
def test_layers_may_be_gamma_and_kappa(qdesk, flat, trace, tmp_path, model):
    (tmp_path / "model.csv").write_text("Top (ms);gamma1 (1/s);Kappa\n0;0,4;0,05\n")
    qdesk(f"compensate flat.sgy out.sgy {model} {FIXED}")
    assert misfit(trace, 0, TIMES * 0.05 / np.pi, np.exp(0.4 * TIMES)) < 0.002


def test_converted_waves_take_qp_down_and_qs_up(qdesk, flat, trace, tmp_path):
    (tmp_path / "model.csv").write_text("top,Qp,Qs,Vp/Vs\n0,120,40,3\n800,90,,\n")
    command = f"compensate flat.sgy out.sgy --q-model model.csv {FIXED} --force"
    assert "without a Qs" in qdesk(command, "--wave ps").err
    upper, lower = TIMES.clip(max=0.8), (TIMES - 0.8).clip(0)
    assert misfit(trace, 0, upper / 4 / 120 + upper * 3 / 4 / 40 + lower / 90) < 0.002
    qdesk(command)
    assert misfit(trace, 0, upper / 120 + lower / 90) < 0.002


@pytest.mark.parametrize("holds", ["q", "inverse-q", "average-q"])
def test_a_coarser_volume_of_q_is_interpolated(qdesk, flat, trace, tmp_path, holds):
    times, at_ends = 0.008 * np.arange(240), np.array([[1 / 100], [1 / 50]])
    losses = at_ends * np.where(times < 0.8, 1, 2)
    average = np.maximum(times, 1e-9) / (at_ends * (times + (times - 0.8).clip(0) + 1e-9))
    values = {"q": 1 / losses, "inverse-q": losses, "average-q": average}[holds]
    surveys.write(tmp_path / "q.sgy", values, headers={21: [101, 161]}, interval=0.008)
    told = "--volume-holds average-q" * (holds == "average-q")
    assert qdesk(f"compensate flat.sgy out.sgy --q-model q.sgy {FIXED} {told}").err == ""
    assert misfit(trace, 30, (TIMES + (TIMES - 0.8).clip(0)) * 0.015) < 0.002


def test_a_cube_of_q_is_matched_by_line_numbers(qdesk, trace, tmp_path):
    inlines, crosslines = files.cube_numbers(np.arange(10, 15), np.arange(20, 29))
    surveys.write(
        tmp_path / "cube.sgy", np.tile(trace, (45, 1)), headers={189: inlines, 193: crosslines}
    )
    columns, rows = files.cube_numbers([16, 20, 24, 28], [10, 12, 14])  # in the other order
    losses = 0.01 + 0.0002 * (rows - 10) + 0.0001 * (columns - 20)
    q = np.tile(1 / losses[:, None], 450)
    surveys.write(tmp_path / "q.sgy", q, headers={189: rows, 193: columns})
    qdesk(f"compensate cube.sgy out.sgy --q-model q.sgy {FIXED} --start 200")
    assert misfit(trace, 3 * 9 + 5, (TIMES - 0.2).clip(0) * (0.01 + 0.0006 + 0.0005)) < 0.002


def test_a_noisy_volume_with_dead_traces_leaves_no_stripes(qdesk, flat, tmp_path):
    q = np.tile(np.random.default_rng(0).uniform(50, 90, (TRACES, 1)), 450)
    q[[7, 8, 40]] = 0
    surveys.write(tmp_path / "q.sgy", q)
    qdesk(f"compensate flat.sgy raw.sgy --q-model q.sgy {FIXED} --smoothing 0")
    qdesk(f"compensate flat.sgy out.sgy --q-model q.sgy {FIXED}")
    assert largest_step("raw.sgy") > 0.3
    assert largest_step("out.sgy") < 0.02


def test_gathers_use_each_offsets_own_loss(qdesk, tmp_path):
    surveys.write_gathers(tmp_path / "gathers.sgy")
    command = "compensate gathers.sgy --q 60 --gain-limit 30 --reference-frequency 30"
    assert "no RMS velocity" in qdesk(command, "plain.sgy").err
    assert qdesk(command, "out.sgy --velocity 2500").err == ""
    own, plain = (surveys.read(x)[:, 130:220] for x in ("out.sgy", "plain.sgy"))
    # A stretched wavelet takes in more beds, in proportion.
    stretch = np.hypot(1, 0.4 / 0.7)
    assert own[9::10].std() / own[::10].std() == approx(np.sqrt(stretch), rel=0.06)
    assert plain[9::10].std() / plain[::10].std() < 0.8


@pytest.mark.parametrize(
    "how",
    [
        "--q 40 --gain-limit 20",
        "--q-model model.csv --gain-limit 25 --start 100 --scale 80 --wave ps",
        "--q 70 --mode phase --reference-frequency 80",
    ],
)
def test_a_compensation_is_undone_from_its_record_alone(qdesk, flat, tmp_path, how):
    (tmp_path / "model.csv").write_text("top,q,qs,gamma\n0,120,60,0\n800,45.5,30,-0.25\n")
    qdesk(f"compensate flat.sgy mid.sgy {how}")
    assert qdesk("compensate mid.sgy out.sgy --undo").err == ""
    assert earths.misfit(surveys.read("mid.sgy"), surveys.read(flat)) > 0.2
    inside = np.s_[:, :-40]  # what the filter moved past the end of the record is lost
    assert earths.misfit(surveys.read("out.sgy")[inside], surveys.read(flat)[inside]) < 0.002
    assert qdesk("compensate out.sgy again.sgy --undo").refused("no record")


def test_an_automatic_gain_is_undone_where_there_was_signal(qdesk, line_file):
    qdesk("compensate", line_file, "mid.sgy --q 60")
    qdesk("compensate mid.sgy out.sgy --undo")
    assert earths.misfit(surveys.read("out.sgy"), surveys.read(line_file)) < 0.05


def test_undoing_asks_for_a_horizon_that_the_header_only_names(qdesk, flat, tmp_path):
    surveys.write_horizon(tmp_path / "sea bed 2.csv", np.linspace(0.1, 0.3, TRACES))
    qdesk("compensate flat.sgy mid.sgy --q 50 --gain-limit 20 --start", tmp_path / "sea bed 2.csv")
    assert qdesk("compensate mid.sgy out.sgy --undo").refused("sea bed 2", "--start")
    qdesk("compensate mid.sgy out.sgy --undo --start", tmp_path / "sea bed 2.csv")
    assert earths.misfit(surveys.read("out.sgy"), surveys.read(flat)) < 0.002


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--q 50 --qs 30", "--wave ps"),
        ("--q 50 --kappa 0.03", "either"),
        ("--gamma 1", "either"),
        ("--q-model bad.csv --gamma 1", "column"),
        ("--q-model bad.csv", "line 2: Kappa"),
        ("--q-model flat.sgy", "no Q volume"),
        ("--q-model short.sgy", "cannot be laid over"),
        ("--q 50 --forward --undo", "not both"),
    ],
)
def test_a_model_that_makes_no_sense_is_refused(qdesk, flat, tmp_path, flags, cause):
    (tmp_path / "bad.csv").write_text("top,kappa\n0,-0.02\n")
    surveys.write(tmp_path / "short.sgy", np.full((7, 450), 80.0))
    assert qdesk(f"compensate flat.sgy out.sgy {flags}").refused(cause)
    assert not (tmp_path / "out.sgy").exists()


@pytest.mark.parametrize(("q", "verdict"), [(60, "No residual"), (120, "Under"), (40, "Over")])
def test_the_residual_is_the_true_loss_less_the_models(qdesk, tmp_path, q, verdict):
    samples = earths.thin_beds(np.random.default_rng(1), 60, traces=400, alike=3, noise=0.01)
    surveys.write(tmp_path / "beds.sgy", samples)
    found = qdesk(f"judge beds.sgy --q {q} --top 400 --event 1300 --gain-limit 40 --json").json
    assert found["verdict"].startswith(verdict)
    assert found["before"]["q"] == approx(60, rel=0.1)
    assert found["after"]["inverse_q"] == approx(1 / 60 - 1 / q, abs=0.0012)
    assert found["after"]["bandwidth_hz"] > found["before"]["bandwidth_hz"]


def test_band_and_noise_are_those_of_a_known_wavelet_in_known_noise(qdesk, tmp_path):
    times = np.array([0.4, 1.2])
    pulses = earths.pulses(times, times / 100, count=450)
    noise = 0.004 * np.random.default_rng(2).standard_normal((200, 450))
    surveys.write(tmp_path / "two.sgy", pulses.sum(axis=0) + noise)
    found = qdesk("judge two.sgy --q 100 --top 400 --event 1200 --gain-limit 40 --json").json
    window = 100 * (0.5 + 0.5 * 3 / 8)  # samples, under the square of the taper
    expected = 10 * np.log10((pulses[1] ** 2).sum() / (window * 0.004**2))
    assert found["before"]["signal_to_noise_db"] == approx(expected, abs=0.7)
    assert found["after"]["signal_to_noise_db"] < expected - 5
    f = np.linspace(0, 125, 1001)
    within = f[earths.ricker_spectrum(f, 30) > earths.ricker_spectrum(30, 30) * 10 ** (-12 / 20)]
    assert found["after"]["signal_band_hz"] == approx(within[[0, -1]], abs=2.5)


def test_a_wrong_q_changes_an_event_as_the_loss_left_over_would(qdesk, tmp_path):
    times = np.array([0.4, 1.2])
    surveys.write(
        tmp_path / "two.sgy", np.tile(earths.pulses(times, times / 100, count=450).sum(0), (5, 1))
    )
    command = (
        "judge two.sgy --q 100 --top 400 --event 1200 --gain-limit 60 --reference-frequency 30"
    )
    found = qdesk(command, "--json").json
    for name, q in ("q_too_low", 75), ("q_too_high", 125):
        left = earths.pulses(0.1, 1.2 / 100 - 1.2 / q, count=200, interval=0.002)[0]
        left = np.fft.irfft(np.fft.rfft(left), 100 * 200) * 100
        assert found[name]["amplitude_ratio"] == approx(left.max(), rel=0.02)
        assert found[name]["time_shift_ms"] == approx(left.argmax() * 0.02 - 100, abs=0.1)
    assert "Q 25% too low" in qdesk(command).out
