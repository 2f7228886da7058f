import os
from pathlib import Path

import platformdirs
import pytest
from hypothesis import settings

from qdesk.__main__ import main
from qdesk.project.storage import load_project
from tests.support import projects, surveys

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def field_data():
    """The folder of public test data, which is not part of the project."""
    folder = os.environ.get("QDESK_FIELD_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("QDESK_FIELD_DATA does not name the folder of public data")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def user_data(tmp_path_factory):
    return tmp_path_factory.mktemp("user-data")


@pytest.fixture(autouse=True)
def private_home(monkeypatch, tmp_path_factory, user_data):
    """No test reads or writes the user's own preferences or demo."""
    config = tmp_path_factory.mktemp("config")
    monkeypatch.setattr(platformdirs, "user_config_path", lambda *_, **__: config)
    monkeypatch.setattr(platformdirs, "user_data_path", lambda *_, **__: user_data)


@pytest.fixture(scope="session")
def line_file(tmp_path_factory):
    """A line with Q 60 and two strong reflections. Tests must not change it."""
    return surveys.write(tmp_path_factory.mktemp("line") / "line.sgy", surveys.marked_line())


@pytest.fixture(scope="session")
def cube_file(tmp_path_factory):
    return surveys.write_cube(tmp_path_factory.mktemp("cube") / "cube.sgy")


@pytest.fixture(scope="session")
def lossy_cube(tmp_path_factory):
    return surveys.write_lossy_cube(tmp_path_factory.mktemp("lossy") / "lossy.sgy")


@pytest.fixture(scope="session")
def gather_file(tmp_path_factory):
    return surveys.write_gathers(tmp_path_factory.mktemp("gathers") / "gathers.sgy")


@pytest.fixture(scope="session")
def demo_folder(tmp_path_factory):
    """What `qdesk demo` writes. Tests must not change it."""
    path = tmp_path_factory.mktemp("field") / "new folder"
    assert main(["demo", str(path)]) == 0
    return path


@pytest.fixture(scope="session")
def demo_project(demo_folder):
    return load_project(demo_folder / "demo.qdesk")[0]


@pytest.fixture
def project(line_file):
    return projects.interpreted(line_file)
