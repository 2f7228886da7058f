"""Which tracks a well starts with, and the scale, colour and name of each curve in them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from qdesk.core import InputError
from qdesk.plots.marks import INK, MUTED, Legend, Range
from qdesk.plots.readout import short_number
from qdesk.plots.strips import Scale
from qdesk.project.settings.tracks import Track, TrackCurve
from qdesk.workflows.wells.qlogs import Log

LOSSES = ("INVQP", "INVQP_PATCHY", "INVQP_WET", "INVQS")
_ON_ONE_SCALE = (LOSSES, ("VP", "VS"), ("IP", "IS"), ("SW", "SWIRR"))
_USUAL_TRACKS = (
    ("GR", "CALI"),
    ("RT",),
    ("RHOB", "NPHI"),
    ("PHI", "SW"),
    ("VP", "VS"),
    ("INVQP", "INVQS"),
    ("QPQS",),
)
_NAMES = {"VP": "Vp", "VS": "Vs", "SW": "Sw", "RT": "Rt", "VSH": "Vsh"}
_NAMED_BY_LABEL = {*LOSSES, "QPQS", "QSQP", "VPVS"}
_GREEN, _RED, _BLUE, _AMBER, _VIOLET = "#3aa655", "#e0564a", "#3f94dc", "#c98a1b", "#8f7fe8"
_COLOURS = {
    **dict.fromkeys(("GR", "VSH"), _GREEN),
    **dict.fromkeys(("NPHI", "SW", "VP"), _BLUE),
    **dict.fromkeys(("VS", "INVQS"), _AMBER),
    **dict.fromkeys(("QPQS", "QSQP"), _VIOLET),
    "CALI": MUTED,
    "RHOB": _RED,
}
_SPARE_COLOURS = (INK, _BLUE, _RED, _GREEN, _AMBER, _VIOLET, MUTED)
_LEFTWARD = {"NPHI", "PHI"}
_MOST_QUARTERS = 6  # by which a customary scale grows at either end
_SCALE_SAMPLES = 10_000
_LIMESTONE, _DENSITY_PER_POROSITY = 2.7, 1 / 0.6  # g/cm3; pairs 1.95–2.95 with 0.45 to −0.15


@dataclass(frozen=True, eq=False)
class ShownCurve:
    setting: TrackCurve
    log: Log
    scale: Scale
    colour: str

    @property
    def name(self) -> str:
        mnemonic = self.log.mnemonic
        return self.log.label if mnemonic in _NAMED_BY_LABEL else _NAMES.get(mnemonic, mnemonic)

    @property
    def legend(self) -> Legend:
        left, right = (
            short_number(x).replace(" ", "") for x in (self.scale.left, self.scale.right)
        )
        name = self.name + "*" * bool(self.log.how)
        return Legend(name, self.log.unit, left, right, self.colour, dashed=not self.log.source)


def default_tracks(logs: Mapping[str, Log]) -> tuple[Track, ...]:
    """A triple combo, the velocities and the Q logs, as far as the well has them."""
    has = [name for name, log in logs.items() if np.isfinite(log.values).any()]
    groups = [[name for name in group if name in has] for group in _USUAL_TRACKS]
    if "GR" not in has and "VSH" in has and logs["VSH"].source:
        groups[0].insert(0, "VSH")
    if "INVQP" not in logs:  # which leaves room for the file's other curves
        groups += [[name] for name in has if not any(name in group for group in groups)]
    return tuple(Track.of(*group) for group in groups if group)[: len(_USUAL_TRACKS)]


def shown_curves(
    track: Track, logs: Mapping[str, Log], others: Mapping[str, Log]
) -> list[ShownCurve]:
    """Scales leave room for the `others`. A curve that the well has lost keeps its place, empty."""
    own = [logs.get(x.mnemonic) or _absent(x.mnemonic) for x in track.curves]
    shown: list[ShownCurve] = []
    for setting, log in zip(track.curves, own, strict=True):
        family = next((x for x in _ON_ONE_SCALE if log.mnemonic in x), (log.mnemonic,))
        alike = [x for y in own if y.mnemonic in family for x in (y, others.get(y.mnemonic))]
        scale = _scale(setting, list(filter(None, alike)), log)
        free = [x for x in _SPARE_COLOURS if all(x != each.colour for each in shown)] or [INK]
        colour = _COLOURS.get(log.mnemonic)
        shown.append(ShownCurve(setting, log, scale, colour if colour in free else free[0]))
    return _with_matched_neutron(shown)


def check_scale(setting: TrackCurve, scale: Scale) -> None:
    """Refuse what was typed for a curve that has `scale` now, if it cannot be drawn."""
    typed = [x for x in (setting.left, setting.right) if x is not None]
    if len(typed) == 2 and typed[0] == typed[1]:
        raise InputError("The two ends of a scale must differ.")
    logarithmic = setting.spacing == "logarithmic" if setting.spacing else scale.logarithmic
    if logarithmic and min(typed, default=1) <= 0:
        raise InputError("A logarithmic scale needs both ends above 0.")


def _scale(setting: TrackCurve, alike: Sequence[Log], log: Log) -> Scale:
    logarithmic = setting.spacing == "logarithmic" if setting.spacing else log.logarithmic
    ranges = [_decades(x) if logarithmic else _linear_range(x) for x in alike]
    ends = min(x[0] for x in ranges), max(x[1] for x in ranges)
    ends = ends[::-1] if log.mnemonic in _LEFTWARD else ends
    left, right = (
        automatic if typed is None or (logarithmic and typed <= 0) else typed
        for typed, automatic in zip((setting.left, setting.right), ends, strict=True)
    )
    if left == right:  # one end was typed where the other already lay
        left, right = (left, ends[0]) if left == ends[1] else (ends[1], right)
    return Scale(left, right, logarithmic)


def _bulk(log: Log, *, positive: bool = False) -> Range | None:
    """All but the outliers. A thin gas sand is no outlier."""
    values = log.values[:: 1 + log.values.size // _SCALE_SAMPLES]
    values = values[np.isfinite(values) & (values > 0 if positive else True)]
    if not values.size:
        return None
    spared = 0.05 if log.mnemonic in LOSSES else 1
    low, high = np.percentile(values, [spared, 100 - spared]) * log.scale
    return float(low), float(high)


def _linear_range(log: Log) -> Range:
    """The customary scale, longer by quarters where the values call for it."""
    bulk = _bulk(log)
    if log.usual is None or log.logarithmic:
        low, high = bulk or (0, 1)
        step = 10.0 ** math.floor(math.log10(high - low or abs(high) or 1))
        return step * math.floor(low / step), step * (math.floor(high / step) + 1)
    (low, high), quarter = log.usual, (log.usual[1] - log.usual[0]) / 4
    least, most = bulk or log.usual
    beyond = np.array([(low - least) * (low > 0), most - high]) / quarter
    below, above = np.ceil(beyond - 0.05).clip(0, _MOST_QUARTERS).tolist()
    return max(low - below * quarter, 0), round(high + above * quarter, -2 if high > 1000 else 4)


def _decades(log: Log) -> Range:
    if log.usual and log.logarithmic:
        return log.usual
    low, high = (math.log10(x) for x in _bulk(log, positive=True) or (1, 1))
    return 10.0 ** math.floor(max(low, high - 5)), 10.0 ** (math.floor(high) + 1)


def _with_matched_neutron(shown: list[ShownCurve]) -> list[ShownCurve]:
    """Crossover means gas only where the two scales agree in wet limestone."""
    density = next((x.scale for x in shown if x.log.mnemonic == "RHOB"), None)
    if density is None or density.logarithmic:
        return shown
    left, right = (
        round((_LIMESTONE - x) / _DENSITY_PER_POROSITY, 4) for x in (density.left, density.right)
    )
    matched, untouched = Scale(left, right), TrackCurve(mnemonic="NPHI")
    return [
        ShownCurve(x.setting, x.log, matched, x.colour)
        if x.setting.but(shaded=True) == untouched
        else x
        for x in shown
    ]


def _absent(mnemonic: str) -> Log:
    return Log(mnemonic, mnemonic, "absent", 1.0, np.zeros(0), "", "")
