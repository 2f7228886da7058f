"""Third-party notices, from what the installed distributions say of themselves."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path

BUNDLED = "THIRD-PARTY-NOTICES.md"
"""The standalone build has no metadata, and brings this file instead."""
_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
_CODE = {".py", ".pyc", ".pyi", ".so", ".pyd"}
_LONGEST_NAME = 80  # the License field holds either a name or a whole text
_INSTALLED = "qdesk runs on these packages, which were installed with it under their own licences."


@dataclass(frozen=True)
class Component:
    name: str
    version: str
    licence: str
    texts: tuple[str, ...]


def read_notices() -> str:
    """The notices of this installation, in Markdown."""
    bundled = Path(__file__).with_name(BUNDLED)
    if bundled.is_file():
        return bundled.read_text(encoding="utf-8")
    return compose_notices(_INSTALLED, map(describe, _requirements("qdesk")))


def compose_notices(preface: str, components: Iterable[Component]) -> str:
    ordered = sorted(components, key=lambda each: each.name.casefold())
    rows = "".join(f"| {each.name} | {each.version} | {each.licence} |\n" for each in ordered)
    parts = [
        "# Third-party notices",
        preface,
        f"| Name | Version | Licence |\n|---|---|---|\n{rows}",
    ]
    for each in ordered:
        if each.texts:
            parts += [f"## {each.name}", *(f"``````\n{x.strip()}\n``````" for x in each.texts)]
    return "\n\n".join(parts) + "\n"


def describe(distribution: metadata.Distribution) -> Component:
    files = [
        file
        for file in distribution.files or ()
        if file.suffix not in _CODE
        and (_LICENCE_FILE.search(file.name) or "licenses" in file.parts)
    ]
    paths = (Path(file.locate()) for file in files)
    texts = [path.read_text("utf-8", errors="replace") for path in paths if path.is_file()]
    fields = distribution.metadata
    stated = "".join(fields.get_all("License", []))
    if len(stated) > _LONGEST_NAME or "\n" in stated:
        texts, stated = texts or [stated], ""
    classes = [x for x in fields.get_all("Classifier", []) if x.startswith("License ::")]
    licence = (
        "".join(fields.get_all("License-Expression", []))
        or stated
        or ", ".join(each.rpartition(":: ")[2] for each in classes)
        or "See below"
    )
    return Component(distribution.name, distribution.version, licence, (*dict.fromkeys(texts),))


def _requirements(name: str) -> list[metadata.Distribution]:
    """What a distribution needs, directly or not, without its extras."""
    found: dict[str, metadata.Distribution] = {}
    waiting = [name]
    while waiting:
        try:
            distribution = metadata.distribution(waiting.pop())
        except metadata.PackageNotFoundError:  # needed only on another platform
            continue
        if distribution.name not in found:
            found[distribution.name] = distribution
            needed = (each for each in distribution.requires or () if "extra ==" not in each)
            waiting += [re.split(r"[^\w.-]", each)[0] for each in needed]
    return [each for key, each in found.items() if key != name]
