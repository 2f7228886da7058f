"""Growing a horizon from its picks to the rest of a cube."""

import numpy as np

from qdesk.core import FloatArray, InputError, IntArray
from qdesk.core.horizons import Cube, track_surface
from qdesk.io.files import Progress
from qdesk.project.picks import Origin, Picks
from qdesk.project.settings.section import TrackingSettings
from qdesk.workflows.survey import Survey


def track_through_cube(
    survey: Survey, picks: Picks, settings: TrackingSettings, progress: Progress
) -> Picks:
    """Add tracked picks on the traces that have none. The picks given stay as they are."""
    file, grid = survey.file, survey.grid
    if grid is None:
        raise InputError(
            f"{survey.source.path.name} is a 2D line, not a cube. Track along it from a seed."
        )
    if not picks.count:
        raise InputError("The horizon has no picks to track from. Add a seed first.")
    traces, shape = grid.traces, (grid.inlines.size, grid.crosslines.size, file.sample_count)

    def read(inlines: IntArray, crosslines: IntArray, first: IntArray, count: int) -> FloatArray:
        return file.read_windows(traces[inlines, crosslines], first, count)

    # An interpolated pick is a guess, and may cut across the cycles.
    sources = picks.origins != Origin.INTERPOLATED
    sources |= not sources.any()
    known = np.full(max(file.trace_count, picks.traces[-1] + 1) + 1, np.nan)  # the last for holes
    known[picks.traces[sources]] = picks.times[sources]
    times = track_surface(
        Cube(read, shape, file.interval, file.start),
        known[traces],
        event=settings.snap,
        window=settings.window,
        max_step=settings.max_step,
        min_correlation=settings.min_correlation,
        progress=progress,
    )
    # In the order of the file, the picks need no sorting, which would hold up the window.
    known[traces] = times
    known[picks.traces], known[-1] = picks.times, np.nan
    origins = np.full(known.size, Origin.TRACKED, np.uint8)
    origins[picks.traces] = picks.origins
    picked = np.flatnonzero(np.isfinite(known))
    return Picks(traces=picked, times=known[picked], origins=origins[picked])
