"""The marks of the log tracks, for the depths in view."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from qdesk.core import FloatArray
from qdesk.plots.fluids import CLASS_COLOURS
from qdesk.plots.marks import MUTED, Mark, Plot, Range, Rule, Tag
from qdesk.plots.strips import Rows, across, bands, grid, strip_plot
from qdesk.plots.tracks.scales import LOSSES, ShownCurve
from qdesk.plots.tracks.scene import FLAG_COLOUR, PSEUDO_COLOUR, TrackScene
from qdesk.project.items import Zone
from qdesk.workflows.wells.qlogs import FluidClass, QLogs

MOST_OUTLINED_SPANS = 8
"""A zone in more pieces, as from a lasso, has edges only in the zone column."""
_SAND, _TOP_TAG = "#e8c547", "#c5cad1"
_DERIVED_OPACITY = 0.45
_SAME_DEPTH = 0.5  # m


def tracks_plot(
    scene: TrackScene,
    window: Range,
    count: int,
    zones: Sequence[Zone] = (),
    lit: Sequence[Range] = (),
) -> Plot:
    """`window` is in levels, drawn in `count` rows of pixels. `lit` is in measured depth."""
    rows = Rows(scene.levels, scene.gaps, window, count)
    marks: list[Mark] = []
    for place, curves in zip(scene.places, scene.curves, strict=True):
        marks += grid(place, curves[0].scale)
    marks += bands((0, 1), _levels(scene, lit, window, rows), "accent", 0.3)
    classes = [_classes(case, rows) for case in scene.cases]
    for place, curves in zip(scene.places, scene.curves, strict=True):
        marks += _Track(scene, rows, place, classes[0] if classes else None).marks(curves)
    for place, case, kinds in zip(scene.fluid_places, scene.cases, classes, strict=True):
        marks += _fluid_column(place, case, kinds, rows)
    marks += _tops(scene, window, zones)
    for zone in zones:
        marks += _zone(scene, zone, window, rows)
    return strip_plot(scene.axis, scene.headings, marks)


class _Track:
    def __init__(
        self, scene: TrackScene, rows: Rows, place: Range, classes: FloatArray | None
    ) -> None:
        self._scene, self._rows, self._place, self._classes = scene, rows, place, classes

    def marks(self, curves: Sequence[ShownCurve]) -> Iterator[Mark]:
        by_name = {x.log.mnemonic: x for x in curves if x.log.values.size}
        extremes = {name: self._extremes(x, self._values(x)) for name, x in by_name.items()}
        for name, curve in by_name.items():
            if curve.setting.shaded:
                yield from self._shading(curve, extremes[name], by_name.get("NPHI"))
        for curve in by_name.values():
            yield from self._substituted(curve)
        for name, curve in reversed(by_name.items()):
            yield from self._lines(curve, extremes[name])

    def _lines(self, curve: ShownCurve, x: FloatArray) -> Iterator[Mark]:
        """Where a measured curve has been filled in, it is paler."""
        log, rows = curve.log, self._rows
        if log.how and log.source:
            measured = rows.any(np.broadcast_to(log.measured, log.values.shape)[rows.shown])
            derived = np.convolve(~measured & np.isfinite(x[:, 0]), [1, 1, 1])[1:-1] > 0
            filled_in = np.where(derived[:, None], x, np.nan)
            yield rows.trace(filled_in, curve.colour, opacity=_DERIVED_OPACITY)
            x = np.where(measured[:, None], x, np.nan)
        yield rows.trace(x, curve.colour)

    def _substituted(self, curve: ShownCurve) -> Iterator[Mark]:
        if (other := self._scene.substituted(curve.log)) is None:
            return
        own, other = self._values(curve), other[self._rows.shown]
        changed = self._rows.any(abs(other - own) > 1e-6 * abs(own))
        if changed.any():
            x = self._extremes(curve, other)
            yield self._rows.trace(np.where(changed[:, None], x, np.nan), PSEUDO_COLOUR)

    def _shading(
        self, curve: ShownCurve, extremes: FloatArray, neutron: ShownCurve | None
    ) -> Iterator[Mark]:
        name, rows = curve.log.mnemonic, self._rows
        if name in {"GR", "VSH"}:
            x, middle = self._means(curve), sum(self._place) / 2
            colours = _SAND, CLASS_COLOURS[FluidClass.SHALE]
            left, right = colours if curve.scale.left < curve.scale.right else colours[::-1]
            yield from rows.fill(x, middle, left, 0.5)
            yield from rows.fill(middle, x, right, 0.5)
        elif name == "RHOB" and neutron and neutron.setting.shaded:
            pair = self._means(curve), self._means(neutron)
            light, porous = pair if curve.scale.left < curve.scale.right else pair[::-1]
            yield from rows.fill(light, porous, _SAND, 0.6)
        elif name == "SW":
            yield from self._by_fluid(curve, extremes, 1, FluidClass.GAS)
        elif name in LOSSES and name != "INVQS":
            yield from self._by_fluid(curve, extremes, 0, FluidClass.SHALE)

    def _by_fluid(
        self, curve: ShownCurve, extremes: FloatArray, base: float, first: FluidClass
    ) -> Iterator[Mark]:
        """From `base` to the curve's furthest reach, for the classes from `first` on."""
        if self._classes is None:
            return
        edge = self._x(curve, np.array([float(base)]))
        left, right = np.minimum(extremes.min(axis=1), edge), np.maximum(extremes.max(axis=1), edge)
        for kind in list(FluidClass)[first:]:
            reach = np.where(self._classes == kind, right, np.nan)
            yield from self._rows.fill(left, reach, CLASS_COLOURS[kind], 0.75)

    def _values(self, curve: ShownCurve) -> FloatArray:
        return curve.log.values[self._rows.shown]

    def _extremes(self, curve: ShownCurve, values: FloatArray) -> FloatArray:
        return self._x(curve, self._rows.extremes(values))

    def _means(self, curve: ShownCurve) -> FloatArray:
        return self._x(curve, self._rows.means(self._values(curve)))

    def _x(self, curve: ShownCurve, values: FloatArray) -> FloatArray:
        return across(self._place, curve.scale.share(values * curve.log.scale))


def _classes(case: QLogs, rows: Rows) -> FloatArray:
    """Of each row. Hydrocarbon outranks brine, and brine shale, so that thin pay shows."""
    return rows.extremes(case.classes[rows.shown]).max(axis=1)


def _fluid_column(place: Range, case: QLogs, classes: FloatArray, rows: Rows) -> Iterator[Mark]:
    for kind in list(FluidClass)[1:]:
        yield from bands(place, rows.spans(classes == kind), CLASS_COLOURS[kind])
    flagged = rows.spans(rows.any(case.flags[rows.shown] > 0))
    yield from bands(((place[0] + place[1]) / 2, place[1]), flagged, FLAG_COLOUR)


def _levels(scene: TrackScene, spans: Sequence[Range], window: Range, rows: Rows) -> FloatArray:
    """The spans in view, each at least a row high, and merged where they then touch."""
    levels = scene.vertical.level(np.array(sorted(spans)).reshape(-1, 2))
    levels = levels[(levels[:, 1] >= window[0]) & (levels[:, 0] <= window[1])]
    tops = levels[:, 0]
    bases = np.maximum.accumulate(np.maximum(levels[:, 1], tops + rows.height))
    apart = tops[1:] > bases[:-1]
    return np.column_stack([np.r_[tops[:1], tops[1:][apart]], np.r_[bases[:-1][apart], bases[-1:]]])


def _tops(scene: TrackScene, window: Range, zones: Sequence[Zone]) -> Iterator[Mark]:
    """A zone that starts at a top, and is named after it, stands for it."""
    starts = {zone.name: min(zone.spans)[0] for zone in zones}
    tops = [x for x in scene.well.tops if abs(starts.get(x.name, np.inf) - x.depth) > _SAME_DEPTH]
    for top, level in zip(tops, scene.vertical.level([x.depth for x in tops]), strict=True):
        if window[0] <= level <= window[1]:
            yield Rule("y", level, MUTED)
            yield _name(scene, level, top.name, _TOP_TAG)


def _zone(scene: TrackScene, zone: Zone, window: Range, rows: Rows) -> Iterator[Mark]:
    spans = _levels(scene, zone.spans, window, rows)
    if not spans.size:
        return
    (column,) = bands(scene.zone_place, spans, zone.colour, 0.35 if scene.well.tops else 1)
    yield column
    yield replace(column, x=np.sign(column.x), opacity=0.07)
    if len(zone.spans) <= MOST_OUTLINED_SPANS:
        yield from (Rule("y", level, zone.colour) for level in spans.ravel().tolist())
    top = max(float(spans[0, 0]), window[0])
    yield _name(scene, top, zone.name, zone.colour)


def _name(scene: TrackScene, level: float, text: str, colour: str) -> Tag:
    return Tag(scene.names_at, level, text, colour, "right", above=True, until=scene.names_until)
