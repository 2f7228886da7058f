import io
import json
import shutil
import zipfile

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from qdesk.core import InputError
from qdesk.project.items import Seismic
from qdesk.project.storage import load_project, save_project
from qdesk.project.view import Extent, View
from tests.support import projects


@pytest.fixture
def saved(project, tmp_path):
    save_project(tmp_path / "work.qdesk", project, View())
    return tmp_path / "work.qdesk"


def tamper(path, name, change):
    with zipfile.ZipFile(path) as archive:
        members = {each: archive.read(each) for each in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for each, data in members.items():
            archive.writestr(each, change(data) if each == name else data)


def test_a_project_and_its_view_come_back_equal(project, tmp_path):
    view = View(workspace="compensation", recent=("horizon-2",), wipe=0.3)
    view = view.at_extent("seismic-1", None, Extent(x=(3, 50), y=(100, 900)))
    project = project.with_item(project.items[1].but(name="Ægir 層 <b>"))
    save_project(tmp_path / "work.qdesk", project, view)
    assert load_project(tmp_path / "work.qdesk") == (project, view)


def test_a_project_moves_with_its_data(line_file, tmp_path):
    (tmp_path / "old" / "data").mkdir(parents=True)
    data = shutil.copy(line_file, tmp_path / "old" / "data" / "line.sgy")
    save_project(tmp_path / "old" / "work.qdesk", projects.interpreted(data), View())
    moved = (tmp_path / "old").rename(tmp_path / "new").resolve()
    assert load_project(moved / "work.qdesk")[0].all(Seismic)[0].path == moved / "data" / "line.sgy"


def test_an_interrupted_save_leaves_the_earlier_file_whole(saved, project, monkeypatch):
    before = saved.read_bytes()

    def full_disk(*_, **__):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(np, "save", full_disk)
    with pytest.raises(InputError, match="disk is full"):
        save_project(saved, project, View())
    assert [each.read_bytes() for each in saved.parent.iterdir()] == [before]


def test_a_project_is_never_saved_over_its_seismic(project, line_file):
    with pytest.raises(InputError, match="seismic file"):
        save_project(line_file, project, View())


def test_a_newer_format_asks_for_an_upgrade(saved):
    tamper(saved, "project.json", lambda data: json.dumps(json.loads(data) | {"format": 999}))
    with pytest.raises(InputError, match="newer qdesk"):
        load_project(saved)


@pytest.mark.parametrize(
    "header", [{"descr": "|O", "shape": (1,)}, {"descr": "<f8", "shape": (10**12,)}]
)
def test_a_pickled_or_oversized_array_is_refused(saved, header):
    stream = io.BytesIO()
    np.lib.format.write_array_header_1_0(stream, {**header, "fortran_order": False})
    tamper(saved, "arrays/1.npy", lambda _: stream.getvalue() + bytes(8))
    with pytest.raises(InputError, match="damaged"):
        load_project(saved)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=150)
@given(place=st.floats(0, 1), byte=st.integers(0, 255), cut=st.booleans())
def test_a_damaged_file_is_refused_or_read_right(saved, project, place, byte, cut):
    data = bytearray(saved.read_bytes())
    index = int(place * (len(data) - 1))
    data[index:] = b"" if cut else bytes([byte]) + data[index + 1 :]
    saved.with_name("damaged.qdesk").write_bytes(data)
    try:
        outcome = load_project(saved.with_name("damaged.qdesk"))[0]
    except InputError as error:
        outcome = str(error)
    assert outcome == project or outcome.startswith("damaged.qdesk")
