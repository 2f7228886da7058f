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


@dataclass(frozen=True, eq=False)
class GainMap:
    times: FloatArray
    frequencies: FloatArray
    decibels: FloatArray
    """`(time, frequency)`."""
    plot: Plot

    @classmethod
    def of(cls, compensator: Compensator) -> Self:
        file = compensator.survey.file
        top = min(0.5 / file.interval, max(_HIGHEST_SHOWN, 4 * compensator.reference_frequency))
        x = Axis("Frequency (Hz)", (0, top))
        y = Axis("Two-way time (ms)", (file.start * MS, compensator.survey.end * MS), downward=True)
        frequencies, times = (raster.pixel_centres(each.limits, _POINTS) for each in (x, y))
        decibels = compensator.gain_in_decibels(times / MS, frequencies)
        highest = 10 * max(float(np.ceil(decibels.max() / 10 - 1e-3)), 1)
        bar = ColourBar("Gain (dB)", (0, highest), colour_map("blue-yellow"))
        plot = Plot(x, y, (Raster(coloured(decibels, bar), x.limits, y.limits),), bar)
        return cls(times / MS, frequencies, decibels, plot)
