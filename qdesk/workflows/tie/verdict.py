"""A tie in words."""

import math
from typing import Literal, NamedTuple

import numpy as np

from qdesk.project.declaration import MS
from qdesk.workflows.numerals import signed
from qdesk.workflows.tie.tying import TieResult

Grade = Literal["good", "fair", "poor", "chance"]

_GOOD_PREDICTABILITY, _GOOD_NMSE, _GOOD_AVERAGING = 0.7, 0.1, 5.0
_FAIR_PREDICTABILITY, _FAIR_NMSE = 0.5, 0.2
_LONGEST_GAP = 0.04  # s
_FAR = 200.0  # m from the well to its trace
_SWING = 0.01  # s of drift that no straight line explains
_LABELS = {
    "good": "Good tie",
    "fair": "Fair tie",
    "poor": "Poor tie",
    "chance": "No better than chance",
}


class Verdict(NamedTuple):
    grade: Grade
    reason: str
    """Why it is not good, and what to try; empty if it is."""

    @property
    def label(self) -> str:
        return _LABELS[self.grade]


def verdict_of(result: TieResult) -> Verdict:
    fit = result.fit
    if not fit.predictability > result.chance:
        return Verdict(
            "chance",
            "Unrelated seismic could match as well, so the wavelet, phase and shift mean nothing. "
            "Try another window, or check the well's times and place.",
        )
    faults = {
        f"predictability is under {_GOOD_PREDICTABILITY}": fit.predictability
        < _GOOD_PREDICTABILITY,
        f"NMSE is over {_GOOD_NMSE}": fit.nmse > _GOOD_NMSE,
        "the window is under three wavelets long": fit.averaging < _GOOD_AVERAGING,
    }
    if not (found := [text for text, holds in faults.items() if holds]):
        return Verdict("good", "")
    fair = fit.predictability >= _FAIR_PREDICTABILITY and fit.nmse <= _FAIR_NMSE
    return Verdict("fair" if fair else "poor", f"Better than chance, but {' and '.join(found)}.")


def tie_warnings(result: TieResult) -> list[str]:
    """What the verdict does not say."""
    logs, course, fit, window = result.logs, result.course, result.fit, result.window
    settings, grade, sonic = (
        result.request.settings,
        verdict_of(result).grade,
        np.isfinite(logs.velocity),
    )
    duration, warnings = window[1] - window[0], []
    if course.home is None and settings.trace is None:
        warnings.append(f"{course.unplaced} The best of {result.searched:,} traces is used.")
    if course.distance > _FAR:
        warnings.append(f"The well lies {course.distance:,.0f} m from the nearest trace.")
    if (no_sonic := duration - logs.duration(sonic, window)) > _LONGEST_GAP:
        warnings.append(
            f"The sonic is missing or filler over {no_sonic * MS:.0f} ms of the window."
        )
    no_density = logs.duration(sonic & np.isnan(logs.density), window)
    if no_density > _LONGEST_GAP and settings.density == "log":
        warnings.append(
            f"Density is from Gardner's relation over {no_density / duration:.0%} of the window."
        )
    if grade != "good" and (swing := _drift_swing(result)) > _SWING:
        warnings.append(
            f"The drift from the sonic swings by {swing * MS:.0f} ms along the logs, more than "
            "rock explains. Check the checkshot, or set the drift curve to one shift."
        )
    if grade != "chance" and abs(fit.shift) > result.max_shift + result.section.interval:
        warnings.append("The shift lies beyond the range searched. Raise the max shift.")
    if grade in {"good", "fair"} and abs(fit.phase) > 0.75 * math.pi:
        warnings.append("The polarity is reversed: a rise in impedance is nearer a trough.")
    return warnings


def tie_facts(result: TieResult) -> dict[str, str]:
    fit, (top, base) = result.fit, result.window
    phase, intercept_error, phase_error = np.degrees(
        [fit.phase, fit.intercept_error, fit.phase_error]
    )
    return {
        "Predictability": f"{fit.predictability:.2f}",
        "By chance": f"{result.chance:.2f}",
        "NMSE": f"{fit.nmse:.2g}"
        if 0.001 <= fit.nmse < 10
        else "< 0.001"
        if fit.nmse < 1
        else "> 10",
        "Phase": f"{signed(phase)}° ± {max(intercept_error, 1):.0f}°",
        "Shift": f"{signed(fit.shift * MS, 1)} ± {max(fit.shift_error * MS, 0.1):.1f} ms",
        "Phase error": f"{max(phase_error, 1):.0f}°",
        "Bandwidth": f"{fit.bandwidth:.0f} Hz",
        "bT": f"{fit.averaging:.1f}",
        "Window": f"{top * MS:.0f}–{base * MS:.0f} ms",
        "Wavelet": f"{result.length * MS:.0f} ms"
        + f", from {len(result.neighbours) + 1} traces" * bool(result.neighbours),
        "Trace": trace_name(result, result.trace),
    }


def tie_sentence(result: TieResult) -> str:
    facts, verdict = tie_facts(result), verdict_of(result)
    match = f"predictability {facts['Predictability']} against {facts['By chance']} by chance"
    found = f", phase {facts['Phase']}, shift {facts['Shift']}" * (verdict.grade != "chance")
    return f"{verdict.label}: {match}{found}."


def trace_name(result: TieResult, trace: int) -> str:
    geometry = result.survey.geometry
    pairs = ("IL", geometry.inlines), ("XL", geometry.crosslines)
    lines = [f"{name} {each[trace]}" for name, each in pairs if each is not None and each[trace]]
    return f"{trace + 1}" + (f" ({', '.join(lines)})" if lines else "")


def _drift_swing(result: TieResult) -> float:
    """The most by which the drift goes back on itself, s. Dispersion only ever adds to it."""
    logs = result.logs
    logged = np.isfinite(logs.velocity)
    drift = logs.times[logged] - logs.path.sonic_time(logs.depths[logged])
    fall, rise = np.maximum.accumulate(drift) - drift, drift - np.minimum.accumulate(drift)
    return float(min(fall.max(), rise.max()))
