"""Changes in intercept and gradient, parted into those of pressure and those of CO2."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Self

import numpy as np

from qdesk.core import BoolArray, FloatArray, InputError
from qdesk.core.internal import median
from qdesk.core.timelapse import Landro, Proxies, Template, discriminate
from qdesk.io.files import Progress
from qdesk.project.declaration import MS, find_declared
from qdesk.project.document import Project
from qdesk.project.items import Timelapse, Well, Zone
from qdesk.project.settings.timelapse_pressure import COEFFICIENTS, Point, PressureSettings
from qdesk.workflows.timelapse.ava import AvaRequest
from qdesk.workflows.timelapse.ava_result import Ava, VintageAva
from qdesk.workflows.timelapse.template import TemplateRequest, WellTemplate
from qdesk.workflows.wells.paths import WellPath
from qdesk.workflows.wells.qlogs import QLogRequest

_NEAR_EVENT = 0.04  # s between a zone and the event that it is taken to make
_MODEL_ERROR = 0.1  # of the template's extent, by which a point may miss it
_NOISE_RANGES = 1.5  # and 90% ranges of the fit
_USUAL_KNEE = 0.05
"""The saturation from which a rock with no template is taken to say little more."""
UNSCALED = "The amplitudes are not yet reflectivity. Choose a well for the AVA, or type its scale."


@dataclass(frozen=True, eq=False)
class Inverted:
    """Landro's inversion at each point, and where it must not be read at face value."""

    coefficients: Landro
    pressure: FloatArray
    saturation: FloatArray
    no_root: BoolArray
    lower_bound: BoolArray
    outside: BoolArray
    """Of the template, if there is one."""
    knee: float
    """The saturation above which values are lower bounds."""
    noise: float
    """Half the 90% range of a typical point's pressure, from the scatter of the fits alone."""
    crosstalk: float
    """The largest pressure that the template's CO2 alone is taken for; NaN with no template."""
    faint: bool
    """Whether the template's CO2 moves the intercept by less than its noise."""


@dataclass(frozen=True, eq=False)
class Points:
    """With a monitor, changes since the baseline. Without, the values themselves."""

    ava: Ava
    vintage: int
    intercept: FloatArray
    gradient: FloatArray
    averaged: float
    """The number of fits in a typical point."""


@dataclass(frozen=True, eq=False)
class Separated:
    points: Points
    settings: PressureSettings
    modelled: WellTemplate | None
    line: tuple[Point, Point]
    proxies: Proxies
    inverted: Inverted | None
    no_template: str
    """Why there is none, as is the next."""
    no_inversion: str

    @property
    def nodes(self) -> tuple[FloatArray, FloatArray] | None:
        """The template's intercepts and gradients, in the same terms as the points."""
        return _nodes(self.modelled.template, self.points.vintage) if self.modelled else None

    @property
    def automatic(self) -> dict[str, object]:
        found: dict[str, object] = dict(vars(self.inverted.coefficients)) if self.inverted else {}
        if modelled := self.modelled:
            ends = modelled.pore_pressure + modelled.template.pressures[[0, -1]]
            found |= {
                "pore_pressure": round(modelled.pore_pressure, -5),
                "confining_pressure": round(modelled.confining_pressure, -5),
                "pressure_range": tuple(ends.round(-5).tolist()),
            }
        return found


@dataclass(frozen=True)
class PressureRequest:
    ava: AvaRequest
    vintage: int
    """The monitor's place in the study; 0 if there is none."""
    zones: tuple[tuple[QLogRequest, Zone], ...]
    """The reservoir, or the candidates for it."""
    settings: PressureSettings

    @classmethod
    def of(cls, project: Project, study: Timelapse) -> Self:
        settings = study.pressure
        zones = [x for x in project.all(Zone) if settings.zone in {None, x.id}]
        return cls(
            AvaRequest.of(project, study),
            study.in_view,
            tuple((QLogRequest.of(project, project.get(Well, x.well)), x) for x in zones),
            settings,
        )

    def run(self, progress: Progress = lambda _: None) -> Separated:
        """What cannot be had is left out, with the reason. The proxies need nothing but the AVA."""
        ava, settings, vintage = self.ava.run(progress), self.settings, self.vintage
        points = _points(ava, vintage, settings.radius)
        modelled, inverted, no_template, no_inversion = None, None, "", ""
        try:
            modelled = TemplateRequest(*self._reservoir(ava), settings).run(ava)
        except InputError as error:
            no_template = str(error)
        try:
            inverted = _inverted(points, modelled, tuple(settings.typed.items()))
        except InputError as error:
            no_inversion = str(error)
        template = modelled.template if modelled else None
        line = settings.line or _usual_line(points, template)
        proxies = discriminate(
            points.intercept,
            points.gradient,
            *line,
            fluid_direction=template.fluid_direction if template else -_polarity(ava) * np.ones(2),
            oblique=settings.oblique,
        )
        return Separated(
            points, settings, modelled, line, proxies, inverted, no_template, no_inversion
        )

    def _reservoir(self, ava: Ava) -> tuple[QLogRequest, Zone]:
        if ava.scale is None:
            raise InputError(UNSCALED)
        if self.settings.zone:
            return self.zones[0]
        edge = np.max if ava.settings.level == "base" else np.min
        times = [WellPath.of(logs.well).time(edge(zone.spans)) for logs, zone in self.zones]
        gaps = np.nan_to_num([np.fmin.reduce(abs(ava.times - x)) for x in times], nan=np.inf)
        if not (gaps <= _NEAR_EVENT).any():
            raise InputError(
                f"No zone of a well lies at the event, near {median(ava.times) * MS:,.0f} ms. For "
                "a template, mark the reservoir as a zone under Wells, and choose it here."
            )
        return self.zones[int(gaps.argmin())]


def _polarity(ava: Ava) -> float:
    """A reservoir's base answers a change with the opposite sign to its top."""
    return -1.0 if ava.settings.level == "base" else 1.0


@lru_cache(maxsize=2)
def _points(ava: Ava, vintage: int, radius: int) -> Points:
    from scipy import ndimage  # slow to load

    own, places = ava.vintages[0], ava.places
    i, g = own.intercept, own.gradient
    if vintage:
        i, g = ava.change("intercept", vintage), ava.change("gradient", vintage)
    known, cells = np.isfinite(i + g), (0 if places.rows is None else places.rows, places.columns)

    def summed(values: FloatArray | float) -> FloatArray:
        grid, side = np.nan_to_num(places.on_grid(np.where(known, values, 0))), 2 * radius + 1
        mean = ndimage.uniform_filter(grid, side, mode="constant")
        return np.where(known, mean[cells] * side**2, np.nan)

    counts = summed(1.0)
    return Points(ava, vintage, summed(i) / counts, summed(g) / counts, median(counts))


def _nodes(template: Template, vintage: int) -> tuple[FloatArray, FloatArray]:
    return template.changes if vintage else (template.intercept, template.gradient)


def _usual_line(points: Points, template: Template | None) -> tuple[Point, Point]:
    """From the baseline the way that pressure rises: the template's, or where I + G stays."""
    if template:
        start = np.array([each[template.start, 0] for each in _nodes(template, points.vintage)])
        way = np.multiply(template.pressure_direction, abs(template.pressures).max())
    else:
        middle = np.nan_to_num([median(points.intercept), median(points.gradient)])
        start = np.zeros(2) if points.vintage else middle
        reach = np.fmax.reduce(abs(points.gradient - start[1]), initial=0) / 2 or 1.0
        way = _polarity(points.ava) * reach * np.array([-1, 1])
    (i, g), (end_i, end_g) = start.tolist(), (start + way).tolist()
    return (i, g), (end_i, end_g)


@lru_cache(maxsize=2)
def _inverted(
    points: Points, modelled: WellTemplate | None, typed: tuple[tuple[str, float], ...]
) -> Inverted:
    ava, vintage, i, g = points.ava, points.vintage, points.intercept, points.gradient
    if not vintage:
        raise InputError("Landro's inversion needs a monitor survey.")
    if ava.scale is None:
        raise InputError(UNSCALED)
    sign, template = _polarity(ava), modelled.template if modelled else None
    landro = _coefficients(modelled, dict(typed), sign)
    pressure, saturation = landro.invert(sign * i, sign * g)
    known, pair = np.isfinite(i + g), (ava.vintages[0], ava.vintages[vintage])
    ranges = np.hypot(_typical_ranges(pair[0]), _typical_ranges(pair[1])) / np.sqrt(points.averaged)
    knee, crosstalk, outside = _USUAL_KNEE, np.nan, np.zeros(i.size, bool)
    if template:
        knee, edge = template.knee, (sign * each[template.start] for each in template.changes)
        crosstalk = float(np.nanmax(abs(landro.invert(*edge).pressure)))
        extents = np.ptp(template.changes, axis=(1, 2))
        across, up = np.hypot(_NOISE_RANGES * ranges, _MODEL_ERROR * extents)
        outside = known & ~template.holds(i, g, (across, up))
    return Inverted(
        landro,
        pressure,
        saturation,
        no_root=known & np.isnan(pressure),
        lower_bound=saturation > knee,
        outside=outside,
        knee=knee,
        noise=_pressure_range(landro, pair[0], *ranges),
        crosstalk=crosstalk,
        faint=bool(template and abs(template.fluid_direction[0]) < ranges[0]),
    )


def _coefficients(modelled: WellTemplate | None, typed: dict[str, float], sign: float) -> Landro:
    missing = [
        find_declared(PressureSettings, x).setting.label for x in COEFFICIENTS if x not in typed
    ]
    if not missing:
        return Landro(**typed)
    if modelled is None:
        raise InputError(f"With no template, Landro's inversion needs {', '.join(missing)} typed.")
    own = modelled.template
    of_top = replace(own, intercept=sign * own.intercept, gradient=sign * own.gradient)
    return replace(Landro.fitted(of_top, typed.get("k", modelled.k)), **typed)


def _typical_ranges(vintage: VintageAva) -> tuple[float, float]:
    fit, kept = vintage.fit, vintage.kept
    i, g = np.nan_to_num([median(x[kept]) for x in (fit.intercept_reach, fit.gradient_reach)])
    return i, g


def _pressure_range(landro: Landro, vintage: VintageAva, of_i: float, of_g: float) -> float:
    """A fit errs by its level and by its slope about the mean sin^2, which are independent."""
    centre = float(np.mean(np.sin(vintage.angles[vintage.fit.used]) ** 2))
    level, step = np.sqrt(max(of_i**2 - (centre * of_g) ** 2, 0)), 1e-3
    errors = landro.invert(step * np.array([level, -centre * of_g]), step * np.array([0, of_g]))
    return float(np.hypot(*errors.pressure) / step)
