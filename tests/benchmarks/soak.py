"""A long random walk through the window, which must find no fault. See tests/soak."""

import argparse
import faulthandler
import os
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

import platformdirs
from PySide6.QtWidgets import QApplication

from qdesk.gui.application import share_the_interpreter
from tests.soak.walk import Walk


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--actions", type=int, default=10_000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--patient", action="store_true", help="wait for jobs after each action")
    parser.add_argument("--keep-going", action="store_true", help="do not stop at a fault")
    parser.add_argument(
        "--verbose", action="store_true", help="print each action, to trace a crash"
    )
    options = parser.parse_args()
    faulthandler.enable()
    application = QApplication(["qdesk"])
    share_the_interpreter(application)
    with tempfile.TemporaryDirectory() as name:
        home = Path(name)
        platformdirs.user_config_path = lambda *_, **__: home / "config"
        platformdirs.user_data_path = lambda *_, **__: home / "data"
        (home / "written").mkdir()
        tell = partial(print, flush=True)
        walk = Walk(
            options.seed,
            home / "written",
            patient=options.patient,
            verbose=options.verbose,
            tell=tell,
        )
        started = time.monotonic()
        faults = walk.run(options.actions, keep_going=options.keep_going)
        seconds = time.monotonic() - started
    print(f"Actions by workspace: {dict(walk.workspaces)}")
    print(
        f"Seed {options.seed}: {walk.step:,} actions in {seconds:.0f} s "
        f"({walk.step / seconds:.1f} a second, {time.process_time():.0f} s of CPU), "
        f"{len(faults)} faults"
    )
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
