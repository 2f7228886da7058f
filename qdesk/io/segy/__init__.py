"""SEG-Y and Seismic Unix (SU) files. Byte positions count from 1, as in the standard."""

from qdesk.io.segy._create import write_segy
from qdesk.io.segy._create_vsp import write_vsp
from qdesk.io.segy._date import recording_date
from qdesk.io.segy._file import SeismicFile, open_seismic
from qdesk.io.segy._layout import NotSeismicError
from qdesk.io.segy._options import ReadOptions
from qdesk.io.segy._preview import HeaderField, HeaderPreview, check_seismic, preview_headers
from qdesk.io.segy._rewrite import Process, chunk_length, rewrite_chunk, rewriting
from qdesk.io.segy._stations import Stations, first_stations, read_stations

__all__ = [
    "HeaderField",
    "HeaderPreview",
    "NotSeismicError",
    "Process",
    "ReadOptions",
    "SeismicFile",
    "Stations",
    "check_seismic",
    "chunk_length",
    "first_stations",
    "open_seismic",
    "preview_headers",
    "read_stations",
    "recording_date",
    "rewrite_chunk",
    "rewriting",
    "write_segy",
    "write_vsp",
]
