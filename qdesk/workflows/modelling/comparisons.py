"""Two synthetics side by side: with and without Q, with two fluids, and as wedges."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from qdesk.core import FloatArray, InputError, Section
from qdesk.core.attributes import dominant_frequency, envelope
from qdesk.core.internal import fade_in
from qdesk.core.modelling import Earth
from qdesk.io.files import Progress, part
from qdesk.project.declaration import MS
from qdesk.project.document import Project
from qdesk.project.items import PseudoWell, Synthetic
from qdesk.workflows.modelling.models import Model
from qdesk.workflows.modelling.plans import Plan, SyntheticRequest
from qdesk.workflows.modelling.shots import Shot
from qdesk.workflows.wells.qlogs import QLogRequest

ELASTIC, LOSSY = "Elastic", "With Q"
_UNCHANGED = (
    "The pseudo-well changes nothing: its depths hold that fluid already, or no rock that can "
    "take it. Select it to choose another fluid, other depths or all rock."
)
_WEDGE_TRACES = 25
_PERIODS_BELOW = 8
_LEAST_SHIFT = 0.5  # ms
_FAINT = 0.025
"""Of the strongest envelope."""
FINER = 8


@dataclass(frozen=True, eq=False)
class Side:
    name: str
    section: Section
    model: Model
    period: float
    """Of the wavelet, s."""

    @cached_property
    def envelope(self) -> FloatArray:
        return np.nan_to_num(envelope(self.section))

    @cached_property
    def frequency(self) -> FloatArray:
        section = self.section
        window = max(2 * self.period, 8 * section.interval)
        if 2 * window > section.end - section.start:
            return np.full(section.samples.shape, np.nan)
        return dominant_frequency(section, window=window)

    @cached_property
    def presence(self) -> FloatArray:
        """From 1 down to 0 where there is too little signal for its frequency to mean anything."""
        lags = np.linspace(-1, 1, 9) * self.period / 2 / self.section.interval
        nearby = np.mean([np.roll(self.envelope, round(x), axis=1) for x in lags], axis=0)
        return (2 * nearby / (_FAINT * self.envelope.max() + 1e-30) - 1).clip(0, 1)


@dataclass(frozen=True, eq=False)
class Comparison:
    plan: Plan
    sides: tuple[Side, Side]
    positions: FloatArray
    quantity: str
    unit: str
    """Of the positions; empty for copies of one trace."""
    window: tuple[float, float]
    summary: str
    tuning: FloatArray | None = None
    """Of a wedge, `(side, thickness)`: the peak amplitude at its top."""


def against_elastic(request: SyntheticRequest, progress: Progress) -> Comparison:
    plan = request.plan()
    earth = plan.model.earth
    sections = [plan.shot.through(earth, part(progress, i, 2), elastic=not i) for i in range(2)]
    models = replace(plan.model, earth=earth.elastic), plan.model
    return _compared(plan, (ELASTIC, LOSSY), sections, models, "Q")


def compared_pseudo_well(project: Project, item: Synthetic) -> PseudoWell | None:
    """The synthetic's own, or the one chosen, or the first of its well."""
    others = project.all(PseudoWell, item.well) if item.well else []
    return project.find(PseudoWell, item.pseudo or item.compared) or next(iter(others), None)


def against_in_situ(request: SyntheticRequest, progress: Progress) -> Comparison:
    """`request` is that of the pseudo-well."""
    ground = request.ground
    if not isinstance(ground, QLogRequest) or ground.pseudo is None:
        raise InputError("Fluids are compared between a well and one of its pseudo-wells.")
    plan = replace(request, ground=replace(ground, pseudo=None)).plan()
    models = plan.model, request.plan().model
    sections = [plan.shot.through(x.earth, part(progress, i, 2)) for i, x in enumerate(models)]
    found = _compared(plan, ("In situ", ground.name), sections, models, "the new fluid")
    if np.allclose(sections[0].samples, sections[1].samples, rtol=0, atol=1e-5):
        return replace(found, summary=_UNCHANGED)
    return found


def wedge(request: SyntheticRequest, progress: Progress) -> Comparison:
    """The target, averaged into one bed and thinned to nothing, at normal incidence."""
    plan = request.plan()
    blocked, pulse, settings = plan.blocked, plan.pulse, plan.settings
    thicknesses, period = np.linspace(0, plan.wedge, _WEDGE_TRACES), 1 / pulse.frequency
    top = blocked.times[2] + pulse.lag
    start = max(round((top - 5 * period) / pulse.interval), 0) * pulse.interval
    count = round((top + 2 * plan.wedge / blocked.vp[2] + 6 * period - start) / pulse.interval)
    shot = Shot(
        "kennett",
        pulse,
        count,
        plan.dispersion,
        start,
        settings.multiples,
        settings.transmission_loss,
    )

    def line(earth: Earth) -> Section:
        progress(0)
        beds = (np.array([*earth.thickness[:2], max(x, 1e-6), 0]) for x in thicknesses)
        traces = [shot.run(replace(earth, thickness=x)).samples for x in beds]
        return Section(np.vstack(traces), pulse.interval, start)

    clean = line(blocked.elastic), line(blocked)
    near = abs(clean[0].times - top) <= period / 2
    tuning = np.array([abs(finer(x.samples)[:, near.repeat(FINER)]).max(axis=1) for x in clean])
    first, second = (
        Side(name, plan.noisy(x, clean[1], _WEDGE_TRACES), Model(earth), period)
        for name, x, earth in zip((ELASTIC, LOSSY), clean, (blocked.elastic, blocked), strict=True)
    )
    loss = blocked.inverse_qp[2]
    summary = f"The bed has Vp {blocked.vp[2]:,.0f} m/s and " + (
        f"Q {1 / loss:.0f}." if loss else "no loss."
    )
    if all(x.max() > 1.02 * x[-1] and x.argmax() for x in tuning):
        elastic, lossy = (_peak(thicknesses, x) for x in tuning)
        summary += f" It tunes at {elastic:.0f} m when elastic, and at {lossy:.0f} m with Q."
    window = start + 2 * period * (start > 0), clean[0].end - 2 * period
    return Comparison(plan, (first, second), thicknesses, "Thickness", "m", window, summary, tuning)


def finer(samples: FloatArray) -> FloatArray:
    """Traces at an eighth of their interval, so that peaks between samples can be read."""
    count = samples.shape[-1]
    return (
        FINER
        * np.fft.irfft(np.fft.rfft(samples, 2 * count), 2 * count * FINER)[..., : count * FINER]
    )


def _peak(x: FloatArray, y: FloatArray) -> float:
    """Of the parabola through the highest value and its neighbours."""
    near = slice(y.argmax() - 1, y.argmax() + 2)
    a, b, _ = np.polyfit(x[near], y[near], 2)
    return float(-b / (2 * a))


def _compared(
    plan: Plan,
    names: tuple[str, str],
    clean: list[Section],
    models: tuple[Model, Model],
    cause: str,
) -> Comparison:
    count, period = clean[0].trace_count, 1 / plan.pulse.frequency
    first, second = (
        Side(name, plan.noisy(x, clean[1], count), model, period)
        for name, x, model in zip(names, clean, models, strict=True)
    )
    axes = {"kennett": ("Trace", ""), "reflectivity": ("Angle", "°"), "rays": ("Offset", "m")}
    summary = _change_below(plan, clean, cause)
    return Comparison(
        plan, (first, second), plan.positions[:count], *axes[plan.shot.method], plan.window, summary
    )


def _change_below(plan: Plan, sections: list[Section], cause: str) -> str:
    """How the first trace differs in a window that starts at the target's base."""
    if plan.shot.wave == "ps":
        lined_up = "nothing lines" if plan.settings.moveout else "only the target's top lines"
        return f"The logs are in PP time, so {lined_up} up with these converted waves."
    period, interval = 1 / plan.pulse.frequency, sections[0].interval
    along = (sections[0].times - plan.bed_times[1] - plan.pulse.lag + 1.5 * period) / period
    taper = fade_in(np.minimum(along, _PERIODS_BELOW - along))
    spectra = np.fft.rfft([x.samples[0] * taper for x in sections], 2 * taper.size)
    power, frequencies = abs(spectra) ** 2, np.fft.rfftfreq(2 * taper.size, interval)
    energy = power.sum(axis=1)
    if not (energy > 1e-12).all():
        return ""
    before, after = power @ frequencies / energy
    match = np.fft.irfft(spectra[1] * spectra[0].conj(), 2 * taper.size * FINER)
    shift = np.fft.fftfreq(match.size)[match.argmax()] * 2 * taper.size * interval * MS
    moved = f", the time by {shift:+.1f} ms" * bool(abs(shift) >= _LEAST_SHIFT)
    return (
        f"From the target's base down, {cause} changes the level by "
        f"{10 * np.log10(energy[1] / energy[0]):+.1f} dB{moved} "
        f"and the mean frequency from {before:.1f} to {after:.1f} Hz."
    ).replace(" -", " −")
