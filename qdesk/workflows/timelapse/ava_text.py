"""Intercept and gradient in words and columns, for the window, the command and the report."""

import math

import numpy as np

from qdesk.core import FloatArray
from qdesk.core.internal import median
from qdesk.project.declaration import MS
from qdesk.workflows.numerals import fixed
from qdesk.workflows.timelapse.ava_result import Ava

CLASSES = ("No class", "Class 1", "Class 2", "Class 3", "Class 4")


def number(ava: Ava, value: float) -> str:
    """To about three figures of the event's size."""
    decimals = max(math.ceil(1.2 - math.log10(ava.near_zero)), 0)
    return fixed(value, decimals)


def summary(ava: Ava) -> list[str]:
    corrected = "corrected for Q" if ava.vintages[0].uncorrected else ""
    return [ava.level, f"to {math.degrees(ava.settings.max_angle):.0f}°", corrected]


def scale_note(ava: Ava) -> str:
    if ava.scale is None:
        return "In the data's own units. Choose a well, or type a scale, for reflectivity."
    size = f"{float(f'{ava.scale:.4g}'):,.10g}".replace("-", "−")
    if ava.settings.scale is None and "scale" in ava.automatic:
        return f"Reflectivity: amplitudes over {size}, from the well's synthetic."
    return "Reflectivity." if ava.scale == 1 else f"Reflectivity: amplitudes over {size}."


def point_text(ava: Ava, vintage: int, point: int) -> str:
    own = ava.vintages[vintage]
    fit, raw = own.fit, own.uncorrected
    if np.isnan(fit.gradient[point]):
        return "No fit: too few angles here."
    i, g, i_range, g_range, residual = (
        number(ava, x[point])
        for x in (
            fit.intercept,
            fit.gradient,
            fit.intercept_reach,
            fit.gradient_reach,
            fit.residual,
        )
    )
    verdict = CLASSES[ava.classes(vintage)[point]] if own.kept[point] else "Dropped"
    text = f"I {i} ± {i_range}, G {g} ± {g_range} (90%). {verdict}; residual {residual}."
    return f"{text} Without Q, G is {number(ava, raw.fit.gradient[point])}." if raw else text


def vintage_rows(ava: Ava) -> list[list[str]]:
    """Medians over the fits that were kept, under a row of headings."""
    raw = ["G without Q"] * bool(ava.vintages[0].uncorrected)
    rows = [["Survey", "Fits kept", "Median I", "Median G", *raw, "Class 1, 2, 3, 4"]]
    for index, each in enumerate(ava.vintages):
        columns = [each.intercept, each.gradient]
        if each.uncorrected:
            columns.append(np.where(each.kept, each.uncorrected.fit.gradient, np.nan))
        counts = ", ".join(map(str, class_counts(ava, index)))
        kept = f"{each.kept.sum():,} of {ava.places.count:,}"
        rows.append([each.name, kept, *(number(ava, median(x)) for x in columns), counts])
    return rows


def class_counts(ava: Ava, vintage: int) -> list[int]:
    return list(np.bincount(ava.classes(vintage), minlength=len(CLASSES))[1:].tolist())


def columns(ava: Ava, vintage: int) -> dict[str, FloatArray]:
    """A row for each point. Dropped fits keep only their residual."""
    own = ava.vintages[vintage]
    table = ava.places.table | {
        "Time (ms)": ava.times * MS,
        "Intercept": own.intercept,
        "Gradient": own.gradient,
        "Intercept ± (90%)": np.where(own.kept, own.fit.intercept_reach, np.nan),
        "Gradient ± (90%)": np.where(own.kept, own.fit.gradient_reach, np.nan),
        "Residual": own.fit.residual,
        "Class": np.where(own.kept, ava.classes(vintage), np.nan),
    }
    if own.uncorrected:
        table["Gradient without Q"] = own.uncorrected.gradient
    if vintage:
        table["Change in intercept"] = ava.change("intercept", vintage)
        table["Change in gradient"] = ava.change("gradient", vintage)
    return table
