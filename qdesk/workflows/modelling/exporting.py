"""A synthetic as a SEG-Y file, and as seismic of the project."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from qdesk import __version__
from qdesk.core import Section
from qdesk.io.files import Progress
from qdesk.io.segy import write_segy
from qdesk.project.document import Project
from qdesk.project.history import Change
from qdesk.project.items import TrueModel
from qdesk.project.settings.reading import ReadingSettings
from qdesk.workflows.exchange import seismic_item
from qdesk.workflows.modelling.plans import Plan, SyntheticRequest
from qdesk.workflows.summary import settings_facts
from qdesk.workflows.survey import source_of

_LINE_TRACES = 50
_OFFSET_FIELD = {"reflectivity": "angle at the target, degrees", "rays": "offset, m"}


def describe(plan: Plan) -> dict[str, str]:
    """The settings that have an effect, as the user reads them."""
    told = settings_facts(plan.settings, Project(), plan.automatic)
    idle = ["Q above logs", "Block"] * (not plan.model.well) + ["Seed"] * (not plan.settings.noise)
    return {name: text for name, text in told.items() if name not in idle}


def write_synthetic(path: Path, name: str, plan: Plan, progress: Progress) -> Section:
    """A gather is one CDP, with its offsets or angles in the offset field."""
    section, method = plan.traces(progress), plan.settings.method
    told = "; ".join(f"{key} {text}" for key, text in describe(plan).items() if key != "Wedge")
    notes = [f"Synthetic made by qdesk {__version__}: {name}", told]
    notes.append("A rise in impedance is positive. Time zero is the seismic datum.")
    if method == "kennett":
        write_segy(path, section, notes=notes)
    else:
        notes.append(f"Bytes 37-40: {_OFFSET_FIELD[method]}")
        offsets = plan.positions.astype(np.int64)
        write_segy(path, section, cdps=np.ones_like(offsets), offsets=offsets, notes=notes)
    return section


def as_seismic(
    project: Project, path: Path, name: str, request: SyntheticRequest, progress: Progress
) -> Change:
    """Write the file, and give the edit that adds it. One trace is repeated to make a line."""
    settings = request.settings
    if settings.method == "kennett" and settings.traces is None:
        request = replace(request, settings=settings.but(traces=_LINE_TRACES))
    plan = request.plan()
    count = write_synthetic(path, name, plan, progress).trace_count
    kind = {"reflectivity": "angle", "rays": "offset"}.get(settings.method) if count > 1 else None
    source, truth = source_of(path, ReadingSettings().but(gathers=kind)), _truth(plan, count)

    def add(now: Project) -> Project:
        return now.with_item(seismic_item(now, source).but(truth=truth))

    return Change(add, project.new_id("seismic"))


def _truth(plan: Plan, count: int) -> TrueModel | None:
    """Only for vertical waves, and a Q that is the same at all frequencies."""
    settings, earth = plan.settings, plan.model.earth
    if settings.method != "kennett" or settings.dispersion == "standard-linear-solid":
        return None
    tops, inverse_q = (np.tile(x[:, None], count) for x in (earth.times, earth.inverse_qp))
    return TrueModel(tops=tops.astype(np.float32), inverse_q=inverse_q.astype(np.float32))
