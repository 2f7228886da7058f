"""The layers of a VSP, and how their Q is read from its direct arrivals."""

from typing import Annotated, Literal

from qdesk.core.vsp import DepthMethod
from qdesk.project.declaration import Setting, Settings

DEPTH_METHODS: dict[DepthMethod, str] = {
    "spectral-ratio": "Spectral ratio",
    "centroid": "Centroid",
    "matching": "Matching",
    "rise-time": "Rise time",
    "analytic": "Analytic signal",
}


class VspQSettings(Settings):
    """Q with depth."""

    method: Annotated[
        DepthMethod,
        Setting(
            "Method",
            "What is compared between levels. The table shows all of them.",
            names={**DEPTH_METHODS},
        ),
    ] = "matching"
    band: Annotated[
        tuple[float, float] | None,
        Setting(
            "Band",
            "The frequencies used. Automatic takes those above the noise at each level.",
            unit="Hz",
            limits=(0, 5000),
            step=5,
        ),
    ] = None
    cycles: Annotated[
        float,
        Setting(
            "Window",
            "Its length in periods of each level's own pulse, so that it grows as that broadens.",
            unit="periods",
            limits=(2, 10),
            decimals=1,
            step=0.5,
        ),
    ] = 4.0
    result: Annotated[
        Literal["shot", "inversion"] | None,
        Setting(
            "Result from",
            "What stands for this VSP in the comparison and in a Q model. Automatic takes the "
            "inversion if the shots span a range of offsets.",
            names={"shot": "Nearest shot", "inversion": "Inversion"},
        ),
    ] = None
    with_gamma: Annotated[
        bool,
        Setting(
            "Gamma in Q model",
            "Carry gamma into the Q model too. It holds transmission and focusing, so leave it "
            "out if the seismic has been gained.",
            advanced=True,
        ),
    ] = False
    bases: tuple[float, ...] | None = None
    """The depth of each layer's base, rising, which the inversion shares. The first layer starts
    at the surface. None leaves them to be chosen from the data."""
