"""Help: the manual in its window, and the keys."""

from collections import Counter

import pytest
from PySide6.QtCore import QPoint, Qt, QUrl
from PySide6.QtGui import QDesktopServices, QKeySequence, QTextCursor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMenu

from qdesk import __version__
from qdesk.gui import theme
from qdesk.gui.help.pages import read_manual
from qdesk.gui.help.viewer import HelpWindow
from qdesk.gui.workspaces import WORKSPACES
from tests.support.user import LEFT, count_colour, pixels

PAGES = {
    "README.md": "# Contents\n\n## Both\n\n[1](one.md) [2](two.md#x)\n\n## Again\n\n[1](one.md)",
    "one.md": "# One\n\nSee [the end](two.md#the-far-end) or [outside](https://example.org).",
    "two.md": "# Two\n\n" + "Filler.\n\n" * 100 + "## The `far` end\n\nA rare word.",
}


def opened(user):
    (window,) = [each for each in user.window.findChildren(HelpWindow) if each.isVisible()]
    return window


@pytest.fixture
def booklet(user):
    window = HelpWindow(user.window, PAGES)
    window.turn_to("one.md")
    QTest.qWaitForWindowActive(window)
    return window


def place_of(page, words):
    cursor = page.document().find(words)
    cursor.movePosition(QTextCursor.MoveOperation.Left)
    return page.cursorRect(cursor).center() + QPoint(8, 0)


def click_on(page, words):
    QTest.mouseClick(page.viewport(), LEFT, pos=place_of(page, words))


def test_f1_opens_the_page_of_the_workspace_in_view(on_line):
    assert {each.page for each in WORKSPACES} <= read_manual().keys()
    for workspace in WORKSPACES[::4]:
        on_line.menu(f"workspace-{workspace.key}")
        on_line.press("F1")
        heading = opened(on_line).page.toPlainText().partition("\n")[0]
        assert read_manual()[workspace.page].startswith(f"# {heading}\n")


def test_the_list_of_pages_follows_the_contents_and_has_each_once(booklet):
    groups = map(booklet.contents.topLevelItem, range(booklet.contents.topLevelItemCount()))
    listed = {x.text(0): [x.child(i).text(0) for i in range(x.childCount())] for x in groups}
    assert listed == {"qdesk": ["Contents"], "Both": ["One", "Two"]}


def test_a_link_goes_to_its_heading_and_back_returns(booklet):
    page = booklet.page
    assert not booklet.back.isEnabled()
    click_on(page, "the end")
    assert booklet.contents.currentItem().text(0) == "Two"
    assert page.viewport().rect().contains(place_of(page, "rare word"))
    QTest.mouseClick(booklet.back, LEFT)
    assert page.toPlainText().startswith("One")
    assert (booklet.back.isEnabled(), booklet.forward.isEnabled()) == (False, True)


def test_a_web_link_goes_to_the_browser(booklet, monkeypatch):
    asked = []
    monkeypatch.setattr(QDesktopServices, "openUrl", asked.append)
    click_on(booklet.page, "outside")
    assert asked == [QUrl("https://example.org")]
    assert booklet.page.toPlainText().startswith("One")


def test_search_narrows_the_contents_and_enter_finds_the_words(booklet):
    QTest.keySequence(booklet.page, QKeySequence("Ctrl+F"))
    QTest.keyClicks(booklet.focusWidget(), "RARE word\r")
    assert booklet.page.textCursor().selectedText() == "rare word"
    assert booklet.contents.topLevelItem(1).child(0).isHidden()
    assert booklet.isVisible()


def test_keys_pressed_in_the_manual_leave_the_project_alone(picked):
    before = picked.project
    picked.press("F1")
    window = opened(picked)
    QTest.qWaitForWindowActive(window)
    for keys in ("Del", "N", "Ctrl+Z"):
        QTest.keySequence(window.page, QKeySequence(keys))
        assert picked.project == before
    QTest.keyClick(window.page, Qt.Key.Key_Escape)
    picked.press("N")
    assert picked.project != before


def test_an_open_page_follows_the_theme_and_shows_its_picture(on_line):
    on_line.press("F1")
    page = opened(on_line).page
    for name in ("light", "dark"):
        on_line.menu(f"theme-{name}")
        image, colours = pixels(page.viewport()), theme.THEMES[name]
        assert count_colour(image[:, :10], colours["surface"]) == image[:, :10, 0].size
        assert colours["accent"] in page.toHtml()
        assert (image.max(axis=-1) - image.min(axis=-1) > 40).sum() > 5000
        assert page.horizontalScrollBar().maximum() == 0


def test_the_list_of_shortcuts_has_every_key_beside_its_command(user):
    user.press("Ctrl+/")
    lines = opened(user).page.toPlainText().splitlines()[1:]
    for action in user.window.menus.actions.values():
        for key in action.shortcuts():
            beside = lines[lines.index(action.iconText().rstrip("…")) + 1]
            assert key.toString(QKeySequence.SequenceFormat.NativeText) in beside.split(" or ")
    assert "Middle-drag" in lines


def test_no_two_commands_share_a_key_and_no_two_menus_a_letter(user):
    titles = [each.text() for each in user.window.menuBar().actions()]
    assert all("&" in title for title in titles)
    keys = [key for action in user.window.menus.actions.values() for key in action.shortcuts()]
    counts = Counter(key.toString() for key in [*keys, *map(QKeySequence.mnemonic, titles)])
    assert [key for key, count in counts.items() if count > 1 or not key] == []
    for menu in user.window.menuBar().findChildren(QMenu):
        letters = [QKeySequence.mnemonic(each.text()).toString() for each in menu.actions()]
        assert all(letters.count(letter) == 1 for letter in letters if letter), menu.title()


def test_about_gives_the_version_and_leads_to_the_licences(user):
    user.menu("about")
    page = opened(user).page
    assert f"Version {__version__}" in page.toPlainText()
    click_on(page, "third-party notices")
    text = page.toPlainText()
    assert all(x in text for x in ("PySide6", "LGPL-3.0", "NumPy Developers", "kiwisolver"))
    assert "\npytest\n" not in text
