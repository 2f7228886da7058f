"""The rock and the fluids in a well."""

from dataclasses import replace
from typing import Annotated, Literal, Self

from pydantic import model_validator

from qdesk.core import InputError
from qdesk.core.rockphysics import MILLIDARCY, Defects
from qdesk.project.declaration import Setting, Settings

GPA = 1e-9
"""The scale of a modulus held in Pa and shown in GPa."""
Hydrocarbon = Literal["gas", "oil", "co2"]
MineralName = Literal["quartz", "limestone", "dolomite"]
FLUID_NAMES = {"brine": "Brine", "oil": "Oil", "gas": "Gas", "co2": "CO2"}


def _number(label: str, text: str, unit: str, low: float, high: float, step: float) -> Setting:
    """An advanced setting, shown to the decimals of its step."""
    scale = {"GPa": GPA, "MPa": 1e-6, "ppm": 1e6, "mD": 1 / MILLIDARCY}.get(unit, 1)
    decimals = len(f"{step:g}".partition(".")[2])
    return Setting(label, text, unit, scale, (low, high), decimals, step, advanced=True)


def _fraction(label: str, text: str) -> Setting:
    return _number(label, text, "", 0, 1, 0.01)


def _slider(setting: Setting, low: float, high: float) -> Setting:
    return replace(setting, advanced=False, slider=(low, high))


def _inherited(setting: Setting, unset: str = "As the well") -> Setting:
    return replace(setting, unset=unset, when=None, help=setting.help.partition(" Automatic")[0])


_FLUID = Setting(
    "Hydrocarbon",
    "What shares the pores with brine. Automatic is gas, or oil if the neutron log shows no gas.",
    names=FLUID_NAMES,
)
_MINERAL = Setting(
    "Mineral",
    "The clean rock, which shale mixes with clay. Automatic is quartz, or limestone where the "
    "logs are too stiff for that.",
)
_SATURATION = _slider(_fraction("Water saturation", "The share of the pores that is brine."), 0, 1)
_IRREDUCIBLE = _slider(
    _fraction(
        "Irreducible",
        "The water saturation below which there are no patches. Automatic is Timur's value where "
        "there is a permeability log, and otherwise 0.1.",
    ),
    0,
    0.9,
)
_BRINE_MODULUS = _number("Brine modulus", "Bulk modulus of the brine.", "GPa", 0.1, 10, 0.01)
_HYDROCARBON_MODULUS = _number(
    "Hydrocarbon modulus", "Bulk modulus of the gas, oil or CO2.", "GPa", 1e-4, 10, 0.001
)
_MINERAL_MODULUS = _number(
    "Mineral modulus", "Bulk modulus of the whole solid, clay included.", "GPa", 1, 300, 0.1
)
_MINERAL_SHEAR = _number(
    "Mineral shear modulus", "Shear modulus of the whole solid.", "GPa", 0.1, 300, 0.1
)
_MINERAL_DENSITY = _number("Mineral density", "Of the whole solid.", "kg/m3", 1200, 6000, 10)
_PERMEABILITY = _number("Permeability", "Where there is no log of it.", "mD", 1e-6, 1e6, 0.1)
_PATCH_SIZE = _number(
    "Patch size", "With permeability, it sets the frequency of peak loss.", "m", 1e-3, 1e3, 0.01
)
_FREQUENCY = _number(
    "Frequency", "The frequency of the loss. Automatic is its peak.", "Hz", 0.01, 1e7, 0.1
)


class RockSettings(Settings):
    """How a well's logs become Q."""

    fluid: Annotated[Hydrocarbon | None, _FLUID] = None
    mineral: Annotated[MineralName | None, _MINERAL] = None
    irreducible_saturation: Annotated[float | None, _IRREDUCIBLE] = None
    substitution: Annotated[
        Literal["gassmann", "p-only"] | None,
        Setting(
            "Substitution",
            "Automatic is Gassmann where there is a shear log, and otherwise P-only.",
        ),
    ] = None
    defects: Annotated[
        Defects,
        Setting(
            "Shear loss",
            "How the defects lie that tie 1/Qs to the wet 1/Qp.",
            names={"planar": "Random in a plane"},
        ),
    ] = "aligned"
    frequency: Annotated[float | None, replace(_FREQUENCY, advanced=False, unset="Peak")] = None

    patch_size: Annotated[float, _PATCH_SIZE] = 0.2
    permeability: Annotated[float, _PERMEABILITY] = 100 * MILLIDARCY
    window: Annotated[
        float,
        _number(
            "Window",
            "Depth averaged for the wet loss: about a quarter wavelength.",
            "m",
            1,
            1000,
            1,
        ),
    ] = 38.0
    floor: Annotated[
        float, _number("Floor", "A 1/Qp added everywhere, for other losses.", "", 0, 0.5, 0.001)
    ] = 0.0

    pressure: Annotated[
        float | None,
        _number("Pore pressure", "Pore pressure. Automatic is hydrostatic.", "MPa", 0.1, 100, 0.5),
    ] = None
    temperature: Annotated[
        float | None,
        _number("Temperature", "Automatic is the log, or 30 °C more per km.", "°C", 0, 250, 1),
    ] = None
    salinity: Annotated[
        float | None,
        _number(
            "Salinity",
            "Of the brine. Automatic is from the resistivity of clean rock, or else 50,000.",
            "ppm",
            100,
            320_000,
            1000,
        ),
    ] = None
    oil_gravity: Annotated[float, _number("Oil gravity", "API gravity.", "API", 5, 70, 1)] = 32.0
    gas_oil_ratio: Annotated[
        float, _number("Gas-oil ratio", "Gas in the oil; 0 is dead oil.", "m3/m3", 0, 300, 5)
    ] = 60.0
    gas_gravity: Annotated[
        float, _number("Gas gravity", "The gas's density over air's.", "", 0.55, 1.2, 0.01)
    ] = 0.6
    brine_modulus: Annotated[float | None, _BRINE_MODULUS] = None
    hydrocarbon_modulus: Annotated[float | None, _HYDROCARBON_MODULUS] = None

    mineral_modulus: Annotated[float | None, _MINERAL_MODULUS] = None
    mineral_shear_modulus: Annotated[float | None, _MINERAL_SHEAR] = None
    mineral_density: Annotated[float | None, _MINERAL_DENSITY] = None
    clay_modulus: Annotated[
        float, _number("Clay modulus", "Bulk modulus of clay.", "GPa", 1, 100, 0.1)
    ] = 21e9
    clay_shear_modulus: Annotated[
        float, _number("Clay shear modulus", "Shear modulus of clay.", "GPa", 0.1, 100, 0.1)
    ] = 7e9
    consolidation: Annotated[
        float,
        _number("Consolidation", "Without a sonic: 2 for hard rock, 20 for loose.", "", 0, 100, 1),
    ] = 10.0

    clean_gamma: Annotated[
        float | None, _number("Clean gamma ray", "The reading in clean rock.", "API", 0, 1000, 1)
    ] = None
    shale_gamma: Annotated[
        float | None, _number("Shale gamma ray", "The reading in shale.", "API", 0, 1000, 1)
    ] = None
    shale_curve: Annotated[
        Literal["linear", "stieber"],
        Setting("Shale volume", "The gamma-ray index I, or I / (3 - 2I).", advanced=True),
    ] = "linear"
    shale_cutoff: Annotated[
        float, _fraction("Shale cutoff", "Rock with more shale than this is no reservoir.")
    ] = 0.5
    porosity_cutoff: Annotated[
        float, _fraction("Porosity cutoff", "Rock with less porosity than this is no reservoir.")
    ] = 0.08
    saturation_cutoff: Annotated[
        float,
        _fraction("Saturation cutoff", "Outside pay zones, a higher Sw from Archie counts as 1."),
    ] = 0.5
    water_resistivity: Annotated[
        float | None,
        _number("Rw", "Resistivity of the brine, in place.", "ohm.m", 0.001, 100, 0.001),
    ] = None
    archie_a: Annotated[float, _number("Archie a", "Tortuosity factor.", "", 0.1, 5, 0.01)] = 1.0
    archie_m: Annotated[float, _number("Archie m", "Cementation exponent.", "", 1, 5, 0.01)] = 2.0
    archie_n: Annotated[float, _number("Archie n", "Saturation exponent.", "", 1, 8, 0.01)] = 2.0

    @model_validator(mode="after")
    def _shale_reads_higher(self) -> Self:
        clean, shale = self.clean_gamma, self.shale_gamma
        if clean is not None and shale is not None and clean >= shale:
            raise InputError("The gamma ray of shale must be higher than that of clean rock.")
        return self


class ZoneSettings(Settings):
    """Where a zone's rock and fluid differ from those of its well."""

    fluid: Annotated[Hydrocarbon | None, _inherited(_FLUID)] = None
    mineral: Annotated[MineralName | None, _inherited(_MINERAL)] = None
    pay: Annotated[
        bool,
        Setting(
            "Pay",
            "Holds hydrocarbon. Sw is Archie's without cutoffs or, lacking resistivity, Timur's.",
        ),
    ] = False
    water_saturation: Annotated[float | None, _inherited(_SATURATION, "From the logs")] = None
    irreducible_saturation: Annotated[float | None, _inherited(_IRREDUCIBLE)] = None
    brine_modulus: Annotated[float | None, _inherited(_BRINE_MODULUS)] = None
    hydrocarbon_modulus: Annotated[float | None, _inherited(_HYDROCARBON_MODULUS)] = None
    mineral_modulus: Annotated[float | None, _inherited(_MINERAL_MODULUS)] = None
    mineral_shear_modulus: Annotated[float | None, _inherited(_MINERAL_SHEAR)] = None
    mineral_density: Annotated[float | None, _inherited(_MINERAL_DENSITY)] = None


class SubstitutionSettings(Settings):
    """The fluid that a pseudo-well holds."""

    fluid: Annotated[
        Literal["brine", "oil", "gas", "co2"],
        Setting("Fluid", "What is put in the pores.", names=FLUID_NAMES),
    ] = "gas"
    water_saturation: Annotated[
        float, replace(_SATURATION, when=("fluid", ("oil", "gas", "co2")))
    ] = 0.4
    rock: Annotated[
        Literal["reservoir", "pay", "all"],
        Setting(
            "In",
            "Reservoir passes the well's shale and porosity cutoffs. Pay holds hydrocarbon now, "
            "or lies in a zone marked as pay.",
            names={"all": "All rock"},
        ),
    ] = "reservoir"
    depths: Annotated[
        tuple[float, float] | None,
        Setting(
            "Depths",
            "The measured depths between which the fluid changes.",
            unit="m",
            limits=(-20_000, 20_000),
            decimals=1,
            unset="Whole well",
        ),
    ] = None
    hydrocarbon_modulus: Annotated[
        float | None, replace(_HYDROCARBON_MODULUS, when=("fluid", ("oil", "gas", "co2")))
    ] = None
