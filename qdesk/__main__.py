"""The `qdesk` program: a command if one is named, and otherwise the window."""

import gc
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

_WINDOW_FLAGS = {"--demo"}


def main(arguments: Sequence[str] | None = None) -> int:
    """Run qdesk and return its exit status."""
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    if _asks_for_window(arguments):
        files = [Path(each) for each in arguments if each not in _WINDOW_FLAGS]
        return _window(files, demo="--demo" in arguments)
    with _loading():
        from qdesk.cli.main import run

    return run(arguments)


@contextmanager
def _loading() -> Iterator[None]:
    """Imports make no garbage, and looking for it takes a fifth of their time."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()


def _asks_for_window(arguments: list[str]) -> bool:
    # Files, not folders: `qdesk demo demo` is a command, also once that folder exists.
    named = [each for each in arguments if each not in _WINDOW_FLAGS]
    if named and named[0].isalpha():
        with _loading():
            from qdesk.cli.main import is_command

        if is_command(named[0]):
            return False
    return all(Path(each).is_file() for each in named)


def _window(files: list[Path], *, demo: bool) -> int:
    # The window runs its own worker threads. BLAS's would spin against them and against painting.
    for name in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ.setdefault(name, "1")
    from qdesk.gui import preflight

    if advice := preflight.missing_libraries():
        print(advice, file=sys.stderr)
    if not advice and preflight.has_display():
        gc.disable()  # for good: the window collects from a timer
        from qdesk.gui.application import run_window

        return run_window(files, demo=demo)
    cause = "Qt cannot start" if advice else "There is no display"
    if not demo:
        print(f"{cause}, so the window cannot open. See qdesk --help.", file=sys.stderr)
        return 2
    from qdesk.cli.main import run_demo_job

    print(f"{cause}, so the demo runs without the window.\n")
    return run_demo_job()


if __name__ == "__main__":
    sys.exit(main())
