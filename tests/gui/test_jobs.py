import threading
from types import SimpleNamespace

import pytest

from qdesk.gui.jobs import Job, JobRunner


@pytest.fixture
def runner(qtbot):
    jobs = JobRunner()
    yield jobs
    jobs.close()


class Gate:
    """Jobs that hold until they are let through, and a record of what they did."""

    def __init__(self):
        self.opened, self.entered = threading.Event(), threading.Event()
        self.started, self.delivered = [], []

    def job(self, name, label=""):
        def work(progress):
            self.started.append(name)
            self.entered.set()
            while not self.opened.wait(0.001):
                progress(0.5)
            return name

        return Job(work, self.delivered.append, self.delivered.append, label)


@pytest.mark.parametrize(("midway", "delivered"), [(False, [3]), (True, [1, 3])])
def test_the_newest_request_wins_but_a_drag_keeps_getting_answers(runner, qtbot, midway, delivered):
    gate = Gate()
    runner.submit("q", gate.job(1))
    gate.entered.wait()
    runner.submit("q", gate.job(2), midway=midway)
    runner.submit("q", gate.job(3), midway=midway)
    gate.opened.set()
    qtbot.waitUntil(lambda: runner.idle)
    assert gate.delivered == delivered
    assert 2 not in gate.started


def test_an_export_gives_way_once_there_is_live_work(runner, monkeypatch):
    monkeypatch.setattr(
        "qdesk.gui.jobs.time", SimpleNamespace(monotonic=iter([5, 6, 6.5, 8]).__next__)
    )
    assert not runner.workers.give_way()
    runner.submit("q", Gate().job(1))
    assert [runner.workers.give_way(), runner.workers.give_way()] == [True, False]


def test_batch_work_cannot_starve_live_work(runner, qtbot):
    batch, answers = Gate(), []
    for number in range(5):
        runner.submit_batch(batch.job(number, "Exporting"))
    runner.submit("q", Job(lambda _: "live", answers.append, answers.append))
    qtbot.waitUntil(lambda: answers == ["live"])
    assert len(runner.labelled) == 5


def test_work_runs_on_a_worker_and_reports_on_the_gui_thread(runner, qtbot):
    threads = []

    def fail(_):
        raise ValueError(threading.current_thread())

    runner.submit(
        "q",
        Job(fail, threads.append, lambda e: threads.extend([*e.args, threading.current_thread()])),
    )
    qtbot.waitUntil(lambda: runner.idle)
    assert [each is threading.main_thread() for each in threads] == [False, True]


def test_closing_cancels_and_joins(runner, qtbot):
    gate = Gate()
    runner.submit_batch(gate.job("endless", "Exporting"))
    gate.entered.wait()
    runner.close()
    assert not [each for each in threading.enumerate() if each.name.startswith("qdesk")]
    qtbot.waitUntil(lambda: runner.idle)
    assert gate.delivered == []


def test_long_work_shows_in_the_status_bar_and_is_cancelled_there(user, qtbot):
    gate = Gate()
    user.session.jobs.submit_batch(gate.job("endless", "Exporting"))
    qtbot.waitUntil(user.window.status.cancel_button.isVisible)
    user.push(user.window.status.cancel_button)
    assert gate.delivered == []
    assert "cancelled" in user.window.status.message.text()
