"""What a well's layers scatter between two depths."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import numpy as np

from qdesk.core import FloatArray, InputError
from qdesk.core import scattering as sc
from qdesk.core.modelling import Earth, upscale
from qdesk.io.files import Progress
from qdesk.project.document import Project
from qdesk.project.items import Well
from qdesk.project.settings.explorer import ExplorerSettings
from qdesk.workflows.wells.beds import Beds
from qdesk.workflows.wells.earth import WellEarth, earth_from_logs
from qdesk.workflows.wells.qlogs import QLogRequest, QLogs, compute_q_logs

USUAL_BAND = 5.0, 100.0
PERMUTATIONS = 100
_FREQUENCIES, _PERMUTED_FREQUENCIES = 256, 32
_LAYERS_PER_WAVELENGTH = 16
_MOST_LAYERS, _FEWEST_LAYERS = 4000, 4
_FEW_WAVELENGTHS = 2.0
_NOTICEABLE = 0.01  # share of the thickness


def logs_request(project: Project, well: Well) -> QLogRequest:
    """Without what has no bearing on the logs, so that changing that recomputes nothing."""
    request = QLogRequest.of(project, well)
    zones = tuple(x.but(explorer=ExplorerSettings()) for x in request.zones)
    return QLogRequest(Beds.of(well).well.model_copy(update={"settings": well.settings}), zones)


@lru_cache(maxsize=2)
def logged_earth(request: QLogRequest) -> tuple[QLogs, WellEarth]:
    logs = compute_q_logs(request)
    return logs, earth_from_logs(logs)


@dataclass(frozen=True)
class FluxRequest:
    """A plane wave through a well. `run().fits.mean` is the (gamma, kappa) of its scattering."""

    logs: QLogRequest
    depths: tuple[float, float] | None = None
    """Measured, m. None is the whole log."""
    band: tuple[float, float] = USUAL_BAND
    wave: sc.Wave = "p"
    angle: float = 0.0

    def run(self) -> "Scattering":
        if not self.band[1] - self.band[0] >= 1:
            raise InputError("The band must be at least 1 Hz wide.")
        logs, model = logged_earth(self.logs)
        layers, depths, warnings = _between(self, model)
        earth = _embedded(layers, self)
        speed = earth.vp if self.wave == "p" else earth.vs
        time = float(np.sum((earth.thickness / speed)[1:-1]) / np.cos(self.angle))
        f = np.linspace(*self.band, _FREQUENCIES)
        flux = sc.transmitted_flux(earth, f, wave=self.wave, angle=self.angle)
        return Scattering(
            request=self,
            depths=depths,
            earth=earth,
            time=time,
            frequencies=f,
            flux=flux,
            fits=sc.fit_flux(f, flux, time),
            theory=sc.localisation_flux(earth, f, wave=self.wave),
            thin_bed=_thin_bed(earth, speed, float(f.mean())),
            warnings=(*warnings, *_doubts(self, logs, depths, earth, time)),
        )


@dataclass(frozen=True, eq=False)
class Permuted:
    request: FluxRequest
    frequencies: FloatArray
    flux: FloatArray

    @classmethod
    def of(cls, found: "Scattering", progress: Progress) -> Self:
        request = found.request
        f = np.linspace(*request.band, _PERMUTED_FREQUENCIES)
        flux = sc.permuted_flux(
            found.earth,
            f,
            wave=request.wave,
            angle=request.angle,
            count=PERMUTATIONS,
            progress=progress,
        )
        return cls(request, f, flux)


@dataclass(frozen=True, eq=False, kw_only=True)
class Scattering:
    request: FluxRequest
    depths: tuple[float, float]
    """Those that the logs cover, measured, m."""
    earth: Earth
    """The upscaled layers, between half-spaces of their mean rock."""
    time: float
    """One way through them, along the ray, s."""
    frequencies: FloatArray
    flux: FloatArray
    fits: sc.Envelopes
    theory: FloatArray
    thin_bed: float
    """1/Q by the thin-bed formula, in the middle of the band."""
    warnings: tuple[str, ...]

    @property
    def layer_thickness(self) -> float:
        return float(self.earth.thickness[1:-1].mean())

    def decays(self, permuted: Permuted | None = None) -> dict[str, sc.Decay]:
        """Every fit, by its key. Theory is for a vertical wave, and so takes a vertical time."""
        vertical = self.time * float(np.cos(self.request.angle))
        fits = self.fits._asdict()
        fits["theory"] = sc.fit_flux(self.frequencies, self.theory, vertical).mean
        if permuted:
            fits["permutations"] = sc.fit_flux(permuted.frequencies, permuted.flux, self.time).mean
        return fits


def _between(
    request: FluxRequest, model: WellEarth
) -> tuple[Earth, tuple[float, float], list[str]]:
    """The logged layers within the depths, then a half-space; those depths; and any warnings."""
    earth, name = model.earth, request.logs.name
    first, last = model.measured_depth(earth.tops[[int(earth.overburden), -1]]).tolist()
    top, base = request.depths or (first, last)
    depths = max(top, first), min(base, last)
    upper, lower = model.depth_of(depths)
    inside = (earth.tops >= upper - 1e-6) & (earth.tops < lower - 1e-6)
    if np.count_nonzero(inside) < _FEWEST_LAYERS:
        raise InputError(
            f"{name} has too few layers between {top:,.0f} and {base:,.0f} m. "
            f"Its velocities are logged from {first:,.0f} to {last:,.0f} m."
        )
    rows = np.append(np.flatnonzero(inside), np.flatnonzero(inside)[-1])
    layers = Earth(earth.thickness[rows], earth.vp[rows], earth.vs[rows], earth.density[rows])
    clipped = (base - top) - (depths[1] - depths[0]) > _NOTICEABLE * (base - top)
    warning = f"The logs cover only {depths[0]:,.0f} to {depths[1]:,.0f} m of these depths."
    return layers, depths, [warning] * clipped


def _embedded(layers: Earth, request: FluxRequest) -> Earth:
    """Upscaled as far as the band allows, with the layers' mean rock above and below."""
    height = float(layers.tops[-1])
    mean = upscale(layers, 2 * height)
    if request.wave == "s" and not mean.vs[0]:
        raise InputError("Some of these layers have no S velocity, so no S wave can cross them.")
    wavelength = (mean.vp if request.wave == "p" else mean.vs)[0] / request.band[1]
    block = np.clip(
        wavelength / _LAYERS_PER_WAVELENGTH, height / _MOST_LAYERS, height / _FEWEST_LAYERS
    )
    beds = upscale(layers, float(block))
    vp, vs, density = (
        np.concatenate([getattr(mean, x)[:1], getattr(beds, x)[:-1], getattr(mean, x)[:1]])
        for x in ("vp", "vs", "density")
    )
    return Earth(np.append(1.0, beds.thickness[:-1]), vp, vs, density)


def _thin_bed(earth: Earth, speed: FloatArray, frequency: float) -> float:
    """With the fluctuation about a straight trend, and twice its correlation length."""
    depth, logarithm = earth.tops[1:-1], np.log(speed * earth.density)[1:-1]
    rest = logarithm - np.polynomial.Polynomial.fit(depth, logarithm, 1)(depth)
    covariance = np.correlate(rest, rest, "full")[rest.size - 1 :]
    length = np.argmax(covariance <= covariance[0] / np.e) * earth.thickness[1:-1].mean()
    return float(sc.thin_bed_inverse_q(rest.std(), 2 * length, speed[0] / frequency))


def _doubts(
    request: FluxRequest, logs: QLogs, depths: tuple[float, float], earth: Earth, time: float
) -> list[str]:
    found, inside = [], (logs.depths >= depths[0]) & (logs.depths <= depths[1])
    if (unknown := np.mean(~np.isfinite(logs.logs["VP"].values[inside]))) > _NOTICEABLE:
        found.append(f"{unknown:.0%} of these depths have no velocity, and scatter nothing here.")
    used = ("VP", "RHOB", "VS")[: 2 + bool(request.wave == "s" or request.angle)]
    for log in (logs.logs[x] for x in used if x in logs.logs):
        if (share := np.mean(log.derived[inside])) > 0.5:
            found.append(f"{log.label} is estimated, not logged, over {share:.0%} of these depths.")
    speed = earth.vp if request.wave == "p" else earth.vs
    beyond = (speed * np.sin(request.angle) >= speed[0])[1:-1]
    if np.average(beyond, weights=earth.thickness[1:-1]) > _NOTICEABLE:
        found.append(
            "The wave is beyond its critical angle in some layers, which turn it back. "
            "That is not scattering: lower the angle, or take fewer depths."
        )
    if time * np.mean(request.band) < _FEW_WAVELENGTHS:
        found.append("These depths span under two wavelengths, so the fits describe single beds.")
    return found
