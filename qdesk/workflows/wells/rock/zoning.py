"""Which settings hold at each depth of a well."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

import numpy as np

from qdesk.core import BoolArray, FloatArray
from qdesk.project.items import Zone
from qdesk.project.settings.rocks import RockSettings, ZoneSettings

Spans = Iterable[tuple[float, float]]

# A zone that names its own mineral or fluid does not inherit the moduli typed for the well's.
_NAMED_BY = {
    "mineral_modulus": "mineral",
    "mineral_shear_modulus": "mineral",
    "mineral_density": "mineral",
    "hydrocarbon_modulus": "fluid",
}


def within(depths: FloatArray, spans: Spans) -> BoolArray:
    """Which of some increasing depths lie in any span, ends included."""
    tops, bases = np.fromiter(chain.from_iterable(spans), float).reshape(-1, 2).T
    firsts, stops = np.searchsorted(depths, tops), np.searchsorted(depths, bases, "right")
    inside = np.zeros(depths.size, bool)
    for first, stop in zip(np.ravel(firsts).tolist(), np.ravel(stops).tolist(), strict=True):
        inside[first:stop] = True
    return inside


def fill_in(first: FloatArray, second: FloatArray | float) -> FloatArray:
    """`first`, and `second` where that is missing."""
    missing = np.isnan(first)
    if np.ndim(second) and missing.all():
        return np.asarray(second)
    return np.where(missing, second, first) if missing.any() or not np.ndim(first) else first


class Zoning:
    """A well's settings, and its zones' over them. Where zones overlap, the later one wins.

    A setting that no zone changes stays one number, which keeps the arithmetic on it cheap.
    """

    def __init__(self, depths: FloatArray, settings: RockSettings, zones: Sequence[Zone]) -> None:
        self.settings = settings
        self._zones = [
            (within(depths, zone.spans), zone.settings)
            for zone in zones
            if zone.settings != ZoneSettings()
        ]

    def number(self, name: str) -> FloatArray:
        """A numeric setting at each depth; NaN where it is unset."""
        of_well = getattr(self.settings, name, None)
        values = np.asarray(np.nan if of_well is None else of_well)
        owner = _NAMED_BY.get(name)
        for inside, zone in self._zones:
            if (value := getattr(zone, name)) is not None:
                values = np.where(inside, value, values)
            elif owner and getattr(zone, owner) not in {None, getattr(self.settings, owner)}:
                values = np.where(inside, np.nan, values)
        return values

    def choice(self, name: str, choices: Sequence[str], automatic: Any) -> Any:
        """The index of a choice at each depth; `automatic` where it is unset."""
        chosen = getattr(self.settings, name)
        index = np.asarray(choices.index(chosen) if chosen else automatic)
        for inside, zone in self._zones:
            if chosen := getattr(zone, name):
                index = np.where(inside, choices.index(chosen), index)
        return index

    @property
    def pay(self) -> BoolArray:
        return np.any([inside for inside, zone in self._zones if zone.pay], axis=0)
