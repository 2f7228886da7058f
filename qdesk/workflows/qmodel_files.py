"""Q models to and from files: a table of layers with its horizons beside it, or a Q volume."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from qdesk import __version__
from qdesk.core import FloatArray, InputError, IntArray, Section
from qdesk.io.files import Progress
from qdesk.io.kinds import is_kind, refuse_other_kinds
from qdesk.io.qmodel import LayerRow, read_layers, write_layers
from qdesk.project.declaration import MS, Level
from qdesk.project.document import Project
from qdesk.project.history import Change
from qdesk.project.items import Horizon, Seismic
from qdesk.project.settings.compensation import HIGHEST_Q, Layer, TypedLayer
from qdesk.project.settings.reading import ReadingSettings
from qdesk.workflows import exchange, qmodels
from qdesk.workflows.compensation import CompensationRequest, Compensator, own_times
from qdesk.workflows.level_files import LevelReader
from qdesk.workflows.levels import Surface
from qdesk.workflows.qlayers import Placed
from qdesk.workflows.streaming import ALL_CORES, Workers, stream
from qdesk.workflows.survey import Source, open_survey, source_of

_MAPS_LOST = "A table holds each layer's mean Q. Export a Q volume to keep the maps."


@dataclass(frozen=True)
class ModelFile:
    """What a file gives: layers, or a volume."""

    path: Path
    layers: tuple[Placed, ...] = ((Surface(0), Layer()),)
    volume: Source | None = None


def read_model(path: Path, levels: LevelReader) -> ModelFile:
    """The kind of file is told from its content."""
    levels.files.append(path)
    if is_kind(path, "seismic"):
        return ModelFile(path, volume=source_of(path, ReadingSettings()))
    refuse_other_kinds(path, "q-model")
    layers = []
    for row in read_layers(path):
        try:
            layer = TypedLayer().but(**row.values).layer
        except InputError as error:
            raise InputError(f"{path.name}, line {row.line}: {error}") from error
        layers.append((levels.read(row.top, path.name, path.parent), layer))
    return ModelFile(path, tuple(layers))


def adding_model(snapshot: Project, seismic: Seismic, file: ModelFile) -> Change:
    """A new model, with the horizons or the volume that the project lacks for it."""

    def add(project: Project) -> Project:
        if project.find(Seismic, seismic.id) is None:
            return project
        layers, volume = [], None
        for top, layer in file.layers:
            project, level = _as_level(project, seismic, top)
            layers.append(layer.but(top=level))
        if file.volume:
            known = (x for x in project.all(Seismic) if x.path == file.volume.path)
            volume = next(known, None) or exchange.seismic_item(project, file.volume)
            project = project.with_item(volume)
        model = qmodels.new_model(project, seismic)
        return project.with_item(
            model.but(
                name=project.free_name(file.path.stem, seismic.id),
                layers=tuple(layers),
                settings=model.settings.but(start=layers[0].top),
                volume=volume.id if volume else None,
            )
        )

    return Change(add, snapshot.new_id("q-model"))


def export_layers(request: CompensationRequest, path: Path, inputs: Sequence[Path]) -> list[str]:
    """Write the table, and beside it a file for each horizon. Returns any warnings."""
    if request.volume:
        raise InputError("This model has no layers in use. Export it as a Q volume.")
    survey, rows, horizons = open_survey(request.source), [], {}
    tops = [request.start, *(top for top, _ in request.layers[1:])]
    for number, (top, (_, layer)) in enumerate(zip(tops, request.layers, strict=True), 1):
        name = f"{top.time * MS:.10g}"
        if top.picks:
            name = f"{exchange.file_stem(f'{path.stem} {number} {top.name}')}.csv"
            horizons[path.with_name(name)] = (
                top.name,
                top.picks.but(times=top.picked(top.picks.traces)),
            )
        rows.append(LayerRow(name, _columns(layer, request.settings.scale)))
    for each in horizons:
        exchange.refuse_inputs(each, list(inputs))
        if each.exists() and not path.exists():  # replacing a table is consent for its horizons
            raise InputError(f"{each.name} is in the way of a horizon. Choose another name.")
    for each, (name, picks) in horizons.items():
        exchange.export_horizon(each, name, picks, survey)
    write_layers(path, rows)
    return [_MAPS_LOST] * any(layer.variation for _, layer in request.layers)


def export_volume(
    request: CompensationRequest, path: Path, progress: Progress, workers: Workers = ALL_CORES
) -> None:
    """Interval Q on every sample, as SEG-Y with the seismic's headers."""
    compensator = Compensator.of(request)
    notes = [f"INTERVAL Q BY QDESK {__version__}", "ZERO WHERE NOTHING ATTENUATES"]
    stream(compensator.survey, path, partial(_interval_q, compensator), notes, progress, workers)


def _interval_q(
    compensator: Compensator, traces: IntArray, samples: FloatArray, starts: FloatArray
) -> FloatArray:
    times = own_times(Section(samples, compensator.survey.file.interval), starts)
    losses = compensator.inverse_q(traces, times)
    return np.where(losses > 1 / HIGHEST_Q, 1 / np.maximum(losses, 1 / HIGHEST_Q), np.float32(0))


def _columns(layer: Layer, scale: float) -> dict[str, float]:
    values = {"q": layer.q * scale}
    if layer.qs:
        values |= {"qs": layer.qs * scale, "vp_vs": layer.vp_vs}
    return values | ({"gamma": layer.gamma} if layer.gamma else {})


def _as_level(project: Project, seismic: Seismic, top: Surface) -> tuple[Project, Level]:
    if (picks := top.picks) is None:
        return project, Level(time=top.time)
    for horizon in project.all(Horizon, seismic.id):
        same_traces = np.array_equal(horizon.picks.traces, picks.traces)
        if same_traces and np.allclose(horizon.picks.times, picks.times, rtol=0, atol=1e-5):
            return project, Level(horizon=horizon.id)
    horizon = project.new_horizon(seismic.id, top.name).but(picks=picks)
    return project.with_item(horizon), Level(horizon=horizon.id)
