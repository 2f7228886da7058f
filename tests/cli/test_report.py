import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest

from qdesk.project.settings.export import ReportSettings
from qdesk.project.storage import save_project
from qdesk.project.view import View
from tests.support import paper


@pytest.fixture
def saved(qdesk, project, tmp_path):
    project = project.but(report=ReportSettings(title="Saved title", author="Saved author"))
    save_project(tmp_path / "work.qdesk", project, View())
    return tmp_path / "work.qdesk"


def test_flags_overrule_the_saved_choices(qdesk, saved):
    done = qdesk("report", saved, "out.pdf --title Other --json --section", Path("top - base")).json
    assert (done["title"], done["sections"]) == ("Other", ["Interval: Top – Base", "Inputs"])
    assert "Saved author" in paper.page_texts("out.pdf")[0]


def test_the_report_gives_the_q_of_the_estimate_command(qdesk, saved, project, line_file):
    interval = project.items[3]
    settings = interval.settings.but(top={"time": 0.5}, base={"time": 1.3})
    save_project(saved, project.with_item(interval.but(settings=settings)), View())
    found = qdesk("estimate", line_file, "--top 500 --base 1300 --json").json
    qdesk("report", saved, "out.html")
    row = paper.Page(Path("out.html").read_text(encoding="utf-8")).rows[1]
    assert row[1:3] == [f"{found['q']:.0f}", f"{found['q_low']:.0f} – {found['q_high']:.0f}"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("out.docx", ".pdf or .html"),
        ("nowhere/out.pdf", "folder does not exist"),
        ("work.qdesk --force", "is an input"),
        ("out.pdf --section Nothing", "There are: line; Top - Base; Model"),
    ],
)
def test_a_refused_report_leaves_no_file(qdesk, saved, arguments, cause):
    assert qdesk("report", saved, arguments).refused(cause)
    assert list(saved.parent.iterdir()) == [saved]


def test_a_report_is_replaced_only_with_force(qdesk, saved):
    Path("out.html").write_text("mine")
    assert qdesk("report", saved, "out.html").refused("--force")
    assert Path("out.html").read_text() == "mine"
    assert qdesk("report", saved, "out.html --force").status == 0


def test_every_figure_becomes_a_file_with_its_table(qdesk, saved):
    files = qdesk("figures", saved, "new/folder --format svg --resolution 50 --tables --json").json
    assert sorted(map(Path, files["files"])) == sorted(Path("new/folder").iterdir())
    names = {Path(each).name for each in files["files"]}
    assert {"line_section.svg", "top_base_spectra.svg", "top_base_spectra.csv"} <= names
    assert qdesk("figures", saved, "new/folder --format svg --resolution 50").refused("--force")


def test_a_disk_that_fills_midway_keeps_none_of_the_figures(qdesk, saved, monkeypatch):
    room = iter(range(3))

    def fill(_):
        if next(room, None) is None:
            raise OSError(errno.ENOSPC, "full")

    monkeypatch.setattr(os, "fsync", fill)
    assert qdesk("figures", saved, "out --resolution 50").refused("disk is full")
    assert list(Path("out").iterdir()) == []


def test_neither_command_imports_qt(saved):
    script = (
        "import sys; from qdesk.__main__ import main;"
        "status = main(['report', 'work.qdesk', 'out.pdf']);"
        "sys.exit(status or 'PySide6' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], cwd=saved.parent).returncode == 0


def test_a_brief_report_does_not_shorten_the_figures(qdesk, project, tmp_path):
    save_project(tmp_path / "brief.qdesk", project.but(report=ReportSettings(brief=True)), View())
    files = qdesk("figures brief.qdesk figures --format svg --resolution 50 --json").json["files"]
    assert any("sensitivity" in each for each in files)
