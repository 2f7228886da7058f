"""The gain that a compensation applies, over time and frequency."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from qdesk.core import FloatArray
from qdesk.plots import raster
from qdesk.plots.colours import colour_map, coloured
from qdesk.plots.marks import Axis, ColourBar, Plot, Raster
from qdesk.project.declaration import MS
from qdesk.workflows.compensation import Compensator

_POINTS = 120  # along each axis; the gain is smooth
_HIGHEST_SHOWN = 250.0  # Hz, unless the data reach higher
_DEEPEST_SHOWN = 60  # dB of attenuation


@dataclass(frozen=True, eq=False)
class GainMap:
    times: FloatArray
    frequencies: FloatArray
    decibels: FloatArray
    """`(time, frequency)`."""
    plot: Plot

    @property
    def extreme(self) -> str:
        """In words."""
        lowest, highest = self.decibels.min(), self.decibels.max()
        return f"at most {highest:.0f} dB" if highest >= -lowest else f"down to −{-lowest:.0f} dB"

    @classmethod
    def of(cls, compensator: Compensator) -> Self:
        file = compensator.survey.file
        top = min(0.5 / file.interval, max(_HIGHEST_SHOWN, 4 * compensator.reference_frequency))
        x = Axis("Frequency (Hz)", (0, top))
        y = Axis("Two-way time (ms)", (file.start * MS, compensator.survey.end * MS), downward=True)
        frequencies, times = (raster.pixel_centres(each.limits, _POINTS) for each in (x, y))
        decibels = compensator.gain_in_decibels(times / MS, frequencies)
        lowest, highest = (10 * float(np.ceil(x.max() / 10 - 1e-3)) for x in (-decibels, decibels))
        limits = (
            max(-lowest, -_DEEPEST_SHOWN) if lowest > 0 else 0,
            max(0 if lowest > 0 else 10, highest),
        )
        bar = ColourBar("Gain (dB)", limits, colour_map("blue-yellow"))
        plot = Plot(x, y, (Raster(coloured(decibels, bar), x.limits, y.limits),), bar)
        return cls(times / MS, frequencies, decibels, plot)
