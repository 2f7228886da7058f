"""Modelled three-component VSPs, as arrays with their true values and as SEG-Y."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from qdesk.core.modelling import Earth, ricker, trace_rays
from qdesk.core.vsp import ExtraLoss, Shot, model_shot
from qdesk.io.segy import write_vsp
from qdesk.workflows.vsp.orientation import orient
from qdesk.workflows.vsp.shots import Recording, ShotRequest, load_shot

# Table 3.2 of Baharvand Ahmadi's thesis, from Weyburn.
BASES = np.array([295.0, 431, 690, 918, 1162, 1390])
VP = np.array([2185.0, 2230, 2330, 2405, 2970, 3834])
GAMMA1 = np.array([-2, -0.35, 1.23, -0.24, 3.92, 2.76])
KAPPA1 = np.array([0.12, 0.135, 0.0473, 0.0163, 0.0255, 0.1437])
GAMMA3 = np.array([0.0, -13, -16, -13, -34, -35])
KAPPA3 = np.array([0, 0.05, 0.2, 0.25, 0.5, 0.004])
EARTH = Earth(np.diff(BASES, prepend=0), VP, VP / 2, 310 * VP**0.25, KAPPA1 / np.pi, KAPPA1 / np.pi)
LOSS = ExtraLoss(GAMMA1, GAMMA3, KAPPA3)
DEPTHS = np.arange(205.0, 1391, 15)
WELL = (500_000.0, 6_000_000.0)


@dataclass(frozen=True, eq=False)
class Modelled:
    samples: np.ndarray
    """`(shot, level, component, sample)`."""
    interval: float
    start: float
    depths: np.ndarray
    offsets: np.ndarray
    sources: np.ndarray
    """The x and y of each shot."""
    times: np.ndarray
    """Of the direct ray, `(shot, level)`, as are the two angles, in radians."""
    azimuth: np.ndarray
    incidence: np.ndarray

    def shot(self, index: int = 0) -> Shot:
        bearing = float(np.arctan2(*(self.sources[index] - WELL)) % (2 * np.pi))
        where = self.depths, self.offsets[index]
        return Shot(self.samples[index], self.interval, *where, self.start, bearing=bearing)

    def write(self, path: Path, components: int = 3) -> Path:
        samples = self.samples[:, :, :components]
        where = {"depths": self.depths, "sources": self.sources, "well": WELL}
        write_vsp(path, samples, interval=self.interval, start=self.start, **where)
        return path


def shoot(
    offsets=(100.0,),
    *,
    earth=EARTH,
    depths=DEPTHS,
    wavelet=None,
    bearings=None,
    interval=0.002,
    sample_count=450,
    start=0.0,
    turned=True,
    seed=0,
    **options,
) -> Modelled:
    """A shot at each offset, on a spiral unless their `bearings` from the well are given.

    The tool is `turned` at random at each level. `options` go to `model_shot`: `loss=LOSS`,
    `dispersion`, `reflections`, `conversions`, `coupling` and `noise`.
    """
    offsets, depths = np.asarray(offsets, float), np.asarray(depths, float)
    bearings = 2.4 * np.arange(offsets.size) if bearings is None else np.asarray(bearings, float)
    rng = np.random.default_rng(seed)
    azimuth = (bearings[:, None] + np.pi - turned * rng.uniform(0, 7, depths.size)) % (2 * np.pi)
    wavelet = ricker(45, interval) if wavelet is None else wavelet
    options |= {"interval": interval, "sample_count": sample_count, "start": start}
    samples = [
        model_shot(earth, wavelet, depths, x, azimuth=a, seed=rng.integers(2**31), **options)
        for x, a in zip(offsets, azimuth, strict=True)
    ]
    sources = WELL + (offsets * [np.sin(bearings), np.cos(bearings)]).T
    rays = trace_rays(earth, offsets[:, None], receiver=depths)
    truth = rays.time, azimuth, rays.incidence
    return Modelled(np.array(samples), interval, start, depths, offsets, sources, *truth)


def oriented(vsp, index):
    """One shot of a project's VSP, as the Hodogram panel orients it."""
    return orient(load_shot(ShotRequest(Recording.of(vsp), index)), vsp.hodogram)
