"""The demo's synthetic."""

from qdesk.demo import survey
from qdesk.project.document import Project
from qdesk.project.items import Well
from qdesk.workflows.modelling.items import new_synthetic


def with_synthetic(project: Project) -> Project:
    """Of the well, with the survey's wavelet."""
    item = new_synthetic(project, project.all(Well)[0])
    settings = item.settings.but(peak_frequency=survey.PEAK_FREQUENCY)
    return project.with_item(item.but(settings=settings))
