"""What the project tree and the inspector do with each kind of item. A new kind adds one entry."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from qdesk.gui.feeds import EstimateFeed, Feed, InversionFeed, OverlayFeed, PreviewFeed, SurveyFeed
from qdesk.gui.session import Session
from qdesk.gui.shared.modelling import PlanFeed
from qdesk.gui.shared.ties import TieFeed
from qdesk.gui.shared.timelapse import PairFeed
from qdesk.gui.shared.vsp import VspFilesFeed
from qdesk.gui.shared.wells import QLogFeed, ZoneFactsFeed
from qdesk.plots.frame import vertical_unit
from qdesk.project import items
from qdesk.workflows.summary import horizon_facts, survey_facts
from qdesk.workflows.survey import Survey
from qdesk.workflows.timelapse.changes import match_facts
from qdesk.workflows.vsp.opening import vsp_facts

SharedFeed = Callable[[Session], Feed[Any, Any]]


@dataclass(frozen=True)
class Inspection:
    """What is known of an item beyond its settings."""

    automatic: Mapping[str, Any] = field(default_factory=dict)
    """What its unset settings came out as."""
    facts: Mapping[str, str] = field(default_factory=dict)
    doubts: Sequence[str] = ()


def _automatic(_: items.Item, result: Any) -> Inspection:
    return Inspection(result.automatic)


def _seismic(_: items.Item, survey: Survey) -> Inspection:
    facts = survey_facts(survey)
    facts["Format"] = facts["Format"].removesuffix(", big-endian")  # the usual order needs no line
    return Inspection({}, facts, [each.message for each in survey.doubts])


@dataclass(frozen=True)
class ItemKind:
    commands: tuple[str, ...]
    """Those of its context menu."""
    home: str | None = None
    """The workspace that choosing it goes to, if only one shows it."""
    feed: SharedFeed | None = None
    inspect: Callable[[Any, Any], Inspection] = _automatic
    """Given the item and that feed's result."""


USED_IN: dict[str, tuple[type[items.Item], ...]] = {
    "attenuation": (items.Seismic, items.Horizon, items.Interval, items.Inversion),
    "compensation": (items.Seismic, items.QModel, items.Interval, items.Horizon),
    "maps": (items.Seismic, items.Interval, items.Horizon),
    "attributes": (items.Seismic, items.Attribute, items.Horizon),
    "wells": (items.Well, items.Zone, items.PseudoWell),
    "modelling": (items.Synthetic, items.Well, items.PseudoWell),
    "tie": (items.Tie, items.Well, items.Seismic),
    "vsp": (items.Vsp, items.Well),
    "timelapse": (items.Timelapse, items.Horizon, items.Seismic),
}
"""The kinds that the tree lists first in each workspace. In a long list the rest are folded."""

ITEM_KINDS: dict[type[items.Item], ItemKind] = {
    items.Seismic: ItemKind(
        ("reading", "locate", "import-horizon", "new-timelapse"),
        feed=SurveyFeed,
        inspect=_seismic,
    ),
    items.Horizon: ItemKind(
        ("track-cube", "interpolate", "flatten", "export-horizon"),
        feed=SurveyFeed,
        inspect=lambda item, survey: Inspection(
            {}, horizon_facts(item.picks, vertical_unit(survey))
        ),
    ),
    items.Interval: ItemKind(
        ("use-interval", "use-map", "export-map", "interval-here"), feed=EstimateFeed
    ),
    items.Inversion: ItemKind(("use-inversion", "interval-here"), "attenuation", InversionFeed),
    items.Attribute: ItemKind(("export-attribute",), "attributes", OverlayFeed),
    items.QModel: ItemKind(
        ("fill-model", "export-model", "export-segy"),
        feed=PreviewFeed,
        inspect=lambda _, preview: Inspection(preview.compensator.automatic),
    ),
    items.Well: ItemKind(
        ("import-well", "new-pseudo-well", "new-synthetic", "new-tie", "use-logs", "export-logs"),
        "wells",
        QLogFeed,
        lambda _, logs: Inspection(logs.automatic, doubts=logs.warnings),
    ),
    items.Zone: ItemKind(
        ("new-pseudo-well",), "wells", ZoneFactsFeed, lambda _, facts: Inspection(facts=facts)
    ),
    items.PseudoWell: ItemKind(("new-synthetic", "use-logs", "export-logs"), "wells"),
    items.Tie: ItemKind(("take-shift", "reset-tie", "export-wavelet"), "tie", TieFeed),
    items.Vsp: ItemKind(
        ("reading", "locate", "import-breaks", "reset-breaks", "restore-traces", "new-timelapse"),
        "vsp",
        VspFilesFeed,
        lambda _, x: Inspection({}, vsp_facts(x), [each.message for each in x.doubts]),
    ),
    items.Timelapse: ItemKind(
        ("add-monitor", "export-monitor", "export-difference"),
        "timelapse",
        PairFeed,
        lambda _, pair: Inspection(pair.automatic, match_facts(pair)),
    ),
    items.Synthetic: ItemKind(("synthetic-as-seismic", "export-synthetic"), "modelling", PlanFeed),
}
