"""The report's chapter on a VSP. Each step of the work adds a section to `_SECTIONS`."""

from collections.abc import Callable

from qdesk.export.report.document import Block, Chapter
from qdesk.export.report.study import Study
<<<<<<< HEAD
from qdesk.export.report.vsp.hodogram import hodogram_extras, hodogram_section
from qdesk.export.report.vsp.inversion import inversion_extras, inversion_section
from qdesk.export.report.vsp.records import geometry_extras, records_section
from qdesk.project.items import Vsp

_SECTIONS: tuple[Callable[[Study, Vsp], list[Block]], ...] = (
    records_section,
    hodogram_section, inversion_section,)
=======
from qdesk.export.report.vsp.depth_q import depth_q_blocks
from qdesk.export.report.vsp.inversion import inversion_extras, inversion_section
from qdesk.export.report.vsp.records import geometry_extras, records_section
from qdesk.project.items import Vsp

_SECTIONS: tuple[Callable[[Study, Vsp], list[Block]], ...] = (records_section, depth_q_blocks)
>>>>>>> aec65c41fac7f9bd4d7dbf99146edc014a12a2e9


def vsp_chapter(study: Study, vsp: Vsp) -> Chapter:
    blocks = [block for section in _SECTIONS for block in section(study, vsp)]
    extras = [*geometry_extras(study, vsp), *hodogram_extras(study, vsp)]
    return Chapter(f"VSP: {vsp.name}", blocks, vsp.name, extras)
