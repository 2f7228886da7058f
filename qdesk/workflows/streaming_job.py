"""The work of streaming one file, and what is asked of those who do it."""

from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass
from pathlib import Path

from qdesk.io.segy import Process, chunk_length, rewrite_chunk
from qdesk.workflows.survey import Survey


@dataclass(frozen=True, eq=False)
class Job:
    survey: Survey
    process: Process
    output: Path
    """The temporary file, which already has its full size."""

    def write(self, traces: range) -> int:
        """Write a run of whole chunks. Returns how many of its samples were not numbers."""
        file, step = self.survey.file, chunk_length(self.survey.file)
        chunks = (traces[first : first + step] for first in range(0, len(traces), step))
        return sum(rewrite_chunk(file, self.output, chunk, self.process) for chunk in chunks)


@dataclass(frozen=True)
class Crew:
    """Threads or a cluster, ready for a job."""

    submit: Callable[[range], Future[int]]
    """Starts a task: `Job.write` for these traces."""
    chunks: int
    """In one task."""
    backlog: Callable[[], int]
    """The most tasks that may now be started and not finished."""
    check: Callable[[], None] = lambda: None
    """Raises if the tasks will never finish."""
