import os
from pathlib import Path

import platformdirs
import pytest
from hypothesis import settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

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
