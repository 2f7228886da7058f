"""Intercept and gradient of a study: its picked amplitudes, corrected, scaled and fitted."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from qdesk.core import FloatArray, InputError
from qdesk.core.timelapse import fit_ava
from qdesk.core.timelapse.internal import peak_loss
from qdesk.io.files import Progress
from qdesk.project.document import Project
from qdesk.project.items import Seismic, Timelapse, Vsp, Well
from qdesk.project.settings.timelapse_ava import AvaSettings
from qdesk.workflows.levels import Surface
from qdesk.workflows.memo import Memo
from qdesk.workflows.survey import Source
from qdesk.workflows.timelapse.ava_calibration import GatherPicksRequest
from qdesk.workflows.timelapse.ava_gathers import GatherAmplitudeRequest
from qdesk.workflows.timelapse.ava_picks import Amplitudes, EventPicks
from qdesk.workflows.timelapse.ava_result import Ava, VintageAva
from qdesk.workflows.timelapse.ava_vsp import VspPicksRequest
from qdesk.workflows.timelapse.pairs import PairRequest
from qdesk.workflows.wells.calibration import timing_only

_NEAR_ZERO = 0.02
_NEAR_ZERO_UNSCALED = 0.25  # of the RMS amplitude
_SPIKES = 0.01  # of the amplitudes, which may not set the event's size
_MANY_DROPPED, _MANY_UNFITTED = 0.2, 0.5


@dataclass(frozen=True)
class AvaRequest:
    picks: GatherPicksRequest | VspPicksRequest
    settings: AvaSettings

    @classmethod
    def of(cls, project: Project, study: Timelapse) -> Self:
        """For the baseline and all its monitors."""
        looks = {name: getattr(AvaSettings(), name) for name in ("shown", "change")}
        settings, under = study.ava.but(**looks), study.ava.level == "base"
        if study.settings.data == "vsp":
            vsps, depths = (
                [project.get(Vsp, x.survey) for x in study.vintages],
                study.settings.depths,
            )
            depth = depths[under] if depths else None
            return cls(VspPicksRequest.of(vsps, depth, settings), settings.but(q=None, scale=None))
        surveys = [project.get(Seismic, each.survey) for each in study.vintages]
        amplitudes = GatherAmplitudeRequest(
            Source.of(surveys[0]),
            tuple(PairRequest.of(project, study, each) for each in study.monitors),
            Surface.of(study.settings.base if under else study.settings.top, project),
            under,
            settings.search,
            settings.each_trace,
            study.settings.max_shift,
        )
        well = timing_only(project.get(Well, settings.well)) if settings.well else None
        return cls.on_gathers(amplitudes, tuple(x.name for x in surveys), well, settings)

    @classmethod
    def on_gathers(
        cls,
        amplitudes: GatherAmplitudeRequest,
        names: tuple[str, ...],
        well: Well | None,
        settings: AvaSettings,
    ) -> Self:
        velocities = settings.rms_velocity, settings.interval_velocity
        return cls(GatherPicksRequest(amplitudes, names, well, *velocities), settings)

    def run(self, progress: Progress = lambda _: None) -> Ava:
        """Remembered, so quick to ask for again."""
        return _fitted(self, progress)


def _fit(request: AvaRequest, progress: Progress) -> Ava:
    picks, settings = _picked(request.picks, progress), request.settings
    if settings.scale == 0:
        raise InputError("The amplitude scale cannot be zero.")
    scale, vintages = settings.scale or picks.scale, []
    for each in _with_losses(picks, settings.q):
        progress(1)
        raw = each._replace(values=each.values / (scale or 1))
        plain = _vintage(raw, 1.0, settings)
        corrected = None if raw.left is None else _vintage(raw, raw.left, settings)
        vintages.append(replace(corrected, uncorrected=plain) if corrected else plain)
    first = vintages[0]
    if np.isnan(first.fit.gradient).all():
        raise InputError(_too_few_angles(first, settings))
    size = max(_size(each.angles, each.amplitudes, settings) for each in vintages)
    return Ava(
        settings,
        picks.level,
        picks.places,
        picks.times,
        tuple(vintages),
        picks.wavelet,
        scale,
        _NEAR_ZERO if scale else _NEAR_ZERO_UNSCALED * size,
        (*picks.warnings, *filter(None, [_unfitted(first), *map(_dropped, vintages)])),
        picks.automatic,
    )


def _with_losses(picks: EventPicks, q: float | None) -> tuple[Amplitudes, ...]:
    """Beyond the loss at normal incidence, which is part of the wavelet and the scale."""
    if q is None or picks.lengthening is None:
        return picks.vintages
    left = peak_loss(*picks.wavelet, picks.lengthening / q)
    return tuple(each._replace(left=left) for each in picks.vintages)


def _vintage(picked: Amplitudes, left: FloatArray | float, settings: AvaSettings) -> VintageAva:
    angles, values = picked.angles, picked.values / left
    noise = settings.noise_floor * _size(angles, picked.values, settings) / left
    fit = fit_ava(angles, values, max_angle=settings.max_angle, noise=noise)
    kept = fit.residual <= settings.most_residual * _size(angles, values, settings)
    return VintageAva(picked.name, angles, values, fit, kept)


def _size(angles: FloatArray, values: FloatArray, settings: AvaSettings) -> float:
    """The event's RMS amplitude over the survey, which a dim spot is not judged without."""
    fitted = values[(angles <= settings.max_angle + 1e-6) & np.isfinite(values)]
    if not fitted.size:
        return 0.0
    squares = np.square(fitted, dtype=np.float64)
    return float(np.sqrt(squares.clip(max=np.quantile(squares, 1 - _SPIKES)).mean()))


def _too_few_angles(vintage: VintageAva, settings: AvaSettings) -> str:
    live = np.degrees(vintage.angles[np.isfinite(vintage.amplitudes + vintage.angles)])
    held = f"lie from {live.min():.0f}° to {live.max():.0f}°" if live.size else "have no angles"
    return (
        "A gradient needs three traces at one point, with near and far angles below "
        f"{np.degrees(settings.max_angle):.0f}°, but those of {vintage.name} {held}. Raise the "
        "largest angle, or check how the headers were read."
    )


def _unfitted(vintage: VintageAva) -> str:
    lacking = np.isnan(vintage.fit.gradient)
    text = f"{lacking.sum():,} of the {lacking.size:,} points have too few angles for a fit."
    return text if lacking.mean() > _MANY_UNFITTED else ""


def _dropped(vintage: VintageAva) -> str:
    fitted = np.isfinite(vintage.fit.gradient).sum()
    if (dropped := fitted - vintage.kept.sum()) <= _MANY_DROPPED * fitted:
        return ""
    return (
        f"{dropped:,} of the {fitted:,} fits of {vintage.name} were dropped for their residual. "
        "The event may be weak, or not flat."
    )


_picked: Memo[GatherPicksRequest | VspPicksRequest, EventPicks] = Memo(
    lambda request, progress: request.run(progress), 2
)
_fitted = Memo(_fit, 2)
