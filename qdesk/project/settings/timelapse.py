"""Where a time-lapse study's reservoir is, and how its monitors are matched."""

from typing import Annotated, Literal

from qdesk.project.declaration import MS, Level, Setting, Settings

_ON_SEISMIC = ("data", ("seismic",))


class TimelapseSettings(Settings):
    data: Literal["seismic", "vsp"] = "seismic"
    """The kind of item that every vintage is."""
    top: Annotated[
        Level,
        Setting("Top", "Top of the reservoir, on the baseline.", "ms", MS, when=_ON_SEISMIC),
    ] = Level()
    base: Annotated[
        Level,
        Setting("Base", "Base of the reservoir, on the baseline.", "ms", MS, when=_ON_SEISMIC),
    ] = Level()
    depths: Annotated[
        tuple[float, float] | None,
        Setting(
            "Reservoir",
            "Depths of its top and base. Automatic is 60 to 80% of the way down the levels.",
            unit="m",
            limits=(0, 20_000),
            when=("data", ("vsp",)),
        ),
    ] = None
    matching: Annotated[
        Literal["full", "unfiltered", "none"],
        Setting(
            "Matching",
            "What is taken out of the monitor. Full is a shift, a gain, a phase and a filter.",
            names={"unfiltered": "No filter"},
        ),
    ] = "full"
    design: Annotated[
        tuple[float, float] | None,
        Setting(
            "Design",
            "Times at which the earth did not change, where the match is designed. Automatic "
            "follows the top of the reservoir, ending 40 ms above it.",
            unit="ms",
            scale=MS,
            limits=(-10_000, 100_000),
            when=_ON_SEISMIC,
        ),
    ] = None
    max_shift: Annotated[
        float,
        Setting(
            "Max shift",
            "The most that an event may have moved either way, once the surveys are matched.",
            unit="ms",
            scale=MS,
            limits=(1, 200),
            step=10,
            advanced=True,
        ),
    ] = 0.06
