"""What the standalone application leaves out, and the notices for what it holds."""

import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Sequence
from dataclasses import replace
from importlib import metadata
from pathlib import Path, PurePath

from PySide6.QtCore import qVersion

from qdesk.resources.notices import Component, compose_notices, describe

Entry = tuple[str, str, str]
"""As PyInstaller lists a file: its name in the bundle, where it comes from, and its kind."""

UNUSED_MODULES = [
    *("PySide6.QtDBus", "PySide6.QtNetwork", "PySide6.QtTest"),
    *("dask", "distributed"),  # a cluster's workers need the same installation as its client
    *("pyqtgraph.examples", "pyqtgraph.opengl"),
    *("PIL._avif", "setuptools", "tkinter"),
    "readline",  # under the GPL
]
_UNUSED_FILES = re.compile(
    r"PySide6/(Qt/)?translations/"
    r"|plugins/(egldeviceintegrations|generic|networkinformation|tls)/"
    r"|plugins/imageformats/(?!(lib)?qsvg)"
    r"|plugins/platforms/libq(eglfs|linuxfb|minimal|vkkhrdisplay|vnc)"
    r"|libqgtk3|virtualkeyboard"
    r"|(Qt6?)(EglFS|EglFs|Network|Pdf|Qml|Quick|VirtualKeyboard)"
    r"|mpl-data/(sample_data|images)/"
)
# Of the build machine's own libraries: those that Python needs and whose versions vary, and the
# small X helpers that desktops often lack. The rest must match the user's drivers and fonts.
_SYSTEM_LIBRARIES = re.compile(
    r"lib(python|bz2|crypto|expat|ffi|lzma|mpdec|sqlite|ssl|uuid)"
    r"|libxcb-(cursor|icccm|image|keysyms|render-util|util)\."
)
_PREFACE = """This application holds the software listed below, each part under its own licence.

Qt and Qt for Python {qt}, copyright The Qt Company Ltd and others, are used unchanged under the
GNU Lesser General Public License, version 3. They are separate files in the `PySide6` and
`shiboken6` folders, which you may replace with your own builds. Their source is at
<https://download.qt.io/official_releases/>, and the notices of the code within Qt are at
<https://doc.qt.io/qt-6/licenses-used-in-qt.html>.

Of PyInstaller it holds only the loader and its start-up modules. Their terms, given below, do not
extend the GPL to the application."""


def prune(binaries: Sequence[Entry], datas: Sequence[Entry]) -> tuple[list[Entry], list[Entry]]:
    """Both lists without what qdesk never loads, nor the links to it."""
    dropped = {
        PurePath(name)
        for name, source, kind in (*binaries, *datas)
        if _UNUSED_FILES.search(PurePath(name).as_posix())
        or (kind == "BINARY" and _is_the_systems(source) and not _SYSTEM_LIBRARIES.match(name))
    }

    def kept(entries: Sequence[Entry]) -> list[Entry]:
        return [x for x in entries if not dropped & {PurePath(x[0]), PurePath(x[1])}]

    return kept(binaries), kept(datas)


def notices(entries: Sequence[Entry]) -> str:
    """The notices of all that has a file among `entries`, and of PyInstaller's loader."""
    sources = {Path(source).resolve() for _, source, kind in entries if kind != "SYMLINK"}
    components = [
        _with_qt_licences(describe(each))
        for each in metadata.distributions()
        if each.name != "qdesk"
        and (
            each.name == "pyinstaller"
            or any(Path(file.locate()).resolve() in sources for file in each.files or ())
        )
    ]
    libraries = {
        _system_library(Path(source))
        for name, source, kind in entries
        if kind == "BINARY" and _is_the_systems(source) and "libpython" not in name
    }
    return compose_notices(_PREFACE.format(qt=qVersion()), [*components, *libraries, _python()])


def _is_the_systems(source: str) -> bool:
    return sys.platform == "linux" and not Path(source).is_relative_to(sys.prefix)


def _with_qt_licences(component: Component) -> Component:
    """Qt's wheels name the LGPL but do not hold it, nor the GPL that it builds on."""
    if not component.name.lower().startswith("pyside6"):
        return component
    folder = Path(__file__).with_name("licences")
    texts = [(folder / x).read_text(encoding="utf-8") for x in ("LGPL-3.0.txt", "GPL-3.0.txt")]
    return replace(component, texts=(*component.texts, *texts))


def _python() -> Component:
    places = (Path(x, "LICENSE.txt") for x in (sysconfig.get_path("stdlib"), sys.base_prefix))
    texts = [path.read_text(encoding="utf-8") for path in places if path.is_file()]
    return Component("Python", platform.python_version(), "PSF-2.0", tuple(texts[:1]))


def _system_library(path: Path) -> Component:
    """From Debian's record of its package. Elsewhere the builder is told to add the licence."""
    owner = _dpkg("--search", f"*/{path.resolve().name}").partition(":")[0]
    record = Path("/usr/share/doc", owner, "copyright")
    if not owner or not record.is_file():
        print(f"No licence was found for {path}. Add it to the notices.", file=sys.stderr)
        return Component(path.name, "", "Not found", ())
    version = _dpkg("--show", "--showformat=${Version}\n", owner).partition("\n")[0]
    text = record.read_text(encoding="utf-8")
    # Debian's records point to its shared copy of this licence, which must travel with the code.
    apache = Path("/usr/share/common-licenses/Apache-2.0")
    shared = [apache.read_text(encoding="utf-8")] if str(apache) in text else []
    return Component(owner, version, "See below", (text, *shared))


def _dpkg(*arguments: str) -> str:
    if not shutil.which("dpkg-query"):
        return ""
    return subprocess.run(["dpkg-query", *arguments], capture_output=True, text=True).stdout
