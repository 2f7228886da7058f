"""Attributes: a value at every sample of a section, as a float32 array of its shape.

Each function states its reach: how far in time the samples that bear on a result can lie from it.
Those without `smoothing` treat every trace on its own.
"""

from qdesk.core.attributes._absorption import absorption_by_impedance, anomalous_absorption
from qdesk.core.attributes._amplitude import envelope, single_frequency
from qdesk.core.attributes._frequency import (
    TimeFrequency,
    bandwidth,
    centroid_frequency,
    dominant_frequency,
    time_frequency,
)
from qdesk.core.attributes._minimum_phase import minimum_phase_inverse_q

__all__ = [
    "TimeFrequency",
    "absorption_by_impedance",
    "anomalous_absorption",
    "bandwidth",
    "centroid_frequency",
    "dominant_frequency",
    "envelope",
    "minimum_phase_inverse_q",
    "single_frequency",
    "time_frequency",
]
