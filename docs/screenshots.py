"""Retake the manual's screenshots by following the tutorial: `python -m docs.screenshots`.

It needs a display of at least 1366 x 768, which `xvfb-run -s "-screen 0 1600x1000x24"` gives.
"""

import tempfile
from pathlib import Path

import platformdirs
from PIL import Image
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from qdesk.__main__ import main as run_qdesk
from tests.support import tutorial
from tests.support.user import User, pixels

IMAGES = Path(__file__).parent / "images"
_PROGRESS_BAR_MS = 400  # for which it lingers

# Each step after the first, and the picture that is taken of it.
_STEPS = (
    (tutorial.pick_past_the_fault, None),
    (tutorial.shorten_the_windows, "picking"),
    (tutorial.compare_methods, None),
    (tutorial.compensate, "compensation"),
    (tutorial.lower_q, None),
    (tutorial.open_the_demo, "attenuation"),
    (tutorial.map_the_gas, "maps"),
    (tutorial.see_its_shadow, "attributes"),
    (tutorial.see_the_well, "wells"),
    (tutorial.explore_the_gas_sand, None),
    (tutorial.see_the_synthetic, "modelling"),
    (tutorial.see_the_tie, "tie"),
    (tutorial.tie_below_the_gas, None),
    (tutorial.see_the_vsp, "vsp"),
    (tutorial.see_q_with_depth, "vsp-q"),
    (tutorial.compare_sources_of_q, None),
    (tutorial.see_the_plume, "timelapse"),
    (tutorial.see_the_change_in_q, "timelapse-q"),
    (tutorial.see_the_saturation, None),
    (tutorial.tell_pressure_from_co2, "pressure"),
)


def save(user, widget, name):
    """With a palette of 256 colours, which takes a third of the space."""
    QTest.qWait(_PROGRESS_BAR_MS)
    user.wait()
    image = Image.fromarray(pixels(widget).astype("uint8"))
    image = image.quantize(method=Image.Quantize.MAXCOVERAGE, kmeans=3, dither=Image.Dither.NONE)
    image.save(IMAGES / f"{name}.png", optimize=True)


def main():
    QApplication(["qdesk"])
    with tempfile.TemporaryDirectory() as folder:
        home = Path(folder)
        platformdirs.user_config_path = platformdirs.user_data_path = lambda *_, **__: home
        run_qdesk(["demo", str(home / "field")])
        user = User()
        tutorial.pick_two_horizons(user, home / "field")
        for step, name in _STEPS:
            step(user)
            if name:
                save(user, user.window, name)
        dialog = tutorial.open_the_report(user)
        for _ in range(3):
            user.push(dialog.forward)
        save(user, dialog, "report")
        user.leave()


if __name__ == "__main__":
    main()
