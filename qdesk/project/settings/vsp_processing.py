"""How a VSP's velocities are fitted, and its wavefields separated, deconvolved and stacked."""

from typing import Annotated, Literal, Self, TypeAlias

from qdesk.project.declaration import MS, Setting, Settings

WavefieldName: TypeAlias = Literal[
    "total",
    "down",
    "up",
    "up-p",
    "up-sv",
    "down-deconvolved",
    "up-deconvolved",
    "two-way",
    "corridor",
    "corridor-stack",
    "cmp",
]

LAYERS = ("thickness", "delay")
SEPARATION = ("separation", "median_levels")
MODES = ("vp_vs", "sensor")
DECONVOLUTION = ("operator", "band", "whitening")
CORRIDOR = ("corridor_width", "corridor_skip")


def _metres(label: str, meaning: str, lowest: float = 1, *, advanced: bool = False) -> Setting:
    return Setting(label, meaning, unit="m", limits=(lowest, 30_000), step=10, advanced=advanced)


def _time(
    label: str, meaning: str, limits: tuple[float, float], step: float, *, advanced: bool = False
) -> Setting:
    return Setting(label, meaning, "ms", MS, limits, step=step, advanced=advanced)


class ProcessingSettings(Settings):
    """How a VSP's velocities are fitted, and its wavefields separated, deconvolved and stacked."""

    thickness: Annotated[
        float | None,
        _metres(
            "Layers", "Thickness of the layers that rays cross. Automatic is six levels or more."
        ),
    ] = None
    span: Annotated[
        float | None,
        _metres(
            "Interval", "Depth over which velocity is measured. Automatic is five levels or more."
        ),
    ] = None
    reflector: Annotated[
        float | None,
        _metres(
            "Reflector",
            "Depth of the reflector whose rays are drawn and whose stacking velocity is "
            "measured. Automatic is the strongest in the corridor stack.",
        ),
    ] = None
    sectors: Annotated[
        int, Setting("Sectors", "Into how many bearings the shots are parted.", limits=(1, 12))
    ] = 4
    delay: Annotated[
        float,
        _time(
            "Source delay",
            "Taken off every first break, for a source that fires after time zero.",
            (-1000, 1000),
            1,
            advanced=True,
        ),
    ] = 0.0
    elevation: Annotated[
        float | None,
        _metres(
            "Elevation",
            "Height above sea level of the VSP's depth zero. Automatic is the sea or the well's "
            "ground level, or else the seismic datum.",
            -9000,
            advanced=True,
        ),
    ] = None
    separation: Annotated[
        Literal["median", "f-k"],
        Setting(
            "Separation",
            "A median keeps edges and ignores bad traces. F-k also takes out downgoing S.",
            names={"f-k": "F-k"},
        ),
    ] = "median"
    median_levels: Annotated[
        int,
        Setting(
            "Levels",
            "How many levels the median spans. Fewer follow a changing wave, but take some of "
            "the upgoing one with it.",
            limits=(3, 99),
            step=2,
            when=("separation", ("median",)),
        ),
    ] = 13
    vp_vs: Annotated[
        float,
        Setting(
            "Vp/Vs", "Gives the angle of the upgoing S rays.", limits=(1.3, 8), decimals=2, step=0.1
        ),
    ] = 2.0
    sensor: Annotated[
        Literal["geophone", "hydrophone"],
        Setting(
            "Sensor",
            "A vertical geophone reverses upgoing waves; a hydrophone does not.",
            advanced=True,
        ),
    ] = "geophone"
    operator: Annotated[
        float,
        _time("Operator", "Length of the downgoing wave that is divided out.", (20, 5000), 50),
    ] = 0.3
    band: Annotated[
        tuple[float, float] | None,
        Setting(
            "Band",
            "Of the zero-phase pulse that is left. Automatic is where the downgoing wave is "
            "within 20 dB of its peak.",
            unit="Hz",
            limits=(0, 10_000),
        ),
    ] = None
    whitening: Annotated[
        float,
        Setting(
            "Whitening",
            "Noise allowed for in the division, as a share of the peak power.",
            unit="%",
            scale=100,
            limits=(0.001, 100),
            decimals=3,
            step=0.1,
            advanced=True,
        ),
    ] = 0.001
    corridor_width: Annotated[
        float,
        _time(
            "Corridor", "Two-way time stacked from each level. Multiples come later.", (4, 5000), 20
        ),
    ] = 0.15
    corridor_skip: Annotated[
        float,
        _time(
            "Skip",
            "Left out after each first break, where separation is poorest.",
            (0, 1000),
            4,
            advanced=True,
        ),
    ] = 0.02
    bin_width: Annotated[
        float | None,
        _metres("Bin", "Distance between mapped traces. Automatic is a 60th of the offset."),
    ] = None

    def only(self, *names: str) -> Self:
        """With all others at their defaults, so that a step is redone only for its own."""
        return type(self)(**{name: getattr(self, name) for name in names})
