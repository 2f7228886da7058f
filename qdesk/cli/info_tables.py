"""What `qdesk info` says of the small tables: first breaks, Q models, layers and the like."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from qdesk.cli.output import Description
from qdesk.io.modelling import read_wavelet
from qdesk.io.qmodel import read_layers
from qdesk.io.stress import read_stress_curve
from qdesk.io.vsp import read_breaks
from qdesk.project.declaration import MS
from qdesk.workflows.modelling.items import layers_from

_MPA = 1e6


def _first_breaks(path: Path, flags: Mapping[str, Any]) -> Description:
    file = read_breaks(path)
    picked = file.times[file.times >= 0]
    times = f"{picked.min():g} to {picked.max():g} {file.unit or ''}" if picked.size else "none"
    table = {
        "Rows": f"{file.times.size:,}",
        "Times": times.strip(),
        "Shots": "" if file.shots is None else f"{np.unique(file.shots).size:,}",
    }
    return {"rows": file.times.size}, table, file.doubts


def _q_model(path: Path, flags: Mapping[str, Any]) -> Description:
    layers = read_layers(path)
    table = {f"Layer {n}": f"top {x.top}, {_listed(x.values)}" for n, x in enumerate(layers, 1)}
    return {"rows": len(layers)}, table, ()


def _layers(path: Path, flags: Mapping[str, Any]) -> Description:
    layers = layers_from(path)
    depth, speeds = sum(x.thickness for x in layers[:-1]), [x.vp for x in layers]
    table = {
        "Layers": f"{len(layers):,}",
        "Last top": f"{depth:.1f} m",
        "Vp": f"{min(speeds):.0f} to {max(speeds):.0f} m/s",
    }
    return {"rows": len(layers)}, table, ()


def _stress_curve(path: Path, flags: Mapping[str, Any]) -> Description:
    curve, doubts = read_stress_curve(path)
    low, high = curve.pressures[[0, -1]] / _MPA
    table = {"Pressures": f"{curve.pressures.size:,}, from {low:g} to {high:g} MPa"}
    return {"rows": curve.pressures.size}, table, doubts


def _wavelet(path: Path, flags: Mapping[str, Any]) -> Description:
    samples, interval = read_wavelet(path)
    table = {"Samples": f"{samples.size:,} at {interval * MS:g} ms, centred on time zero"}
    return {"samples": samples.size, "interval_ms": interval * MS}, table, ()


def _listed(values: Mapping[str, float]) -> str:
    return ", ".join(f"{name} {value:g}" for name, value in values.items())


DESCRIBE_TABLE: Mapping[str, Callable[[Path, Mapping[str, Any]], Description]] = {
    "first-breaks": _first_breaks,
    "q-model": _q_model,
    "layers": _layers,
    "stress-curve": _stress_curve,
    "wavelet": _wavelet,
}
