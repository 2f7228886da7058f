"""Surveys of one place at different dates: matching them, and measuring what changed."""

from qdesk.core.timelapse._ava import (
    AvaFit,
    ShueyTerms,
    aki_richards,
    ava_classes,
    fit_ava,
    shuey,
    wet_trend,
)
from qdesk.core.timelapse._ava_picking import (
    event_delays,
    incidence_angles,
    peak_loss,
    pick_amplitudes,
    zero_phase_wavelet,
)
from qdesk.core.timelapse._landro import Landro, ReservoirChange
from qdesk.core.timelapse._loss import (
    LocalChange,
    LossChange,
    ReservoirSpectra,
    arrival_spectra,
    reservoir_spectra,
)
from qdesk.core.timelapse._matching import Match, design_match, nrms, sliding_nrms
from qdesk.core.timelapse._reservoir import Reservoir, StressCurve
from qdesk.core.timelapse._sampling import resampled
from qdesk.core.timelapse._search import changed_times
from qdesk.core.timelapse._template import Proxies, Template, angle_gathers, discriminate
from qdesk.core.timelapse._warping import TimeShifts, time_shifts

__all__ = [
    "AvaFit",
    "Landro",
    "LocalChange",
    "LossChange",
    "Match",
    "Proxies",
    "Reservoir",
    "ReservoirChange",
    "ReservoirSpectra",
    "ShueyTerms",
    "StressCurve",
    "Template",
    "TimeShifts",
    "aki_richards",
    "angle_gathers",
    "arrival_spectra",
    "ava_classes",
    "changed_times",
    "design_match",
    "discriminate",
    "event_delays",
    "fit_ava",
    "incidence_angles",
    "nrms",
    "peak_loss",
    "pick_amplitudes",
    "resampled",
    "reservoir_spectra",
    "shuey",
    "sliding_nrms",
    "time_shifts",
    "wet_trend",
    "zero_phase_wavelet",
]
