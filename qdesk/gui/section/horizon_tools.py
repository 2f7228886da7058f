"""Picking, moving and erasing horizons with the mouse."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import Qt

from qdesk.gui.section.tools import dragging
from qdesk.gui.section.viewer import Scene
from qdesk.gui.session import Session
from qdesk.gui.widgets.gestures import Gesture, Pointer
from qdesk.project.declaration import MS
from qdesk.project.items import Horizon
from qdesk.project.picks import Origin, Picks
from qdesk.workflows import picking
from qdesk.workflows.seeding import Seeding, with_first_interval

_Cursor = Qt.CursorShape
_Point = tuple[int, float]


@dataclass(frozen=True)
class HorizonTools:
    """The gestures that could start at one place on a section."""

    session: Session
    scene: Scene
    at: Pointer

    def pick(self) -> Gesture:
        if self.at.control:
            return self.erase()
        session, line, point = self.session, self.scene.frame.line, self._point(self.at)
        seeding = self._seeding(session.active(Horizon))
        horizon = seeding.target(session.project, *point)
        is_new = session.project.find(Horizon, horizon.id) is None
        draw = self._stroke("Draw", horizon, lambda picks, a, b: picking.draw(picks, line, a, b))

        def finish() -> None:
            if not horizon.picks.count:
                project = with_first_interval(session.project, self.scene.seismic.id, line)
                session.edit("Draw", project, dragging=True)
            session.finish_drag()

        active = session.active(Horizon)
        action = f"start {horizon.name}" if is_new else f"seed {horizon.name}"
        if active and active.id != horizon.id:
            action += f" (Shift: {active.name})"
        return Gesture(
            f"Click to {action} · drag draws · Ctrl+click removes · Ctrl+drag erases",
            _Cursor.CrossCursor,
            lambda: session.edit_slowly("Add seed", lambda project: seeding.add(project, *point)),
            draw,
            finish,
            session.cancel_drag,
        )

    def erase(self) -> Gesture:
        session, line = self.session, self.scene.frame.line
        horizon = self.horizon_under() or session.active(Horizon)
        if horizon is None:
            return Gesture("There is no horizon to erase")
        seed, column = self._seed_under(horizon), self._point(self.at)[0]

        def remove() -> None:
            if seed is not None:
                seeding = self._seeding(horizon)
                session.edit_slowly("Remove seed", lambda project: seeding.remove(project, seed))
            elif self.horizon_under():
                picks = picking.erase(horizon.picks, line, np.array([column]))
                session.edit("Remove pick", horizon.but(picks=picks))

        rub = self._stroke(
            "Erase",
            horizon,
            lambda picks, a, b: picking.erase(picks, line, picking.span(a[0], b[0])),
        )
        thing = "pick" if seed is None else "seed and what it tracked"
        hint = f"Drag to erase {horizon.name} · click removes a {thing}"
        return dragging(session, hint, _Cursor.PointingHandCursor, rub, remove)

    def move(self) -> Gesture:
        session, line, horizon = self.session, self.scene.frame.line, self.horizon_under()
        if horizon is None:
            return Gesture("Drag a horizon to move it, or a seed to track it again from elsewhere")
        if (seed := self._seed_under(horizon)) is not None:
            return self._move_seed(horizon, seed)
        columns = picking.segment(horizon.picks, line, self._point(self.at)[0])

        def shift(to: Pointer) -> None:
            picks = picking.shift(horizon.picks, line, columns, (to.y - self.at.y) / MS)
            session.edit("Move horizon", horizon.but(picks=picks), dragging=True)

        hint = f"Drag to move this stretch of {horizon.name}"
        return dragging(
            session, hint, _Cursor.SizeVerCursor, shift, lambda: session.select(horizon)
        )

    def horizon_under(self) -> Horizon | None:
        frame = self.scene.frame
        columns = np.array([self._point(self.at)[0]])
        for horizon in self.session.project.all(Horizon, self.scene.seismic.id):
            y = frame.y(horizon.picks.times_at(frame.line.traces[columns]), columns)
            if self.at.near_y(float(y[0])):
                return horizon
        return None

    def _move_seed(self, horizon: Horizon, seed: int) -> Gesture:
        session, line, seeding = self.session, self.scene.frame.line, self._seeding(horizon)
        path: list[_Point] = []

        def drag(to: Pointer) -> None:
            column, time = self._point(to)
            path.append((column, time))
            picks = picking.erase(horizon.picks, line, np.array([seed]))
            picks = picks.updated(line.traces[column : column + 1], time, Origin.SEED)
            session.select(horizon)
            session.edit("Move seed", horizon.but(picks=picks), dragging=True)

        def drop() -> None:
            session.cancel_drag()
            session.edit_slowly("Move seed", lambda project: seeding.move(project, seed, path[-1]))

        hint = "Drag the seed to track from somewhere else"
        return Gesture(hint, _Cursor.SizeAllCursor, None, drag, drop, session.cancel_drag)

    def _stroke(
        self, label: str, horizon: Horizon, apply: Callable[[Picks, _Point, _Point], Picks]
    ) -> Callable[[Pointer], None]:
        """A drag that edits the picks along each step of its path."""
        picks, last = horizon.picks, self._point(self.at)

        def drag(to: Pointer) -> None:
            nonlocal picks, last
            picks, last = apply(picks, last, self._point(to)), self._point(to)
            self.session.edit(label, horizon.but(picks=picks), dragging=True)
            self.session.select(horizon)

        return drag

    def _seed_under(self, horizon: Horizon) -> int | None:
        frame = self.scene.frame
        seeds = np.flatnonzero(horizon.picks.origins_at(frame.line.traces) == Origin.SEED)
        y = frame.y(horizon.picks.times_at(frame.line.traces[seeds]), seeds)
        near = (
            self.at.near_x(frame.x[s]) and self.at.near_y(t) for s, t in zip(seeds, y, strict=True)
        )
        return next((int(seed) for seed, hit in zip(seeds, near, strict=True) if hit), None)

    def _seeding(self, horizon: Horizon | None) -> Seeding:
        active = horizon.id if horizon else None
        return Seeding(self.scene.seismic.id, self.scene.frame.line, active, self.at.shift)

    def _point(self, pointer: Pointer) -> _Point:
        return self.scene.frame.locate(pointer.x, pointer.y)
