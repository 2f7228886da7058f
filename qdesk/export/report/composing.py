"""Putting a report together. A new kind of item adds one entry to `_SUBJECTS`."""

import datetime
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from qdesk import __version__
from qdesk.core import InputError
from qdesk.export.report.attributes import attribute_chapter
from qdesk.export.report.compensation import model_chapter, model_findings
from qdesk.export.report.document import Block, Chapter, Heading, Paragraph, Report, Table, method
from qdesk.export.report.intervals import interval_chapter, interval_findings
from qdesk.export.report.inversion import inversion_chapter
from qdesk.export.report.modelling import synthetic_chapter
from qdesk.export.report.seismic import seismic_chapter
from qdesk.export.report.study import Study
from qdesk.export.report.tie import tie_chapter, tie_findings
from qdesk.export.report.timelapse import timelapse_chapter
from qdesk.export.report.timelapse.loss import loss_findings
from qdesk.export.report.vsp import vsp_chapter
from qdesk.export.report.vsp.depth_q import vsp_findings
from qdesk.export.report.wells import well_chapter, well_findings
from qdesk.io.files import Progress, fingerprint
from qdesk.project.document import Project
from qdesk.project.items import (
    Attribute,
    Horizon,
    Interval,
    Inversion,
    Item,
    QModel,
    Seismic,
    Synthetic,
    Tie,
    Timelapse,
    Vsp,
    Well,
)
from qdesk.project.view import View

_MOST_NAMED = 3


@dataclass(frozen=True)
class _Subject:
    chapter: Callable[[Study, Any], Chapter]
    findings: Callable[[Study, Any], list[Block]] | None = None
    """What the first page says of all such items."""


_SUBJECTS: dict[type[Item], _Subject] = {
    Seismic: _Subject(seismic_chapter),
    Interval: _Subject(interval_chapter, interval_findings),
    Inversion: _Subject(inversion_chapter),
    Attribute: _Subject(attribute_chapter),
    QModel: _Subject(model_chapter, model_findings),
    Tie: _Subject(tie_chapter, tie_findings),
    Well: _Subject(well_chapter, well_findings),
    Vsp: _Subject(vsp_chapter, vsp_findings),
    Timelapse: _Subject(timelapse_chapter, loss_findings),
    Synthetic: _Subject(synthetic_chapter),
}


def reportable(project: Project) -> list[Item]:
    """The items that can have a section, in the report's order."""
    owners = [x for kind in (Seismic, Well, Vsp, Timelapse, Synthetic) for x in project.all(kind)]
    return [x for owner in owners for kind in _SUBJECTS for x in project.all(kind, owner.id)]


def default_title(project: Project) -> str:
    names = [x.name for x in project.all(Seismic)] or [x.name for x in project.all(Well)]
    return "Seismic attenuation" + (
        f": {', '.join(names)}" if 0 < len(names) <= _MOST_NAMED else ""
    )


def compose(project: Project, view: View, progress: Progress = lambda _: None) -> Report:
    """The numbers are worked out now; the figures only when they are drawn."""
    items = [item for item in reportable(project) if item.id not in project.omitted]
    if not items:
        cause = "Every section is left out" if project.items else "The project is empty"
        raise InputError(f"{cause}, so there is nothing to report.")
    settings, chapters = project.report, list[Chapter]()
    study = Study(project, view, lambda _: progress(len(chapters) / len(items)))
    for item in items:
        study.progress(0)
        chapters.append(_SUBJECTS[type(item)].chapter(study, item))
    used = {x.owner for x in items}
    used |= {each.survey for x in items if isinstance(x, Timelapse) for each in x.vintages}
    seismics = [x for x in project.all(Seismic) if x.id in used]
    wells = [item for item in items if isinstance(item, Well)]
    today = datetime.date.today().isoformat()
    return Report(
        settings.title.strip() or default_title(project),
        settings.author,
        " · ".join(filter(None, [settings.author.strip(), today, f"qdesk {__version__}"])),
        _findings(study, items, seismics),
        [*chapters, _inputs(study, seismics, wells, [x for x in items if isinstance(x, Vsp)])],
    )


def _findings(study: Study, items: Sequence[Item], seismics: Sequence[Seismic]) -> Chapter:
    blocks: list[Block] = []
    if not any(isinstance(item, Interval | Inversion | Tie | Vsp | Timelapse) for item in items):
        blocks.append(Paragraph("This report holds no measurement of Q.", "lead"))
    for kind, subject in _SUBJECTS.items():
        if subject.findings and (some := [item for item in items if isinstance(item, kind)]):
            blocks += subject.findings(study, some)
    if doubts := [doubt.message for each in seismics for doubt in study.survey(each).doubts]:
        blocks += [Heading("About the data"), *(Paragraph(text, "warning") for text in doubts)]
    if notes := study.project.report.notes.strip():
        blocks += [Heading("Notes"), Paragraph(notes)]
    return Chapter("Findings", blocks)


def _inputs(
    study: Study, seismics: Sequence[Seismic], wells: Sequence[Well], vsps: Sequence[Vsp]
) -> Chapter:
    """Names without their folders, which mean nothing on a partner's machine."""
    files: dict[tuple[str, str], list[str]] = {}
    for seismic in seismics:
        files.setdefault((seismic.path.name, fingerprint(seismic.path)), []).append(seismic.name)
        for horizon in study.project.all(Horizon, seismic.id):
            if file := horizon.imported_from:
                files.setdefault((file.name, file.fingerprint), []).append(horizon.name)
    for well in wells:
        for file in well.imported_from:
            files.setdefault((file.name, file.fingerprint), []).append(well.name)
    for vsp in vsps:
        for data in vsp.data_files:
            files.setdefault((data.path.name, fingerprint(data.path)), []).append(vsp.name)
        if file := vsp.breaks_from:
            files.setdefault((file.name, file.fingerprint), []).append(vsp.name)
    rows = [
        (name, ", ".join(uses), f"{int(size):,}" if size.isdecimal() else size, digest)
        for (name, print_), uses in files.items()
        for size, _, digest in [print_.partition("-")]
    ]
    table = Table(("File", "Used as", "Bytes", "Fingerprint"), rows, (2,))
    made = Paragraph(f"Made with qdesk {__version__}.")
    return Chapter("Inputs", [table, made, *method("fingerprint")[1:]])
