"""Well files: logs, tops, deviation surveys and checkshots."""

from qdesk.io.wells._checkshot import CheckshotFile, read_checkshot, rising_rows
from qdesk.io.wells._deviation import DeviationFile, read_deviation
from qdesk.io.wells._files import Correction, Entry, Log, LogFile, Reference, Site, WellOptions
from qdesk.io.wells._identify import hydrocarbon_saturation, unit_for
from qdesk.io.wells._kinds import WellKind, well_kind
from qdesk.io.wells._las import holds_las
from qdesk.io.wells._logs import read_logs
from qdesk.io.wells._roles import Role, preference
from qdesk.io.wells._tops import TopsFile, read_tops
from qdesk.io.wells._units import UNITS, in_si
from qdesk.io.wells._write import write_las

__all__ = [
    "UNITS",
    "CheckshotFile",
    "Correction",
    "DeviationFile",
    "Entry",
    "Log",
    "LogFile",
    "Reference",
    "Role",
    "Site",
    "TopsFile",
    "WellKind",
    "WellOptions",
    "holds_las",
    "hydrocarbon_saturation",
    "in_si",
    "preference",
    "read_checkshot",
    "read_deviation",
    "read_logs",
    "read_tops",
    "rising_rows",
    "unit_for",
    "well_kind",
    "write_las",
]
