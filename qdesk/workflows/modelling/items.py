"""New synthetics, and edits to their layers."""

import math
from pathlib import Path

from pydantic import ValidationError

from qdesk.core import InputError
from qdesk.io.modelling import read_earth_layers
from qdesk.project.declaration import first_problem
from qdesk.project.document import Project
from qdesk.project.items import PseudoWell, Synthetic, Well
from qdesk.project.settings.modelling import EarthLayer
from qdesk.workflows.wells.qlogs import FluidClass, QLogRequest, compute_q_logs
from qdesk.workflows.wells.rock.zoning import within
from qdesk.workflows.wells.zones import new_pseudo_well

_PAY_SHARE = 0.2


def new_synthetic(project: Project, source: Well | PseudoWell | None = None) -> Synthetic:
    """Of a well or a pseudo-well, or else of a few layers to start from."""
    name = project.free_name(f"{source.name} synthetic" if source else "Layers")
    return with_source(Synthetic(id=project.new_id("synthetic"), name=name), source)


def with_source(item: Synthetic, source: Well | PseudoWell | None) -> Synthetic:
    """The target is kept only within one well, since its depths mean nothing elsewhere."""
    well = source.owner if source else None
    if well != item.well:
        item = item.but(compared=None, settings=item.settings.but(target=None))
    return item.but(well=well, pseudo=source.id if isinstance(source, PseudoWell) else None)


def other_fluid(project: Project, well: Well, depths: tuple[float, float] | None) -> PseudoWell:
    """With brine between those depths if they hold pay, and otherwise with gas."""
    logs = compute_q_logs(QLogRequest.of(project, well))
    pay = logs.classes[within(logs.depths, [depths or (-math.inf, math.inf)])] >= FluidClass.GAS
    fluid = "brine" if pay.sum() > _PAY_SHARE * pay.size else "gas"
    pseudo = new_pseudo_well(project, well)
    return pseudo.but(
        name=project.free_name(f"With {fluid}", well.id),
        settings=pseudo.settings.but(depths=depths, fluid=fluid),
    )


def layers_from(path: Path) -> tuple[EarthLayer, ...]:
    layers = []
    for number, values in enumerate(read_earth_layers(path), 1):
        try:
            layers.append(EarthLayer.model_validate(values))
        except ValidationError as error:
            raise InputError(f"{path.name}, layer {number}: {first_problem(error)}") from error
    return tuple(layers)


def with_layer(item: Synthetic, index: int, layer: EarthLayer) -> Synthetic:
    return item.but(layers=(*item.layers[:index], layer, *item.layers[index + 1 :]))


def split_layer(item: Synthetic, index: int) -> Synthetic:
    """Into two like it, with nothing below them moved."""
    layer = item.layers[index]
    half = layer if index == len(item.layers) - 1 else layer.but(thickness=layer.thickness / 2)
    return item.but(layers=(*item.layers[:index], half, half, *item.layers[index + 1 :]))


def without_layer(item: Synthetic, index: int) -> Synthetic:
    if len(item.layers) <= 2:
        raise InputError("An earth needs two layers to reflect anything.")
    return item.but(layers=(*item.layers[:index], *item.layers[index + 1 :]))
