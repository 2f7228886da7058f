"""PyInstaller's recipe. One folder, not one file: the LGPL lets users replace Qt's libraries."""

import shutil
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files
from PySide6.QtGui import QImageReader

sys.path.insert(0, SPECPATH)
import contents

import qdesk
from qdesk.resources.notices import BUNDLED

here, work = Path(SPECPATH), Path(workpath)

found = Analysis(
    [str(here / "entry.py")],
    datas=collect_data_files("qdesk"),
    excludes=contents.UNUSED_MODULES,
    hooksconfig={"matplotlib": {"backends": ["Agg", "PDF", "SVG"]}},
)
binaries, datas = contents.prune(found.binaries, found.datas)

notices = work / BUNDLED
notices.write_text(contents.notices([*found.pure, *binaries, *datas]), encoding="utf-8")
datas.append((f"qdesk/resources/{BUNDLED}", str(notices), "DATA"))

icon = None
if sys.platform != "linux":  # where the desktop entry has the icon
    reader = QImageReader(str(Path(qdesk.__file__).parent / "resources" / "icon.svg"))
    reader.setScaledSize(reader.size() * 16)
    reader.read().save(icon := str(work / "icon.png"))

# Windows fixes whether a program has a console, so commands and window get one program each.
consoles = {
    "win32": {"qdesk": True, "qdesk-window": False},
    "darwin": {"qdesk": False},
}.get(sys.platform, {"qdesk": True})
modules = PYZ(found.pure)
programs = [
    EXE(modules, found.scripts, exclude_binaries=True, name=name, console=console, icon=icon)
    for name, console in consoles.items()
]
folder = COLLECT(*programs, binaries, datas, name="qdesk")
shutil.copy(notices, folder.name)

if sys.platform == "win32":
    shutil.copy(here / "file-type.cmd", folder.name)
if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="qdesk.app",
        icon=icon,
        version=qdesk.__version__,
        bundle_identifier="qdesk",
        info_plist={
            "CFBundleDocumentTypes": [
                {
                    "CFBundleTypeName": "qdesk project",
                    "CFBundleTypeExtensions": ["qdesk"],
                    "CFBundleTypeRole": "Editor",
                    "LSHandlerRank": "Owner",
                }
            ]
        },
    )
