"""A seeded random walk through the real window, and what must hold along it."""

import random
import threading
import time
import traceback
import webbrowser
from collections import Counter, deque
from contextlib import ExitStack
from pathlib import Path
from unittest.mock import patch

from PySide6.QtCore import QTimer
from PySide6.QtGui import QDesktopServices
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox

from qdesk.demo.field import demo_folder
from qdesk.gui.widgets.inputs import finish_typing
from qdesk.project.storage import SUFFIX, load_project, save_project
from tests.soak import moves
from tests.soak.hands import breathe, in_front
from tests.soak.watching import Answers, Memory, growth, listening, workers_at
from tests.support.user import LEFT, User

_REST_EVERY = 25  # actions, on average; between rests the walk waits for no job
_LEG = 250  # actions from one fresh demo to the next
_WARM_AFTER = 4000  # actions; a shorter walk is still meeting new panels and filling caches
_REMEMBERED = 15
_SLOW, _HUNG = 3, 120  # seconds


class Files:
    """Stands in for the platform's file dialogs. Everything is written in one folder."""

    def __init__(self, folder, chance):
        self.folder, self._random = folder, chance

    def any_input(self):
        """What the walk has saved or exported, or data of the demo: seldom what was asked for."""
        data = [x for x in demo_folder().rglob("*.*") if x.suffix != SUFFIX]
        written = [x for x in self.folder.iterdir() if not x.name.startswith(".")]
        return self._random.choice(sorted(self._random.choice([data, written or data])))

    def to_open(self, *_):
        return ([] if self._random.random() < 0.1 else [str(self.any_input())]), ""

    def to_save(self, _parent, _title, suggested, kinds):
        name = "" if self._random.random() < 0.1 else str(self.folder / Path(suggested).name)
        return name, self._random.choice(kinds.split(";;"))


class Walk:
    """The seed fixes the choices, but what there is to choose from depends on which jobs have
    finished. A `patient` walk waits after each action, and so repeats more closely."""

    def __init__(self, seed, folder, *, patient=False, verbose=False, tell=lambda text: None):
        self.seed, self.random = seed, random.Random(seed)
        self.files = Files(folder, self.random)
        self.step = 0
        self.faults, self.memory, self.workspaces = [], [], Counter()
        self._patient, self._verbose, self._tell = patient, verbose, tell
        self._recent = deque(maxlen=_REMEMBERED)
        self._history = self._start = None
        self._tidying = False

    def run(self, actions, *, keep_going=False):
        """Walk until the first fault, unless told to keep going. Returns the faults."""
        threads = set(threading.enumerate())
        with ExitStack() as stack:
            stack.enter_context(listening(self.complain))
            for owner, name, stand_in in (
                (QFileDialog, "getOpenFileNames", self.files.to_open),
                (QFileDialog, "getSaveFileName", self.files.to_save),
                (QDesktopServices, "openUrl", lambda _: True),
                (webbrowser, "open", lambda *_: True),
            ):
                stack.enter_context(patch.object(owner, name, stand_in))
            self._open_window()
            stack.callback(self._leave)
            try:
                while self.step < actions and (keep_going or not self.faults):
                    self._walk_leg(min(self.step + _LEG, actions), keep_going)
            except Exception:  # noqa: BLE001 - reported with the actions that led to it
                self.complain(traceback.format_exc() + workers_at())
        if self.step >= _WARM_AFTER:
            self.complain(*growth(self.memory))
        self.complain(
            *(f"{x.name} outlived the window" for x in set(threading.enumerate()) - threads)
        )
        return self.faults

    def note(self, action):
        """Count an action that is about to be made."""
        self.step += 1
        self.workspaces[self.user.session.view.workspace] += 1
        self._recent.append(f"{self.step:6} {action}")
        if self._verbose:
            self._tell(self._recent[-1])

    def complain(self, *faults):
        for fault in faults:
            heading = f"Seed {self.seed}, step {self.step}, after:"
            self.faults.append("\n".join([heading, *self._recent, fault]))
            self._tell(self.faults[-1])

    def _open_window(self):
        self.user = User()
        self.window, self._session = self.user.window, self.user.session
        self._answers = Answers(self._session.jobs)
        self._session.changed.connect(self._follow_project)
        # A question holds up the action that raised it, so only a timer can answer.
        timer = QTimer(self.window, interval=20)
        timer.timeout.connect(self._answer_question)
        timer.start()
        self._start_afresh()

    def _leave(self):
        """Close the window with the demo's first jobs still running."""
        self._tidying = True
        for name in moves.WORKSPACE_COMMANDS:
            self.window.menus.actions[name].trigger()
            breathe()
        self.user.leave()

    def _walk_leg(self, end, keep_going):
        while self.step < end and (keep_going or not self.faults):
            before = self.step
            self._move()
            breathe()
            if self.step > before and (self._patient or self.random.random() < 1 / _REST_EVERY):
                self._check_at_rest()
        self._dismiss_all()
        finish_typing()  # or the first Undo would, and that edit would be redone too
        self._check_at_rest()
        self._check_saving()
        self._check_undoing()
        self._start_afresh()
        self.memory.append(Memory.now(self.step))
        added = self.memory[-1].qt_objects - self.memory[-2:][0].qt_objects
        self._tell(
            f"{self.memory[-1]}; new: {dict(added.most_common(12))}"
            if self._verbose
            else str(self.memory[-1])
        )

    def _move(self):
        if not in_front():
            if QApplication.activeWindow() is None:
                self.window.activateWindow()
            if not self._session.project.items and self.random.random() < 0.1:
                self.window.menus.actions["demo"].trigger()
        moves.any_move(self)

    def _answer_question(self):
        box = QApplication.activeModalWidget()
        if isinstance(box, QMessageBox):
            discard = self._tidying and box.button(QMessageBox.StandardButton.Discard)
            button = discard or self.random.choice(box.buttons())
            self._recent.append(f"       answer {button.text()} to {box.text()[:100]!r}")
            QTest.mouseClick(button, LEFT)

    def _follow_project(self):
        if self._session.history is not self._history:
            self._history, self._start = self._session.history, self._session.project

    def _dismiss_all(self):
        """Close each menu and dialog, and any that a job still running goes on to open."""
        while True:
            self._rest()
            if (top := in_front()) is None:
                return
            top.close()

    def _start_afresh(self):
        """The demo again, without the undo history, so that memory can be compared."""
        self._tidying = True
        for name in ("demo", "reset-layout"):
            self.user.menu(name)
        self._tidying = False
        assert self._session.project.items, "The demo did not open"

    def _rest(self):
        """Wait for the jobs. As a person would, cancel those that take long and offer it."""
        jobs, cancel = self._session.jobs, self.window.status.cancel_button
        started, told = time.monotonic(), False
        while not jobs.idle and (waited := time.monotonic() - started) < _HUNG:
            if waited > _SLOW and cancel.isVisible() and not self._tidying:
                QTest.mouseClick(cancel, LEFT)
            if waited > 2 * _SLOW and not told:
                told = True
                self._tell(f"Step {self.step} is slow to come to rest:\n{workers_at()}")
            breathe()
            time.sleep(0.005)
        self.user.wait()

    def _check_at_rest(self):
        self._rest()
        if QApplication.activeModalWidget() is None:
            if self._session.history.drafting:
                self.complain("An edit is still a draft, though no button is held")
                self._session.finish_drag()
            self.complain(*self._answers.stale(self.user))

    def _check_saving(self):
        path, session = self.files.folder / f"walked{SUFFIX}", self._session
        save_project(path, session.project, session.view)
        if load_project(path) != (session.project, session.view):
            self.complain(f"The project read from {path} is not the one saved")

    def _check_undoing(self):
        end, undo, redo = (
            self._session.project,
            *map(self.window.menus.actions.get, ("undo", "redo")),
        )
        steps = 0
        while undo.isEnabled():
            undo.trigger()
            steps += 1
        if self._session.project != self._start:
            odd = [x.id for x in self._session.project.items if x not in self._start.items]
            self.complain(f"Undoing all {steps} steps did not give back the start: {odd} differ")
        self._check_at_rest()
        for _ in range(steps):
            redo.trigger()
        if self._session.project != end:
            self.complain(f"Redoing all {steps} steps did not give back the last project")
