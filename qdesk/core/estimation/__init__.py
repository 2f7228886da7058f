"""Q between two windows, with a 90% range."""

from qdesk.core.estimation._colour import WellMatch
from qdesk.core.estimation._diagnostics import (
    CentroidDiagnostic,
    MatchingDiagnostic,
    OperatorDiagnostic,
    PeakDiagnostic,
    RatioDiagnostic,
    SfvqmDiagnostic,
    Shape,
)
from qdesk.core.estimation._estimate import estimate_q
from qdesk.core.estimation._log import WellLog
from qdesk.core.estimation._methods import Method
from qdesk.core.estimation._result import QEstimate, QProfile

__all__ = [
    "CentroidDiagnostic",
    "MatchingDiagnostic",
    "Method",
    "OperatorDiagnostic",
    "PeakDiagnostic",
    "QEstimate",
    "QProfile",
    "RatioDiagnostic",
    "SfvqmDiagnostic",
    "Shape",
    "WellLog",
    "WellMatch",
    "estimate_q",
]
