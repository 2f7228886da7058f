"""What each method saw on its way to an estimate.

Arrays lie on `frequencies`, the band fitted, in Hz. Amplitudes are those of the signal alone, free
of the taper's bias, and each window's largest is one.
"""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from qdesk.core._arrays import FloatArray

Shape: TypeAlias = Literal["measured", "ricker", "gaussian", "ormsby", "triangular"]


@dataclass(frozen=True, eq=False, kw_only=True)
class RatioDiagnostic:
    """The standard deviation of ln(base / top) at each frequency, from beds and noise."""

    frequencies: FloatArray
    deviation: FloatArray


@dataclass(frozen=True, eq=False, kw_only=True)
class CentroidDiagnostic:
    """Both amplitude spectra, and the mean and standard deviation of each, Hz, top first."""

    frequencies: FloatArray
    top: FloatArray
    base: FloatArray
    centroids: tuple[float, float]
    widths: tuple[float, float]


@dataclass(frozen=True, eq=False, kw_only=True)
class SfvqmDiagnostic(CentroidDiagnostic):
    """Also the shape assumed, the k in s^2 = k fc1 fc2, and each event's window length, s."""

    shape: Shape
    shape_factor: float
    windows: tuple[float, float]


@dataclass(frozen=True, eq=False, kw_only=True)
class PeakDiagnostic:
    """Both amplitude spectra, the attenuated Ricker fitted to each, and its peak, Hz, top first."""

    frequencies: FloatArray
    top: FloatArray
    base: FloatArray
    top_fit: FloatArray
    base_fit: FloatArray
    peaks: tuple[float, float]


@dataclass(frozen=True, eq=False, kw_only=True)
class MatchingDiagnostic:
    """Both amplitude spectra, the top as matched to the base, and the relative RMS misfit."""

    frequencies: FloatArray
    top: FloatArray
    base: FloatArray
    matched: FloatArray
    misfit: float


@dataclass(frozen=True, eq=False, kw_only=True)
class OperatorDiagnostic:
    """ln(top operator / base operator), its line over the sub-band kept, and their length, s."""

    frequencies: FloatArray
    log_ratio: FloatArray
    fit: FloatArray
    operator_length: float


Diagnostic: TypeAlias = (
    RatioDiagnostic
    | CentroidDiagnostic
    | SfvqmDiagnostic
    | PeakDiagnostic
    | MatchingDiagnostic
    | OperatorDiagnostic
)
