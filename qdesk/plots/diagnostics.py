"""What each method saw on its way to an estimate, as a plot and as a table."""

import numpy as np

from qdesk.core import FloatArray
from qdesk.core.estimation import (
    CentroidDiagnostic,
    MatchingDiagnostic,
    OperatorDiagnostic,
    PeakDiagnostic,
    QEstimate,
    RatioDiagnostic,
    SfvqmDiagnostic,
)
from qdesk.plots.estimate import estimate_axis, ratio_plot
from qdesk.plots.marks import INK, MUTED, RESULT, Axis, Curve, Dots, Mark, Plot, Range, Span

_AMPLITUDE = Axis("Relative amplitude", (0, 1.3))  # with room for the legend above the peaks


def diagnostic_plot(estimate: QEstimate, colours: tuple[str, str], band: Range | None) -> Plot:
    """The method's own plot against frequency; without an estimate, the spectral ratio."""
    axis = _AMPLITUDE
    match estimate.diagnostic:
        case CentroidDiagnostic() as seen:
            marks = _centroids(seen, colours)
        case PeakDiagnostic() as seen:
            marks = _peaks(seen, colours)
        case MatchingDiagnostic() as seen:
            marks = [
                Curve(seen.frequencies, seen.top, colours[0], 1, label="Top"),
                Curve(seen.frequencies, seen.base, colours[1], label="Base"),
                Curve(seen.frequencies, seen.matched, RESULT, 2.5, label="Matched"),
            ]
        case OperatorDiagnostic() as seen:
            axis = Axis("ln(operator ratio)", ratio_plot(estimate, None).y.limits)
            marks = [
                Curve(estimate.top.frequencies, estimate.log_ratio, MUTED, 1, label="Spectra"),
                Curve(seen.frequencies, seen.log_ratio, INK, label="Operators"),
                Curve(seen.frequencies, seen.fit, RESULT, 2.5, label="Fit"),
            ]
        case _:
            return ratio_plot(estimate, band)
    return Plot(estimate_axis(estimate), axis, (*([Span(band)] if band else []), *marks))


def diagnostic_table(estimate: QEstimate) -> dict[str, FloatArray]:
    """The curves of the plot over the band, and its single values repeated on every row."""
    seen = estimate.diagnostic
    if seen is None:
        return {
            "Frequency (Hz)": estimate.top.frequencies,
            "ln(base / top) (Np)": estimate.log_ratio,
        }
    fitted = np.isfinite(estimate.fit)
    columns: dict[str, FloatArray | float] = {"Frequency (Hz)": seen.frequencies}
    if isinstance(seen, RatioDiagnostic | OperatorDiagnostic):
        columns["ln(base / top) (Np)"] = estimate.log_ratio[fitted]
    else:
        columns |= _both("amplitude (relative)", (seen.top, seen.base))
    match seen:
        case RatioDiagnostic():
            columns["Standard deviation (Np)"] = seen.deviation
            columns["Fit (Np)"] = estimate.fit[fitted]
        case CentroidDiagnostic():
            columns |= _both("centroid (Hz)", seen.centroids) | _both("width (Hz)", seen.widths)
        case PeakDiagnostic():
            columns |= _both("Ricker fit (relative)", (seen.top_fit, seen.base_fit))
            columns |= _both("peak (Hz)", seen.peaks)
        case MatchingDiagnostic():
            columns["Matched top (relative)"] = seen.matched
            columns["RMS misfit (%)"] = 100 * seen.misfit
        case OperatorDiagnostic():
            columns["ln(top operator / base operator) (Np)"] = seen.log_ratio
            columns["Fit (Np)"] = seen.fit
            columns["Operator length (ms)"] = 1e3 * seen.operator_length
    if isinstance(seen, SfvqmDiagnostic):
        columns |= _both("window (ms)", (1e3 * seen.windows[0], 1e3 * seen.windows[1]))
        columns["Shape factor (ratio)"] = seen.shape_factor
    return {name: np.full(seen.frequencies.shape, values) for name, values in columns.items()}


def _both(
    heading: str, values: tuple[FloatArray, FloatArray] | tuple[float, float]
) -> dict[str, FloatArray | float]:
    return {f"Top {heading}": values[0], f"Base {heading}": values[1]}


def _centroids(seen: CentroidDiagnostic, colours: tuple[str, str]) -> list[Mark]:
    """Each spectrum, with a stem at its centroid and a bar one width to either side."""
    labels = [f"{name} {x:.1f} Hz" for name, x in zip(("Top", "Base"), seen.centroids, strict=True)]
    if isinstance(seen, SfvqmDiagnostic):
        labels = [f"{x}, {1e3 * y:.0f} ms" for x, y in zip(labels, seen.windows, strict=True)]
    marks: list[Mark] = []
    for i, (spectrum, height) in enumerate([(seen.top, 0.2), (seen.base, 0.1)]):
        centroid, colour = seen.centroids[i], colours[i]
        ends = centroid + seen.widths[i] * np.array([-1.0, 1.0])
        marks += [
            Curve(seen.frequencies, spectrum, colour, label=labels[i]),
            _stem(centroid, 1.0, colour),
            Curve(ends, np.full(2, height), colour, 2.5),
            Dots(np.array([centroid]), np.array([height]), colour),
        ]
    return marks


def _peaks(seen: PeakDiagnostic, colours: tuple[str, str]) -> list[Mark]:
    """Each spectrum under its fitted Ricker, with a stem at the peak of that."""
    marks: list[Mark] = []
    windows = ("Top", seen.top, seen.top_fit), ("Base", seen.base, seen.base_fit)
    for (name, spectrum, fit), peak, colour in zip(windows, seen.peaks, colours, strict=True):
        label = f"{name} {peak:.1f} Hz" if np.isfinite(peak) else name
        marks += [
            Curve(seen.frequencies, spectrum, colour, 0.75),
            Curve(seen.frequencies, fit, colour, 2.5, label=label),
        ]
        if seen.frequencies[0] <= peak <= seen.frequencies[-1]:
            height = float(np.interp(peak, seen.frequencies, fit))
            marks += [
                _stem(peak, height, colour),
                Dots(np.array([peak]), np.array([height]), colour),
            ]
    return marks


def _stem(frequency: float, height: float, colour: str) -> Curve:
    return Curve(np.full(2, frequency), np.array([0, height]), colour, 1, dashed=True)
