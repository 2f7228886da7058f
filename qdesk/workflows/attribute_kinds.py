"""What each attribute computes, how far it reaches, and the settings that suit a survey."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from qdesk.core import FloatArray, Section, attributes
from qdesk.core.spectra import dominant_frequency
from qdesk.workflows.survey import Survey

_USUAL_HIGHEST = 60.0  # dominant frequency, Hz, above which the usual windows shrink


@dataclass(frozen=True)
class Kind:
    """Each function is given the settings, with none unset."""

    compute: Callable[[Section, Any, Sequence[Section]], FloatArray]
    """Also given the adjacent lines of a cube."""
    reach: Callable[[Any], float]
    """The time either side that bears on a value, s."""
    halo: Callable[[Any], int] = lambda _: 0
    """The traces either side that do."""
    window: float = 0.1
    unit: str = ""
    limits: tuple[float, float] | None = None
    """Of the colour bar, where they do not depend on the data."""


def _absorption(compute: Callable[..., FloatArray], *names: str, highest: float) -> Kind:
    return Kind(
        lambda x, s, _: compute(
            x,
            short=s.window,
            long=s.background,
            smoothing=s.smoothing,
            **{name: getattr(s, name) for name in names},
        ),
        lambda s: s.background + 3 * s.window + 0.15,
        lambda s: s.smoothing,
        window=0.2,
        limits=(0, highest),
    )


def _moment(compute: Callable[..., FloatArray]) -> Kind:
    return Kind(
        lambda x, s, _: compute(x, window=s.window), lambda s: 2.5 * s.window + 0.15, unit="Hz"
    )


KINDS = {
    "anomalous-absorption": _absorption(attributes.anomalous_absorption, highest=0.2),
    "absorption-by-impedance": _absorption(
        attributes.absorption_by_impedance, "impedance", highest=0.15
    ),
    "minimum-phase-q": Kind(
        lambda x, s, beside: attributes.minimum_phase_inverse_q(
            x, window=s.window, separation=s.window, smoothing=s.smoothing, neighbours=beside
        ),
        lambda s: 3 * s.window + 0.05,
        lambda s: s.smoothing + 3,
        window=0.3,
        limits=(0, 0.035),
    ),
    "envelope": Kind(lambda x, *_: attributes.envelope(x), lambda _: 0.55),
    "dominant-frequency": _moment(attributes.dominant_frequency),
    "centroid-frequency": _moment(attributes.centroid_frequency),
    "bandwidth": _moment(attributes.bandwidth),
    "single-frequency": Kind(
        lambda x, s, _: attributes.single_frequency(x, s.frequency),
        lambda s: 4 / s.frequency + 0.15,
    ),
}


def usual_settings(survey: Survey, name: str) -> dict[str, float]:
    """Windows shrink for high-resolution data and short records, and smoothing for short lines."""
    file, dominant = survey.file, dominant_frequency(survey.sample)
    dominant = dominant if dominant >= 1 else 0.125 / file.interval
    window = min(
        KINDS[name].window * min(_USUAL_HIGHEST / dominant, 1), (survey.end - file.start) / 3
    )
    window = round(max(window, 17 * file.interval), 3)
    return {
        "frequency": max(round(dominant), 1),
        "window": window,
        "background": 5 * window,
        "smoothing": min(survey.line(survey.sorted_by).traces.size // 12, 24),
    }
