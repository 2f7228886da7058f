import csv
import threading

import numpy as np
import pytest
from PySide6.QtCore import QPointF
from PySide6.QtGui import QEnterEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox

from qdesk.export.rendering import proof_figure, proof_report
from qdesk.gui import theme
from qdesk.gui.dialogs import report as report_dialog
from qdesk.gui.dialogs.figure import FigureDialog
from qdesk.gui.dialogs.report import ReportDialog
from qdesk.gui.workspaces import WORKSPACES
from qdesk.plots.figures.figure import Room
from qdesk.project.items import Interval, Seismic, Timelapse
from qdesk.project.settings.export import FigureSettings
from tests.support import paper
from tests.support.user import LEFT, count_colour, pixels


def opened(user, keys, kind):
    user.press(keys)
    return user.window.findChild(kind)


def test_the_reports_sections_are_listed_under_their_seismic(user):
    user.menu("demo")
    dialog, homes = opened(user, "Ctrl+R", ReportDialog), {}
    boxes = sorted(dialog.sections.values(), key=lambda box: box.y())
    for box in boxes:
        if box.x() == boxes[0].x():
            heading = box.text()
        else:
            homes.setdefault(box.text(), []).append(heading)
    assert homes["Attribute: Anomalous absorption"] == ["Seismic: Demo line", "Seismic: Demo cube"]
    assert not {"Well: Demo well", "VSP: Demo VSP"} & homes.keys()


def test_a_section_named_after_its_kind_says_so_once(picked):
    picked.push(picked.spectrum.use)
    dialog = opened(picked, "Ctrl+R", ReportDialog)
    assert "Q model" in [box.text() for box in dialog.sections.values()]


def test_the_reports_numbers_are_the_windows(user, tmp_path, file_dialog):
    user.menu("demo")
    user.drag(user.spectrum.spectra, (76, -30), (60, -30))
    shown = {}
    for interval in user.project.all(Interval, "seismic-1"):
        user.select(interval)
        panel = user.spectrum
        shown[interval.name] = [
            "Demo line",
            panel.headline.text().removeprefix("Q "),
            panel.range.text().removesuffix("  (90% range)"),
            *panel.facts[0].text().removeprefix("1/Q ").split(" · "),
        ]
    assert shown["Reservoir"][-1].endswith("60 Hz")
    others = tuple(x.id for x in user.project.items if not isinstance(x, Interval))
    for name, button in (("out.html", "html_button"), ("out.pdf", "pdf_button")):
        file_dialog(tmp_path / name)
        user.push(getattr(opened(user, "Ctrl+R", ReportDialog), button))
        user.session.edit("Shorten", user.project.but(omitted=others))  # once whole is enough
    rows = paper.Page((tmp_path / "out.html").read_text(encoding="utf-8")).rows
    assert {row[0]: row[1:6] for row in rows[1:4]} == shown
    first_page = paper.words(paper.page_texts(tmp_path / "out.pdf")[0])
    assert all(" ".join([name, *cells]) in first_page for name, cells in shown.items())


def test_the_reports_choices_are_previewed_undone_and_saved(picked, launch, tmp_path, file_dialog):
    before, dialog = picked.project, opened(picked, "Ctrl+R", ReportDialog)
    first = pixels(dialog.proof)
    assert count_colour(first, "#ffffff") > 50_000
    picked.type(dialog.form.editors["title"].box, "Block 7")
    QTest.keyClicks(dialog.form.editors["notes"].box, "Two words")
    QTest.mouseClick(dialog.sections["seismic-1"], LEFT, pos=QPointF(8, 8).toPoint())
    picked.wait()
    assert (pixels(dialog.proof) != first).any()
    picked.push(dialog.forward)
    assert dialog.page_number.text().startswith("Page 2 of")
    dialog.reject()
    file_dialog(tmp_path / "work.qdesk")
    picked.press("Ctrl+S")
    again = launch()
    again.drop(tmp_path / "work.qdesk")
    assert (again.project.report.title, again.project.report.notes) == ("Block 7", "Two words")
    assert again.project.omitted == ("seismic-1",)
    for _ in range(3):
        picked.menu("undo")
    assert picked.project == before


def test_a_figure_shows_what_its_panel_shows(picked):
    picked.scroll(picked.section.plot, 100, 500, 4)
    on_screen, picture = picked.section.plot, picked.section.pictures.result.raster.pixels
    plot = picked.section.figure().panes[0].draw(Room(*picture.shape[1::-1]))
    assert (plot.x.limits, plot.y.limits) == (on_screen.extent.x, on_screen.extent.y)
    assert np.array_equal(plot.marks[0].pixels, picture)
    colours = [{getattr(mark, "colour", "") for mark in x.marks} for x in (plot, on_screen.plot)]
    assert colours[0] == colours[1]


def test_every_plot_panel_has_a_figure_and_data(user):
    user.menu("demo")
    titles = set()
    line, cube, gathers = user.project.all(Seismic)[:3]
    visits = [(line, 1), (line, 2), (cube, 3), (cube, 4), (gathers, 1)]
    visits += [(line, number) for number in range(5, len(WORKSPACES))]
    visits += [(study, len(WORKSPACES)) for study in user.project.all(Timelapse)]
    for item, keys in visits:
        user.select(item)
        user.press(f"Ctrl+{keys}")
        for panel in user.window.desk.panels:
            user.bring_up(panel)
            if figure := panel.has_content and panel.figure():
                assert proof_figure(figure, FigureSettings(resolution=50)).pixels.min() < 100
                assert all(table() for table in figure.tables.values())
                titles.add(panel.title)
    assert titles == {x.title for each in WORKSPACES for x in each.panels} - {
        "Project",
        "Inspector",
        "Well data",
        "Earth",
        "Vintages",
    }


def test_a_panels_button_exports_that_panel(picked, tmp_path, file_dialog):
    QApplication.sendEvent(picked.spectrum, QEnterEvent(*[QPointF(5, 5)] * 3))
    picked.push(picked.spectrum.export_button)
    dialog = picked.window.findChild(FigureDialog)
    assert dialog.panels.currentText() == "Spectrum"
    assert count_colour(pixels(dialog.proof), "#008561") > 100
    picked.choose(dialog.form.editors["size"].chooser, "Journal column")
    picked.choose(dialog.form.editors["format"].chooser, "PDF")
    assert dialog.facts.text().startswith("85 ×")
    file_dialog(tmp_path / "spectra")
    picked.push(dialog.save_button)
    assert picked.spectrum.headline.text() in paper.page_texts(tmp_path / "spectra.pdf")[0]


def test_plotted_data_are_saved_as_a_table(picked, tmp_path, file_dialog):
    dialog = opened(picked, "Ctrl+Shift+E", FigureDialog)
    picked.choose(dialog.panels, "Q along the line")
    file_dialog(tmp_path / "profile.csv")
    picked.push(dialog.data_button)
    rows = list(csv.DictReader((tmp_path / "profile.csv").read_text().splitlines()))
    assert np.median([float(row["Q"]) for row in rows]) == pytest.approx(60, rel=0.15)


def test_a_figure_is_copied_at_its_size_on_paper(picked):
    picked.press("Ctrl+Shift+C")
    image = QApplication.clipboard().image()
    assert image.width() / image.dotsPerMeterX() == pytest.approx(0.17, abs=0.001)
    assert image.pixelColor(1, 1).name() == "#ffffff"
    QApplication.clipboard().clear()


def test_an_unwritable_target_is_explained(picked, tmp_path, file_dialog):
    file_dialog(tmp_path / "nowhere" / "out.png")
    picked.push(opened(picked, "Ctrl+Shift+E", FigureDialog).save_button)
    assert "folder does not exist" in picked.window.findChild(QMessageBox).text()
    assert list(tmp_path.iterdir()) == []


def test_a_cancelled_report_leaves_no_file(picked, tmp_path, file_dialog, monkeypatch, qtbot):
    cancelled, render = threading.Event(), report_dialog.render_report

    def held(project, view, path, progress):
        return render(project, view, path, lambda x: (x > 0.3 and cancelled.wait(30), progress(x)))

    monkeypatch.setattr(report_dialog, "render_report", held)
    file_dialog(tmp_path / "out.pdf")
    QTest.mouseClick(opened(picked, "Ctrl+R", ReportDialog).pdf_button, LEFT)
    qtbot.waitUntil(picked.window.status.cancel_button.isVisible)
    QTest.mouseClick(picked.window.status.cancel_button, LEFT)
    cancelled.set()
    picked.wait()
    assert list(tmp_path.iterdir()) == []


def test_the_report_shows_how_far_its_preview_has_come(picked, monkeypatch, qtbot):
    go_on = threading.Event()

    def held_halfway(*arguments):
        arguments[-1](0.5)
        go_on.wait(10)
        return proof_report(*arguments)

    monkeypatch.setattr("qdesk.gui.dialogs.report.proof_report", held_halfway)
    picked.window.menus.actions["report"].trigger()
    dialog = picked.window.findChild(ReportDialog)
    qtbot.waitUntil(lambda: dialog.progress.isVisible() and dialog.progress.value() == 50)
    room = dialog.proof.room
    assert count_colour(pixels(dialog.progress), theme.colour("accent").name()) > 1000
    go_on.set()
    picked.wait()
    assert not dialog.progress.isVisible()
    assert dialog.proof.room == room
