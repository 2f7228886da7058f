"""The part of a VSP's chapter on Q with depth."""

from collections.abc import Sequence

from qdesk.core import InputError
from qdesk.export.report.document import (
    Block,
    Heading,
    Illustration,
    Paragraph,
    Table,
    method,
    see_warnings,
)
from qdesk.export.report.study import Study
from qdesk.plots.vsp.depth_q import depth_q_figure
from qdesk.project.items import Vsp
from qdesk.workflows.summary import finding
from qdesk.workflows.vsp.depth_q import DepthQRequest, layer_rows, span_text


def vsp_findings(_: Study, vsps: Sequence[Vsp]) -> list[Block]:
    def sentence(vsp: Vsp) -> str:
        try:
            found = DepthQRequest.of(vsp).run()
        except InputError as error:
            return str(error)
        layers = found.chosen.layers
        resolved = sorted((x for x in layers if x.resolved), key=lambda x: x.q)
        if not resolved:
            return "Q is resolved in no layer."
        return (
            f"Of {len(layers)} layers, {len(resolved)} resolved. Most loss at "
            f"{span_text(resolved[0])} m: {finding(resolved[0])}.{see_warnings(found.warnings)}"
        )

    return [Heading("VSPs"), *(Paragraph(f"{vsp.name}. {sentence(vsp)}") for vsp in vsps)]


def depth_q_blocks(study: Study, vsp: Vsp) -> list[Block]:
    """From the shot nearest the well, whose rays are the most nearly vertical."""
    heading = Heading("Q with depth")
    try:
        found = DepthQRequest.of(vsp).run()
    except InputError as error:
        return [heading, Paragraph(str(error), "warning")]
    caption = f"The loss of the direct arrivals in {vsp.name}, and the 1/Q of each layer."
    layers, methods = layer_rows(found.chosen.layers), found.method_rows()
    return [
        heading,
        Illustration("q-with-depth", depth_q_figure(vsp.name, found), caption),
        Table(layers[0], layers[1:], range(1, 5)),
        *(Paragraph(text, "warning") for text in found.warnings),
        Paragraph("Q and its 90% range by each method:"),
        Table(methods[0], methods[1:], range(1, 6)),
        *method("vsp-q")[1:],
    ]
