"""What an estimate of Q reports."""

from collections.abc import Callable
from dataclasses import dataclass, field

from qdesk.core._arrays import FloatArray, IntArray
from qdesk.core._ranges import RangedQ
from qdesk.core.estimation._colour import WellMatch
from qdesk.core.estimation._diagnostics import Diagnostic
from qdesk.core.estimation._methods import Method
from qdesk.core.spectra import Spectrum


@dataclass(frozen=True, eq=False, kw_only=True)
class QProfile:
    """1/Q along a line, from a sliding average of traces.

    Attributes
    ----------
    positions
        The middle of each average, as a fractional trace index.
    inverse_q, inverse_q_low, inverse_q_high
        The estimate and its 90% range. Negative estimates are kept; NaN where there is only noise.
    traces
        Traces in each average.
    """

    positions: FloatArray
    inverse_q: FloatArray
    inverse_q_low: FloatArray
    inverse_q_high: FloatArray
    traces: int


@dataclass(frozen=True, eq=False, kw_only=True)
class QEstimate(RangedQ):
    """Attenuation between two windows.

    Attributes
    ----------
    inverse_q, inverse_q_low, inverse_q_high
        The estimate and its 90% range; NaN when the method has nothing to read.
    reason
        Why Q is not resolved and what would help; empty when it is.
    band
        The frequencies fitted, Hz.
    window, separation
        The length of the windows and the mean time between their centres, s.
    traces
        Indices of the traces used.
    looks
        Independent sets of beds among those traces.
    top, base
        The windows' spectra.
    log_ratio, fit
        ln(base / top) of the signal's amplitude and the line fitted to it, at the spectra's
        frequencies. The ratio is NaN where there is no signal, the line outside the band. Its
        slope is the one that the estimate implies, whatever the method.
    method, diagnostic
        The method used, and what it saw; None when there is no estimate.
    well
        How well the well matched, if its colour was taken out of `log_ratio`.
    """

    reason: str
    band: tuple[float, float] | None
    window: float
    separation: float
    traces: IntArray
    looks: float
    top: Spectrum
    base: Spectrum
    log_ratio: FloatArray
    fit: FloatArray
    warnings: tuple[str, ...]
    method: Method = "spectral-ratio"
    diagnostic: Diagnostic | None = None
    well: WellMatch | None = None
    _profile: Callable[[int], QProfile | None] | None = field(default=None, repr=False)

    def profile(self, traces: int) -> QProfile | None:
        """1/Q along the line by the same method, over so many traces; None with no estimate."""
        return self._profile(traces) if self._profile else None
