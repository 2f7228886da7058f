"""The steps of docs/tutorial.md, in its order, for its test and its screenshots."""

from PySide6.QtCore import QPoint

from qdesk.gui.dialogs.report import ReportDialog
from qdesk.gui.panels.attenuation.methods import MethodsPanel
from qdesk.gui.panels.attributes.attribute import AttributePanel
from qdesk.gui.panels.tie.traces import TieTracesPanel
from qdesk.gui.panels.timelapse.compare import LapseComparePanel
from qdesk.gui.panels.timelapse.loss import LapseLossPanel
from qdesk.gui.panels.timelapse.pressure import PressurePanel
from qdesk.gui.panels.timelapse.saturation import LapseSaturationPanel
from qdesk.gui.panels.vsp.q import DepthQPanel
from qdesk.gui.panels.vsp.q_compared import ComparedPanel
from qdesk.gui.panels.wells.explorer import ExplorerPanel
from tests.support.user import CTRL


def _select(user, name):
    user.select(next(each for each in user.project.items if each.name == name))


def pick_two_horizons(user, folder):
    user.drop(folder / "demo_line.sgy")
    user.click(user.section.plot, 200, 1095)
    user.click(user.section.plot, 200, 1750)


def pick_past_the_fault(user):
    user.drag(user.section.plot, (640, 1880), (799, 1880), CTRL)
    user.click(user.section.plot, 740, 1950)
    user.click(user.section.plot, 740, 1240)


def shorten_the_windows(user):
    user.press("V")
    user.drag(user.section.plot, (300, 1062 + 200), (300, 1062 + 140))


def compare_methods(user):
    return user.bring_up(MethodsPanel)


def compensate(user):
    user.push(user.bring_up(user.spectrum).use)


def lower_q(user):
    slider = user.model.slider_form.editors["q"].slider
    middle = QPoint(slider.width() // 2, slider.height() // 2)
    user.drag_pixels(slider, middle, middle - QPoint(30, 0))


def open_the_demo(user):
    """Without the question about saving."""
    user.session.history.saved = user.project
    user.menu("demo")


def map_the_gas(user):
    _select(user, "Demo cube")
    user.press("Ctrl+3")


def see_its_shadow(user):
    _select(user, "Demo line")
    user.press("Ctrl+4")
    user.hover(user.bring_up(AttributePanel).plot, 250, 1600)


def see_the_well(user):
    user.press("Ctrl+5")


def explore_the_gas_sand(user):
    _select(user, "Gas sand")
    return user.bring_up(ExplorerPanel)


def see_the_synthetic(user):
    user.press("Ctrl+6")


def see_the_tie(user):
    user.press("Ctrl+7")


def tie_below_the_gas(user):
    user.drag(user.bring_up(TieTracesPanel).plot, (0.5, 1400), (0.5, 1950))


def see_the_vsp(user):
    user.press("Ctrl+8")


def see_q_with_depth(user):
    return user.bring_up(DepthQPanel)


def compare_sources_of_q(user):
    return user.bring_up(ComparedPanel)


def see_the_plume(user):
    user.press("Ctrl+9")
    user.push(user.bring_up(LapseComparePanel).layers["difference"])


def see_the_change_in_q(user):
    return user.bring_up(LapseLossPanel)


def see_the_saturation(user):
    return user.bring_up(LapseSaturationPanel)


def tell_pressure_from_co2(user):
    _select(user, "Storage gathers")
    return user.bring_up(PressurePanel)


def open_the_report(user):
    user.press("Ctrl+R")
    return user.window.findChild(ReportDialog)
