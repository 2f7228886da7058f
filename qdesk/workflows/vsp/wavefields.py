"""One shot's wavefields, from its records to a corridor stack. Each step is remembered."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any, NamedTuple, Self

import numpy as np

from qdesk.core import BoolArray, FloatArray, InputError, Section
from qdesk.core.modelling import Earth
from qdesk.core.vsp import (
    Deconvolution,
    Reflections,
    Shot,
    design_deconvolution,
    separate_waves,
    trace_reflections,
)
from qdesk.core.vsp.internal import upgoing_modes
from qdesk.project.items import Vsp
from qdesk.project.settings.vsp_hodogram import HodogramSettings
from qdesk.project.settings.vsp_processing import (
    CORRIDOR,
    DECONVOLUTION,
    LAYERS,
    MODES,
    SEPARATION,
    ProcessingSettings,
    WavefieldName,
)
from qdesk.workflows.vsp.orientation import orient
from qdesk.workflows.vsp.shots import PickedShot, Recording, ShotRequest, load_shot
from qdesk.workflows.vsp.velocities import Velocities, VelocityRequest

_BINS_AN_OFFSET = 60
_LEAST_COSINE = 0.3
_LOUD = 0.6
_PARTED = (*LAYERS, *SEPARATION)
_SHARP = (*_PARTED, *MODES, *DECONVOLUTION)
STACKED = (*_SHARP, *CORRIDOR)


@dataclass(frozen=True)
class Processing:
    """All that decides the wavefields of one shot."""

    shot: ShotRequest
    hodogram: HodogramSettings
    settings: ProcessingSettings

    @classmethod
    def of(cls, vsp: Vsp, index: int | None = None) -> Self:
        return cls(ShotRequest(Recording.of(vsp), index), vsp.hodogram, vsp.processing)

    def only(self, *names: str) -> Self:
        return replace(self, settings=self.settings.only(*names))

    @property
    def velocities(self) -> Velocities:
        return VelocityRequest(self.shot, self.settings.only(*LAYERS)).run()

    @property
    def total(self) -> Shot:
        """As Z, Hmax and Hmin. Horizontals that cannot be oriented are left out."""
        return _total(self.shot, self.hodogram)

    @property
    def parted(self) -> tuple[Shot, Shot]:
        """Downgoing and upgoing."""
        return _parted(self.only(*_PARTED))

    @property
    def rays(self) -> Reflections:
        return _rays(self.velocities)

    @property
    def modes(self) -> tuple[Shot, Shot | None]:
        """Upgoing P, and SV if there are horizontals."""
        return _modes(self.only(*_PARTED, *MODES))

    @property
    def sharpened(self) -> "Sharpened":
        return _sharpened(self.only(*_SHARP))

    @property
    def corridor(self) -> tuple[Section, BoolArray]:
        """The stack, and the samples of the two-way field that it is made of."""
        width, skip = self.settings.corridor_width, self.settings.corridor_skip
        return self.rays.corridor_stack(self.sharpened.two_way, width, skip)


class Sharpened(NamedTuple):
    """The deconvolved P waves."""

    filters: Deconvolution
    down: Shot
    up: Shot
    two_way: Shot

    @property
    def period(self) -> float:
        """At the middle of the band, s."""
        return 2 / sum(self.filters.band)


@lru_cache(maxsize=2)
def _total(request: ShotRequest, settings: HodogramSettings) -> Shot:
    if (picked := load_shot(request)).shot.component_count == 1:
        return picked.shot
    orientation = orient(picked, settings)
    samples = orientation.horizontal.samples.copy()
    samples[np.isnan(orientation.azimuth), 1:] = 0
    return replace(picked.shot, samples=samples)


@lru_cache(maxsize=2)
def _parted(steps: Processing) -> tuple[Shot, Shot]:
    method, levels = steps.settings.separation, steps.settings.median_levels
    return separate_waves(steps.total, steps.velocities.first_breaks, method=method, levels=levels)


@lru_cache(maxsize=2)
def _rays(velocities: Velocities) -> Reflections:
    shot = velocities.picked.shot
    return trace_reflections(velocities.model.earth, shot, velocities.first_breaks)


@lru_cache(maxsize=2)
def _modes(steps: Processing) -> tuple[Shot, Shot | None]:
    (_, up), velocities = steps.parted, steps.velocities
    if steps.settings.sensor == "hydrophone":
        return replace(up, samples=up.samples[:, :1]), None
    if not up.live[:, 1:].any():
        return upgoing_modes(up, steps.rays, None)
    layers = velocities.model.earth
    earth = Earth(layers.thickness, layers.vp, layers.vp / steps.settings.vp_vs, layers.density)
    return upgoing_modes(
        up, steps.rays, trace_reflections(earth, up, velocities.first_breaks, modes="ps")
    )


@lru_cache(maxsize=2)
def _sharpened(steps: Processing) -> Sharpened:
    settings, direct = steps.settings, _direct(steps)
    filters = design_deconvolution(
        direct,
        steps.velocities.first_breaks,
        length=settings.operator,
        whitening=settings.whitening,
        band=settings.band,
    )
    up = filters.apply(steps.modes[0])
    return Sharpened(filters, filters.apply(direct), up, steps.rays.to_two_way_time(up))


def _direct(steps: Processing) -> Shot:
    """The downgoing field along the direct ray."""
    down, angle = steps.parted[0], steps.velocities.model.rays.incidence[:, None]
    along = down.samples[:, 0]
    if steps.settings.sensor == "geophone":
        # A wave that arrives across the only component would be a divisor of noise.
        seen = np.cos(angle) >= min(_LEAST_COSINE, float(np.median(np.cos(angle))))
        along = seen * along / np.maximum(np.cos(angle), _LEAST_COSINE)
        if down.component_count == 3:
            turned = down.samples[:, 0] * np.cos(angle) + down.samples[:, 1] * np.sin(angle)
            along = np.where(down.live[:, :1] & down.live[:, 1:2], turned, along)
    return replace(down, samples=along[:, None])


@dataclass(frozen=True)
class WavefieldRequest:
    steps: Processing
    name: WavefieldName

    @classmethod
    def of(cls, vsp: Vsp, name: WavefieldName, index: int | None = None) -> Self:
        return cls(Processing.of(vsp, index).only(*LAYERS, *WAVEFIELDS[name].settings), name)

    def run(self) -> "Wavefield":
        steps, kind = self.steps, WAVEFIELDS[self.name]
        shot = kind.make(steps)
        automatic: dict[str, Any] = {"bin_width": _bin_width(steps)}
        if "band" in kind.settings:
            automatic["band"] = tuple(round(x) for x in steps.sharpened.filters.band)
        guide = steps.rays.two_way[:, 0] if kind.two_way else steps.velocities.first_breaks
        guide = guide if kind.by_level else np.full(shot.level_count, np.nan)
        return Wavefield(
            self, steps.velocities.picked, shot, guide, _scale(steps, kind, shot), automatic
        )


@dataclass(frozen=True, eq=False)
class Wavefield:
    request: WavefieldRequest
    picked: PickedShot
    shot: Shot
    """The traces of a stack have their distance from the well in place of a depth."""
    first_breaks: FloatArray
    """On this field's time axis."""
    scale: Shot
    """What each level is drawn in proportion to."""
    automatic: Mapping[str, Any] = field(default_factory=dict)

    @property
    def kind(self) -> "WavefieldKind":
        return WAVEFIELDS[self.request.name]


@dataclass(frozen=True)
class WavefieldKind:
    title: str
    make: Callable[[Processing], Shot]
    settings: tuple[str, ...]
    """All that it depends on, apart from the layers; those of its own step come last."""
    two_way: bool = False
    by_level: bool = True
    remark: str = ""


def _scale(steps: Processing, kind: WavefieldKind, shot: Shot) -> Shot:
    """The direct wave, brought to the size of the field's louder levels.

    Scaled by its own peak, a level with no reflection would show its noise as loudly as one.
    """
    if not kind.by_level:
        return shot
    divided = "band" in kind.settings
    direct = np.ones(shot.level_count) if divided else abs(steps.total.samples).max(axis=(1, 2))
    shares = abs(shot.samples).max(axis=(1, 2)) / np.where(direct > 0, direct, np.inf)
    usual = np.quantile(shares[shares > 0], _LOUD) if shares.any() else 1
    return replace(shot, samples=(usual * direct)[:, None, None])


def _upgoing_sv(steps: Processing) -> Shot:
    if (shear := steps.modes[1]) is None:
        raise InputError(
            "Upgoing SV needs horizontal components, and a shot far enough out to orient them."
        )
    return shear


def _in_corridor(steps: Processing) -> Shot:
    moved = steps.sharpened.two_way
    return replace(moved, samples=moved.samples * steps.corridor[1][:, None])


def _as_shot(section: Section, spacing: float) -> Shot:
    places = spacing * np.arange(section.trace_count)
    return Shot(section.samples[:, None], section.interval, places, places, section.start)


def _bin_width(steps: Processing) -> float:
    offset = steps.velocities.picked.geometry.offset
    return steps.settings.bin_width or max(round(offset / _BINS_AN_OFFSET), 1)


def _mapped(steps: Processing) -> Shot:
    width = _bin_width(steps)
    return _as_shot(steps.rays.map_to_midpoints(steps.sharpened.two_way, width), width)


_DIVIDED = (*SEPARATION, *MODES, *DECONVOLUTION)
WAVEFIELDS: dict[WavefieldName, WavefieldKind] = {
    "total": WavefieldKind("Oriented records", lambda x: x.total, ()),
    "down": WavefieldKind("Downgoing", lambda x: x.parted[0], SEPARATION),
    "up": WavefieldKind("Upgoing", lambda x: x.parted[1], SEPARATION),
    "up-p": WavefieldKind("Upgoing P", lambda x: x.modes[0], (*SEPARATION, *MODES)),
    "up-sv": WavefieldKind(
        "Upgoing SV",
        _upgoing_sv,
        (*SEPARATION, *MODES),
        remark="A median leaves downgoing S waves here. F-k takes out those that are not aliased.",
    ),
    "down-deconvolved": WavefieldKind(
        "Downgoing P, deconvolved", lambda x: x.sharpened.down, _DIVIDED
    ),
    "up-deconvolved": WavefieldKind("Upgoing P, deconvolved", lambda x: x.sharpened.up, _DIVIDED),
    "two-way": WavefieldKind(
        "Upgoing P in two-way time", lambda x: x.sharpened.two_way, _DIVIDED, two_way=True
    ),
    "corridor": WavefieldKind("Corridor", _in_corridor, (*_DIVIDED, *CORRIDOR), two_way=True),
    "corridor-stack": WavefieldKind(
        "Corridor stack",
        lambda x: _as_shot(x.corridor[0], 0),
        (*_DIVIDED, *CORRIDOR),
        two_way=True,
        by_level=False,
    ),
    "cmp": WavefieldKind(
        "VSP-to-CMP map",
        _mapped,
        (*_DIVIDED, "bin_width"),
        two_way=True,
        by_level=False,
        remark="For display only: the mapping alters amplitudes.",
    ),
}
"""In working order."""
