"""How a synthetic is made and drawn, and the layers that can be typed for it."""

from typing import Annotated, Any, Literal

from qdesk.core.modelling import DispersionModel
from qdesk.project.declaration import MS, Setting, Settings

METHODS = {"kennett": "Normal incidence", "reflectivity": "P-SV reflectivity", "rays": "Ray-traced"}
_GATHERS = "method", ("reflectivity", "rays")
_Q_LIMITS = 2, 100_000


def _hertz(label: str, text: str, *wavelets: str, **others: Any) -> Setting:
    when = ("wavelet", wavelets) if wavelets else None
    return Setting(label, text, unit="Hz", limits=(0.5, 5000), when=when, **others)


def _slope(label: str, side: str) -> Setting:
    text = f"How fast the spectrum falls {side} the band, in dB for each octave."
    when = "wavelet", ("butterworth",)
    return Setting(label, text, unit="dB", limits=(3, 300), step=6, when=when, advanced=True)


class SyntheticSettings(Settings):
    method: Annotated[
        Literal["kennett", "reflectivity", "rays"],
        Setting(
            "Method",
            "One trace by Kennett's recursion; plane waves by angle, with all multiples and "
            "conversions; or primaries by offset, along rays.",
            names=METHODS,
        ),
    ] = "kennett"
    wavelet: Annotated[
        Literal["ricker", "ormsby", "butterworth", "gaussian", "extracted"],
        Setting("Wavelet", "The pulse that leaves the surface. Its peak is 1."),
    ] = "ricker"
    peak_frequency: Annotated[
        float,
        _hertz("Peak", "The wavelet's peak frequency.", "ricker", "gaussian", slider=(5, 120)),
    ] = 30.0
    band: Annotated[
        tuple[float, float],
        _hertz(
            "Band",
            "An Ormsby wavelet's inner corners, or where a Butterworth is 3 dB down.",
            "ormsby",
            "butterworth",
        ),
    ] = (10.0, 60.0)
    loss_factor: Annotated[
        float,
        Setting(
            "Loss factor",
            "Multiplies every 1/Q of the earth. 0 makes it elastic.",
            limits=(0, 100),
            decimals=1,
            step=0.1,
            slider=(0, 5),
        ),
    ] = 1.0
    target: Annotated[
        tuple[float, float] | None,
        Setting(
            "Target",
            "The depths of the bed that makes the wedge, at whose top angles are taken. In a well "
            "they are measured depths. Automatic is the rock that loses most.",
            unit="m",
            limits=(0, 50_000),
            advanced=True,
        ),
    ] = None
    angle: Annotated[
        float,
        Setting(
            "Angle",
            "The widest angle of incidence at the target.",
            unit="°",
            limits=(1, 80),
            slider=(5, 60),
        ),
    ] = 35.0
    multiples: Annotated[
        bool, Setting("Multiples", "Include internal multiples.", when=("method", ("kennett",)))
    ] = True
    moveout: Annotated[
        bool,
        Setting(
            "Moveout",
            "Leave the moveout in the modelled gather. Otherwise every ray-traced reflection is "
            "flat, and of plane waves the target's; nothing is stretched.",
            when=_GATHERS,
        ),
    ] = False
    wave: Annotated[
        Literal["pp", "ps"],
        Setting(
            "Wave",
            "Record the reflected P wave or the converted S wave.",
            names={"pp": "PP", "ps": "PS"},
            when=("method", ("reflectivity",)),
            advanced=True,
        ),
    ] = "pp"
    transmission_loss: Annotated[
        bool,
        Setting(
            "Transmission",
            "Include the loss on crossing each interface. Without it there are no multiples.",
            when=("method", ("kennett", "rays")),
            advanced=True,
        ),
    ] = True
    offset: Annotated[
        float | None,
        Setting(
            "Offset",
            "The longest offset. Automatic reaches the widest angle.",
            unit="m",
            limits=(100, 100_000),
            step=100,
            when=("method", ("rays",)),
            advanced=True,
        ),
    ] = None
    traces: Annotated[
        int | None,
        Setting(
            "Traces",
            "Traces in the gather, or copies of the normal-incidence trace with their own noise.",
            limits=(1, 500),
            advanced=True,
        ),
    ] = None
    corners: Annotated[
        tuple[float, float] | None,
        _hertz("Corners", "An Ormsby wavelet's outer corners.", "ormsby", advanced=True),
    ] = None
    low_slope: Annotated[float, _slope("Low slope", "below")] = 18.0
    high_slope: Annotated[float, _slope("High slope", "above")] = 72.0
    width: Annotated[
        float | None,
        _hertz("Width", "The standard deviation of the spectrum.", "gaussian", advanced=True),
    ] = None
    phase: Annotated[
        Literal["zero", "minimum"],
        Setting(
            "Phase",
            "The wavelet's phase, before any rotation.",
            when=("wavelet", ("ricker", "ormsby", "butterworth", "gaussian")),
            advanced=True,
        ),
    ] = "zero"
    rotation: Annotated[
        float,
        Setting(
            "Rotation",
            "A constant added to the wavelet's phase.",
            unit="°",
            limits=(-180, 180),
            step=5,
            slider=(-180, 180),
            advanced=True,
        ),
    ] = 0.0
    dispersion: Annotated[
        DispersionModel,
        Setting(
            "Dispersion",
            "How velocity changes with frequency: Q exactly or nearly constant, one relaxation "
            "at the reference frequency, or not at all.",
            advanced=True,
        ),
    ] = "kjartansson"
    reference_frequency: Annotated[
        float | None,
        Setting(
            "Reference",
            "The frequency at which the earth's velocities hold. Automatic is the wavelet's own.",
            unit="Hz",
            limits=(1, 50_000),
            advanced=True,
        ),
    ] = None
    overburden_q: Annotated[
        float | None,
        Setting(
            "Q above logs",
            "The Q of the unlogged rock above a well's logs. Automatic is the logs' median.",
            limits=_Q_LIMITS,
            step=10,
            advanced=True,
        ),
    ] = None
    block: Annotated[
        float | None,
        Setting(
            "Block",
            "The thickness that logs are averaged to. Automatic follows the shortest wavelength.",
            unit="m",
            limits=(0.1, 200),
            decimals=1,
            step=0.5,
            advanced=True,
        ),
    ] = None
    wedge: Annotated[
        float | None,
        Setting(
            "Wedge",
            "The wedge's greatest thickness. Automatic is about a wavelength.",
            unit="m",
            limits=(1, 5000),
            step=10,
            advanced=True,
        ),
    ] = None
    interval: Annotated[
        float | None,
        Setting(
            "Interval",
            "The time between samples. Automatic suits the wavelet.",
            unit="ms",
            scale=MS,
            limits=(0.05, 16),
            decimals=2,
            advanced=True,
        ),
    ] = None
    length: Annotated[
        float | None,
        Setting(
            "Length",
            "The time of the last sample. Automatic passes the deepest reflection.",
            unit="ms",
            scale=MS,
            limits=(10, 30_000),
            step=100,
            advanced=True,
        ),
    ] = None
    noise: Annotated[
        float,
        Setting(
            "Noise",
            "The RMS of added white noise, against that of the reflections.",
            unit="%",
            scale=100,
            limits=(0, 1000),
            slider=(0, 100),
            advanced=True,
        ),
    ] = 0.0
    seed: Annotated[
        int,
        Setting("Seed", "The same seed gives the same noise.", limits=(0, 10**9), advanced=True),
    ] = 0


class SyntheticDisplay(Settings):
    """None of this changes a result."""

    backdrop: Annotated[
        Literal["envelope", "frequency", "none"],
        Setting(
            "Over",
            "What is coloured behind the traces.",
            names={
                "envelope": "Instantaneous amplitude",
                "frequency": "Dominant frequency",
                "none": "Nothing",
            },
        ),
    ] = "envelope"
    levelled: Annotated[
        bool, Setting("Equal loudness", "Scale each side by itself, to compare their shapes.")
    ] = False


class EarthLayer(Settings):
    """A row of a table of layers. The last row's thickness is not used."""

    thickness: Annotated[
        float, Setting("Thickness", "Of the layer.", unit="m", limits=(0.001, 100_000), decimals=2)
    ] = 100.0
    vp: Annotated[float, Setting("Vp", "P velocity.", unit="m/s", limits=(100, 15_000))]
    vs: Annotated[
        float | None,
        Setting("Vs", "S velocity; 0 in water.", unit="m/s", limits=(0, 10_000), unset="Vp/2"),
    ] = None
    density: Annotated[
        float,
        Setting("Density", "Bulk density.", unit="g/cm3", scale=1e-3, limits=(0.1, 10), decimals=2),
    ]
    qp: Annotated[
        float | None, Setting("Qp", "Q of P waves.", limits=_Q_LIMITS, unset="No loss")
    ] = None
    qs: Annotated[float | None, Setting("Qs", "Q of S waves.", limits=_Q_LIMITS, unset="As Qp")] = (
        None
    )
