"""The report's section on a line or a cube and its horizons."""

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
from qdesk.plots.figures.seismic import map_figure, section_figure, slice_figure
from qdesk.plots.frame import map_axes, vertical_unit, within
from qdesk.project.declaration import MS
from qdesk.project.items import Horizon, Seismic, Well
from qdesk.project.picks import Origin
from qdesk.project.settings.reading import ReadingSettings
from qdesk.workflows.summary import settings_facts, survey_facts


def seismic_chapter(study: Study, seismic: Seismic) -> Chapter:
    project, survey = study.project, study.survey(seismic)
    (frame, _), viewpoint = study.last_viewed(seismic), study.view.viewpoint(seismic.id)
    horizons = project.all(Horizon, seismic.id)
    section = section_figure(project, seismic, frame, within(frame.axes, None))
    caption = section.title + (", with its horizons." if horizons else ".")
    blocks: list[Block] = [
        facts({"File": seismic.path.name} | survey_facts(survey) | _overruled(study, seismic)),
        *(Paragraph(doubt.message, "warning") for doubt in survey.doubts),
        Illustration("section", section, caption),
    ]
    cut = survey.settle(viewpoint.cut)
    if cut and cut.direction == "time":
        figure = slice_figure(seismic, survey, cut, within(map_axes(survey), viewpoint.extent))
        blocks.append(Illustration("slice", figure, f"{figure.title}."))
    if horizons:
        blocks += [Heading("Horizons"), _horizon_table(horizons, vertical_unit(survey))]
    blocks += [Heading("Display"), facts(settings_facts(seismic.settings, project))]
    if any((each.picks.origins == Origin.TRACKED).any() for each in horizons):
        blocks += method("tracking")
    base_map = map_figure(seismic, survey, cut, next(iter(horizons), None), project.all(Well))
    extras = [Illustration("map", base_map, "")] if base_map else []
    return Chapter(f"Seismic: {seismic.name}", blocks, seismic.name, extras)


def _overruled(study: Study, seismic: Seismic) -> dict[str, str]:
    """The reading settings with which the user overruled the file's headers."""
    usual = settings_facts(ReadingSettings(), study.project)
    given = settings_facts(seismic.reading, study.project)
    return {
        name: f"{text} (set by the user)" for name, text in given.items() if text != usual[name]
    }


def _horizon_table(horizons: list[Horizon], unit: str) -> Table:
    def row(horizon: Horizon) -> list[str]:
        picks = horizon.picks
        placed = "imported" if horizon.imported_from else "drawn"
        origins = {Origin.TRACKED: "tracked", Origin.PLACED: placed, Origin.INTERPOLATED: "filled"}
        made = [word for origin, word in origins.items() if (picks.origins == origin).any()]
        ends = (picks.times.min(), picks.times.max()) if picks.count else ()
        return [
            horizon.name,
            ", ".join(made).capitalize() or "–",
            f"{picks.count:,}",
            *([f"{time * MS:.0f}" for time in ends] or ["–", "–"]),
        ]

    headings = "Horizon", "Picks made", "Traces", f"From ({unit})", f"To ({unit})"
    downward = sorted(horizons, key=lambda horizon: horizon.picks.mean_time)
    return Table(headings, list(map(row, downward)), (2, 3, 4))
