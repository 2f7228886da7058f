"""What the mouse does in the tracks: it lights up depths, and draws and resizes zones."""

from functools import partial

import numpy as np
from PySide6.QtCore import Qt

from qdesk.gui.section.tools import dragging
from qdesk.gui.session import Session
from qdesk.gui.shared.wells import DepthSelection, Spans
from qdesk.gui.widgets.gestures import Gesture, Pointer
from qdesk.plots.tracks.drawing import MOST_OUTLINED_SPANS
from qdesk.plots.tracks.scene import TrackScene
from qdesk.project.items import Zone
from qdesk.workflows.wells.zones import new_zone

_Cursor = Qt.CursorShape


def gesture_at(session: Session, scene: TrackScene, at: Pointer) -> Gesture:
    zones, in_column = session.project.all(Zone, scene.well.id), at.x <= scene.zone_place[1]
    outlined = [x for x in zones if in_column or len(x.spans) <= MOST_OUTLINED_SPANS]
    if not at.shift and (edge := _edge_near(session, scene, outlined, at)):
        return _resizing(session, scene, *edge)
    return _zoning(session, scene, zones, at) if in_column else _lighting(session, scene, at)


def _depth(scene: TrackScene, at: Pointer) -> float:
    """Measured, to the centimetre, and within the logs."""
    return round(scene.vertical.depth(float(np.clip(at.y, *scene.axis.limits))), 2)


def _span(one: float, other: float) -> tuple[float, float]:
    return min(one, other), max(one, other)


def _edge_near(
    session: Session, scene: TrackScene, zones: list[Zone], at: Pointer
) -> tuple[Zone, int, int] | None:
    """A zone, one of its spans and an end of that. Of two that touch, the selected one's."""
    found = []
    for zone in zones:
        levels = scene.vertical.level(zone.spans)
        span, end = divmod(int(abs(levels - at.y).argmin()), 2)
        if at.near_y(level := levels[span, end]):
            found.append(((zone != session.selected, abs(level - at.y)), (zone, span, end)))
    return min(found, key=lambda each: each[0])[1] if found else None


def _resizing(session: Session, scene: TrackScene, zone: Zone, span: int, end: int) -> Gesture:
    def drag(to: Pointer) -> None:
        spans = list(zone.spans)
        spans[span] = _span(spans[span][1 - end], _depth(scene, to))
        session.edit("Resize zone", zone.but(spans=_merged(tuple(spans))), dragging=True)

    hint = f"Drag to move the {('top', 'base')[end]} of {zone.name}"
    return dragging(session, hint, _Cursor.SizeVerCursor, drag, partial(session.select, zone))


def _zoning(session: Session, scene: TrackScene, zones: list[Zone], at: Pointer) -> Gesture:
    start, project = _depth(scene, at), session.project

    def drag(to: Pointer) -> None:
        session.add(new_zone(project, scene.well, [_span(start, _depth(scene, to))]), dragging=True)

    under = [x for x in zones if any(top <= start <= base for top, base in x.spans)]
    hint = "Drag to draw a zone" + (f" · click to select {under[-1].name}" if under else "")
    click = partial(session.select, under[-1]) if under else None
    return dragging(session, hint, _Cursor.CrossCursor, drag, click)


def _lighting(session: Session, scene: TrackScene, at: Pointer) -> Gesture:
    selection = session.shared(DepthSelection)
    start, before = _depth(scene, at), selection.spans
    kept = before if at.shift else ()
    hint = "Drag to light up depths"
    return Gesture(
        hint + (" · Shift adds · click clears" if before else " · wheel zooms · middle-drag pans"),
        click=partial(selection.select, kept),
        drag=lambda to: selection.select(_merged((*kept, _span(start, _depth(scene, to))))),
        cancel=partial(selection.select, before),
    )


def _merged(spans: Spans) -> Spans:
    merged: list[tuple[float, float]] = []
    for top, base in sorted(spans):
        if merged and top <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(merged[-1][1], base)
        else:
            merged.append((top, base))
    return tuple(merged)
