"""A three-component VSP in the demo's well, modelled through its logs blocked into units.

Depths are below sea level, where the shots are fired.
"""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from qdesk.core import FloatArray
from qdesk.core.modelling import Dispersion, Earth, ricker
from qdesk.core.vsp import ExtraLoss, model_shot
from qdesk.demo import earth, survey, well
from qdesk.demo.vsp_beds import bed_reflections
from qdesk.io.segy import write_vsp
from qdesk.project.document import Project
from qdesk.project.items import Vsp, Well
from qdesk.project.settings.vsp import VspSettings
from qdesk.workflows.vsp.shots import data_files

FILE = "demo_vsp.sgy"
DEPTHS = np.arange(405.0, 2056, 15)
OFFSETS = np.array([80.0, *range(200, 1201, 100), 1200])
BEARINGS = np.radians(40 + 137.5 * np.arange(OFFSETS.size)) % (2 * np.pi)
_SAMPLES = 751
_NOISE = 0.01  # of the weakest direct wave's peak
_COUPLING = 0.03  # standard deviation among levels
_GAIN = 1e7
_MUD = 600.0, 1900.0  # Vs and density above the logs
_WATER_DENSITY = 1025.0
_SEED = 1917


class _Unit(NamedTuple):
    name: str
    top: float
    """Two-way time, s."""
    gamma1: float = 0.0
    gamma3: float = 0.0
    kappa3: float = 0.0


@dataclass(frozen=True, eq=False)
class Model:
    names: tuple[str, ...]
    layers: Earth
    loss: ExtraLoss
    headings: FloatArray
    """Of the tool's X at each level, radians clockwise from north."""
    coupling: FloatArray


def model_of(hole: well.Borehole) -> Model:
    """Each unit has the checkshot's time across it, the seismic's Q and the logs' mean rock."""
    gas_top, gas_base = well.pay_times(well.BODIES[1])
    units = (
        _Unit("Water", 0.0),
        _Unit("Mud", well.time_of(earth.SEABED)),
        _Unit("Upper shale", float(hole.times[0]), 0.2),
        _Unit("Lower shale", well.time_of(earth.MARKER), 0.3, -1.0, 0.03),
        _Unit("Seal", well.time_of(earth.SEAL), 0.4, -2.0, 0.06),
        _Unit("Gas sand", gas_top, 1.0),
        _Unit("Deep shale", gas_base, 0.4, -1.5, 0.04),
        _Unit("Chalk", well.time_of(earth.CARBONATE), 0.2),
    )
    names, *columns = zip(*units, strict=True)
    tops, gamma1, gamma3, kappa3 = np.array(columns)
    times = np.append(tops, hole.times[-1])
    logged = np.interp(times[2:], hole.times, hole.depths) - well.KELLY_BUSHING
    thickness = np.diff([0, times[1] * well.WATER_VELOCITY / 2, *logged])
    vp = 2 * thickness / np.diff(times)

    def blocked(mnemonic: str) -> FloatArray:
        unit = np.searchsorted(tops[3:], hole.times)
        return np.bincount(unit, hole.curves[mnemonic][2]) / np.bincount(unit)

    vs = [0, _MUD[0], *(vp[2:] * blocked("DT") / blocked("DTS"))]
    density = [_WATER_DENSITY, _MUD[1], *(1000 * blocked("RHOB"))]
    starts, losses = (each[:, 0] for each in earth.attenuation(np.array([earth.CREST])))
    inverse_q = np.append(0, losses)[np.searchsorted(starts, (times[:-1] + times[1:]) / 2)]
    rng = np.random.default_rng(_SEED)
    return Model(
        names,
        Earth(thickness, vp, vs, density, inverse_q, inverse_q.clip(max=losses[1])),
        ExtraLoss(gamma1, gamma3, kappa3),
        headings=np.cumsum(rng.normal(0.12, 0.3, DEPTHS.size)) % (2 * np.pi),
        coupling=rng.normal(1, _COUPLING, DEPTHS.size),
    )


def write_survey(folder: Path, model: Model, notes: list[str]) -> None:
    wavelet = _GAIN * ricker(survey.PEAK_FREQUENCY, survey.FINE_INTERVAL)
    shots = [
        model_shot(
            model.layers,
            wavelet,
            DEPTHS,
            offset,
            interval=survey.FINE_INTERVAL,
            sample_count=_SAMPLES,
            loss=model.loss,
            dispersion=Dispersion("futterman", survey.PEAK_FREQUENCY),
            reflections=True,
            conversions=True,
            azimuth=bearing + np.pi - model.headings,
            coupling=model.coupling,
            noise=_NOISE,
            seed=_SEED + index,
        )
        for index, (offset, bearing) in enumerate(zip(OFFSETS, BEARINGS, strict=True))
    ]
    for shot, offset, bearing in zip(shots, OFFSETS, BEARINGS, strict=True):
        beds = bed_reflections(model.layers, model.loss.gamma1, wavelet, DEPTHS, offset, _SAMPLES)
        turn = bearing + np.pi - model.headings
        shares = model.coupling * np.array([np.ones_like(turn), np.cos(turn), np.sin(turn)])
        shot += beds[:, [0, 1, 1]] * shares.T[..., None]
    x, y = (float(each[0]) for each in survey.coordinates(np.array([earth.CREST])))
    write_vsp(
        folder / FILE,
        np.array(shots),
        interval=survey.FINE_INTERVAL,
        depths=DEPTHS,
        sources=np.column_stack([x + OFFSETS * np.sin(BEARINGS), y + OFFSETS * np.cos(BEARINGS)]),
        well=(x, y),
        notes=[*notes, "DEPTHS ARE BELOW SEA LEVEL"],
    )


def with_vsp(project: Project, folder: Path) -> Project:
    settings = VspSettings(well=project.all(Well)[0].id)
    files = data_files([folder / FILE])
    return project.with_item(
        Vsp(id=project.new_id("vsp"), name="Demo VSP", files=files, settings=settings)
    )


def true_values(model: Model) -> dict[str, object]:
    layers, loss = model.layers, model.loss
    return {
        "layers": _rows(
            name=model.names,
            top_m=layers.tops.round(2),
            velocity_m_s=layers.vp.round(1),
            inverse_q=layers.inverse_qp.round(6),
            gamma_per_s=loss.gamma1,
            gamma3_per_s=loss.gamma3,
            kappa3=loss.kappa3,
        ),
        "shots": _rows(
            shot=np.arange(OFFSETS.size) + 1,
            offset_m=OFFSETS,
            bearing_deg=np.degrees(BEARINGS).round(2),
        ),
        "levels": _rows(
            depth_m=DEPTHS,
            heading_deg=np.degrees(model.headings).round(2),
            coupling=model.coupling.round(4),
        ),
    }


def _rows(**columns: object) -> list[dict[str, object]]:
    rows = zip(*(np.asarray(each).tolist() for each in columns.values()), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in rows]
