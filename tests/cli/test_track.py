import numpy as np
import pytest
from pytest import approx

from tests.support import earths, surveys


def table(path):
    return np.genfromtxt(path, delimiter=",", names=True)


def test_a_noisy_curved_reflector_is_tracked_within_a_millisecond(qdesk, tmp_path):
    times = 0.5 + 0.06 * np.sin(np.arange(300) / 40)
    samples = earths.reflector(np.random.default_rng(1), times, noise=0.2)
    samples[100:105] = 0
    surveys.write(tmp_path / "in.sgy", samples)
    assert qdesk("track in.sgy out.csv --seed 1:505 --json").json["points"] == 295
    picks = table("out.csv")
    assert set(range(1, 301)) - set(picks["trace"]) == set(range(101, 106))
    assert (
        np.sqrt(np.mean((picks["time_ms"] - 1000 * times[picks["trace"].astype(int) - 1]) ** 2)) < 1
    )


def test_each_side_of_a_fault_takes_its_own_seed(qdesk, tmp_path):
    times = np.repeat([0.5, 0.534], 50)
    surveys.write(
        tmp_path / "in.sgy", earths.reflector(np.random.default_rng(1), times, noise=0.05)
    )
    assert qdesk("track in.sgy one.csv --seed 10:500 --json").json["last_trace"] == 50
    qdesk("track in.sgy two.csv --seed 10:500 --seed 90:534")
    assert table("two.csv")["time_ms"] == approx(1000 * times, abs=1)


def test_in_a_cube_one_seed_is_tracked_over_every_line(qdesk, cube_file):
    assert qdesk("track", cube_file, "out.csv --seed 61:502 --json").json["points"] > 0.97 * 359
    picks = table("out.csv")
    true = 1000 * surveys.marker_times(60)[0][picks["crossline"].astype(int) - 500]
    assert (
        np.sqrt(np.mean((picks["time_ms"] - picks["time_ms"].mean() - true + true.mean()) ** 2))
        < 1.5
    )


def test_tracking_can_be_kept_to_the_seeds_inline(qdesk, cube_file):
    qdesk("track", cube_file, "out.csv --seed 61:502 --lines-only")
    picks = table("out.csv")
    assert set(picks["inline"]) == {102}
    assert picks["crossline"].tolist() == list(range(500, 560))


@pytest.mark.parametrize(
    ("seed", "cause"),
    [
        ("0:500", "1 to 240"),
        ("241:500", "1 to 240"),
        ("9:9000", "outside"),
        ("9", "--seed"),
        ("9:nan", "--seed"),
    ],
)
def test_a_bad_seed_is_refused_and_leaves_no_file(qdesk, line_file, tmp_path, seed, cause):
    assert qdesk("track", line_file, "out.csv --seed", seed).refused(cause)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("sign", "seed"), [(-1, 503), (1, 503), (1, 511)])
def test_without_snap_a_seed_on_a_trough_is_warned_of(qdesk, tmp_path, sign, seed):
    samples = earths.reflector(np.random.default_rng(1), np.full(40, 0.5), noise=0.05)
    surveys.write(tmp_path / "in.sgy", sign * samples)
    found = qdesk(f"track in.sgy out.csv --seed 20:{seed} --json").json
    assert (table("out.csv")["time_ms"] == approx(500, abs=1)) == (sign > 0)
    assert any("trough" in x and "--snap" in x for x in found["warnings"]) == (sign < 0)
