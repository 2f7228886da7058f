"""Opening, fingerprinting and safely replacing files, with failures in the user's words."""

import errno
import hashlib
import os
import shutil
import stat
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, TypeAlias

import platformdirs

from qdesk.core import InputError
from qdesk.io.temporary import clear_abandoned, temporary_in

Progress: TypeAlias = Callable[[float], None]
"""Told the fraction done. It may raise to cancel the work."""

_FINGERPRINT_BLOCK = 1 << 16
_FINGERPRINT_BLOCKS = 32
_CACHE_BEHIND = 1 << 28  # bytes before a write, among which cached pages are looked for

_READ_FAILURES = {
    errno.ENOENT: "there is no such file. Check the name and the folder.",
    errno.ENOTDIR: "there is no such file. Check the name and the folder.",
    errno.EACCES: "you do not have permission to read it. Change its permissions or use a copy.",
}
_WRITE_FAILURES = {
    errno.ENOENT: "its folder does not exist. Create the folder or choose another.",
    errno.ENOTDIR: "its folder does not exist. Create the folder or choose another.",
    errno.EACCES: "you do not have permission to write there. Choose another name or folder.",
    errno.EPERM: "you do not have permission to write there. Choose another name or folder.",
    errno.EFBIG: "the disk does not allow a file this large. Choose another disk.",
    errno.EROFS: "the disk is read-only. Choose another folder.",
    errno.ENOSPC: "the disk is full. Free some space or choose another disk.",
    errno.EDQUOT: "your disk quota is used up. Free some space or choose another disk.",
}


def part(progress: Progress, index: int, count: int) -> Progress:
    """The progress of one of several equal steps."""
    return lambda fraction: progress((index + fraction) / count)


def user_folder() -> Path:
    """Where qdesk keeps the demo, autosaves and logs."""
    return platformdirs.user_data_path("qdesk", appauthor=False)


def display_name(path: Path) -> str:
    """What messages call the file."""
    return path.name or str(path)


@contextmanager
def open_input(path: Path) -> Iterator[BinaryIO]:
    """An ordinary file with something in it, open for reading."""
    name = display_name(path)
    try:
        # Look before opening: opening a pipe would wait for ever.
        status = path.stat()
        _require_ordinary_file(name, status)
        if status.st_size == 0:
            raise InputError(f"{name}: the file is empty. Copy or export it again.")
        with path.open("rb") as stream:
            yield stream
    except OSError as error:
        raise _explain(name, error, _READ_FAILURES, "read") from error


def read_bytes(path: Path, limit: int) -> bytes:
    """The whole of a file that may hold at most `limit` bytes."""
    with open_input(path) as stream:
        size = os.fstat(stream.fileno()).st_size
        if size > limit:
            raise InputError(
                f"{path.name}: the file holds {size:,} bytes, and the limit for its kind is "
                f"{limit:,}. Export a smaller part."
            )
        return stream.read(size)


def fingerprint(path: Path) -> str:
    """Recognises a file's content after a move or a copy, reading at most 2 MB of it."""
    digest = hashlib.blake2b(digest_size=16)
    with open_input(path) as stream:
        size = os.fstat(stream.fileno()).st_size
        last = max(size - _FINGERPRINT_BLOCK, 0)
        starts = {last * block // (_FINGERPRINT_BLOCKS - 1) for block in range(_FINGERPRINT_BLOCKS)}
        for start in sorted(starts):
            stream.seek(start)
            digest.update(stream.read(_FINGERPRINT_BLOCK))
    return f"{size}-{digest.hexdigest()}"


def same_file(first: Path, second: Path) -> bool:
    """Whether two names, through whatever links, lead to one existing file."""
    try:
        return first.samefile(second)
    except OSError:
        return False


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = "a file has that name" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(f"The folder {folder} cannot be made: {cause}.") from error


@contextmanager
def atomic_write(path: Path, *, size: int = 0) -> Iterator[BinaryIO]:
    """A stream whose content replaces `path` only if the block finishes.

    Given its final `size`, the file starts at that size, and a lack of room is reported at once.
    """
    name = display_name(path)
    try:
        target = Path(os.path.realpath(path))
        mode = _mode_to_keep(name, target)
        clear_abandoned(target.parent)
        temporary = temporary_in(target.parent)
        try:
            with temporary.open("xb") as stream:
                if size:
                    _require_room(name, target.parent, size)
                    stream.truncate(size)
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            if mode is not None:
                with suppress(OSError):  # Some network and removable disks have no permissions.
                    temporary.chmod(mode)
            temporary.replace(target)
            _sync_folder(target.parent)
        finally:
            with suppress(OSError):
                temporary.unlink()
    except OSError as error:
        raise _explain(name, error, _WRITE_FAILURES, "written") from error


def write_lines(path: Path, lines: Iterable[str]) -> None:
    with atomic_write(path) as stream:
        stream.write("".join(f"{line}\n" for line in lines).encode())


def write_at(path: Path, offset: int, data: memoryview) -> None:
    """Overwrite part of an existing file, of which others may be writing other parts."""
    with _open_in_place(path) as stream:
        stream.seek(offset)
        stream.write(data)
        stream.flush()
        if hasattr(os, "posix_fadvise"):
            # This starts the disk on the new bytes, so that the final sync is short, and frees
            # the cache of the earlier ones, which would otherwise crowd out everything else.
            start = max(offset - _CACHE_BEHIND, 0)
            os.posix_fadvise(stream.fileno(), start, stream.tell() - start, os.POSIX_FADV_DONTNEED)


def sync_file(path: Path) -> None:
    """Wait until what this machine wrote to a file is on the disk."""
    with _open_in_place(path) as stream:
        os.fsync(stream.fileno())


def _sync_folder(folder: Path) -> None:
    """Make a rename outlast a power cut, on the systems that let a folder be opened."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _open_in_place(path: Path) -> BinaryIO:
    # Never created, so that a late writer cannot bring back a file that was given up.
    return os.fdopen(os.open(path, os.O_WRONLY | getattr(os, "O_BINARY", 0)), "wb")


def _require_room(name: str, folder: Path, size: int) -> None:
    disk = shutil.disk_usage(folder)
    if disk.total and disk.free < size:  # some network disks report no size at all
        raise InputError(
            f"{name}: the disk is too full. The file needs {size / 1e6:,.0f} MB, and "
            f"{disk.free / 1e6:,.0f} MB are free. Free some space or choose another disk."
        )


def _mode_to_keep(name: str, target: Path) -> int | None:
    """Permissions of the file about to be replaced, or None if there is none."""
    try:
        status = target.stat()
    except FileNotFoundError:
        return None
    _require_ordinary_file(name, status)
    # A rename asks only the folder, and would replace a file that its owner has protected.
    if not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    return stat.S_IMODE(status.st_mode)


def _require_ordinary_file(name: str, status: os.stat_result) -> None:
    if not stat.S_ISREG(status.st_mode):
        what = "a folder" if stat.S_ISDIR(status.st_mode) else "a pipe or a device"
        raise InputError(f"{name}: this is {what}, not a file. Name a file.")


def _explain(name: str, error: OSError, causes: dict[int, str], verb: str) -> InputError:
    general = f"the file cannot be {verb} ({error.strerror or error}). Check the name and the disk."
    return InputError(f"{name}: {causes.get(error.errno or 0, general)}")
