"""What-if changes to a zone's rock, and the measured Q that is set against it."""

from dataclasses import replace
from typing import Annotated, Any, Literal, Self

from qdesk.project.declaration import Frozen, Setting, Settings, find_declared
from qdesk.project.settings.rocks import GPA, Hydrocarbon, RockSettings

_AS_LOGGED = "As logged"
_Q_LIMITS = 1, 10_000


def _of_the_well(name: str, **changes: Any) -> Setting:
    """One of the well's own settings, which here overrides what the logs give."""
    setting = find_declared(RockSettings, name).setting
    text = setting.help.partition(" Automatic")[0]
    return replace(replace(setting, help=text, unset=_AS_LOGGED, when=None), **changes)


def _fraction(label: str, text: str, low: float, high: float) -> Setting:
    limits = low, high
    return Setting(
        label, text, limits=limits, decimals=2, step=0.01, unset=_AS_LOGGED, slider=limits
    )


def _loss(label: str, text: str) -> Setting:
    return Setting(label, text, limits=(0, 0.5), decimals=4, step=0.001, unset=_AS_LOGGED)


class ExploredRock(Settings):
    water_saturation: Annotated[
        float | None, _fraction("Sw", "The share of the pores that is brine.", 0, 1)
    ] = None
    irreducible_saturation: Annotated[
        float | None,
        _fraction("Irreducible", "The water saturation below which there are no patches.", 0, 0.95),
    ] = None
    porosity: Annotated[
        float | None, _fraction("Porosity", "The dry modulus stays as it is.", 0.01, 0.6)
    ] = None
    dry_modulus: Annotated[
        float | None,
        Setting(
            "Dry frame",
            "The bulk modulus of the dry rock; without a shear log, its P-wave modulus.",
            unit="GPa",
            scale=GPA,
            limits=(0.01, 300),
            decimals=2,
            step=0.1,
            unset=_AS_LOGGED,
            slider=(0.5, 50),
            advanced=True,
        ),
    ] = None
    mineral_modulus: Annotated[
        float | None,
        _of_the_well(
            "mineral_modulus",
            label="Mineral",
            help="The bulk modulus of the solid; without a shear log, its P-wave modulus.",
            slider=(10, 150),
        ),
    ] = None


class ExploredFlow(Settings):
    fluid: Annotated[Hydrocarbon | None, _of_the_well("fluid", label="Fluid")] = None
    frequency: Annotated[
        float,
        _of_the_well("frequency", help="That of the survey.", slider=(1, 20_000), advanced=False),
    ] = 30.0
    patch_size: Annotated[
        float | None, _of_the_well("patch_size", slider=(0.01, 10), advanced=False)
    ] = None
    permeability: Annotated[
        float | None, _of_the_well("permeability", help="Of the rock.", slider=(0.1, 10_000))
    ] = None
    brine_modulus: Annotated[float | None, _of_the_well("brine_modulus", label="Brine")] = None
    hydrocarbon_modulus: Annotated[
        float | None, _of_the_well("hydrocarbon_modulus", label="Hydrocarbon")
    ] = None


class QReading(Settings):
    q: Annotated[
        float | None,
        Setting("Q", "A Q measured across the zone.", limits=_Q_LIMITS, decimals=1, unset="None"),
    ] = None
    q_range: Annotated[
        tuple[float, float] | None,
        Setting("Range", "The 90% range of that Q.", limits=_Q_LIMITS, decimals=1, unset="None"),
    ] = None
    scattering: Annotated[
        float | None,
        _loss(
            "Scattering",
            "The part of the measured 1/Q that layering causes. As logged is what the layers of "
            "a measured interval take from a vertical wave, and none for a typed Q.",
        ),
    ] = None
    background: Annotated[
        float | None,
        _loss("Background", "The 1/Q that would be measured if the zone held only brine."),
    ] = None
    share: Annotated[
        float | None,
        Setting(
            "Time share",
            "How much of the measured interval's travel time is spent in the zone's pay.",
            unit="%",
            scale=100,
            limits=(0.1, 100),
            unset=_AS_LOGGED,
        ),
    ] = None
    read_at: Annotated[
        Literal["peak", "frequency"],
        Setting(
            "Read at",
            "The curve that the measured Q is dropped onto: the peak loss, which needs no patch "
            "size, or the loss at the chosen frequency.",
            names={"peak": "Peak loss", "frequency": "The frequency"},
        ),
    ] = "peak"


EXPLORER_GROUPS: dict[str, type[Settings]] = {
    "rock": ExploredRock,
    "flow": ExploredFlow,
    "reading": QReading,
}


class ExplorerSettings(Frozen):
    """None of these changes the Q logs."""

    rock: ExploredRock = ExploredRock()
    flow: ExploredFlow = ExploredFlow()
    reading: QReading = QReading()
    interval: str | None = None
    """The id of the interval whose Q is read. Without one in the project, the typed Q is."""

    @property
    def values(self) -> dict[str, Any]:
        """The settings of all three groups, by name."""
        return dict(self.rock) | dict(self.flow) | dict(self.reading)

    def setting(self, **values: Any) -> Self:
        """A copy with some settings changed, whichever groups they are in."""
        changes = {}
        for key, model in EXPLORER_GROUPS.items():
            own = {name: values.pop(name) for name in model.model_fields if name in values}
            changes[key] = getattr(self, key).but(**own)
        return self.but(**changes, **values)
