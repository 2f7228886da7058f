"""A well's scattering, and an interval's Q split by it."""

import math

import numpy as np
import pytest
from pytest import approx

from qdesk.core import InputError
from qdesk.export.report.document import Illustration, Table
from qdesk.export.report.scattering import scattering_blocks
from qdesk.export.report.study import Study
from qdesk.project.logs import Role
from qdesk.project.view import View
from qdesk.workflows.estimation import EstimateRequest, estimate_interval
from qdesk.workflows.wells.budget import BudgetRequest
from qdesk.workflows.wells.qlogs import QLogRequest
from qdesk.workflows.wells.scattering import FluxRequest
from tests.support.layered import DEPTHS, Q, layered_project, logs
from tests.support.wells import made_well


def budget_of(project):
    _, interval, well = project.items
    return BudgetRequest.of(project, well, interval).run()


def test_taking_off_scattering_leaves_the_q_that_was_put_in(tmp_path):
    found = [budget_of(layered_project(tmp_path, seed)) for seed in range(4)]
    assert all(x.by_synthetic and x.intrinsic.low < 1 / Q < x.intrinsic.high for x in found)
    assert np.mean([x.intrinsic.value for x in found]) == approx(1 / Q, rel=0.12)
    assert np.mean([x.at_well.value for x in found]) > 1.25 / Q
    assert found[0].calibration.value == approx(found[0].intrinsic.value / found[0].log.value)


def test_the_flux_stands_in_where_a_window_is_not_logged(tmp_path):
    found = budget_of(layered_project(tmp_path, top=0.3))
    assert math.isnan(found.synthetic.value)
    assert found.intrinsic.value == approx(found.measured.value - found.flux.value)
    assert any("top window" in x and "from the flux" in x for x in found.warnings)


def test_scattering_between_two_depths_is_that_of_their_own_beds():
    vp = np.where(DEPTHS < 1200, 2500, logs()[0])
    well = QLogRequest(made_well(DEPTHS, {Role.VP: vp, Role.DENSITY: 2.2}))
    smooth, rough = (FluxRequest(well, x).run() for x in [(0, 1100), (1200, 2000)])
    assert smooth.flux == approx(1)
    assert "cover only 300 to 1,100 m" in smooth.warnings[0]
    assert rough.time == approx(800 / 2500, rel=0.01)
    assert rough.fits.mean.inverse_q == approx(rough.decays()["theory"].inverse_q, rel=0.3)
    with pytest.raises(InputError, match=r"logged from 300 to 2,09\d m"):
        FluxRequest(well, (3000, 4000)).run()


def test_a_wave_that_is_turned_back_is_not_passed_off_as_scattered():
    well = made_well(DEPTHS, {Role.VP: np.where(DEPTHS < 1900, 2000.0, 5000), Role.DENSITY: 2.4})
    found = FluxRequest(QLogRequest(well), angle=math.radians(35)).run()
    assert any("critical angle" in x for x in found.warnings)


def test_an_interval_uses_its_well_until_that_is_removed(tmp_path):
    project = layered_project(tmp_path)
    _, interval, well = project.items
    interval = interval.but(settings=interval.settings.but(well=well.id))
    project = project.with_item(interval)
    request = EstimateRequest.of(project, interval)
    assert estimate_interval(request).estimate.well.shares[0] > 0.6
    restyled = project.with_item(well.but(display=well.display.but(reach=50)))
    assert EstimateRequest.of(restyled, interval) == request
    assert project.without(well).items[1].settings.well is None


def test_the_report_has_the_flux_and_a_table_for_the_interval(tmp_path):
    project = layered_project(tmp_path)
    blocks = scattering_blocks(Study(project, View(), lambda _: None), project.items[2])
    assert [x.headings[0] for x in blocks if isinstance(x, Table)] == ["Fit", "Shale"]
    (figure,) = (x.figure for x in blocks if isinstance(x, Illustration))
    assert "100 permutations" in figure.tables["Flux"]()
