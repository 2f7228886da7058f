"""The figure of a well's log tracks."""

from dataclasses import replace
from functools import partial

from qdesk.plots.figures.figure import Columns, Figure, Pane, Room, joined
from qdesk.plots.marks import Plot, Range
from qdesk.plots.tracks.drawing import tracks_plot
from qdesk.plots.tracks.scene import TrackScene
from qdesk.project.items import Zone
from qdesk.workflows.wells.qlogs import QLogs

_MOST_ROWS = 900  # beyond which lines merge on paper, and a vector file only grows


def tracks_figure(logs: QLogs, pseudo: QLogs | None = None, depths: Range | None = None) -> Figure:
    """The tracks as the well lays them out, over a range of measured depth or all."""
    return scene_figure(TrackScene(logs.request.well, logs, pseudo), logs.request.zones, depths)


def scene_figure(scene: TrackScene, zones: tuple[Zone, ...], depths: Range | None) -> Figure:
    window = scene.window(depths)

    def draw(room: Room) -> Plot:
        plot = tracks_plot(scene, window, min(room.height, _MOST_ROWS), zones)
        return replace(plot, y=replace(plot.y, limits=window), marks=(*plot.marks, *scene.keys))

    note = joined(
        "* Derived or modelled, not measured" * any(x.log.how for x in scene.drawn),
        scene.vertical.path.time_note * (scene.vertical.axis == "time"),
    )
    tables = {"Logs": partial(_table, scene, window)}
    return Figure(joined("Log tracks", scene.well.name), (Pane(draw, 1.1),), note, tables)


def _table(scene: TrackScene, window: Range) -> Columns:
    shown = (scene.levels >= window[0]) & (scene.levels <= window[1])
    columns = {"Measured depth (m)": scene.depths, scene.axis.label: scene.levels}
    for log in (curve.log for curve in scene.drawn):
        heading = f"{log.mnemonic} ({log.unit})" if log.unit else log.mnemonic
        columns[heading] = log.values * log.scale
        if scene.pseudo and (other := scene.substituted(log)) is not None:
            columns[f"{scene.pseudo.request.name}: {heading}"] = other * log.scale
    return {heading: values[shown] for heading, values in columns.items()}
