"""Clocks for the speed benchmark."""

import time
from contextlib import contextmanager

import numpy as np
from PySide6.QtCore import QEvent, QEventLoop, QObject, Qt, QTimer
from PySide6.QtWidgets import QApplication


def median_ms(work, repeats=9):
    durations = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        durations.append(time.perf_counter() - start)
    return 1000 * np.median(durations)


def run_events_until(condition):
    """Like the application's own loop, this sleeps between events."""
    wake = QTimer(interval=20)
    wake.start()
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "what the benchmark waited for never happened"
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)


class PaintWatch(QObject):
    """Times an input event up to the end of the first paint that shows its result."""

    def __init__(self, plot, feed):
        super().__init__()
        self._feed, self._before, self._painted = feed, None, False
        plot.viewport().installEventFilter(self)

    def eventFilter(self, _, event):  # noqa: N802
        if event.type() == QEvent.Type.Paint and self._feed.result not in (None, self._before):
            self._painted = True
        return False

    def latency_ms(self, act):
        self._before, self._painted = self._feed.result, False
        start = time.perf_counter()
        act()
        run_events_until(lambda: self._painted)
        return 1000 * (time.perf_counter() - start)


@contextmanager
def stalls(record, name):
    """Records the longest time, ms, for which the GUI thread missed a 1 ms heartbeat."""
    beats = [time.perf_counter()]
    timer = QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: beats.append(time.perf_counter()))
    timer.start()
    yield
    timer.stop()
    record[name] = 1000 * np.diff([*beats, time.perf_counter()]).max()
