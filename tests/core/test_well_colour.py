"""Taking thin-bed colour out of an estimate with a well."""

import numpy as np
import pytest
from pytest import approx

from qdesk.core import InputError, Section
from qdesk.core.estimation import WellLog, estimate_q
from tests.benchmarks import validation_wells as wells
from tests.benchmarks.validation_trials import DEFAULT, METHODS, score
from tests.support.drawn_earths import BASE, INTERVAL, TOP, Kind, draw


def drilled(alike=np.inf):
    rng = np.random.default_rng(2)
    kind = Kind(
        alike=(alike,), noise=(0.03,), wavelets=("Ricker 30 Hz",), phases=("zero",), qs=(75,)
    )
    earth = next(draw(rng, kind))
    return Section(earth.samples, INTERVAL), wells.drill(rng, earth, kind, wells.Logging(1, 0, 0))


@pytest.mark.parametrize("logging", [wells.GOOD, wells.POOR])
def test_a_well_mends_the_range_where_beds_are_bluer_below(logging):
    kind = Kind("bluer below", traces=(60,), alike=(3, 8))
    without, within = (
        score(x, DEFAULT) for x in wells.run(np.random.default_rng(1), kind, logging, 60)
    )
    assert without.holds < 0.5
    assert 0.8 <= within.holds <= 0.99
    assert abs(within.bias) < 0.1 < -without.bias


def test_a_good_well_cuts_the_error_of_every_method():
    kind = Kind(alike=(np.inf,), traces=(10,), noise=(0.03,), qs=(54, 104))
    without, within = wells.run(np.random.default_rng(1), kind, wells.GOOD, 30, METHODS)
    for method in METHODS:
        assert score(within, method).median_error < 0.85 * score(without, method).median_error, (
            method
        )
        assert score(within, method).holds >= 0.8, method


def test_an_error_in_the_wells_times_is_found():
    section, well = drilled()
    found = estimate_q(section, TOP, BASE, well=WellLog(well.times - 0.024, well.impedance, 5))
    assert found.well.shifts == approx((0.024, 0.024), abs=0.009)
    assert min(found.well.shares) > 0.85
    assert found.inverse_q_low < 1 / 75 < found.inverse_q_high
    assert found.traces.size == 200


def test_only_the_traces_that_share_the_wells_beds_are_used_but_the_profile_has_all():
    section, well = drilled(alike=20)
    found = estimate_q(section, TOP, BASE, well=well)
    assert well.trace in found.traces
    assert found.traces.size < 30
    assert any("Q at the well" in text for text in found.warnings)
    assert np.ptp(found.profile(20).positions) == approx(180)


def test_an_unrelated_well_is_called_so_and_widens_the_range():
    section, well = drilled()
    other = np.exp(np.cumsum(0.01 * np.random.default_rng(0).standard_normal(well.times.size)))
    plain, found = (
        estimate_q(section, TOP, BASE, well=x) for x in (None, WellLog(well.times, other, 5))
    )
    assert any("hardly matches" in text for text in found.warnings)
    assert found.inverse_q_high - found.inverse_q > plain.inverse_q_high - plain.inverse_q
    assert plain.well is None


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda t, z: (t, np.where(t > 0.4, z, np.nan), 0), "top window.*outside.*400 to 1600 ms"),
        (lambda t, z: (t, np.where(abs(t - 1.2) > 0.1, z, np.nan), 0), "base window.*50% logged"),
        (lambda t, z: (t, 1 + 0 * z, 0), "constant"),
        (lambda t, z: (1000 * t, z, 0), "times in s"),
        (lambda t, z: (t[::-1], z, 0), "rise"),
        (lambda t, z: (t, z[1:], 0), "one time for each"),
        (lambda t, z: (t, z, 200), "not among"),
    ],
)
def test_a_log_that_cannot_serve_is_refused(change, words):
    section, well = drilled()
    with pytest.raises(InputError, match=words):
        estimate_q(section, TOP, BASE, well=WellLog(*change(well.times, well.impedance)))
