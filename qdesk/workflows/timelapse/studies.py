"""Making a study of the surveys in a project, and dating them."""

import datetime
import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import numpy as np

from qdesk.core import InputError, Section
from qdesk.core.internal import median
from qdesk.core.timelapse import design_match, nrms
from qdesk.core.timelapse.internal import changed_times
from qdesk.io.segy import recording_date
from qdesk.project.declaration import Level
from qdesk.project.document import Project
from qdesk.project.items import Horizon, QModel, Seismic, Timelapse, Vintage, Vsp
from qdesk.project.settings.timelapse import TimelapseSettings
from qdesk.project.view import View
from qdesk.workflows.survey import Source, open_survey
from qdesk.workflows.timelapse.pairs import Overlap, PairRequest, find_overlap
from qdesk.workflows.timelapse.shot_pairs import ShotPairRequest

_DATE = re.compile(r"(?<!\d)(19[6-9]\d|20[0-6]\d)(?:[-_.]?([01]\d)(?:[-_.]?([0-3]\d))?)?(?!\d)")
_LINE_NUMBER = re.compile(r"(?i)(il|xl|line|cdp|shot)[-_ ]?\d+")
_USUAL_RESERVOIR = 0.5, 0.65  # of the record
_OVERBURDEN = 0.15, 0.5  # likewise
_UNRELATED = 115.0  # % NRMS after matching
_SEARCHED_TRACES = 250
_NEAR_HORIZON = 0.06  # s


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


def pair_name(project: Project, study: Timelapse, link: str = "against") -> str:
    names = (vintage_name(project, study, x) for x in (study.monitor, study.baseline) if x)
    return f" {link} ".join(names)


def with_angles(baselines: tuple[tuple[str, Source | None], ...]) -> list[str]:
    """Of studies given by id and baseline, None for a VSP, those that AVA can be measured on."""
    found = []
    for study, source in baselines:
        with suppress(InputError):  # its own panels say what is wrong with it
            if source is None or open_survey(source).gathers:
                found.append(study)
    return found


def request_for(
    project: Project, study: Timelapse, shot: int | None = None, monitor: Vintage | None = None
) -> PairRequest | ShotPairRequest:
    """For a monitor, by default the one being compared. Only a VSP has a `shot`."""
    if study.settings.data == "vsp":
        return ShotPairRequest.of(project, study, shot, monitor)
    return PairRequest.of(project, study, monitor)


def request_in_view(
    project: Project, view: View, study: Timelapse, monitor: Vintage | None = None
) -> PairRequest | ShotPairRequest:
    """As `request_for`, with the shot in view."""
    return request_for(project, study, view.vsp_point(study.baseline.survey).shot, monitor)


def candidates(project: Project, baseline: Seismic | Vsp) -> list[Seismic | Vsp]:
    """The other surveys of its kind, less those whose samples are Q."""
    taken = {baseline.id, *(model.volume for model in project.all(QModel))}
    others: Sequence[Seismic | Vsp] = project.all(Vsp if isinstance(baseline, Vsp) else Seismic)
    return [each for each in others if each.id not in taken]


def new_study(project: Project, survey: Seismic | Vsp) -> Timelapse:
    """Of a survey and the others that repeat it. The earliest, or the first opened, is baseline."""
    chosen = {survey.id, *(x.id for x in candidates(project, survey) if _repeats(survey, x))}
    surveys = [x for x in project.items if x.id in chosen and isinstance(x, Seismic | Vsp)]
    vintages = [vintage_of(each) for each in surveys]
    dated = [each for each in vintages if each.date]
    series = len(dated) > 1 and any(each.survey == survey.id for each in dated)
    baseline, *monitors = in_order(dated if series else vintages)
    by_id = {each.id: each for each in surveys}
    return Timelapse(
        id=project.new_id("timelapse"),
        name=project.free_name("Time-lapse study"),
        baseline=baseline,
        monitors=tuple(monitors),
        settings=_usual_settings(project, [by_id[x.survey] for x in (baseline, *monitors)]),
    )


def _usual_settings(project: Project, surveys: Sequence[Seismic | Vsp]) -> TimelapseSettings:
    """With the reservoir where the last monitor differs most, on the horizons there if any."""
    baseline, last = surveys[0], surveys[-1]
    if isinstance(baseline, Vsp) or isinstance(last, Vsp):
        return TimelapseSettings(data="vsp")
    survey, times = open_survey(Source.of(baseline)), None
    if last is not baseline:
        with suppress(InputError):
            overlap = find_overlap(survey.source, Source.of(last))
            times = changed_times(*_spread(overlap))
    horizons = [Level(horizon=x.id) for x in project.all(Horizon, baseline.id) if x.picks.count]
    horizons.sort(key=project.typical_time)
    if times is None and len(horizons) > 1:
        return TimelapseSettings(top=horizons[-2], base=horizons[-1])
    usual = np.interp(_USUAL_RESERVOIR, (0, 1), (survey.file.start, survey.end)).round(2)
    levels: list[Level] = []
    for time in times or usual.tolist():
        apart = {x: abs(project.typical_time(x) - time) for x in horizons if x not in levels}
        near = [x for x in sorted(apart, key=apart.__getitem__) if apart[x] < _NEAR_HORIZON]
        levels.append(near[0] if near else Level(time=round(time, 3)))
    top, base = sorted(levels, key=project.typical_time)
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
        old, new = _spread(overlap)
        window = np.interp(_OVERBURDEN, (0, 1), (old.start, old.end))
        matched = design_match(old, new, *window).apply(new)
    except InputError:
        return False
    # Unrelated surveys often share their line numbers.
    return median(nrms(old, matched, *window)) < _UNRELATED


def _spread(overlap: Overlap) -> tuple[Section, Section]:
    return overlap.read(overlap.traces[:: 1 + overlap.traces.size // _SEARCHED_TRACES])


def _recorded(path: Path) -> datetime.date | None:
    with suppress(InputError):
        return recording_date(path)
    return None
