"""Streaming on a Dask cluster. Workers read and write shared storage; no sample is sent."""

import io
import pickle
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from functools import lru_cache
from pkgutil import resolve_name
from typing import Any

import qdesk
from qdesk.core import InputError
from qdesk.io.files import fingerprint, sync_file
from qdesk.io.segy import chunk_length
from qdesk.workflows.heap import keep_freed_memory
from qdesk.workflows.streaming_job import Crew, Job
from qdesk.workflows.survey import Source, Survey, open_survey

_PATIENCE = 10.0  # seconds for the scheduler to answer, and for a first worker to join
_PATIENCE_MIDWAY = 60.0  # for a worker to join after the last was lost
_MOST_CHUNKS = 16  # in a task, so that scheduling and syncing cost little beside it
_FEWEST_TASKS = 64
_BACKLOG = 2048
_SHARE = "Every worker must see IN and OUT on shared storage, under the same paths."
_loading = threading.Lock()


@contextmanager
def on_cluster(job: Job, address: str) -> Iterator[Crew]:
    with _connect(address) as client:
        from distributed import KilledWorker
        from distributed.comm.core import CommClosedError

        try:
            _wait_for_a_worker(client, address, _PATIENCE)
            _check_versions(client)
            executor, packed = client.get_executor(pure=False), _send(client, job)
            file = job.survey.file
            chunks = file.trace_count // (chunk_length(file) * _FEWEST_TASKS)
            yield Crew(
                lambda traces: executor.submit(_write, qdesk.__version__, packed, traces),
                chunks=min(max(chunks, 1), _MOST_CHUNKS),
                backlog=lambda: _BACKLOG,
                check=_watch(client, address),
            )
        except KilledWorker as error:
            raise InputError(
                "One part of the file stopped every Dask worker that tried it. See their logs, "
                "and give them more memory if they ran out."
            ) from error
        except Exception as error:
            if isinstance(error, CancelledError | CommClosedError) or client.status != "running":
                raise _lost(address) from error
            raise


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError(
            'Dask is not installed. Install it with: pip install "qdesk[dask]"'
        ) from error
    try:
        if not address.strip():
            raise ValueError("no address")
        return _started(Client, address)
    except (ValueError, TypeError) as error:
        raise InputError(
            f'"{address}" is not a Dask scheduler\'s address. Give one like tcp://HOST:8786.'
        ) from error
    except OSError as error:
        raise InputError(
            f"The Dask scheduler at {address} cannot be reached. Check the address, and that "
            "it is running."
        ) from error


def _started(kind: Any, address: str) -> Any:
    """A client that fails to start is closed at once. Left to the collector, it may close while
    the next one is starting, and both would wait for the same lock."""
    client = kind.__new__(kind)
    try:
        client.__init__(address, timeout=_PATIENCE, set_as_default=False)
    except BaseException:
        with suppress(AttributeError):  # it failed before there was anything to close
            client.close()
        raise
    return client


def _lost(address: str) -> InputError:
    return InputError(f"The Dask scheduler at {address} was lost. Start it, and run this again.")


def _no_workers(address: str) -> InputError:
    return InputError(
        f"The Dask scheduler at {address} has no workers. Start some with: dask worker {address}"
    )


def _wait_for_a_worker(client: Any, address: str, seconds: float) -> None:
    try:
        client.wait_for_workers(1, timeout=seconds)
    except TimeoutError as error:
        raise _no_workers(address) from error


def _watch(client: Any, address: str) -> Callable[[], None]:
    """Dask itself would wait for ever for new workers."""
    staffed = time.monotonic()

    def check() -> None:
        nonlocal staffed
        if client.status != "running":
            raise _lost(address)
        idle = time.monotonic() - staffed
        if idle > _PATIENCE_MIDWAY / 10 and client.nthreads():
            staffed = time.monotonic()
        elif idle > _PATIENCE_MIDWAY:
            raise _no_workers(address)

    return check


def _check_versions(client: Any) -> None:
    # Asked through the standard library, which is there even where qdesk is not.
    question = (resolve_name, "qdesk:__version__")
    for worker, answer in client.run(*question, on_error="return").items():
        if not isinstance(answer, OSError):  # it has just been lost, and will get no task
            _require_same(f"worker {worker}", answer, qdesk.__version__)
    try:
        client.run_on_scheduler(*question)  # it unpickles the tasks, so it needs some qdesk
    except ImportError as error:
        _require_same("scheduler", error, qdesk.__version__)


def _require_same(who: str, version: object, wanted: str) -> None:
    if version != wanted:
        found = f"qdesk {version}" if isinstance(version, str) else "no qdesk"
        raise InputError(f"The Dask {who} has {found}. Install qdesk {wanted} there.")


class _Packer(pickle.Pickler):
    """Sends open files by name."""

    def reducer_override(self, value: object) -> Any:
        if isinstance(value, Survey):
            return open_survey, (value.source,)
        if isinstance(value, Source):
            return _shared_source, (vars(value),)
        return NotImplemented


def _send(client: Any, job: Job) -> Any:
    """The job as the result of a task. Unlike scattered data, that outlives a lost worker."""
    import dask

    _Packer(packed := io.BytesIO()).dump(job)
    # Horizons on a large cube are megabytes, but are sent only once.
    with dask.config.set({"distributed.admin.large-graph-warning-threshold": "1TB"}):
        return client.submit(bytes, packed.getvalue(), pure=False)


# The rest runs on the workers.


def _write(version: str, packed: bytes, traces: range) -> int:
    _require_same(_this_worker(), qdesk.__version__, version)  # it may have joined late
    with _loading:
        job = _unpack(packed)
    missing = job.write(traces)
    sync_file(job.output)  # what is reported as done must outlast this machine
    return missing


@lru_cache(maxsize=2)
def _unpack(packed: bytes) -> Job:
    from threadpoolctl import threadpool_limits

    open_survey.cache_clear()  # a worker outlives files
    job: Job = pickle.loads(packed)
    try:
        sync_file(job.output)
    except OSError as error:
        raise InputError(
            f"The Dask {_this_worker()} cannot write in {job.output.parent}. {_SHARE}"
        ) from error
    threadpool_limits(1, "blas")  # as in a local run, for the same rounding
    keep_freed_memory()
    return job


def _shared_source(fields: dict[str, Any]) -> Source:
    source = Source(**fields)
    try:
        same = fingerprint(source.path) == source.fingerprint
    except InputError as error:
        raise InputError(
            f"The Dask {_this_worker()} cannot read {source.path}. {_SHARE}"
        ) from error
    if not same:
        raise InputError(f"The Dask {_this_worker()} sees another file as {source.path}. {_SHARE}")
    return source


def _this_worker() -> str:
    from distributed import get_worker

    return f"worker {get_worker().address}"
