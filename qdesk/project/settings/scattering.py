"""The wave that is sent through a well's layers, and between which depths."""

import math
from typing import Annotated, Literal

from qdesk.project.declaration import Setting, Settings


class ScatteringSettings(Settings):
    """The wave that is sent through a well's layers."""

    wave: Annotated[
        Literal["p", "s"],
        Setting("Wave", "The plane wave that is sent down.", names={"p": "P", "s": "S"}),
    ] = "p"
    angle: Annotated[
        float,
        Setting(
            "Angle",
            "From the vertical, in rock of the layers' mean velocity.",
            unit="°",
            scale=180 / math.pi,
            limits=(0, 35),
            slider=(0, 35),
        ),
    ] = 0.0
    depths: Annotated[
        tuple[float, float] | None,
        Setting(
            "Depths",
            "Measured depths of the top and base. Automatic is the interval's, or all the log.",
            unit="m",
            limits=(-1000, 20_000),
        ),
    ] = None
    band: Annotated[
        tuple[float, float] | None,
        Setting(
            "Band",
            "Frequencies to fit the flux over. Automatic is the interval's, or 5 to 100 Hz.",
            unit="Hz",
            limits=(0, 1000),
        ),
    ] = None
    interval: str | None = None
    """The id of the interval whose Q is split."""
