"""Files opened as qdesk opens them, and a project with one of everything."""

import numpy as np

from qdesk.project.declaration import Level
from qdesk.project.document import Project
from qdesk.project.items import Interval, QModel, Vsp
from qdesk.project.picks import Origin, Picks
from qdesk.project.settings.compensation import CompensationSettings, Layer
from qdesk.project.settings.estimation import IntervalSettings
from qdesk.project.settings.reading import ReadingSettings
from qdesk.workflows.exchange import seismic_item
from qdesk.workflows.survey import open_survey, source_of
from qdesk.workflows.vsp.shots import data_files
from tests.support import surveys

TOP, BASE = Level(horizon="horizon-1"), Level(horizon="horizon-2")


def picks(times, origin=Origin.TRACKED):
    return Picks.none().updated(np.arange(len(times)), times, origin)


def opened(path):
    return Project().with_item(seismic_item(Project(), source_of(path, ReadingSettings())))


def survey_of(path):
    return open_survey(source_of(path, ReadingSettings()))


def holding(path, **fields):
    """A project of one VSP, and that VSP."""
    vsp = Vsp(id="vsp-1", name="Survey", files=data_files([path]), **fields)
    return Project().with_item(vsp), vsp


def interpreted(line_file):
    """The marked line with its two horizons, the interval between them and a Q model."""
    project = opened(line_file)
    (seismic,) = project.items
    for name, times in zip(("Top", "Base"), surveys.marker_times(), strict=True):
        project = project.with_item(project.new_horizon(seismic.id, name).but(picks=picks(times)))
    interval = Interval(
        id="interval-1", seismic=seismic.id, settings=IntervalSettings(top=TOP, base=BASE)
    )
    model = QModel(
        id="q-model-1",
        name="Model",
        seismic=seismic.id,
        layers=(Layer(q=120), Layer(top=TOP, q=60)),
        settings=CompensationSettings(start=Level(time=0.1)),
    )
    return project.with_item(interval).with_item(model)
