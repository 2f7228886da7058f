"""What becomes of a tie: its shift goes to the well, and its wavelet to a file."""

from pathlib import Path

from qdesk.core import InputError, Section
from qdesk.io.files import write_lines
from qdesk.io.segy import write_segy
from qdesk.project.declaration import MS
from qdesk.project.document import Project
from qdesk.project.items import Tie, Well
from qdesk.workflows.tie.tying import TieResult
from qdesk.workflows.tie.verdict import verdict_of

WAVELET_FILES = {"CSV": ".csv", "SEG-Y": ".sgy"}
_SMALLEST_SHIFT = 0.05 / MS


def has_shift(result: TieResult) -> bool:
    """Whether there is a shift worth giving to the well."""
    return abs(result.fit.shift) >= _SMALLEST_SHIFT and verdict_of(result).grade != "chance"


def with_shift_taken(project: Project, result: TieResult) -> Project:
    """The well moved onto the seismic. The windows of its ties stay on the same rock."""
    if not has_shift(result):
        raise InputError("This tie gives no shift that is worth taking.")
    well = project.get(Well, result.request.well.id)
    total = round(result.logs.path.shift + result.fit.shift, 4)
    moved = total - well.calibration.shift
    project = project.with_item(well.but(calibration=well.calibration.but(shift=total)))

    def later(window: tuple[float, float] | None) -> tuple[float, float] | None:
        return window and (window[0] + moved, window[1] + moved)

    for tie in project.all(Tie):
        if tie.well == well.id:
            settings = tie.settings.but(window=later(tie.settings.window))
            phase_q = tie.phase_q.but(
                shallow=later(tie.phase_q.shallow), deep=later(tie.phase_q.deep)
            )
            project = project.with_item(tie.but(settings=settings, phase_q=phase_q))
    return project


def export_wavelet(path: Path, result: TieResult) -> None:
    """As one trace of SEG-Y if the suffix says so, else as CSV. The shift is not in it."""
    times, wavelet = result.fit.times, result.wavelet
    if path.suffix.lower() in {".sgy", ".segy"}:
        notes = ["WAVELET FROM A WELL TIE, MADE BY QDESK", "ITS MIDDLE SAMPLE IS AT TIME ZERO"]
        write_segy(path, Section(wavelet[None], result.fit.interval, float(times[0])), notes=notes)
        return
    rows = (f"{time * MS + 0:g},{value:.7g}" for time, value in zip(times, wavelet, strict=True))
    write_lines(path, ["time_ms,amplitude", *rows])
