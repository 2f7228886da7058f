"""A zone of a well under other pressures and with CO2, as the gathers would record it."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from qdesk.core import BoolArray, FloatArray, InputError
from qdesk.core import rockphysics as rp
from qdesk.core.timelapse import Reservoir, StressCurve, Template, fit_ava
from qdesk.core.timelapse.internal import angle_gathers, pick_amplitudes
from qdesk.project.items import Zone
from qdesk.project.settings.timelapse_pressure import MPA, PressureSettings
from qdesk.workflows.timelapse.ava_result import Ava
from qdesk.workflows.wells.paths import WellPath
from qdesk.workflows.wells.qlogs import QLogRequest, QLogs, compute_q_logs
from qdesk.workflows.wells.rock.automatic import USUAL_SALINITY
from qdesk.workflows.wells.rock.materials import HYDROCARBONS
from qdesk.workflows.wells.rock.zoning import within

SATURATIONS = np.array([0, 0.005, 0.01, 0.02, 0.03, 0.05, 0.1, 0.2, 0.35, 0.5, 0.7, 0.9])
_ROUND_STEPS = np.array([0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50]) / MPA
_MOST_STEPS = 9
_USUAL_RANGE = -0.3, 0.7  # of the differential pressure
_BED, _MARGIN = 0.002, 0.06  # two-way times: of a modelled bed, and logged around the zone
_ANGLE_COUNT = 7
_GRAVITY, _SEA_WATER, _SEA_BED = 9.81, 1030.0, 1800.0


@dataclass(frozen=True, eq=False)
class WellTemplate:
    template: Template
    zone: str
    k: float
    """(Vs/Vp)^2 around the event."""
    pore_pressure: float
    confining_pressure: float
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class TemplateRequest:
    logs: QLogRequest
    zone: Zone
    settings: PressureSettings

    def run(self, ava: Ava) -> WellTemplate:
        """With the wavelet, the angles and the picking of a measurement."""
        shaping = ("curve", "pore_pressure", "confining_pressure", "pressure_range", "exponent")
        settings = PressureSettings(**{name: getattr(self.settings, name) for name in shaping})
        return _modelled(replace(self, settings=settings), ava)


_logs = lru_cache(maxsize=2)(compute_q_logs)


@lru_cache(maxsize=2)
def _modelled(request: TemplateRequest, ava: Ava) -> WellTemplate:
    logs, zone, settings = _logs(request.logs), request.zone, request.settings
    column = _Column.of(logs, zone)
    pore = settings.pore_pressure or column.state[1]
    confining = settings.confining_pressure or _overburden(logs, column.depth)
    curve = (
        settings.curve.as_curve() if settings.curve else StressCurve.power_law(settings.exponent)
    )
    changes = _pressure_changes(settings, curve, pore, confining)
    reservoir = column.reservoir(pore)
    if np.isnan(reservoir.frame.dry_modulus).all():
        raise InputError(
            f"{zone.name} has no porous rock under the shale cutoff for CO2 to enter. "
            "Choose another zone."
        )
    pressures = pore + changes[:, None, None]
    co2 = rp.carbon_dioxide(column.state[0], pressures)
    bulk, shear = curve.factors(confining - pore, confining - pressures)
    rock = reservoir.changed(
        rp.mix_fluids(column.fluid(pressures), co2, 1 - SATURATIONS[:, None]),
        bulk_factor=bulk,
        shear_factor=shear,
    )
    recorded = column.recorded(rock, int(abs(changes).argmin()) * SATURATIONS.size, ava)
    intercept, gradient = (each.reshape(changes.size, -1) for each in recorded)
    if not np.isfinite(intercept + gradient).all():
        raise InputError(
            f"{zone.name} cannot be modelled over these pressures and angles. Narrow the template, "
            "which must stay below 150 MPa."
        )
    around = column.around(ava.settings.level)
    k = float(np.mean(1 / np.asarray(reservoir.rock.vp_vs)[around]) ** 2)
    template = Template(changes, SATURATIONS, intercept, gradient)
    return WellTemplate(template, zone.name, k, pore, confining, _doubts(column, request))


@dataclass(frozen=True, eq=False)
class _Column:
    """The sound samples of the logs in and around a zone."""

    logs: QLogs
    samples: BoolArray
    inside: BoolArray
    """Of those samples, as are the rest."""
    thickness: FloatArray
    times: FloatArray
    """Two-way, from the zone's top to the top of each."""

    @classmethod
    def of(cls, logs: QLogs, zone: Zone) -> "_Column":
        vp, vs, density = (logs.logs[x].values for x in ("VP", "VS", "RHOB"))
        sound = np.isfinite(vp + vs + density)
        inside = within(logs.depths[sound], zone.spans)
        if not inside.any() or inside[0]:
            raise InputError(
                f"{logs.request.name} has no sound logs in {zone.name} or none above it, so its "
                "reflection cannot be modelled. Move the zone, or choose another."
            )
        vertical = WellPath.of(logs.request.well).vertical(logs.depths[sound])
        thickness = np.gradient(np.maximum.accumulate(vertical)).clip(1e-6)
        times = np.cumsum(2 * thickness / vp[sound]) - 2 * thickness / vp[sound]
        times -= times[inside][0]
        near = (times > -_MARGIN) & (times < times[inside][-1] + _MARGIN)
        sound[sound] = near
        return cls(logs, sound, inside[near], thickness[near], times[near])

    @property
    def depth(self) -> float:
        return float(np.median(self.values(self.logs.depths)[self.inside]))

    @property
    def state(self) -> tuple[float, float]:
        """The well's own temperature and pore pressure in the zone."""
        at = self.logs.conditions
        temperature, pressure = (
            float(np.interp(self.depth, at.depths, x)) for x in (at.temperature, at.pressure)
        )
        return temperature, pressure

    def values(self, log: rp.Values | str) -> FloatArray:
        whole = self.logs.logs[log].values if isinstance(log, str) else log
        return np.broadcast_to(whole, self.samples.shape)[self.samples]

    def level(self, which: str) -> float:
        return float(self.times[self.inside][-1]) if which == "base" else 0.0

    def around(self, which: str) -> BoolArray:
        away = abs(self.times - self.level(which))
        return away <= _MARGIN / 4

    def fluid(self, pressure: rp.Values) -> rp.Fluid:
        """What the pores held when logged, carried to another pressure."""
        logs, (temperature, logged) = self.logs, self.state
        salinity = logs.settings.salinity or logs.automatic.get("salinity") or USUAL_SALINITY
        kind = HYDROCARBONS[np.bincount(logs.hydrocarbon_kinds[self.samples][self.inside]).argmax()]

        def fluids(at: rp.Values) -> tuple[rp.Fluid, rp.Fluid]:
            state = replace(logs.conditions, temperature=temperature, pressure=at)  # type: ignore[arg-type]
            return rp.brine(temperature, at, salinity), state.hydrocarbon(kind, logs.settings)

        own = logs.rock.brine, logs.rock.hydrocarbon
        water, other = (
            rp.Fluid(
                self.values(log.bulk_modulus) * new.bulk_modulus / old.bulk_modulus,
                self.values(log.density) * new.density / old.density,
            )
            for log, old, new in zip(own, fluids(logged), fluids(pressure), strict=True)
        )
        return rp.mix_fluids(water, other, self.values(logs.rock.water_saturation))

    def reservoir(self, pressure: float) -> Reservoir:
        logs, cutoff = self.logs, self.logs.settings.shale_cutoff
        shale, porosity = self.values("VSH"), self.values("PHI")
        shaly = (shale > cutoff) & np.isfinite(porosity)
        of_shale = np.median(porosity[shaly]) if shaly.any() else 0.0
        return Reservoir.of(
            rp.Elastic(*map(self.values, ("VP", "VS", "RHOB"))),
            rp.Mineral(*map(self.values, vars(logs.mineral).values())),
            self.fluid(pressure),
            porosity,
            bound_water=shale * of_shale,
            water_modulus=self.values(logs.rock.brine.bulk_modulus),
            permeable=self.inside & ~shaly,
        )

    def recorded(self, rock: rp.Elastic, baseline: int, ava: Ava) -> tuple[FloatArray, FloatArray]:
        """The intercept and gradient of each case, picked and fitted as the data were."""
        starts = np.flatnonzero(np.diff(self.times // _BED, prepend=-np.inf))
        thickness = np.add.reduceat(self.thickness, starts)

        def mean(values: rp.Values) -> FloatArray:
            sums = np.add.reduceat(values * self.thickness, starts, axis=-1)
            return np.asarray(sums / thickness).reshape(-1, starts.size)

        beds = rp.Elastic(1 / mean(1 / rock.vp), 1 / mean(1 / rock.vs), mean(rock.density))
        settings, (wavelet, interval), base = ava.settings, ava.wavelet, ava.vintages[0]
        used = abs(base.angles[base.fit.used])
        least, most = np.percentile(used, [2, 98])
        angles = np.linspace(least, most, _ANGLE_COUNT)
        level, vp = self.level(settings.level), self.values("VP")
        above = (self.times < level) & (self.times > level - _MARGIN / 2)
        slowness = np.sin(angles) * np.mean(1 / vp[above if above.any() else 0])
        gathers = angle_gathers(beds, thickness, slowness, wavelet, interval)
        # Every case is read where the baseline has its event, less any delay in the beds above.
        edge = int(abs(self.times[starts] - level).argmin())
        at = (2 * thickness[:edge] / np.asarray(beds.vp)[:, :edge]).sum(
            axis=1, keepdims=True
        ) / interval
        search = ava.automatic.get("search", settings.search or 0.0) / interval
        lag = pick_amplitudes(gathers, at, search=search)[1][baseline]
        amplitudes = pick_amplitudes(gathers, at + lag)[0]
        fit = fit_ava(angles, amplitudes, max_angle=settings.max_angle)
        return fit.intercept, fit.gradient


def _overburden(logs: QLogs, depth: float) -> float:
    """The weight of the sea and the rock above a depth. Unlogged rock compacts evenly."""
    well, density = logs.request.well, logs.logs["RHOB"].values
    path, water = WellPath.of(well), well.site.water_depth or 0.0
    known = np.isfinite(density) & (logs.depths <= depth)
    below = path.subsea(logs.depths[known]) + (
        -water if water else well.site.ground_level or path.datum
    )
    first = np.median(density[known][:200])
    rock = (_SEA_BED + first) / 2 * max(below[0], 0) + np.trapezoid(density[known], below)
    return float(_GRAVITY * (_SEA_WATER * water + rock))


def _pressure_changes(
    settings: PressureSettings, curve: StressCurve, pore: float, confining: float
) -> FloatArray:
    """Round steps from the baseline's pressure, and the ends of a range that was typed."""
    if confining <= pore:
        raise InputError(
            f"The confining pressure, {confining * MPA:.1f} MPa, must be above the pore pressure, "
            f"{pore * MPA:.1f} MPa."
        )
    least, most = confining - pore - curve.pressures[[-1, 0]]
    low, high = np.clip(np.multiply(_USUAL_RANGE, confining - pore), max(least, -pore / 2), most)
    if typed := settings.pressure_range:
        low, high = np.subtract(typed, pore)
        if not (low <= 0 <= high and low < high):
            raise InputError(f"The template must span the pore pressure, {pore * MPA:.1f} MPa.")
    if min(low, 0) < least or max(high, 0) > most:
        ends = (pore + np.array([least, most])).clip(0) * MPA
        raise InputError(
            f"Under {confining * MPA:.1f} MPa the stress curve covers pore pressures of "
            f"{ends[0]:.1f} to {ends[1]:.1f} MPa. Keep the baseline and the template within them."
        )
    step = _ROUND_STEPS[np.argmax(high - low <= _ROUND_STEPS * _MOST_STEPS)]
    steps = step * np.arange(np.ceil(low / step), np.floor(high / step) + 1)
    if typed or steps.size < len((low, 0, high)):
        steps = steps[np.minimum(steps - low, high - steps) > step / 4]
        steps = np.unique([low, 0, *steps, high, *[(low + high) / 2] * (steps.size < 2)])
    return np.asarray(steps)


def _doubts(column: _Column, request: TemplateRequest) -> tuple[str, ...]:
    doubts, settings, zone = [], request.settings, request.zone
    if settings.curve is None:
        doubts.append(
            f"No stress curve was given, so the MPa rest on an exponent of {settings.exponent:.2f}."
        )
    if not column.values(np.asarray(column.logs.logs["VS"].measured))[column.inside].any():
        doubts.append(f"{zone.name} has no shear log, so the template's gradients are a guess.")
    return tuple(doubts)
