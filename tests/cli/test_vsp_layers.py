import numpy as np
import pytest
from pytest import approx

from tests.support import walkaways
from tests.support.direct_waves import Survey, drawn_survey


def layers_of(qdesk, path, bases, *more):
    return qdesk("vsp", path, "--layers", *bases, "--json", *more).json["layers"]


def column(layers, key):
    return np.array([each[key] for each in layers], float)


@pytest.mark.parametrize("seed", range(6))
def test_one_near_shot_gives_each_layers_q_from_the_depths_alone(qdesk, tmp_path, seed):
    survey = drawn_survey(seed, noise=0.01, reflection=0.1 * (seed % 2))
    layers = layers_of(qdesk, survey.write(tmp_path / "vsp.sgy"), survey.bases)
    assert column(layers, "top_m") == approx([0, *survey.bases[:-1]])
    assert column(layers, "inverse_q") == approx(1 / np.array(survey.qs), abs=0.004)
    assert column(layers, "velocity_m_s") == approx(survey.velocities, rel=0.025)
    assert (column(layers, "inverse_q_low") < column(layers, "inverse_q")).all()
    assert (column(layers, "inverse_q") < column(layers, "inverse_q_high")).all()


def test_many_shots_give_the_vertical_loss_of_anisotropic_layers(qdesk, tmp_path):
    path = walkaways.Walkaway().write(tmp_path / "walkaway.sgy", walkaways.OFFSETS[2::5])
    layers = layers_of(qdesk, path, walkaways.BASES)
    gamma1, kappa1 = walkaways.TERMS[:2]
    assert np.pi * column(layers, "inverse_q") == approx(kappa1, rel=0.05, abs=0.002)
    assert column(layers, "gamma_per_s") == approx(gamma1, abs=0.1)


def test_layers_come_from_the_data_unless_given_and_are_printed(qdesk, tmp_path):
    survey = Survey(spacing=20.0)
    path = survey.write(tmp_path / "vsp.sgy")
    bases = column(qdesk("vsp", path, "--json").json["layers"], "base_m")
    assert abs(bases - np.array(survey.bases)[:, None]).min(axis=1).max() <= 20
    printed = qdesk("vsp --layers 60 560 1200 --method centroid", path).out
    assert "Centroid" in printed
    assert "not resolved" in next(x for x in printed.splitlines() if "0–60" in x)
    assert qdesk("vsp", path, "--layers 500 300").refused("--layers", "top down")
    assert qdesk("vsp", path, "--layers 500 --band 400 450").refused("signal in this band")
