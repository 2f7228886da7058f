"""A project that holds one VSP."""

from qdesk.project.document import Project
from qdesk.project.items import Vsp
from qdesk.workflows.vsp.shots import data_files


def holding(path, **fields):
    vsp = Vsp(id="vsp-1", name="Survey", files=data_files([path]), **fields)
    return Project().with_item(vsp), vsp
