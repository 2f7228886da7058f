"""Maps, profiles, gathers and the comparison of methods."""

from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

from qdesk.io.horizons._zmap import parse_zmap
from qdesk.io.text import read_text
from tests.support import earths, surveys

LEVELS = "--top 500 --base 1300"


def test_a_map_finds_each_halfs_q(qdesk, lossy_cube):
    done = qdesk("map", lossy_cube, f"q.csv {LEVELS} --radius 8 --json").json
    grid = np.genfromtxt("q.csv", delimiter=",", names=True)
    assert done["points"] == grid.size == 1800
    assert np.mean(grid["inverse_q"][grid["crossline"] <= 22]) == approx(1 / 40, rel=0.1)
    assert np.mean(grid["inverse_q"][grid["crossline"] >= 39]) == approx(1 / 120, rel=0.15)
    assert done["inverse_q_mean"] == approx(grid["inverse_q"].mean(), rel=1e-4)
    assert done["inverse_q_deviation"] == approx(grid["inverse_q"].std(), rel=1e-3)
    assert done["negative_share"] == np.mean(grid["inverse_q"] < 0)


def test_a_zmap_grid_of_a_rotated_cube_has_each_value_in_its_place(qdesk, lossy_cube, tmp_path):
    for name in ("q.zmap", "q.xyz"):
        qdesk("map", lossy_cube, name, LEVELS)
    x, y, values = np.loadtxt("q.xyz").T
    (nodes,) = parse_zmap(read_text(tmp_path / "q.zmap")).picks
    east, north, live = nodes.positions["x"], nodes.positions["y"], np.isfinite(nodes.levels)
    distance = np.hypot(east[:, None] - x, north[:, None] - y)
    assert live.sum() == approx(1800 * 2, rel=0.02)  # nodes are half a cell in area
    assert distance.min(axis=1)[live].max() < 14.1
    assert (
        np.mean(np.isclose(nodes.levels[live], values[distance.argmin(axis=1)][live], rtol=1e-4))
        > 0.98
    )


def test_a_line_is_mapped_along_itself(qdesk, line_file):
    done = qdesk("map", line_file, f"q.csv {LEVELS} --json").json
    assert done["inverse_q_mean"] == approx(1 / surveys.Q, rel=0.12)
    assert qdesk("map", line_file, f"q.zmap {LEVELS}").refused("needs a cube")


@pytest.mark.parametrize("levels", ["", "--level 1400 --level 300 --level 850"])
def test_a_profile_of_constant_q_is_flat(qdesk, tmp_path, levels):
    beds = surveys.write(
        tmp_path / "beds.sgy",
        earths.thin_beds(np.random.default_rng(0), surveys.Q, alike=4, noise=0.03),
    )
    layers = qdesk("profile", beds, f"{levels} --json").json["layers"]
    assert all(a["base_ms"] == b["top_ms"] > a["top_ms"] for a, b in pairwise(layers))
    assert len(layers) == 2 if levels else len(layers) > 2
    assert [x["inverse_q"] for x in layers] == approx([1 / surveys.Q] * len(layers), rel=0.35)


def test_q_versus_offset_is_nearer_the_truth_than_the_average_over_offsets(qdesk, gather_file):
    found = qdesk(
        "estimate", gather_file, f"{LEVELS} --versus-offset --gather-count 30 --json"
    ).json
    plain = qdesk("estimate", gather_file, f"{LEVELS} --json").json
    assert found["q_low"] < surveys.Q < found["q_high"]
    assert abs(found["inverse_q"] - 1 / surveys.Q) < abs(plain["inverse_q"] - 1 / surveys.Q)
    assert "Prefer Q versus offset" in " ".join(plain["warnings"])
    assert qdesk("info", gather_file, "--json").json["gathers"] == 30


def test_methods_are_compared_on_the_same_windows(qdesk, line_file):
    methods = qdesk("estimate", line_file, f"{LEVELS} --compare --json").json["methods"]
    assert list(methods) == [
        "spectral-ratio",
        "centroid",
        "sfvqm",
        "peak",
        "matching",
        "minimum-phase",
    ]
    assert [x["q"] for x in methods.values()] == approx([surveys.Q] * 6, rel=0.25)
    alone = qdesk("estimate", line_file, f"{LEVELS} --method peak --json").json
    assert (alone["method"], alone["q"]) == ("peak", methods["peak"]["q"])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--versus-offset", "holds no gathers"),
        ("--shape ricker", "--shape goes only with --method sfvqm"),
        ("--gather 2", "no gather 2"),
    ],
)
def test_flags_that_do_not_fit_are_refused(qdesk, line_file, arguments, cause):
    assert qdesk("estimate", line_file, LEVELS, arguments).refused(cause)


def test_added_attenuation_is_recovered_on_the_gulf_of_mexico_gather(qdesk, field_data):
    source, levels = field_data / "gathers/gom_cdp_nmo.su", "--top 2400 --base 4000 --window 600"
    qdesk("compensate", source, "more.sgy --q 200 --forward")
    before, after = (
        qdesk("estimate", each, f"{levels} --band 8 45 --traces 1:28 --versus-offset --json").json[
            "inverse_q"
        ]
        for each in (source, "more.sgy")
    )
    assert after - before == approx(1 / 200, rel=0.2)


def test_a_map_of_levels_picked_on_one_line_says_so(qdesk, lossy_cube, tmp_path):
    (tmp_path / "top.csv").write_text(
        "trace,time_ms\n" + "".join(f"{trace},500\n" for trace in range(1, 61))
    )
    done = qdesk("map", lossy_cube, "q.csv --top top.csv --base 1300 --json").json
    assert any("only 60 of the 1,800 traces" in each for each in done["warnings"])


def test_a_profile_of_gathers_says_that_it_mixes_offsets(qdesk, gather_file):
    done = qdesk("profile", gather_file, "--json").json
    assert any("averages over offsets" in each for each in done["warnings"])
