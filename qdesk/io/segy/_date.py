"""When a file's traces were recorded."""

import datetime
from pathlib import Path

from qdesk.io.segy._fields import TRACE_HEADER_SIZE
from qdesk.io.segy._layout import find_layout
from qdesk.io.segy._storage import Storage

_YEAR_AND_DAY = slice(156, 160)


def recording_date(path: Path) -> datetime.date | None:
    """The year and day in the first trace's header, if they make sense."""
    storage = Storage(path)
    layout = find_layout(storage, None)
    header = layout.records(storage)[0, :TRACE_HEADER_SIZE]
    year, day = map(int, header[_YEAR_AND_DAY].copy().view(f"{layout.order}i2"))
    if not (1960 <= year < 2070 and 0 <= day <= 366):
        return None
    return datetime.date(year, 1, 1) + datetime.timedelta(max(day - 1, 0))
