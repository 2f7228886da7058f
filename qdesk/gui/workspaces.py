"""The workspaces: which panels each job needs, and where they go."""

from dataclasses import dataclass

from qdesk.gui.panels.basemap import BaseMapPanel
from qdesk.gui.panels.before_after import BeforeAfterPanel
from qdesk.gui.panels.compensated import CompensatedPanel
from qdesk.gui.panels.inspector import InspectorPanel
from qdesk.gui.panels.profile import ProfilePanel
from qdesk.gui.panels.qmodel import QModelPanel
from qdesk.gui.panels.section import SectionPanel
from qdesk.gui.panels.spectrum import SpectrumPanel
from qdesk.gui.panels.tree import ProjectPanel
from qdesk.gui.widgets.panel import Panel
from qdesk.project.items import Interpretation, Interval, QModel


@dataclass(frozen=True)
class Column:
    share: float
    """Of the window's width."""
    panels: dict[type[Panel], float]
    """From the top down, each with its share of the height."""


@dataclass(frozen=True)
class Workspace:
    key: str
    """Saved in projects; also the name of its icon."""
    name: str
    subject: type[Interpretation]
    """The kind of item that is selected on entering."""
    columns: tuple[Column, ...]
    closed: tuple[type[Panel], ...] = (BaseMapPanel,)
    """Panels that have their place but start closed."""


_SIDEBAR = Column(0.175, {ProjectPanel: 0.5, BaseMapPanel: 0.36, InspectorPanel: 0.5})

WORKSPACES = (
    Workspace(
        "attenuation",
        "Attenuation",
        Interval,
        (
            _SIDEBAR,
            Column(0.575, {SectionPanel: 0.77, ProfilePanel: 0.23}),
            Column(0.25, {SpectrumPanel: 1}),
        ),
    ),
    Workspace(
        "compensation",
        "Compensation",
        QModel,
        (
            _SIDEBAR,
            Column(0.595, {CompensatedPanel: 1}),
            Column(0.23, {QModelPanel: 0.55, BeforeAfterPanel: 0.45}),
        ),
    ),
)
