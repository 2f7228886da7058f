"""How Q is read from the phase of a tie's wavelets."""

from typing import Annotated, Literal

from qdesk.project.declaration import MS, Setting, Settings


def _window(label: str, end: str) -> Setting:
    return Setting(
        label,
        f"The {label.lower()} window, in the well's time. Automatic is the {end} 40% of the logs.",
        unit="ms",
        scale=MS,
        limits=(-10_000, 100_000),
        step=20,
    )


class PhaseQSettings(Settings):
    """How Q is read from the phase of a tie's wavelets."""

    shallow: Annotated[tuple[float, float] | None, _window("Shallow", "first")] = None
    deep: Annotated[tuple[float, float] | None, _window("Deep", "last")] = None
    q: Annotated[
        float | None,
        Setting(
            "Q", "The Q to compensate with. Automatic is the best.", limits=(5, 100_000), step=5
        ),
    ] = None
    reference_frequency: Annotated[
        float | None,
        Setting(
            "Reference",
            "The frequency whose times stay put. Automatic gives both windows the same shift.",
            unit="Hz",
            limits=(1, 100_000),
            decimals=1,
        ),
    ] = None
    undo_q: Annotated[
        float | None,
        Setting(
            "Undo Q",
            "The Q of a compensation that the processor applied, to take off first.",
            limits=(5, 100_000),
            step=5,
            unset="None",
        ),
    ] = None
    undo_reference: Annotated[
        float | None,
        Setting(
            "Undo reference",
            "That compensation's reference frequency. Automatic is the seismic's dominant one. It "
            "changes the shifts, but not Q.",
            unit="Hz",
            limits=(1, 100_000),
            decimals=1,
        ),
    ] = None
    undo_gain_limit: Annotated[
        float | None,
        Setting(
            "Undo gain limit",
            "That compensation's gain limit, if it corrected amplitude as well as phase.",
            unit="dB",
            limits=(0, 100),
            unset="Phase only",
            advanced=True,
        ),
    ] = None
    start: Annotated[
        float | None,
        Setting(
            "Start",
            "The time from which Q applies, here and in what is undone. Automatic is the seabed.",
            unit="ms",
            scale=MS,
            limits=(-10_000, 100_000),
            step=20,
            advanced=True,
        ),
    ] = None


PhaseMap = Literal["mismatch", "phase", "shift", "depth"]
"""What the scan over Q and reference frequency is coloured by."""
