"""What the Q logs of a zone or a range of depths come to, and the one rock that stands for it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from qdesk.core import BoolArray, FloatArray, InputError
from qdesk.core import rockphysics as rp
from qdesk.core.rockphysics.internal import sample_thickness
from qdesk.project.settings.rocks import Hydrocarbon, RockSettings
from qdesk.workflows.wells.paths import WellPath
from qdesk.workflows.wells.qlogs import FluidClass, QLogs
from qdesk.workflows.wells.rock.materials import HYDROCARBONS
from qdesk.workflows.wells.rock.model import Rock
from qdesk.workflows.wells.rock.zoning import Spans, within

WHOLE_WELL = ((-np.inf, np.inf),)


@dataclass(frozen=True, eq=False, kw_only=True)
class ZoneSummary:
    inverse_qp: float
    """The mean by travel time, which is what a wave meets; NaN if there is none."""
    classes: Mapping[FluidClass, float]
    """The share of the thickness of each class present."""
    medians: Mapping[str, float]
    """Of each log, in SI units."""


@dataclass(frozen=True, eq=False, kw_only=True)
class ZoneRock:
    """The median rock of a zone's pay; without pay, of its clean rock; without that, of it all."""

    rock: Rock
    fluid: Hydrocarbon
    hydrocarbons: Mapping[Hydrocarbon, rp.Fluid]
    """Each of them at the zone's pressure and temperature."""
    background: float
    """The 1/Qp of the whole zone if it held only brine."""
    samples: BoolArray
    """Those of the logs that the rock stands for."""
    share: float
    """Their share of the zone's travel time."""
    settings: RockSettings

    def holding(self, fluid: Hydrocarbon) -> Rock:
        return replace(self.rock, hydrocarbon=self.hydrocarbons[fluid])


def travel_times(logs: QLogs) -> FloatArray:
    """The vertical two-way time across each sample, s; NaN where there is no velocity."""
    path, depths = WellPath.of(logs.request.well), logs.depths
    descent = abs(path.vertical(depths + 0.5) - path.vertical(depths - 0.5)).clip(1e-6)
    velocity = logs.logs["VP"].values / path.stretch(depths)
    return np.asarray(2 * sample_thickness(depths) * descent / velocity)


def mean_by_time(logs: QLogs, values: FloatArray, inside: BoolArray) -> float:
    times = travel_times(logs)
    known = inside & np.isfinite(values * times)
    return float(np.average(values[known], weights=times[known])) if known.any() else np.nan


def mean_inverse_qp(logs: QLogs, spans: Spans = WHOLE_WELL) -> float:
    """1/Qp averaged by vertical travel time over spans of measured depth; NaN if they have none."""
    return mean_by_time(logs, logs.logs["INVQP"].values, within(logs.depths, spans))


def summarise(logs: QLogs, spans: Spans = WHOLE_WELL) -> ZoneSummary:
    inside, loss = within(logs.depths, spans), logs.logs["INVQP"].values
    weights = sample_thickness(logs.depths)[inside]
    shares = np.bincount(logs.classes[inside], weights / weights.sum())
    return ZoneSummary(
        inverse_qp=mean_by_time(logs, loss, inside),
        classes={FluidClass(index): float(x) for index, x in enumerate(shares) if x},
        medians={name: _median(x.values[inside], weights) for name, x in logs.logs.items()},
    )


def zone_rock(logs: QLogs, spans: Spans = WHOLE_WELL) -> ZoneRock:
    rock, frame, inside = logs.rock, logs.rock.frame, within(logs.depths, spans)
    usable = inside & np.isfinite(frame.dry_modulus) & (frame.porosity > 0)
    if not usable.any():
        raise InputError(
            f"{logs.request.name} has no porous rock with sound logs at these depths. "
            "Choose others."
        )
    for least in (FluidClass.BRINE, FluidClass.GAS):
        usable = _narrowed(usable, logs.classes >= least)
    samples = usable.copy()
    # Medians make sense only among samples of one method and one fluid.
    for kinds in (np.broadcast_to(frame.shear_modulus, usable.shape) > 0, logs.hydrocarbon_kinds):
        usable &= kinds == np.bincount(kinds[usable]).argmax()
    weights = sample_thickness(logs.depths)[usable]

    def median(values: rp.Values) -> float:
        return _median(np.broadcast_to(values, usable.shape)[usable], weights)

    def median_fluid(fluid: rp.Fluid) -> rp.Fluid:
        return rp.Fluid(median(fluid.bulk_modulus), median(fluid.density))

    fluid, conditions = HYDROCARBONS[logs.hydrocarbon_kinds[usable][0]], logs.conditions
    hydrocarbons = {
        kind: conditions.spread_fluid(conditions.hydrocarbon(kind, logs.settings), logs.depths)
        for kind in HYDROCARBONS
    } | {fluid: rock.hydrocarbon}
    typical = Rock(
        frame=rp.Frame(*map(median, vars(frame).values())),
        brine=median_fluid(rock.brine),
        hydrocarbon=median_fluid(rock.hydrocarbon),
        **{name: median(x) for name, x in vars(rock).items() if isinstance(x, np.ndarray | float)},
    )
    return ZoneRock(
        rock=typical,
        fluid=fluid,
        hydrocarbons={kind: median_fluid(each) for kind, each in hydrocarbons.items()},
        background=mean_by_time(logs, logs.logs["INVQP_WET"].values, inside) + logs.settings.floor,
        samples=samples,
        share=mean_by_time(logs, samples.astype(float), inside),
        settings=logs.settings,
    )


def _narrowed(samples: BoolArray, wanted: BoolArray) -> BoolArray:
    return samples & wanted if (samples & wanted).any() else samples


def _median(values: FloatArray, weights: FloatArray) -> float:
    """With samples counted by their thickness; NaN if none is a number."""
    known = np.isfinite(values)
    if not known.any():
        return np.nan
    values, weights = values[known], weights[known] / weights[known].sum()
    order = np.argsort(values)
    return float(values[order[np.searchsorted(np.cumsum(weights[order]), 0.5)]])
