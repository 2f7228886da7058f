"""Passing every trace of a file through a process, a chunk at a time."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from qdesk.core import FloatArray, IntArray
from qdesk.io.files import Progress
from qdesk.io.segy import rewrite
from qdesk.workflows.survey import Survey


@dataclass(frozen=True)
class Workers:
    """Who does the work: `count` threads here, by default one for each core, or a Dask cluster."""

    count: int | None = None
    scheduler: str | None = None


ALL_CORES = Workers()


def stream(
    survey: Survey,
    target: Path,
    process: Callable[[IntArray, FloatArray, FloatArray], FloatArray],
    notes: Sequence[str],
    progress: Progress,
    workers: Workers,
) -> int:
    """Write the processed file as SEG-Y. Returns how many of its samples were not numbers."""
    missing = 0

    def counted(traces: IntArray, samples: FloatArray, starts: FloatArray) -> FloatArray:
        nonlocal missing
        missing += samples.size - int(np.isfinite(samples).sum())
        return process(traces, samples, starts)

    rewrite(survey.file, target, counted, notes=notes, progress=progress)
    return missing
