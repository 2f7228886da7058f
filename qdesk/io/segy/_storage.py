"""A seismic file's bytes, mapped into memory."""

import mmap
from contextlib import suppress
from pathlib import Path

import numpy as np

from qdesk.core import InputError
from qdesk.io.files import fingerprint, open_input
from qdesk.io.segy._fields import ByteArray


class Storage:
    """Read-only access to a file of any size, from any thread.

    A file that is moved or deleted stays readable. One that changes is refused from then on, since
    its headers have been read, and touching a mapped page beyond its end would kill the process.
    """

    def __init__(self, path: Path) -> None:
        self._path, self.name = path.absolute(), path.name
        self._map_file()
        self._fingerprint = fingerprint(path)
        self.size = len(self._map)

    def read(self, start: int, count: int) -> bytes:
        """Up to `count` bytes from offset `start`."""
        self._check()
        return self._map[start : start + count]

    def rows(self, start: int, count: int, width: int, stride: int) -> ByteArray:
        """A view of `count` rows of `width` bytes, `stride` apart. Use it at once."""
        self._check()
        return np.ndarray((count, width), np.uint8, self._map, start, (stride, 1))

    def copy(self, start: int, count: int, width: int) -> ByteArray:
        """Consecutive rows, read so that the file may shrink even meanwhile. For long passes."""
        self._check()
        rows = np.empty((count, width), np.uint8)
        with suppress(FileNotFoundError, PermissionError), self._path.open("rb") as stream:
            stream.seek(start)
            if stream.readinto(rows.data) == rows.size and _stamp(self._path) == self._stamp:
                return rows
        rows[:] = self.rows(start, count, width, width)  # moved, or else about to be refused
        self._release(start, start + rows.size)
        return rows

    def _release(self, start: int, stop: int) -> None:
        """Let go of pages that have been read, so that a pass over a file does not fill memory."""
        if hasattr(mmap, "MADV_DONTNEED"):
            start -= start % mmap.PAGESIZE
            self._map.madvise(mmap.MADV_DONTNEED, start, stop - start)

    def _map_file(self) -> None:
        stamp = _stamp(self._path)
        with open_input(self._path) as stream:
            self._map = mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ)
        self._stamp = stamp

    def _check(self) -> None:
        stamp = _stamp(self._path)
        if stamp not in {None, self._stamp}:
            if stamp and stamp[0] < self.size:
                raise self._refusal("shrunk")
            if fingerprint(self._path) != self._fingerprint:
                raise self._refusal("changed")
            self._map_file()  # only touched, or put back from a copy
        try:
            intact = min(self._map.size(), len(self._map)) >= self.size
        except OSError:
            intact = False
        if not intact:
            raise self._refusal("shrunk or gone")

    def _refusal(self, what: str) -> InputError:
        return InputError(
            f"{self.name}: the file has {what} since it was opened. Run the command again, or in "
            "the window use File > Locate file."
        )


def _stamp(path: Path) -> tuple[int, int, int] | None:
    """Differs once a file has been written to or replaced. None if it is not there."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_size, status.st_mtime_ns, status.st_ino
