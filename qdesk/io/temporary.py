"""Names for files that are still being written, and clearing away those whose writer died."""

import os
import platform
import re
import secrets
import time
import zlib
from contextlib import suppress
from functools import cache
from pathlib import Path

_NAME = re.compile(r"\.qdesk-(?:(?P<machine>[0-9a-f]{8})-(?P<process>\d{1,9})-)?[0-9a-f]{12}\.tmp")
_ABANDONED_AFTER = 24 * 3600  # seconds without a write, where the writer cannot be asked after


def temporary_in(folder: Path) -> Path:
    """A new name, which tells who is writing."""
    return folder / f".qdesk-{_machine()}-{os.getpid()}-{secrets.token_hex(6)}.tmp"


def clear_abandoned(folder: Path) -> None:
    """Remove what killed runs left in a folder. Half an exported cube may be many gigabytes."""
    with suppress(OSError):
        for path in folder.glob(".qdesk-*.tmp"):
            if not (name := _NAME.fullmatch(path.name)):
                continue
            with suppress(OSError):
                if name["machine"] == _machine() and os.name == "posix":
                    abandoned = not _is_running(int(name["process"]))
                else:
                    abandoned = time.time() - path.stat().st_mtime > _ABANDONED_AFTER
                if abandoned:
                    path.unlink()


@cache
def _machine() -> str:
    """Shared by processes that can see each other. A container numbers its own."""
    namespace = os.path.realpath("/proc/self/ns/pid").rpartition("/")[2]
    return f"{zlib.crc32(os.fsencode(platform.node() + namespace)):08x}"


def _is_running(process: int) -> bool:
    try:
        os.kill(process, 0)  # on POSIX, signal 0 only asks
    except OSError as error:
        return not isinstance(error, ProcessLookupError)
    return True
