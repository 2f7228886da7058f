"""Sending a well's logs out."""

from collections.abc import Sequence
from pathlib import Path

from qdesk.io.wells import Entry, Log, LogFile, Role, write_las
from qdesk.project.items import Well
from qdesk.project.logs import Curve


def export_las(
    path: Path, well: Well, added: Sequence[Curve] = (), parameters: Sequence[Entry] = ()
) -> None:
    """Write a well in the rows, order and units of its file, plus curves on `well.logs.depth`."""
    logs = well.logs

    def as_in_file(curve: Curve) -> Log:
        values = curve.values if logs.rows is None else curve.values[logs.rows]
        return Log(curve.name, curve.unit, curve.description, values, curve.role, curve.read_as)

    index = logs.index or Curve(
        name="DEPT", description="Measured depth", values=logs.depth, role=Role.DEPTH, read_as="m"
    )
    header = logs.header
    if not any(entry.name.upper() == "WELL" for entry in header):
        header = (Entry("WELL", "", well.name, "Well"), *header)
    curves = tuple(map(as_in_file, logs.curves))
    file = LogFile("LAS 2.0", as_in_file(index), curves, header, logs.parameters)
    write_las(path, file, list(map(as_in_file, added)), parameters)
