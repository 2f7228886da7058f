"""Kills, full disks, changing files and faults leave the user's files whole, and are explained."""

import errno
import json
import os
import shutil
import signal
import time
import zipfile

import pytest

from qdesk.cli import info
from qdesk.io import log, temporary
from qdesk.io.files import atomic_write, user_folder
from qdesk.io.segy import _rewrite
from tests.support.processes import linux_only, refuse_new_files, run_qdesk

ON_WRITING = """
from qdesk.io.segy import _rewrite
write_at = _rewrite.write_at
_rewrite.write_at = lambda *arguments: (write_at(*arguments), {})
"""


@pytest.fixture
def earlier(tmp_path):
    """An export from before, alone in its folder."""
    (tmp_path / "exports").mkdir()
    (tmp_path / "exports/out.sgy").write_bytes(b"earlier")
    return tmp_path / "exports/out.sgy"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def export(source, target, before):
    arguments = "compensate", source, target, "--q", 80, "--force"
    return run_qdesk(*arguments, home=target.parents[1] / "home", before=before)


@linux_only
def test_what_a_killed_export_leaves_is_cleared_by_the_next(qdesk, line_file, earlier):
    run = export(line_file, earlier, ON_WRITING.format("os.kill(os.getpid(), signal.SIGKILL)"))
    assert (run.returncode, earlier.read_bytes()) == (-signal.SIGKILL, b"earlier")
    assert len(contents(earlier.parent)) == 2
    assert qdesk("compensate", line_file, earlier.with_name("next.sgy"), "--q 80").status == 0
    assert contents(earlier.parent).keys() == {"out.sgy", "next.sgy"}


@linux_only
def test_a_terminated_export_leaves_nothing(line_file, earlier):
    run = export(line_file, earlier, ON_WRITING.format("os.kill(os.getpid(), signal.SIGTERM)"))
    assert run.returncode == 128 + signal.SIGTERM
    assert contents(earlier.parent) == {"out.sgy": b"earlier"}


def test_files_that_others_may_still_be_writing_are_left(tmp_path):
    mine = temporary.temporary_in(tmp_path)
    remote, old = (tmp_path / f".qdesk-00000000-999999999-{x * 12}.tmp" for x in "ab")
    unrelated = tmp_path / ".qdesk-notes.tmp"
    for path in (mine, remote, old, unrelated):
        path.touch()
    for path in (old, unrelated):
        os.utime(path, (time.time() - 2 * 86_400,) * 2)
    with atomic_write(tmp_path / "out"):
        pass
    assert set(tmp_path.iterdir()) == {mine, remote, unrelated, tmp_path / "out"}


@linux_only
def test_a_disk_that_takes_no_more_is_named(qdesk, line_file, earlier):
    import resource

    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (line_file.stat().st_size // 2, limits[1]))
    try:
        outcome = qdesk("compensate", line_file, earlier, "--q 80 --force")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert outcome.refused("out.sgy", "does not allow a file this large")
    assert contents(earlier.parent) == {"out.sgy": b"earlier"}


@pytest.mark.parametrize(
    ("code", "cause"),
    [("ENOSPC", "disk is full"), ("EROFS", "read-only"), ("EACCES", "permission")],
)
def test_a_disk_that_fails_midway_is_named(qdesk, line_file, earlier, monkeypatch, code, cause):
    def fail(*_):
        raise OSError(getattr(errno, code), code)

    monkeypatch.setattr(_rewrite, "write_at", fail)
    assert qdesk("compensate", line_file, earlier, "--q 80 --force").refused("out.sgy", cause)
    assert contents(earlier.parent) == {"out.sgy": b"earlier"}


def test_a_read_only_folder_is_named(qdesk, line_file, earlier, monkeypatch):
    refuse_new_files(monkeypatch, earlier.parent)
    assert qdesk("compensate", line_file, earlier, "--q 80 --force").refused("permission")
    assert contents(earlier.parent) == {"out.sgy": b"earlier"}


@linux_only
@pytest.mark.parametrize("reader", ["read_columns", "read_stored", "rewrite_chunk"])
def test_an_input_cut_short_just_after_its_check_is_no_bus_error(
    line_file, earlier, tmp_path, reader
):
    source = shutil.copy(line_file, tmp_path / "line.sgy")
    cutting = f"""
        from qdesk.io.segy._storage import Storage
        check = Storage._check
        def check_then_cut(self):
            check(self)
            callers = sys._getframe(1).f_code.co_name, sys._getframe(3).f_code.co_name
            if callers == ("copy", {reader!r}):
                os.truncate({str(source)!r}, 4000)
        Storage._check = check_then_cut
    """
    run = export(source, earlier, cutting)
    assert (run.returncode, "line.sgy: the file has shrunk" in run.stderr) == (2, True)
    assert contents(earlier.parent) == {"out.sgy": b"earlier"}


def test_a_project_from_a_newer_version_is_refused_and_left_alone(qdesk, tmp_path):
    with zipfile.ZipFile(tmp_path / "new.qdesk", "w") as archive:
        archive.writestr("project.json", json.dumps({"format": 999, "unheard_of": []}))
    before = contents(tmp_path)
    assert qdesk("report new.qdesk out.pdf").refused("newer qdesk", "Upgrade")
    assert contents(tmp_path) == before


@pytest.fixture
def faulty(monkeypatch):
    def fail(*_):
        raise ZeroDivisionError("on\npurpose")

    monkeypatch.setattr(info, "fingerprint", fail)


def test_a_fault_ends_with_one_line_that_names_the_log(qdesk, line_file, faulty):
    outcome, path = qdesk("info", line_file), user_folder() / "logs/qdesk.log"
    (line,) = outcome.err.splitlines()
    assert (outcome.status, "on purpose" in line, line.endswith(str(path))) == (1, True, True)
    assert "in fail" in path.read_text()


def test_without_a_log_the_details_are_printed(qdesk, line_file, faulty, monkeypatch):
    monkeypatch.setattr(log, "user_folder", lambda: line_file)
    outcome = qdesk("info", line_file)
    assert (outcome.status, "in fail" in outcome.err) == (1, True)


def test_the_log_does_not_grow_for_ever(tmp_path, monkeypatch):
    monkeypatch.setattr(log, "user_folder", lambda: tmp_path)
    monkeypatch.setattr(log, "_LARGEST", 1000)
    with log.logging_faults():
        for number in range(100):
            log.LOGGER.error("Fault %d", number)
    assert sum(map(len, contents(tmp_path / "logs").values())) <= 4000
    assert "Fault 99" in (tmp_path / "logs/qdesk.log").read_text()


@linux_only
def test_a_hard_crash_leaves_its_stack(line_file, earlier, tmp_path):
    no_core = "import resource; resource.setrlimit(resource.RLIMIT_CORE, (0, 0))"
    run = export(line_file, earlier, ON_WRITING.format("os.abort()") + no_core)
    assert (run.returncode, earlier.read_bytes()) == (-signal.SIGABRT, b"earlier")
    assert "rewrite_chunk" in (tmp_path / "home/qdesk/logs/crashes.log").read_text()
