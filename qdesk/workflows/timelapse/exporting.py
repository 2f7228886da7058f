"""A matched monitor, or its difference from the baseline, as SEG-Y."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from qdesk import __version__
from qdesk.core import FloatArray, IntArray, Section
from qdesk.core.timelapse.internal import resampled
from qdesk.io.files import Progress
from qdesk.workflows.streaming import ALL_CORES, stream
from qdesk.workflows.timelapse.changes import match_facts
from qdesk.workflows.timelapse.pairs import Pair
from qdesk.workflows.timelapse.shot_pairs import ShotPair
from qdesk.workflows.vsp.wavefield_export import write_shot


def export_pair(
    pair: Pair | ShotPair, target: Path, difference: bool, progress: Progress
) -> tuple[str, ...]:
    """With the baseline's headers, and zero where the monitor has nothing. Returns the warnings."""
    what = "Matched monitor minus baseline" if difference else "Matched monitor"
    told = ", ".join(f"{name} {text}" for name, text in match_facts(pair).items())
    notes = [f"{what}, by qdesk {__version__}", told]
    if isinstance(pair, ShotPair):
        samples = pair.monitor.samples - difference * pair.baseline.samples
        write_shot(target, replace(pair.monitor, samples=samples), pair.picked.geometry, notes)
    else:
        process = partial(_process, pair, difference)
        stream(pair.baseline, target, process, notes, progress, ALL_CORES)
    return pair.warnings


def _process(
    pair: Pair, difference: bool, traces: IntArray, stored: FloatArray, starts: FloatArray
) -> FloatArray:
    old, new = pair.read(traces)
    values, result = new.samples - difference * old.samples, np.empty_like(stored)
    for start in np.unique(starts):  # back from the common axis to each trace's own
        rows = Section(values[starts == start], new.interval, new.start)
        own = resampled(rows, start, pair.baseline.file.interval, stored.shape[1])
        result[starts == start] = own.samples
    return result
