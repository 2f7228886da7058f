"""The things that a project holds."""

from typing import Annotated, get_args

from pydantic import Field

from qdesk.project.items._base import Colour, DataFile, InputFile, Item, References
from qdesk.project.items._modelling import Synthetic
from qdesk.project.items._seismic import (
    Attribute,
    Cut,
    Horizon,
    Interpretation,
    Interval,
    Inversion,
    Measurement,
    QModel,
    Seismic,
    TrueModel,
)
from qdesk.project.items._tie import Tie
from qdesk.project.items._timelapse import Timelapse, Vintage
from qdesk.project.items._vsp import TraceEdits, Vsp
from qdesk.project.items._wells import PseudoWell, Well, WellPart, Zone

__all__ = [
    "ITEM_TYPES",
    "AnyItem",
    "Attribute",
    "Colour",
    "Cut",
    "DataFile",
    "Horizon",
    "InputFile",
    "Interpretation",
    "Interval",
    "Inversion",
    "Item",
    "Measurement",
    "PseudoWell",
    "QModel",
    "References",
    "Seismic",
    "Synthetic",
    "Tie",
    "Timelapse",
    "TraceEdits",
    "TrueModel",
    "Vintage",
    "Vsp",
    "Well",
    "WellPart",
    "Zone",
]

_Kinds = (
    Seismic
    | Horizon
    | Interval
    | Inversion
    | Attribute
    | QModel
    | Well
    | Zone
    | PseudoWell
    | Tie
    | Synthetic
    | Vsp
    | Timelapse
)
AnyItem = Annotated[_Kinds, Field(discriminator="kind")]
ITEM_TYPES: tuple[type[Item], ...] = get_args(_Kinds)
"""In the order of the project tree."""
