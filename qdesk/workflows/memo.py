"""Remembering the last few results of slow work that reports its progress."""

import threading
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar
from weakref import WeakValueDictionary

from qdesk.io.files import Progress

Key = TypeVar("Key", bound=Hashable)
Result = TypeVar("Result")
_PATIENCE = 0.05  # seconds between the chances to cancel a caller that is waiting for another


class Memo(Generic[Key, Result]):
    """Like `functools.lru_cache`, but the progress callback is no part of the key.

    A thread that asks for what another is working out waits for it, and takes over if that one is
    cancelled or fails.
    """

    def __init__(self, work: Callable[[Key, Progress], Result], size: int) -> None:
        self._work, self._size = work, size
        self._results: dict[Key, Result] = {}
        self._turns: WeakValueDictionary[Key, threading.Lock] = WeakValueDictionary()
        self._lock = threading.Lock()

    def __call__(self, key: Key, progress: Progress) -> Result:
        with self._lock:
            turn = self._turns.setdefault(key, threading.Lock())
        while not turn.acquire(timeout=_PATIENCE):
            progress(0)
        try:
            return self._recall(key, progress)
        finally:
            turn.release()

    def _recall(self, key: Key, progress: Progress) -> Result:
        with self._lock:
            result = self._results.pop(key, None)
        if result is None:
            result = self._work(key, progress)
        with self._lock:
            self._results = dict([*self._results.items(), (key, result)][-self._size :])
        return result
