"""Commands that arrive in the middle of typing or dragging."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from qdesk.project.items import Horizon, Interval, QModel
from qdesk.project.storage import load_project
from tests.soak.hands import Mouse, press
from tests.support.user import LEFT


@pytest.fixture
def typing(picked):
    """A window length is typed, and not yet entered."""
    picked.select(picked.session.active(Interval))
    box = picked.inspector.form.editors["window"].box
    QTest.mouseClick(box, LEFT)
    box.selectAll()
    QTest.keyClicks(box, "180")
    return picked


def test_saving_keeps_what_was_being_typed(typing, file_dialog, tmp_path):
    file_dialog(tmp_path / "typed.qdesk")
    typing.press("Ctrl+S")
    assert load_project(tmp_path / "typed.qdesk")[0].all(Interval)[0].settings.window == 0.18


def test_what_was_being_typed_goes_to_its_own_item(typing):
    first = typing.session.active(Interval)
    typing.menu("new-interval")
    assert typing.project.get(Interval, first.id).settings.window == 0.18


def test_no_shortcut_deletes_what_a_slider_is_holding(picked):
    picked.menu("new-model")
    slider = picked.inspector.form.editors["gain_limit"].slider
    picked.drag_pixels(slider, QPoint(20, 8), QPoint(60, 8), release=False)
    picked.press("Del")
    assert picked.project.all(QModel)


@pytest.mark.parametrize("doing", ["resting on a divider", "dragging it", "dragging a panel"])
def test_the_keys_change_workspace_whatever_the_mouse_is_doing_to_the_layout(picked, doing):
    desk = picked.window.desk
    for keys in ("Ctrl+7", "Ctrl+8", "Ctrl+2", "Ctrl+1") * 2:
        picked.press("V")  # makes the window active
        last = [x for x in desk.panels if x.in_view][-1]
        mouse, at = Mouse(desk), last.geometry().topLeft() + QPoint(-1, 40)
        if doing == "dragging a panel":
            mouse, at = Mouse(picked.inspector.title_bar), QPoint(60, 10)
        (mouse.move if doing.startswith("resting") else mouse.press)(at)
        for step in (20, 40) * (not doing.startswith("resting")):
            mouse.move(at + QPoint(step, 0))
            picked.wait()
        press(keys)
        picked.wait()
        laid_out = [x.geometry() for x in desk.panels]
        mouse.move(at + QPoint(90, 50))
        picked.wait()
        assert [x.geometry() for x in desk.panels] == laid_out
        if not doing.startswith("resting"):
            mouse.release(at)
    assert picked.section.in_view


@pytest.mark.parametrize("held", ["slider", "plot"])
def test_a_drag_is_kept_when_its_floating_panel_leaves_with_the_workspace(picked, held):
    for name in ("new-model", "workspace-compensation") if held == "slider" else ("tool-move",):
        picked.menu(name)
    panel = picked.model if held == "slider" else picked.section
    panel.setFloating(True)
    picked.wait()
    assert panel.in_view
    if held == "slider":
        slider = panel.slider_form.editors["q"].slider
        picked.drag_pixels(slider, QPoint(20, 8), QPoint(60, 8), release=False)
    else:
        top = 1000 * picked.project.all(Horizon)[0].picks.times_at(np.array([59]))[0]
        picked.drag(panel.plot, (60, top), (60, top + 100), release=False)
    assert picked.session.history.drafting
    dragged = picked.project
    picked.session.look(picked.session.view.but(workspace="wells"))  # as finished work may
    picked.wait()
    assert not picked.session.history.drafting
    assert picked.project == dragged
