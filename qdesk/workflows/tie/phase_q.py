"""Phase Q of a tie: the best Q, a scan around it, and the pair that goes to compensation."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple, Self

import numpy as np

from qdesk.core import FloatArray, InputError
from qdesk.core.compensation import undo_compensation
from qdesk.core.spectra import dominant_frequency
from qdesk.core.tie import PhaseQ, WaveletPair, estimate_phase_q
from qdesk.project.declaration import MS, Level
from qdesk.project.document import Project
from qdesk.project.items import QModel, Seismic, Tie
from qdesk.project.settings.phase_q import PhaseMap, PhaseQSettings
from qdesk.workflows import qmodels
from qdesk.workflows.numerals import signed
from qdesk.workflows.summary import finding, q_text
from qdesk.workflows.tie import defaults
from qdesk.workflows.tie.logs import TimedLogs
from qdesk.workflows.tie.tying import TieRequest, TieResult
from qdesk.workflows.wells.paths import WATER_VELOCITY

AMBIGUITY = (
    "A time shift and the reference frequency cannot be told apart, so the reference is only as "
    "good as the well's times. Q depends on neither."
)
_WINDOW_SHARE = 0.4
_SHORTEST_WINDOW, _WIDEST_GAP = 0.1, 0.15  # s
_SCANNED_Q, _SCANNED_REFERENCES, _SCAN_STEPS = (15.0, 1000.0), (5.0, 250.0), 96
_UNEVEN_ENDS = 0.05  # of a window that may lie beyond the logs unremarked


@dataclass(frozen=True)
class PhaseQRequest:
    tie: TieRequest
    settings: PhaseQSettings

    @classmethod
    def of(cls, project: Project, tie: Tie) -> Self:
        return cls(TieRequest.of(project, tie), tie.phase_q)

    def run(self) -> "PhaseQResult":
        settings = self.settings
        scan = _scan(self.tie, settings.but(q=None, reference_frequency=None))
        found = scan.estimate
        q = settings.q or (found.q if found.resolved else None)
        reference = settings.reference_frequency or found.reference_frequency
        return PhaseQResult(
            self, scan, q, reference, found.compensated(q, reference) if q else None
        )


class Residual(NamedTuple):
    """What a compensation leaves in one window."""

    predictability: float
    phase: float
    """Radians."""
    shift: float
    """How much later the seismic is than the well, s."""
    depth_error: float
    """How much too deep that puts an event, m."""


@dataclass(frozen=True, eq=False)
class PhaseScan:
    """All that does not depend on the chosen pair."""

    tie: TieResult
    windows: tuple[defaults.Span, defaults.Span]
    undo_reference: float | None
    estimate: PhaseQ
    qs: FloatArray
    references: FloatArray
    maps: dict[PhaseMap, FloatArray]
    """`(Q, reference)`: radians, radians, s and m. The last three are the deep window's."""


@dataclass(frozen=True, eq=False)
class PhaseQResult:
    request: PhaseQRequest
    scan: PhaseScan
    q: float | None
    """The one chosen, or else the best; None if there is neither."""
    reference_frequency: float
    compensated: WaveletPair | None
    """Both ties, done again with that pair."""

    @property
    def estimate(self) -> PhaseQ:
        return self.scan.estimate

    @property
    def automatic(self) -> dict[str, Any]:
        found = self.estimate
        return {
            "shallow": self.scan.windows[0],
            "deep": self.scan.windows[1],
            "q": round(found.q) if found.resolved else None,
            "reference_frequency": round(found.reference_frequency, 1),
            "undo_reference": self.scan.undo_reference,
            "start": found.start,
        }

    @property
    def residuals(self) -> list[Residual]:
        """Of the shallow and the deep window."""
        pair = self.compensated or self.estimate.measured
        return [
            Residual(
                fit.predictability,
                fit.phase,
                fit.shift,
                float(_depth_error(self.scan.tie, time, fit.shift)),
            )
            for fit, time in zip((pair.shallow, pair.deep), self.estimate.times, strict=True)
        ]

    @property
    def pair_text(self) -> str:
        if self.q is None:
            return "no compensation"
        return f"Q {q_text(self.q)} at {float(f'{self.reference_frequency:.3g}'):g} Hz"


def phase_q_sentence(result: PhaseQResult) -> str:
    top, base = (time * MS for time in result.estimate.times)
    return f"From the phase at {top:,.0f}–{base:,.0f} ms: {finding(result.estimate)}."


def residual_rows(result: PhaseQResult) -> list[list[str]]:
    """What the chosen pair leaves: a name, then its value in the shallow and the deep window."""
    both = result.residuals
    return [
        ["Predictability", *(f"{x.predictability:.2f}" for x in both)],
        ["Residual phase", *(f"{signed(math.degrees(x.phase), 0)}°" for x in both)],
        ["Shift", *(f"{signed(x.shift * MS, 1)} ms" for x in both)],
        ["Depth error", *(f"{signed(x.depth_error, 1)} m" for x in both)],
    ]


def phase_q_warnings(result: PhaseQResult) -> list[str]:
    warnings, logs = [], result.scan.tie.logs
    if result.estimate.resolved and logs.path.time_source == "sonic":
        warnings.append(
            "The well has no checkshot, so the reference frequency takes up the sonic's drift. "
            "Compensating with it moves events to the sonic's times."
        )
    for name, (top, base) in zip(("shallow", "deep"), result.scan.windows, strict=True):
        share = logs.duration(np.isfinite(logs.velocity), (top, base)) / (base - top)
        if share < 1 - _UNEVEN_ENDS:
            warnings.append(f"The sonic covers only {share:.0%} of the {name} window.")
    return warnings


def model_from_phase(project: Project, tie: Tie, result: PhaseQResult) -> QModel:
    """A phase-only model with the chosen pair, less any compensation that the file already has."""
    if result.q is None:
        raise InputError("Phase Q is not resolved. Click the scan to choose a Q all the same.")
    loss, undone = 1 / result.q, result.request.settings.undo_q
    delay = loss * math.log(result.reference_frequency)
    if undone and result.scan.undo_reference:
        loss, delay = loss - 1 / undone, delay - math.log(result.scan.undo_reference) / undone
    if not 0 <= delay <= loss * math.log(100_000) or loss <= 0:
        raise InputError(
            f"No further compensation turns the file's, for Q {undone:g}, into {result.pair_text}. "
            "Undo that in the Compensation workspace, and tie the result."
        )
    model = qmodels.new_model(project, project.get(Seismic, tie.seismic), 1 / loss)
    settings = model.settings.but(
        mode="phase",
        reference_frequency=round(math.exp(delay / loss), 1),
        start=Level(time=round(result.estimate.start, 3)),
    )
    return model.but(
        name=project.free_name(f"Phase Q of {tie.name}", tie.seismic), settings=settings
    )


@lru_cache(maxsize=8)
def _scan(request: TieRequest, settings: PhaseQSettings) -> PhaseScan:
    tie = request.run()
    section, site = tie.section, request.well.site
    shallow, deep = _windows(tie, settings)
    seabed = 2 * (site.water_depth or 0) / WATER_VELOCITY
    start = min(seabed, shallow[0]) if settings.start is None else settings.start
    reference = None
    if settings.undo_q:
        reference = settings.undo_reference or round(dominant_frequency(section), 1)
        section = undo_compensation(
            section,
            np.maximum(section.times - start, 0) / settings.undo_q,
            reference_frequency=reference,
            gain_limit=settings.undo_gain_limit or 20.0,
            mode="both" if settings.undo_gain_limit else "phase",
        )
    shorter = min(shallow, deep, key=lambda window: window[1] - window[0])
    length = request.settings.wavelet_length or defaults.automatic_length(section, deep)
    found = estimate_phase_q(
        tie.logs.reflectivity,
        section,
        shallow,
        deep,
        length=request.settings.wavelet_length
        or defaults.fitting(length, shorter, section.interval),
        max_shift=tie.max_shift,
        start=start,
    )
    qs = _steps(_SCANNED_Q, found.q)
    references = _steps(_SCANNED_REFERENCES, found.reference_frequency)
    left = found.scan(qs, references)
    maps: dict[PhaseMap, FloatArray] = {
        "mismatch": left.mismatch,
        "phase": left.phase,
        "shift": left.shift,
        "depth": _depth_error(tie, found.times[1], left.shift),
    }
    return PhaseScan(tie, (shallow, deep), reference, found, qs, references, maps)


def _windows(tie: TieResult, settings: PhaseQSettings) -> tuple[defaults.Span, defaults.Span]:
    top, base = defaults.usable_span(tie.logs, tie.section)
    first, last = _longest_logged(tie.logs, top, base)
    length, shallow, deep = (
        round(_WINDOW_SHARE * (last - first), 3),
        settings.shallow,
        settings.deep,
    )
    shallow = shallow or (first, min(first + length, deep[0] if deep else last))
    deep = deep or (max(last - length, shallow[1]), last)
    for name, window in {"shallow": shallow, "deep": deep}.items():
        if min(window[1], base) - max(window[0], top) < _SHORTEST_WINDOW:
            raise InputError(
                f"The {name} window needs at least {_SHORTEST_WINDOW * MS:.0f} ms of its own in "
                f"which there are both logs and seismic. They share {top * MS:,.0f}–"
                f"{base * MS:,.0f} ms."
            )
    return (max(shallow[0], tie.section.start), shallow[1]), (
        deep[0],
        min(deep[1], tie.section.end),
    )


def _longest_logged(logs: TimedLogs, top: float, base: float) -> defaults.Span:
    """The longest stretch of sonic with no wide gap, in whole milliseconds."""
    times = logs.times[np.isfinite(logs.velocity)].clip(top, base)
    runs = np.split(times, np.flatnonzero(np.diff(times) > _WIDEST_GAP) + 1)
    run = max(runs, key=lambda each: float(each[-1] - each[0]))
    return math.ceil(run[0] * MS) / MS, math.floor(run[-1] * MS) / MS


def _steps(usual: tuple[float, float], best: float) -> FloatArray:
    return np.geomspace(np.fmin(usual[0], best / 1.5), np.fmax(usual[1], best * 1.5), _SCAN_STEPS)


def _depth_error(tie: TieResult, time: float, shift: FloatArray | float) -> FloatArray:
    """How much too deep the well's own relation puts an event that is late by `shift`, m."""
    path = tie.logs.path
    return path.deepest(path.depth_at_time(time + shift)) - path.deepest(path.depth_at_time(time))
