"""Spectra of the traces in view, before and after compensation."""

from qdesk.gui.feeds import PreviewFeed
from qdesk.gui.session import Session
from qdesk.gui.widgets.basics import column
from qdesk.gui.widgets.panel import Actions, Panel
from qdesk.gui.widgets.plot import PlotView
from qdesk.plots.comparison import Preview, spectra_plot
from qdesk.plots.figures.compensation import before_after_spectra_figure
from qdesk.plots.figures.figure import Figure
from qdesk.project.declaration import MS
from qdesk.project.items import QModel


class BeforeAfterPanel(Panel):
    title = "Spectra in view"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self._previews = session.shared(PreviewFeed)
        self._shown: Preview | None = None
        self.plot = PlotView()
        self.set_body(column(self.plot))
        self.follow(self._previews.updated)

    def refresh(self) -> None:
        preview = self._previews.result
        if preview is None:
            self.show_notice("The spectra before and after compensation appear here.")
        elif preview is not self._shown:
            self.plot.show_plot(spectra_plot(preview))
            self.show_body(f"{preview.times[0] * MS:.0f}–{preview.times[1] * MS:.0f} ms")
        self._shown = preview

    def figure(self) -> Figure | None:
        model = self.session.active(QModel)
        return (
            before_after_spectra_figure(model.name, self._shown) if model and self._shown else None
        )
