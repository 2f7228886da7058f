"""The demo that the window keeps in the user's folder."""

import os
import shutil

import pytest

from qdesk.demo import field
from qdesk.io.files import fingerprint
from qdesk.project.storage import load_project, save_project


@pytest.fixture
def writings(demo_folder, tmp_path, monkeypatch):
    """The folders written so far. They are copied, which is quicker than generating them."""
    folders = []

    def write(folder):
        folders.append(shutil.copytree(demo_folder, folder, dirs_exist_ok=True))

    monkeypatch.setattr(field, "user_folder", lambda: tmp_path)
    monkeypatch.setattr(field, "write_demo", write)
    return folders


@pytest.mark.parametrize("name", ["demo_cube.sgy", "demo.qdesk", "contents.json"])
@pytest.mark.parametrize("damage", [os.remove, lambda path: os.truncate(path, 500)])
def test_a_half_written_demo_is_written_again(writings, name, damage):
    first = field.open_demo()
    assert (field.open_demo(), len(writings)) == (first, 1)
    damage(field.demo_folder() / name)
    assert (field.open_demo(), len(writings)) == (first, 2)


def test_a_new_edition_leaves_the_data_of_projects_saved_from_the_old(
    writings, tmp_path, monkeypatch
):
    save_project(tmp_path / "mine.qdesk", *field.open_demo())
    monkeypatch.setattr(field, "FORMAT_VERSION", 999)
    field.open_demo()
    assert len(set(writings)) == 2
    files = [x for item in load_project(tmp_path / "mine.qdesk")[0].items for x in item.data_files]
    assert {file.path.parent for file in files} == {writings[0].resolve()}
    assert all(fingerprint(file.path) == file.fingerprint for file in files)


def test_a_new_edition_stores_only_the_seismic_that_differs(writings, monkeypatch):
    field.open_demo()
    changed = writings[0] / "demo_line.sgy"
    with changed.open("r+b") as stream:
        stream.write(b"C")
    monkeypatch.setattr(field, "FORMAT_VERSION", 999)
    field.open_demo()
    old, new = writings
    assert (new / "demo_cube.sgy").samefile(old / "demo_cube.sgy")
    assert (new / "demo_line.sgy").read_bytes()[1:] == changed.read_bytes()[1:]
    assert (new / "demo_line.sgy").read_bytes()[:1] != changed.read_bytes()[:1] == b"C"
    assert {x.name for x in new.iterdir()} == {x.name for x in old.iterdir()}
