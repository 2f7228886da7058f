"""Q against time, from many windows inverted together."""

from qdesk.gui.feeds import InversionFeed
from qdesk.gui.session import Cursor, Session
from qdesk.gui.widgets.basics import button, column, label, set_remarks
from qdesk.gui.widgets.gestures import Gesture, Pointer
from qdesk.gui.widgets.panel import Actions
from qdesk.gui.widgets.plot import PlotView
from qdesk.gui.widgets.result_panel import ResultPanel
from qdesk.plots.figures.figure import Figure, joined
from qdesk.plots.figures.lateral import layers_figure
from qdesk.plots.inversion import describe_layer, layers_plot
from qdesk.project.declaration import MS
from qdesk.project.items import Inversion
from qdesk.workflows.inversion import InversionRequest, InversionResult


class InversionPanel(ResultPanel[Inversion, InversionResult]):
    title = "Q in time"
    subject = Inversion
    absence = (
        "Q against time comes from all the horizons at once, or from sliding windows.",
        "new-inversion",
    )

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions, Inversion, session.shared(InversionFeed))
        self.plot = PlotView(x_on_top=True)
        self.plot.hovered.connect(self._hover)
        self.plot.tool = self._gesture
        self.remarks = label(role="warning", wrap=True)
        self.use = button("Use as Q model", actions["use-inversion"].trigger, "primary")
        self.use.setToolTip(actions["use-inversion"].toolTip())
        body = column(self.plot, column(self.remarks, self.use, margin=8), spacing=0)
        body.setStretch(0, 1)
        self.set_body(body)

    def request(self, item: Inversion) -> InversionRequest:
        return InversionRequest.of(self.session.project, item)

    def show_result(self, item: Inversion, result: InversionResult) -> None:
        self.plot.show_plot(layers_plot(result))
        set_remarks(self.remarks, result.warnings)
        self.use.setEnabled(bool(result.layers.resolved.any()))
        self.show_body(joined(result.line.name if item.line else "", item.name))

    def result_figure(self, name: str, result: InversionResult) -> Figure:
        return layers_figure(name, result)

    def _gesture(self, _: Pointer) -> Gesture:
        if (item := self.item) is None or item == self.session.selected:
            return Gesture()
        return Gesture("Click to see its settings", click=lambda: self.session.select(item))

    def _hover(self, pointer: Pointer | None, hint: str) -> None:
        result = self.feed.result
        text = describe_layer(result, pointer.y / MS) if pointer and result else ""
        self.session.hinted.emit(hint)
        self.session.cursor_moved.emit(Cursor(None, text, self))
