"""Commands on synthetics."""

from collections.abc import Sequence
from pathlib import Path

from qdesk.gui.commands.command import Command, Context
from qdesk.gui.dialogs import prompts
from qdesk.gui.shared.modelling import PlanFeed
from qdesk.gui.table_imports import import_layers
from qdesk.io.files import Progress
from qdesk.project.document import Project
from qdesk.project.history import Change
from qdesk.project.items import PseudoWell, Synthetic, Well
from qdesk.workflows.exchange import refuse_inputs
from qdesk.workflows.modelling import exporting, items
from qdesk.workflows.modelling.plans import SyntheticRequest


def _active(context: Context) -> Synthetic | None:
    return context.session.active(Synthetic)


def _add(context: Context, item: Synthetic) -> None:
    session = context.session
    session.add(item)
    session.look(session.view.at_extent(item.id, None, None).but(workspace="modelling"))


def _from_well(context: Context) -> None:
    session, selected = context.session, context.session.selected
    source = selected if isinstance(selected, PseudoWell) else session.well
    _add(context, items.new_synthetic(session.project, source))


def _import_layers(context: Context) -> None:
    folder = context.preferences.folder
    for path in prompts.choose_inputs(context.window, "Import layers", folder, "All files (*)"):
        import_layers(context.session, path)


def _substitute(context: Context) -> None:
    session, plans = context.session, context.session.shared(PlanFeed)
    if (item := _active(context)) and item.well:
        well = session.project.get(Well, item.well)
        target = plans.result.target if plans.result else None
        session.add(items.other_fluid(session.project, well, target))


def _ask_for_file(context: Context, title: str) -> tuple[Path, str, SyntheticRequest] | None:
    item = _active(context)
    if item and (chosen := context.exporter.choose(title, item.name, {"SEG-Y": ".sgy"})):
        return chosen[0], item.name, SyntheticRequest.of(context.session.project, item)
    return None


def _export(context: Context) -> None:
    if asked := _ask_for_file(context, "Export synthetic"):
        path, name, request = asked

        def write(progress: Progress) -> Sequence[str]:
            plan = request.plan()
            exporting.write_synthetic(path, name, plan, progress)
            return plan.warnings

        context.exporter.write(path, write)


def _as_seismic(context: Context) -> None:
    if asked := _ask_for_file(context, "Keep the synthetic's traces in"):
        refuse_inputs(asked[0], context.session.files)

        def work(project: Project, progress: Progress) -> Change:
            return exporting.as_seismic(project, *asked, progress)

        context.session.edit_at_length(
            "Add synthetic as seismic", "Modelling", work, workspace="attenuation"
        )


COMMANDS = (
    Command(
        "new-synthetic",
        "New synthetic from well",
        _from_well,
        lambda c: c.session.well,
        tip="Model the well in view, or the selected pseudo-well, with its Q logs",
    ),
    Command(
        "new-layers",
        "New synthetic from layers",
        lambda c: _add(c, items.new_synthetic(c.session.project)),
        tip="Model a table of layers that you type",
    ),
    Command(
        "import-layers",
        "Import layers…",
        _import_layers,
        tip="Make a synthetic from a table with columns thickness, vp, vs, density, qp and qs",
    ),
    Command("substitute-target", "Substitute the target's fluid", _substitute, _active),
    Command(
        "synthetic-as-seismic",
        "Add synthetic as seismic…",
        _as_seismic,
        _active,
        icon="seismic",
        tip="Write the synthetic as SEG-Y and add it to the project, to pick and measure it",
    ),
    Command("export-synthetic", "Export synthetic as SEG-Y…", _export, _active, icon="export"),
)
