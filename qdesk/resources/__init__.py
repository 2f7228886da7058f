"""Icons, themes, the style sheet and the manual, shipped inside the package."""

from importlib import resources
from pathlib import Path

_HERE = Path(__file__).resolve().parent
# A wheel has these folders here, by the same table in pyproject.toml.
_IN_A_CHECKOUT = {"manual": "docs", "desktop": "packaging/desktop"}


def read_text(name: str) -> str:
    return resources.files(__name__).joinpath(name).read_text(encoding="utf-8")


def shipped_folder(name: str) -> Path:
    """The "manual" or the "desktop" files, wherever this installation has them."""
    installed = _HERE / name
    return installed if installed.is_dir() else _HERE.parents[1] / _IN_A_CHECKOUT[name]
