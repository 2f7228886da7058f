"""The inverted loss of a vertical wave, split into spreading, scattering and absorption."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Self

import numpy as np

from qdesk.core import FloatArray, InputError
from qdesk.io.files import Progress
from qdesk.project.document import Project
from qdesk.project.items import Vsp, Well
from qdesk.workflows.vsp.inversion import LossRequest, VspLoss
from qdesk.workflows.vsp.surface import surface_height
from qdesk.workflows.wells.budget import Loss
from qdesk.workflows.wells.paths import WellPath
from qdesk.workflows.wells.qlogs import QLogRequest
from qdesk.workflows.wells.scattering import FluxRequest, logs_request

DECIBELS = 20 / np.log(10)
"""In one neper."""
_LEAST_LOGGED = 0.5  # of a layer's thickness


@dataclass(frozen=True, eq=False)
class Causes:
    """Scattering is NaN in layers that are not logged, and is then counted with absorption."""

    found: VspLoss
    well: str
    """Its name; empty if the VSP has none."""
    scattering_gamma: FloatArray
    scattering: tuple[Loss, ...]
    """As 1/Q."""

    @property
    def logged(self) -> bool:
        return bool(np.isfinite(self.scattering_gamma).any())

    @property
    def spreading_gamma(self) -> FloatArray:
        """What focusing and transmission take beyond one over distance, 1/s."""
        return self.found.fit.loss.gamma1 - np.nan_to_num(self.scattering_gamma)

    @property
    def intrinsic(self) -> list[Loss]:
        fit = self.found.fit
        totals = np.transpose([x.kappa1 / np.pi for x in (fit.loss, fit.low, fit.high)]).tolist()
        return [Loss(*x).less(y) for x, y in zip(totals, self.scattering, strict=True)]

    def accumulated(self) -> tuple[FloatArray, dict[str, FloatArray]]:
        """Depths from the first level down, and each cause's loss to there, dB."""
        found, fit = self.found, self.found.fit
        first, last = fit.rays.depth.min(), fit.rays.depth.max()
        depths = np.union1d(np.linspace(first, last, 100), found.bases.clip(first, last))
        heights = depths[:, None].clip(found.tops, found.bases) - np.clip(
            first, found.tops, found.bases
        )
        time = DECIBELS * heights / found.velocities
        scattered = np.pi * np.nan_to_num([x.value for x in self.scattering])
        rates = {
            "Spreading": self.spreading_gamma,
            "Scattering": self.scattering_gamma + scattered * fit.frequency,
            "Absorption": (fit.loss.kappa1 - scattered) * fit.frequency,
        }
        losses = {name: time @ np.nan_to_num(rate) for name, rate in rates.items()}
        losses["Spreading"] += DECIBELS * np.log(depths / first)
        return depths, losses


@dataclass(frozen=True)
class CausesRequest:
    loss: LossRequest
    logs: QLogRequest | None
    elevation: float | None = None

    @classmethod
    def of(cls, project: Project, vsp: Vsp) -> Self:
        well = project.find(Well, vsp.settings.well)
        logs = logs_request(project, well) if well else None
        return cls(LossRequest.of(vsp), logs, vsp.processing.elevation)

    def run(self, progress: Progress = lambda _: None) -> Causes:
        found = self.loss.run(progress)
        gamma, parts = np.full(found.bases.size, np.nan), [Loss(*[np.nan] * 3)] * found.bases.size
        if self.logs is None:
            return Causes(found, "", gamma, tuple(parts))
        well = self.logs.well
        subsea = np.array([found.tops, found.bases]) - surface_height(well, self.elevation)
        ends = WellPath.of(well).depth_at_subsea(subsea)
        for layer, (top, base) in enumerate(ends.T.tolist()):
            progress(1.0)
            with suppress(InputError):  # the logs do not reach this layer
                flux = FluxRequest(self.logs, (top, base), found.fit.band).run()
                if np.ptp(flux.depths) >= _LEAST_LOGGED * (base - top):
                    gamma[layer], parts[layer] = flux.fits.mean.gamma, Loss.of_flux(flux.fits)
        return Causes(found, self.logs.name, gamma, tuple(parts))
