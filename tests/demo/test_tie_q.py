"""The Q that the demo's well and its tie give, against the Q that was put in."""

import json

import numpy as np
import pytest
from pytest import approx

from qdesk.__main__ import main
from qdesk.core import InputError
from qdesk.demo import earth, survey
from qdesk.project.items import Tie, Well
from qdesk.workflows.tie.phase_q import PhaseQRequest, model_from_phase
from qdesk.workflows.wells.drift import drift_of
from qdesk.workflows.wells.paths import WellPath


def true_q(top, base):
    tops, losses = (x[:, 0] for x in earth.attenuation(np.array([earth.CREST])))
    return (base - top) / (np.diff(np.append(tops, np.inf).clip(top, base)) @ losses)


def phase_q(project, **settings):
    tie = project.all(Tie)[0]
    return PhaseQRequest.of(project, tie.but(phase_q=tie.phase_q.but(**settings))).run()


def run(capsys, *arguments):
    status = main([*map(str, arguments), "--json"])
    printed = capsys.readouterr()
    return json.loads(printed.out) if status == 0 else printed.err


def well_files(folder):
    return folder / "demo_well.las", "--checkshot", folder / "demo_well_checkshot.csv"


@pytest.mark.parametrize("depths", [(0, 9000), (600, 1100), (1350, 1450)])
def test_the_drift_gives_the_earths_q(demo_project, depths):
    well = demo_project.all(Well)[0]
    found = drift_of(well).q_between(*depths)
    true = true_q(*WellPath.of(well).time(drift_of(well).depths_of(found)))
    assert found.q == approx(true, rel=0.05)
    assert found.q_low < true < found.q_high


def test_the_scan_finds_the_phase_q_that_was_put_in(demo_project):
    result = phase_q(demo_project)
    found, scan, true = result.estimate, result.scan, true_q(*result.estimate.times)
    row, column = np.unravel_index(scan.maps["mismatch"].argmin(), scan.maps["mismatch"].shape)
    assert (found.q, scan.qs[row]) == approx((true, true), rel=0.2)
    assert found.q_low < true < found.q_high
    assert scan.references[column] == approx(survey.PEAK_FREQUENCY, rel=0.1)


def test_the_depth_error_is_the_shift_at_the_wells_velocity(demo_project):
    deep = phase_q(demo_project, reference_frequency=100).residuals[1]
    assert deep.shift < -0.004
    assert 2000 < 2 * deep.depth_error / deep.shift < 3600


def test_a_compensated_file_gives_q_once_that_is_undone(demo_folder, tmp_path, capsys):
    done, applied = tmp_path / "done.sgy", ("--reference-frequency", 60, "--start", 210)
    line = demo_folder / "demo_line.sgy"
    run(capsys, "compensate", line, done, "--q", 70, "--mode", "phase", *applied)
    before = run(capsys, "phase-q", line, *well_files(demo_folder))
    assert not run(capsys, "phase-q", done, *well_files(demo_folder))["resolved"]
    undo = "--undo-q", 70, "--undo-reference", 60, "--start", 210
    after = run(capsys, "phase-q", done, *well_files(demo_folder), *undo)
    for key in ("q", "reference_frequency_hz"):
        assert after[key] == approx(before[key], rel=0.05)


def test_the_model_adds_only_what_the_processor_left(demo_project):
    tie, pair = demo_project.all(Tie)[0], {"q": 50, "reference_frequency": 40}
    result = phase_q(demo_project, **pair, undo_q=100, undo_reference=80)
    model = model_from_phase(demo_project, tie, result)
    assert (model.layers[0].q, model.settings.reference_frequency) == (100, 20)
    with pytest.raises(InputError, match="No further compensation"):
        model_from_phase(demo_project, tie, phase_q(demo_project, **pair, undo_q=45))


def test_the_commands_take_windows_and_depths_and_write_tables(demo_folder, tmp_path, capsys):
    files, table = well_files(demo_folder), tmp_path / "out.csv"
    asked = "--q-depths", 600, 1100, "--leave-out", 852, "--checkshot-frequency", 36
    found = run(capsys, "calibrate", *files, *asked, "--output", table)
    assert found["q"] == approx(110, rel=0.05)
    assert [x["depth_m"] for x in found["levels"] if not x["used"]] == approx([852])
    assert "Calibrated velocity" in table.read_text()
    line, windows = demo_folder / "demo_line.sgy", ("--shallow", 500, 1200, "--deep", 1420, 1950)
    found = run(capsys, "phase-q", line, *files, *windows, "--output", table, "--force")
    assert found["deep"]["window_ms"] == [1420, 1950]
    assert "Depth error (m)" in table.read_text(encoding="utf-8")
    assert "no checkshot level at 7 m" in run(capsys, "calibrate", *files, "--leave-out", 7)
    assert "deep window needs" in run(capsys, "phase-q", line, *files, "--deep", 2300, 2500)
    assert run(capsys, "calibrate", files[0])["q"] is None
