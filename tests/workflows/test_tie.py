import numpy as np
import pytest
from pytest import approx

from qdesk.core import InputError
from qdesk.export.report.composing import compose
from qdesk.export.report.document import Paragraph
from qdesk.project.items import Tie, Well
from qdesk.project.logs import Checkshot, Deviation, Role, Top
from qdesk.project.storage import load_project, save_project
from qdesk.project.view import View
from qdesk.workflows.tie.tying import TieRequest
from qdesk.workflows.tie.using import with_shift_taken
from qdesk.workflows.tie.verdict import tie_warnings, verdict_of
from qdesk.workflows.tie.views import MapRequest, tie_traces
from tests.support import ties
from tests.support.wells import made_well

EARTH = ties.Earth()
TRACE = EARTH.trace(30, 0.02)


@pytest.fixture(scope="module")
def line(tmp_path_factory):
    samples = ties.around(TRACE, np.arange(61) - 30)
    samples[31] = 0
    return ties.write_line(tmp_path_factory.mktemp("tie") / "line.sgy", samples)


def run(path, well, **settings):
    return TieRequest.of(*ties.tied(path, well, **settings)).run()


def test_a_first_tie_needs_no_settings(line):
    result = run(line, EARTH.well(at=30))
    assert (result.trace, verdict_of(result).grade, tie_warnings(result)) == (30, "good", [])
    assert result.fit.shift == approx(0.02, abs=0.001)
    assert np.degrees(result.fit.phase) == approx(30, abs=8)
    traces, inside = tie_traces(result), slice(*(round(x / ties.INTERVAL) for x in result.window))
    misfit = np.sum(traces.residual[inside] ** 2) / np.sum(traces.tied[inside] ** 2)
    assert 1 - misfit == approx(result.fit.predictability, abs=0.01)


def test_the_automatic_window_keeps_off_seismic_that_does_not_match(tmp_path):
    spoilt = np.where(np.arange(ties.COUNT) < 235, ties.Earth(9).trace(), TRACE)
    result = run(ties.write_line(tmp_path / "a.sgy", spoilt), EARTH.well())
    assert result.window == approx((0.92, EARTH.times[-1]), abs=0.07)


def test_a_search_finds_the_match_and_pays_for_it_in_chance(line):
    at_well = run(line, EARTH.well(at=24), window=(0.7, 1.5))
    best = run(line, EARTH.well(at=24), window=(0.7, 1.5), search="best")
    clicked = run(line, EARTH.well(at=24), window=(0.7, 1.5), trace=31)
    assert (at_well.trace, best.trace) == (24, 30)
    assert clicked.chance == best.chance > at_well.chance + 0.03


def test_a_well_with_no_place_takes_the_best_of_the_line_and_says_so(line):
    result = run(line, EARTH.well())
    assert result.trace == 30
    assert "best of 61 traces" in tie_warnings(result)[0]


def test_a_cube_is_mapped_in_plan(tmp_path):
    cube = ties.write_cube(tmp_path / "cube.sgy", TRACE)
    found = MapRequest(run(cube, EARTH.well(at=7), window=(0.7, 1.5))).run()
    best = int(found.around.traces.flat[found.scan.by_trace.argmax()])
    assert found.around.position(found.result.trace) == (208, 107)
    assert found.around.position(best) == (210, 109)
    with pytest.raises(InputError, match=r"no coordinates.*choose the trace"):
        run(cube, EARTH.well())


def test_a_deviated_well_follows_its_path(tmp_path):
    """Each trace matches only at the times at which the hole is near it."""
    east = 0.3 * (ties.DEPTHS - 600)
    course = Deviation(depth=ties.DEPTHS, vertical=ties.DEPTHS, east=east, north=0 * east)
    hole = 5 + np.interp(np.arange(ties.COUNT) * ties.INTERVAL, EARTH.times, east) / ties.SPACING
    near = abs(np.arange(30)[:, None] - hole) < 1.5
    path = ties.write_line(tmp_path / "a.sgy", np.where(near, EARTH.trace(), ties.Earth(9).trace()))
    assert run(path, EARTH.well(at=5, deviation=course)).fit.predictability > 0.95
    assert verdict_of(run(path, EARTH.well(at=13))).grade == "chance"


def test_a_constant_bias_and_null_samples_do_no_harm(tmp_path):
    trace = np.where(np.arange(ties.COUNT) < 50, np.nan, TRACE + 3 * TRACE.std())
    assert run(ties.write_line(tmp_path / "a.sgy", trace), EARTH.well()).fit.predictability > 0.95


def test_logs_too_short_to_tie_say_so(line):
    logs = made_well(ties.DEPTHS[:60], {Role.VP: EARTH.velocity[:60]}).logs
    with pytest.raises(InputError, match=r"share only 2\d ms"):
        run(line, EARTH.well(at=30).but(logs=logs))


def test_averaging_passes_over_a_dead_trace(line):
    result = run(line, EARTH.well(at=30), averaged=5)
    assert len(result.neighbours) == 3
    assert np.corrcoef(result.wavelet, result.fit.wavelet)[0, 1] > 0.98
    assert not np.allclose(result.wavelet, result.fit.wavelet)


def test_taking_the_shift_leaves_none_and_keeps_the_window_on_the_rock(line):
    project, tie = ties.tied(line, EARTH.well(at=30), window=(0.7, 1.5))
    project = with_shift_taken(project, TieRequest.of(project, tie).run())
    after = TieRequest.of(project, project.get(Tie, tie.id)).run()
    assert project.get(Well, tie.well).calibration.shift == approx(0.02, abs=0.001)
    assert after.fit.shift == approx(0, abs=0.0003)
    assert after.window == approx((0.72, 1.52), abs=0.001)


def test_filler_and_gaps_are_kept_out_of_the_tie(line):
    velocity = np.where(
        ties.DEPTHS < 900, np.linspace(2300, 2800, ties.DEPTHS.size), EARTH.velocity
    )
    density = np.where(ties.DEPTHS < 1200, 1.8, EARTH.density / 1000)
    density[1800:1840] = np.nan
    logs = made_well(ties.DEPTHS, {Role.VP: velocity, Role.DENSITY: density}).logs
    result = run(line, EARTH.well(at=30).but(logs=logs))
    assert result.logs.span[0] == approx(EARTH.times[600], abs=0.004)
    assert result.fit.predictability > 0.85
    whole = run(line, EARTH.well(at=30).but(logs=logs), window=(0.6, 1.6))
    assert ["filler" in x or "Gardner" in x for x in tie_warnings(whole)] == [True, True]


def test_a_blocked_log_is_not_taken_for_filler(tmp_path):
    earth = ties.Earth(2, bed=50, rough=0)
    result = run(ties.write_line(tmp_path / "a.sgy", earth.trace()), earth.well())
    assert np.isfinite(result.logs.velocity + result.logs.density).all()
    assert verdict_of(result).grade == "good"


def test_a_checkshot_that_swings_is_named_as_the_cause(line):
    times = EARTH.times[::200] + 0.025 * np.sin(ties.DEPTHS[::200] / 110)
    well = EARTH.well(at=30).but(checkshot=Checkshot(depth=ties.DEPTHS[::200], time=times))
    assert any("swings" in text for text in tie_warnings(run(line, well, window=(0.7, 1.5))))


def test_a_tie_is_saved_ignores_the_well_s_looks_and_goes_with_it(line, tmp_path):
    well = EARTH.well(at=30)
    project, tie = ties.tied(line, well, window=(0.7, 1.5), trace=29)
    save_project(tmp_path / "a.qdesk", project, View())
    assert load_project(tmp_path / "a.qdesk")[0].all(Tie) == [tie]
    topped = project.with_item(well.but(tops=(Top(name="A", depth=900),)))
    assert TieRequest.of(topped, tie) == TieRequest.of(project, tie)
    assert project.without(well).all(Tie) == []


def test_the_report_gives_the_verdict_or_the_reason_for_none(line):
    def texts(**settings):
        report = compose(ties.tied(line, EARTH.well(at=30), **settings)[0], View())
        names = [name for name, _ in report.all_figures() if name.startswith("Tie")]
        return names, " ".join(x.text for x in report.findings.blocks if isinstance(x, Paragraph))

    names, text = texts()
    assert names == ["Tie traces", "Tie wavelet", "Tie scan", "Tie calibration", "Tie phase Q"]
    assert "Good tie: predictability 0.9" in text
    assert "misses the logs" in texts(window=(0.1, 0.4))[1]
