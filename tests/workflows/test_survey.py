import shutil

import numpy as np
from pytest import approx

from qdesk.project.declaration import Level
from qdesk.project.items import Cut
from qdesk.project.picks import Origin, Picks
from qdesk.project.settings.estimation import IntervalSettings
from qdesk.project.settings.reading import ReadingSettings
from qdesk.workflows import estimation
from qdesk.workflows.levels import Surface
from qdesk.workflows.survey import open_survey, source_of
from tests.support import surveys
from tests.support.projects import survey_of


def test_a_crossline_gathers_its_traces_and_leaves_holes_blank(cube_file):
    line = survey_of(cube_file).line(Cut(direction="crossline", number=559))
    samples = line.read(np.arange(6)).samples
    assert np.array_equal(samples[:5], surveys.read(cube_file)[59::60])
    assert not samples[5].any()
    assert line.axis.number(np.arange(6)).tolist() == list(range(100, 111, 2))


def test_a_line_numbered_downward_is_shown_in_file_order(tmp_path):
    path = surveys.write(tmp_path / "back.sgy", np.ones((5, 20)), headers={21: range(9, 4, -1)})
    assert survey_of(path).line(None).axis.label == "Trace"


def test_a_horizon_picked_on_two_inlines_is_interpolated_between_them(cube_file):
    picks = Picks.none().updated(np.array([10, 40, 250]), [0.2, 0.2, 0.6], Origin.PLACED)
    times = Surface(0, "Seabed", picks).filled(survey_of(cube_file), np.arange(5, 359, 60))
    assert times == approx([0.2, 0.3, 0.4, 0.5, 0.6, 0.6])


def test_a_changed_file_is_noticed(line_file, tmp_path):
    path = shutil.copy(line_file, tmp_path / "line.sgy")
    source = source_of(path, ReadingSettings())
    surveys.write(path, surveys.marked_line(seed=5))
    assert "has changed" in open_survey(source).doubts[0].message


def test_a_selection_too_large_to_read_is_sampled_in_runs(line_file, monkeypatch):
    monkeypatch.setattr(estimation, "MOST_SAMPLES", 150 * surveys.SAMPLES)
    settings = IntervalSettings(top=Level(), base=Level())
    request = estimation.EstimateRequest(
        survey_of(line_file).source, None, Surface(0.5), Surface(1.3), settings
    )
    result = estimation.estimate_interval(request)
    assert (result.columns.size, result.columns[-1]) == (150, 239)
    assert "150 of the 240" in result.warnings[0]
    assert result.estimate.q == approx(surveys.Q, rel=0.2)
