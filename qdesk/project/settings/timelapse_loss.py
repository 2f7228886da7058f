"""How a change in Q is measured, and the rock that turns it into saturation."""

import math
from typing import Annotated, Literal

from qdesk.project.declaration import MS, Setting, Settings
from qdesk.project.settings.rocks import GPA, Hydrocarbon

ChangeLayer = Literal["loss", "uncertainty", "shift"]
AREA = "traces", "inlines", "crosslines"
"""The settings that choose the traces."""


def _span(label: str, text: str, least: float) -> Setting:
    return Setting(label, text, limits=(least, math.inf), unset="All")


def _modulus(label: str, text: str, least: float) -> Setting:
    return Setting(label, text, "GPa", GPA, (least, 300), decimals=3, step=0.1, advanced=True)


class ChangeSettings(Settings):
    window: Annotated[
        float | None,
        Setting(
            "Window",
            "Length of the windows above and below the reservoir. Automatic is 500 ms, or less "
            "to fit in the record; on a VSP, six periods.",
            unit="ms",
            scale=MS,
            limits=(1, 10_000),
            step=20,
        ),
    ] = None
    band: Annotated[
        tuple[float, float] | None,
        Setting(
            "Band",
            "Frequencies to fit. Automatic is where the surveys repeat in both windows.",
            unit="Hz",
            limits=(0, 100_000),
            decimals=1,
        ),
    ] = None
    traces: Annotated[
        tuple[int, int] | None,
        _span("Traces", "First and last trace of the baseline to use, counted from 1.", 1),
    ] = None
    inlines: Annotated[
        tuple[int, int] | None, _span("Inlines", "First and last inline to use.", -math.inf)
    ] = None
    crosslines: Annotated[
        tuple[int, int] | None, _span("Crosslines", "First and last crossline to use.", -math.inf)
    ] = None
    radius: Annotated[
        int | None,
        Setting(
            "Radius",
            "Traces either side of each point of the profile or map that are averaged. Larger is "
            "surer but blurs.",
            unit="traces",
            limits=(0, 1000),
        ),
    ] = None
    layer: ChangeLayer = "loss"
    """What the profile or map shows."""


class SaturationSettings(Settings):
    """What is not typed comes from the zone or, without one, from a soft gas sand."""

    zone: str | None = None
    """The id of the zone whose rock is used."""
    fluid: Annotated[
        Hydrocarbon | None,
        Setting("Fluid", "What replaces the zone's brine.", names={"co2": "CO2"}),
    ] = None
    baseline_saturation: Annotated[
        float,
        Setting(
            "Baseline Sw",
            "The water saturation when the baseline was shot.",
            limits=(0, 1),
            decimals=2,
            step=0.01,
        ),
    ] = 1.0
    share: Annotated[
        float,
        Setting(
            "Time share",
            "How much of the reservoir's travel time is spent in rock whose fluid changed.",
            unit="%",
            scale=100,
            limits=(1, 100),
            step=5,
        ),
    ] = 1.0
    irreducible_saturation: Annotated[
        float | None,
        Setting(
            "Irreducible",
            "The water saturation below which there are no patches.",
            limits=(0, 0.95),
            decimals=2,
            step=0.01,
        ),
    ] = None
    porosity: Annotated[
        float | None,
        Setting("Porosity", "Of the rock.", limits=(0.01, 0.6), decimals=2, step=0.01),
    ] = None
    dry_modulus: Annotated[
        float | None, _modulus("Dry frame", "The bulk modulus of the dry rock.", 0.01)
    ] = None
    shear_modulus: Annotated[
        float | None,
        _modulus("Shear", "The rock's shear modulus. With 0, the others are P-wave moduli.", 0),
    ] = None
    mineral_modulus: Annotated[
        float | None, _modulus("Mineral", "The bulk modulus of the solid.", 1)
    ] = None
    brine_modulus: Annotated[
        float | None, _modulus("Brine", "The bulk modulus of the brine.", 0.5)
    ] = None
    hydrocarbon_modulus: Annotated[
        float | None, _modulus("Other fluid", "The bulk modulus of the gas, oil or CO2.", 0.001)
    ] = None
