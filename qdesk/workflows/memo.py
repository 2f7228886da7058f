"""Remembering the last few results of slow work that reports its progress."""

import threading
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

from qdesk.io.files import Progress

Key = TypeVar("Key", bound=Hashable)
Result = TypeVar("Result")


class Memo(Generic[Key, Result]):
    """Like `functools.lru_cache`, but the progress callback is no part of the key."""

    def __init__(self, work: Callable[[Key, Progress], Result], size: int) -> None:
        self._work, self._size = work, size
        self._results: dict[Key, Result] = {}
        self._lock = threading.Lock()

    def __call__(self, key: Key, progress: Progress) -> Result:
        with self._lock:
            result = self._results.pop(key, None)
        if result is None:
            result = self._work(key, progress)
        with self._lock:
            self._results = dict([*self._results.items(), (key, result)][-self._size :])
        return result
