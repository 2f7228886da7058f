"""The one job runner. Work runs in threads; every callback runs on the GUI thread."""

import threading
import time
from collections.abc import Callable, Hashable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from queue import SimpleQueue
from typing import Any
from weakref import WeakSet

from PySide6.QtCore import QObject, Qt, Signal

from qdesk.io.files import Progress
from qdesk.workflows.streaming import Workers

_LIVE_WORKERS = 3  # one may be busy for seconds with a map
_LULL = 1.0  # seconds without live work, after which an export takes every core


class _CancelledError(Exception):
    pass


@dataclass(eq=False)
class Job:
    """`work` gets a progress callback, through which it is also cancelled between chunks.

    It must touch no Qt object and no live project state.
    """

    work: Callable[[Progress], Any]
    done: Callable[[Any], None]
    failed: Callable[[Exception], None]
    label: str = ""
    """A job with a label shows in the status bar, where it can be cancelled."""
    given_up: Callable[[], None] = lambda: None
    """Called if the user cancels it there."""
    fraction: float = 0.0
    _cancelled: threading.Event = field(default_factory=threading.Event)

    def cancel(self) -> None:
        self._cancelled.set()

    @property
    def cancelled(self) -> bool:
        return self._cancelled.is_set()

    def report(self, fraction: float) -> None:
        if self.cancelled:
            raise _CancelledError
        self.fraction = fraction


class JobRunner(QObject):
    """Per key, one job runs and one waits, and the newest request wins.

    Batch jobs have their own thread and run in turn, so they cannot starve live work.
    """

    labelled_changed = Signal()
    _finished = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._live = ThreadPoolExecutor(_LIVE_WORKERS, "qdesk-live")
        self._batch = ThreadPoolExecutor(1, "qdesk-batch")
        self._running: dict[Hashable, Job] = {}
        self._waiting: dict[Hashable, Job] = {}
        self._outcomes: SimpleQueue[tuple[Hashable, Job, Any, Exception | None]] = SimpleQueue()
        self._batched: WeakSet[Job] = WeakSet()
        self._closed = False
        self._last_live = -_LULL
        self.workers = Workers(give_way=lambda: time.monotonic() < self._last_live + _LULL)
        """For a batch job that streams a file."""
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def idle(self) -> bool:
        return not self._running

    @property
    def labelled(self) -> list[Job]:
        return [job for job in self._running.values() if job.label and not job.cancelled]

    @property
    def batch(self) -> list[Job]:
        """Work that would be lost by quitting."""
        return [job for job in self.labelled if job in self._batched]

    def submit(self, key: Hashable, job: Job, *, midway: bool = False) -> None:
        """Run `job` in place of any other for `key`.

        `midway` through a drag, the running job is left to finish and report. Cancelling it on
        every mouse move would show nothing until the mouse stopped.
        """
        self._last_live = time.monotonic()
        if key not in self._running:
            self._start(self._live, key, job)
            return
        self._waiting[key] = job
        if not midway:
            self._running[key].cancel()

    def submit_batch(self, job: Job) -> None:
        self._batched.add(job)
        self._start(self._batch, job, job)

    def cancel(self, key: Hashable) -> None:
        """Drop whatever was asked for under `key`. A batch job is its own key."""
        self._waiting.pop(key, None)
        if key in self._running:
            self._running[key].cancel()

    def close(self) -> None:
        """Cancel everything and wait for the threads to end."""
        self._closed = True
        for key in list(self._running):
            self.cancel(key)
        self._live.shutdown()
        self._batch.shutdown()

    def _start(self, pool: ThreadPoolExecutor, key: Hashable, job: Job) -> None:
        if not self._closed:
            self._running[key] = job
            pool.submit(self._run, key, job)
            if job.label:
                self.labelled_changed.emit()

    def _run(self, key: Hashable, job: Job) -> None:
        result = error = None
        try:
            job.report(0)
            result = job.work(job.report)
        except Exception as raised:  # noqa: BLE001 - whatever it is, the panel must hear of it
            error = raised
        self._outcomes.put((key, job, result, error))
        self._finished.emit()

    def _deliver(self) -> None:
        key, job, result, error = self._outcomes.get_nowait()
        del self._running[key]
        if key in self._waiting:
            self._start(self._live, key, self._waiting.pop(key))
        if job.label:
            self.labelled_changed.emit()
        if job.cancelled:
            return
        if error is None:
            job.done(result)
        else:
            job.failed(error)
