"""The report's chapter on a time-lapse study. Each step of the work adds to `_SECTIONS`."""

from collections.abc import Callable
from typing import TypeAlias

from qdesk.export.report.document import Block, Chapter, Illustration
from qdesk.export.report.study import Study
from qdesk.export.report.timelapse.ava import ava_extras, ava_section
from qdesk.export.report.timelapse.loss import loss_section, saturation_extras
from qdesk.export.report.timelapse.matching import change_extras, matching_section
from qdesk.export.report.timelapse.pressure import pressure_extras, pressure_section
from qdesk.project.items import Timelapse

_Section: TypeAlias = Callable[[Study, Timelapse], list[Block]]
_SECTIONS: tuple[_Section, ...] = (matching_section, loss_section, ava_section, pressure_section)
_EXTRAS: tuple[Callable[[Study, Timelapse], list[Illustration]], ...] = (
    change_extras,
    saturation_extras,
    ava_extras,
    pressure_extras,
)
"""What a brief report leaves out."""


def timelapse_chapter(study: Study, item: Timelapse) -> Chapter:
    blocks = [block for section in _SECTIONS for block in section(study, item)]
    extras = [figure for section in _EXTRAS for figure in section(study, item)]
    return Chapter(f"Time-lapse: {item.name}", blocks, item.name, extras)
