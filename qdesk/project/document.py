"""The project as one immutable value. Every edit makes a new one."""

import itertools
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Self, TypeVar

from pydantic import model_validator

from qdesk.project.declaration import MS, Frozen, Level, Settings, declared, find_declared
from qdesk.project.items import (
    AnyItem,
    Attribute,
    Horizon,
    Interval,
    Item,
    QModel,
    References,
)
from qdesk.project.settings.export import ReportSettings

ItemT = TypeVar("ItemT", bound=Item)
SettingsT = TypeVar("SettingsT", bound=Settings)

# Okabe and Ito's palette, without the green that intervals wear.
HORIZON_COLOURS = ("#56b4e9", "#e69f00", "#cc79a7", "#f0e442", "#d55e00", "#3d8fe0")


class Project(Frozen):
    items: tuple[AnyItem, ...] = ()
    report: ReportSettings = ReportSettings()
    omitted: tuple[str, ...] = ()
    """Ids of the items that the report leaves out."""

    @model_validator(mode="after")
    def _references_hold(self) -> Self:
        if len({item.id for item in self.items}) < len(self.items):
            raise ValueError("two items share an id")
        for item in self.items:
            horizons: References = tuple((Horizon, each) for each in _horizons_used(item))
            for kind, other in (*item.parents, *item.uses, *horizons):
                if other is not None and not self.find(kind, other):
                    raise ValueError(f"{item.id} needs a {kind.noun} that is not in the project")
        return self

    def find(self, kind: type[ItemT], item_id: str | None) -> ItemT | None:
        return next((x for x in self.items if x.id == item_id and isinstance(x, kind)), None)

    def get(self, kind: type[ItemT], item_id: str) -> ItemT:
        if (item := self.find(kind, item_id)) is None:
            raise KeyError(item_id)
        return item

    def all(self, kind: type[ItemT], seismic: str | None = None) -> list[ItemT]:
        """Items of a kind; of one seismic or well, if that is given."""
        return [
            item for item in self.items if isinstance(item, kind) and seismic in {None, item.owner}
        ]

    @property
    def data_paths(self) -> list[Path]:
        """The files that hold the items' samples, which nothing may overwrite."""
        return [file.path for item in self.items for file in item.data_files]

    def with_item(self, item: Item) -> Self:
        """With the item added, or in place of the one that has its id."""
        items: dict[str, Item] = {each.id: each for each in self.items}
        return self.but(items=tuple((items | {item.id: item}).values()))

    def without(self, item: Item) -> Self:
        """Without the item. Levels on a removed horizon stay where they were, as constant times."""
        rest = [x for x in self.items if item.id not in {x.id, *(other for _, other in x.parents)}]
        if isinstance(item, Horizon):
            rest = [_detached(each, item) for each in rest]
        for gone in {each.id for each in self.items} - {each.id for each in rest}:
            rest = [each.forgetting(gone) for each in rest]
        # Its id is free again, and the next item to take it must not inherit the omission.
        omitted = tuple(each.id for each in rest if each.id in self.omitted)
        return self.but(items=tuple(rest), omitted=omitted)

    def new_id(self, prefix: str) -> str:
        taken = {item.id for item in self.items}
        return next(x for n in itertools.count(1) if (x := f"{prefix}-{n}") not in taken)

    def free_name(self, wanted: str, seismic: str | None = None) -> str:
        """`wanted`, numbered if need be so that no other item has it; on one seismic, if given."""
        taken = {item.name for item in self.all(Item, seismic)}
        names = itertools.chain([wanted], (f"{wanted} {n}" for n in itertools.count(2)))
        return next(name for name in names if name not in taken)

    def new_horizon(self, seismic: str, name: str | None = None) -> Horizon:
        """A horizon with no picks, a free name and the least used colour."""
        others = self.all(Horizon, seismic)
        used = [horizon.colour for horizon in others]
        numbered = (f"Horizon {n}" for n in itertools.count(len(others) + 1))
        name = name or next(x for x in numbered if x == self.free_name(x, seismic))
        return Horizon(
            id=self.new_id("horizon"),
            name=self.free_name(name, seismic),
            seismic=seismic,
            colour=min(HORIZON_COLOURS, key=used.count),
        )

    def level_name(self, level: Level) -> str:
        if level.horizon is None:
            return f"{level.time * MS:.0f} ms"
        offset = round(level.time * MS)
        suffix = f" {'+' if offset > 0 else '−'} {abs(offset)} ms" if offset else ""
        return self.get(Horizon, level.horizon).name + suffix

    def typical_time(self, level: Level) -> float:
        """A level's mean time, s."""
        return level.time + (
            self.get(Horizon, level.horizon).picks.mean_time if level.horizon else 0
        )

    def title(self, item: Item) -> str:
        """The name to show."""
        if isinstance(item, Interval) and not item.name:
            return f"{self.level_name(item.settings.top)} – {self.level_name(item.settings.base)}"
        if isinstance(item, Attribute) and not item.name:
            return find_declared(type(item.settings), "name").text(item.settings.name)
        return item.name


def _horizons_used(item: AnyItem) -> Iterator[str]:
    others = (*item.layers, item.judging) if isinstance(item, QModel) else ()
    for settings in filter(None, (item.settings, *others)):
        for field in declared(type(settings)):
            value = getattr(settings, field.name)
            reference = value.horizon if field.kind == "level" else value
            if field.kind in {"level", "horizon"} and reference is not None:
                yield reference


def _detached(item: AnyItem, horizon: Horizon) -> AnyItem:
    def detach(settings: SettingsT) -> SettingsT:
        changes: dict[str, Any] = {}
        for field in declared(type(settings)):
            value = getattr(settings, field.name)
            if field.kind == "level" and value.horizon == horizon.id:
                changes[field.name] = Level(time=value.time + horizon.picks.mean_time)
            elif field.kind == "horizon" and value == horizon.id:
                changes[field.name] = None
        return settings.but(**changes)

    if isinstance(item, QModel):
        judging = item.judging and detach(item.judging)
        item = item.but(layers=tuple(map(detach, item.layers)), judging=judging)
    return item.but(settings=detach(item.settings))
