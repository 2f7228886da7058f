"""How a well's sonic log is cleaned and calibrated to its checkshot."""

from typing import Annotated, Literal

from qdesk.project.declaration import MS, Setting, Settings

_DESPIKING = ("despike", (True,))


class CalibrationSettings(Settings):
    """What makes a well's depth-time relation, and how its drift is read as Q."""

    despike: Annotated[
        bool, Setting("Despike", "Take spikes out of the sonic and density logs first.")
    ] = True
    drift_curve: Annotated[
        Literal["levels", "smooth", "none"] | None,
        Setting(
            "Drift curve",
            "How the sonic is brought to the checkshot. Automatic smooths levels that are under "
            "30 m apart, and passes through others. With one shift, the sonic keeps its velocity.",
            names={"levels": "Every level", "smooth": "Smoothed", "none": "One shift"},
        ),
    ] = None
    smoothing: Annotated[
        float,
        Setting(
            "Smoothing",
            "Swings of the checkshot drift over less depth than this, in m, are smoothed away.",
            unit="m",
            limits=(10, 10_000),
            step=50,
            when=("drift_curve", (None, "smooth")),
        ),
    ] = 200.0
    drop_strays: Annotated[
        bool,
        Setting("Drop stray levels", "Leave out levels that stand apart from their neighbours."),
    ] = True
    shift: Annotated[
        float,
        Setting(
            "Bulk shift",
            "Added to all of the well's times, everywhere in the project.",
            unit="ms",
            scale=MS,
            limits=(-2000, 2000),
            decimals=1,
        ),
    ] = 0.0
    q_depths: Annotated[
        tuple[float, float] | None,
        Setting(
            "Q between",
            "The measured depths between which the drift is read as Q.",
            unit="m",
            limits=(-1000, 20_000),
            step=50,
            unset="Whole well",
        ),
    ] = None
    spike_thickness: Annotated[
        float,
        Setting(
            "Thickest spike",
            "Anything thicker is a bed, and is kept.",
            unit="m",
            limits=(0.1, 30),
            decimals=1,
            step=0.2,
            advanced=True,
            when=_DESPIKING,
        ),
    ] = 0.6
    spike_size: Annotated[
        float,
        Setting(
            "Smallest spike",
            "How far the sonic must stand out from the running median; density, half as far.",
            unit="%",
            scale=100,
            limits=(1, 200),
            advanced=True,
            when=_DESPIKING,
        ),
    ] = 0.15
    sonic_frequency: Annotated[
        float,
        Setting(
            "Sonic frequency",
            "The frequency at which the sonic tool measures.",
            unit="Hz",
            limits=(600, 100_000),
            step=1000,
            advanced=True,
        ),
    ] = 10_000.0
    checkshot_frequency: Annotated[
        float,
        Setting(
            "Checkshot frequency",
            "The dominant frequency of the checkshot's first arrivals.",
            unit="Hz",
            limits=(1, 500),
            advanced=True,
        ),
    ] = 30.0
    sonic_error: Annotated[
        float,
        Setting(
            "Sonic accuracy",
            "How far the sonic's time may be out, nine times in ten, for reasons other than "
            "dispersion. It widens the range of Q.",
            unit="%",
            scale=100,
            limits=(0, 20),
            decimals=1,
            step=0.1,
            advanced=True,
        ),
    ] = 0.005
    left_out: tuple[float, ...] = ()
    """Levels that the user has left out, by their depths as the checkshot gives them."""
    kept: tuple[float, ...] = ()
    """Levels that the user has kept although they stray."""
