"""A zone's rock under the sliders: its loss against saturation and frequency, and back."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, NamedTuple, Self

import numpy as np

from qdesk.core import FloatArray, InputError
from qdesk.core import rockphysics as rp
from qdesk.project.document import Project
from qdesk.project.items import Interval, Well, Zone
from qdesk.project.settings.explorer import ExplorerSettings
from qdesk.project.settings.rocks import GPA
from qdesk.workflows.estimation import EstimateRequest
from qdesk.workflows.offsets import best_estimate
from qdesk.workflows.wells.measured import MeasuredLoss, interval_loss, typed_loss
from qdesk.workflows.wells.model_curves import SATURATIONS
from qdesk.workflows.wells.qlogs import QLogRequest, QLogs, compute_q_logs
from qdesk.workflows.wells.rock.model import Rock
from qdesk.workflows.wells.zone_rock import ZoneRock, zone_rock

_Spans = tuple[tuple[float, float], ...]
_FREQUENCIES = np.geomspace(0.1, 1e5, 181)
_CHANGE = 0.1
_WET_START = 0.7
"""The saturation at which a zone with no hydrocarbon is first shown."""


class Excess(NamedTuple):
    """The patchy 1/Q that the zone's pay must have to explain a measurement, with its range."""

    inverse_q: float
    low: float
    high: float


@dataclass(frozen=True, eq=False)
class Sensitivity:
    """The peak 1/Q with the porosity or a modulus 10% lower, and 10% higher."""

    label: str
    curves: tuple[FloatArray, FloatArray]
    """Against the exploration's saturations."""
    changes: tuple[float, float]
    """As a share of the loss at the chosen saturation; NaN if there is none."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Exploration:
    """All losses are patchy ones, without the background. Moduli are P-wave moduli, Pa."""

    rock: Rock
    in_use: Mapping[str, Any]
    """The value of every setting, typed or not."""
    saturations: FloatArray
    by_saturation: rp.Relaxation
    """Its `relaxed` and `unrelaxed` moduli and `peak` 1/Q at each of the saturations."""
    inverse_q_at_frequency: FloatArray
    """The same loss at the chosen frequency."""
    peak_inverse_q: float
    """At the chosen saturation, as are the curves against frequency."""
    frequencies: FloatArray
    modulus_by_frequency: FloatArray
    inverse_q_by_frequency: FloatArray
    critical_frequency: float
    critical_patch_size: float
    """At the chosen frequency, m."""
    sensitivities: tuple[Sensitivity, ...]
    measured: MeasuredLoss | None
    excess: Excess | None
    solutions: rp.Saturations | None
    verdict: str
    """The solutions in words, or why there are none; empty if nothing was measured."""

    @property
    def working(self) -> str:
        """How the measured Q became a loss in the zone."""
        if not (self.measured and self.excess):
            return ""
        rest = self.in_use["background"] + self.in_use["scattering"]
        return (
            f"{self.measured.text}: 1/Q {self.measured.inverse_q:.4f}, less {rest:.4f}, "
            f"in {_rounded(100 * self.in_use['share'])}% of the time, "
            f"is {self.excess.inverse_q:.3f} in the pay."
        )

    @property
    def scales(self) -> str:
        return (
            f"At {self.in_use['frequency']:g} Hz the critical patch size is "
            f"{_rounded(self.critical_patch_size)} m. Patches of {self.in_use['patch_size']:g} m "
            f"lose most at {_rounded(self.critical_frequency)} Hz."
        )

    @property
    def effects(self) -> str:
        """The sensitivities in words."""
        if not self.peak_inverse_q > 0:
            return "At this saturation there is no patchy loss."
        parts = (
            f"{x.label.lower()} {x.changes[0]:+.1%} / {x.changes[1]:+.1%}".replace("-", "−")
            for x in self.sensitivities
        )
        return f"Peak 1/Q with 10% less / more: {', '.join(parts)}."


def _rounded(value: float) -> str:
    return f"{float(f'{value:.2g}'):,.10g}"


def _frame_scaled(name: str) -> Callable[[Rock, float], Rock]:
    return lambda rock, x: replace(
        rock, frame=replace(rock.frame, **{name: getattr(rock.frame, name) * x})
    )


def _fluids_scaled(rock: Rock, factor: float) -> Rock:
    brine, other = (
        rp.Fluid(each.bulk_modulus * factor, each.density)
        for each in (rock.brine, rock.hydrocarbon)
    )
    return replace(rock, brine=brine, hydrocarbon=other)


_SCALED = {
    "Porosity": _frame_scaled("porosity"),
    "Fluids": _fluids_scaled,
    "Mineral": _frame_scaled("mineral_modulus"),
}


@dataclass(frozen=True)
class ExplorerRequest:
    logs: QLogRequest
    spans: _Spans
    settings: ExplorerSettings
    estimate: EstimateRequest | None

    @classmethod
    def of(cls, project: Project, zone: Zone) -> Self:
        logs = QLogRequest.of(project, project.get(Well, zone.well))
        # The sliders do not change the logs, which can then be kept during a drag.
        logs = replace(logs, zones=tuple(x.but(explorer=ExplorerSettings()) for x in logs.zones))
        interval = project.find(Interval, zone.explorer.interval)
        estimate = EstimateRequest.of(project, interval) if interval else None
        return cls(logs, zone.spans, zone.explorer, estimate)

    def zone_rock(self) -> ZoneRock:
        return _logged(self.logs, self.spans)[1]

    def run(self) -> Exploration:
        """A measurement that cannot be used still leaves the curves, with the reason."""
        zone = self.zone_rock()
        try:
            measured = (
                _measured(self.logs, self.spans, self.estimate)
                if self.estimate
                else typed_loss(self.settings.reading)
            )
            if not isinstance(measured, str):
                return explore(zone, self.settings, measured)
        except InputError as error:
            measured = str(error)
        return replace(explore(zone, self.settings), verdict=measured)


@lru_cache(maxsize=2)
def _logged(request: QLogRequest, spans: _Spans) -> tuple[QLogs, ZoneRock]:
    logs = compute_q_logs(request)
    return logs, zone_rock(logs, spans)


@lru_cache(maxsize=4)
def _measured(logs: QLogRequest, spans: _Spans, request: EstimateRequest) -> MeasuredLoss | str:
    """Or why it cannot be used, which is kept too, or each step of a drag would measure anew."""
    result = best_estimate(request)
    try:
        return interval_loss(request, result, *_logged(logs, spans))
    except InputError as error:
        return str(error)


def explore(
    zone: ZoneRock, settings: ExplorerSettings, measured: MeasuredLoss | None = None
) -> Exploration:
    typed = {name: value for name, value in settings.values.items() if value is not None}
    in_use = settings.values | _as_logged(zone, settings, measured) | typed
    rock = _rock(zone, in_use)
    here, curve = rock.patchy, replace(rock, water_saturation=SATURATIONS).patchy
    critical = float(rock.diffusivity / in_use["patch_size"] ** 2)
    of_peak = float(rp.share_of_peak(settings.flow.frequency, critical))
    excess = solutions = None
    verdict = ""
    if measured:
        rest, reach = in_use["background"] + in_use["scattering"], 1.0
        if settings.reading.read_at == "frequency":
            reach = of_peak
        losses = measured.inverse_q, measured.low, measured.high
        excess = Excess(*((each - rest) / in_use["share"] for each in losses))
        solutions = rp.saturations_from_attenuation(
            excess.inverse_q / reach,
            rock.frame,
            in_use["brine_modulus"],
            in_use["hydrocarbon_modulus"],
            inverse_q_range=(excess.low / reach, excess.high / reach),
            irreducible_saturation=in_use["irreducible_saturation"],
        )
        verdict = _verdict(excess, solutions, solutions.peak_inverse_q * reach)
    return Exploration(
        rock=rock,
        in_use=in_use,
        saturations=SATURATIONS,
        by_saturation=curve,
        inverse_q_at_frequency=curve.peak * of_peak,
        peak_inverse_q=float(here.peak),
        frequencies=_FREQUENCIES,
        modulus_by_frequency=here.modulus(_FREQUENCIES, critical),
        inverse_q_by_frequency=here.peak * rp.share_of_peak(_FREQUENCIES, critical),
        critical_frequency=critical,
        critical_patch_size=float(
            rp.critical_patch_size(rock.diffusivity, settings.flow.frequency)
        ),
        sensitivities=tuple(_sensitivity(label, rock) for label in _SCALED),
        measured=measured,
        excess=excess,
        solutions=solutions,
        verdict=verdict,
    )


def _as_logged(
    zone: ZoneRock, settings: ExplorerSettings, measured: MeasuredLoss | None
) -> dict[str, Any]:
    rock, fluid = zone.rock, settings.flow.fluid or zone.fluid
    numbers = {
        "water_saturation": rock.water_saturation if rock.water_saturation < 1 else _WET_START,
        "irreducible_saturation": rock.irreducible_saturation,
        "porosity": rock.frame.porosity,
        "dry_modulus": rock.frame.dry_modulus,
        "mineral_modulus": rock.frame.mineral_modulus,
        "patch_size": zone.settings.patch_size,
        "permeability": rock.permeability,
        "brine_modulus": rock.brine.bulk_modulus,
        "hydrocarbon_modulus": zone.hydrocarbons[fluid].bulk_modulus,
        "background": zone.background,
        "share": zone.share,
        "scattering": measured.scattering if measured else 0.0,
    }
    if measured and measured.share is not None and measured.background is not None:
        numbers |= {"background": measured.background, "share": measured.share}
    return {"fluid": fluid} | {name: float(value) for name, value in numbers.items()}


def _rock(zone: ZoneRock, in_use: Mapping[str, Any]) -> Rock:
    rock, solid = zone.holding(in_use["fluid"]), in_use["mineral_modulus"]
    if in_use["dry_modulus"] >= solid:
        raise InputError(f"The dry modulus must be below the mineral's, {solid * GPA:.1f} GPa.")
    return replace(
        rock,
        frame=rp.Frame(in_use["dry_modulus"], solid, in_use["porosity"], rock.frame.shear_modulus),
        dry_density=rock.dry_density * (1 - in_use["porosity"]) / (1 - rock.frame.porosity),
        brine=rp.Fluid(in_use["brine_modulus"], rock.brine.density),
        hydrocarbon=rp.Fluid(in_use["hydrocarbon_modulus"], rock.hydrocarbon.density),
        water_saturation=in_use["water_saturation"],
        irreducible_saturation=in_use["irreducible_saturation"],
        permeability=in_use["permeability"],
    )


def _sensitivity(label: str, rock: Rock) -> Sensitivity:
    lower, higher = (_SCALED[label](rock, 1 + change) for change in (-_CHANGE, _CHANGE))

    def curve(changed: Rock) -> FloatArray:
        return replace(changed, water_saturation=SATURATIONS).patchy.peak

    def change(changed: Rock) -> float:
        return float(changed.patchy.peak) / (float(rock.patchy.peak) or np.nan) - 1

    return Sensitivity(label, (curve(lower), curve(higher)), (change(lower), change(higher)))


def _verdict(excess: Excess, found: rp.Saturations, peak: float) -> str:
    (least, lower_most), (upper_least, most) = found.lower_range, found.upper_range
    if np.isnan(least):
        return (
            f"No saturation explains it: it needs a 1/Q of at least {excess.low:.3f} in the zone, "
            f"above this rock's peak of {peak:.3f}."
        )
    if excess.high <= 0:
        return "The background explains all of the loss, so there is no sign of hydrocarbon."
    if excess.low <= 0 and excess.high >= peak:
        return "Its range allows any saturation. The pay is too thin, or loses too little, to show."
    if np.isnan(found.lower):
        return f"It is above this rock's peak, but its range allows Sw {_sw(least)} to {_sw(most)}."
    if excess.low <= 0:
        return (
            "The loss is not clearly above the background. "
            f"Sw is below {_sw(lower_most)} or above {_sw(upper_least)}."
        )
    if excess.low == excess.high:
        return f"Sw is {_sw(found.lower)} or {_sw(found.upper)}."
    lower = f"{_sw(found.lower)} ({_sw(least)} to {_sw(lower_most)})"
    upper = f"{_sw(found.upper)} ({_sw(upper_least)} to {_sw(most)})"
    return f"Sw is {lower} or {'above 0.999' if upper_least > 0.999 else upper}."


def _sw(saturation: rp.Values) -> str:
    """The upper solution lies so near 1 that it needs another decimal."""
    return f"{saturation:.{3 if saturation > 0.95 else 2}f}"
