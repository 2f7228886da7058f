"""The text header's record of a compensation, from which it can be undone."""

import re
from dataclasses import dataclass

from qdesk import __version__
from qdesk.core import InputError
from qdesk.io.segy import preview_headers
from qdesk.project.declaration import MS
from qdesk.project.settings.compensation import CompensationSettings, Layer
from qdesk.workflows.compensation import Compensator
from qdesk.workflows.levels import Surface
from qdesk.workflows.survey import Survey

_MOST_LAYERS = 8
_TITLES = {"compensate": "COMPENSATION", "forward": "ATTENUATION", "undo": "COMPENSATION UNDONE"}
_EXTRAS = ("wave", "smoothing", "scale", "velocity", "velocity_gradient", "moveout")
_LAYER_WORDS = {"q": "Q", "qs": "QS", "vp_vs": "VP/VS", "gamma": "GAMMA"}
_NUMBER = r"[-+]?\d[\d.]*(?:e[-+]\d+)?"
_OPENING = re.compile(rf"Q ({'|'.join(_TITLES.values())}) BY QDESK \S+, STARTING AT (.+)")
_HOW = re.compile(
    rf"MODE (\w+), REFERENCE ({_NUMBER}) HZ, GAIN LIMIT (?:AUTO|({_NUMBER}) DB)(, Q FROM .*)?"
)
_DISPERSED = re.compile(r"MODE (?:BOTH|PHASE), REFERENCE (\d+(?:\.\d+)?) HZ")
_LAYER = re.compile(
    "".join(rf"(?:{word} (?P<{name}>{_NUMBER}) ?)?" for name, word in _LAYER_WORDS.items())
    + "(?:FROM (?P<top>.+))?"
)
_LEVEL = re.compile(rf"(?:(?P<name>.+?) ?)??(?:(?P<time>{_NUMBER}) MS)?")


@dataclass(frozen=True)
class NamedLevel:
    """A time, or a horizon's name and the time below it."""

    horizon: str | None
    time: float


@dataclass(frozen=True)
class Record:
    settings: CompensationSettings
    start: NamedLevel
    layers: tuple[tuple[NamedLevel, Layer], ...]
    """Empty where the model did not fit into the header."""


def write_record(compensator: Compensator) -> list[str]:
    request, settings = compensator.request, compensator.request.settings
    how = f"MODE {settings.mode.upper()}, REFERENCE {compensator.reference_frequency:g} HZ"
    if settings.action != "forward":
        how += f", GAIN LIMIT {compensator.gain_text.upper()}"
    layers = [f"{_layer_text(x)} FROM {_level_text(top)}" for top, x in request.layers]
    if request.volume:
        how, layers = f"{how}, Q FROM A VOLUME", [request.volume.path.name]
    elif any(layer.variation for _, layer in request.layers):
        how += ", Q FROM MAPS"
    elif len(layers) == 1:
        layers = [_layer_text(request.layers[0][1])]
    if len(layers) > _MOST_LAYERS:
        layers[_MOST_LAYERS - 1 :] = [f"AND {len(layers) - _MOST_LAYERS + 1} DEEPER LAYERS"]
    usual = CompensationSettings()
    extras = (x for x in _EXTRAS if getattr(settings, x) != getattr(usual, x))
    return [
        f"Q {_TITLES[settings.action]} BY QDESK {__version__}, "
        f"STARTING AT {_level_text(request.start)}",
        how,
        *(f"{name} {getattr(settings, name)}".upper() for name in extras),
        *layers,
    ]


def read_record(survey: Survey) -> Record | None:
    """The compensation that qdesk applied last, if it is still on the file."""
    start, cards = _last_record(survey, "compensate")
    if not cards or not (how := _HOW.fullmatch(cards[0])):
        return None
    values = {"mode": how[1].lower(), "reference_frequency": how[2], "gain_limit": how[3]}
    rest = cards[1:]
    while rest and (name := rest[0].partition(" ")[0].lower()) in _EXTRAS:
        values[name] = rest.pop(0).partition(" ")[2].lower()
    try:
        settings = CompensationSettings().but(action="undo", **values)
        return Record(settings, _level(start), () if how[4] else _layers(rest))
    except (InputError, ValueError):  # edited since
        return None


def forward_reference(survey: Survey) -> float | None:
    """The reference frequency, Hz, if the last thing that qdesk did was to disperse the file."""
    _, cards = _last_record(survey, "forward")
    found = _DISPERSED.match(cards[0]) if cards else None
    return float(found[1]) if found else None


def _last_record(survey: Survey, action: str) -> tuple[str, list[str]]:
    """Its start level and the cards that follow; no cards if it is of another action."""
    text = preview_headers(survey.source.path).text
    cards = [card[4:].strip() for card in text.splitlines()]
    openings = [(index, x) for index, card in enumerate(cards) if (x := _OPENING.fullmatch(card))]
    if not openings or openings[-1][1][1] != _TITLES[action]:
        return "", []
    index, opening = openings[-1]
    return opening[2], cards[index + 1 :]


def _layers(cards: list[str]) -> tuple[tuple[NamedLevel, Layer], ...]:
    layers = []
    for card in cards:
        if card.endswith("DEEPER LAYERS"):
            return ()
        if not (found := _LAYER.fullmatch(card)) or not found["q"]:
            break
        values = {name: found[name] for name in _LAYER_WORDS if found[name]}
        layers.append((_level(found["top"] or "0 MS"), Layer().but(**values)))
    return tuple(layers)


def _level(text: str) -> NamedLevel:
    found = _LEVEL.fullmatch(text)
    assert found is not None
    return NamedLevel(found["name"], float(found["time"] or 0) / MS)


def _layer_text(layer: Layer) -> str:
    names = (x for x in _LAYER_WORDS if x == "q" or getattr(layer, x) != getattr(Layer(), x))
    return " ".join(f"{_LAYER_WORDS[name]} {getattr(layer, name):g}" for name in names)


def _level_text(surface: Surface) -> str:
    if surface.picks is None:
        return f"{surface.time * MS:g} MS"
    return surface.name + (f" {surface.time * MS:+g} MS" if surface.time else "")
