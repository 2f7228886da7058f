"""From the amplitudes and offsets of gathers to reflectivity and angles, with a well's help."""

from dataclasses import dataclass

import numpy as np

from qdesk.core import FloatArray, InputError, IntArray, Section
from qdesk.core.modelling import convolve
from qdesk.core.timelapse import incidence_angles
from qdesk.core.timelapse.internal import zero_phase_wavelet
from qdesk.io.files import Progress
from qdesk.project.declaration import MS
from qdesk.project.items import Well
from qdesk.workflows.memo import Memo
from qdesk.workflows.tie.logs import logs_on_axis
from qdesk.workflows.timelapse.ava_gathers import Flat, GatherAmplitudeRequest, GatherAmplitudes
from qdesk.workflows.timelapse.ava_picks import Amplitudes, EventPicks
from qdesk.workflows.timelapse.ava_result import Wavelet
from qdesk.workflows.timelapse.places import Places
from qdesk.workflows.wells.paths import WellPath
from qdesk.workflows.wells.placing import nearest_trace

_WAVELET_REACH = 0.06  # s
_ABOVE = 0.05  # s over which the interval velocity is taken
_LEAST_LOGGED = 0.5  # of the window around the event
_AT_WELL = 9  # gathers
_SURFACE_VELOCITY, _VELOCITY_RISE = 1500.0, 500.0
"""Of a typical basin's RMS velocity: m/s, and m/s for each second."""


@dataclass(frozen=True)
class GatherPicksRequest:
    amplitudes: GatherAmplitudeRequest
    names: tuple[str, ...]
    well: Well | None
    rms_velocity: float | None
    interval_velocity: float | None

    def run(self, progress: Progress) -> EventPicks:
        found, level = _amplitudes(self.amplitudes, progress), self.amplitudes.level
        times, around, time = found.times[:, None], found.around, float(np.median(found.times))
        wavelet, places = _wavelet(around), Places.of_traces(found.survey, found.traces[:, 0])
        warnings, automatic, scale = list(found.warnings), {"search": found.search}, None
        if found.gathers.kind == "angle":
            angles = found.offsets
            lengthening = times * (1 / np.cos(angles) - 1)
        else:
            rms, interval = self._velocities(time, warnings)
            automatic |= {"rms_velocity": round(rms), "interval_velocity": round(interval)}
            angles = incidence_angles(found.offsets, times, rms, interval)
            lengthening = np.hypot(times, found.offsets / rms) - times
        if self.well:
            try:
                near = _gathers_at(self.well, found, places, warnings)
                at = float(np.median(found.times[near]))
                scale = _well_scale(self.well, found.around_only(near), wavelet, at)
                automatic["scale"] = scale
            except InputError as error:
                warnings.append(str(error))
        return EventPicks(
            level.name or f"{level.time * MS:,.0f} ms",
            places,
            found.times,
            tuple(Amplitudes(n, angles, x) for n, x in zip(self.names, found.values, strict=True)),
            wavelet,
            scale,
            tuple(warnings),
            automatic,
            lengthening,
        )

    def _velocities(self, time: float, warnings: list[str]) -> tuple[float, float]:
        """RMS and interval, at the event."""
        rms, interval = self.rms_velocity, self.interval_velocity
        if self.well and (path := WellPath.of(self.well)).time_source:
            times = np.linspace(0, time, 201)
            speeds = 2 * np.diff(path.subsea(path.depth_at_time(times))) / np.diff(times)
            rms = rms or float(np.sqrt(np.mean(speeds**2)))
            interval = interval or float(speeds[times[1:] > time - _ABOVE].mean())
        if rms is None:
            rms = _SURFACE_VELOCITY + _VELOCITY_RISE * time
            warnings.append(
                f"Offsets became angles with a guessed RMS velocity of {rms:,.0f} m/s. The "
                "gradient goes as its square: give the velocity, or a well."
            )
        return rms, interval or rms


def _wavelet(around: Flat) -> Wavelet:
    reach = round(_WAVELET_REACH / around.interval)
    return Wavelet(zero_phase_wavelet(around.traces, reach), around.interval)


def _gathers_at(
    well: Well, found: GatherAmplitudes, places: Places, warnings: list[str]
) -> IntArray:
    """The live ones nearest the hole, since the rock elsewhere is not the rock that was logged."""
    live = np.flatnonzero(np.isfinite(found.values[0]).any(axis=1))
    if live.size <= _AT_WELL:
        return live
    depth = WellPath.of(well).depth_at_time(np.median(found.times))
    try:
        trace = nearest_trace(well, found.survey, float(np.nan_to_num(depth)))
    except InputError as error:
        warnings.append(f"The scale is from the whole survey, not from the well's place: {error}")
        return live
    own = (found.traces == trace).any(axis=1).argmax()
    away = np.hypot(places.x - places.x[own], places.y - places.y[own])
    return live[np.argsort(away[live], kind="stable")[:_AT_WELL]]


def _well_scale(well: Well, around: Flat, wavelet: Wavelet, time: float) -> float:
    """The RMS of the near traces over that of the well's synthetic, where it is logged."""
    interval, count = around.interval, around.traces.shape[1]
    start = time - count // 2 * interval
    logs = logs_on_axis(well, interval, count, start, use_density=True)
    series = Section(logs.reflectivity[None], interval, start)
    logged = (series.times >= logs.span[0]) & (series.times <= logs.span[1])
    synthetic = convolve(series, wavelet.samples).samples[0, logged]
    if logged.mean() < _LEAST_LOGGED or not synthetic.any():
        raise InputError(
            f"{well.name} has too little of a sonic log around {time * MS:,.0f} ms to scale the "
            "amplitudes. Type the scale."
        )
    return float(f"{_rms(around.traces[:, logged]) / _rms(synthetic):.3g}")


def _rms(values: FloatArray) -> float:
    return float(np.sqrt(np.mean(np.square(values, dtype=np.float64))))


_amplitudes = Memo(GatherAmplitudeRequest.run, 2)
