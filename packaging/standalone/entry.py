"""Where the standalone application starts."""

import os
import sys

import platformdirs

from qdesk.__main__ import main

if __name__ == "__main__":
    # The loader has read the bundle's library path. A browser or a tool must not inherit it.
    if sys.platform == "linux":
        os.environ.pop("LD_LIBRARY_PATH", None)
        if original := os.environ.pop("LD_LIBRARY_PATH_ORIG", None):
            os.environ["LD_LIBRARY_PATH"] = original
    # PyInstaller gives matplotlib a new folder each time, so it would list all fonts each time.
    os.environ["MPLCONFIGDIR"] = str(platformdirs.user_cache_path("qdesk", False) / "matplotlib")
    sys.exit(main())
