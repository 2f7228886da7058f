"""What lies under the mouse, in words."""

import numpy as np

from qdesk.plots.frame import LineFrame, vertical_unit
from qdesk.plots.seismic import Picture
from qdesk.project.declaration import MS
from qdesk.workflows.survey import Survey


def short_number(value: float) -> str:
    text = f"{value:,.0f}" if 1000 <= abs(value) < 1e6 else f"{value:.3g}"
    return text.replace(",", " ").replace("-", "−")


def describe_position(
    survey: Survey, frame: LineFrame | None, picture: Picture | None, x: float, y: float
) -> str:
    """Trace, position, time and amplitude at a point of a section, or with no frame of a slice."""
    value = np.nan
    if frame is None:
        assert survey.grid is not None
        cell = survey.numbering("inline").nearest(y), survey.numbering("crossline").nearest(x)
        parts = _place(survey, int(survey.grid.traces[cell]))
        if picture:
            value = picture.values[cell]
    else:
        column, time = frame.locate(x, y)
        parts = [
            *_place(survey, int(frame.line.traces[column])),
            f"{time * MS:.0f} {vertical_unit(survey)}",
        ]
        sample = round((time - survey.file.start) / survey.file.interval)
        if picture and 0 <= sample < picture.values.shape[1]:
            value = picture.values[np.argmin(abs(picture.columns - column)), sample]
    return "   ".join([*parts, short_number(value)] if np.isfinite(value) else parts)


def _place(survey: Survey, trace: int) -> list[str]:
    if trace < 0:
        return ["No trace"]
    geometry, parts = survey.geometry, [f"Trace {trace + 1}"]
    if geometry.inlines is not None and geometry.crosslines is not None:
        parts += [f"IL {geometry.inlines[trace]}", f"XL {geometry.crosslines[trace]}"]
    if geometry.gathers:
        parts.append(f"{geometry.gathers.label} {geometry.gathers.offsets[trace]}")
    if geometry.x is not None and geometry.y is not None:
        parts += [f"X {geometry.x[trace]:.0f}", f"Y {geometry.y[trace]:.0f}"]
    return parts
