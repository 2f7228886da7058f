"""Passing every trace of a file through a process, a chunk at a time, here or on a cluster."""

import os
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np

from qdesk.io.files import Progress
from qdesk.io.segy import Process, chunk_length, rewriting
from qdesk.workflows.heap import keep_freed_memory
from qdesk.workflows.streaming_dask import on_cluster
from qdesk.workflows.streaming_job import Crew, Job
from qdesk.workflows.survey import Survey

MOST_THREADS = 8
"""Each holds a chunk and its temporaries, so this bounds the memory on a machine of many cores."""
_HEARTBEAT = 0.05  # seconds between chances to cancel
_this_thread = threading.local()


@dataclass(frozen=True)
class Workers:
    """Who does the work: `count` threads here, by default one for each core, or a Dask cluster."""

    count: int | None = None
    scheduler: str | None = None
    give_way: Callable[[], bool] = lambda: False
    """While this holds, the threads leave one core to other work."""


ALL_CORES = Workers()


def stream(
    survey: Survey,
    target: Path,
    process: Process,
    notes: Sequence[str],
    progress: Progress,
    workers: Workers,
) -> int:
    """Write the processed file as SEG-Y. Returns how many of its samples were not numbers.

    The chunks depend on the file alone, so the bytes do not depend on `workers`. For a cluster,
    `process` must pickle; any `Survey` or `Source` in it is opened again there.
    """
    from threadpoolctl import threadpool_limits

    file, first = survey.file, np.arange(1)
    # BLAS's own threads would fight ours, and their number changes the rounding.
    with threadpool_limits(1, "blas"), rewriting(file, target, notes) as output:
        progress(0.0)
        # What the process measures on first use is then measured once, for every worker.
        samples = file.read_stored(first, range(file.layout.sample_count))
        process(first, samples, file.trace_starts[first])
        job = Job(survey, process, output)
        with (
            _on_threads(job, workers)
            if workers.scheduler is None
            else on_cluster(job, workers.scheduler)
        ) as crew:
            return _share_out(crew, file.trace_count, chunk_length(file), progress)


def stop_if_cancelled() -> None:
    """For a process to call between its steps, if one chunk can take it long."""
    stopped = getattr(_this_thread, "stopped", None)
    if stopped and stopped.is_set():
        raise CancelledError


def _thread_count(asked: int | None) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(asked or cores or 1, MOST_THREADS)


@contextmanager
def _on_threads(job: Job, workers: Workers) -> Iterator[Crew]:
    keep_freed_memory()
    count, stopped = _thread_count(workers.count), threading.Event()
    pool = ThreadPoolExecutor(count, "qdesk-stream", setattr, (_this_thread, "stopped", stopped))
    try:
        yield Crew(
            lambda traces: pool.submit(job.write, traces),
            chunks=1,
            backlog=lambda: max(count - 1, 1) if workers.give_way() else 2 * count,
        )
    finally:
        stopped.set()
        pool.shutdown(cancel_futures=True)


def _share_out(crew: Crew, count: int, chunk: int, progress: Progress) -> int:
    step = crew.chunks * chunk
    tasks = (range(first, min(first + step, count)) for first in range(0, count, step))
    pending: dict[Future[int], range] = {}
    written = missing = 0
    while written < count:
        room = max(crew.backlog() - len(pending), 0)
        pending |= {crew.submit(task): task for task in islice(tasks, room)}
        for future in wait(pending, _HEARTBEAT, FIRST_COMPLETED).done:
            missing += future.result()
            written += len(pending.pop(future))
        progress(written / count)
        crew.check()
    return missing
