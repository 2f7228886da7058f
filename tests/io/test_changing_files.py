"""A seismic file that others move, touch or rewrite while it is open."""

import os
import shutil

import numpy as np
import pytest

from qdesk.core import InputError
from qdesk.io.segy import open_seismic

pytestmark = pytest.mark.skipif(os.name != "posix", reason="elsewhere a mapped file is locked")
TRACES = np.arange(240)


@pytest.fixture
def path(line_file, tmp_path):
    return shutil.copy(line_file, tmp_path / "line.sgy")


@pytest.mark.parametrize("in_place", [True, False])
def test_other_samples_are_never_read_under_the_old_headers(path, in_place):
    file, content = open_seismic(path), path.read_bytes()
    if not in_place:
        path.unlink()
    path.write_bytes(content[:-400] + bytes(400))
    os.utime(path, (0, 0))
    with pytest.raises(InputError, match=r"line\.sgy: the file has changed"):
        file.read(TRACES)


@pytest.mark.parametrize("event", ["moved", "touched", "restored"])
def test_the_same_content_stays_readable(path, line_file, event):
    file = open_seismic(path)
    if event == "moved":
        path.rename(path.with_name("elsewhere.sgy"))
    elif event == "touched":
        os.utime(path, (0, 0))
    else:
        os.truncate(path, 4000)
        path.unlink()
        shutil.copy(line_file, path)
    assert (file.read(TRACES) == open_seismic(line_file).read(TRACES)).all()
    assert file.storage.copy(3600, 2, 100).tobytes() == line_file.read_bytes()[3600:3800]
