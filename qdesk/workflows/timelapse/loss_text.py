"""A change in 1/Q and its saturations in words, for the window, the command and the report."""

import math

from qdesk.core import rockphysics as rp
from qdesk.core.timelapse import LossChange
from qdesk.project.declaration import MS
from qdesk.project.document import Project
from qdesk.project.items import Timelapse
from qdesk.workflows.numerals import fixed, signed
from qdesk.workflows.timelapse.loss import ChangeResult
from qdesk.workflows.timelapse.saturation import History
from qdesk.workflows.timelapse.studies import pair_name


def monitor_name(project: Project, study: Timelapse) -> str:
    return pair_name(project, study, "less")


def range_text(change: LossChange) -> str:
    if math.isnan(change.inverse_q):
        return ""
    return f"{signed(change.inverse_q_low, 4)} to {signed(change.inverse_q_high, 4)}"


def shift_text(change: LossChange) -> str:
    if math.isnan(change.time_shift):
        return ""
    return f"{signed(change.time_shift * MS, 1)} ms at {change.frequency:.0f} Hz"


def change_facts(result: ChangeResult) -> dict[str, str]:
    change, (above, below) = result.change, result.windows
    verdict = "" if change.resolved else ", not resolved"
    return {
        "Change in 1/Q": signed(change.inverse_q, 4) + verdict,
        "90% range": range_text(change),
        "Time shift": shift_text(change),
        "Reservoir": f"{change.thickness * MS:.0f} ms thick",
        "Band": f"{change.band[0]:g} to {change.band[1]:g} Hz" if change.band else "",
        "Windows": f"{above * MS:.0f} ms above, {below * MS:.0f} ms below",
        "Averaged": result.used,
    }


def solution_texts(found: rp.Saturations) -> tuple[str, str]:
    """The lower and the upper saturation, each with its range."""

    def text(value: rp.Values, least: rp.Values, most: rp.Values) -> str:
        if math.isnan(least):
            return "none"
        decimals = 3 if least > 0.95 else 2  # the upper solution lies close to 1
        middle = fixed(float(value), decimals)
        return f"{middle} ({least:.{decimals}f} to {most:.{decimals}f})"

    return text(found.lower, *found.lower_range), text(found.upper, *found.upper_range)


def history_rows(history: History) -> list[list[str]]:
    rows = [["Survey", "Date", "Change in 1/Q", "Shift (ms)", "Lower Sw", "Upper Sw"]]
    for (name, date), change, reading in history.monitors:
        reach = change.inverse_q_high - change.inverse_q
        loss = signed(change.inverse_q, 4) + f" ± {reach:.4f}" * math.isfinite(reach)
        shift = signed(change.time_shift * MS, 1)
        rows.append([name, str(date or ""), loss, shift, *solution_texts(reading.solutions)])
    return rows
