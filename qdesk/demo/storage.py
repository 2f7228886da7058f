"""The demo's storage site: the well's brine sand, with a plume of CO2 and a rise in pressure.

The sand and the shale around it are the well's logs, in beds that follow the earth's folds. CO2
enters by Gassmann's equation, and pressure softens the dry frame as it would a pack of grains.
"""

from dataclasses import dataclass
from datetime import date

import numpy as np

from qdesk.core import BoolArray, FloatArray
from qdesk.core import rockphysics as rp
from qdesk.demo import earth, well

SAND = well.BODIES[0]
PLUME, INJECTOR = (earth.CREST, 0.0), (earth.CREST + 1_350, 150.0)
"""The centres of the CO2 and of the pressure, which comes from brine injected down the flank."""
PORE_PRESSURE, CONFINING_PRESSURE, TEMPERATURE = 9.7e6, 18.5e6, 29.0
STRESS_EXPONENT = 1 / 3
"""The dry moduli go as this power of differential pressure, after Hertz and Mindlin."""
_BED, _SHALE = 0.0025, 0.03  # of age: one bed, and the shale taken from the logs on either side
LOGGED_AGES = (SAND.top - _SHALE, SAND.base + _SHALE)
_ELONGATION = 1.4  # the plume spreads along the crest's longer axis
_PRESSURE_REACH = 450.0


@dataclass(frozen=True)
class Vintage:
    """The reservoir on a date, and how that survey differs from the baseline."""

    date: date
    plume_reach: float = 1.0
    """Metres across the line from the plume's centre to its edge."""
    saturation: float = 0.0
    """Of CO2, at the plume's centre."""
    pressure_rise: float = 0.0
    gain: float = 1.0
    peak_frequency: float = 36.0
    phase: float = 0.0
    """Of the wavelet, degrees."""
    static: float = 0.0

    def saturations(self, x: FloatArray, y: FloatArray) -> FloatArray:
        distance = np.hypot((x - PLUME[0]) / _ELONGATION, y - PLUME[1]) / self.plume_reach
        return self.saturation * (1 - distance**8).clip(0) ** 2

    def pressure_rises(self, x: FloatArray, y: FloatArray) -> FloatArray:
        distance = np.hypot(x - INJECTOR[0], y - INJECTOR[1]) / _PRESSURE_REACH
        return self.pressure_rise * np.exp(-(distance**4))


VINTAGES = (
    Vintage(date(2018, 6, 1)),
    Vintage(date(2021, 6, 1), 330, 0.5, 2e6, gain=1.6, peak_frequency=33, phase=12, static=0.002),
    Vintage(date(2024, 6, 1), 520, 0.65, 4e6, gain=0.7, peak_frequency=39, phase=-9, static=-0.001),
)


@dataclass(frozen=True, eq=False)
class Beds:
    """The logs in and around the sand before injection, one value for each bed."""

    ages: FloatArray
    """Of the beds' edges."""
    rock: rp.Elastic
    frame: rp.Frame
    in_sand: BoolArray

    @classmethod
    def of(cls, hole: well.Borehole) -> "Beds":
        ages = np.arange(LOGGED_AGES[0], LOGGED_AGES[1] + _BED / 2, _BED)
        edges = np.searchsorted(hole.times, earth.two_way_time(ages, np.array([earth.CREST])))

        def mean(mnemonic: str) -> FloatArray:
            return np.diff(np.cumsum(hole.curves[mnemonic][2])[edges]) / np.diff(edges)

        rock = rp.Elastic(304_800 / mean("DT"), 304_800 / mean("DTS"), 1000 * mean("RHOB"))
        minerals, shale = [rp.MINERALS["quartz"], rp.MINERALS["clay"]], mean("VSH")
        frame = rp.drain(
            rock.p_modulus,
            rp.mix_minerals(minerals, [1 - shale, shale]),
            _fluids(PORE_PRESSURE)[0].bulk_modulus,
            mean("PHIT"),
            shear_modulus=rock.shear_modulus,
        )
        middles = ages[:-1] + _BED / 2
        return cls(ages, rock, frame, (middles > SAND.top) & (middles < SAND.base))

    def changed(self, saturation: FloatArray, pressure_rise: FloatArray) -> rp.Elastic:
        """The beds at places with these CO2 saturations and rises in pressure, `(place, bed)`."""
        share, rise = saturation[:, None], pressure_rise[:, None]
        softening = (1 - rise / (CONFINING_PRESSURE - PORE_PRESSURE)) ** STRESS_EXPONENT
        old, rock = self.frame, self.rock
        dry, shear = old.dry_modulus * softening, old.shear_modulus * softening
        fluid = rp.mix_fluids(*_fluids(PORE_PRESSURE + rise), 1 - share)
        frame = rp.Frame(dry, old.mineral_modulus, old.porosity, shear)
        density = rock.density + old.porosity * (fluid.density - _fluids(PORE_PRESSURE)[0].density)
        vp, vs = (np.sqrt(x / density) for x in (rp.saturate(frame, fluid.bulk_modulus), shear))
        pairs = (vp, rock.vp), (vs, rock.vs), (density, rock.density)
        return rp.Elastic(*(np.where(self.in_sand, *pair) for pair in pairs))

    def loss(self, saturation: FloatArray) -> FloatArray:
        """The 1/Q that patches of CO2 add to the sand's median rock."""
        typical = rp.Frame(*(np.median(x[self.in_sand]) for x in vars(self.frame).values()))
        brine, co2 = (fluid.bulk_modulus for fluid in _fluids(PORE_PRESSURE))
        return rp.patchy_relaxation(typical, brine, co2, 1 - saturation).peak

    def times(self, rock: rp.Elastic, x: FloatArray, y: FloatArray) -> FloatArray:
        """The two-way time of every edge, later where the rock is slower, `(place, edge)`."""
        before = earth.two_way_time(self.ages, x[:, None], y[:, None])
        delays = np.diff(before) * (self.rock.vp / rock.vp - 1)
        return before + np.pad(delays.cumsum(axis=1), ((0, 0), (1, 0)))


def _fluids(pressure: rp.Values) -> tuple[rp.Fluid, rp.Fluid]:
    return rp.brine(TEMPERATURE, pressure, well.SALINITY), rp.carbon_dioxide(TEMPERATURE, pressure)
