"""The report's section on an interval, and the findings of them all."""

from collections.abc import Sequence
from itertools import compress

import numpy as np

from qdesk.export.report.checks import check_blocks, map_blocks
from qdesk.export.report.document import (
    Block,
    Chapter,
    Heading,
    Illustration,
    Paragraph,
    Table,
    facts,
    method,
)
from qdesk.export.report.study import Study
from qdesk.plots.figures.checks import offset_figure
from qdesk.plots.figures.estimate import profile_figure, ranges_figure, spectrum_figure
from qdesk.plots.figures.figure import joined
from qdesk.plots.figures.seismic import section_figure
from qdesk.plots.frame import LineFrame, within
from qdesk.plots.overlays import Windows
from qdesk.project.items import Interval
from qdesk.project.view import Extent
from qdesk.workflows.estimation import AlongLine, IntervalResult
from qdesk.workflows.offsets import OffsetResult
from qdesk.workflows.summary import (
    estimate_cells,
    estimate_facts,
    finding,
    offset_facts,
    q_text,
    settings_facts,
    truth_text,
)

_MOST_ROWS_PLOTTED = 24
_NONE = "–"
_Result = IntervalResult | OffsetResult


def interval_findings(study: Study, intervals: Sequence[Interval]) -> list[Block]:
    names = _names(study, intervals)
    results = {name: study.estimate(each) for name, each in zip(names, intervals, strict=True)}
    measured = {name: x for name, x in results.items() if not isinstance(x, str)}
    blocks: list[Block] = [
        Paragraph(_headline(results), "lead"),
        _table(study, intervals),
        *_shared_remarks({name: _remarks(result) for name, result in results.items()}),
        Paragraph(
            "Q is apparent Q: it includes scattering and what processing has done. It is resolved "
            "when the whole 90% range of 1/Q lies above zero.",
            "aside",
        ),
    ]
    estimates = {k: x.estimate for k, x in measured.items() if np.isfinite(x.estimate.inverse_q)}
    if 1 < len(estimates) <= _MOST_ROWS_PLOTTED:
        caption = "Attenuation by interval. Further right is more loss."
        blocks.append(Illustration("findings", ranges_figure("Q by interval", estimates), caption))
    return blocks


def interval_chapter(study: Study, interval: Interval) -> Chapter:
    project, result, name = study.project, study.estimate(interval), study.project.title(interval)
    blocks: list[Block] = [Paragraph(text, "warning") for text in _remarks(result)]
    if not isinstance(result, str):
        basis = (
            offset_facts(result)
            if isinstance(result, OffsetResult)
            else estimate_facts(result.estimate)
        )
        blocks = [
            Paragraph(joined(finding(result.estimate), truth_text(result)), "lead"),
            *blocks,
            Paragraph(joined(study.seismic(interval).name, result.line.name, *basis), "aside"),
            *_illustrations(study, interval, result),
        ]
    automatic = result.automatic if isinstance(result, IntervalResult) else {}
    settings = settings_facts(interval.settings, project, automatic, study.survey(interval).shape)
    blocks += [Heading("Settings"), facts(settings)]
    if isinstance(result, OffsetResult):
        blocks += method("offset")
    elif isinstance(result, IntervalResult):
        blocks += method(interval.settings.method, "range")
        if np.isfinite(result.estimate.inverse_q) and not project.report.brief:
            blocks += check_blocks(study, interval)
    return Chapter(f"Interval: {name}", blocks + map_blocks(study, interval), name)


def _illustrations(study: Study, interval: Interval, result: _Result) -> list[Illustration]:
    project, seismic, name = study.project, study.seismic(interval), study.project.title(interval)
    frame = LineFrame.of(project, seismic, result.line)
    windows = Windows.of(frame, project, interval, result.estimate.window)
    reach = 2 * windows.half
    times = np.nanmin(windows.centres["top"]) - reach, np.nanmax(windows.centres["base"]) + reach
    extent = within(frame.axes, Extent(x=frame.axes[0].limits, y=times))
    section = section_figure(project, seismic, frame, extent, windows).shaped(0.42)
    found = [Illustration("windows", section, f"The two windows, on {section.title}.")]
    if isinstance(result, OffsetResult):
        if figure := offset_figure(name, result):
            found.append(
                Illustration("offset", figure, "1/Q at each offset, and carried back to zero.")
            )
        return found
    spectra = spectrum_figure(project, interval, result)
    fitted = ", and the method's fit." if len(spectra.panes) > 1 else "."
    found.append(Illustration("spectra", spectra, f"Mean spectra of the windows{fitted}"))
    if profile := profile_figure(name, AlongLine.of(result)):
        found.append(Illustration("profile", profile, "1/Q along the line. Higher is more loss."))
    return found


def _names(study: Study, intervals: Sequence[Interval]) -> list[str]:
    """Titles, with as much more as it takes to tell the intervals apart."""
    titles = list(map(study.project.title, intervals))
    names: list[str] = []
    for title, place in zip(titles, _places(study, intervals), strict=True):
        name = joined(title, place) if titles.count(title) > 1 else title
        names.append(f"{name}, no. {len(names) + 1}" if name in names else name)
    return names


def _places(study: Study, intervals: Sequence[Interval]) -> list[str]:
    """The seismic, if there are several, and the line in a cube or the gather."""
    several = len({each.seismic for each in intervals}) > 1
    return [
        joined(
            study.seismic(each).name * several,
            f"{each.line.direction} {each.line.number}" if each.line else "",
        )
        for each in intervals
    ]


def _headline(results: dict[str, _Result | str]) -> str:
    measured = {k: x.estimate for k, x in results.items() if not isinstance(x, str)}
    resolved = {name: estimate for name, estimate in measured.items() if estimate.resolved}
    if len(results) == 1:
        name = next(iter(results))
        return f"{name}: {finding(measured[name]) if measured else 'no estimate'}."
    if not resolved:
        return f"Q is resolved in none of the {len(results)} intervals."
    low, *others = (
        f"{q_text(x.q)} ({k})" for k, x in sorted(resolved.items(), key=lambda x: x[1].q)
    )
    values = f"runs from {low} to {others[-1]}" if others else f"is {low}"
    return f"Q is resolved in {len(resolved)} of {len(results)} intervals, and {values}."


def _table(study: Study, intervals: Sequence[Interval]) -> Table:
    headings = ["Interval", "Where", "Q", "90% range", "1/Q", "Band", "True Q"]
    places = _places(study, intervals)
    rows = [
        [study.project.title(each), place, *_row(study.estimate(each))]
        for each, place in zip(intervals, places, strict=True)
    ]
    wanted = {"Where": any(places), "True Q": any(row[-1] != _NONE for row in rows)}
    shown = [wanted.get(heading, True) for heading in headings]
    headings, *rows = (list(compress(row, shown)) for row in (headings, *rows))
    return Table(headings, rows, range(headings.index("Q"), len(headings)))


def _row(result: _Result | str) -> list[str]:
    if isinstance(result, str):
        return ["no estimate", *[_NONE] * 4]
    return [
        *estimate_cells(result.estimate),
        _NONE if result.true_q is None else q_text(result.true_q),
    ]


def _remarks(result: _Result | str) -> list[str]:
    if isinstance(result, str):
        return [result]
    return list(filter(None, [result.estimate.reason, *result.warnings]))


def _shared_remarks(remarks: dict[str, list[str]]) -> list[Paragraph]:
    """Each remark once, after the names of the intervals that it concerns, which are said once."""
    grouped: dict[str, list[str]] = {}
    for text in dict.fromkeys(text for each in remarks.values() for text in each):
        names = "; ".join(name for name in remarks if text in remarks[name])
        grouped.setdefault(names, []).append(text)
    return [Paragraph(f"{names}: {' '.join(texts)}", "warning") for names, texts in grouped.items()]
