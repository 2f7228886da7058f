"""How a setting is declared. Forms, flags and the saved project are all derived from this."""

import math
import types
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Literal, Self, get_args, get_origin

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from qdesk.core import InputError

MS = 1000.0
"""The scale of a time held in seconds and shown in milliseconds."""
Shape = Literal["line", "cube", "gathers"]


class Frozen(BaseModel):
    """An immutable value that the project file can hold."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    def but(self, **changes: Any) -> Self:
        """A copy with some fields changed, checked as a new one would be."""
        try:
            return type(self)(**{**dict(self), **changes})
        except ValidationError as error:
            raise InputError(first_problem(error)) from error


def first_problem(error: ValidationError) -> str:
    problem = error.errors()[0]
    if isinstance(cause := problem.get("ctx", {}).get("error"), InputError):
        return str(cause)
    return f"{'.'.join(map(str, problem['loc']))}: {problem['msg']}."


class Level(Frozen):
    """A constant time, or a horizon and the time below it, s."""

    time: float = 0.0
    horizon: str | None = None


@dataclass(frozen=True)
class Setting:
    """What a user is told about a setting. Limits are in the unit shown."""

    label: str
    help: str
    unit: str = ""
    scale: float = 1.0
    """Shown value = held value x scale."""
    limits: tuple[float, float] | None = None
    decimals: int = 0
    step: float = 1.0
    unset: str = "Automatic"
    """What None means."""
    names: Mapping[str, str] = field(default_factory=dict, hash=False)
    """Names of choices, where their capitalised values will not do."""
    slider: tuple[float, float] | None = None
    advanced: bool = False
    refers_to_horizon: bool = False
    refers_to_well: bool = False
    lines: int = 1
    """Of a text."""
    when: tuple[str, tuple[Any, ...]] | None = None
    """Another setting, and the values of it with which this one has any effect."""
    only_on: tuple[Shape, ...] = ()
    """The kinds of seismic on which it has any effect; empty for all."""

    @property
    def unit_of_one(self) -> str:
        return {"traces": "trace", "periods": "period"}.get(self.unit, self.unit)


Kind = Literal[
    "number", "integer", "switch", "choice", "level", "horizon", "well", "band", "span", "text"
]
_KINDS: dict[object, Kind] = {
    float: "number",
    int: "integer",
    bool: "switch",
    str: "text",
    Level: "level",
    tuple[float, float]: "band",
    tuple[int, int]: "span",
}


@dataclass(frozen=True)
class Declared:
    """One field of a settings model."""

    name: str
    setting: Setting
    kind: Kind
    optional: bool
    choices: Mapping[str, str]
    default: Any

    def applies(self, settings: "Settings", shape: Shape | None = None) -> bool:
        when, only_on = self.setting.when, self.setting.only_on
        if when and getattr(settings, when[0]) not in when[1]:
            return False
        return not (shape and only_on) or shape in only_on

    def text(self, value: Any) -> str:
        """A number, a range, a choice or a switch as the user reads it."""
        if self.kind in {"choice", "switch"}:
            return self.choices.get(value, "Yes" if value else "No")
        setting, values = self.setting, value if isinstance(value, tuple) else (value,)
        shown = (round(x * setting.scale, setting.decimals + 1) for x in values)
        gap = "" if setting.unit in {"", "°"} else " "
        numbers = "–".join(f"{x + 0:.10g}" for x in shown)
        return f"{numbers}{gap}{setting.unit_of_one if numbers == '1' else setting.unit}"

    def check(self, value: Any) -> None:
        setting = self.setting
        if value is None or setting.limits is None:
            return
        values = value if isinstance(value, tuple) else (value,)
        low, high = setting.limits
        if not all(low - 1e-9 <= each * setting.scale <= high + 1e-9 for each in values):
            limits = (
                f"between {low:,.10g} and {high:,.10g}" if high < math.inf else f"at least {low:g}"
            )
            raise InputError(f"{setting.label} must be {limits} {setting.unit}".strip() + ".")
        if values[0] > values[-1]:
            raise InputError(f"{setting.label} must run from the lower value to the higher.")


class Settings(Frozen):
    """A group of settings, each annotated with its `Setting`."""

    @model_validator(mode="after")
    def _within_limits(self) -> Self:
        for each in declared(type(self)):
            each.check(getattr(self, each.name))
        return self


@cache
def declared(model: type[Settings]) -> tuple[Declared, ...]:
    """The fields of a settings model, in order."""
    fields = []
    for name, info in model.model_fields.items():
        setting = next((each for each in info.metadata if isinstance(each, Setting)), None)
        if setting is None:  # data that is kept with the settings, but not typed in
            continue
        annotation: Any = info.annotation
        optional = types.NoneType in get_args(annotation)
        if optional:
            annotation = get_args(annotation)[0]
        values = get_args(annotation) if get_origin(annotation) is Literal else ()
        choices = {v: setting.names.get(v, v.replace("-", " ").capitalize()) for v in values}
        kind = "choice" if choices else "horizon" if setting.refers_to_horizon else None
        kind = "well" if setting.refers_to_well else kind
        fields.append(
            Declared(name, setting, kind or _KINDS[annotation], optional, choices, info.default)  # type: ignore[arg-type]
        )
    return tuple(fields)


def find_declared(model: type[Settings], name: str) -> Declared:
    return next(each for each in declared(model) if each.name == name)
