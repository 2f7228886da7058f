"""Two logs of a well against each other, with model curves and a pseudo-well."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal, Self

import numpy as np

from qdesk.core import BoolArray, FloatArray, InputError, IntArray
from qdesk.core.internal import true_runs
from qdesk.project.items import PseudoWell, Zone
from qdesk.project.settings.crossplot import CrossplotSettings
from qdesk.workflows.wells.model_curves import ModelCurve, model_curves
from qdesk.workflows.wells.qlogs import FluidClass, Log, QLogs, compute_q_logs
from qdesk.workflows.wells.rock.catalogue import KINDS
from qdesk.workflows.wells.rock.model import ELASTIC_LOGS
from qdesk.workflows.wells.rock.zoning import within
from qdesk.workflows.wells.zone_rock import zone_rock

Spans = tuple[tuple[float, float], ...]
_Q_LOGS = {"INVQP", "INVQP_PATCHY", "INVQP_WET", "INVQS", "QPQS", "QSQP"}
_LOGGED_AS = dict.fromkeys(ELASTIC_LOGS, "VS") | {"M": "VP", "IP": "VP"}
"""The velocity without which an elastic log is no measurement."""
_TRUE_OF_PSEUDO_WELLS = KINDS.keys() - {"RT", "NPHI"}
"""Substitution leaves the others as they were logged, in the old fluid."""
_WORTH_A_WARNING = 0.2
"""The share of the pay that may be missing from the plot without a word."""


@dataclass(frozen=True, eq=False)
class Points:
    """The samples of a well or a pseudo-well that have a place on both axes, from the top down."""

    logs: QLogs
    samples: IntArray
    x: FloatArray
    y: FloatArray

    @classmethod
    def of(cls, logs: QLogs, settings: CrossplotSettings, wanted: BoolArray) -> Self:
        x, y = (positions(logs.logs[name]) for name in (settings.x, settings.y))
        samples = np.flatnonzero(wanted & np.isfinite(x) & np.isfinite(y))
        return cls(logs, samples, x[samples], y[samples])

    @property
    def depths(self) -> FloatArray:
        return self.logs.depths[self.samples]

    @property
    def classes(self) -> IntArray:
        return self.logs.classes[self.samples]

    def index_at(self, depth: float) -> int | None:
        """The point of the sample nearest to a measured depth, if that sample is plotted."""
        depths = self.logs.depths
        if not depths[0] <= depth <= depths[-1]:
            return None
        below = int(np.searchsorted(depths, depth))
        sample = min(max(below - 1, 0), below, key=lambda each: abs(depths[each] - depth))
        index = int(np.searchsorted(self.samples, sample))
        return index if sample in self.samples[index : index + 1] else None


@dataclass(frozen=True, eq=False, kw_only=True)
class Crossplot:
    settings: CrossplotSettings
    """As used: a curve that the well lacks has given way to the default."""
    zone: Zone | None
    well: Points
    pseudo: Points | None
    """Only the samples whose fluid was changed."""
    models: tuple[ModelCurve, ...]
    statement: str
    """What in the plot is modelled or derived."""
    warning: str

    @property
    def x(self) -> Log:
        return self.well.logs.logs[self.settings.x]

    @property
    def y(self) -> Log:
        return self.well.logs.logs[self.settings.y]

    @property
    def sets(self) -> list[Points]:
        return [self.well, self.pseudo] if self.pseudo else [self.well]

    def spans_inside(self, x: FloatArray, y: FloatArray, also: Spans = ()) -> Spans:
        """The depths of the points within an outline, with those selected `also`."""
        depths = self.well.logs.depths
        chosen = within(depths, also)
        for points in self.sets:
            chosen[points.samples[enclosed(points.x, points.y, x, y)]] = True
        return spans_of(depths, chosen)


def crossplot(
    logs: QLogs, settings: CrossplotSettings, pseudo: PseudoWell | None = None
) -> Crossplot:
    lacking = [x for x in ("x", "y", "colour_curve") if getattr(settings, x) not in logs.logs]
    settings = settings.but(**{name: getattr(CrossplotSettings(), name) for name in lacking})
    zone = next((each for each in logs.request.zones if each.id == settings.zone), None)
    wanted = within(logs.depths, zone.spans) if zone else np.ones(logs.depths.size, bool)
    well, models = Points.of(logs, settings, wanted), _models(logs, settings, wanted)
    pseudo = pseudo if settings.with_pseudo_well else None
    rings = _substituted(logs, pseudo, settings, wanted) if pseudo else None
    modelled = ["lines"] * bool(models) + ["rings"] * bool(rings)
    return Crossplot(
        settings=settings,
        zone=zone,
        well=well,
        pseudo=rings,
        models=models,
        statement=_statement(well, settings, modelled),
        warning=_warning(well, settings, wanted),
    )


def positions(log: Log, values: FloatArray | None = None) -> FloatArray:
    """A log, or other SI values of its kind, in the unit shown or as powers of ten of that."""
    shown = np.asarray(log.values if values is None else values, np.float64) * log.scale
    return np.log10(np.where(shown > 0, shown, np.nan)) if log.logarithmic else shown


def spans_of(depths: FloatArray, chosen: BoolArray) -> Spans:
    """Each run of chosen samples, reaching halfway to its neighbours but not across a gap."""
    steps = np.diff(depths)
    usual = np.median(steps) if steps.size else 0.0
    reach = np.r_[0, np.minimum(steps, 2 * usual) / 2, 0]
    firsts, stops = true_runs(chosen).T
    tops, bases = depths[firsts] - reach[firsts], depths[stops - 1] + reach[stops]
    return tuple(zip(tops.tolist(), bases.tolist(), strict=True))


def enclosed(x: FloatArray, y: FloatArray, around_x: FloatArray, around_y: FloatArray) -> BoolArray:
    """Which points an outline winds round. A loop that overshoots its start leaves no hole."""
    order = np.argsort(y)
    x, y, winding = x[order], y[order], np.zeros(x.size, np.int32)
    # Sorted by height, the points level with an edge are one slice.
    corners = list(zip(around_x, around_y, np.searchsorted(y, around_y), strict=True))
    for (x0, y0, one), (x1, y1, other) in zip(corners, corners[1:] + corners[:1], strict=True):
        if one != other:
            level = slice(min(one, other), max(one, other))
            left = x[level] < x0 + (y[level] - y0) * ((x1 - x0) / (y1 - y0))
            winding[level] += left if y1 > y0 else -left.astype(np.int32)
    inside = np.empty(x.size, bool)
    inside[order] = winding != 0
    return inside


def _substituted(
    logs: QLogs, pseudo: PseudoWell, settings: CrossplotSettings, wanted: BoolArray
) -> Points | None:
    if not {settings.x, settings.y} <= _TRUE_OF_PSEUDO_WELLS:
        return None
    # Made from the request of `logs`, so that the two differ in nothing but the fluid.
    after = compute_q_logs(replace(logs.request, pseudo=pseudo))
    changed = np.zeros(wanted.size, bool)
    for name in ("SW", "VP"):
        changed |= abs(after.logs[name].values / (logs.logs[name].values + 1e-12) - 1) > 1e-6
    points = Points.of(after, settings, wanted & changed)
    return points if points.samples.size else None


def _models(logs: QLogs, settings: CrossplotSettings, wanted: BoolArray) -> tuple[ModelCurve, ...]:
    """Each fluid's curve is of the rock that holds it; if none does, of the best reservoir."""
    varied: Literal["SW", "PHI"] = "SW" if settings.models == "saturation" else "PHI"

    def curves_of(samples: BoolArray) -> dict[FluidClass, ModelCurve]:
        with suppress(InputError):  # there is no porous rock
            rock = zone_rock(logs, spans_of(logs.depths, samples))
            return {each.fluid: each for each in model_curves(rock, varied)}
        return {}

    curves = curves_of(wanted) if settings.models != "none" else {}
    if not any({settings.x, settings.y} <= each.values.keys() for each in curves.values()):
        return ()
    for fluid in (each for each in FluidClass if each >= FluidClass.BRINE):
        if own := curves_of(wanted & (logs.classes == fluid)).get(fluid):
            curves[fluid] = own
    return tuple(curves.values())


def _statement(points: Points, settings: CrossplotSettings, modelled: list[str]) -> str:
    logs, axes = points.logs.logs, dict.fromkeys((settings.y, settings.x))
    parts = []
    if axes.keys() & _Q_LOGS:
        parts.append("Q is modelled from the logs, so it cannot confirm their Sw.")
    elif modelled:
        parts.append(f"The {' and '.join(modelled)} are modelled.")
    for name in dict.fromkeys(_LOGGED_AS.get(x, x) for x in axes if x not in _Q_LOGS):
        derived = logs[name].derived[points.samples]
        if 2 * np.count_nonzero(derived) > derived.size:
            how = "derived, not logged" if derived.all() else "mostly derived"
            parts.append(f"{logs[name].label} is {how}.")
    return " ".join(parts)


def _warning(points: Points, settings: CrossplotSettings, wanted: BoolArray) -> str:
    logs = points.logs
    if settings.has_ratio:
        lossless = wanted & (logs.logs["INVQS"].values == 0)
        pay = wanted & (logs.classes >= FluidClass.GAS)
        rock, name = (pay, "pay") if pay.any() else (wanted, "rock")
        share = lossless[rock].mean() if rock.any() else 0
        if share > _WORTH_A_WARNING:
            return (
                f"{share:.0%} of the {name} has no shear loss, and so no ratio. "
                "Set the well's Floor to plot it."
            )
    if not points.samples.size:
        x, y = (logs.logs[name].label for name in (settings.x, settings.y))
        return f"No sample at these depths has both {y} and {x}."
    return ""
