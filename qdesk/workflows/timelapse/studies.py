"""Making a study of the surveys in a project, and dating them."""

import datetime
import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from qdesk.core import InputError
from qdesk.io.segy import recording_date
from qdesk.project.declaration import Level
from qdesk.project.document import Project
from qdesk.project.items import Horizon, QModel, Seismic, Timelapse, Vintage, Vsp
from qdesk.project.settings.timelapse import TimelapseSettings
from qdesk.workflows.survey import Source, open_survey
from qdesk.workflows.timelapse.pairs import find_overlap

_DATE = re.compile(r"(?<!\d)(19[6-9]\d|20[0-6]\d)(?:[-_.]?([01]\d)(?:[-_.]?([0-3]\d))?)?(?!\d)")
_LINE_NUMBER = re.compile(r"(?i)(il|xl|line|cdp|shot)[-_ ]?\d+")
_USUAL_RESERVOIR = 0.5, 0.65  # of the record


def date_in(text: str) -> datetime.date | None:
    """The first date written year first, as in `monitor_2001-10.sgy`. A year alone is 1 January."""
    for found in _DATE.finditer(_LINE_NUMBER.sub(" ", text)):
        year, month, day = (int(x or 1) for x in found.groups())
        with suppress(ValueError):
            return datetime.date(year, month, day)
    return None


def vintage_of(survey: Seismic | Vsp) -> Vintage:
    """Dated by its name or its file's, or else by the day in its first trace's header."""
    path = survey.data_files[0].path
    date = date_in(survey.name) or date_in(path.stem) or _recorded(path)
    return Vintage(survey=survey.id, date=date)


def vintage_name(project: Project, study: Timelapse, vintage: Vintage) -> str:
    return project.get(study.survey_kind, vintage.survey).name


def candidates(project: Project, baseline: Seismic | Vsp) -> list[Seismic | Vsp]:
    """The other surveys of its kind, less those whose samples are Q."""
    taken = {baseline.id, *(model.volume for model in project.all(QModel))}
    others: Sequence[Seismic | Vsp] = project.all(Vsp if isinstance(baseline, Vsp) else Seismic)  # type: ignore[assignment]
    return [each for each in others if each.id not in taken]


def new_study(project: Project, survey: Seismic | Vsp) -> Timelapse:
    """Of a survey and the others that cover it. The earliest, or the first opened, is baseline."""
    chosen = {survey.id, *(x.id for x in candidates(project, survey) if _repeats(survey, x))}
    surveys = [x for x in project.items if x.id in chosen and isinstance(x, Seismic | Vsp)]
    baseline, *monitors = in_order([vintage_of(each) for each in surveys])
    first = next(each for each in surveys if each.id == baseline.survey)
    return Timelapse(
        id=project.new_id("timelapse"),
        name=project.free_name("Time-lapse study"),
        baseline=baseline,
        monitors=tuple(monitors),
        settings=usual_settings(project, first),
    )


def usual_settings(project: Project, baseline: Seismic | Vsp) -> TimelapseSettings:
    """With the reservoir between the two deepest horizons, or else below the record's middle."""
    if isinstance(baseline, Vsp):
        return TimelapseSettings(data="vsp")
    survey = open_survey(Source.of(baseline))
    start = survey.file.start
    top, base = (Level(time=round(start + x * (survey.end - start), 2)) for x in _USUAL_RESERVOIR)
    horizons = [x for x in project.all(Horizon, baseline.id) if x.picks.count]
    if len(horizons) > 1:
        deepest = sorted(horizons, key=lambda x: x.picks.mean_time)[-2:]
        top, base = (Level(horizon=each.id) for each in deepest)
    return TimelapseSettings(top=top, base=base)


def in_order(vintages: Sequence[Vintage]) -> tuple[Vintage, ...]:
    """By date if all have one."""
    if all(each.date for each in vintages):
        return tuple(sorted(vintages, key=lambda each: each.date or datetime.date.min))
    return tuple(vintages)


def with_monitor(study: Timelapse, survey: Seismic | Vsp) -> Timelapse:
    return study.but(monitors=in_order([*study.monitors, vintage_of(survey)]), compared=survey.id)


def with_date(study: Timelapse, survey: str, date: datetime.date | None) -> Timelapse:
    baseline, *monitors = (x.but(date=date) if x.survey == survey else x for x in study.vintages)
    compared = study.monitor and study.monitor.survey
    return study.but(baseline=baseline, monitors=in_order(monitors), compared=compared)


def with_baseline(project: Project, study: Timelapse, survey: str) -> Timelapse:
    """With a monitor as baseline. Levels on the old one's horizons become constant times."""
    settings = study.settings
    top, base = (Level(time=project.typical_time(x)) for x in (settings.top, settings.base))
    return study.but(
        baseline=next(x for x in study.vintages if x.survey == survey),
        monitors=in_order([x for x in study.vintages if x.survey != survey]),
        compared=None,
        settings=settings.but(top=top, base=base),
    )


def _repeats(survey: Seismic | Vsp, other: Seismic | Vsp) -> bool:
    if isinstance(survey, Vsp) or isinstance(other, Vsp):
        return True
    try:
        overlap = find_overlap(Source.of(survey), Source.of(other))
    except InputError:
        return False
    return overlap.baseline.shape == overlap.monitor.shape


def _recorded(path: Path) -> datetime.date | None:
    with suppress(InputError):
        return recording_date(path)
    return None
