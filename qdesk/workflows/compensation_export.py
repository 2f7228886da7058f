"""A whole file compensated, streamed to SEG-Y."""

import math
from pathlib import Path

from qdesk.io.files import Progress
from qdesk.workflows.compensation import Compensator
from qdesk.workflows.compensation_record import forward_reference, write_record
from qdesk.workflows.streaming import ALL_CORES, Workers, stream


def export_compensated(
    compensator: Compensator, target: Path, progress: Progress, workers: Workers = ALL_CORES
) -> tuple[str, ...]:
    """Write it with the input's headers, and return any warnings."""
    survey, notes = compensator.survey, write_record(compensator)
    missing = stream(survey, target, compensator.process, notes, progress, workers)
    gaps = (f"{missing:,} samples were not numbers and were taken as zero.",) if missing else ()
    return compensator.warnings + _other_reference(compensator) + gaps


def _other_reference(compensator: Compensator) -> tuple[str, ...]:
    """Attenuation lowers the dominant frequency, so two automatic references do not agree."""
    settings, used = compensator.request.settings, compensator.reference_frequency
    if settings.action != "compensate" or settings.mode == "amplitude":
        return ()
    earlier = forward_reference(compensator.survey)
    if earlier is None or math.isclose(earlier, used, rel_tol=1e-3):
        return ()
    return (
        f"This file was attenuated with a reference frequency of {earlier:g} Hz, and is now "
        f"compensated with {used:g} Hz. Give {earlier:g} Hz to put its events back at their times.",
    )
