"""Writes the current format's project in `saved/`: `python -m tests.project.specimen`.

It holds every kind of item, with its settings off their defaults. Its data files do not exist.
"""

from contextlib import suppress
from datetime import date
from pathlib import Path

import numpy as np

from qdesk.core import InputError
from qdesk.project import items
from qdesk.project.declaration import Frozen, Level, Settings, declared
from qdesk.project.document import Project
from qdesk.project.logs import Checkshot, Deviation, Role, Top
from qdesk.project.settings.compensation import JudgingSettings
from qdesk.project.settings.timelapse import TimelapseSettings
from qdesk.project.storage import FORMAT_VERSION, load_project, save_project
from qdesk.project.view import VspPoint
from tests.support.wells import made_well

SAVED = Path(__file__).resolve().parent / "saved"


def candidates(field, value):
    """Other values that a setting might take."""
    if field.kind in {"choice", "switch"}:
        return [x for x in field.choices or (True, False) if x != value]
    if field.kind == "text":
        return [f"Ægir's {field.name}"]
    if field.kind in {"level", "horizon", "well"}:
        return [{"level": Level(time=0.02, horizon="horizon-1")}.get(field.kind, f"{field.kind}-1")]
    low, high = field.setting.limits or (0, 100)
    low, high = max(low, -1e4), min(high, max(low, 0) + 1e4)
    first, second = ((low + x * (high - low)) / field.setting.scale for x in (0.3, 0.6))
    if field.kind in {"integer", "span"}:
        first, second = round(first), round(second)
    return [(first, second)] if field.kind in {"band", "span"} else [first, second]


def varied(value):
    """With every setting that is at its default moved off it, where the others allow."""
    if isinstance(value, tuple):
        return tuple(map(varied, value))
    if not isinstance(value, Frozen):
        return value
    value = value.but(**{name: varied(each) for name, each in value})
    for field in declared(type(value)) if isinstance(value, Settings) else ():
        for other in candidates(field, field.default):
            if getattr(value, field.name) == field.default:
                with suppress(InputError):
                    value = value.but(**{field.name: other})
    return value


def newer_items():
    depth, source = np.arange(1000.0, 1004), items.InputFile(name="a.txt", fingerprint="9-ab")
    well = made_well(
        depth,
        {Role.VP: [2500, 2600, np.nan, 2800]},
        tops=(Top(name="Sand", depth=1001),),
        deviation=Deviation(depth=depth, vertical=depth - 2, east=depth / 10, north=-depth / 5),
        checkshot=Checkshot(depth=depth, time=depth / 1000, reference="tvd"),
        imported_from=(source,),
    )
    files = [items.DataFile(path=SAVED / f"vsp/{x}.sgy", fingerprint=f"9-{x}") for x in "abc"]
    edits = items.TraceEdits(killed=[3], flipped=[4, 5], picked=[2, 8], times=[0.25, np.nan])
    return (
        well,
        items.Zone(id="zone-1", name="Sand", well=well.id, colour="#009e73", spans=((1001, 1003),)),
        items.PseudoWell(id="pseudo-well-1", name="Wet", well=well.id),
        items.Tie(id="tie-1", name="Tie", seismic="seismic-1", well=well.id),
        items.Synthetic(
            id="synthetic-1", name="Gather", well=well.id, pseudo="pseudo-well-1", tie="tie-1"
        ),
        items.Vsp(id="vsp-1", name="Before", files=files[:2], edits=edits, breaks_from=source),
        items.Vsp(id="vsp-2", name="After", files=files[2:]),
        items.Timelapse(
            id="timelapse-1",
            name="Study",
            baseline=items.Vintage(survey="vsp-1", date=date(2018, 6, 1)),
            monitors=(items.Vintage(survey="vsp-2", date=date(2021, 6, 1)),),
            compared="vsp-2",
            settings=TimelapseSettings(data="vsp"),
        ),
    )


def main():
    first, view = load_project(SAVED / "format-1.qdesk")
    model = first.all(items.QModel)[0]
    judging = JudgingSettings(top=Level(time=0.4), event=Level(horizon="horizon-2"))
    every = [varied(item) for item in (*first.items, *newer_items())]
    study = every.pop()
    zoned = {x: getattr(study, x).but(zone="zone-1") for x in ("saturation", "pressure")}
    project = Project(
        items=(*every, study.but(**zoned)), report=varied(first.report), omitted=first.omitted
    ).with_item(varied(model.but(judging=judging)).but(layers=model.layers))
    view = varied(view).but(
        depths={"well-1": (1000, 1002)}, vsp_points={"vsp-1": VspPoint(shot=1, component="x")}
    )
    save_project(SAVED / f"format-{FORMAT_VERSION}.qdesk", project, view)


if __name__ == "__main__":
    main()
