"""An interval's 1/Q at a well, split into scattering and absorption and set beside the logs'."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import NamedTuple, Self

import numpy as np

from qdesk.core import InputError
from qdesk.core.estimation import QEstimate
from qdesk.core.modelling import upscale
from qdesk.core.scattering import Envelopes, synthetic_q
from qdesk.io.files import Progress
from qdesk.project.declaration import MS
from qdesk.project.document import Project
from qdesk.project.items import Interval, Well
from qdesk.project.settings.scattering import ScatteringSettings
from qdesk.workflows.estimation import EstimateRequest, IntervalResult, estimate_interval
from qdesk.workflows.survey import open_survey
from qdesk.workflows.wells.beds import Beds, position_on
from qdesk.workflows.wells.paths import WellPath
from qdesk.workflows.wells.qlogs import QLogRequest, QLogs
from qdesk.workflows.wells.scattering import (
    USUAL_BAND,
    FluxRequest,
    Scattering,
    logged_earth,
    logs_request,
)
from qdesk.workflows.wells.zone_rock import mean_by_time

_LEAST_LOGGED = 0.5  # of the interval's time
_BLOCK = 60.0  # m Hz: layers this thick over the highest frequency are a thirtieth of a wavelength
NO_MULTIPLES = (
    "This seismic is synthetic. Without multiples, as in the demo, it holds no scattering, and "
    "the intrinsic 1/Q is wrong by the amount taken off."
)


class Loss(NamedTuple):
    """1/Q, or a ratio of two, and its range."""

    value: float
    low: float
    high: float

    @classmethod
    def of(cls, estimate: QEstimate) -> Self:
        return cls(estimate.inverse_q, estimate.inverse_q_low, estimate.inverse_q_high)

    @classmethod
    def of_flux(cls, fits: Envelopes) -> Self:
        values = [each.inverse_q for each in fits]
        return cls(fits.mean.inverse_q, min(values), max(values))

    def less(self, other: "Loss") -> "Loss":
        """For errors that are independent."""
        value = self.value - other.value
        down = math.hypot(self.value - self.low, other.high - other.value)
        up = math.hypot(self.high - self.value, other.value - other.low)
        return Loss(value, value - down, value + up)


UNKNOWN = Loss(math.nan, math.nan, math.nan)


@dataclass(frozen=True, eq=False, kw_only=True)
class Budget:
    """Every loss is NaN where it cannot be had, with the reason among the warnings."""

    measured: Loss
    """As the interval gives it."""
    at_well: Loss
    """With the well's thin-bed colour removed."""
    layering: Loss
    """On the elastic synthetic as it stands: colour and scattering together."""
    synthetic: Loss
    """On the elastic synthetic, with its colour removed."""
    flux: Loss
    """From a vertical P wave's flux; the range is that of its envelopes."""
    log: Loss
    """The range runs from evenly mixed pore fluids to patchy ones."""
    warnings: tuple[str, ...]

    @property
    def by_synthetic(self) -> bool:
        """Whether both windows are logged. If not, the flux stands in."""
        return math.isfinite(self.at_well.value + self.synthetic.value)

    @property
    def intrinsic(self) -> Loss:
        return (
            self.at_well.less(self.synthetic)
            if self.by_synthetic
            else self.measured.less(self.flux)
        )

    @property
    def calibration(self) -> Loss:
        """Intrinsic over log 1/Q."""
        return (
            Loss(*(x / self.log.value for x in self.intrinsic)) if self.log.value > 0 else UNKNOWN
        )

    @property
    def parts(self) -> dict[str, Loss]:
        """By their keys in JSON."""
        return {
            "measured": self.measured,
            "at_well": self.at_well,
            "colour_and_scattering": self.layering,
            "scattering_synthetic": self.synthetic,
            "scattering_flux": self.flux,
            "intrinsic": self.intrinsic,
            "log": self.log,
            "calibration": self.calibration,
        }


@dataclass(frozen=True)
class BudgetRequest:
    logs: QLogRequest
    estimate: EstimateRequest

    @classmethod
    def of(cls, project: Project, well: Well, interval: Interval) -> Self:
        return cls(logs_request(project, well), EstimateRequest.of(project, interval))

    def run(self, progress: Progress = lambda _: None) -> Budget:
        result, (top, base), depths = _at_well(self)
        logs, band = logged_earth(self.logs)[0], result.estimate.band or USUAL_BAND
        progress(0.2)
        flux = FluxRequest(self.logs, depths, band).run()
        path = WellPath.of(self.logs.well)
        if (logged := np.ptp(path.time(flux.depths)) / (base - top)) < _LEAST_LOGGED:
            raise InputError(
                f"The logs cover only {logged:.0%} of the interval, which lies at "
                f"{top * MS:.0f}–{base * MS:.0f} ms in the well. Choose another."
            )
        warnings = [*flux.warnings, *[NO_MULTIPLES] * (self.estimate.truth is not None)]
        at_well = layering = synthetic = UNKNOWN
        try:
            near = estimate_interval(replace(self.estimate, beds=Beds.of(self.logs.well)))
            progress(0.5)
            layering, synthetic = _on_synthetic(self, near.estimate, top, base)
            at_well = Loss.of(near.estimate)
            warnings += [x for x in near.warnings if x not in result.warnings]
        except InputError as error:
            cause = str(error).partition(". ")[0].rstrip(".")
            warnings.append(f"{cause}. So colour stays in, and scattering is from the flux.")
        if result.estimate.diagnostic is None:
            warnings.append(f"The interval has no estimate. {result.estimate.reason}")
        return Budget(
            measured=Loss.of(result.estimate),
            at_well=at_well,
            layering=layering,
            synthetic=synthetic,
            flux=Loss.of_flux(flux.fits),
            log=log_loss(logs, depths),
            warnings=tuple(warnings),
        )


@dataclass(frozen=True)
class ScatteringRequest:
    """The flux that a well's settings ask for, which an interval may give its depths and band."""

    logs: QLogRequest
    settings: ScatteringSettings
    interval: BudgetRequest | None

    @classmethod
    def of(cls, project: Project, well: Well) -> Self:
        interval = project.find(Interval, well.scattering.interval)
        budget = BudgetRequest.of(project, well, interval) if interval else None
        return cls(logs_request(project, well), well.scattering, budget)

    def run(self) -> Scattering:
        settings = self.settings
        depths, band = settings.depths, settings.band
        if self.interval and not (depths and band):
            result, _, own = _at_well(self.interval)
            depths, band = depths or own, band or result.estimate.band
        return FluxRequest(
            self.logs, depths, band or USUAL_BAND, settings.wave, settings.angle
        ).run()


@lru_cache(maxsize=4)
def _at_well(
    request: BudgetRequest,
) -> tuple[IntervalResult, tuple[float, float], tuple[float, float]]:
    """The interval's own estimate, and its levels at the well in time and in measured depth."""
    estimate, well = request.estimate, request.logs.well
    path, line = WellPath.timed(well), open_survey(estimate.source).line(estimate.cut)
    result = estimate_interval(estimate)
    levels = [
        np.broadcast_to(x.filled(line.survey, line.traces), line.traces.shape)
        for x in (estimate.top, estimate.base)
    ]
    position = position_on(Beds.of(well), line, float(np.mean(levels)))[0]
    top, base = (float(x[min(max(round(position), 0), x.size - 1)]) for x in levels)
    if base <= top:
        raise InputError(f"The interval's base does not lie below its top at {well.name}.")
    upper, lower = path.depth_at_time([top, base]).tolist()
    return result, (top, base), (upper, lower)


def _on_synthetic(
    request: BudgetRequest, seen: QEstimate, top: float, base: float
) -> tuple[Loss, Loss]:
    """With the colour and without, in the windows that hold the beds that the seismic's do."""
    if seen.band is None or seen.well is None or seen.diagnostic is None:
        raise InputError("There is no estimate at the well.")
    settings = request.estimate.settings
    measure = partial(
        synthetic_q,
        upscale(logged_earth(request.logs)[1].earth, _BLOCK / seen.band[1]),
        top - seen.well.shifts[0],
        base - seen.well.shifts[1],
        window=seen.window,
        band=seen.band,
        taper=settings.taper,
        method=settings.method,
        shape=settings.shape,
    )
    return Loss.of(measure(colour=True)), Loss.of(measure(colour=False))


def log_loss(logs: QLogs, depths: tuple[float, float]) -> Loss:
    inside = (logs.depths >= depths[0]) & (logs.depths <= depths[1])
    total, patchy = logs.logs["INVQP"].values, logs.logs["INVQP_PATCHY"].values
    mean = mean_by_time(logs, total, inside)
    return Loss(mean, mean_by_time(logs, total - patchy, inside), mean)
