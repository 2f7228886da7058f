"""The public surface is frozen: a change that fails here breaks someone's script."""

import inspect
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.surface import MODULES, listed, members, surface

GUIDE = Path(__file__).parents[2] / "docs/python.md"
each_module = pytest.mark.parametrize("module", MODULES, ids=lambda module: module.__name__)


def test_no_name_signature_command_or_flag_is_lost():
    assert sorted(set(listed()) - set(surface())) == []


def test_nothing_becomes_public_without_being_listed():
    assert sorted(set(surface()) - set(listed())) == [], "python -m tests.support.surface adds them"


@each_module
def test_a_package_offers_only_the_names_that_it_declares(module):
    offered = {name for name, x in vars(module).items() if not inspect.ismodule(x)}
    assert {name for name in offered if not name.startswith("_")} == set(module.__all__)


@each_module
def test_every_function_class_and_method_has_help(module):
    things = {name: getattr(module, name) for name in module.__all__}
    classes = {name: x for name, x in things.items() if inspect.isclass(x)}
    own = {name: x for name, x in things.items() if inspect.isfunction(x)} | classes
    for name, kind in classes.items():
        own |= {f"{name}.{key}": x for key, x in members(kind).items()}
    # A dataclass or named tuple without a docstring is given its signature for one.
    assert [
        name for name, x in own.items() if not x.__doc__ or x.__doc__.startswith(f"{name}(")
    ] == []


@each_module
def test_the_guide_lists_every_public_name(module):
    text = GUIDE.read_text(encoding="utf-8")
    assert [name for name in module.__all__ if f"`{name}`" not in text] == []


def test_the_examples_in_the_guide_run():
    examples = re.findall(r"```python\n(.*?)```", GUIDE.read_text(encoding="utf-8"), re.DOTALL)
    assert examples
    exec("\n".join(examples), {})


def test_importing_the_core_loads_nothing_that_slows_the_launch():
    script = f"import sys, {', '.join(x.__name__ for x in MODULES)}; print(*sys.modules)"
    command = [sys.executable, "-c", script]
    loaded = subprocess.check_output(command, cwd=GUIDE.parents[1], text=True).split()
    slow = {f"scipy.{x}" for x in ("linalg", "ndimage", "signal", "sparse", "stats")}
    assert not (slow | {"PySide6"}) & set(loaded)
