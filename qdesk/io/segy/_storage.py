"""A seismic file's bytes, mapped into memory."""

import mmap
from pathlib import Path

import numpy as np

from qdesk.core import InputError
from qdesk.io.files import open_input
from qdesk.io.segy._fields import ByteArray


class Storage:
    """Read-only access to a file of any size, from any thread."""

    def __init__(self, path: Path) -> None:
        with open_input(path) as stream:
            self._map = mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ)
        self.name = path.name
        self.size = len(self._map)

    def read(self, start: int, count: int) -> bytes:
        """Up to `count` bytes from offset `start`."""
        self._check_size()
        return self._map[start : start + count]

    def rows(self, start: int, count: int, width: int, stride: int) -> ByteArray:
        """A view of `count` rows of `width` bytes, `stride` apart. Use it at once."""
        self._check_size()
        return np.ndarray((count, width), np.uint8, self._map, start, (stride, 1))

    def release(self, start: int, stop: int) -> None:
        """Let go of pages that have been read, so that a pass over a file does not fill memory."""
        if hasattr(mmap, "MADV_DONTNEED"):
            start -= start % mmap.PAGESIZE
            self._map.madvise(mmap.MADV_DONTNEED, start, stop - start)

    def _check_size(self) -> None:
        # Touching a mapped page beyond the end of the file would kill the process.
        try:
            intact = self._map.size() >= self.size
        except OSError:
            intact = False
        if not intact:
            raise InputError(
                f"{self.name}: the file has shrunk or gone since it was opened. Open it again."
            )
