"""An event's amplitudes as they were picked, from gathers or from a VSP, before any fit."""

from dataclasses import dataclass
from typing import NamedTuple

from qdesk.core import FloatArray
from qdesk.workflows.timelapse.ava_result import Wavelet
from qdesk.workflows.timelapse.places import Places

USUAL_SEARCH = 0.008
"""Around a level that was not picked on the event itself, s."""


class Amplitudes(NamedTuple):
    """Of one vintage. Arrays are `(point, trace)`, and NaN where there is no trace."""

    name: str
    angles: FloatArray
    values: FloatArray
    left: FloatArray | None = None
    """The share of each amplitude that attenuation left, where a VSP's model tells it."""


@dataclass(frozen=True, eq=False)
class EventPicks:
    level: str
    places: Places
    times: FloatArray
    vintages: tuple[Amplitudes, ...]
    wavelet: Wavelet
    scale: float | None
    """The amplitude of a reflection coefficient of one, if the data or a well tell it."""
    warnings: tuple[str, ...]
    automatic: dict[str, float]
    """The values taken for settings that were left unset."""
    lengthening: FloatArray | None = None
    """On gathers, `(point, trace)`: each ray's time beyond that at normal incidence, s."""
