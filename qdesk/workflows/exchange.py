"""Bringing seismic and horizons into a project, and sending horizons out."""

from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from unicodedata import category

from qdesk.core import InputError
from qdesk.io.errors import Doubt
from qdesk.io.files import fingerprint, same_file
from qdesk.io.horizons import HorizonOptions, place, read_horizons, write_horizon
from qdesk.io.kinds import refuse_other_kinds
from qdesk.io.text import read_text
from qdesk.project.document import Project
from qdesk.project.items import InputFile, Seismic
from qdesk.project.picks import Origin, Picks
from qdesk.project.settings.reading import HorizonFileSettings
from qdesk.workflows.survey import Source, Survey

_LONGEST_STEM = 120  # bytes


@dataclass(frozen=True)
class PlacedHorizons:
    """The horizons of one file, on the traces of a survey."""

    picks: tuple[tuple[str, Picks], ...]
    doubts: tuple[Doubt, ...]
    file: InputFile


def seismic_item(project: Project, source: Source) -> Seismic:
    return Seismic(
        id=project.new_id("seismic"),
        name=project.free_name(source.path.stem),
        path=source.path,
        fingerprint=source.fingerprint,
        reading=source.reading,
    )


def place_horizons(path: Path, survey: Survey, settings: HorizonFileSettings) -> PlacedHorizons:
    """Read a horizon file. A horizon that misses the survey is an error only if all do."""
    if settings.columns is None:
        refuse_other_kinds(path, "horizon")
    file = read_horizons(path, HorizonOptions(**dict(settings)))
    placed, misses = [], []
    for points in file.horizons:
        if points.depth and survey.file.domain != "depth":
            raise InputError(f"{path.name} is in depth, but the seismic is in time.")
        try:
            traces, times = place(points, survey.geometry, source=path.name)
        except InputError as error:
            misses.append(error)
        else:
            placed.append((points.name, Picks.none().updated(traces, times, Origin.PLACED)))
    if not placed:
        raise misses[0] if misses else InputError(f"{path.name} holds no horizon.")
    doubts = (*file.doubts, *(Doubt(str(each)) for each in misses))
    return PlacedHorizons(
        tuple(placed), doubts, InputFile(name=path.name, fingerprint=fingerprint(path))
    )


def first_lines(path: Path) -> str:
    return "\n".join(line[:200] for _, line in islice(read_text(path).lines(), 100))


def with_horizons(project: Project, seismic: str, placed: PlacedHorizons) -> Project:
    for name, picks in placed.picks:
        horizon = project.new_horizon(seismic, name)
        project = project.with_item(horizon.but(picks=picks, imported_from=placed.file))
    return project


def export_horizon(path: Path, name: str, picks: Picks, survey: Survey, form: str = "csv") -> None:
    if not picks.count:
        raise InputError(f"{name} has no picks to export.")
    refuse_inputs(path, [survey.source.path])
    inside = picks.traces < survey.file.trace_count
    traces, times, depth = picks.traces[inside], picks.times[inside], survey.file.domain == "depth"
    write_horizon(path, name, traces, times, survey.geometry, form=form, depth=depth)


def file_stem(name: str) -> str:
    """An item's name as the stem of a file name, on any system."""
    kept = "".join(x if x.isalnum() or x in "-_" or category(x)[0] == "M" else " " for x in name)
    stem = "_".join(kept.split()).encode()[:_LONGEST_STEM].decode(errors="ignore")
    return stem.strip("-_") or "untitled"


def refuse_inputs(target: Path, inputs: list[Path]) -> None:
    """Input files are never overwritten, under whatever name they are reached."""
    if any(same_file(target, each) for each in inputs):
        raise InputError(f"{target.name} is an input, and inputs are never replaced. Name another.")
