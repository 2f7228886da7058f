"""`qdesk scattering`, and `qdesk estimate --well`."""

import pytest
from pytest import approx

from tests.support import layered

SITE = "--well-trace 15 --replacement-velocity 2500"


@pytest.fixture(autouse=True)
def files(tmp_path):
    layered.write_line(tmp_path / "line.sgy")
    layered.write_well(tmp_path / "well.las")


def test_the_flux_is_fitted_between_depths(qdesk):
    found = qdesk("scattering well.las --depths 500 900 --band 10 40 --wave s --json").json
    assert (found["top_m"], found["base_m"], found["wave"]) == (500, 900, "s")
    assert list(found["fits"]) == ["mean", "upper", "lower", "theory", "permutations"]
    assert found["fits"]["mean"]["kappa"] == approx(
        3.14159 * found["fits"]["mean"]["inverse_q"], 1e-4
    )
    assert found["interval"] is None


def test_a_measured_q_is_split(qdesk):
    line = f"scattering well.las --seismic line.sgy --top 500 --base 1400 {SITE} --no-permutations"
    intrinsic = qdesk(line, "--json").json["interval"]["intrinsic"]
    assert intrinsic["inverse_q_low"] < 1 / layered.Q < intrinsic["inverse_q_high"]
    assert f"{intrinsic['inverse_q']:.4f}" in qdesk(line).out


def test_an_estimate_says_how_well_the_well_matches(qdesk):
    line = "estimate line.sgy --top 500 --base 1400 --json"
    assert qdesk(line, "--well well.las", SITE).json["well"]["shares"][0] > 0.6
    assert "well" not in qdesk(line).json


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("scattering well.las --angle 50", "between 0 and 35"),
        ("scattering well.las --top 500", "only with --seismic"),
        ("scattering well.las --seismic line.sgy", "needs --top and --base"),
        ("estimate line.sgy --top 500 --base 1400 --well-trace 3", "only with --well"),
        ("estimate line.sgy --top 500 --base 1400 --well well.las", "--well-trace"),
        (
            f"estimate line.sgy --top 250 --base 1400 --well well.las {SITE}",
            "outside the well's logs",
        ),
    ],
)
def test_bad_input_is_refused(qdesk, line, words):
    assert qdesk(line).refused(words)
