import numpy as np
import pytest
import segyio
from pytest import approx

from tests.support import earths, surveys

TIMES = np.arange(surveys.SAMPLES) * surveys.INTERVAL
FIXED = "--gain-limit 20 --reference-frequency 35"


def misfit(source, trace, t_star, gain_db=20, mode="both"):
    """Of out.sgy, against the direct sum."""
    expected = earths.direct_compensation(
        surveys.read(source)[trace], t_star, 0.004, reference=35, gain_db=gain_db, mode=mode
    )
    return earths.misfit(surveys.read("out.sgy")[trace], expected)


@pytest.fixture
def clean(tmp_path):
    """A line with no noise at the Nyquist frequency, where the direct sum is ill defined."""
    samples = earths.thin_beds(np.random.default_rng(3), 60, traces=30, noise=0)
    return surveys.write(tmp_path / "clean.sgy", samples * np.hanning(450) ** 0.5)


@pytest.mark.parametrize("mode", ["both", "phase", "amplitude"])
def test_the_output_is_the_direct_sum(qdesk, clean, mode):
    qdesk(
        "compensate",
        clean,
        f"out.sgy --q 60 --mode {mode} --gain-limit 30 --reference-frequency 35",
    )
    assert misfit(clean, 3, TIMES / 60, 30, mode) < 0.002


def test_q_applies_below_a_start_horizon_that_is_extended_where_unpicked(qdesk, clean, tmp_path):
    surveys.write_horizon(tmp_path / "seabed.csv", [0.2] * 10 + [np.nan] * 9 + [0.4])
    qdesk("compensate", clean, f"out.sgy --q 60 --start seabed.csv {FIXED}")
    for trace, start in ((0, 0.2), (14, 0.3), (29, 0.4)):
        assert misfit(clean, trace, np.maximum(TIMES - start, 0) / 60) < 0.002


def test_each_trace_is_compensated_from_time_zero_whatever_its_delay(qdesk, clean, tmp_path):
    late = surveys.write(tmp_path / "late.sgy", surveys.read(clean), headers={109: [100, 402] * 15})
    qdesk(f"compensate late.sgy out.sgy --q 60 {FIXED}")
    assert misfit(late, 0, (TIMES + 0.1) / 60) < 0.002
    assert misfit(late, 1, (TIMES + 0.402) / 60) < 0.002


@pytest.mark.parametrize(
    "text",
    [
        "top_ms,q\n200,80\nbase.csv,40.5\n",
        "My model\r\nTop;Q\r\n200;80\r\n900,0;40,5",
        "Layer,Q,Top (ms)\nShale,80,200 ms\nSand,40.5,900 ms",
    ],
)
def test_a_layered_model_is_read_from_a_table(qdesk, clean, tmp_path, text):
    surveys.write_horizon(tmp_path / "base.csv", [0.9] * 30)
    (tmp_path / "model.csv").write_text(text, encoding="utf-16", newline="")
    qdesk("compensate", clean, f"out.sgy --q-model model.csv {FIXED}")
    t_star = (TIMES.clip(0.2, 0.9) - 0.2) / 80 + np.maximum(TIMES - 0.9, 0) / 40.5
    assert misfit(clean, 5, t_star) < 0.002


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0,80\n900,high", "line 2"),
        ("900,80\n200,40", "below"),
        ("0,-3", "at least 1"),
        ("top,q\n#REF!,80\n900,40", "line 2 has no top"),
        ("top_s,q\n0.2,80", "in ms"),
    ],
)
def test_a_faulty_model_is_refused(qdesk, clean, tmp_path, text, cause):
    (tmp_path / "model.csv").write_text(text)
    assert qdesk("compensate", clean, "out.sgy --q-model model.csv").refused("model.csv", cause)


def test_forward_attenuation_is_the_earths_filter(qdesk, clean):
    qdesk("compensate", clean, "out.sgy --q 80 --forward --reference-frequency 35")
    expected = earths.direct_attenuation(surveys.read(clean), TIMES / 80, 0.004, reference=35)
    assert earths.misfit(surveys.read("out.sgy"), expected) < 0.002


def test_going_back_about_another_reference_names_the_one_that_restores_the_times(qdesk, clean):
    first = qdesk("compensate", clean, "lossy.sgy --q 60 --forward --json").json
    reference, back = first["reference_frequency_hz"], "compensate lossy.sgy out.sgy --q 60 --json"
    (warning,) = qdesk(back).json["warnings"]
    assert f"Give {reference:g} Hz" in warning
    again = qdesk(back, f"--force --gain-limit 60 --reference-frequency {reference}")
    assert not again.json["warnings"]
    assert earths.misfit(surveys.read("out.sgy"), surveys.read(clean)) < 0.05


def test_headers_are_kept_and_the_settings_are_recorded(qdesk, cube_file):
    done = qdesk("compensate", cube_file, "out.sgy --q 60 --json").json
    assert done["reference_frequency_hz"] == approx(27, abs=5)
    with (
        segyio.open("out.sgy", ignore_geometry=True) as new,
        segyio.open(cube_file, ignore_geometry=True) as old,
    ):
        assert [dict(each) for each in new.header] == [dict(each) for each in old.header]
        assert dict(new.bin) == dict(old.bin)
        text = bytes(new.text[0]).decode("latin-1")
    for record in (
        "Q 60",
        "MODE BOTH",
        "GAIN LIMIT AUTO",
        f"{done['reference_frequency_hz']:g} HZ",
    ):
        assert record in text


def test_an_output_is_replaced_only_by_force_and_an_input_never(qdesk, clean, tmp_path):
    (tmp_path / "out.sgy").write_text("precious")
    assert qdesk("compensate clean.sgy out.sgy --q 60").refused("--force")
    assert (tmp_path / "out.sgy").read_text() == "precious"
    assert qdesk("compensate clean.sgy out.sgy --q 60 --force").status == 0
    assert qdesk("compensate clean.sgy", clean, "--q 60 --force").refused("input")


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("out.sgy", "--q"),
        ("out.sgy --q 0", "--q"),
        ("out.sgy --q inf", "--q"),
        ("out.sgy --q 60 --gain-limit -3", "--gain-limit"),
        ("out.sgy --q 60 --start 99000", "end of the record"),
        ("no/such/out.sgy --q 60", "folder"),
    ],
)
def test_a_failed_run_leaves_no_file(qdesk, line_file, tmp_path, flags, cause):
    assert qdesk("compensate", line_file, flags).refused(cause)
    assert not list(tmp_path.iterdir())


def test_mutes_stay_blank(qdesk, tmp_path):
    samples = surveys.marked_line(traces=8)
    samples[:, :90] = samples[3, -40:] = 0
    surveys.write(tmp_path / "muted.sgy", samples)
    qdesk("compensate muted.sgy out.sgy --q 60")
    assert ((surveys.read("out.sgy") == 0) == (samples == 0)).all()


def test_zeros_around_a_lone_spike_are_no_mute(qdesk, tmp_path):
    spike = np.eye(1, surveys.SAMPLES, 200)
    surveys.write(tmp_path / "spike.sgy", spike)
    qdesk(f"compensate spike.sgy out.sgy --q 60 {FIXED}")
    expected = earths.direct_compensation(spike[0], TIMES / 60, 0.004, reference=35, gain_db=20)
    assert earths.misfit(surveys.read("out.sgy")[0], expected) < 0.002


def test_the_gain_is_automatic_unless_a_limit_is_given(qdesk, tmp_path):
    surveys.write(tmp_path / "noisy.sgy", earths.thin_beds(np.random.default_rng(3), 60))
    for name, flag in (("default", ""), ("auto", "--gain-limit auto"), ("fixed", FIXED)):
        done = qdesk(f"compensate noisy.sgy {name}.sgy --q 60 {flag} --json").json
        assert done["gain_limit_db"] == (20 if name == "fixed" else None)
    deep = (surveys.read(f"{x}.sgy")[:, 200:400] for x in ("noisy", "default", "auto", "fixed"))
    # From 81 to 112 Hz there is only noise, which a limit of 20 dB about doubles.
    before, default, auto, fixed = (
        abs(np.fft.rfft(x * np.hanning(200)))[:, 65:90].mean() for x in deep
    )
    assert default == auto == approx(before, rel=0.1)
    assert fixed > 1.8 * before
