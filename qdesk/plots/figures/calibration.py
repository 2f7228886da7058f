"""The figure of a well's calibration."""

from dataclasses import replace

from qdesk.plots.calibration import CalibrationScene
from qdesk.plots.figures.figure import Columns, Figure, Pane, Room, joined
from qdesk.plots.marks import Plot, Range
from qdesk.project.declaration import MS
from qdesk.project.logs import Role
from qdesk.workflows.wells.drift import Drift, drift_sentence

_MOST_ROWS = 900


def calibration_figure(drift: Drift, depths: Range | None = None) -> Figure:
    scene = CalibrationScene(drift)
    window = scene.window(depths)

    def draw(room: Room) -> Plot:
        plot = scene.plot(window, min(room.height, _MOST_ROWS))
        return replace(plot, y=replace(plot.y, limits=window))

    def logs() -> Columns:
        return {
            "Measured depth (m)": drift.logs.depth,
            "Two-way time (ms)": drift.logs.time * MS,
            "Velocity as logged (m/s)": drift.raw[Role.VP],
            "Despiked velocity (m/s)": drift.despiked,
            "Calibrated velocity (m/s)": drift.logs.velocity,
            "Despiked density (kg/m3)": drift.logs.density,
        }

    def levels() -> Columns:
        return {
            "Measured depth (m)": drift.depths,
            "Drift (ms)": drift.drift * MS,
            "Drift curve (ms)": drift.fitted * MS,
            "Used": drift.used.astype(int),
        }

    tables = {"Logs": logs, "Levels": levels} if drift.names.size else {"Logs": logs}
    title = joined("Calibration", drift.well.name)
    return Figure(title, (Pane(draw, 0.7),), drift_sentence(drift), tables)
