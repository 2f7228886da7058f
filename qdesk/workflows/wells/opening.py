"""Any file of a well, read for a project."""

from dataclasses import dataclass
from os.path import commonprefix
from pathlib import Path

from qdesk.core import InputError
from qdesk.io.errors import Doubt
from qdesk.io.wells import WellKind
from qdesk.project.document import Project
from qdesk.project.items import Well
from qdesk.project.settings.wells import WellFileSettings
from qdesk.workflows.wells import attaching
from qdesk.workflows.wells.importing import read_well

_ATTACHING = {
    "tops": attaching.with_tops,
    "deviation": attaching.with_deviation,
    "checkshot": attaching.with_checkshot,
}
_SHORTEST_MATCH = 4


@dataclass(frozen=True)
class OpenedWell:
    """A new well, or one of the project with what a file adds to it."""

    well: Well
    doubts: tuple[Doubt, ...]


def open_well_file(
    project: Project, in_view: Well | None, path: Path, kind: WellKind, settings: WellFileSettings
) -> OpenedWell:
    if kind == "well":
        return OpenedWell(*read_well(path, settings, project))
    if in_view is None:
        raise InputError(f"{path.name} belongs to a well. Open the well's logs first.")
    return OpenedWell(*_ATTACHING[kind](_owner(project, in_view, path), path, settings))


def _owner(project: Project, in_view: Well, path: Path) -> Well:
    """The well in view, unless the file is named more like another."""

    def likeness(well: Well) -> int:
        names = well.name, *(Path(each.name).stem for each in well.imported_from[:1])
        longest = max(len(commonprefix([_plain(x), _plain(path.stem)])) for x in names)
        return longest if longest >= _SHORTEST_MATCH else 0

    return max([in_view, *project.all(Well)], key=likeness)


def _plain(name: str) -> str:
    return "".join(filter(str.isalnum, name.casefold()))
