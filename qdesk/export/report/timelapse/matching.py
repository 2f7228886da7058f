"""The vintages of a study, and how well they repeat."""

from qdesk.export.report.document import Block, Table
from qdesk.export.report.study import Study
from qdesk.project.items import Timelapse
from qdesk.workflows.timelapse.studies import vintage_name


def matching_section(study: Study, item: Timelapse) -> list[Block]:
    rows = [(vintage_name(study.project, item, x), str(x.date or "")) for x in item.vintages]
    return [Table(("Survey", "Date"), rows)]
