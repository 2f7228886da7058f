"""How the direct arrivals of all shots are inverted together."""

from typing import Annotated, Literal, TypeAlias

from pydantic import NonNegativeInt

from qdesk.project.declaration import MS, Setting, Settings

Aspect: TypeAlias = Literal["vertical", "anisotropy", "trade-off", "amplitudes", "causes"]
ASPECTS: dict[Aspect, str] = {
    "vertical": "Vertical loss",
    "anisotropy": "Oblique loss",
    "trade-off": "Trade-off",
    "amplitudes": "Amplitudes",
    "causes": "Causes of loss",
}


class VspInversionSettings(Settings):
    """The inversion for gamma and kappa."""

    band: Annotated[
        tuple[float, float] | None,
        Setting(
            "Band",
            "The frequencies fitted. Automatic takes those above the noise.",
            unit="Hz",
            limits=(0, 5000),
            step=5,
        ),
    ] = None
    window: Annotated[
        float | None,
        Setting(
            "Window",
            "On each direct arrival. A shorter one lets in fewer reflections, but may clip the "
            "pulse. Automatic is 4.5 periods.",
            unit="ms",
            scale=MS,
            limits=(4, 2000),
            step=10,
        ),
    ] = None
    anisotropic: Annotated[
        bool,
        Setting("Anisotropy", "Solve for the loss that grows with angle, if the offsets allow."),
    ] = True
    aspect: Aspect = "vertical"
    """What the panel shows."""
    layer: NonNegativeInt = 0
    """The one whose trade-off is shown."""
