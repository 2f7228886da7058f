"""Text that must stay readable in a narrow panel."""

from qdesk.gui.widgets.basics import LineLabel, label, set_remarks


def test_a_line_is_never_cut_within_a_number(qtbot):
    line, seen = LineLabel(), set()
    qtbot.addWidget(line)
    line.setText("Shot 1, offset 1,250.5 m from the well")
    for width in range(20, 300):
        line.resize(width, 20)
        seen.add(line.fitted_text.removesuffix("…"))
    assert {x for x in seen if x.startswith("Shot 1, offset 1") and "1,250.5" not in x} == set()
    assert {"Shot 1, offset ", line.text()} <= seen


def test_several_remarks_are_told_apart(qtbot):
    remarks = label()
    qtbot.addWidget(remarks)
    set_remarks(remarks, ["", "One."])
    assert remarks.text() == "One."
    set_remarks(remarks, ["One.", "", "Two."])
    assert remarks.text() == "• One.\n• Two."
