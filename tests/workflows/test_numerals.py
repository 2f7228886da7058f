import math

from qdesk.workflows.numerals import fixed, number_text, numbered, signed


def test_a_negative_number_has_a_true_minus_unless_it_rounds_to_zero():
    assert [fixed(x, 1) for x in (-1.26, -0.04)] == ["−1.3", "0.0"]
    assert [signed(x) for x in (-3.2, -0.2, 3.2)] == ["−3", "+0", "+3"]


def test_a_missing_number_is_a_dash_without_its_unit():
    assert [number_text(x, "+.0%", " more") for x in (0.25, math.nan)] == ["+25% more", "–"]


def test_a_span_of_one_line_is_named_as_that_line():
    assert [numbered("inline", 362, x) for x in (362, 370)] == ["inline 362", "inlines 362 to 370"]
