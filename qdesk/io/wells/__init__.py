"""Well files: logs, tops, deviation surveys and checkshots."""

from qdesk.io.wells._files import Entry, Log, LogFile, Reference
from qdesk.io.wells._logs import read_logs
from qdesk.io.wells._roles import Role, preference
from qdesk.io.wells._units import UNITS, in_si
from qdesk.io.wells._write import write_las

__all__ = [
    "UNITS",
    "Entry",
    "Log",
    "LogFile",
    "Reference",
    "Role",
    "in_si",
    "preference",
    "read_logs",
    "write_las",
]
