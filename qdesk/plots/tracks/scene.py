"""A well's logs, laid out in tracks: all that stays the same while the user zooms."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from qdesk.core import FloatArray
from qdesk.plots.fluids import CLASS_COLOURS
from qdesk.plots.marks import Axis, Heading, Key, Range
from qdesk.plots.readout import short_number
from qdesk.plots.strips import gap_ends, names_share, places
from qdesk.plots.tracks.scales import ShownCurve, default_tracks, shown_curves
from qdesk.project.declaration import MS
from qdesk.project.items import Well
from qdesk.workflows.wells.display import AXIS_LABELS, Vertical, measured_logs
from qdesk.workflows.wells.qlogs import Flag, FluidClass, Log, QLogs

PSEUDO_COLOUR, FLAG_COLOUR = "#e049c4", "#e6b800"
_MARGIN_WIDTH, _LOSS_WIDTH = 0.027, 1.4  # of all the tracks together; of one


class TrackScene:
    """Without `q_logs`, it has the well's own curves."""

    def __init__(self, well: Well, q_logs: QLogs | None, pseudo: QLogs | None = None) -> None:
        self.well, self.q_logs = well, q_logs
        self.depths = q_logs.depths if q_logs else well.logs.depth.astype(np.float64)
        fits = pseudo and np.array_equal(pseudo.depths, self.depths)
        self.pseudo = pseudo if fits and well.tracks.with_pseudo_well else None
        self.logs: Mapping[str, Log] = q_logs.logs if q_logs else measured_logs(well)
        self.vertical = Vertical.of(well)
        self.levels, self.gaps = self.vertical.level(self.depths), gap_ends(self.depths)
        chosen = well.tracks.tracks
        self.tracks = default_tracks(self.logs) if chosen is None else chosen
        others = self.pseudo.logs if self.pseudo else {}
        self.curves = [shown_curves(track, self.logs, others) for track in self.tracks]
        self.cases = [each for each in (q_logs, self.pseudo) if each]

        widths = [_LOSS_WIDTH if x.curves[0].mnemonic == "INVQP" else 1 for x in self.tracks] or [1]
        margin = _MARGIN_WIDTH * sum(widths)
        # Tops have room for their names, which would otherwise hide the first track.
        share = names_share(top.name for top in well.tops)
        names = share / (1 - share) * sum(widths) if well.tops else margin
        self.zone_place, *rest = places([names, *widths, *[margin] * len(self.cases)])
        edge = self.zone_place[1]
        self.names_at = 0.0 if well.tops else edge
        self.names_until = edge if well.tops else None
        self.places, self.fluid_places = rest[: len(self.tracks)], rest[len(widths) :]

    @cached_property
    def axis(self) -> Axis:
        """Over the depths at which a curve in view has a value."""
        known = np.zeros(self.depths.size, bool)
        for curve in self.drawn:
            known |= np.isfinite(curve.log.values)
        top, base = (self.levels[known] if known.any() else self.levels)[[0, -1]].tolist()
        spare = max((1 - (base - top)) / 2, 0)
        label = AXIS_LABELS[self.vertical.axis]
        return Axis(label, (top - spare, base + spare), downward=True, least_extent=1)

    @property
    def drawn(self) -> list[ShownCurve]:
        return [curve for track in self.curves for curve in track if curve.log.values.size]

    @cached_property
    def headings(self) -> list[Heading]:
        tracks = zip(self.places, self.curves, strict=True)
        fluids = zip(self.fluid_places, ("Fluid", "Pseudo"), strict=False)
        return [
            Heading(self.zone_place, title="Zones"),
            *(Heading(place, tuple(x.legend for x in curves)) for place, curves in tracks),
            *(Heading(place, title=title) for place, title in fluids),
        ]

    @cached_property
    def keys(self) -> list[Key]:
        """What the colours stand for."""
        keys = [
            Key(each.label, CLASS_COLOURS[each])
            for each in FluidClass
            if each and any((case.classes == each).any() for case in self.cases)
        ]
        if self.q_logs and self.q_logs.flags.any():
            keys.append(Key("Flagged, no Q", FLAG_COLOUR))
        return keys + ([Key(self.pseudo.request.name, PSEUDO_COLOUR)] if self.pseudo else [])

    def window(self, depths: Range | None) -> Range:
        """The levels of a range of measured depth; all, if that misses the logs."""
        top, base = limits = self.axis.limits
        if depths:
            top, base = self.vertical.level(depths).clip(*limits).tolist()
        return (top, base) if base - top > 1e-3 else limits

    def track_at(self, x: float) -> int | None:
        return next((n for n, (left, right) in enumerate(self.places) if left <= x < right), None)

    def describe(self, x: float, level: float) -> str:
        """The depth, the time, and the values in the track under the mouse."""
        depth, path, track = self.vertical.depth(level), self.vertical.path, self.track_at(x)
        parts = [f"MD {depth:.1f} m"]
        if abs((vertical := float(path.vertical(depth))) - depth) >= 0.05:
            parts.append(f"TVD {vertical:.1f} m")
        if path.time_source:
            parts.append(f"{float(path.time(depth)) * MS:.0f} ms")
        if (sample := self._sample_at(depth)) is None:
            return "   ".join(parts)
        curves = [] if track is None else self.curves[track]
        parts += [self._reading(x, sample) for x in curves if x.log.values.size]
        if self.q_logs and (flag := Flag(self.q_logs.flags[sample])):
            parts.append(f"No Q: {flag.reason}")
        elif self.q_logs and (kind := FluidClass(self.q_logs.classes[sample])):
            parts.append(kind.label)
        return "   ".join(parts)

    def substituted(self, log: Log) -> FloatArray | None:
        """The pseudo-well's values of a log."""
        other = self.pseudo.logs.get(log.mnemonic) if self.pseudo else None
        return None if other is None or other.values is log.values else other.values

    def _sample_at(self, depth: float) -> int | None:
        after = int(np.searchsorted(self.depths, depth))
        if after in self.gaps or not self.depths[0] <= depth <= self.depths[-1]:
            return None
        before = max(after - 1, 0)
        return min(before, after, key=lambda index: abs(self.depths[index] - depth))

    def _reading(self, curve: ShownCurve, sample: int) -> str:
        log = curve.log
        if np.isnan(value := log.values[sample]):
            return f"{curve.name} –"
        derived = not np.broadcast_to(log.measured, log.values.shape)[sample]
        text = short_number(value * log.scale)
        other = self.substituted(log)
        if other is not None and abs(other[sample] - value) > 1e-3 * abs(value):
            text += f" → {short_number(other[sample] * log.scale)}"
        return f"{curve.name}{'*' * derived} {text} {log.unit}".strip()
