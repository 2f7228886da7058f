"""What an export makes, and putting it on disk whole or not at all."""

import os
from collections.abc import Mapping
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

from qdesk.io.files import atomic_write
from qdesk.plots.marks import Pixels


@dataclass(frozen=True)
class Output:
    content: bytes
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Proof:
    """A figure or a page as pixels."""

    pixels: Pixels
    size: tuple[float, float]
    """On paper, m."""
    resolution: float
    warnings: tuple[str, ...]


def write_outputs(outputs: Mapping[Path, Output]) -> tuple[str, ...]:
    """Write the files and return their warnings. If one fails, the new ones are taken back."""
    with ExitStack() as undo:
        for path, output in outputs.items():
            is_new = not os.path.lexists(path)
            with atomic_write(path) as stream:
                stream.write(output.content)
            if is_new:
                undo.callback(path.unlink, missing_ok=True)
        undo.pop_all()
    return tuple(dict.fromkeys(text for each in outputs.values() for text in each.warnings))
