"""The open files of a VSP, whose shots are read on demand."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from qdesk.core import InputError
from qdesk.core.vsp import Shot
from qdesk.io.errors import Doubt
from qdesk.io.geometry import FOOT
from qdesk.io.segy import ReadOptions, SeismicFile, Stations, open_seismic, read_stations
from qdesk.io.vsp._geometry import ShotGeometry, Sorter
from qdesk.io.vsp._options import VspOptions

_DEFAULTS = VspOptions()
_UNITS = {"m": 1.0, "ft": FOOT, None: None}
_COMPONENT_WORDS = ("z|v|vz|vert|vertical", "x|h1|hx|vx", "y|h2|hy|vy")


@dataclass(frozen=True, eq=False)
class VspFiles:
    """One or more files on one time axis, sorted into shots. Any thread may read from them."""

    files: tuple[SeismicFile, ...]
    shots: tuple[ShotGeometry, ...]
    doubts: tuple[Doubt, ...]
    vertical_up: bool
    position: tuple[float, float] | None
    """The X and Y of the first shot's top level, m, if the headers give them."""

    @property
    def trace_count(self) -> int:
        """Traces in all files."""
        return sum(file.trace_count for file in self.files)

    @property
    def component_count(self) -> int:
        """1 or 3."""
        return self.shots[0].traces.shape[1]

    def read(self, index: int) -> Shot:
        """The shot at a place in `shots`. A trace that is missing, or not all numbers, is zero."""
        geometry, lead = self.shots[index], self.files[0]
        traces = geometry.traces.ravel()
        samples = np.zeros((traces.size, max(x.sample_count for x in self.files)), np.float32)
        first = 0
        for file in self.files:
            own = (traces >= first) & (traces < first + file.trace_count)
            samples[own, : file.sample_count] = file.read(traces[own] - first)
            first += file.trace_count
        samples[~np.isfinite(samples).all(axis=1)] = 0
        levels = samples.reshape(*geometry.traces.shape, -1)
        if self.vertical_up:
            levels[:, 0] *= -1
        return Shot(
            levels,
            lead.interval,
            geometry.depths,
            geometry.offsets,
            lead.start,
            geometry.source_depth,
            geometry.bearing,
        )


def open_vsp(paths: Sequence[Path], options: VspOptions = _DEFAULTS) -> VspFiles:
    """Read the headers of a VSP that is in one file, or in one for each component or shot."""
    reading = ReadOptions(options.sample_interval, options.sample_format, "time", as_line=True)
    named = _by_component(paths)
    files = tuple(open_seismic(path, reading) for path in named or paths)
    lead = files[0]
    for file in files[1:]:
        if not np.allclose([file.interval, file.start], [lead.interval, lead.start], atol=1e-9):
            raise InputError(
                f"{file.path.name} and {lead.path.name} differ in sample interval or start time, "
                "so they are not one VSP. Import them one at a time."
            )
    parts = [_stations(file, options) for file in files]
    stations = Stations(*map(np.concatenate, zip(*parts, strict=True)))
    owners = np.repeat(np.arange(len(files)), [file.trace_count for file in files])
    sorter = Sorter(lead.path.name, stations, owners, options)
    shots = sorter.shots()
    doubts = [x for file in files for x in file.doubts if "x_byte" not in x.settings]
    apart = np.unique(owners[shots[0].traces.max(axis=0)]).size == len(files) == 3
    if apart and not named and not options.order and not np.ptp(stations.codes):
        order = ", ".join(path.name for path in paths)
        message = f"The components are not labelled, so {order} were taken as Z, X and Y."
        doubts.append(Doubt(message, ("order",)))
    x, y = stations.receivers[shots[0].traces[0].max()].tolist()
    position = (x, y) if x or y else None
    return VspFiles(files, shots, (*doubts, *sorter.doubts), options.vertical_up, position)


def _stations(file: SeismicFile, options: VspOptions) -> Stations:
    return read_stations(
        file.storage,
        file.layout,
        record_byte=options.shot_byte,
        code_byte=options.component_byte,
        elevation_byte=options.depth_byte,
        offset_byte=options.offset_byte,
        source_byte=options.source_byte,
        receiver_byte=options.receiver_byte,
        unit=_UNITS[options.length_unit],
    )


def _by_component(paths: Sequence[Path]) -> list[Path] | None:
    """Three files in the order Z, X, Y, if their names tell it."""
    words = {path: set(re.split(r"[\W_]+", path.name.lower())) for path in paths}
    shared = set.intersection(*words.values())
    found = [
        [path for path in paths if (words[path] - shared) & set(names.split("|"))]
        for names in _COMPONENT_WORDS
    ]
    ordered = [each[0] for each in found if len(each) == 1]
    return ordered if len(paths) == len(set(ordered)) == 3 else None
