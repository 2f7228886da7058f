import numpy as np
import pytest
from pytest import approx

from qdesk.core import InputError
from qdesk.project.picks import Origin, Picks
from qdesk.project.settings.section import TrackingSettings
from qdesk.workflows import picking
from qdesk.workflows.cube_tracking import track_through_cube
from tests.support import cubes, files
from tests.support.projects import survey_of

SHAPE = (24, 30)
FOLDS = cubes.folds(SHAPE, phase=1)
SETTINGS = TrackingSettings()


def written(folder, cells, delays=0, **storage):
    """A cube of the flat `cells` of the grid in that order, and the true time on each trace."""
    inlines, crosslines = np.unravel_index(cells, SHAPE)
    times = FOLDS.flat[cells]
    samples = cubes.layered(np.random.default_rng(0), (times - delays / 1000)[None], "thin", 0.1)
    headers = {189: 100 + 2 * inlines, 193: 500 + crosslines, 109: delays}
    path = files.segy_file(folder / "cube.sgy", 5000 * samples[0], headers=headers, **storage)
    return survey_of(path), times


def tracked(survey, picks):
    return track_through_cube(survey, picks, SETTINGS, lambda _: None)


BY_INLINE = np.arange(FOLDS.size)


@pytest.mark.parametrize(
    ("cells", "storage"),
    [
        (BY_INLINE, {"code": 1}),
        (BY_INLINE.reshape(SHAPE).T.ravel(), {"code": 3, "order": "<"}),
        (BY_INLINE[BY_INLINE % 7 > 0], {}),
        (BY_INLINE, {"delays": BY_INLINE % 5 * 7}),
    ],
    ids=["by inline", "by crossline", "holes", "delays"],
)
def test_a_seed_and_its_line_grow_to_every_trace(tmp_path, cells, storage):
    survey, times = written(tmp_path, cells, **storage)
    line = picking.track_seeds(survey, [(200, times[200])], SETTINGS)
    picks = tracked(survey, line)
    assert picks.times == approx(times, abs=0.001)
    assert (picks.times_at(line.traces) == line.times).all()
    assert picks.traces[picks.origins != Origin.TRACKED].tolist() == [200]


def test_drawn_and_interpolated_picks_stay_and_only_drawn_ones_grow(tmp_path):
    survey, times = written(tmp_path, BY_INLINE)
    given = Picks.none().updated(np.arange(10), times[:10] + 0.003, Origin.PLACED)
    given = given.updated(np.arange(600, 620), 0.45, Origin.INTERPOLATED)
    picks = tracked(survey, given)
    assert (picks.times_at(given.traces) == given.times).all()
    assert (picks.origins_at(given.traces) == given.origins).all()
    grown = picks.origins == Origin.TRACKED
    assert picks.times[grown] == approx(np.delete(times, given.traces), abs=0.001)


def test_a_horizon_without_picks_is_refused(tmp_path):
    with pytest.raises(InputError, match="no picks"):
        tracked(written(tmp_path, BY_INLINE)[0], Picks.none())


def test_a_line_is_refused(tmp_path):
    survey = survey_of(files.segy_file(tmp_path / "line.sgy", files.noise()))
    with pytest.raises(InputError, match=r"line\.sgy is a 2D line"):
        tracked(survey, Picks.none().updated(np.array([1]), 0.1, Origin.SEED))


def test_the_strongest_trough_of_f3_is_tracked_over_the_crop(field_data):
    survey = survey_of(field_data / "f3/f3_crop.sgy")
    seeded = picking.track_seeds(survey, [(207, 0.16)], settings := SETTINGS.but(snap="trough"))
    picks = track_through_cube(survey, seeded, settings, lambda _: None)
    section = survey.read(picks.traces)
    rows = zip(picks.times, section.samples, strict=True)
    values = np.array([np.interp(time, section.times, trace) for time, trace in rows])
    assert picks.count > 0.95 * survey.file.trace_count
    assert np.mean(values < 0) > 0.97
    assert np.ptp(picks.times) < 0.016
