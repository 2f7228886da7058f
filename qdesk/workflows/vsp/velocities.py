"""Velocities, rays, a checkshot and Thomsen's delta from a VSP's first breaks."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Self

import numpy as np

from qdesk.core import FloatArray, InputError, IntArray
from qdesk.core.modelling import Rays, trace_rays
from qdesk.core.vsp import VelocityModel, VelocityProfile, fit_velocities, velocity_profile
from qdesk.core.vsp.internal import Anisotropy, thomsen_delta
from qdesk.io.files import Progress
from qdesk.project.declaration import MS
from qdesk.project.items import Vsp, Well
from qdesk.project.logs import Checkshot
from qdesk.project.settings.vsp_processing import LAYERS, ProcessingSettings
from qdesk.workflows.numerals import fixed
from qdesk.workflows.vsp.shots import (
    PickedShot,
    Recording,
    ShotRequest,
    all_shots,
    load_shot,
    open_source,
)
from qdesk.workflows.vsp.surface import surface_height

ALL_BEARINGS = "All"
_LEVELS_A_LAYER, _LEVELS_AN_INTERVAL = 6, 5
_LEVELS_A_MOVEOUT = 3
_USUAL_LAYERS, _MOST_LAYERS = 24, 60


@dataclass(frozen=True)
class VelocityRequest:
    shot: ShotRequest
    settings: ProcessingSettings

    @classmethod
    def of(cls, vsp: Vsp, index: int | None = None) -> Self:
        return cls(ShotRequest(Recording.of(vsp), index), vsp.processing.only(*LAYERS, "span"))

    def run(self) -> "Velocities":
        return _velocities(self)


@dataclass(frozen=True, eq=False)
class Velocities:
    """Of one shot."""

    picked: PickedShot
    model: VelocityModel
    profile: VelocityProfile
    first_breaks: FloatArray
    """On the record, for every level: the model's where there is no pick."""
    automatic: dict[str, float]

    @property
    def misfit(self) -> float:
        """The mean size of the picks' residuals, s."""
        return float(np.nanmean(abs(self.model.residuals)))

    @property
    def sentence(self) -> str:
        return f"The layers fit the first breaks to {self.misfit * MS:.2f} ms on average."

    def reflector_near(self, depth: float) -> float:
        """A whole number of metres, with enough levels above it to show a moveout."""
        shot = self.picked.shot
        least = max(float(shot.depths[:_LEVELS_A_MOVEOUT][-1]), shot.source_depth) + 1
        return float(round(min(max(depth, least), 2 * float(shot.depths[-1]) + 1)))

    def reflection(self, depth: float) -> tuple[Rays, FloatArray]:
        """The P rays from a flat reflector to the levels above it, and their times on the record.

        The times are tied to the first breaks, and are NaN at the other levels.
        """
        shot, model = self.picked.shot, self.model
        above = (shot.depths < depth) & (shot.source_depth < depth)
        if not above.any():
            raise InputError(f"No level lies above the reflector at {depth:,.0f} m.")
        offsets, levels, source = shot.offsets[above], shot.depths[above], shot.source_depth
        rays = trace_rays(model.earth, offsets, reflector=depth, receiver=levels, source=source)
        arrivals = np.full(shot.level_count, np.nan)
        arrivals[above] = rays.time + (self.first_breaks - model.rays.time)[above]
        return rays, arrivals

    def ray_paths(
        self, levels: IntArray, reflector: float | None = None
    ) -> tuple[FloatArray, FloatArray]:
        """The corners of some levels' P rays, as distance from the source and depth, m.

        A NaN ends each ray.
        """
        shot, earth = self.picked.shot, self.model.earth
        source, depths = shot.source_depth, shot.depths[levels]
        rays = trace_rays(
            earth, shot.offsets[levels], reflector=reflector, receiver=depths, source=source
        )
        sinking = np.where((depths >= source) | (reflector is not None), 1, -1)
        paths: list[FloatArray] = []
        for ray, way in enumerate(sinking):
            steps = [np.array([[0, source]])]
            for leg, sign in ((rays.down, way), (rays.up, -1)):
                angle, length = leg.angle[ray], leg.time[ray] * earth.vp
                moves = np.column_stack([length * np.sin(angle), sign * length * np.cos(angle)])
                steps.append(moves[length > 0][::sign])
            paths += np.cumsum(np.vstack(steps), axis=0), np.full((1, 2), np.nan)
        distance, depth = np.vstack(paths).T
        return distance, depth

    def datum_time(self, well: Well, elevation: float | None) -> float:
        """One-way time from the VSP's depth zero down to the seismic datum, s."""
        height = surface_height(well, elevation) - well.site.seismic_datum
        return height / (well.site.replacement_velocity or float(self.model.velocities[0]))

    def checkshot(self, well: Well, elevation: float | None) -> Checkshot:
        """Levels whose time runs backward are left out."""
        if (kept := self.profile.steady).size < 2:
            raise InputError("A checkshot needs first breaks at two levels or more.")
        times = self.profile.vertical_times[kept] - self.datum_time(well, elevation)
        depths = self.picked.shot.depths[kept] - surface_height(well, elevation)
        return Checkshot(depth=depths, time=2 * times, reference="subsea")

    def as_checkshot_of(self, well: Well, elevation: float | None) -> Well:
        """The well with this checkshot, and none of the choices made among its old levels."""
        calibration = well.calibration.but(left_out=(), kept=())
        return well.but(checkshot=self.checkshot(well, elevation), calibration=calibration)

    def table(self) -> dict[str, FloatArray]:
        profile = self.profile
        return {
            "Vertical depth (m)": self.picked.shot.depths,
            "Vertical two-way time (ms)": 2 * profile.vertical_times * MS,
            "First break (ms)": self.picked.breaks.times * MS,
            "Residual (ms)": self.model.residuals * MS,
            "Average velocity (m/s)": profile.average,
            "Interval velocity (m/s)": profile.interval,
            "RMS velocity (m/s)": profile.rms,
        }

    def checkshot_table(self) -> dict[str, FloatArray]:
        kept = self.profile.steady
        return {
            "TVD (m)": self.picked.shot.depths[kept],
            "TWT (ms)": 2 * self.profile.vertical_times[kept] * MS,
        }


@lru_cache(maxsize=8)
def _velocities(request: VelocityRequest) -> Velocities:
    picked, settings = load_shot(request.shot), request.settings
    shot, times = picked.shot, picked.breaks.times - settings.delay
    if not (times > 0).any():
        raise InputError(f"Shot {picked.number} has no first breaks. Pick some on its records.")
    steps, height = np.diff(np.unique(shot.depths)), float(np.ptp(shot.depths))
    spacing = float(np.median(steps)) if steps.size else 1.0
    thickness = settings.thickness or max(_LEVELS_A_LAYER * spacing, height / _USUAL_LAYERS)
    count = int(np.clip(round(height / thickness), 1, _MOST_LAYERS))
    bases = np.unique(np.linspace(shot.depths[0], shot.depths[-1], count + 1))[:-1]
    where = shot.depths, shot.offsets
    model = fit_velocities(times, *where, bases[bases > 0], source_depth=shot.source_depth)
    span = settings.span or max((_LEVELS_AN_INTERVAL - 0.5) * spacing, height / _USUAL_LAYERS)
    profile = velocity_profile(
        model.earth, times, *where, span=span, source_depth=shot.source_depth
    )
    filled = np.where(np.isfinite(times), times, model.rays.time) + settings.delay
    automatic: dict[str, float] = {"thickness": round(height / count), "span": round(span)}
    return Velocities(picked, model, profile, filled, automatic)


@dataclass(frozen=True)
class DeltaRequest:
    reference: VelocityRequest
    """Of the shot nearest the well."""
    sectors: int

    @classmethod
    def of(cls, vsp: Vsp) -> Self:
        reference = replace(VelocityRequest.of(vsp), settings=vsp.processing.only(*LAYERS))
        return cls(reference, vsp.processing.sectors)

    def run(self, progress: Progress = lambda _: None) -> dict[str, Anisotropy]:
        """Of all shots, and then of each sector of bearings that holds any. Empty for one shot."""
        recording = self.reference.shot.recording
        if (count := len(open_source(recording.source).shots)) < 2:
            return {}
        near, columns = self.reference.run(), []
        for each in all_shots(recording):
            shot = each.shot
            given = each.breaks.times, shot.depths, shot.offsets, shot.source_depth, shot.bearing
            columns.append(np.broadcast_arrays(*given, each.index))
            progress((each.index + 1) / count)
        times, depths, offsets, sources, bearings, shots = np.concatenate(columns, axis=1)
        earth, first = near.model.earth, near.picked.shot
        rays = trace_rays(earth, offsets, receiver=depths, source=sources)
        offsets = np.interp(depths, first.depths, first.offsets)
        reference = trace_rays(earth, offsets, receiver=depths, source=first.source_depth)
        covered = (depths >= first.depths[0]) & (depths <= first.depths[-1])
        covered &= shots != near.picked.index

        width, groups = 360 / self.sectors, {ALL_BEARINGS: covered}
        for sector in range(self.sectors * (self.sectors > 1)):
            if (inside := covered & (np.degrees(bearings) % 360 // width == sector)).any():
                groups[f"{sector * width:.0f}–{(sector + 1) * width:.0f}°"] = inside
        times, shots = times - self.reference.settings.delay, shots.astype(np.int64)
        return {name: thomsen_delta(times, rays, reference, shots, x) for name, x in groups.items()}


def delta_rows(fits: Mapping[str, Anisotropy]) -> list[list[str]]:
    return [["Bearing", "Delta"], *([name, _delta_text(fit)] for name, fit in fits.items())]


def delta_note(fits: Mapping[str, Anisotropy]) -> str:
    if not fits:
        return "Thomsen's delta needs shots at several offsets."
    return (
        "Thomsen's delta is that of all the rock above the levels, with its 90% range. "
        "Dip or a lateral change of velocity also makes it vary with bearing."
    )


def _delta_text(fit: Anisotropy) -> str:
    """With its 90% range, or why there is none."""
    if np.isnan(fit.delta):
        return "too few angles"
    return f"{fixed(fit.delta, 3)} ± {max(fit.error, 0.001):.3f}"
