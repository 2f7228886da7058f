"""Gamma and kappa of a VSP's layers, from all its shots."""

from dataclasses import dataclass
from functools import partial
from typing import Self

import numpy as np

from qdesk.core import BoolArray, FloatArray, InputError
from qdesk.core.vsp import (
    ArrivalSpectra,
    LossInversion,
    Shot,
    VelocityModel,
    arrival_spectra,
    arrival_window,
    fit_velocities,
    invert_loss,
)
from qdesk.io.files import Progress
from qdesk.project.items import Vsp
from qdesk.project.settings.vsp_hodogram import HodogramSettings
from qdesk.workflows.memo import Memo
from qdesk.workflows.vsp.layers import layer_bases
from qdesk.workflows.vsp.orientation import orient
from qdesk.workflows.vsp.shots import PickedShot, Recording, ShotRequest, load_shot, open_source

_READING = 0.85  # of the work
_LEVELS_FOR_DELAY = 4  # in the first layer, whose velocity a delay would otherwise mimic
_STATIC_PASSES = 2
_OVERBURDEN_CONTRAST, _OVERBURDEN_MISFIT = 0.1, 0.7
"""It must differ in velocity by this share, and leave at most this share of the picks' misfit."""


@dataclass(frozen=True)
class SpectraRequest:
    """All that needs the files. It holds neither layers nor band, so those change quickly."""

    recording: Recording
    hodogram: HodogramSettings
    window: float | None


@dataclass(frozen=True, eq=False)
class Arrivals:
    spectra: tuple[ArrivalSpectra, ...]
    numbers: tuple[int, ...]
    """Of the shots."""
    window: float
    picks: tuple[FloatArray, ...]
    """Of each shot: rows of first breaks, depths, offsets and source depths."""


@dataclass(frozen=True)
class LossRequest:
    spectra: SpectraRequest
    bases: tuple[float, ...] | None
    band: tuple[float, float] | None
    anisotropic: bool

    @classmethod
    def of(cls, vsp: Vsp) -> Self:
        settings = vsp.inversion
        spectra = SpectraRequest(Recording.of(vsp), vsp.hodogram, settings.window)
        return cls(spectra, vsp.q.bases, settings.band, settings.anisotropic)

    def run(self, progress: Progress = lambda _: None) -> "VspLoss":
        return _inverted(self, progress)


@dataclass(frozen=True, eq=False)
class VspLoss:
    request: LossRequest
    bases: FloatArray
    velocities: FloatArray
    overburden: tuple[float, float] | None
    """Its base and velocity, if the ground above the levels is unlike the first layer."""
    window: float
    numbers: tuple[int, ...]
    """Of the shots, by their places in `fit.rays`."""
    arrival_count: int
    """How many levels were recorded over all shots, whether or not they could be used."""
    fit: LossInversion

    @property
    def tops(self) -> FloatArray:
        return np.append(0.0, self.bases[:-1])

    @property
    def shot_count(self) -> int:
        return np.unique(self.fit.rays.shot).size


def _along_ray(picked: PickedShot, settings: HodogramSettings) -> tuple[Shot, BoolArray | bool]:
    """The records with the direct P wave first, and the levels at which Z has to stand for it."""
    if picked.shot.component_count == 1:
        return picked.shot, True
    orientation = orient(picked, settings)
    return orientation.along_ray, np.isnan(orientation.tilt)


def _automatic_window(request: SpectraRequest, count: int) -> float:
    """From the shot nearest the well, unless that is dead."""
    for index in (None, *range(count)):
        picked = load_shot(ShotRequest(request.recording, index))
        if (window := arrival_window(picked.shot, picked.breaks.times)) > 0:
            return window
    raise InputError("No level has a first break, so there is nothing to invert.")


def _read_arrivals(request: SpectraRequest, progress: Progress) -> Arrivals:
    count = len(open_source(request.recording.source).shots)
    window = request.window or _automatic_window(request, count)
    spectra, numbers, picks = [], [], []
    for index in range(count):
        progress(_READING * index / count)
        picked = load_shot(ShotRequest(request.recording, index))
        (shot, vertical), times = _along_ray(picked, request.hodogram), picked.breaks.times
        spectra.append(arrival_spectra(shot, times, window, vertical=vertical))
        numbers.append(picked.number)
        rows = np.broadcast_arrays(times, shot.depths, shot.offsets, shot.source_depth)
        picks.append(np.array(rows))
    return Arrivals(tuple(spectra), tuple(numbers), window, tuple(picks))


def _velocities(
    picks: tuple[FloatArray, ...], bases: FloatArray
) -> tuple[FloatArray, tuple[float, float] | None]:
    """Of the layers, and of an overburden where the first breaks of several shots demand one."""
    times, depths = np.hstack(picks)[:2]
    levels = np.unique(depths[np.isfinite(times) & (depths <= bases[0])])
    free = levels.size >= _LEVELS_FOR_DELAY
    plain = _moveout(picks, bases, free)
    if free and len(picks) > 1 and levels[0] > 0:
        split = _moveout(picks, np.append(levels[0], bases), free)
        above, *below = split.velocities[:-1].tolist()
        unlike = abs(above / below[0] - 1) > _OVERBURDEN_CONTRAST
        if unlike and split.misfit < _OVERBURDEN_MISFIT * plain.misfit:
            return np.array(below), (float(levels[0]), above)
    return plain.velocities[:-1], None


def _moveout(picks: tuple[FloatArray, ...], bases: FloatArray, free: bool) -> VelocityModel:
    """From the moveout within each shot, since a shot's wavelet or static shifts all its picks."""
    times, depths, offsets, sources = np.hstack(picks)
    fit = partial(fit_velocities, depths=depths, offsets=offsets, bases=bases, source_depth=sources)
    model, counts = fit(times, fit_delay=free), [x.shape[1] for x in picks]
    for _ in range(_STATIC_PASSES if len(picks) > 1 else 0):
        parts = (x[np.isfinite(x)] for x in np.split(model.residuals, np.cumsum(counts)[:-1]))
        times = times - np.repeat([np.median(x) if x.size else 0 for x in parts], counts)
        model = fit(times, fit_delay=free)
    return model


def _invert(request: LossRequest, progress: Progress) -> VspLoss:
    arrivals = _arrivals(request.spectra, progress)
    bases = np.array(layer_bases(request.spectra.recording, request.bases))
    velocities, overburden = _velocities(arrivals.picks, bases)
    fit = invert_loss(
        arrivals.spectra,
        bases,
        velocities,
        band=request.band,
        anisotropic=request.anisotropic,
        overburden=overburden,
        progress=lambda done: progress(_READING + (1 - _READING) * done),
    )
    count = sum(x.shape[1] for x in arrivals.picks)
    layers = bases, velocities, overburden
    return VspLoss(request, *layers, arrivals.window, arrivals.numbers, count, fit)


_arrivals = Memo(_read_arrivals, 2)
_inverted = Memo(_invert, 4)
