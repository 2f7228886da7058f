"""Levels as commands and Q model files give them: a time in ms, or a horizon file."""

import math
from dataclasses import dataclass, field
from pathlib import Path

from qdesk.core import InputError
from qdesk.io.errors import Doubt
from qdesk.project.declaration import MS
from qdesk.project.settings.reading import HorizonFileSettings
from qdesk.workflows.exchange import place_horizons
from qdesk.workflows.levels import Surface
from qdesk.workflows.survey import Survey


@dataclass
class LevelReader:
    """Reads levels onto a survey, and keeps the files it read and their doubts."""

    survey: Survey
    settings: HorizonFileSettings
    files: list[Path] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)

    def read(self, text: str, what: str, folder: Path = Path()) -> Surface:
        """`FILE#NAME` chooses one horizon from a file that holds several."""
        try:
            if math.isfinite(time := float(text)):
                return Surface(time / MS)
        except ValueError:
            pass
        path, name = folder / text, ""
        if not path.exists() and "#" in text:
            stem, _, name = text.rpartition("#")
            path = folder / stem
        if not path.exists():
            raise InputError(f"{what}: {text} is neither a time in ms nor a horizon file.")
        placed = place_horizons(path, self.survey, self.settings)
        self.files.append(path)
        self.doubts.extend(placed.doubts)
        matches = [(each, picks) for each, picks in placed.picks if name in {"", each}]
        if len(matches) != 1:
            names = ", ".join(each for each, _ in placed.picks)
            raise InputError(f"{path.name} holds {names}. Choose one, as {path.name}#NAME.")
        return Surface(0, *matches[0])
