"""The workspaces: which panels each job needs, and where they go."""

from dataclasses import dataclass, field

from qdesk.gui.panels.attenuation.inversion import InversionPanel
from qdesk.gui.panels.attenuation.methods import MethodsPanel
from qdesk.gui.panels.attenuation.offsets import OffsetPanel
from qdesk.gui.panels.attenuation.profile import ProfilePanel
from qdesk.gui.panels.attenuation.sensitivity import SensitivityPanel
from qdesk.gui.panels.attenuation.spectrum import SpectrumPanel
from qdesk.gui.panels.attributes.attribute import AttributePanel
from qdesk.gui.panels.attributes.spectrogram import SpectrogramPanel
from qdesk.gui.panels.basemap import BaseMapPanel
from qdesk.gui.panels.compensation.before_after import BeforeAfterPanel
from qdesk.gui.panels.compensation.compensated import CompensatedPanel
from qdesk.gui.panels.compensation.gain import GainPanel
from qdesk.gui.panels.compensation.judging import JudgingPanel
from qdesk.gui.panels.compensation.qmodel import QModelPanel
from qdesk.gui.panels.compensation.scan import ScanPanel
from qdesk.gui.panels.inspector import InspectorPanel
from qdesk.gui.panels.maps.histogram import HistogramPanel
from qdesk.gui.panels.maps.map_line import MapLinePanel
from qdesk.gui.panels.maps.qmap import QMapPanel
from qdesk.gui.panels.modelling.angles import AnglePanel
from qdesk.gui.panels.modelling.earth import EarthPanel
from qdesk.gui.panels.modelling.scattering import ScatteringPanel
from qdesk.gui.panels.modelling.source_wavelet import SourceWaveletPanel
from qdesk.gui.panels.modelling.synthetics import FluidPanel, SyntheticPanel, WedgePanel
from qdesk.gui.panels.section import SectionPanel
from qdesk.gui.panels.tie.calibration import CalibrationPanel
from qdesk.gui.panels.tie.map import TieMapPanel
from qdesk.gui.panels.tie.phase_q import PhaseQPanel
from qdesk.gui.panels.tie.traces import TieTracesPanel
from qdesk.gui.panels.tie.wavelet import WaveletPanel
from qdesk.gui.panels.timelapse.ava_crossplot import AvaCrossplotPanel
from qdesk.gui.panels.timelapse.ava_fit import AvaFitPanel
from qdesk.gui.panels.timelapse.ava_maps import AvaMapsPanel
from qdesk.gui.panels.timelapse.change import ChangePanel
from qdesk.gui.panels.timelapse.compare import LapseComparePanel
from qdesk.gui.panels.timelapse.loss import LapseLossPanel
from qdesk.gui.panels.timelapse.pressure import PressurePanel
from qdesk.gui.panels.timelapse.saturation import LapseSaturationPanel
from qdesk.gui.panels.timelapse.vintages import VintagesPanel
from qdesk.gui.panels.tree import ProjectPanel
from qdesk.gui.panels.vsp.angles import PolarisationPanel
from qdesk.gui.panels.vsp.corridor import CorridorPanel
from qdesk.gui.panels.vsp.hodogram import HodogramPanel
from qdesk.gui.panels.vsp.inversion import VspInversionPanel
from qdesk.gui.panels.vsp.map import ShotMapPanel
from qdesk.gui.panels.vsp.q import DepthQPanel
from qdesk.gui.panels.vsp.q_compared import ComparedPanel
from qdesk.gui.panels.vsp.records import RecordsPanel
from qdesk.gui.panels.vsp.velocities import VelocitiesPanel
from qdesk.gui.panels.vsp.wavefields import WavefieldsPanel
from qdesk.gui.panels.wells.crossplot import CrossplotPanel
from qdesk.gui.panels.wells.data import WellDataPanel
from qdesk.gui.panels.wells.explorer import ExplorerPanel
from qdesk.gui.panels.wells.section import WellSectionPanel
from qdesk.gui.panels.wells.tracks import TrackPanel
from qdesk.gui.widgets.panel import Panel
from qdesk.project.items import (
    Attribute,
    Interval,
    Item,
    QModel,
    Synthetic,
    Tie,
    Timelapse,
    Vsp,
    Well,
)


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
    page: str
    """Of the manual, which Help opens."""
    subject: type[Item]
    """The kind of item that is selected on entering."""
    columns: tuple[Column, ...]
    tabs: dict[type[Panel], tuple[type[Panel], ...]] = field(default_factory=dict)
    """Panels that lie behind one of those in the columns."""
    companions: dict[type[Panel], tuple[type[Panel], ...]] = field(default_factory=dict)
    """Tabs elsewhere that come to the front with a panel."""
    aides: dict[type[Panel], tuple[type[Panel], ...]] = field(default_factory=dict)
    """Panels that serve only some tabs of the middle column, and leave their room to the rest."""

    @property
    def panels(self) -> list[type[Panel]]:
        in_front = [kind for column in self.columns for kind in column.panels]
        return in_front + [kind for behind in self.tabs.values() for kind in behind]


_SIDEBAR = Column(0.175, {ProjectPanel: 0.41, BaseMapPanel: 0.33, InspectorPanel: 0.47})

WORKSPACES = (
    Workspace(
        "attenuation",
        "Attenuation",
        "attenuation.md",
        Interval,
        (
            _SIDEBAR,
            Column(0.56, {SectionPanel: 0.77, ProfilePanel: 0.23, OffsetPanel: 0.3}),
            Column(0.265, {SpectrumPanel: 1}),
        ),
        {SpectrumPanel: (MethodsPanel, SensitivityPanel, InversionPanel)},
    ),
    Workspace(
        "compensation",
        "Compensation",
        "compensation.md",
        QModel,
        (
            _SIDEBAR,
            Column(0.595, {CompensatedPanel: 1}),
            Column(0.23, {QModelPanel: 0.55, BeforeAfterPanel: 0.45}),
        ),
        {CompensatedPanel: (ScanPanel, JudgingPanel), BeforeAfterPanel: (GainPanel,)},
    ),
    Workspace(
        "maps",
        "Maps",
        "maps.md",
        Interval,
        (
            Column(0.175, {ProjectPanel: 0.5, InspectorPanel: 0.5}),
            Column(0.43, {QMapPanel: 0.68, HistogramPanel: 0.32}),
            Column(0.395, {SectionPanel: 0.68, MapLinePanel: 0.32}),
        ),
    ),
    Workspace(
        "attributes",
        "Attributes",
        "attributes.md",
        Attribute,
        (_SIDEBAR, Column(0.595, {AttributePanel: 1}), Column(0.23, {SpectrogramPanel: 1})),
    ),
    Workspace(
        "wells",
        "Wells",
        "wells.md",
        Well,
        (
            Column(0.175, {ProjectPanel: 0.36, InspectorPanel: 0.64}),
            Column(0.515, {TrackPanel: 1}),
            Column(0.31, {CrossplotPanel: 0.58, WellSectionPanel: 0.42}),
        ),
        {
            TrackPanel: (ExplorerPanel, WellDataPanel),
            WellSectionPanel: (BaseMapPanel,),
        },
    ),
    Workspace(
        "modelling",
        "Modelling",
        "modelling.md",
        Synthetic,
        (
            Column(0.175, {ProjectPanel: 0.45, InspectorPanel: 0.55}),
            Column(0.525, {SyntheticPanel: 1}),
            Column(0.3, {EarthPanel: 0.38, AnglePanel: 0.62}),
        ),
        {
            SyntheticPanel: (FluidPanel, WedgePanel, ScatteringPanel),
            AnglePanel: (SourceWaveletPanel,),
        },
        aides=dict.fromkeys(
            (EarthPanel, AnglePanel, SourceWaveletPanel), (SyntheticPanel, FluidPanel, WedgePanel)
        ),
    ),
    Workspace(
        "tie",
        "Tie",
        "tie.md",
        Tie,
        (
            Column(0.175, {ProjectPanel: 0.5, InspectorPanel: 0.5}),
            Column(0.56, {TieTracesPanel: 0.72, TieMapPanel: 0.28}),
            Column(0.265, {WaveletPanel: 1}),
        ),
        {TieTracesPanel: (CalibrationPanel, PhaseQPanel)},
        aides={TieMapPanel: (TieTracesPanel,), WaveletPanel: (TieTracesPanel, CalibrationPanel)},
    ),
    Workspace(
        "vsp",
        "VSP",
        "vsp.md",
        Vsp,
        (
            Column(0.175, {ProjectPanel: 0.5, InspectorPanel: 0.5}),
            Column(0.575, {RecordsPanel: 1}),
            Column(0.25, {ShotMapPanel: 0.4, PolarisationPanel: 0.6}),
        ),
        {
            RecordsPanel: (
                HodogramPanel,
                VelocitiesPanel,
                WavefieldsPanel,
                CorridorPanel,
                DepthQPanel,
                VspInversionPanel,
                ComparedPanel,
            )
        },
        aides=dict.fromkeys((ShotMapPanel, PolarisationPanel), (RecordsPanel, HodogramPanel)),
    ),
    Workspace(
        "timelapse",
        "Time-lapse",
        "timelapse.md",
        Timelapse,
        (
            Column(0.175, {ProjectPanel: 0.5, InspectorPanel: 0.5}),
            Column(0.545, {LapseComparePanel: 1}),
            Column(0.28, {ChangePanel: 0.58, VintagesPanel: 0.42}),
        ),
        {
            LapseComparePanel: (LapseLossPanel, LapseSaturationPanel, AvaMapsPanel, PressurePanel),
            ChangePanel: (AvaCrossplotPanel,),
            VintagesPanel: (AvaFitPanel,),
        },
        {
            LapseComparePanel: (ChangePanel, VintagesPanel),
            LapseLossPanel: (ChangePanel, VintagesPanel),
            LapseSaturationPanel: (ChangePanel, VintagesPanel),
            AvaMapsPanel: (AvaFitPanel, AvaCrossplotPanel),
            PressurePanel: (VintagesPanel, AvaCrossplotPanel),
        },
    ),
)
