"""Wells of known rock, made without qdesk's own rock physics."""

import numpy as np

from qdesk.project.items import Well, Zone
from qdesk.project.logs import Curve, Logs, Role
from qdesk.project.settings.rocks import RockSettings, ZoneSettings
from qdesk.workflows.wells.qlogs import QLogRequest, compute_q_logs

CURVES = {
    "VP": (Role.VP, "m/s"),
    "VS": (Role.VS, "m/s"),
    "RHOB": (Role.DENSITY, "kg/m3"),
    "PHIT": (Role.POROSITY, "v/v"),
    "SW": (Role.WATER_SATURATION, "v/v"),
    "GR": (Role.GAMMA_RAY, "API"),
    "RT": (Role.DEEP_RESISTIVITY, "ohm.m"),
    "PERM": (Role.PERMEABILITY, "mD"),
    "CALI": (Role.CALIPER, "in"),
    "NPHI": (Role.NEUTRON_POROSITY, "v/v"),
}
RAJI_SATURATIONS = np.array([0.11, 0.15, 0.18, 0.22, 0.29, 0.42, 0.52, 0.70])
RAJI_LOSSES = np.array([0.0248, 0.0340, 0.0410, 0.0505, 0.0674, 0.0998, 0.1252, 0.1688])
RAJI_SETTINGS = {
    "brine_modulus": 2.64e9,
    "hydrocarbon_modulus": 0.08e9,
    "mineral_modulus": 36.08e9,
    "irreducible_saturation": 0,
}


def saturated_logs(dry, solid, phi, saturation, brine, other, shear=0.0):
    """The logs of a rock whose moduli are in GPa; without `shear`, they are P-wave moduli."""
    fluid = 1 / (saturation / brine + (1 - saturation) / other)
    ratio = dry / (solid - dry) + fluid / (phi * (solid - fluid))  # Gassmann's symmetric form
    modulus = solid * ratio / (1 + ratio) + 4 / 3 * shear
    density = 2650 * (1 - phi) + phi * (1030 * saturation + 150 * (1 - saturation))
    logs = {"VP": np.sqrt(1e9 * modulus / density), "RHOB": density, "PHIT": phi, "SW": saturation}
    return logs | ({"VS": np.sqrt(1e9 * shear / density)} if np.any(shear) else {})


def raji_logs(saturation):
    """The rock of table 6.1 of Raji's thesis."""
    return saturated_logs(2.6, 36.08, 0.3, saturation, 2.64, 0.08, shear=3.2)


def sand_and_shale(depths, seed=0):
    """A full raw suite of 20 m beds. The sand at 1,520 to 1,540 m holds gas at Sw 0.3."""
    rng, sand = np.random.default_rng(seed), depths // 20 % 2 == 0
    phi = np.where(sand, 0.27, 0.15) + rng.normal(0, 0.005, depths.size)
    saturation = np.where(depths // 20 == 76, 0.3, 1)
    dry, shear = np.where(sand, 5, 2) * rng.normal(1, 0.05, depths.size), np.where(sand, 5, 2)
    logs = saturated_logs(dry, np.where(sand, 37, 21), phi, saturation, 2.7, 0.04, shear)
    del logs["SW"]
    return logs | {
        "GR": np.where(sand, 25, 110) + rng.normal(0, 2, depths.size),
        "RT": np.where(sand, 0.07 / (phi * saturation) ** 2, 3),
        "CALI": rng.normal(8.6, 0.05, depths.size),
    }


def well_of(depths, logs, **settings):
    depths = np.asarray(depths, float)
    curves = tuple(
        Curve(name=name, values=values + 0 * depths, role=CURVES[name][0], read_as=CURVES[name][1])
        for name, values in logs.items()
    )
    return Well(
        id="well-1",
        name="A-1",
        colour="#d55e00",
        logs=Logs(depth=depths, curves=curves),
        settings=RockSettings(**settings),
    )


def zone_of(top, base, **settings):
    return Zone(
        id=f"zone-{top}",
        name="Zone",
        well="well-1",
        colour="#56b4e9",
        spans=((top, base),),
        settings=ZoneSettings(**settings),
    )


def q_logs_of(depths, logs, *zones, **settings):
    return compute_q_logs(QLogRequest(well_of(depths, logs, **settings), zones))
