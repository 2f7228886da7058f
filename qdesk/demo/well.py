"""A vertical well on the crest. Its impedance is that of the earth that the seismic was shot over.

Lithology and fluids are laid down by age. Porosity is then whatever gives the impedance.
The seismic is slower than the sonic by the earth's dispersion, so the checkshot drifts.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import fft

from qdesk.core import FloatArray
from qdesk.core import rockphysics as rp
from qdesk.core.wells import dispersion_drift
from qdesk.demo import earth
from qdesk.demo.survey import PEAK_FREQUENCY

KELLY_BUSHING, WATER_VELOCITY = 25.0, 1480.0
GAS_SATURATION, OIL_SATURATION = 0.33, 0.45
"""Of water. The first gives the gas sand the Q that the seismic has."""
SALINITY = 0.05
_FIRST, _LAST = 0.5, 2.1  # ages logged
_STEP, _TIME_STEP = 0.25, 0.0001
_UNLOGGED_VELOCITY = 1750.0
_LOWEST_FREQUENCY = 4.0  # Hz; below it the seismic says nothing, and compaction rules
_TREND = (0.5, 1.38, 2.1), (4.5e6, 5.75e6, 6.4e6)  # ages, and impedances of the shale
_BOUNDARY = 0.0015  # s over which one lithology gives way to the next
_SEED = 1922


@dataclass(frozen=True)
class Body:
    """A reservoir rock, between two ages."""

    name: str
    top: float
    base: float
    fluid: Literal["gas", "oil"] | None = None
    mineral: Literal["quartz", "limestone"] = "quartz"
    consolidation: float = 22.0


BODIES = (
    Body("Brine sand", 1.02, 1.09),
    Body("Gas sand", earth.SAND_TOP, earth.SAND_BASE, "gas"),
    Body("Oil sand", 1.64, 1.7, "oil", consolidation=14),
    Body("Chalk", earth.CARBONATE, _LAST + 0.1, mineral="limestone", consolidation=7),
)


@dataclass(frozen=True, eq=False)
class Borehole:
    depths: FloatArray
    """Below the kelly bushing, m."""
    times: FloatArray
    curves: dict[str, tuple[str, str, FloatArray]]
    """The unit, description and values of each mnemonic."""

    def depth_at(self, time: float) -> float:
        return round(float(np.interp(time, self.times, self.depths)), 2)


def time_of(age: float) -> float:
    return float(earth.two_way_time(age, np.array([earth.CREST]))[0])


def pay_times(body: Body) -> tuple[float, float]:
    """The top and base of a body or, if it holds gas, of that."""
    if body.fluid == "gas":
        top, base = earth.gas_column(np.array([earth.CREST]))
        return float(top[0]), float(base[0])
    return time_of(body.top), time_of(body.base)


def drill() -> Borehole:
    rng, times = (
        np.random.default_rng(_SEED),
        np.arange(time_of(_FIRST), time_of(_LAST), _TIME_STEP),
    )
    rock = _Column.of(times, rng)
    porosity = rock.porosity_for(_impedance(times))
    elastic, seabed = rock.elastic(porosity), time_of(earth.SEABED)
    unlogged = (seabed * WATER_VELOCITY + (times[0] - seabed) * _UNLOGGED_VELOCITY) / 2
    reached = KELLY_BUSHING + unlogged + np.cumsum(elastic.vp / _dispersion(times)) * _TIME_STEP / 2
    depths = np.arange(np.ceil(reached[0]), reached[-1], _STEP)

    def logged(values: rp.Values, error: float, decimals: int) -> FloatArray:
        noise = 1 + error * _wander(rng, depths.size, 2)
        return (np.interp(depths, reached, values) * noise).round(decimals)

    water = rp.brine_resistivity(rock.temperature, SALINITY)
    conductivity = (porosity * rock.saturation) ** 2 / water + 0.25 * rock.shale**2
    hydrogen = 1 - 0.7 * (1 - rock.saturation) * rock.is_gas
    curves = {
        "GR": ("API", "Gamma ray", logged(20 + 125 * rock.shale, 0.04, 1)),
        "RT": ("ohm.m", "Deep resistivity", logged(1 / conductivity, 0.03, 3)),
        "NPHI": (
            "v/v",
            "Neutron porosity",
            logged(porosity * hydrogen + 0.2 * rock.shale, 0.03, 4),
        ),
        "RHOB": ("g/cm3", "Bulk density", logged(elastic.density / 1000, 0.002, 4)),
        "DT": ("us/ft", "Compressional slowness", logged(304_800 / elastic.vp, 0.002, 2)),
        "DTS": ("us/ft", "Shear slowness", logged(304_800 / elastic.vs, 0.006, 2)),
        "VSH": ("v/v", "Shale volume", logged(rock.shale, 0, 3)),
        "PHIT": ("v/v", "Total porosity", logged(porosity, 0.005, 4)),
        "SW": ("v/v", "Water saturation", logged(rock.saturation, 0, 3)),
    }
    return Borehole(depths, np.interp(depths, reached, times), curves)


@dataclass(frozen=True, eq=False)
class _Column:
    """All of the rock but its porosity, at even steps of time."""

    shale: FloatArray
    mineral: rp.Mineral
    consolidation: FloatArray
    saturation: FloatArray
    is_gas: FloatArray
    fluid: rp.Fluid
    temperature: FloatArray

    @classmethod
    def of(cls, times: FloatArray, rng: np.random.Generator) -> "_Column":
        def inside(top: float, base: float) -> FloatArray:
            return (np.tanh((times - top) / _BOUNDARY) - np.tanh((times - base) / _BOUNDARY)) / 2

        shares = np.array([inside(time_of(body.top), time_of(body.base)) for body in BODIES])
        clean, streaks = shares.sum(axis=0), _wander(rng, times.size, 25)
        shale = (clean * (0.08 + 0.03 * streaks) + (1 - clean) * (0.72 + 0.07 * streaks)).clip(0, 1)
        lime = [body.mineral == "limestone" for body in BODIES] @ shares
        minerals = [rp.MINERALS[name] for name in ("quartz", "limestone", "clay")]
        mineral = rp.mix_minerals(minerals, [(1 - shale) * (1 - lime), (1 - shale) * lime, shale])
        spans = {body.fluid: pay_times(body) for body in BODIES}
        is_gas, is_oil = (1.0 * (inside(*spans[fluid]) > 0.5) for fluid in ("gas", "oil"))
        wetness = 1 + 0.12 * _wander(rng, times.size, 15)
        pay = (is_gas * GAS_SATURATION + is_oil * OIL_SATURATION) * wetness
        saturation = np.where(is_gas + is_oil, pay, 1)
        depths = 1050 * times  # near enough for the state of the fluids
        temperature, pressure = 4 + 0.03 * depths, 1e4 * depths
        gas, oil = (
            rp.gas(temperature, pressure),
            rp.oil(temperature, pressure, 32, gas_oil_ratio=60),
        )
        other = rp.Fluid(
            *(
                np.where(is_gas, *pair)
                for pair in zip(vars(gas).values(), vars(oil).values(), strict=True)
            )
        )
        fluid = rp.mix_fluids(rp.brine(temperature, pressure, SALINITY), other, saturation)
        consolidation = [body.consolidation for body in BODIES] @ shares + 8 * (1 - clean)
        return cls(shale, mineral, consolidation, saturation, is_gas, fluid, temperature)

    def elastic(self, porosity: FloatArray) -> rp.Elastic:
        frame = rp.consolidated_frame(self.mineral, porosity, consolidation=self.consolidation)
        density = (1 - porosity) * self.mineral.density + porosity * self.fluid.density
        moduli = rp.saturate(frame, self.fluid.bulk_modulus), frame.shear_modulus
        vp, vs = (np.sqrt(modulus / density) for modulus in moduli)
        return rp.Elastic(vp, vs, density)

    def porosity_for(self, impedance: FloatArray) -> FloatArray:
        """By bisection, since impedance falls as porosity rises."""
        porosity, step = np.full(impedance.size, 0.3), 0.14
        for _ in range(14):
            porosity = porosity + step * np.sign(self.elastic(porosity).p_impedance - impedance)
            step /= 2
        return porosity


def _dispersion(times: FloatArray) -> FloatArray:
    """How many times faster the sonic is than the seismic, by the earth's Q."""
    tops, inverse_q = (each[:, 0] for each in earth.attenuation(np.array([earth.CREST])))
    loss = inverse_q[np.searchsorted(tops, times) - 1]
    return 1 / (1 - dispersion_drift(loss, seismic_frequency=PEAK_FREQUENCY))


def _impedance(times: FloatArray) -> FloatArray:
    """The reflections summed up. The thin beds' slow drift gives way to a compaction trend."""
    at, coefficients = (each[0] for each in earth.reflections(np.array([earth.CREST])))
    steps = 2 * np.arctanh(coefficients)
    # The gas sand and the chalk keep their whole contrast.
    lasting = np.isclose(at, time_of(earth.CARBONATE), atol=1e-5) | (
        np.arange(at.size) >= at.size - 2
    )
    beds, bodies = (
        np.cumsum(np.bincount(np.searchsorted(times, at), steps * each, times.size + 1)[:-1])
        for each in (~lasting, lasting)
    )
    frequencies = np.arange(times.size) / (2 * times.size * _TIME_STEP)
    beds = fft.idct(fft.dct(beds) * -np.expm1(-((frequencies / _LOWEST_FREQUENCY) ** 4)))
    trend = np.interp(times, [time_of(age) for age in _TREND[0]], _TREND[1])
    return trend * np.exp(beds + bodies)


def _wander(rng: np.random.Generator, count: int, reach: int) -> FloatArray:
    """Smooth noise of unit variance."""
    kernel = np.hanning(2 * reach + 1)
    return np.convolve(rng.standard_normal(count), kernel / np.linalg.norm(kernel), "same")
