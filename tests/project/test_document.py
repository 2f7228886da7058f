import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from qdesk.core import InputError
from qdesk.project.declaration import Level, Settings, declared
from qdesk.project.document import Project
from qdesk.project.history import History
from qdesk.project.items import Horizon, Interval, QModel, Seismic
from qdesk.project.picks import Origin, Picks
from qdesk.project.settings.reading import ReadingSettings
from qdesk.project.settings.section import TrackingSettings
from qdesk.project.settings.vsp import VspReadingSettings
from qdesk.project.settings.vsp_processing import ProcessingSettings


def test_removing_a_seismic_removes_its_interpretation(project):
    assert project.without(project.all(Seismic)[0]).items == ()


def test_levels_on_a_removed_horizon_become_its_mean_time(project):
    top, seismic = project.all(Horizon)[0], project.all(Seismic)[0]
    project = project.with_item(seismic.but(settings=seismic.settings.but(flatten=top.id)))
    rest = project.without(top)
    level = Level(time=top.picks.times.mean())
    assert rest.all(Interval)[0].settings.top == rest.all(QModel)[0].layers[1].top == level
    assert rest.all(Seismic)[0].settings.flatten is None


def test_an_item_cannot_refer_to_what_is_not_there(project):
    interval = project.all(Interval)[0]
    with pytest.raises(InputError, match="horizon that is not in the project"):
        project.with_item(interval.but(settings=interval.settings.but(top=Level(horizon="x"))))


def test_new_horizons_differ_in_id_name_and_colour(project):
    for _ in range(3):
        project = project.with_item(project.new_horizon("seismic-1", "Top"))
    for attribute in ("id", "name", "colour"):
        assert len({getattr(each, attribute) for each in project.all(Horizon)}) == 5


# A reading dialog shows all that a doubt may name. The VSP's panels each show a part of the
# processing, and their own tests count the rows.
_NO_INSPECTOR = (ReadingSettings, VspReadingSettings, ProcessingSettings)


@pytest.mark.parametrize("model", Settings.__subclasses__())
def test_every_setting_has_help_and_a_form_shows_few_at_once(model):
    fields = declared(model)
    assert all(field.setting.label and field.setting.help.endswith(".") for field in fields)
    plain = [x.setting for x in fields if not x.setting.advanced]
    # With each choice that brings further settings into play, on top of those always shown.
    choices = {value for x in plain if x.when for value in x.when[1]}
    shown = [sum(not x.when or choice in x.when[1] for x in plain) for choice in choices or [None]]
    assert model in _NO_INSPECTOR or max(shown) <= 6


def test_limits_are_stated_in_the_unit_shown():
    with pytest.raises(InputError, match="Window must be between 1 and 1,000 ms"):
        TrackingSettings().but(window=2.0)


@given(st.lists(st.tuples(st.integers(0, 30), st.one_of(st.just(np.nan), st.floats(0, 5)))))
def test_picks_behave_like_a_dictionary(edits):
    picks, expected = Picks.none(), np.full(31, np.nan)
    for trace, time in edits:
        picks, expected[trace] = picks.updated(np.array([trace, -1]), time, Origin.PLACED), time
    assert picks.times_at(np.arange(31)) == approx(expected, nan_ok=True)
    assert np.isnan(picks.times_at(np.array([-1]))).all()


def named(number):
    return Project(items=(Seismic(id="s", name=str(number), path="s.sgy", fingerprint=""),))


@given(st.lists(st.sampled_from(["apply", "draft", "commit", "abandon", "undo", "redo"])))
def test_any_history_can_be_undone_to_the_start_and_redone(actions):
    history = History(Project())
    for number, action in enumerate([*actions, "apply"]):
        getattr(history, action)(*(("Edit", named(number)) if action in {"apply", "draft"} else ()))
    last = history.project
    while history.undo_label:
        history.undo()
    assert (history.project, history.modified) == (Project(), False)
    while history.redo_label:
        history.redo()
    assert history.project == last


def test_a_drag_that_ends_where_it_began_is_no_step():
    history = History(named(0))
    history.draft("Drag", named(1))
    history.draft("Drag", named(0))
    history.commit()
    assert history.undo_label is None
