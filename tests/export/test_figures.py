import io
from xml.etree import ElementTree

import numpy as np
import pypdfium2
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image
from pytest import approx

from qdesk.core import InputError
from qdesk.export.rendering import proof_figure, render_figure
from qdesk.export.report.composing import compose
from qdesk.export.typesetting import Style, Typesetter
from qdesk.plots.figures.figure import Figure, Pane
from qdesk.plots.labels import Box, untangled
from qdesk.plots.marks import Axis, Curve, Plot, Raster
from qdesk.project.settings.export import FigureSettings
from qdesk.project.view import View
from tests.support import paper

SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture
def figures(project):
    return {name.strip(): figure for name, figure in compose(project, View()).all_figures()}


def rendered(figure, **settings):
    return render_figure(figure, FigureSettings(**settings)).content


def titled(title):
    plot = Plot(Axis("X (m)", (0, 1)), Axis("Y (m)", (0, 1)))
    return Figure(title, (Pane.of(plot),))


@pytest.mark.parametrize(("size", "width"), [("column", 85), ("page", 170), ("slide", 254)])
def test_every_figure_has_its_width_and_no_text_is_clipped_or_overlaps(figures, size, width):
    for name, figure in figures.items():
        content = rendered(figure, size=size, format="pdf", resolution=50)
        assert pypdfium2.PdfDocument(content)[0].get_width() / 72 * 25.4 == approx(width, abs=0.1)
        assert paper.layout_faults(content) == [], name


def test_a_png_is_white_and_states_its_resolution(figures):
    image = Image.open(io.BytesIO(rendered(figures["line section"], size="slide", resolution=96)))
    assert image.size == (960, 540)
    assert image.info["dpi"] == approx((96, 96), abs=0.1)
    assert image.getpixel((1, 1)) == (255, 255, 255)


def test_in_svg_text_is_text_and_the_section_is_one_small_image(figures):
    content = rendered(figures["line section"], format="svg")
    root = ElementTree.fromstring(content)
    texts = {each.text for each in root.iter(f"{SVG}text")}
    assert {"Two-way time (ms)", "Amplitude", "Top", "Base"} <= texts
    assert len(list(root.iter(f"{SVG}image"))) == 2  # the section and its colour bar
    assert len(content) < 1e6
    # Browsers hide everything within a clip whose height is negative.
    assert all(float(each.get("height")) > 0 for each in root.iter(f"{SVG}rect"))


def test_in_pdf_text_is_text_and_the_section_is_drawn(figures):
    content = rendered(figures["line section"], format="pdf")
    assert "Two-way time (ms)" in paper.page_texts(content)[0]
    assert paper.page_pixels(content)[150:350, 150:550].std() > 15
    assert len(content) < 1e6


@pytest.mark.parametrize("downward", [True, False])
def test_images_and_curves_lie_where_their_axes_say(downward):
    pixels = np.zeros((2, 2, 4), np.uint8)
    pixels[0, 1] = 0, 0, 255, 255  # low y, high x
    curve = Curve(np.array([0.0, 5]), np.array([75.0, 75]), "#ff0000", 4)
    plot = Plot(
        Axis("", (0, 10)), Axis("", (0, 100), downward), (Raster(pixels, (0, 10), (0, 100)), curve)
    )
    image = proof_figure(Figure("", (Pane.of(plot),)), FigureSettings(resolution=80)).pixels
    blue, red = (np.argwhere((image[..., :3] == x).all(axis=2)) for x in ((0, 0, 255), (255, 0, 0)))
    height, width = np.ptp(blue, axis=0) + 1
    assert red.mean(axis=0) - blue.mean(axis=0) == approx(
        [height if downward else -height, -width], abs=2
    )


@pytest.mark.parametrize("name", ["Кровля пласта", "Ταμιευτήρας", "$x^2$ & <b>\\frac{", "a\x00b"])
def test_names_stay_text(name):
    expected = name.replace("\x00", " ")
    assert expected in paper.page_texts(rendered(titled(name), format="pdf"))[0]
    root = ElementTree.fromstring(rendered(titled(name), format="svg"))
    assert expected in [each.text for each in root.iter(f"{SVG}text")]


def test_a_script_that_the_house_font_lacks_is_set_in_another_font():
    output = render_figure(titled("储层顶面"), FigureSettings(format="pdf"))
    if output.warnings:
        pytest.skip("this machine has no Chinese font")
    assert "储层顶面" in paper.page_texts(output.content)[0]
    assert (paper.page_pixels(output.content)[4:24, 4:60] < 100).mean() > 0.1


def test_a_character_that_no_font_has_is_spelled_out_with_a_warning():
    output = render_figure(titled("Top \U0010abcd"), FigureSettings(format="pdf"))
    assert "Top [U+10ABCD]" in paper.page_texts(output.content)[0]
    assert "No font" in output.warnings[0]


def test_an_image_too_large_to_hold_is_refused(figures):
    with pytest.raises(InputError, match="Lower the resolution"):
        rendered(figures["line section"], width=0.6, resolution=1200)


def test_a_number_stays_on_one_line_with_its_error_and_its_unit():
    lines = Typesetter(embedding=False).wrapped("The shift is +33.0 ± 1.5 ms.", Style(9), 110)
    assert lines == ["The shift is", "+33.0 ± 1.5 ms."]


@given(st.text("ai W—.储", max_size=80), st.integers(60, 200))
def test_wrapping_keeps_every_letter_and_the_width(text, width):
    typesetter, style = Typesetter(embedding=False), Style(9)
    lines = typesetter.wrapped(text, style, width)
    assert "".join(lines).replace(" ", "") == text.replace(" ", "")
    assert all(typesetter.width(line, style) <= width + 1e-5 for line in lines)
    assert typesetter.width(typesetter.shortened(text, style, width), style) <= width + 1e-5


@given(st.lists(st.tuples(st.integers(0, 60), st.integers(0, 90)), max_size=12))
def test_tags_never_cover_each_other_or_leave_the_plot(corners):
    frame = Box(0, 0, 100, 100)
    placed = list(filter(None, untangled([Box(*each, 40, 10) for each in corners], frame)))
    assert bool(placed) == bool(corners)
    assert all(box.top >= 0 and box.bottom <= 100 for box in placed)
    assert not any(a.overlaps(b) for a in placed for b in placed if a is not b)
