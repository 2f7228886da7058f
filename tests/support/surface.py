"""The public surface of qdesk as lines of text, one for each thing that a script can rely on.

`python -m tests.support.surface` adds what is new to the listing. It never takes a line away.
"""

import inspect
import pkgutil
import typing
from collections.abc import Iterator
from functools import cached_property
from importlib import import_module
from pathlib import Path

import click

import qdesk.core
from qdesk.cli.main import _commands

LISTING = Path(__file__).parents[1] / "public_surface.txt"
_HEADER = """\
# What scripts may rely on: the names of qdesk.core, and the commands with their flags.
# `python -m tests.support.surface` adds new lines. Remove one only if its successor takes every
# call that it took, as after adding a keyword with a default.
"""
MODULES = [qdesk.core] + [
    import_module(found.name)
    for found in pkgutil.iter_modules(qdesk.core.__path__, "qdesk.core.")
    if found.ispkg
]


def surface() -> list[str]:
    lines = []
    for module in MODULES:
        for name in sorted(module.__all__):
            lines += _described(f"{module.__name__}.{name}", getattr(module, name))
    for name, command in sorted(_commands.commands.items()):
        lines += _usage(f"qdesk {name}", command)
    return lines


def members(kind: type) -> dict[str, object]:
    """The methods and properties that qdesk gives a class, inherited ones included."""
    own = [base for base in reversed(kind.__mro__) if base.__module__.startswith("qdesk")]
    return {
        name: member
        for base in own
        for name, member in vars(base).items()
        if not name.startswith("_")
        and (inspect.isroutine(member) or isinstance(member, property | cached_property))
    }


def _described(name: str, thing: object) -> Iterator[str]:
    if typing.get_origin(thing) is typing.Literal:
        yield from (f"{name} may be {choice!r}" for choice in typing.get_args(thing))
    elif inspect.isfunction(thing):
        yield name + _signature(thing)
    elif inspect.isclass(thing) and thing.__module__.startswith("qdesk"):
        yield name + (_signature(thing) if _is_built_by_users(thing) else "")
        if not _is_built_by_users(thing):
            yield from (f"{name}.{key}" for key in inspect.get_annotations(thing))
        for key, member in sorted(members(thing).items()):
            is_value = isinstance(member, property | cached_property)
            yield f"{name}.{key}{'' if is_value else _signature(getattr(thing, key))}"
    else:
        yield name


def _is_built_by_users(kind: type) -> bool:
    """Positional-only arguments mark a constructor that only qdesk calls."""
    if issubclass(kind, Exception):
        return False
    parameters = inspect.signature(kind).parameters.values()
    return all(each.kind is not each.POSITIONAL_ONLY for each in parameters)


def _signature(function) -> str:
    signature = inspect.signature(function)
    parameters = [
        parameter.replace(annotation=parameter.empty, default=_shown(parameter))
        for name, parameter in signature.parameters.items()
        if name != "self" and not name.startswith("_")
    ]
    return str(inspect.Signature(parameters)).replace("Ellipsis", "...")


def _shown(parameter: inspect.Parameter) -> object:
    """A default whose text would differ between runs or Python versions is shown as dots."""
    plain = isinstance(parameter.default, int | float | str | tuple | None)
    return parameter.default if plain or parameter.default is parameter.empty else ...


def _usage(name: str, command: click.Command) -> Iterator[str]:
    arguments = [each for each in command.params if isinstance(each, click.Argument)]
    yield " ".join([name, *(each.human_readable_name for each in arguments)])
    for option in sorted(set(command.params) - set(arguments), key=lambda each: each.opts):
        yield from (f"{name} {other} is {option.opts[0]}" for other in option.opts[1:])
        flags = f"{name} {'/'.join(option.opts[:1] + option.secondary_opts)}"
        if isinstance(option.type, click.Choice):
            yield from (f"{flags} {choice}" for choice in option.type.choices)
        else:
            yield f"{flags} {option.metavar or ''}".rstrip()


def listed() -> list[str]:
    lines = LISTING.read_text(encoding="utf-8").splitlines()
    return [line for line in lines if not line.startswith("#")]


if __name__ == "__main__":
    now = surface()
    lost = [line for line in listed() if line not in now]
    LISTING.write_text(_HEADER + "\n".join([*now, *lost, ""]), encoding="utf-8")
