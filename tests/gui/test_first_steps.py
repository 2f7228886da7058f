"""What a newcomer meets: empty workspaces, the first file, and a small screen."""

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QScrollArea

from qdesk.gui.panels.basemap import BaseMapPanel
from qdesk.gui.panels.maps.histogram import HistogramPanel
from qdesk.gui.panels.maps.map_line import MapLinePanel
from qdesk.gui.panels.maps.qmap import QMapPanel
from qdesk.gui.panels.modelling.synthetics import SyntheticPanel
from qdesk.project.items import Interval, Synthetic


def test_a_workspace_opens_from_the_start_screen(user):
    user.press("Ctrl+6")
    user.push(user.bring_up(SyntheticPanel).remedy_button)
    assert user.project.all(Synthetic)


def test_a_new_project_goes_back_to_the_start_screen(user):
    user.press("Ctrl+5")
    assert not user.window.start.isVisible()
    user.press("Ctrl+N")
    assert user.window.start.isVisible()


def test_seismic_dropped_where_it_cannot_be_seen_is_shown(user, line_file):
    user.press("Ctrl+8")
    user.drop(line_file)
    assert user.section.plot.isVisible()


def test_the_keys_still_work_after_an_empty_panels_button(on_line):
    on_line.press("Ctrl+2")
    on_line.scroll(on_line.compensated.plot, 100, 900, 3)
    zoomed = on_line.compensated.plot.extent
    on_line.push(on_line.model.remedy_button)
    on_line.press("F")
    assert on_line.compensated.plot.extent != zoomed


def test_maps_promise_no_map_of_a_line(on_line):
    on_line.press("Ctrl+3")
    panel = on_line.bring_up(QMapPanel)
    assert "needs a cube" in panel.notice.text()
    on_line.push(panel.remedy_button)
    assert on_line.bring_up(HistogramPanel).has_content


def test_a_map_that_fails_does_not_say_why_under_the_section_too(on_cube):
    on_cube.press("Ctrl+I")
    item = on_cube.session.active(Interval)
    late = item.settings.but(base=item.settings.base.but(time=9.0))
    on_cube.session.edit("Move", item.but(settings=late))
    on_cube.press("Ctrl+3")
    assert on_cube.bring_up(QMapPanel).notice.property("role") == "error"
    assert on_cube.bring_up(MapLinePanel).notice.property("role") == "muted"


def test_depth_data_is_not_offered_a_q_model(on_line):
    seismic = on_line.session.seismic
    on_line.session.edit("Read", seismic.but(reading=seismic.reading.but(domain="depth")))
    on_line.press("Ctrl+2")
    assert "is in depth" in on_line.model.notice.text()
    assert on_line.model.remedy_button.text() == "Headers and reading…"


@pytest.mark.parametrize("opened", ["on_line", "on_cube"])
def test_the_seismics_facts_fit_a_small_screen(request, opened):
    user = request.getfixturevalue(opened)
    assert user.inspector.findChild(QScrollArea).verticalScrollBar().maximum() == 0


def test_the_base_map_fills_most_of_its_panels_height(on_cube):
    panel = on_cube.bring_up(BaseMapPanel)
    assert panel.plot.area.height() > max(120, 0.75 * panel.plot.height())


def tab_round(user):
    user.press("Esc")
    user.tree.tree.setFocus()
    stops = []
    while (widget := user.window.focusWidget()) not in stops:
        stops.append(widget)
        QTest.keyClick(widget, Qt.Key.Key_Tab)
    assert widget is stops[0]
    return stops


def test_tab_stops_only_at_what_can_be_seen_and_takes_layers_in_their_place(picked):
    picked.push(picked.spectrum.use)
    stops, window = tab_round(picked), picked.window
    assert all(window.rect().contains(x.mapTo(window, x.rect().center())) for x in stops)
    down = [x.mapTo(window, x.rect().center()).y() for x in stops if picked.model.isAncestorOf(x)]
    assert len(down) > 5
    assert np.diff(down).min() > -5
