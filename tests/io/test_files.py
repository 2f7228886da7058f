import errno
import os
import zipfile

import pytest

from qdesk.core import InputError
from qdesk.io.files import atomic_write, fingerprint, read_bytes
from qdesk.io.kinds import file_kind
from tests.support.files import noise, segy_bytes, text_block, trace_bytes


def write(path, data):
    with atomic_write(path) as stream:
        stream.write(data)


def test_a_failed_write_keeps_the_old_file_and_leaves_nothing_behind(tmp_path):
    target = tmp_path / "out"
    target.write_bytes(b"old")
    with pytest.raises(KeyboardInterrupt), atomic_write(target):
        raise KeyboardInterrupt
    assert list(tmp_path.iterdir()) == [target]
    assert target.read_bytes() == b"old"


def test_a_full_disk_is_named(tmp_path):
    with pytest.raises(InputError, match="out: the disk is full"), atomic_write(tmp_path / "out"):
        raise OSError(errno.ENOSPC, "No space left on device")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("name", "cause"), [("no/out", "folder does not exist"), ("", "a folder")])
def test_an_impossible_target_is_named(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        write(tmp_path / name, b"new")


@pytest.mark.skipif(os.name != "posix", reason="needs links and permission bits")
def test_writing_follows_a_link_and_keeps_permissions(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.write_bytes(b"old")
    real.chmod(0o640)
    link.symlink_to(real)
    write(link, b"new")
    assert link.is_symlink()
    assert (real.read_bytes(), real.stat().st_mode & 0o777) == (b"new", 0o640)


def test_a_new_file_has_the_usual_permissions(tmp_path):
    (tmp_path / "usual").write_bytes(b"x")
    write(tmp_path / "new", b"x")
    assert (tmp_path / "new").stat().st_mode == (tmp_path / "usual").stat().st_mode


@pytest.mark.parametrize(
    ("name", "cause"),
    [("absent", "no such file"), ("", "a folder"), ("empty", "is empty"), ("big", "limit")],
)
def test_an_unreadable_file_is_named(tmp_path, name, cause):
    (tmp_path / "empty").touch()
    (tmp_path / "big").write_bytes(bytes(11))
    with pytest.raises(InputError, match=cause):
        read_bytes(tmp_path / name, limit=10)


def test_a_fingerprint_follows_the_content_not_the_name_or_date(tmp_path):
    for name, last in [("a", b"1"), ("b", b"1"), ("c", b"2")]:
        (tmp_path / name).write_bytes(bytes(5_000_000) + last)
    os.utime(tmp_path / "b", (0, 0))
    assert fingerprint(tmp_path / "a") == fingerprint(tmp_path / "b") != fingerprint(tmp_path / "c")


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        (segy_bytes(noise()), "seismic"),
        (segy_bytes(noise(), interval=0, text=text_block("1 2 3", encoding="ascii")), "seismic"),
        (trace_bytes(noise(), order="<"), "seismic"),
        (b"trace,time_ms\n1,800\n", "horizon"),
        (("10\t20\t800\n" * 900).encode("utf-16-be"), "horizon"),
        (b"# a log\n~Version\nVERS. 2.0 :\n~A\n1 2\n", "well"),
    ],
    ids=["segy", "no interval", "su", "csv", "utf-16", "las"],
)
def test_the_kind_comes_from_the_content(tmp_path, content, kind):
    (tmp_path / "file.qdesk").write_bytes(content)
    assert file_kind(tmp_path / "file.qdesk") == kind


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (segy_bytes(noise())[:2000], "cut short inside its SEG-Y headers"),
        (segy_bytes(noise())[:3600], "no traces"),
        (b"Dear Ann,\nsee you soon.\n", "not a horizon"),
        (bytes(range(256)) * 40, "not a SEG-Y or SU file"),
        (b"PK\3\4 and no more", "damaged"),
        (b"\x1f\x8b\x08\0", "gzip"),
    ],
    ids=["cut", "headers only", "prose", "junk", "broken zip", "gzip"],
)
def test_other_files_are_refused_with_the_cause(tmp_path, content, cause):
    (tmp_path / "file.sgy").write_bytes(content)
    with pytest.raises(InputError, match=cause):
        file_kind(tmp_path / "file.sgy")


def test_a_zip_is_a_project_only_if_it_holds_one(tmp_path):
    for name, member in [("a", "project.json"), ("b", "xl/workbook.xml")]:
        with zipfile.ZipFile(tmp_path / name, "w") as archive:
            archive.writestr(member, "{}")
    assert file_kind(tmp_path / "a") == "project"
    with pytest.raises(InputError, match="spreadsheet"):
        file_kind(tmp_path / "b")
