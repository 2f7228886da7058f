"""The report's section on a well tie."""

from collections.abc import Sequence

from qdesk.core import InputError
from qdesk.export.report.document import (
    Block,
    Chapter,
    Heading,
    Illustration,
    Paragraph,
    facts,
    method,
)
from qdesk.export.report.study import Study
from qdesk.export.report.tie_q import tie_q_sections, tie_q_sentences
from qdesk.plots.figures.tie import scan_figure, tie_figure, wavelet_figure
from qdesk.project.items import Tie, Well
from qdesk.workflows.summary import settings_facts
from qdesk.workflows.tie.tying import TieRequest, TieResult
from qdesk.workflows.tie.verdict import tie_facts, tie_sentence, tie_warnings, verdict_of
from qdesk.workflows.tie.views import MapRequest


def tie_findings(study: Study, ties: Sequence[Tie]) -> list[Block]:
    def line(tie: Tie) -> str:
        if isinstance(result := _result(study, tie), str):
            return f"{tie.name}. {result}"
        return " ".join([f"{tie.name}.", tie_sentence(result), *tie_q_sentences(study, tie)])

    return [Heading("Well ties"), *(Paragraph(line(tie)) for tie in ties)]


def tie_chapter(study: Study, tie: Tie) -> Chapter:
    project, title = study.project, f"Well tie: {tie.name}"
    if isinstance(result := _result(study, tie), str):
        return Chapter(title, [Paragraph(result, "warning")], tie.name)
    well, brief = project.get(Well, tie.well), project.report.brief
    place = f"{well.name} on {study.seismic(tie).name}"
    figures = [
        Illustration(
            "traces", tie_figure(tie.name, result, well.tops), f"{place}. The window is shaded."
        ),
        Illustration(
            "wavelet",
            wavelet_figure(tie.name, result),
            "The wavelet, without the shift. The band about the phase is one standard error.",
        ),
    ]
    if result.surroundings.traces.size > 1:
        figure = scan_figure(tie.name, MapRequest(result).run())
        figures.append(
            Illustration("scan", figure, "Predictability of the traces around the well.")
        )
    doubts = filter(None, [verdict_of(result).reason, *tie_warnings(result)])
    shown = 2 if brief else len(figures)
    of_q, extras = tie_q_sections(study, tie)
    blocks: list[Block] = [
        Paragraph(tie_sentence(result), "lead"),
        *(Paragraph(text, "warning") for text in doubts),
        facts(tie_facts(result)),
        Paragraph(result.logs.path.time_note, "aside"),
        *figures[:shown],
        Heading("Settings"),
        facts(settings_facts(tie.settings, project, result.automatic)),
        *of_q,
        *method("tie", "drift", "phase-q"),
    ]
    return Chapter(title, blocks, tie.name, [*figures[shown:], *extras])


def _result(study: Study, tie: Tie) -> TieResult | str:
    """The result, or why there is none."""
    study.survey(tie)
    try:
        return TieRequest.of(study.project, tie).run()
    except InputError as error:
        return str(error)
