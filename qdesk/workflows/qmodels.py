"""Building and editing layered Q models.

A model's first layer always begins at its start level, so that layer's own top is not used.
"""

from collections.abc import Sequence

import numpy as np

from qdesk.core import InputError
from qdesk.project.declaration import Level, find_declared
from qdesk.project.document import Project
from qdesk.project.history import Change
from qdesk.project.items import Horizon, Interval, QModel, Seismic
from qdesk.project.settings.compensation import CompensationSettings, Layer
from qdesk.workflows.compensation_record import NamedLevel, Record
from qdesk.workflows.estimation import EstimateRequest, IntervalResult, estimate_interval

_SAME_TIME = 0.002
_NEW_LAYER_BELOW = 0.4


def new_model(project: Project, seismic: Seismic, q: float = 100.0) -> QModel:
    return QModel(
        id=project.new_id("q-model"),
        name=project.free_name("Q model", seismic.id),
        seismic=seismic.id,
        layers=(new_layer(Level(), q),),
    )


def model_of(project: Project, seismic: Seismic, source: str, layers: Sequence[Layer]) -> QModel:
    """A new model named after its source, which starts at its first layer's top."""
    model = new_model(project, seismic)
    return model.but(
        name=project.free_name(f"From {source}", seismic.id),
        layers=tuple(layers),
        settings=model.settings.but(start=layers[0].top),
    )


def putting(model: QModel) -> Change:
    return Change(lambda live: live.with_item(model), model.id)


def with_layer(project: Project, model: QModel, index: int, layer: Layer) -> tuple[QModel, int]:
    """The model with a layer replaced or appended, in order of time, and where that layer went."""
    layers = [*model.layers[:index], layer, *model.layers[index + 1 :]]
    order = [0, *sorted(range(1, len(layers)), key=lambda i: project.typical_time(layers[i].top))]
    return model.but(layers=tuple(layers[i] for i in order)), order.index(index)


def top_of(model: QModel, index: int) -> Level:
    return model.layers[index].top if index else model.settings.start


def with_top(project: Project, model: QModel, index: int, top: Level) -> tuple[QModel, int]:
    """The model with a layer's top moved, and where that layer went."""
    if index == 0:
        return model.but(settings=model.settings.but(start=top)), 0
    return with_layer(project, model, index, model.layers[index].but(top=top))


def split_layer(project: Project, model: QModel, index: int, end: float) -> tuple[QModel, int]:
    """Add a boundary inside a layer; `end` is the end of the record, s."""
    times = [project.typical_time(top_of(model, each)) for each in range(len(model.layers))]
    below = times[index + 1] if index + 1 < len(times) else max(end, times[-1] + _NEW_LAYER_BELOW)
    layer = model.layers[index].but(top=Level(time=round((times[index] + below) / 2, 2)))
    return with_layer(project, model, len(model.layers), layer)


def without_layer(model: QModel, index: int) -> QModel:
    return model.but(layers=model.layers[:index] + model.layers[index + 1 :])


def with_interval(project: Project, model: QModel, result: IntervalResult) -> QModel:
    """The model with a measured Q between an interval's levels, and as it was elsewhere."""
    settings, estimate = result.request.settings, result.estimate
    if not estimate.resolved:
        raise InputError("This interval's Q is not resolved, so it cannot go into a Q model.")
    return with_span(project, model, new_layer(settings.top, estimate.q), settings.base)


def with_span(project: Project, model: QModel, inside: Layer, end: Level) -> QModel:
    """The model with a layer that reaches down to `end`, and as it was elsewhere."""
    top, base = project.typical_time(inside.top), project.typical_time(end)
    first, *others = model.layers
    times = [project.typical_time(layer.top) for layer in others]
    timed = list(zip(times, others, strict=True))
    above = [first, *(layer for time, layer in timed if time < top - _SAME_TIME)]
    resumed = [first, *(layer for time, layer in timed if time <= base + _SAME_TIME)][-1]
    below = [layer for time, layer in timed if time > base + _SAME_TIME]
    if top <= project.typical_time(model.settings.start) + _SAME_TIME:
        above = []
    return model.but(layers=(*above, inside, resumed.but(top=end), *below), volume=None)


def filled_from_intervals(project: Project, model: QModel) -> QModel:
    """The model with its layers replaced by the resolved intervals of its seismic.

    Where intervals overlap the thinner holds. Rock that none covers takes their mean 1/Q,
    weighted by thickness.
    """
    results = _resolved(project, project.all(Interval, model.seismic))
    if not results:
        raise InputError("No interval has a resolved Q yet. Measure one under Attenuation.")
    estimates = [result.estimate for result in results]
    mean = np.average([x.inverse_q for x in estimates], weights=[x.separation for x in estimates])
    model = model.but(layers=(new_layer(Level(), 1 / float(mean)),))
    for result in sorted(results, key=lambda result: -result.estimate.separation):
        model = with_interval(project, model, result)
    return model


def _resolved(project: Project, intervals: Sequence[Interval]) -> list[IntervalResult]:
    results = []
    for interval in intervals:
        try:
            results.append(estimate_interval(EstimateRequest.of(project, interval)))
        except InputError:  # its own panel says why; here it is simply not resolved
            continue
    return [result for result in results if result.estimate.resolved]


def new_layer(top: Level, q: float) -> Layer:
    limits = find_declared(Layer, "q").setting.limits
    assert limits is not None
    return Layer(top=top, q=float(np.clip(round(q), *limits)))


def layer_text(layer: Layer, settings: CompensationSettings) -> str:
    """The layer as it is applied, in a few words."""
    qp, qs = (f"{round(q * settings.scale, 1):g}" for q in (layer.q, layer.qs or layer.q))
    parts = [f"Qp {qp}, Qs {qs}" if settings.wave == "ps" else f"Q {qp}"]
    parts += [f"gamma {layer.gamma:g}"] * bool(layer.gamma) + ["mapped"] * bool(layer.variation)
    return ", ".join(parts)


def scaled(model: QModel, factor: float) -> QModel:
    """With every Q multiplied: in the layers, where it can be seen, unless a volume gives it."""
    if model.volume:
        return model.but(settings=model.settings.but(scale=model.settings.scale * factor))

    def times(q: float) -> float:
        return new_layer(Level(), q * factor).q

    layers = (x.but(q=times(x.q), qs=x.qs and times(x.qs)) for x in model.layers)
    return model.but(layers=tuple(layers))


def undoing(project: Project, seismic: Seismic, record: Record | None) -> QModel:
    """A model that takes an earlier compensation off, filled in as far as the record goes."""

    def level(named: NamedLevel) -> Level:
        ids = {each.name: each.id for each in project.all(Horizon, seismic.id)}
        if named.horizon and named.horizon not in ids:
            raise InputError(
                f"The compensation followed the horizon {named.horizon}. Import that first."
            )
        return Level(time=named.time, horizon=ids.get(named.horizon or ""))

    model = new_model(project, seismic).but(name=project.free_name("Undo", seismic.id))
    if record is None:
        return model.but(settings=model.settings.but(action="undo"))
    first, *others = record.layers or [(record.start, Layer())]
    layers = first[1], *(layer.but(top=level(top)) for top, layer in others)
    return model.but(layers=layers, settings=record.settings.but(start=level(record.start)))
