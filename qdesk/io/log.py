"""The log of unexpected errors, which a user can send with a bug report."""

import faulthandler
import logging
import platform
import traceback
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path

from qdesk import __version__
from qdesk.io.files import user_folder

LOGGER = logging.getLogger("qdesk")
_LARGEST, _OLDER_LOGS = 2**20, 3
_MOST_REPEATS = 3  # a fault in painting comes with every frame, and would crowd out its cause


class Log(RotatingFileHandler):
    """Writes to `path`, and never raises: the disk may be the very thing at fault."""

    def __init__(self) -> None:
        self.path = user_folder() / "logs" / "qdesk.log"
        super().__init__(self.path, "a", _LARGEST, _OLDER_LOGS, "utf-8", True, "backslashreplace")
        self.setFormatter(logging.Formatter(f"%(asctime)s {installation()}\n%(message)s"))
        self.failed = False
        self._seen: Counter[str] = Counter()

    def emit(self, record: logging.LogRecord) -> None:
        self._seen[origin(record)] += 1
        if self._seen[origin(record)] <= _MOST_REPEATS:
            super().emit(record)

    def handleError(self, record: logging.LogRecord) -> None:  # noqa: N802
        self.failed = True

    def close(self) -> None:
        with suppress(OSError):
            super().close()


@contextmanager
def logging_faults() -> Iterator[Log]:
    """Keep the log, and beside it the stacks of a crash that Python cannot catch."""
    with ExitStack() as stack:
        log = Log()
        stack.callback(log.close)
        LOGGER.addHandler(log)
        stack.callback(LOGGER.removeHandler, log)
        with suppress(OSError):
            log.path.parent.mkdir(parents=True, exist_ok=True)
            if not faulthandler.is_enabled():
                crashes = _emptied_if_full(log.path.with_name("crashes.log"))
                faulthandler.enable(stack.enter_context(crashes.open("ab")))
                stack.callback(faulthandler.disable)
        yield log


def log_fault(error: BaseException) -> None:
    LOGGER.error("Unexpected error", exc_info=error)


def summary(error: BaseException) -> str:
    """The error on one line."""
    return " ".join(f"{type(error).__name__}: {error}".split())


def origin(record: logging.LogRecord) -> str:
    """What two records of the same fault have in common: its type and where it was raised."""
    if not record.exc_info:
        return record.getMessage()
    kind, _, trace = record.exc_info
    places = [(frame.f_code.co_filename, line) for frame, line in traceback.walk_tb(trace)]
    return f"{kind} {places[-1:]}"


def installation() -> str:
    system = f"{platform.system()} {platform.release()} {platform.machine()}"
    return f"qdesk {__version__}, Python {platform.python_version()}, {system}"


def _emptied_if_full(path: Path) -> Path:
    if path.exists() and path.stat().st_size > _LARGEST:
        path.replace(path.with_name(f"{path.name}.1"))
    return path
