"""A short walk, and proof that the walk's checks can fail. The long one is a benchmark."""

import pytest

from qdesk.gui.feeds import EstimateFeed
from qdesk.project.items import Interval
from tests.soak.hands import press, write
from tests.soak.moves import _click_in_menus
from tests.soak.walk import Walk
from tests.soak.watching import Answers, listening
from tests.support.user import User


def test_a_short_random_walk_finds_no_fault(qapp, tmp_path):
    walk = Walk(1, tmp_path, patient=True)  # so that a failure can be repeated
    assert not (faults := walk.run(120)), faults[0]
    assert len(walk.workspaces) >= 4


@pytest.fixture
def watched(qapp, project):
    user = User()
    answers = Answers(user.session.jobs)
    user.session.edit("Open", project)
    user.wait()
    yield user, answers
    user.leave()


def test_an_edit_that_no_panel_heard_of_is_found(watched):
    user, answers = watched
    assert list(answers.stale(user)) == []
    interval = user.session.active(Interval)
    changed = interval.but(settings=interval.settings.but(window=0.16))
    user.session.history.apply("Unannounced", user.project.with_item(changed))
    assert any("had not been asked" in fault for fault in answers.stale(user))


def test_a_lost_answer_is_found(watched):
    user, answers = watched
    interval = user.session.active(Interval)
    user.session.edit("Change", interval.but(settings=interval.settings.but(window=0.16)))
    user.session.jobs.cancel(user.session.shared(EstimateFeed))
    user.wait()
    assert any("does not hold the answer" in fault for fault in answers.stale(user))


def test_the_walk_reaches_a_command_through_the_menus(watched):
    user = watched[0]
    _click_in_menus(user, user.window.menus.actions["workspace-vsp"])
    assert user.session.view.workspace == "vsp"


def test_the_walks_keys_type_and_take_shortcuts(watched):
    user = watched[0]
    user.press("V")  # makes the window active
    user.session.select(user.session.active(Interval))
    for step in ("F2", "Ctrl+A"):
        press(step)
    write("Sand 2-a")
    for step in ("Return", "Ctrl+2"):
        press(step)
    assert user.session.active(Interval).name == "Sand 2-a"
    assert user.session.view.workspace == "compensation"


def test_an_exception_in_a_slot_is_heard(watched):
    user, heard = watched[0], []
    user.session.hinted.connect(lambda _: 1 / 0)
    with listening(heard.append):
        user.session.hinted.emit("")
    assert "ZeroDivisionError" in heard[0]
