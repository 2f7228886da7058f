"""`qdesk desktop`."""

import sys

import click

from qdesk.cli.options import json_flag
from qdesk.cli.output import report
from qdesk.core import InputError
from qdesk.export.desktop import add_to_desktop, remove_from_desktop


@click.command()
@click.option("--remove", is_flag=True, help="Take them away again.")
@json_flag
def desktop(remove: bool, as_json: bool) -> None:
    """Add a menu entry and the .qdesk file type for this user, on Linux."""
    if sys.platform != "linux":
        raise InputError("This command is for Linux. See Installing in the manual.")
    paths, warnings = remove_from_desktop() if remove else add_to_desktop()
    files = [str(path) for path in paths]
    table = {"Removed" if remove else "Written": ", ".join(files) or "Nothing"}
    report({"files": files}, table, warnings, as_json=as_json)
