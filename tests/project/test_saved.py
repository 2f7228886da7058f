"""Projects as each version of the format saved them, which every later release must open."""

import io
import json
import zipfile
from datetime import date

import numpy as np
import pytest

from qdesk.project.declaration import Settings, declared
from qdesk.project.items import (
    ITEM_TYPES,
    Attribute,
    Horizon,
    Interval,
    Inversion,
    QModel,
    Synthetic,
    Timelapse,
    Vsp,
    Well,
    Zone,
)
from qdesk.project.storage import FORMAT_VERSION, load_project, save_project
from tests.project.specimen import SAVED
from tests.support import surveys

VERSIONS = range(1, FORMAT_VERSION + 1)


def opened(version):
    return load_project(SAVED / f"format-{version}.qdesk")


def stored(path):
    """Each value in a project file by its place, read without qdesk. Data files go by name."""

    def leaves(value, place):
        if isinstance(value, dict | list):
            for key, each in value.items() if isinstance(value, dict) else enumerate(value):
                yield from leaves(each, f"{place}/{key}")
        elif str(value).startswith("arrays/"):
            yield place, repr(np.load(io.BytesIO(archive.read(value))).tolist())
        elif place not in {"/format", "/written_by"}:
            yield place, value.rpartition("/")[2] if place.endswith("/path") else value

    with zipfile.ZipFile(path) as archive:
        return dict(leaves(json.loads(archive.read("project.json")), ""))


def saved_again(version, folder):
    save_project(folder / "again.qdesk", *opened(version))
    return stored(folder / "again.qdesk")


@pytest.mark.parametrize("version", VERSIONS)
def test_no_stored_value_is_lost_or_altered(version, tmp_path):
    before, after = stored(SAVED / f"format-{version}.qdesk"), saved_again(version, tmp_path)
    assert {place: after.get(place, "lost") for place in before} == before


def test_the_latest_holds_every_kind_of_item_and_every_field(tmp_path):
    """If this fails, the format has changed: see docs/project-file.md."""
    project, _ = opened(FORMAT_VERSION)
    assert {type(item) for item in project.items} == set(ITEM_TYPES)
    latest = stored(SAVED / f"format-{FORMAT_VERSION}.qdesk")
    assert saved_again(FORMAT_VERSION, tmp_path).keys() == latest.keys()


def test_the_latest_leaves_no_group_of_settings_at_its_defaults():
    for item in opened(FORMAT_VERSION)[0].items:
        for name, group in item:
            if isinstance(group, Settings) and (fields := declared(type(group))):
                assert any(getattr(group, x.name) != x.default for x in fields), (item.id, name)


@pytest.mark.parametrize("version", VERSIONS)
def test_the_work_on_seismic_is_as_it_was_saved(version):
    project, view = opened(version)
    assert [x.name for x in project.all(Horizon)] == ["Top", "Base"]
    assert project.title(project.all(Interval)[0]) == "Top – Base"
    assert project.all(Horizon)[1].picks.times == pytest.approx(surveys.marker_times()[1])
    assert project.all(Interval)[0].settings.band == (10, 45)
    layers = project.all(QModel)[0].layers
    assert [(x.top.horizon, x.q) for x in layers] == [(None, 120), ("horizon-1", 60)]
    assert layers[1].variation.factors[[0, -1]].tolist() == [0.5, 1.5]
    assert project.all(Inversion)[0].settings.smoothing == 0.3
    assert project.all(Attribute)[0].settings.frequency == 25
    assert (project.report.title, project.omitted) == ("Findings", ("attribute-1",))
    assert (view.workspace, view.viewpoint("seismic-1").extent.y) == ("compensation", (100, 900))


@pytest.mark.parametrize("version", VERSIONS[1:])
def test_the_work_on_wells_and_repeat_surveys_is_as_it_was_saved(version):
    project, view = opened(version)
    (well,), (before, after), (study,) = map(project.all, (Well, Vsp, Timelapse))
    np.testing.assert_array_equal(well.logs.curves[0].values, [2500, 2600, np.nan, 2800])
    assert (well.tops[0].depth, well.checkshot.reference) == (1001, "tvd")
    assert well.deviation.vertical.tolist() == [998, 999, 1000, 1001]
    assert project.all(Zone)[0].spans == ((1001, 1003),)
    assert [(x.pseudo, x.tie) for x in project.all(Synthetic)] == [("pseudo-well-1", "tie-1")]
    assert [x.path for x in before.files] == [SAVED / "vsp/a.sgy", SAVED / "vsp/b.sgy"]
    assert (before.edits.killed.tolist(), before.edits.flipped.tolist()) == ([3], [4, 5])
    np.testing.assert_array_equal(before.edits.times, [0.25, np.nan])
    assert (study.monitor.survey, study.monitor.date) == (after.id, date(2021, 6, 1))
    assert (study.settings.data, study.pressure.zone) == ("vsp", "zone-1")
    assert view.vsp_point(before.id).shot == 1
