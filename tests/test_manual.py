"""The README and the manual point only at what exists, and leave nothing out."""

import re
import shlex
from pathlib import Path

import pytest

from qdesk.cli.main import _commands
from qdesk.gui.help.typesetting import anchor_of
from qdesk.gui.workspaces import WORKSPACES

ROOT = Path(__file__).resolve().parents[1]
DOCS = ROOT / "docs"
PAGES = {x: x.read_text(encoding="utf-8") for x in [ROOT / "README.md", *DOCS.glob("*.md")]}
COMMANDS = _commands.commands
# By the command's name; the rules for all come first.
SECTIONS = dict(x.split("\n", 1) for x in PAGES[DOCS / "commands.md"].split("\n## ")[1:])


def links(page):
    """The file and the anchor of each relative link and image."""
    for path, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", PAGES[page]):
        yield (page.parent / path).resolve() if path else page, anchor


def anchors(page):
    prose = re.sub(r"```.*?```", "", PAGES[page], flags=re.DOTALL)
    return {anchor_of(heading) for heading in re.findall(r"^#+ (.*)", prose, re.MULTILINE)}


def flags_in(text):
    return set(re.findall(r"(?<![\w-])--[a-z][a-z-]*", text))


def flags_of(*commands):
    options = [option for command in commands for option in command.params]
    return {"--help"} | {flag for each in options for flag in (*each.opts, *each.secondary_opts)}


def test_every_link_and_image_leads_to_a_file_and_a_heading():
    broken = [
        (page.name, target.name, anchor)
        for page in PAGES
        for target, anchor in links(page)
        if not target.exists() or (anchor and anchor not in anchors(target))
    ]
    assert broken == []


def test_no_page_has_a_section_twice():
    sections = {page.name: re.findall(r"^## .*", text, re.M) for page, text in PAGES.items()}
    assert [name for name, found in sections.items() if len(found) > len(set(found))] == []


def test_the_contents_list_every_page():
    contents = DOCS / "README.md"
    assert set(DOCS.glob("*.md")) - {target for target, _ in links(contents)} <= {contents}


def test_every_image_is_shown_and_every_workspace_has_one():
    assert set(DOCS.glob("images/*")) <= {target for page in PAGES for target, _ in links(page)}
    assert [each.page for each in WORKSPACES if "![" not in PAGES[DOCS / each.page]] == []


def test_every_test_and_benchmark_that_is_named_exists():
    text = "\n".join(PAGES.values())
    modules = re.findall(r"tests\.benchmarks\.([a-z_]+)", text)
    modules += re.findall(r"\| `([a-z_]+)` \|$", PAGES[DOCS / "README.md"], re.MULTILINE)
    paths = re.findall(r"\btests/[\w/*]+(?:\.\w+)?", text)
    paths += [f"tests/benchmarks/{name}.py" for name in modules]
    assert [path for path in paths if not any(ROOT.glob(path))] == []


def test_every_command_has_a_section_that_names_only_its_own_flags():
    rules, *names = SECTIONS
    assert sorted(names) == sorted(COMMANDS)
    assert flags_in(SECTIONS[rules]) <= flags_of(*COMMANDS.values())
    unknown = {name: flags_in(SECTIONS[name]) - flags_of(COMMANDS[name]) for name in names}
    assert {name: flags for name, flags in unknown.items() if flags} == {}


@pytest.mark.parametrize("line", re.findall(r"^qdesk (.*)", PAGES[ROOT / "README.md"], re.M))
def test_the_readmes_commands_have_valid_flags_and_the_demos_files(line, demo_folder):
    name, *arguments = shlex.split(line)
    COMMANDS[name].make_context(name, list(arguments))
    inputs = [x.removeprefix("field/") for x in arguments if x.startswith("field/")]
    assert [x for x in inputs if not (demo_folder / x).is_file()] == []
