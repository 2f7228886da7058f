"""Results that keep up with their requests."""

from collections.abc import Callable
from functools import partial
from typing import Generic, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from qdesk.core import InputError
from qdesk.gui.jobs import Job
from qdesk.gui.session import Session, explain
from qdesk.io.files import Progress
from qdesk.plots.attributes import Overlay, OverlayRequest
from qdesk.plots.comparison import Preview, PreviewRequest
from qdesk.project.items import Cut, Interval
from qdesk.workflows.estimation import AlongLine, EstimateRequest, IntervalResult, estimate_interval
from qdesk.workflows.inversion import InversionRequest, InversionResult, invert
from qdesk.workflows.mapping import LateralQ, map_interval
from qdesk.workflows.survey import Line, Source, Survey, open_survey

Request = TypeVar("Request")
Result = TypeVar("Result")
_PAUSE_MS, _LONGEST_LAG_MS = 40, 500


class _GivenUpError(InputError):
    pass


class Feed(QObject, Generic[Request, Result]):
    """The latest result of one computation, or its failure."""

    updated = Signal()

    def __init__(self, session: Session, compute: Callable[[Request], Result]) -> None:
        super().__init__(session)
        self.session = session
        self.result: Result | None = None
        self.error: Exception | None = None
        self.problem = ""
        self._compute = compute
        self._request: Request | None = None
        self._subject: object = None

    def ask(self, request: Request | None, *, subject: object = None, midway: bool = False) -> None:
        """Compute `request`, unless that is what was last asked; None asks for nothing.

        The old result stays until the new one comes, so that nothing flickers, unless the
        `subject` has changed: one interval's Q must never stand under another's name.
        """
        if request == self._request and subject == self._subject:
            return
        other = subject != self._subject or request is None
        self._request, self._subject = request, subject
        if other:
            self.session.jobs.cancel(self)
        if request is not None:
            self.session.jobs.submit(
                self, self._job(request), midway=midway or self.session.history.drafting
            )
        if other and (self.result is not None or self.error):
            self._arrived(None)

    def update(self) -> None:
        """Ask for what the session now calls for, in a feed that computes only when told to."""

    @property
    def remedy(self) -> str | None:
        """The command that may help with the problem."""
        return "retry" if isinstance(self.error, _GivenUpError) else None

    def retry(self) -> None:
        request, self._request = self._request, None
        self.ask(request, subject=self._subject)

    def _job(self, request: Request) -> Job:
        return Job(lambda _: self._compute(request), self._arrived, self._failed)

    def _arrived(self, result: Result | None) -> None:
        self.result, self.error, self.problem = result, None, ""
        self.updated.emit()

    def _failed(self, error: Exception) -> None:
        self.result, self.error, self.problem = None, error, explain(error)
        self.updated.emit()


class LongFeed(Feed[Request, Result]):
    """A computation that can be interrupted. With a label, it shows in the status bar."""

    def __init__(
        self, session: Session, compute: Callable[[Request, Progress], Result], label: str = ""
    ) -> None:
        super().__init__(session, lambda request: compute(request, lambda _: None))
        self._work, self._label = compute, label

    def _job(self, request: Request) -> Job:
        given_up = partial(self._failed, _GivenUpError(f"{self._label} was cancelled."))
        return Job(partial(self._work, request), self._arrived, self._failed, self._label, given_up)


class SurveyFeed(Feed[Source, Survey]):
    """The seismic in view, opened."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, open_survey)
        session.changed.connect(self.update)
        self.update()

    @property
    def survey(self) -> Survey | None:
        seismic = self.session.seismic
        matches = self.result and seismic and self.result.source == Source.of(seismic)
        return self.result if matches else None

    @property
    def cut(self) -> Cut | None:
        survey, seismic = self.survey, self.session.seismic
        if survey is None or seismic is None:
            return None
        return survey.settle(self.session.view.viewpoint(seismic.id).cut)

    @property
    def line(self) -> Line | None:
        """The line in view; None on a time slice."""
        survey, cut = self.survey, self.cut
        return None if survey is None or (cut and cut.direction == "time") else survey.line(cut)

    def go_to(self, cut: Cut) -> None:
        survey, seismic = self.survey, self.session.seismic
        if survey and seismic and (settled := survey.settle(cut)):
            self.session.look(self.session.view.at_cut(seismic.id, settled))

    def step(self, lines: int) -> None:
        survey, cut = self.survey, self.cut
        if survey and cut:
            self.go_to(cut.but(number=cut.number + lines * survey.numbering(cut.direction).step))

    def update(self) -> None:
        source = Source.of(self.session.seismic) if self.session.seismic else None
        self.ask(source, subject=source)


class EstimateFeed(Feed[EstimateRequest, IntervalResult]):
    """Q of the active interval."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, estimate_interval)
        session.changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        interval = self.session.active(Interval)
        request = EstimateRequest.of(self.session.project, interval) if interval else None
        self.ask(request, subject=interval and request and (interval.id, request.source))


class ProfileFeed(Feed[IntervalResult, AlongLine]):
    """Q along the line, following the active interval's estimate."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, AlongLine.of)
        self._estimates = session.shared(EstimateFeed)
        self._estimates.updated.connect(self._schedule)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._deadline = QTimer(self, singleShot=True, interval=_LONGEST_LAG_MS)
        self._pause.timeout.connect(self._follow)
        self._deadline.timeout.connect(self._follow)
        session.changed.connect(self._schedule)
        self._follow()

    def _schedule(self) -> None:
        """While the mouse is moving fast, the interval's own Q has the processor first."""
        if not self.session.history.drafting or self._estimates.result is None:
            self._follow()
            return
        self._pause.start()
        if not self._deadline.isActive():
            self._deadline.start()

    def _follow(self) -> None:
        self._pause.stop()
        self._deadline.stop()
        self.ask(self._estimates.result, midway=True)


class PreviewFeed(Feed[PreviewRequest, Preview]):
    """The compensated traces in view. The panel that knows the view's size does the asking."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, PreviewRequest.run)


class LateralFeed(LongFeed[EstimateRequest, LateralQ]):
    """The active interval's map, while a panel asks for it."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, map_interval, "Mapping Q")


class InversionFeed(Feed[InversionRequest, InversionResult]):
    def __init__(self, session: Session) -> None:
        super().__init__(session, invert)


class OverlayFeed(LongFeed[OverlayRequest, Overlay]):
    def __init__(self, session: Session) -> None:
        super().__init__(session, OverlayRequest.run, "Computing the attribute")
