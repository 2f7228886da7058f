"""Statistics of every sample in a file, gathered in bounded memory."""

import math
from dataclasses import dataclass

import numpy as np

from qdesk.io.files import Progress
from qdesk.workflows.survey import Survey

_CHUNK_SAMPLES = 2**21


@dataclass(frozen=True)
class Amplitudes:
    rms: float
    dead_traces: int
    warnings: tuple[str, ...]


def scan_amplitudes(survey: Survey, progress: Progress) -> Amplitudes:
    file = survey.file
    step = max(_CHUNK_SAMPLES // file.sample_count, 1)
    energy, missing, dead = 0.0, 0, 0
    for first in range(0, file.trace_count, step):
        samples = file.read(np.arange(first, min(first + step, file.trace_count)))
        gaps = np.isnan(samples)
        samples = np.where(gaps, 0, samples)
        energy += float(np.einsum("ts,ts->", samples, samples, dtype=np.float64))
        missing += int(gaps.sum())
        dead += int(np.count_nonzero(~samples.any(axis=1)))
        progress(first / file.trace_count)
    counted = file.trace_count * file.sample_count - missing
    note = f"{missing:,} samples are not numbers. They are left out of averages."
    return Amplitudes(
        math.sqrt(energy / counted) if counted else math.nan, dead, (note,) * bool(missing)
    )
