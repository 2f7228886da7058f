"""Sorting a VSP's traces into shots, levels and components."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from qdesk.core import FloatArray, InputError, IntArray
from qdesk.io.errors import Doubt, NeedsSettingError
from qdesk.io.segy import Stations
from qdesk.io.vsp._options import VspOptions

COMPONENT_CODES = {12: 0, 13: 1, 14: 2, 15: 0, 17: 1, 16: 2}
"""The standard's trace codes: as recorded, and rotated to vertical, radial and transverse."""
_FARTHEST = 30e3  # m; beyond it one of the two places is not filled in
_MM = 1000


@dataclass(frozen=True, eq=False)
class ShotGeometry:
    """One shot, its levels from the top down. Lengths are in metres.

    Parameters
    ----------
    traces
        `(level, component)`: the index of each trace, counted through all files; -1 if missing.
    place
        East and north of the well's top level; the offset and zero if the files hold no places.
    """

    number: int
    traces: IntArray
    depths: FloatArray
    offsets: FloatArray
    source_depth: float
    place: tuple[float, float]
    bearing: float

    @cached_property
    def offset(self) -> float:
        """The typical offset."""
        return float(np.median(self.offsets))


@dataclass
class Sorter:
    """Works out the geometry, and keeps what it had to guess in `doubts`.

    `files` is the place of each trace's file among them all.
    """

    name: str
    stations: Stations
    files: IntArray
    options: VspOptions
    doubts: list[Doubt] = field(default_factory=list)

    def shots(self) -> tuple[ShotGeometry, ...]:
        """Every shot, in order of number."""
        offsets, places = self._offsets()
        stated = self._stated_components()
        if self.options.first_depth is None and self.options.spacing is None:
            depths, source_depths = self._header_depths()
            numbers = self._numbers(depths, offsets, places)
            components = self._by_repeats(numbers, depths) if stated is None else stated
        else:
            numbers, components, depths = self._counted(stated)
            source_depths = self.stations.source_depths
        if self.options.source_depth is not None:
            source_depths = np.full(depths.size, self.options.source_depth)
        used = np.flatnonzero(components >= 0)
        first = _rank(numbers[used], _whole(depths[used]), components[used]) == 0
        if not first.all():
            self._doubt(
                f"{np.count_nonzero(~first):,} traces repeat the shot, depth and component of an "
                "earlier one, and were left out.",
                "shot_byte",
                "component_byte",
            )
        used = used[first]
        used = used[np.argsort(numbers[used], kind="stable")]
        width = 3 if components.max() > 0 else 1
        shots = []
        for own in np.split(used, np.flatnonzero(np.diff(numbers[used])) + 1):
            _, leading, level = np.unique(_whole(depths[own]), True, True)
            traces = np.full((leading.size, width), -1)
            traces[level, components[own]] = own
            heads = own[leading]
            east, north = (offsets[heads[0]], 0.0) if places is None else places[heads[0]]
            known = places is not None and (east or north)
            shots.append(
                ShotGeometry(
                    int(numbers[own[0]]),
                    traces,
                    depths[heads],
                    abs(offsets[heads]),
                    float(source_depths[heads[0]]),
                    (float(east), float(north)),
                    float(np.arctan2(east, north) % (2 * np.pi)) if known else np.nan,
                )
            )
        return tuple(shots)

    def _doubt(self, message: str, *settings: str) -> None:
        self.doubts.append(Doubt(f"{self.name}: {message}", settings))

    def _offsets(self) -> tuple[FloatArray, FloatArray | None]:
        """Each trace's offset, and its source's place from its receiver if that is known."""
        stations, options = self.stations, self.options
        if options.offset is not None:
            return np.full(self.files.size, options.offset), None
        places = stations.sources - stations.receivers
        distances, stated = np.hypot(*places.T), abs(stations.offsets)
        if options.offset_byte or not distances.any():
            return stations.offsets, None
        agree = np.median(abs(distances - stated)) <= 2 + 0.02 * np.median(stated)
        both = stations.sources.any() and stations.receivers.any()
        if distances.max() > _FARTHEST or (stated.any() and not agree and not both):
            self._doubt(
                "the places of source and receiver do not fit together, so offsets were taken "
                "from byte 37.",
                "source_byte",
                "receiver_byte",
                "offset",
            )
            return stations.offsets, None
        return distances, places

    def _header_depths(self) -> tuple[FloatArray, FloatArray]:
        """The depths of receivers and sources below the datum."""
        stations, datum = self.stations, self.options.datum
        heights, byte = stations.elevations, self.options.depth_byte or 41
        if not heights.any():
            raise NeedsSettingError(
                f"{self.name}: byte {byte} holds no receiver depths. Name the byte that does, or "
                "give the first depth, the spacing and the offset.",
                "first_depth",
                "spacing",
                "offset",
                "depth_byte",
            )
        surface = float(np.median(stations.surfaces))
        if datum is None and surface and byte == 41 and heights.max() <= surface:
            datum = surface
            self._doubt(
                f"byte 41 was taken as elevation, below a surface at {surface:g} m (byte 45). If "
                "it holds depths, the datum is 0.",
                "datum",
            )
        if datum:
            relief = datum - stations.surfaces if surface else 0
            return datum - heights, stations.source_depths + relief
        if datum is None and heights.min() < 0 < heights.max():
            raise NeedsSettingError(
                f"{self.name}: byte {byte} runs from {heights.min():g} to {heights.max():g} m, so "
                "it holds elevations, and the elevation of the surface is not known.",
                "datum",
            )
        return abs(heights), abs(stations.source_depths)

    def _stated_components(self) -> IntArray | None:
        """Each trace's component where the headers give it; -1 for an auxiliary trace."""
        codes, options = self.stations.codes, self.options
        if options.components:
            return np.zeros_like(codes) if options.components == "one" else None
        if np.ptp(codes) and np.isin(codes, list(COMPONENT_CODES)).any():
            components = np.full(codes.size, -1)
            for code, component in COMPONENT_CODES.items():
                components[codes == code] = component
            return components
        values, index, counts = np.unique(codes, return_inverse=True, return_counts=True)
        if values.size == 3 and (options.component_byte or counts.min() > 0.8 * counts.max()):
            return self._ordered(index)
        if options.component_byte:
            raise InputError(
                f"{self.name}: byte {options.component_byte} takes {values.size} values, not one "
                "for each of three components. Name another byte."
            )
        return None

    def _ordered(self, places: IntArray) -> IntArray:
        if self.options.order is None and not np.array_equal(places, self.files):
            self._doubt("the components are not labelled, and were taken as Z, X, Y.", "order")
        return (places + 1) % 3 if self.options.order == "xyz" else places

    def _by_repeats(self, numbers: IntArray, depths: FloatArray) -> IntArray:
        """Three traces at one depth of one shot are its components, in the order of the files."""
        level = _groups(numbers, _whole(depths))
        if not self.options.components and np.median(np.bincount(level)) != 3:
            return np.zeros_like(level)
        apart = self.files.max() == 2 and not _rank(level, self.files).any()
        return self._ordered(self.files if apart else _rank(level) % 3)

    def _numbers(
        self, depths: FloatArray, offsets: FloatArray, places: FloatArray | None
    ) -> IntArray:
        """Each trace's shot: its record, unless the sources' places tell otherwise."""
        records = self.stations.records
        if self.options.shot_byte:
            return records
        where = (offsets,) if places is None else self.stations.sources.T
        site, level = _groups(*(np.rint(x) for x in where)), _groups(_whole(depths))
        by_record, by_site, by_both = (
            _groups(*keys, level).max() + 1 for keys in ([records], [site], [records, site])
        )
        if by_both > 1.5 * by_record:  # one record number for shots at several places
            return _in_order_met(_groups(records, site)) + 1
        # A tool that is moved up the well makes a record for each setting, all from one place.
        single = by_record == np.unique(records).size
        if not single and by_site < 0.75 * by_record:
            return records
        if places is None and by_record == level.max() + 1:  # the offset may vary down the well
            return np.full_like(records, records.min())
        home = site[np.unique(records, return_index=True)[1]][_groups(records)]
        lowest = np.full(site.max() + 1, records.max())
        np.minimum.at(lowest, home, records)
        return lowest[home]

    def _counted(self, stated: IntArray | None) -> tuple[IntArray, IntArray, FloatArray]:
        """Shots, components and depths, when levels are counted off in the order of the file."""
        options, numbers = self.options, self.stations.records
        if options.first_depth is None or not options.spacing:
            raise NeedsSettingError(
                f"{self.name}: the depths need both a first depth and a spacing that is not zero.",
                "first_depth" if options.first_depth is None else "spacing",
            )
        if not options.shot_byte and np.median(np.bincount(_groups(numbers))) <= 3:
            numbers = np.ones_like(numbers)
        shot = _groups(numbers)
        if stated is not None:
            components = stated
        elif options.components == "interleaved":
            components = self._ordered(_rank(shot) % 3)
        elif options.components == "blocks":
            components = self._ordered(3 * _rank(shot) // np.bincount(shot)[shot])
        elif self.files.max() == 2 and not np.ptp(np.bincount(self.files)):
            components = self._ordered(self.files)
        else:
            components = np.zeros_like(shot)
        depths = options.first_depth + options.spacing * _rank(shot, components)
        if depths.min() < 0:
            raise InputError(
                f"{self.name}: that first depth and spacing put a level {-depths.min():g} m above "
                "the surface. Check both, and the number of components."
            )
        return numbers, components, depths


def _whole(lengths: FloatArray) -> IntArray:
    return np.rint(lengths * _MM).astype(np.int64)


def _groups(*keys: IntArray | FloatArray) -> IntArray:
    """A number from 0 for each distinct combination of the keys."""
    group = np.zeros(len(keys[0]), np.int64)
    for key in keys:
        values, index = np.unique(key, return_inverse=True)
        group = np.unique(group * values.size + index, return_inverse=True)[1]
    return group


def _rank(*keys: IntArray) -> IntArray:
    """How many earlier traces have the same keys."""
    group = _groups(*keys)
    order = np.argsort(group, kind="stable")
    rank = np.empty_like(group)
    rank[order] = np.arange(group.size) - np.searchsorted(group[order], group[order])
    return rank


def _in_order_met(group: IntArray) -> IntArray:
    return np.unique(group, return_index=True)[1].argsort().argsort()[group]
