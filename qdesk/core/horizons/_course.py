"""Where a track is heading, and when to give it up. Positions are fractional sample indices."""

from dataclasses import dataclass

import numpy as np

from qdesk.core._arrays import FloatArray

_DIP_MEMORY = 10  # traces that the dip averages over
_MISFIT_MEMORY = 40  # long, so as not to get used to a fault zone on the way in
LONGEST_GAP = 40  # traces without a match; beyond this the dip no longer predicts the cycle
# A match is poor when its misfit, 1 - correlation, exceeds the usual one by this factor and margin.
_MISFIT_FACTOR, _MISFIT_MARGIN = 2.0, 0.17
NEAR_MISS = 0.1  # a match this little too poor still steers the track
MOST_DOUBT = 3.5
_NOISY = 0.25  # the usual misfit at which twice as much doubt is borne
RELATED = 0.4  # the correlation at which a neighbour joins the first pilot
FADED = 0.15  # of the event's share of the waveform at the seed
STRAY = 0.035  # periods by which a reflection may leave its dip, for each dead trace


def needed_correlation(misfit: FloatArray, least: FloatArray | float) -> FloatArray:
    """The correlations below which matches are poor, given their usual misfits."""
    return np.maximum(least, 1 - _MISFIT_FACTOR * misfit - _MISFIT_MARGIN)


@dataclass(slots=True)
class Course:
    """A track as of its last match."""

    trace: int
    position: float
    dip: float
    """Samples per trace, in the direction of travel."""
    misfit: float
    """The usual 1 - correlation, which measures the noise."""
    matches: int = 0
    dead: int = 0
    """Dead traces since the last match."""
    doubt: float = 0.0
    """Poor matches raise it, by at most one each, and good ones lower it."""

    def reaches(self, trace: int) -> bool:
        """Whether it is still worth looking for the reflection on `trace`."""
        patient = not self.doubt or self.doubt <= MOST_DOUBT * (1 + (self.misfit / _NOISY) ** 2)
        return patient and abs(trace - self.trace) <= LONGEST_GAP

    def expected(self, trace: int) -> float:
        return self.position + self.dip * abs(trace - self.trace)

    def weigh(self, correlation: float, least: float) -> bool:
        """Let a match raise or lower the doubt, and say whether it is fit to steer by."""
        needed = max(least, 1 - _MISFIT_FACTOR * self.misfit - _MISFIT_MARGIN)
        if correlation > needed and not self.doubt:
            return True
        self.doubt = max(self.doubt + min((needed - correlation) / (1 - needed + 1e-9), 1), 0)
        return correlation > max(needed - NEAR_MISS, 0)

    def steer(self, trace: int, position: float, correlation: float) -> None:
        """Move on to a match."""
        dead, self.dead = self.dead, 0
        gap = abs(trace - self.trace)
        expected = self.position + self.dip * gap
        # The noisier the matches, the less each one may pull the track off its course.
        trust = 1.0 if dead else max(1 - 3 * self.misfit, 0.3)
        self.trace, self.position = trace, expected + trust * (position - expected)
        self.dip += (position - expected) / (gap if dead > _DIP_MEMORY else gap + _DIP_MEMORY)
        self.misfit += (1 - correlation - self.misfit) / min(self.matches + 5, _MISFIT_MEMORY)
        self.matches += 1
