import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from qdesk.workflows.memo import Memo


class CancelledError(Exception):
    pass


def cancel(_):
    raise CancelledError


@pytest.fixture
def contest():
    """Asks twice at once. The first caller goes on only when the second has had to wait."""

    def run(first_progress, second_progress):
        begun, waited, calls = threading.Event(), threading.Event(), []

        def work(key, progress):
            calls.append(key)
            begun.set()
            waited.wait(5)
            progress(0.5)
            return key.upper()

        def waiting(fraction):
            waited.set()
            second_progress(fraction)

        memo = Memo(work, 2)
        with ThreadPoolExecutor(2) as pool:
            first = pool.submit(memo, "q", first_progress)
            begun.wait(5)
            return first, pool.submit(memo, "q", waiting), calls

    return run


def test_two_callers_at_once_share_the_work(contest):
    first, second, calls = contest(float, float)
    assert (first.result(), second.result(), calls) == ("Q", "Q", ["q"])


def test_the_second_caller_takes_over_from_one_that_is_cancelled(contest):
    first, second, _ = contest(cancel, float)
    assert isinstance(first.exception(), CancelledError)
    assert second.result() == "Q"


def test_a_waiting_caller_can_be_cancelled(contest):
    first, second, _ = contest(float, cancel)
    assert first.result() == "Q"
    assert isinstance(second.exception(), CancelledError)
