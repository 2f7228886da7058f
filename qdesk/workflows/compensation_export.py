"""A whole file compensated, streamed to SEG-Y."""

from pathlib import Path

from qdesk.io.files import Progress
from qdesk.workflows.compensation import Compensator
from qdesk.workflows.compensation_record import write_record
from qdesk.workflows.streaming import ALL_CORES, Workers, stream


def export_compensated(
    compensator: Compensator, target: Path, progress: Progress, workers: Workers = ALL_CORES
) -> tuple[str, ...]:
    """Write it with the input's headers, and return any warnings."""
    survey, notes = compensator.survey, write_record(compensator)
    missing = stream(survey, target, compensator.process, notes, progress, workers)
    gaps = (f"{missing:,} samples were not numbers and were taken as zero.",) if missing else ()
    return compensator.warnings + gaps
