"""The report's sections on the Q that a tie gives: from the well's drift, and from the phase."""

from qdesk.core import InputError
from qdesk.export.report.document import (
    Block,
    Heading,
    Illustration,
    Paragraph,
    Table,
    facts,
)
from qdesk.export.report.study import Study
from qdesk.plots.figures.calibration import calibration_figure
from qdesk.plots.figures.phase_q import phase_q_figure
from qdesk.project.items import Tie, Well
from qdesk.workflows.summary import settings_facts
from qdesk.workflows.tie.phase_q import (
    AMBIGUITY,
    PhaseQRequest,
    phase_q_sentence,
    phase_q_warnings,
    residual_rows,
)
from qdesk.workflows.wells.drift import drift_facts, drift_of, drift_sentence, drift_warnings


def tie_q_sentences(study: Study, tie: Tie) -> list[str]:
    """For the findings of a tie that has a result."""
    drift = drift_of(study.project.get(Well, tie.well))
    sentences = [drift_sentence(drift)] if drift.names.size else []
    try:
        return [*sentences, phase_q_sentence(PhaseQRequest.of(study.project, tie).run())]
    except InputError:  # its section says why
        return sentences


def tie_q_sections(study: Study, tie: Tie) -> tuple[list[Block], list[Illustration]]:
    """Of a tie that has a result: the blocks, and the figures that a brief report leaves out."""
    blocks = [*_calibration(study, tie), *_phase_q(study, tie)]
    extras = [x for x in blocks if isinstance(x, Illustration) and study.project.report.brief]
    return [x for x in blocks if x not in extras], extras


def _calibration(study: Study, tie: Tie) -> list[Block]:
    well = study.project.get(Well, tie.well)
    drift = drift_of(well)
    settings = settings_facts(well.calibration, study.project, drift.automatic)
    caption = (
        f"The logs of {well.name} before and after calibration, and their drift."
        if drift.names.size
        else f"The logs of {well.name}, which have no checkshot to be calibrated to."
    )
    return [
        Heading("Calibration"),
        Paragraph(drift_sentence(drift)),
        *(Paragraph(text, "warning") for text in (drift.reason, *drift_warnings(drift)) if text),
        Illustration("calibration", calibration_figure(drift), caption),
        facts({**drift_facts(drift), "Between": "", **settings}),
    ]


def _phase_q(study: Study, tie: Tie) -> list[Block]:
    try:
        result = PhaseQRequest.of(study.project, tie).run()
    except InputError as error:
        return [Heading("Phase Q"), Paragraph(str(error), "warning")]
    doubts = result.estimate.reason, *phase_q_warnings(result)
    caption = (
        "The shallow and deep wavelets, their spectra and their difference in phase; and the "
        "mismatch that each Q and reference frequency leaves, with the 90% range of Q."
    )
    return [
        Heading("Phase Q"),
        Paragraph(f"{phase_q_sentence(result)} {AMBIGUITY}"),
        *(Paragraph(text, "warning") for text in doubts if text),
        Table((f"With {result.pair_text}", "Shallow", "Deep"), residual_rows(result), (1, 2)),
        Illustration("phase Q", phase_q_figure(tie.name, result), caption),
        facts(settings_facts(tie.phase_q, study.project, result.automatic)),
    ]
