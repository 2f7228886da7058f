"""A well's Q logs as a layered earth."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core import FloatArray, InputError
from qdesk.core.modelling import Earth, upscale
from qdesk.core.rockphysics import gardner_density
from qdesk.core.wells import sonic_time
from qdesk.project.logs import Role
from qdesk.workflows.wells.curves import measured
from qdesk.workflows.wells.levels import cleaned
from qdesk.workflows.wells.paths import WellPath
from qdesk.workflows.wells.qlogs import QLogs, compute_q_logs

_THINNEST = 1e-3
"""Metres of vertical depth. A hole that runs level adds no layers."""
_DRIFT_SPAN = 0.04
"""Seconds over which drift is smoothed, so that a checkshot's scatter reflects nothing."""
_MOST_DRIFT = 2.0
_LONG_GAP = 10.0  # m
_VS_OVER_VP = 0.5, 0.75
"""Where none is known, and at most."""
_MOST_LOSS = 0.5
_SPIKED_WITH = {"VP": (Role.VP,), "VS": (Role.VP,), "RHOB": (Role.VP, Role.DENSITY)}


@dataclass(frozen=True, eq=False)
class WellEarth:
    """Layers whose depth is vertical, from the seismic datum."""

    earth: Earth
    path: WellPath
    datum: float
    """The subsea depth of the earth's depth zero, m."""
    notes: tuple[str, ...]
    """What had to be assumed."""

    def depth_of(self, measured_depth: ArrayLike) -> FloatArray:
        """The earth's depth at a measured depth."""
        return self.path.deepest(measured_depth) - self.path.datum - self.datum

    def measured_depth(self, depth: ArrayLike) -> FloatArray:
        return self.path.depth_at_subsea(np.add(depth, self.datum))


def earth_from_logs(
    logs: QLogs, *, block: float | None = None, overburden_q: float | None = None
) -> WellEarth:
    """One layer for each sample, or for each `block` m, under one for the unlogged overburden.

    Gaps and spikes are bridged. Velocities follow the well's drift, so that times agree with its
    `WellPath`; a pseudo-well takes its parent's drift, and so keeps its fluid's delay. The
    overburden's Q is by default the median of the log.
    """
    well = logs.request.well
    path, datum = WellPath.of(well), -well.site.seismic_datum
    in_situ = compute_q_logs(replace(logs.request, pseudo=None)) if logs.request.pseudo else logs
    depth = path.deepest(logs.depths) - path.datum - datum
    below_datum = (depth >= 0) & ~(path.time(logs.depths) < 0)
    known = np.flatnonzero(np.isfinite(_values(in_situ, "VP")) & below_datum)
    rows = np.arange(known[0], known[-1] + 1) if known.size else known
    rows = rows[np.unique(np.floor(depth[rows] / _THINNEST), return_index=True)[1]]
    if rows.size < 2:
        raise InputError(f"{logs.request.name} has no velocities below the seismic datum.")
    depth, notes = depth[rows], []

    def bridged(values: FloatArray, name: str, otherwise: ArrayLike) -> FloatArray:
        present = np.isfinite(values)
        if not present.any():
            notes.append(f"No {name} is known, so a typical one is used.")
            return np.broadcast_to(otherwise, depth.shape)
        gaps = np.diff(np.concatenate([depth[:1], depth[present], depth[-1:]]))
        if missing := gaps[gaps > _LONG_GAP].sum():
            notes.append(f"{missing:,.0f} m without {name} are bridged.")
        return np.interp(depth, depth[present], values[present])

    def log(mnemonic: str) -> FloatArray:
        return _despiked(logs, mnemonic)[rows]

    vp = 1 / bridged(1 / log("VP"), "velocity", np.nan)
    # Bridged as departures from what Vp suggests, so that a gap keeps the sonic's reflections.
    typical = gardner_density(vp)
    density = typical * bridged(log("RHOB") / typical, "density", 1.0)
    shear = bridged(log("VS") / vp, "S velocity", _VS_OVER_VP[0]).clip(0, _VS_OVER_VP[1])
    losses = [_loss(depth, log(mnemonic)) for mnemonic in ("INVQP", "INVQS")]
    if not np.isfinite(log("INVQP")).any():
        notes.append("The logs give no Q, so the logged rock is elastic.")

    if path.time_source:
        times = path.time(logs.depths[rows])
        own = sonic_time(depth, _despiked(in_situ, "VP")[rows])
        vp = vp / _drift(own, times)
    else:
        times = 2 * depth / np.median(vp[:100])
        notes.append(
            "The well has no time, so the rock above the logs is taken to be like their top."
        )
    # Each sample's layer reaches halfway to its neighbours.
    tops = np.append(depth[0], (depth[1:] + depth[:-1]) / 2)
    columns = np.array([np.append(np.diff(tops), 1), vp, shear * vp, density, *losses])
    buried = bool(depth[0] > _THINNEST and times[0] > 0)
    if buried:
        velocity = 2 * depth[0] / times[0]
        loss = [1 / overburden_q] * 2 if overburden_q else np.median(losses, axis=1)
        above = [depth[0], velocity, velocity * np.median(shear[:100]), np.median(density[:100])]
        columns = np.column_stack([[*above, *loss], columns])
    thickness, vp, vs, density, inverse_qp, inverse_qs = columns
    earth = Earth(thickness, vp, vs, density, inverse_qp, inverse_qs, overburden=buried)
    return WellEarth(blocked(earth, block) if block else earth, path, datum, tuple(notes))


def blocked(earth: Earth, block: float) -> Earth:
    """Upscaled, with the times that it had: a checkshot already holds the delay of thin beds."""
    coarse, first = upscale(earth, block), int(earth.overburden)
    own, tops = coarse.times[first:] - coarse.times[first], coarse.tops[first:]
    if own.size < 2:
        return coarse
    factor = np.append(np.ones(first), _drift(own, np.interp(tops, earth.tops, earth.times)))
    return replace(coarse, vp=coarse.vp / factor, vs=coarse.vs / factor)


def _values(logs: QLogs, mnemonic: str) -> FloatArray:
    return logs.logs[mnemonic].values if mnemonic in logs.logs else logs.depths * np.nan


def _despiked(logs: QLogs, mnemonic: str) -> FloatArray:
    """With gaps where the well's calibration finds spikes in a log that this may come from."""
    well, values = logs.request.well, _values(logs, mnemonic)
    for role in _SPIKED_WITH.get(mnemonic, ()):
        if (clean := cleaned(well.logs, role, well.calibration)) is not None:
            raw = measured(well)[role]
            values = np.where(np.isfinite(raw) & ~np.isclose(raw, clean), np.nan, values)
    return values


def _loss(depth: FloatArray, inverse_q: FloatArray) -> FloatArray:
    """Bridged, but with the median across long gaps, lest a reservoir's loss be spread there."""
    present = np.isfinite(inverse_q)
    if not present.any():
        return np.zeros(depth.size)
    edges = np.concatenate([[-np.inf], depth[present], [np.inf]])
    long = ~present & (np.diff(edges)[np.searchsorted(edges, depth) - 1] > _LONG_GAP)
    bridged = np.interp(depth, depth[present], inverse_q[present])
    return np.where(long, np.median(inverse_q[present]), bridged).clip(0, _MOST_LOSS)


def _drift(own: FloatArray, times: FloatArray) -> FloatArray:
    """The smooth factor on slowness that turns a log's own times, from zero, into those given."""
    grid = np.linspace(0, own[-1], max(round(own[-1] / _DRIFT_SPAN), 1) * 16 + 1)
    window = np.hanning(33)
    # Odd reflection keeps the times at both ends.
    padded = np.pad(np.interp(grid, own, times), 16, "reflect", reflect_type="odd")
    smooth = np.convolve(padded, window / window.sum(), "valid")
    return np.interp(own, grid, np.gradient(smooth, grid)).clip(1 / _MOST_DRIFT, _MOST_DRIFT)
