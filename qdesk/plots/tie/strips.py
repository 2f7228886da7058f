"""Logs, reflectivity, synthetic, seismic and residual, side by side on the well's time."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np
from scipy import fft

from qdesk.core import FloatArray
from qdesk.plots.marks import (
    INK,
    MUTED,
    RESULT,
    Axis,
    Heading,
    Legend,
    Mark,
    Patch,
    Plot,
    Range,
    Rule,
    Tag,
    Trace,
    round_up,
)
from qdesk.plots.readout import short_number
from qdesk.plots.strips import Rows, Scale, across, bands, gap_ends, places, strip_plot
from qdesk.project.declaration import MS
from qdesk.project.logs import Top
from qdesk.workflows.numerals import signed
from qdesk.workflows.tie.logs import TimedLogs
from qdesk.workflows.tie.tying import TieResult
from qdesk.workflows.tie.views import SIDE_TRACES, TieTraces, tie_traces

_BLUE, _ORANGE, _PINK = "#3d8fe0", "#d55e00", "#cc79a7"
_TOP_TAG = "#c5cad1"
TOPS, SONIC, DENSITY, REFLECTIVITY, SYNTHETIC, SEISMIC, BOTH, RESIDUAL, BANDWIDTH = places(
    [1.55, 1, 1.15, 1, 1, 1.45, 1, 1, 1]
)
_SYNTHETICS = 3
_MARGIN = 0.06  # s shown beyond the logs
_ROWS_A_POINT = 2


def time_axis(result: TieResult) -> Axis:
    (top, base), section = result.logs.span, result.section
    top, base = min(top - _MARGIN, result.window[0]), max(base + _MARGIN, result.window[1])
    limits = max(top, section.start) * MS, min(base, section.end) * MS
    return Axis("Two-way time of the well (ms)", limits, downward=True, least_extent=40)


def strips_plot(result: TieResult, tops: Sequence[Top], shown: Range, count: int) -> Plot:
    """`shown` is in ms, drawn in `count` rows of pixels."""
    traces, logs, window = tie_traces(result), result.logs, np.multiply(result.window, MS)
    widest = round_up(float(np.nan_to_num(traces.bandwidth).max()) or 1)
    marks: list[Mark] = [
        *bands((0, 1), window[None], "accent", 0.12),
        *_log_marks(logs, shown, count),
        *_wiggles(traces, logs, shown, count),
        Trace(across(BANDWIDTH, traces.bandwidth / widest), traces.bandwidth_times * MS, INK),
    ]
    for top, time in zip(tops, logs.path.time([x.depth for x in tops]) * MS, strict=True):
        if shown[0] <= time <= shown[1]:
            name = Tag(0, time, top.name, _TOP_TAG, "right", above=True, until=TOPS[1])
            marks += Rule("y", time, MUTED), name
    marks += (Rule("y", edge, "accent", 2) for edge in window.tolist())
    return strip_plot(time_axis(result), _headings(result, widest), marks)


def describe(result: TieResult, x: float, time: float) -> str:
    """What lies at a share of the plot's width and a time, s."""
    traces, logs = tie_traces(result), result.logs

    def at(times: FloatArray, values: FloatArray) -> str:
        value = np.interp(time, times, values, np.nan, np.nan)
        return short_number(float(value)) if np.isfinite(value) else "–"

    if x < DENSITY[1]:
        density = at(logs.times, logs.density / 1000)
        values = f"Vp {at(logs.times, logs.velocity)} m/s   Density {density} g/cm³"
    elif x < REFLECTIVITY[1]:
        values = f"Reflectivity {at(traces.times, logs.reflectivity)}"
    elif x < BANDWIDTH[0]:
        named = {"Synthetic": traces.synthetic, "Seismic": traces.tied, "Residual": traces.residual}
        values = "   ".join(f"{name} {at(traces.times, each)}" for name, each in named.items())
    else:
        values = f"Bandwidth {at(traces.bandwidth_times, traces.bandwidth)} Hz"
    return f"{time * MS:.0f} ms   MD {float(logs.path.depth_at_time(time)):.1f} m   {values}"


def _headings(result: TieResult, widest: float) -> list[Heading]:
    velocity, density = _scales(result.logs)
    densities = "g/cm³", f"{density.left / 1000:g}", f"{density.right / 1000:g}"
    if np.isnan(result.logs.density).all():
        densities = "Gardner", "", ""
    legends = {
        TOPS: [Legend("Tops", "", "", "", MUTED)],
        SONIC: [
            Legend("Vp", "km/s", f"{velocity.left / 1000:g}", f"{velocity.right / 1000:g}", _BLUE)
        ],
        DENSITY: [Legend("Density", *densities, _ORANGE)],
        REFLECTIVITY: [Legend("Reflectivity", "", "−", "+")],
        SYNTHETIC: [Legend("Synthetic", "", "", "", RESULT)],
        SEISMIC: [Legend("Seismic", f"moved {signed(-result.fit.shift * MS, 1)} ms", "", "")],
        BOTH: [Legend("Seismic", "", "", ""), Legend("Synthetic", "", "", "", RESULT)],
        RESIDUAL: [Legend("Residual", "", "", "", _PINK)],
        BANDWIDTH: [Legend("Bandwidth", "Hz", "0", f"{widest:g}")],
    }
    return [Heading(place, tuple(each)) for place, each in legends.items()]


@lru_cache(maxsize=4)
def _scales(logs: TimedLogs) -> tuple[Scale, Scale]:
    def limits(values: FloatArray, step: float) -> Scale:
        known = values[np.isfinite(values)]
        low, high = np.percentile(known, [0.5, 99.5]) if known.size else (2000, 2600)
        return Scale(step * (low // step), step * (high // step + 1))

    return limits(logs.velocity, 500), limits(logs.density, 100)


@lru_cache(maxsize=4)
def _log_marks(logs: TimedLogs, shown: Range, count: int) -> tuple[Mark, ...]:
    rows = Rows(logs.times * MS, gap_ends(logs.depths), shown, count)
    if rows.shown.stop <= rows.shown.start:
        return ()
    curves = zip(
        (logs.velocity, logs.density),
        _scales(logs),
        (SONIC, DENSITY),
        (_BLUE, _ORANGE),
        strict=True,
    )
    return tuple(
        rows.trace(across(place, scale.share(rows.extremes(values[rows.shown]))), colour)
        for values, scale, place, colour in curves
    )


def _wiggles(traces: TieTraces, logs: TimedLogs, shown: Range, count: int) -> Iterator[Mark]:
    """The synthetic, the seismic and the residual share one scale."""
    levels, (top, base) = traces.times * MS, logs.span
    logged = (traces.times >= top) & (traces.times <= base)
    scaled_by = (levels >= shown[0]) & (levels <= shown[1]) & logged
    scaled_by |= not scaled_by.any()
    loud = float(np.percentile(abs(traces.tied[scaled_by]), 99.5)) or 1.0
    strong = float(abs(logs.reflectivity[scaled_by]).max()) or 1.0
    series = np.vstack([logs.reflectivity / strong, traces.synthetic / loud, traces.seismic / loud])
    y, (spikes, synthetic, *seismic) = _in_view(levels, series, shown, count)
    tied, unlogged = seismic[SIDE_TRACES], (y < top * MS) | (y > base * MS)

    def draw(
        place: Range, rank: int, of: int, values: FloatArray, colour: str, fill: float
    ) -> Iterator[Mark]:
        step = (place[1] - place[0]) / (of + 1)
        centre = place[0] + step * (rank + 1)
        x = (centre + values * step * 0.95).clip(*place)
        if fill:
            yield Patch(
                np.r_[centre, np.maximum(x, centre), centre], np.r_[y[0], y, y[-1]], colour, fill
            )
        yield Trace(x, y, colour)

    yield from draw(REFLECTIVITY, 0, 1, spikes, INK, 0)
    for rank in range(_SYNTHETICS):
        yield from draw(SYNTHETIC, rank, _SYNTHETICS, synthetic, RESULT, 0.75)
    for rank, trace in enumerate(seismic):
        if traces.seismic[rank].any():
            colour = INK if rank == SIDE_TRACES else MUTED
            yield from draw(SEISMIC, rank, len(seismic), trace, colour, 0.75)
    yield from draw(BOTH, 0, 1, tied, INK, 0)
    yield from draw(BOTH, 0, 1, synthetic, RESULT, 0)
    yield from draw(RESIDUAL, 0, 1, np.where(unlogged, 0, tied - synthetic), _PINK, 0.6)


def _in_view(
    levels: FloatArray, series: FloatArray, shown: Range, count: int
) -> tuple[FloatArray, FloatArray]:
    """The samples in view, with more between them where they would look angular."""
    first, stop = np.searchsorted(levels, shown)
    first, stop = max(min(first, levels.size - 2) - 1, 0), max(stop + 1, 2)
    finer = int(np.clip(round(count / (stop - first) / _ROWS_A_POINT), 1, 8))
    if finer > 1:
        size = 2 * fft.next_fast_len(levels.size)
        series = finer * fft.irfft(fft.rfft(series, size), finer * size)
    steps = np.arange(first * finer, (min(stop, levels.size) - 1) * finer + 1)
    return np.interp(steps / finer, np.arange(levels.size), levels), series[:, steps]
