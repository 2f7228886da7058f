"""What a synthetic is made from, with every automatic setting worked out."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from qdesk.core import FloatArray, InputError, Section
from qdesk.core.modelling import Dispersion, Earth
from qdesk.io.files import Progress
from qdesk.project.document import Project
from qdesk.project.items import PseudoWell, Synthetic, Tie, Well
from qdesk.project.settings.modelling import SyntheticSettings
from qdesk.workflows.modelling.models import Ground, Model, build_model, well_earth
from qdesk.workflows.modelling.pulses import Pulse, automatic_shape, make_pulse
from qdesk.workflows.modelling.shots import Shot
from qdesk.workflows.tie.tying import TieRequest
from qdesk.workflows.wells.qlogs import QLogRequest

_BLOCKS = np.array([0.1, 0.2, 0.3, 0.5, 1, 1.5, 2, 3, 4, 6, 8])
_BLOCKS_PER_WAVELENGTH = {"kennett": 16, "rays": 12, "reflectivity": 8}
_GATHER_TRACES = {"kennett": 1, "rays": 16, "reflectivity": 8}
_MOST_SAMPLES = 2**16 - 1
_TAIL = 0.15  # s
_FAINT = 0.01  # of the strongest sample
_MUTE, _STEEPEST_IN_LOGS, _STEEPEST = np.radians([70, 60, 82]).tolist()


@dataclass(frozen=True)
class SyntheticRequest:
    ground: Ground
    settings: SyntheticSettings
    extracted: Pulse | TieRequest | None = None
    """A wavelet, or the tie that gives one."""

    @classmethod
    def of(cls, project: Project, item: Synthetic) -> Self:
        source = project.find(PseudoWell, item.pseudo) or project.find(Well, item.well)
        ground = QLogRequest.of(project, source) if source else item.layers
        tie = wavelet_tie(project, item)
        return cls(ground, item.settings, TieRequest.of(project, tie) if tie else None)

    def plan(self) -> "Plan":
        settings, block = self.settings, None
        pulse = make_pulse(settings, _pulse_of(self.extracted))
        # A pseudo-well is blocked and aimed as its well is, so that the two can be compared.
        ground = in_situ = self.ground
        if isinstance(ground, QLogRequest):
            in_situ = replace(ground, pseudo=None)
            shortest = np.percentile(well_earth(in_situ).earth.vp, 10) / pulse.highest
            wanted = shortest / _BLOCKS_PER_WAVELENGTH[settings.method]
            block = settings.block or float(_BLOCKS[abs(np.log(_BLOCKS / wanted)).argmin()])
        model = build_model(ground, block, settings.overburden_q, settings.loss_factor)
        if model.earth.layer_count < 3 and model.well:
            raise InputError(f"The logs are too short to fill a block of {block:g} m.")
        bed = build_model(in_situ, block, None, 1.0).target(settings.target)
        return Plan(self, model, pulse, block, bed)


def wavelet_tie(project: Project, item: Synthetic) -> Tie | None:
    """For an extracted wavelet: the tie chosen, or one of the synthetic's own well, or any."""
    if item.settings.wavelet != "extracted":
        return None
    ties = project.all(Tie)
    return min(ties, key=lambda tie: (tie.id != item.tie, tie.well != item.well), default=None)


def _pulse_of(extracted: Pulse | TieRequest | None) -> Pulse | None:
    if not isinstance(extracted, TieRequest):
        return extracted
    try:
        tied = extracted.run()
    except InputError as error:
        raise InputError(f"The tie gives no wavelet. {error}") from error
    return Pulse.of(tied.wavelet, tied.fit.interval)


@dataclass(frozen=True, eq=False)
class Plan:
    request: SyntheticRequest
    model: Model
    pulse: Pulse
    block: float | None
    bed: tuple[float, float]
    """The target's top and base, in the earth's depths."""

    @property
    def settings(self) -> SyntheticSettings:
        return self.request.settings

    @cached_property
    def blocked(self) -> Earth:
        """Overburden, cap, target and floor."""
        return self.model.blocked(self.bed)

    @property
    def bed_times(self) -> FloatArray:
        return self.model.time_at(np.array(self.bed))

    @property
    def target(self) -> tuple[float, float]:
        """The bed in the user's depths."""
        top, base = self.model.shown_depth(self.bed).tolist()
        return round(top, 1), round(base, 1)

    @property
    def dispersion(self) -> Dispersion:
        settings = self.settings
        peaked = settings.wavelet in {"ricker", "gaussian"}
        own = settings.peak_frequency if peaked else round(self.pulse.frequency)
        return Dispersion(settings.dispersion, settings.reference_frequency or own)

    @property
    def wedge(self) -> float:
        """Its greatest thickness, m."""
        wavelength = self.blocked.vp[2] / self.pulse.frequency
        return self.settings.wedge or 10 * math.ceil(0.12 * wavelength)

    def widest(self, method: str) -> float:
        """The angle asked for, or the widest that waves can have at the target, degrees."""
        earth = self.model.earth
        fastest, steepest = earth.vp[0], _STEEPEST  # plane waves tunnel through thin fast beds
        if method != "reflectivity" or not self.model.well:
            fastest = earth.vp[self.model.heights_above(self.bed[0]) > 0].max()
        if method != "reflectivity" and self.model.well:
            fastest, steepest = earth.vp[earth.tops < self.bed[0] + 10].max(), _STEEPEST_IN_LOGS
        sine = min(math.sin(steepest) * self.blocked.vp[1] / fastest, 1)
        return min(self.settings.angle, max(math.floor(math.degrees(math.asin(sine))), 1))

    def slowness(self, degrees: FloatArray) -> FloatArray:
        return np.sin(np.radians(degrees)) / self.blocked.vp[1]

    def offsets(self, degrees: FloatArray) -> FloatArray:
        """At which rays meet the target at these angles."""
        heights = self.model.heights_above(self.bed[0])
        sine = np.outer(self.slowness(degrees), self.model.earth.vp[heights > 0])
        if not (sine < 1).all():
            raise InputError(
                f"The rock above the target is so slow ({self.blocked.vp[1]:,.0f} m/s) that no "
                "slanted ray reaches it. Check its velocity, or move the target."
            )
        return 2 * (sine / np.sqrt(1 - sine**2)) @ heights[heights > 0]

    def intercepts(self, slowness: FloatArray, depth: float, wave: str) -> FloatArray:
        """The intercept time of plane waves that reflect at a depth."""
        earth, heights = self.model.earth, self.model.heights_above(depth)
        up = earth.vp if wave == "pp" else np.where(earth.vs > 0, earth.vs, earth.vp)
        squares = np.array([earth.vp, up]) ** -2.0 - slowness[:, None, None] ** 2
        return np.sqrt(squares.clip(0)).sum(axis=1) @ heights

    @cached_property
    def positions(self) -> FloatArray:
        """What tells the traces apart: whole degrees or metres, as SEG-Y can hold them."""
        method = self.settings.method
        count = self.settings.traces or _GATHER_TRACES[method]
        if method == "kennett":
            return np.arange(1.0, count + 1)
        last = self.widest(method)
        if method == "rays":
            reach = float(self.offsets(np.array([last]))[0])
            last = self.settings.offset or max(round(reach / 75), 2) * 75
        return np.unique(np.linspace(0, last, count).round())

    @cached_property
    def shot(self) -> Shot:
        settings, earth, pulse = self.settings, self.model.earth, self.pulse
        shot = Shot(
            settings.method, pulse, 1, self.dispersion, mute=_MUTE if self.model.well else None
        )
        shot = replace(
            shot, multiples=settings.multiples, transmission_loss=settings.transmission_loss
        )
        last = earth.times[-1]
        if settings.method == "rays":
            shot = replace(shot, positions=tuple(self.positions), flat=not settings.moveout)
            if settings.moveout:
                mean = earth.thickness[:-1] @ earth.vp[:-1] * 2 / last
                last = math.sqrt(last**2 + self.positions[-1] ** 2 / mean)
        elif settings.method == "reflectivity":
            shot = self.plane_waves(shot, self.positions, flat=not settings.moveout)
            deepest = self.intercepts(np.array(shot.positions), earth.tops[-1], shot.wave)
            last = (deepest + shot.shifts).max()
        end = settings.length or math.ceil(10 * (last + _TAIL + 2 / pulse.frequency)) / 10
        count = round(end / pulse.interval) + 1
        if not 2 <= count <= _MOST_SAMPLES:
            raise InputError(
                f"The traces would have {count:,} samples. Change their interval or length."
            )
        return replace(shot, sample_count=count)

    def plane_waves(self, shot: Shot, degrees: FloatArray, *, flat: bool) -> Shot:
        slowness, wave = self.slowness(degrees), self.settings.wave
        shifts = flat * (self.bed_times[0] - self.intercepts(slowness, self.bed[0], wave))
        return replace(shot, positions=tuple(slowness), shifts=tuple(shifts), wave=wave)

    @property
    def window(self) -> tuple[float, float]:
        """The times that hold reflections, s."""
        shot, earth = self.shot, self.model.earth
        first, end = earth.times[1], (shot.sample_count - 1) * self.pulse.interval
        if shot.method == "reflectivity":
            shallowest = self.intercepts(np.array(shot.positions), earth.tops[1], shot.wave)
            first = (shallowest + shot.shifts).min()
        start = max(float(first) - 3 / self.pulse.frequency, 0)
        return start if start < end else 0, end

    def traces(self, progress: Progress = lambda _: None) -> Section:
        """The synthetic itself, with its noise."""
        clean = self.shot.through(self.model.earth, progress)
        return self.noisy(clean, clean, self.positions.size)

    def noisy(self, section: Section, against: Section, count: int) -> Section:
        """With `count` traces. The noise's level is set by `against`, from its first arrival on."""
        shape, settings = (count, section.sample_count), self.settings
        heard = abs(against.samples).max(axis=0)
        live = against.samples[:, np.argmax(heard > _FAINT * heard.max()) :]
        level = settings.noise * np.sqrt(np.mean(live**2))
        noise = level * np.random.default_rng(settings.seed).normal(size=shape)
        return replace(section, samples=section.samples + noise)

    @property
    def automatic(self) -> dict[str, Any]:
        """What the unset settings come out as."""
        ground = self.request.ground
        above = well_earth(ground).earth if isinstance(ground, QLogRequest) else None
        loss = above.inverse_qp[0] if above and above.overburden else 0
        return automatic_shape(self.settings) | {
            "target": tuple(map(round, self.target)),
            "offset": float(self.positions[-1]),
            "traces": self.positions.size,
            "reference_frequency": self.dispersion.reference_frequency,
            "overburden_q": round(1 / loss) if loss else None,
            "block": self.block,
            "wedge": self.wedge,
            "interval": self.pulse.interval,
            "length": self.window[1],
        }

    @property
    def warnings(self) -> tuple[str, ...]:
        settings, found = self.settings, list(self.model.notes)
        method = settings.method
        if method == "kennett" and settings.multiples and not settings.transmission_loss:
            found.append(
                "Multiples are left out: without transmission loss they would create energy."
            )
        if method != "kennett" and not settings.offset:
            found += filter(None, [self.angle_note(method)])
        if (
            settings.wavelet == "extracted"
            and self.model.earth.t_star[1] * self.pulse.frequency > 0.02
        ):
            found.append(
                "An extracted wavelet already holds the loss above its window. A high Q above the "
                "logs keeps that from counting twice."
            )
        if self.window[1] < self.model.earth.times[1]:
            found.append("The traces end before the first reflection.")
        return tuple(found)

    def angle_note(self, method: str) -> str:
        widest = self.widest(method)
        return f"Faster rock limits the angle to {widest:g}°." * (widest < self.settings.angle)
