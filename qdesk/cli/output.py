"""What commands print: results on stdout, warnings and progress on stderr."""

import json
import math
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from qdesk.io.errors import Doubt
from qdesk.io.files import Progress
from qdesk.workflows.summary import AnyQ

Description = tuple[dict[str, Any], dict[str, str], Sequence[str | Doubt]]
"""A file as JSON values and as a readable table, and the warnings about it."""


def flag(setting: str) -> str:
    return "--" + setting.replace("_", "-")


def doubt_text(doubt: Doubt) -> str:
    flags = " and ".join(map(flag, doubt.settings))
    return f"{doubt.message} Settle it with {flags}." if flags else doubt.message


def report(
    values: Mapping[str, Any],
    table: Mapping[str, str],
    warnings: Iterable[str | Doubt],
    *,
    as_json: bool,
) -> None:
    """Print one result, as JSON `values` or as a readable `table`."""
    texts = list(dict.fromkeys(x if isinstance(x, str) else doubt_text(x) for x in warnings))
    for text in texts:
        click.echo(f"Warning: {text}", err=True)
    if as_json:
        click.echo(json.dumps(_plain({**values, "warnings": texts}), allow_nan=False))
    else:
        print_table([(name, text) for name, text in table.items() if text])


def loss_values(value: float, low: float, high: float) -> dict[str, Any]:
    """1/Q and its 90% range under their JSON keys, with as much of Q as they give."""
    return {
        "inverse_q": value,
        "inverse_q_low": low,
        "inverse_q_high": high,
        "q": 1 / value if low > 0 else None,
        "q_low": 1 / high if high > 0 else None,
        "q_high": 1 / low if low > 0 else None,
        "resolved": bool(low > 0),
    }


def estimate_values(found: AnyQ) -> dict[str, Any]:
    """As `loss_values`, for an estimate that may have reasons of its own not to be resolved."""
    values = loss_values(found.inverse_q, found.inverse_q_low, found.inverse_q_high)
    own = {"q": found.q, "q_high": found.q_high, "resolved": found.resolved}
    return values | own | {"reason": found.reason or None}


def output_value(path: Path | None) -> dict[str, Any]:
    """The key of a file that a command writes only when it is asked to."""
    return {"output": path and str(path)}


def print_table(rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        click.echo("  ".join(map(str.ljust, row, widths)).rstrip())


@contextmanager
def progress_line(label: str) -> Iterator[Progress]:
    """A percentage that rewrites itself, when a person is watching."""
    watched = sys.stderr.isatty()

    def show(fraction: float) -> None:
        if watched:
            click.echo(f"\r{label} {fraction:4.0%}", err=True, nl=False)

    try:
        yield show
    finally:
        if watched:
            click.echo("\r" + " " * (len(label) + 5) + "\r", err=True, nl=False)


def _plain(value: Any) -> Any:
    if isinstance(value, float):
        return float(f"{value:.12g}") if math.isfinite(value) else None
    if isinstance(value, Mapping):
        return {key: _plain(each) for key, each in value.items()}
    return [_plain(each) for each in value] if isinstance(value, list | tuple) else value
