"""Gamma and kappa from all shots, and what causes them."""

from qdesk.core import InputError
from qdesk.export.report.document import Block, Heading, Illustration, Paragraph, Table, method
from qdesk.export.report.study import Study
from qdesk.plots.figures.vsp_inversion import inversion_figure
from qdesk.project.items import Vsp
from qdesk.project.settings.vsp_inversion import ASPECTS
from qdesk.workflows.vsp import inversion_text as words
from qdesk.workflows.vsp.loss_causes import CausesRequest

_CAPTION = (
    "Predicted against observed amplitudes of the direct arrivals, and each level's coupling."
)


def inversion_section(study: Study, vsp: Vsp) -> list[Block]:
    heading = Heading("Inversion for gamma and kappa")
    try:
        causes = CausesRequest.of(study.project, vsp).run(study.progress)
    except InputError as error:
        return [heading, Paragraph(str(error), "warning")]
    found = causes.found
    return [
        heading,
        _table(words.term_rows(found)),
        Paragraph(f"{words.summary(found)}. {words.ranges_note(found)}", "aside"),
        *(Paragraph(text, "warning") for text in words.warnings(found)),
        Illustration("amplitudes", inversion_figure(vsp.name, causes, "amplitudes"), _CAPTION),
        *([_table(words.cause_rows(causes))] if causes.logged else []),
        Paragraph(f"{words.spreading_text(found)} {words.causes_note(causes)}", "aside"),
        *method("vsp-inversion")[1:],
    ]


def inversion_extras(study: Study, vsp: Vsp) -> list[Illustration]:
    try:
        causes = CausesRequest.of(study.project, vsp).run(study.progress)
    except InputError:
        return []  # the section says why
    skipped = {"amplitudes"} if causes.found.fit.anisotropic else {"amplitudes", "anisotropy"}
    return [
        Illustration(name.lower(), inversion_figure(vsp.name, causes, x, vsp.inversion.layer), "")
        for x, name in ASPECTS.items()
        if x not in skipped
    ]


def _table(rows: list[list[str]]) -> Table:
    return Table(rows[0], rows[1:], range(1, len(rows[0])))
