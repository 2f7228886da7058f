"""The previews of a VSP's geometry, and of a table of its first breaks."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import QWidget

from qdesk.gui.dialogs.reading import Outcome, ReadingDialog
from qdesk.gui.session import Session
from qdesk.gui.widgets.basics import holder, row
from qdesk.gui.widgets.plot import PlotView
from qdesk.plots.marks import Axis, Plot
from qdesk.plots.vsp.geometry import shot_map, side_view
from qdesk.project.items import Vsp
from qdesk.project.settings.vsp import BreakFileSettings, VspReadingSettings
from qdesk.workflows.exchange import first_lines
from qdesk.workflows.vsp.break_files import ImportedBreaks, import_breaks
from qdesk.workflows.vsp.opening import OpenedVsp, vsp_facts

_BLANK = Plot(Axis("Offset (m)", (0, 1000)), Axis("Depth (m)", (0, 1000), downward=True))


def vsp_dialog(
    parent: QWidget, session: Session, paths: Sequence[Path], settings: VspReadingSettings
) -> ReadingDialog[VspReadingSettings, OpenedVsp]:
    def describe(opened: OpenedVsp) -> Outcome:
        used = {"sample_interval": opened.files.files[0].interval}
        return Outcome(vsp_facts(opened.files), opened.doubts, used)

    def draw() -> None:
        opened = dialog.feed.result
        side.show_plot(side_view(opened.files.shots) if opened else _BLANK)
        above.setVisible(opened is not None and len(opened.files.shots) > 1)
        if opened:
            above.show_plot(shot_map(opened.files.shots))

    dialog = ReadingDialog(
        parent, session, paths[0], settings, lambda x: OpenedVsp.of(paths, x), describe
    )
    side, above = PlotView(), PlotView(grid=False)
    dialog.tabs.addTab(holder(row(side, above)), "Geometry")
    dialog.feed.updated.connect(draw)
    dialog.preview_headers(paths[0])
    draw()
    return dialog


def breaks_dialog(
    parent: QWidget, session: Session, path: Path, vsp: Vsp
) -> ReadingDialog[BreakFileSettings, ImportedBreaks]:
    dialog = ReadingDialog(
        parent,
        session,
        path,
        BreakFileSettings(),
        lambda x: import_breaks(vsp, path, x),
        lambda found: Outcome(found.facts, found.doubts),
    )
    dialog.preview(lambda: first_lines(path), lambda text: dialog.add_text("First lines", text))
    return dialog
