"""A well's sonic, density and drift, side by side against depth."""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from qdesk.core import FloatArray
from qdesk.plots.colours import repeated
from qdesk.plots.marks import (
    INK,
    MUTED,
    RESULT,
    Axis,
    Cloud,
    Heading,
    Legend,
    Mark,
    Patch,
    Plot,
    Range,
    Trace,
    round_up,
)
from qdesk.plots.strips import Rows, Scale, across, bands, gap_ends, grid, places, strip_plot
from qdesk.project.declaration import MS
from qdesk.project.logs import Role
from qdesk.workflows.summary import q_text
from qdesk.workflows.wells.drift import Drift

SPIKE_COLOUR, LEVEL_COLOUR, PREDICTION_COLOUR = "#d55e00", "#3d9bd6", "#cc79a7"
_CROWDED = 80  # levels in view


class CalibrationScene:
    """The strips and their scales, which do not depend on the depths in view."""

    def __init__(self, drift: Drift) -> None:
        self.drift, logs = drift, drift.logs
        widths = {"sonic": 4.0, "density": 2.4, "drift": 4.0}
        if Role.DENSITY not in drift.raw:
            del widths["density"]
        if not drift.names.size:
            del widths["drift"]
        self.places = dict(zip(widths, places(list(widths.values())), strict=True))
        self.scales = {
            "sonic": _scale(logs.velocity, 0.2),
            "density": _scale(logs.density, 0.2),
            "drift": _scale(np.append(drift.drift * MS, [-1, 1]), 0),
        }
        top, base = logs.depth[np.isfinite(logs.velocity)][[0, -1]].tolist()
        margin = max(0.015 * (base - top), 1)
        self.axis = Axis("Measured depth (m)", (top - margin, base + margin), downward=True)
        self._gaps = gap_ends(logs.depth)

    @cached_property
    def headings(self) -> tuple[Heading, ...]:
        found = self.drift.q
        logged = [("Spikes", SPIKE_COLOUR)] * self.drift.well.calibration.despike
        calibrated = [("Calibrated", RESULT)] * bool(self.drift.names.size)
        predicted = [(f"Dispersion, Q {q_text(found.q)}", PREDICTION_COLOUR)] * found.resolved
        strips = {
            "sonic": ("m/s", [*logged, ("Sonic", MUTED), *calibrated]),
            "density": ("g/cm³", [*logged, ("Density", MUTED)]),
            "drift": (
                "ms",
                [("Checkshot less sonic", LEVEL_COLOUR), ("Drift curve", INK), *predicted],
            ),
        }
        headings = []
        for name, place in self.places.items():
            (unit, curves), scale = strips[name], self.scales[name]
            ends = (x / 1000 if name == "density" else x for x in (scale.left, scale.right))
            left, right = (f"{x:zg}".replace("-", "−") for x in ends)
            legends = (Legend(text, unit, left, right, colour) for text, colour in curves)
            headings.append(Heading(place, tuple(legends)))
        return tuple(headings)

    @cached_property
    def level_positions(self) -> FloatArray:
        """How far across the plot each level lies."""
        return (
            self._across("drift", self.drift.drift * MS) if self.drift.names.size else np.zeros(0)
        )

    def window(self, depths: Range | None) -> Range:
        """The depths asked for, as far as the sonic reaches them."""
        top, base = self.axis.limits
        if depths is None or depths[0] >= base or depths[1] <= top:
            return top, base
        return max(depths[0], top), min(depths[1], base)

    def plot(self, window: Range, count: int) -> Plot:
        """Drawn in `count` rows of pixels."""
        drift, logs = self.drift, self.drift.logs
        rows = Rows(logs.depth, self._gaps, window, count)
        marks: list[Mark] = [x for n, at in self.places.items() for x in grid(at, self.scales[n])]

        def trace(strip: str, values: FloatArray, colour: str) -> Trace:
            return rows.trace(self._across(strip, rows.extremes(values[rows.shown])), colour)

        cleaned = ("sonic", Role.VP, drift.despiked), ("density", Role.DENSITY, logs.density)
        for strip, role, values in cleaned:
            if strip in self.places:
                # Only the spikes and their feet, or the colour would fringe the whole log.
                spikes = np.pad(abs(drift.raw[role] - values) > 0, 1)
                near = spikes[:-2] | spikes[1:-1] | spikes[2:]
                if near.any():
                    marks.append(
                        trace(strip, np.where(near, drift.raw[role], np.nan), SPIKE_COLOUR)
                    )
                marks.append(trace(strip, values, MUTED))
        if drift.names.size:
            marks += [trace("sonic", logs.velocity, RESULT), *self._drift_marks(window)]
        return strip_plot(self.axis, self.headings, marks)

    def _drift_marks(self, window: Range) -> Iterator[Mark]:
        drift, found = self.drift, self.drift.q
        if span := drift.well.calibration.q_depths:
            yield from bands(self.places["drift"], np.array([span]), "accent", 0.12)
        if found.resolved:
            (depths, low), (_, best), (_, high) = (
                drift.predicted(x)
                for x in (found.inverse_q_low, found.inverse_q, found.inverse_q_high)
            )
            outline = self._across("drift", np.r_[low, high[::-1]] * MS)
            yield Patch(outline, np.r_[depths, depths[::-1]], PREDICTION_COLOUR, 0.2)
            yield Trace(self._across("drift", best * MS), depths, PREDICTION_COLOUR, 2)
        crowded = ((drift.depths > window[0]) & (drift.depths < window[1])).sum() > _CROWDED
        kinds = (drift.used, LEVEL_COLOUR, 4 if crowded else 7), (~drift.used, SPIKE_COLOUR, 8)
        for chosen, colour, size in kinds:
            if chosen.any():
                ink = repeated(colour, chosen.sum())
                x, y = self.level_positions[chosen], drift.depths[chosen]
                yield Cloud(x, y, ink, size, hollow=colour == SPIKE_COLOUR)
        if drift.used.any():
            yield Trace(self._across("drift", drift.fitted * MS), drift.depths, INK, 1)

    def _across(self, strip: str, values: FloatArray) -> FloatArray:
        return across(self.places[strip], self.scales[strip].share(values))


def _scale(values: FloatArray, beyond: float) -> Scale:
    """Round ends, with at most `beyond` percent of the values off each."""
    if not np.isfinite(values).any():
        return Scale(0, 1)
    low, high = np.nanpercentile(values, [beyond, 100 - beyond]).tolist()
    step = 10.0 ** math.floor(math.log10(round_up(max(high - low, 0.1 * abs(high)) / 4)))
    return Scale(step * math.floor(low / step - 0.5), step * math.ceil(high / step + 0.5))
