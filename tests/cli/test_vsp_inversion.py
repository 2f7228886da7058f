import numpy as np
import pytest
from pytest import approx

from tests.support.walkaways import BASES, OFFSETS, TERMS, Walkaway

MODEL = Walkaway(coupling=0.02)


@pytest.fixture(scope="module")
def walkaway(tmp_path_factory):
    return MODEL.write(tmp_path_factory.mktemp("vsp") / "walkaway.sgy", OFFSETS[::8])


def test_every_term_comes_with_its_range_and_every_level_with_its_coupling(qdesk, walkaway):
    found = qdesk("vsp", walkaway, "--json --layers", *BASES).json
    for key, true in {"gamma{}_per_s": 0, "gamma3{}_per_s": 2, "kappa3{}": 3}.items():
        low, value, high = (
            np.array([x[key.format(end)] for x in found["layers"]]) for end in ("_low", "", "_high")
        )
        assert ((low < value) & (value < high)).all()
        assert (abs(value - TERMS[true]) < high - low).all()
    assert [x["gain"] for x in found["inversion"]["coupling"]] == approx(MODEL.gains(), abs=0.02)


def test_the_terms_are_printed(qdesk, walkaway):
    printed = qdesk("vsp", walkaway, "--layers", *BASES).out
    assert "400 arrivals of 5 shots" in printed
    assert sum(line.split(" ")[0].isdigit() for line in printed.splitlines()) == 80  # one shot
    assert float(printed.splitlines()[-3].split(" ± ")[-2].split()[-1]) == approx(0.5, abs=0.005)


def test_without_an_inversion_its_keys_are_null(qdesk, walkaway):
    found = qdesk("vsp", walkaway, "--json --method centroid --layers", *BASES).json
    assert found["inversion"] is None
    assert found["layers"][1]["kappa3"] is None
    assert found["layers"][1]["gamma_per_s"] is not None
