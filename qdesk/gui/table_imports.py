"""Bringing in the tables that need no preview, whether chosen from a menu or dropped."""

from pathlib import Path

from qdesk.core import InputError
from qdesk.gui.session import Session
from qdesk.io.files import Progress
from qdesk.project.document import Project
from qdesk.project.history import Change
from qdesk.project.items import Timelapse
from qdesk.project.settings.reading import HorizonFileSettings
from qdesk.workflows import qmodel_files
from qdesk.workflows.level_files import LevelReader
from qdesk.workflows.modelling import items
from qdesk.workflows.survey import Source, open_survey
from qdesk.workflows.timelapse.core_curves import read_core_curve


def import_q_model(session: Session, path: Path) -> None:
    """For the seismic in view."""
    if (seismic := session.seismic) is None:
        return

    def read(project: Project, _: Progress) -> Change:
        levels = LevelReader(open_survey(Source.of(seismic)), HorizonFileSettings())
        return qmodel_files.adding_model(project, seismic, qmodel_files.read_model(path, levels))

    session.edit_at_length("Import Q model", f"Reading {path.name}", read, workspace="compensation")


def import_layers(session: Session, path: Path) -> None:
    """As a new synthetic."""
    try:
        layers = items.layers_from(path)
    except InputError as error:
        session.complain(error)
        return
    item = items.new_synthetic(session.project)
    session.add(item.but(name=session.project.free_name(path.stem), layers=layers))
    session.look(session.view.at_extent(item.id, None, None).but(workspace="modelling"))


def import_stress_curve(session: Session, path: Path) -> None:
    """For the time-lapse study in view."""
    if (study := session.active(Timelapse)) is None:
        return
    try:
        curve, doubts = read_core_curve(path)
    except InputError as error:
        session.complain(error)
        return
    session.edit("Import stress curve", study.but(pressure=study.pressure.but(curve=curve)))
    done = f"{path.name} is the stress curve of {study.name}."
    session.announced.emit(" ".join(each.message for each in doubts) or done, bool(doubts))
