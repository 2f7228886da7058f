"""What a well's crossplot shows."""

from typing import Annotated, Literal, Self

from qdesk.project.declaration import Setting, Settings

_INVERSES = {"QPQS": "QSQP", "QSQP": "QPQS"}


class CrossplotSettings(Settings):
    """Curves are named by their mnemonics."""

    x: str = "VPVS"
    y: str = "QPQS"
    colouring: Annotated[
        Literal["fluid", "zone", "depth", "curve"],
        Setting("Colour by", "What the colours of the points stand for."),
    ] = "fluid"
    colour_curve: str = "SW"
    models: Annotated[
        Literal["saturation", "porosity", "none"],
        Setting(
            "Model curves",
            "What changes along the curves for oil and gas. Along brine's it is always porosity.",
            names={"saturation": "Sw curves", "porosity": "Porosity curves", "none": "No curves"},
        ),
    ] = "saturation"
    with_pseudo_well: Annotated[
        bool, Setting("Pseudo-well", "Plot the pseudo-well's points beside the well's own.")
    ] = True
    zone: str | None = None
    """The id of the only zone plotted. If there is no such zone, the whole well is."""

    @property
    def has_ratio(self) -> bool:
        return self.x in _INVERSES or self.y in _INVERSES

    @property
    def inverse(self) -> bool:
        return "QSQP" in {self.x, self.y}

    def inverted(self) -> Self:
        """With Qs/Qp for Qp/Qs, and the reverse."""
        return self.but(x=_INVERSES.get(self.x, self.x), y=_INVERSES.get(self.y, self.y))
