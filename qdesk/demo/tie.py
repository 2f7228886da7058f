"""The demo's well tie."""

from qdesk.project.document import Project
from qdesk.project.items import Seismic, Well
from qdesk.workflows.tie.tying import new_tie

_ABOVE_THE_GAS = 0.5, 1.2  # s; below, the gas sand has changed the wavelet


def with_tie(project: Project) -> Project:
    tie = new_tie(project, project.all(Seismic)[0], project.all(Well)[0])
    return project.with_item(tie.but(settings=tie.settings.but(window=_ABOVE_THE_GAS)))
