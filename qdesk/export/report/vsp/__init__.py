"""The report's chapter on a VSP. Each step of the work adds a section to `_SECTIONS`."""

from collections.abc import Callable

from qdesk.export.report.document import Block, Chapter
from qdesk.export.report.study import Study
from qdesk.export.report.vsp.depth_q import depth_q_blocks
from qdesk.export.report.vsp.hodogram import hodogram_extras, hodogram_section
from qdesk.export.report.vsp.inversion import inversion_extras, inversion_section
from qdesk.export.report.vsp.processing import (
    processing_extras,
    velocities_section,
    wavefields_section,
)
from qdesk.export.report.vsp.records import geometry_extras, records_section
from qdesk.project.items import Vsp

_SECTIONS: tuple[Callable[[Study, Vsp], list[Block]], ...] = (
    records_section,
    hodogram_section,
    velocities_section,
    wavefields_section,
    depth_q_blocks,
    inversion_section,
)


def vsp_chapter(study: Study, vsp: Vsp) -> Chapter:
    blocks = [block for section in _SECTIONS for block in section(study, vsp)]
    extras = [
        *geometry_extras(study, vsp),
        *hodogram_extras(study, vsp),
        *processing_extras(study, vsp),
        *inversion_extras(study, vsp),
    ]
    return Chapter(f"VSP: {vsp.name}", blocks, vsp.name, extras)
