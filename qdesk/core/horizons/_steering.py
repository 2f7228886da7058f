"""How one match bears on the course of a track, for many cells of a cube at once."""

import numpy as np

from qdesk.core._arrays import BoolArray, FloatArray, IntArray
from qdesk.core.horizons._course import NEAR_MISS, STRAY, needed_correlation
from qdesk.core.horizons._cube import AROUND
from qdesk.core.horizons._front import Courses
from qdesk.core.horizons._matching import POINTS, Matcher, Matches

SURE = 0.25
"""The doubt up to which a cell does not wait for others."""
TOWARDS = -AROUND.astype(np.float32)
"""The steps from each neighbour to a cell."""

_PILOT_MEMORY, _DIP_MEMORY, _MISFIT_MEMORY = 10, 6, 25  # traces
_FEEBLEST = 0.65  # of the usual correlation; in strong noise, chance reaches any lower bar
_SHAKEN = 1.5  # the doubt from which a track must show that it is on its own cycle
_LARGEST_THROW = 4  # periods
_SHORT_GAP = 2  # dead traces over which the dip is sure to hold
_OFF_CENTRE = 0.7  # points; over a half, so that a pilot does not hop to and fro


def search(matcher: Matcher, cells: IntArray, courses: Courses, wary: BoolArray) -> Matches:
    """Match each cell near its course. Where `wary` or in doubt, no other level may do better."""
    expected, wary = courses.position, wary | (courses.doubt > _SHAKEN)
    match = matcher.match(cells, expected, courses.pilot, matcher.step)
    reach = np.maximum(matcher.step, matcher.step / 2 + STRAY * matcher.period * courses.gap)
    wide = np.flatnonzero(match.live & (wary | (reach > matcher.step)))
    if wide.size:
        scan = np.where(wary, _LARGEST_THROW * matcher.period, reach)[wide]
        best = matcher.match(cells[wide], expected[wide], courses.pilot[wide], scan, whole=True)
        best.correlation[abs(best.position - expected[wide]) > reach[wide]] = 0
        for values, better in zip(match, best, strict=True):
            values[wide] = better
    return match


def weigh(
    matcher: Matcher, courses: Courses, match: Matches, setback: FloatArray, least: float
) -> tuple[BoolArray, BoolArray]:
    """Let matches raise or lower the doubt. Says which are fit to steer by, and which good."""
    needed = needed_correlation(courses.misfit, _FEEBLEST * (1 - courses.misfit))
    needed[:, 0] = np.maximum(needed[:, 0], least)
    shortfall = (needed - match.correlation) / (1 - needed + 1e-9)
    rise = np.minimum(np.maximum(shortfall[:, 0], shortfall[:, 1]), 1)
    offset = matcher.offset(courses.pilot, POINTS // 4)
    rise[np.isnan(offset) | (matcher.height(courses.pilot) < courses.faded)] = 1
    doubt = np.maximum(courses.doubt + rise + setback, 0)
    # Beyond a gap the best match goes first, and brings the others onto its cycle.
    doubt += (courses.gap > _SHORT_GAP) * (SURE + 2 * (1 - match.correlation[:, 1]))
    courses.doubt[:] = np.where(match.live, doubt, courses.doubt)
    _anchor(matcher, courses, match, np.nan_to_num(offset))
    steers = (match.correlation > np.maximum(needed - NEAR_MISS, 0)).all(axis=1)
    return steers, match.live & (rise <= 0)


def _anchor(matcher: Matcher, courses: Courses, match: Matches, offset: FloatArray) -> None:
    """Recentre on the event, which slides within a changing waveform."""
    off = np.flatnonzero(abs(offset) > _OFF_CENTRE)
    if off.size:
        points, width = np.rint(offset[off]).astype(np.int64), courses.pilot.shape[1]
        moved = off[:, None], (np.arange(width) + points[:, None]).clip(0, width - 1)
        courses.pilot[off], match.waveform[off] = courses.pilot[moved], match.waveform[moved]
        courses.position[off] += points * matcher.spacing
        match.position[off] += points * matcher.spacing


def steer(
    courses: Courses,
    match: Matches,
    steers: BoolArray,
    learns: BoolArray,
    surprises: FloatArray,
) -> None:
    """Move the courses on to their matches, which lie `surprises` from what was guessed."""
    # The noisier the matches, the less each one may pull the track off its course.
    trust = np.where(courses.gap > 1, 1, np.maximum(1 - 2 * courses.misfit[:, 0], 0.4))
    courses.position += steers * trust * (match.position - courses.position)
    courses.dip += (steers / (_DIP_MEMORY + courses.gap))[:, None] * (surprises @ TOWARDS)
    rate = (steers & learns).astype(np.float32)[:, None]
    courses.misfit += rate / _MISFIT_MEMORY * (1 - match.correlation - courses.misfit)
    courses.pilot += rate / _PILOT_MEMORY * (match.waveform - courses.pilot)
    courses.gap[:] = np.where(steers, 0, courses.gap + ~match.live)
