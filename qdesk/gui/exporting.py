"""Exports: each runs on the batch thread, shows its progress and can be cancelled."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from PySide6.QtGui import QGuiApplication, QImage
from PySide6.QtWidgets import QWidget

from qdesk.export.output import Output, Proof, write_outputs
from qdesk.export.rendering import proof_figure
from qdesk.gui.dialogs import prompts
from qdesk.gui.jobs import Job
from qdesk.gui.preferences import Preferences
from qdesk.gui.session import Session, explain
from qdesk.gui.widgets.painting import to_image
from qdesk.io.files import Progress
from qdesk.plots.figures.figure import Figure
from qdesk.workflows.exchange import file_stem, refuse_inputs

_INCHES_PER_METRE = 1 / 0.0254


class Exporter:
    def __init__(self, window: QWidget, session: Session, preferences: Preferences) -> None:
        self._window, self._session, self._preferences = window, session, preferences

    def choose(
        self, title: str, name: str, suffixes: Mapping[str, str], parent: QWidget | None = None
    ) -> tuple[Path, str] | None:
        """Ask for a file named after `name`. Returns it and the chosen kind."""
        suffix, *others = set(suffixes.values())
        suggested = self._preferences.folder / (file_stem(name) + ("" if others else suffix))
        if chosen := prompts.choose_output(parent or self._window, title, suggested, suffixes):
            self._preferences.folder = chosen[0].absolute().parent
        return chosen

    def write(self, path: Path, work: Callable[[Progress], Sequence[str] | None]) -> None:
        """`work` writes the file, whole or not at all, and returns any warnings."""
        inputs = self._session.files

        def guarded(progress: Progress) -> Sequence[str]:
            refuse_inputs(path, inputs)
            return work(progress) or ()

        def done(warnings: Sequence[str]) -> None:
            self._announce(f"Exported {path.name}.", warnings)

        self._session.jobs.submit_batch(Job(guarded, done, self._failed, f"Exporting {path.name}"))

    def save(self, path: Path, render: Callable[[Progress], Output]) -> None:
        def work(progress: Progress) -> Sequence[str]:
            output = render(progress)
            progress(1)  # the last chance to cancel
            return write_outputs({path: output})

        self.write(path, work)

    def copy(self, figure: Figure) -> None:
        settings = self._session.view.figure

        def draw(_: Progress) -> tuple[QImage, Proof]:
            proof = proof_figure(figure, settings)
            image = to_image(proof.pixels)
            # So that it is pasted at its size on paper.
            image.setDotsPerMeterX(round(proof.resolution * _INCHES_PER_METRE))
            image.setDotsPerMeterY(image.dotsPerMeterX())
            return image, proof

        def done(drawn: tuple[QImage, Proof]) -> None:
            QGuiApplication.clipboard().setImage(drawn[0])
            self._announce("The figure is on the clipboard.", drawn[1].warnings)

        self._session.jobs.submit_batch(Job(draw, done, self._failed, "Copying the figure"))

    def _announce(self, text: str, warnings: Sequence[str]) -> None:
        self._session.announced.emit(" ".join([text, *warnings]), bool(warnings))

    def _failed(self, error: Exception) -> None:
        prompts.show_failure(self._window, "Nothing was exported.", explain(error))
