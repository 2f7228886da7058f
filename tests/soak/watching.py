"""Everything that the walk listens to and measures."""

import ctypes
import gc
import logging
import platform
import sys
import threading
import traceback
import warnings
from collections import Counter
from contextlib import contextmanager
from dataclasses import dataclass, fields, is_dataclass
from pathlib import Path
from unittest.mock import patch
from weakref import WeakKeyDictionary

from PySide6.QtCore import QObject, QTimer, QtMsgType, qInstallMessageHandler
from PySide6.QtWidgets import QApplication, QLabel, QTabBar, QToolButton
from shiboken6 import createdByPython, isValid

from qdesk.gui.feeds import Feed
from qdesk.gui.widgets.plot import PlotView

# Of the platform, and of QTest when a drag ends beyond the window.
_NOISE = (
    "This plugin does not support",
    "XDG_RUNTIME_DIR",
    "font",
    "Font",
    "outside target window",
)


@contextmanager
def listening(complain):
    """Pass on every exception, logged error, numerical warning and warning of Qt's."""

    def raised(_kind, error, _trace):
        complain("".join(traceback.format_exception(error)))

    def warned(message, *_):
        complain("".join([*traceback.format_stack(limit=8)[:-2], f"Warning: {message}"]))

    def from_qt(kind, _context, text):
        quiet = kind in {QtMsgType.QtDebugMsg, QtMsgType.QtInfoMsg}
        if not quiet and not any(each in text for each in _NOISE):
            warned(text)

    handler = logging.Handler(logging.ERROR)
    handler.emit = lambda record: complain(handler.format(record))
    logging.getLogger().addHandler(handler)
    before = qInstallMessageHandler(from_qt)
    try:
        with (
            patch.object(sys, "excepthook", raised),
            patch.object(sys, "unraisablehook", lambda x: raised(None, x.exc_value, None)),
            patch.object(threading, "excepthook", lambda x: raised(None, x.exc_value, None)),
            warnings.catch_warnings(),
        ):
            warnings.simplefilter("default", RuntimeWarning)
            warnings.showwarning = warned
            yield
    finally:
        qInstallMessageHandler(before)
        logging.getLogger().removeHandler(handler)


def workers_at():
    """Where in qdesk each busy thread is, one a line."""
    stacks = map(traceback.extract_stack, sys._current_frames().values())
    ours = ([x for x in stack if "qdesk" in Path(x.filename).parts] for stack in stacks)
    lines = (" > ".join(f"{Path(x.filename).stem}.{x.name}" for x in stack) for stack in ours)
    return "\n".join(filter(None, lines))


class Answers:
    """Which request each feed's result was computed from, noted apart from the feeds."""

    def __init__(self, jobs):
        self._answered, self._submit = WeakKeyDictionary(), jobs.submit
        jobs.submit = self._submit_noting

    def stale(self, user):
        """What is out of date in a window at rest."""
        _let_layouts_settle(user)
        feeds = user.window.findChildren(Feed)
        for feed in feeds:
            if feed._request is not None and self._answered.get(feed) != feed._request:
                yield f"{_title(feed)} does not hold the answer to its last request"
        asked, shown = [feed._request for feed in feeds], _shown(user.window)
        user.session.changed.emit()  # nothing has, so nothing may follow from it
        user.wait()
        for feed, request in zip(feeds, asked, strict=True):
            if feed._request != request:
                where = _first_difference(request, feed._request)
                yield f"{_title(feed)} had not been asked for what the project now gives: {where}"
        for (title, widget), now in _shown(user.window).items():
            if now != (before := shown.get((title, widget))):
                yield f"{title} changed on a refresh, from {before!r} to {now!r}"

    def _submit_noting(self, key, job, **options):
        if isinstance(key, Feed):
            for name in ("done", "failed", "given_up"):
                setattr(job, name, self._noting(key, key._request, getattr(job, name)))
        self._submit(key, job, **options)

    def _noting(self, feed, request, callback):
        def note(*outcome):
            self._answered[feed] = request
            callback(*outcome)

        return note


def _let_layouts_settle(user):
    """A new size passes from dock to title bar to plot by timers, a turn of the loop each."""
    timers = [x for x in user.window.findChildren(QTimer) if x.isSingleShot() and x.interval() < 50]
    for _ in range(20):
        user.wait()
        if not any(isValid(x) and x.isActive() for x in timers):
            return


def _first_difference(old, new):
    if is_dataclass(old) and type(old) is type(new):
        for name in (x.name for x in fields(old) if x.compare):
            if getattr(old, name) != getattr(new, name):
                return f"{name} > {_first_difference(getattr(old, name), getattr(new, name))}"
    return f"{old!r:.100} became {new!r:.100}"


def _title(feed):
    return f"The feed of {type(feed._request).__name__}"


def _shown(window):
    """The text of each label in view, and the pixels of each plot."""
    window.session.cursor_moved.emit(None)
    return {
        (panel.title, widget): read(widget)
        for panel in window.desk.panels
        for kind, read in ((QLabel, QLabel.text), (PlotView, lambda x: x.grab().toImage()))
        for widget in panel.findChildren(kind)
        if panel.in_view and widget.isVisible()
    }


@dataclass(frozen=True)
class Memory:
    step: int
    megabytes: float
    """Resident, without what the allocator holds for reuse. Measured on Linux only."""
    qt_objects: Counter
    python_objects: Counter

    @classmethod
    def now(cls, step):
        gc.collect()
        roots = [x for x in QApplication.topLevelWidgets() if x.parent() is None]
        qt = Counter(
            type(x).__name__ for root in roots for x in (root, *root.findChildren(QObject))
        )
        python = Counter(type(x).__name__ for x in gc.get_objects() if not _left_by_the_walk(x))
        return cls(step, _resident(), qt, python)

    def __str__(self):
        return (
            f"step {self.step}: {self.megabytes:.0f} MB, {self.qt_objects.total():,} Qt objects, "
            f"{self.python_objects.total():,} Python objects"
        )


def growth(samples):
    """What still grows in the second half of a walk. By then the caches have filled, but what
    they hold varies, so the least of the last quarter is set against the most before halfway."""
    early, late = samples[: len(samples) // 2 + 1], samples[-max(len(samples) // 4, 1) :]
    if min(x.megabytes for x in late) > 1.2 * max(x.megabytes for x in early):
        yield f"Memory grows, from {early[-1]} to {late[-1]}"
    for name, slack in {"qt_objects": 1.05, "python_objects": 1.1}.items():
        before, after = ([getattr(x, name) for x in part] for part in (early, late))
        if min(map(Counter.total, after)) > slack * max(map(Counter.total, before)):
            yield f"The {name} grow: {(after[-1] - before[-1]).most_common(8)}"


def _left_by_the_walk(found):
    """PySide keeps for good whatever the walk's searches find, here Qt's short-lived tab bars
    and their arrows. That the window itself keeps none has a test of its own."""
    return type(found) in {QTabBar, QToolButton} and not (isValid(found) or createdByPython(found))


def _resident():
    if platform.libc_ver()[0] != "glibc":
        return 0.0
    ctypes.CDLL(None).malloc_trim(0)
    status = Path("/proc/self/status").read_text()
    return int(status.partition("RssAnon:")[2].split()[0]) / 1024
