"""The inversion of a VSP's files, and the split of its loss."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from qdesk.project.items import Vsp
from qdesk.workflows.vsp import inversion
from qdesk.workflows.vsp.layers import with_bases
from qdesk.workflows.vsp.loss_causes import CausesRequest
from tests.support.walkaways import OFFSETS, TERMS, VELOCITIES, Walkaway, request_for


@pytest.fixture(scope="module")
def request_(tmp_path_factory):
    path = tmp_path_factory.mktemp("vsp") / "causal.sgy"
    return request_for(Walkaway("butterworth", dispersion=True).write(path, OFFSETS[::8]))


def test_a_causal_wavelet_is_picked_rotated_and_inverted(request_):
    found = request_.run()
    assert found.overburden is None
    assert found.velocities == approx(VELOCITIES, rel=0.02)
    assert found.fit.loss.kappa1 == approx(TERMS[1], rel=0.05, abs=0.002)
    assert found.fit.loss.gamma1 == approx(TERMS[0], abs=0.1)


def test_new_layers_or_a_new_band_read_no_shot_again(request_, monkeypatch):
    request_.run()
    monkeypatch.delattr(inversion, "load_shot")
    assert replace(request_, band=(15, 60), bases=(600, 1390)).run().fit.loss.kappa1.size == 2


def test_the_causes_add_up_to_the_loss_of_a_vertical_wave(request_):
    causes = CausesRequest(request_, None).run()
    depths, losses = causes.accumulated()
    times = np.diff([depths[0], *causes.found.bases]) / VELOCITIES
    nepers = times @ (TERMS[0] + TERMS[1] * causes.found.fit.frequency) + np.log(1390 / depths[0])
    assert sum(losses.values())[-1] == approx(8.686 * nepers, rel=0.01)
    assert not losses["Scattering"].any()


def test_water_and_mud_above_the_levels_do_not_pass_for_gamma(demo_project):
    vsp = with_bases(demo_project.all(Vsp)[0], [1068, 1329, 1422, 1837, 2055])
    found = inversion.LossRequest.of(vsp).run()
    assert found.overburden == approx((405, 1640), rel=0.03)
    assert found.fit.loss.gamma1[:2] == approx([0.3, 0.4], abs=0.25)


def test_the_wells_scattering_is_taken_off_where_it_is_logged(demo_project):
    causes = CausesRequest.of(demo_project, demo_project.all(Vsp)[0]).run()
    scattering, intrinsic = (
        np.array([x.value for x in part]) for part in (causes.scattering, causes.intrinsic)
    )
    logged = np.isfinite(scattering)
    assert logged.any()
    assert (scattering + intrinsic)[logged] == approx(causes.found.fit.loss.kappa1[logged] / np.pi)
