"""Install qdesk into `.venv` in this checkout, then run it. Needs only Python 3.11 or newer.

python packaging/launch.py             open the demo
python packaging/launch.py test        run the tests; further arguments go to pytest
python packaging/launch.py install     only install
python packaging/launch.py standalone  build the standalone application into `dist`
python packaging/launch.py ARGUMENTS   run `qdesk ARGUMENTS`
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
INTERPRETER = "Scripts/python.exe" if os.name == "nt" else "bin/python"
PYTHON = ENVIRONMENT / INTERPRETER
LOCK = ROOT / "packaging" / "requirements.lock"
OLDEST_PYTHON = (3, 11)
_QT_CHECK = "import sys; from qdesk.gui.preflight import advice_on; sys.exit(advice_on() or 0)"


def main(arguments: "list[str]") -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"qdesk needs Python 3.11 or newer, and this is {sys.version.split()[0]}.")
    if arguments[:1] == ["standalone"]:
        return build_standalone()
    install()
    if arguments[:1] == ["install"]:
        return 0
    if arguments[:1] == ["test"]:
        return test(arguments[1:])
    return run("-m", "qdesk", *(arguments or ["--demo"]))


def install() -> None:
    """Make the environment, unless it already matches the lock, the checkout and this Python."""
    recipe = LOCK.read_bytes() + (ROOT / "pyproject.toml").read_bytes()
    wanted = hashlib.sha256(recipe + f"{ROOT} {sys.version}".encode()).hexdigest()
    stamp = ENVIRONMENT / "qdesk-installed"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Installing qdesk into {ENVIRONMENT}. This happens once.", file=sys.stderr)
    install_into(ENVIRONMENT, "--requirement", str(LOCK), "--editable", str(ROOT))
    run("-m", "compileall", "-q", str(ROOT / "qdesk"))  # pip compiles all but an editable package
    stamp.write_text(wanted)


def build_standalone() -> int:
    """Build from an environment of its own, so that nothing but the wheel's needs gets in."""
    work, output = ROOT / "build", ROOT / "dist"
    environment = work / "environment"
    print(f"Installing qdesk and PyInstaller into {environment}.", file=sys.stderr)
    install_into(environment, "--constraint", str(LOCK), f"{ROOT}[standalone]")
    recipe = ROOT / "packaging" / "standalone" / "qdesk.spec"
    options = ["--noconfirm", "--clean", "--log-level=WARN", f"--distpath={output}"]
    # Run from `build`, since in the checkout its `qdesk` would hide the installed one.
    command = [str(environment / INTERPRETER), "-m", "PyInstaller", *options, "--workpath=work"]
    status = subprocess.call([*command, str(recipe)], cwd=work)
    if not status:
        print(f"The application is in {output}.")
    return status


def install_into(environment: Path, *arguments: str) -> None:
    pip = [*make_environment(environment), "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*pip, *arguments], stdout=sys.stderr):
        sys.exit("The installation failed, for the reason above. Run this again to resume it.")


def make_environment(environment: Path) -> "list[str]":
    """Create the environment, and return the command that installs into it."""
    # venv keeps the links that another Python left, which would then get this one's library.
    running = Path(sys.executable).resolve()
    for link in [x for x in environment.glob("bin/python*") if x.resolve() != running]:
        if link.is_symlink():
            link.unlink()
    venv.create(environment, symlinks=os.name != "nt")
    python = str(environment / INTERPRETER)
    # Debian and Ubuntu ship Python without ensurepip; the system's own pip can stand in.
    attempts = (
        ([python, "-m", "ensurepip"], [python, "-m", "pip"]),
        (pip := [sys.executable, "-m", "pip", "--python", python], pip),
    )
    for probe, installer in attempts:
        if not subprocess.run(probe, capture_output=True).returncode:
            return installer
    sys.exit("This Python has no pip. On Debian or Ubuntu: sudo apt-get install python3-venv")


def test(arguments: "list[str]") -> int:
    if run("-c", _QT_CHECK):
        print("Until then, the tests of the window are left out.", file=sys.stderr)
        arguments = ["-p", "no:pytest-qt", "--ignore", "tests/gui", *arguments]
    os.chdir(ROOT)
    # Each process takes whole files, which share their fixtures, and keeps to one core.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    return run("-m", "pytest", "-n", "auto", "--maxprocesses=4", "--dist=loadfile", *arguments)


def run(*arguments: str) -> int:
    try:
        return subprocess.call([str(PYTHON), *arguments])
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
