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
from qdesk.core.timelapse._ava_picking import incidence_angles
from qdesk.core.timelapse._landro import Landro, ReservoirChange
from qdesk.core.timelapse._loss import LocalChange, LossChange, ReservoirSpectra
from qdesk.core.timelapse._loss_placing import reservoir_spectra, vsp_reservoir_spectra
from qdesk.core.timelapse._matching import Match, design_match, nrms, sliding_nrms
from qdesk.core.timelapse._reservoir import Reservoir, StressCurve
from qdesk.core.timelapse._template import Proxies, Template, discriminate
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
    "ava_classes",
    "design_match",
    "discriminate",
    "fit_ava",
    "incidence_angles",
    "nrms",
    "reservoir_spectra",
    "shuey",
    "sliding_nrms",
    "time_shifts",
    "vsp_reservoir_spectra",
    "wet_trend",
]
