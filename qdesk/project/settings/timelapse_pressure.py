"""How a change in pore pressure is told from one in CO2 saturation."""

from typing import Annotated, Literal, Self, TypeAlias

import numpy as np
from pydantic import model_validator

from qdesk.core import InputError
from qdesk.core.timelapse import StressCurve
from qdesk.project.declaration import Frozen, Setting, Settings

MPA = 1e-6
"""The scale of a pressure held in Pa and shown in MPa."""
Point: TypeAlias = tuple[float, float]
Separation: TypeAlias = Literal["landro", "proxies"]
SEPARATIONS: dict[Separation, str] = {"landro": "Landro's inversion", "proxies": "Proxies"}
COEFFICIENTS = ("ap", "ar", "bp", "cp", "bs", "cs", "k")


def _pressure(label: str, text: str) -> Setting:
    return Setting(label, text, "MPa", MPA, (0.1, 300), decimals=1, step=0.5)


def _coefficient(label: str, text: str, power: int = 0) -> Setting:
    unit, decimals = (("", 3), ("1/MPa", 5), ("1/MPa2", 6))[power]
    return Setting(
        label,
        f"{text} Automatic fits it to the template.",
        unit,
        MPA**-power,
        (-100, 100),
        decimals,
        10.0 ** (1 - decimals),
        advanced=True,
    )


class CoreCurve(Frozen):
    """Dry moduli against differential pressure, Pa, and the file that they came from."""

    name: str
    pressures: tuple[float, ...]
    bulk: tuple[float, ...]
    shear: tuple[float, ...]

    @model_validator(mode="after")
    def _sound(self) -> Self:
        self.as_curve()
        return self

    def as_curve(self) -> StressCurve:
        return StressCurve(*map(np.array, (self.pressures, self.bulk, self.shear)))


class PressureSettings(Settings):
    """The template, the discriminator and Landro's coefficients."""

    zone: str | None = None
    """The id of the zone that is the reservoir. None is the one that lies at the event."""
    curve: CoreCurve | None = None
    """None is a power law."""
    line: tuple[Point, Point] | None = None
    """Intercept and gradient at the discriminator's ends. None follows the template."""
    shown: Separation = "landro"
    pore_pressure: Annotated[
        float | None,
        _pressure(
            "Pore pressure",
            "Pore pressure at the baseline, and when logged. Automatic is the well's.",
        ),
    ] = None
    confining_pressure: Annotated[
        float | None,
        _pressure("Confining", "On the reservoir. Automatic is the weight of what lies above."),
    ] = None
    pressure_range: Annotated[
        tuple[float, float] | None,
        _pressure("Template", "The pore pressures that the template covers."),
    ] = None
    exponent: Annotated[
        float,
        Setting(
            "Stress exponent",
            "Without a stress curve, the dry moduli go as this power of differential pressure: "
            "a third for loose sand, a tenth or less for cemented rock.",
            limits=(0.01, 1),
            decimals=2,
            step=0.05,
        ),
    ] = 1 / 3
    radius: Annotated[
        int,
        Setting(
            "Average, bins",
            "Intercept and gradient are averaged over this many bins on every side, against noise.",
            limits=(0, 50),
        ),
    ] = 0
    oblique: Annotated[
        bool,
        Setting(
            "Oblique",
            "Measure the pressure proxy along the template's CO2 direction, not at right angles "
            "to the discriminator, so that CO2 alone leaves it at zero.",
        ),
    ] = True
    ap: Annotated[float | None, _coefficient("Ap", "dVp/Vp for each unit of saturation.")] = None
    ar: Annotated[float | None, _coefficient("Ar", "The same for density.")] = None
    bp: Annotated[float | None, _coefficient("Bp", "dVp/Vp for each MPa of pore pressure.", 1)] = (
        None
    )
    cp: Annotated[float | None, _coefficient("Cp", "dVp/Vp for each MPa squared.", 2)] = None
    bs: Annotated[float | None, _coefficient("Bs", "dVs/Vs for each MPa.", 1)] = None
    cs: Annotated[float | None, _coefficient("Cs", "dVs/Vs for each MPa squared.", 2)] = None
    k: Annotated[
        float | None,
        Setting(
            "k",
            "(Vs/Vp)^2 around the event. Automatic is from the logs.",
            limits=(0.001, 0.75),
            decimals=3,
            step=0.01,
            advanced=True,
        ),
    ] = None

    @model_validator(mode="after")
    def _line_has_length(self) -> Self:
        if self.line and self.line[0] == self.line[1]:
            raise InputError("The two ends of the discriminator must lie apart.")
        return self

    @property
    def typed(self) -> dict[str, float]:
        """Those of Landro's coefficients that are not left to the template."""
        return {x: value for x in COEFFICIENTS if (value := getattr(self, x)) is not None}
