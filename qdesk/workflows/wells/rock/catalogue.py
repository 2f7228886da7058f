"""A log ready to show, and the names, units and scales of those that qdesk knows."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from qdesk.core import BoolArray, FloatArray
from qdesk.core.rockphysics import MILLIDARCY
from qdesk.project.logs import Role
from qdesk.project.settings.rocks import GPA
from qdesk.workflows.wells.rock.automatic import percentiles


class Kind(NamedTuple):
    label: str
    unit: str = ""
    scale: float = 1.0
    usual: tuple[float, float] | None = None
    logarithmic: bool = False
    role: Role | None = None


KINDS = {
    "GR": Kind("Gamma ray", "API", usual=(0, 150), role=Role.GAMMA_RAY),
    "CALI": Kind("Caliper", "in", 1 / 0.0254, (6, 16), role=Role.CALIPER),
    "RT": Kind("Deep resistivity", "ohm.m", 1, (0.2, 2000), True, Role.DEEP_RESISTIVITY),
    "NPHI": Kind("Neutron porosity", "v/v", usual=(0, 0.6), role=Role.NEUTRON_POROSITY),
    "PERM": Kind("Permeability", "mD", 1 / MILLIDARCY, (0.01, 1e4), True, Role.PERMEABILITY),
    "TEMP": Kind("Temperature", "°C", role=Role.TEMPERATURE),
    "VSH": Kind("Shale volume", "v/v", usual=(0, 1), role=Role.SHALE_VOLUME),
    "PHI": Kind("Porosity", "v/v", usual=(0, 0.5), role=Role.POROSITY),
    "SW": Kind("Water saturation", "v/v", usual=(0, 1), role=Role.WATER_SATURATION),
    "SWIRR": Kind("Irreducible water", "v/v", usual=(0, 1)),
    "RHOB": Kind("Density", "g/cm3", 1e-3, (1.95, 2.95), role=Role.DENSITY),
    "VP": Kind("Vp", "m/s", usual=(1500, 6000), role=Role.VP),
    "VS": Kind("Vs", "m/s", usual=(0, 3500), role=Role.VS),
    "K": Kind("Bulk modulus", "GPa", GPA, (0, 60)),
    "G": Kind("Shear modulus", "GPa", GPA, (0, 40)),
    "M": Kind("P-wave modulus", "GPa", GPA, (0, 100)),
    "LAMBDA": Kind("Lamé's lambda", "GPa", GPA, (0, 40)),
    "MDRY": Kind("Dry P-wave modulus", "GPa", GPA, (0, 100)),
    "IP": Kind("P impedance", "m/s*g/cm3", 1e-3, (2000, 16_000)),
    "IS": Kind("S impedance", "m/s*g/cm3", 1e-3, (0, 9000)),
    "PR": Kind("Poisson's ratio", usual=(0, 0.5)),
    "VPVS": Kind("Vp/Vs", usual=(1.4, 3)),
    "INVQP": Kind("1/Qp", usual=(0, 0.1)),
    "INVQP_PATCHY": Kind("1/Qp, patchy", usual=(0, 0.1)),
    "INVQP_WET": Kind("1/Qp, wet", usual=(0, 0.02)),
    "INVQS": Kind("1/Qs", usual=(0, 0.02)),
    "QPQS": Kind("Qp/Qs", usual=(0.01, 100), logarithmic=True),
    "QSQP": Kind("Qs/Qp", usual=(0.01, 100), logarithmic=True),
}
MNEMONICS = {kind.role: mnemonic for mnemonic, kind in KINDS.items() if kind.role}


@dataclass(frozen=True, eq=False)
class Log:
    """A curve in SI units, and how to show it."""

    mnemonic: str
    label: str
    unit: str
    scale: float
    """Shown value = value x scale."""
    values: FloatArray
    how: str
    """How the samples that were not measured were found; empty if there are none."""
    source: str
    """The file's curve that gave the others; empty if there are none."""
    measured: BoolArray | bool = False
    usual: tuple[float, float] | None = None
    logarithmic: bool = False

    @property
    def derived(self) -> BoolArray:
        """The samples that have a value that was not measured."""
        return np.isfinite(self.values) & ~np.asarray(self.measured)

    @cached_property
    def display_range(self) -> tuple[float, float]:
        """In the unit shown: the customary scale, or else one that holds most of the values."""
        if self.usual:
            return self.usual
        low, high = np.nan_to_num(percentiles(self.values, [1, 99])) * self.scale
        margin = 0 if high > low else max(abs(low), 1) / 2
        return float(low - margin), float(high + margin)


def known_log(
    mnemonic: str,
    values: FloatArray,
    how: str = "",
    measured: BoolArray | bool = False,
    source: str = "",
) -> Log:
    """One of the `KINDS`."""
    label, unit, scale, usual, logarithmic, _ = KINDS[mnemonic]
    return Log(mnemonic, label, unit, scale, values, how, source, measured, usual, logarithmic)
