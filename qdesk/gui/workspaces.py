"""The workspaces: which panels each job needs, and where they go."""

from dataclasses import dataclass, field

from qdesk.gui.panels.angles import AnglePanel
from qdesk.gui.panels.attribute import AttributePanel
from qdesk.gui.panels.ava_crossplot import AvaCrossplotPanel
from qdesk.gui.panels.ava_fit import AvaFitPanel
from qdesk.gui.panels.ava_maps import AvaMapsPanel
from qdesk.gui.panels.basemap import BaseMapPanel
from qdesk.gui.panels.before_after import BeforeAfterPanel
from qdesk.gui.panels.calibration import CalibrationPanel
from qdesk.gui.panels.compensated import CompensatedPanel
from qdesk.gui.panels.crossplot import CrossplotPanel
from qdesk.gui.panels.earth import EarthPanel
from qdesk.gui.panels.explorer import ExplorerPanel
from qdesk.gui.panels.gain import GainPanel
from qdesk.gui.panels.histogram import HistogramPanel
from qdesk.gui.panels.hodogram import HodogramPanel
from qdesk.gui.panels.inspector import InspectorPanel
from qdesk.gui.panels.inversion import InversionPanel
from qdesk.gui.panels.judging import JudgingPanel
from qdesk.gui.panels.lapse_change import ChangePanel
from qdesk.gui.panels.lapse_compare import LapseComparePanel
from qdesk.gui.panels.lapse_loss import LapseLossPanel
from qdesk.gui.panels.lapse_saturation import LapseSaturationPanel
from qdesk.gui.panels.map_line import MapLinePanel
from qdesk.gui.panels.methods import MethodsPanel
from qdesk.gui.panels.offsets import OffsetPanel
from qdesk.gui.panels.phase_q import PhaseQPanel
from qdesk.gui.panels.pressure import PressurePanel
from qdesk.gui.panels.profile import ProfilePanel
from qdesk.gui.panels.q_compared import ComparedPanel
from qdesk.gui.panels.qmap import QMapPanel
from qdesk.gui.panels.qmodel import QModelPanel
from qdesk.gui.panels.scan import ScanPanel
from qdesk.gui.panels.scattering import ScatteringPanel
from qdesk.gui.panels.section import SectionPanel
from qdesk.gui.panels.sensitivity import SensitivityPanel
from qdesk.gui.panels.source_wavelet import SourceWaveletPanel
from qdesk.gui.panels.spectrogram import SpectrogramPanel
from qdesk.gui.panels.spectrum import SpectrumPanel
from qdesk.gui.panels.synthetics import FluidPanel, SyntheticPanel, WedgePanel
from qdesk.gui.panels.tie_map import TieMapPanel
from qdesk.gui.panels.tie_traces import TieTracesPanel
from qdesk.gui.panels.tie_wavelet import WaveletPanel
from qdesk.gui.panels.tracks import TrackPanel
from qdesk.gui.panels.tree import ProjectPanel
from qdesk.gui.panels.vintages import VintagesPanel
from qdesk.gui.panels.vsp_angles import PolarisationPanel
from qdesk.gui.panels.vsp_corridor import CorridorPanel
from qdesk.gui.panels.vsp_inversion import VspInversionPanel
from qdesk.gui.panels.vsp_map import ShotMapPanel
from qdesk.gui.panels.vsp_q import DepthQPanel
from qdesk.gui.panels.vsp_records import RecordsPanel
from qdesk.gui.panels.vsp_velocities import VelocitiesPanel
from qdesk.gui.panels.vsp_wavefields import WavefieldsPanel
from qdesk.gui.panels.well_data import WellDataPanel
from qdesk.gui.panels.well_section import WellSectionPanel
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


_SIDEBAR = Column(0.175, {ProjectPanel: 0.5, BaseMapPanel: 0.36, InspectorPanel: 0.5})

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
            Column(0.175, {ProjectPanel: 0.45, InspectorPanel: 0.55}),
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
