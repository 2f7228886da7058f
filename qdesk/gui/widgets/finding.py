"""A Q with its range, and the words that go with it, at the head of a column of settings."""

from collections.abc import Iterable

from PySide6.QtWidgets import QWidget

from qdesk.gui.widgets.basics import LineLabel, column, label, set_remarks, set_text
from qdesk.workflows.summary import AnyQ, q_text, range_text


class FindingView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.headline, self.range = LineLabel("headline"), LineLabel()
        self.headline.setFixedHeight(40)
        self.facts, self.remarks = label(role="muted", wrap=True), label(role="warning", wrap=True)
        self.setLayout(column(self.headline, self.range, self.facts, spacing=2))

    def show_estimate(self, found: AnyQ, facts: Iterable[str], remarks: Iterable[str]) -> None:
        """The owner places `remarks`, below anything that must not move as they come and go."""
        span = range_text(found)
        self.headline.setText(f"Q {q_text(found.q)}" if found.resolved else "Not resolved")
        self.range.setText(f"90% range {span}" if found.resolved else span and f"Q is {span}")
        self.facts.setText("\n".join(filter(None, facts)))
        set_remarks(self.remarks, remarks, "warning")

    def show_problem(self, problem: str) -> None:
        """With no problem, the result is on its way."""
        self.headline.setText("No result" if problem else "Working…")
        self.range.setText("")
        self.facts.setText("")
        set_text(self.remarks, problem, "error")
