import re
import shutil
from pathlib import Path

import numpy as np
import pytest

from qdesk import __version__
from qdesk.core import InputError
from qdesk.export.rendering import render_report
from qdesk.export.report.composing import compose, reportable
from qdesk.io.files import fingerprint
from qdesk.project.declaration import Level
from qdesk.project.document import Project
from qdesk.project.items import Horizon, InputFile, Interval, QModel, Seismic
from qdesk.project.settings.compensation import Layer
from qdesk.project.settings.estimation import IntervalSettings
from qdesk.project.settings.explorer import ExplorerSettings
from qdesk.project.settings.export import ReportSettings
from qdesk.project.settings.reading import HorizonFileSettings
from qdesk.project.view import View
from qdesk.workflows import exchange
from qdesk.workflows.survey import Source, open_survey
from tests.support import paper, projects, rocks, surveys


def pdf(project):
    return render_report(project, View(), Path("out.pdf"), lambda _: None)[1].content


def html(project):
    output = render_report(project, View(), Path("out.html"), lambda _: None)[1]
    return paper.Page(output.content.decode())


def with_interval(project, name, top, base):
    settings = IntervalSettings(top=Level(time=top), base=Level(time=base))
    item_id = project.new_id("interval")
    return project.with_item(
        Interval(id=item_id, name=name, seismic="seismic-1", settings=settings)
    )


def test_the_first_page_states_findings_warnings_and_the_users_words(project):
    project = with_interval(with_interval(project, "Thin", 0.9, 0.93), "Upside down", 1.2, 0.4)
    words = ReportSettings(title="Block 7", author="Partner Ltd", notes="For the review.")
    first = paper.words(paper.page_texts(pdf(project.but(report=words)))[0])
    assert re.search(r"Top – Base \d\d \d\d – \d\d 0.01\d\d ± 0.00", first)
    for expected in ("Block 7", "Partner Ltd", "For the review.", "Thin not resolved"):
        assert expected in first
    assert "Upside down: The base must lie below the top" in first


def test_the_contents_give_the_page_of_each_section(project):
    pages = list(map(paper.words, paper.page_texts(pdf(project))))
    entries = re.findall(
        r"(\d\. [A-Z][^.]+?) (\d)(?= \d\. | Seismic att)", pages[0].split("Contents")[1]
    )
    assert len(entries) == 4
    assert all(title in pages[int(page) - 1] for title, page in entries)


def test_contents_that_do_not_fit_under_the_findings_start_a_page(project):
    notes = ReportSettings(notes="A line.\n" * 38)
    first, second, *_ = map(paper.words, paper.page_texts(pdf(project.but(report=notes))))
    assert "Contents" not in first
    assert re.search(r"Contents 1\. Seismic.* 4\. Inputs", second)


def test_the_findings_cover_a_vsp_and_a_time_lapse_study(demo_project):
    kept = "Demo VSP", "Storage cubes"
    others = tuple(x.id for x in reportable(demo_project) if x.name not in kept)
    blocks = compose(demo_project.but(omitted=others), View()).findings.blocks
    text = " ".join(block.text for block in blocks)
    assert "no measurement" not in text
    assert re.search(r"Demo VSP\. Of \d layers, \d resolved.* m: Q 1\d", text)
    assert re.search(r"Storage cubes\. .*: 1/Q changed by \+0\.0\d+ \(90% range", text)


@pytest.mark.parametrize("size", ["a4", "letter"])
def test_long_names_and_tables_flow_without_clipping_or_overlap(project, size):
    for horizon in project.all(Horizon):
        project = project.with_item(horizon.but(name=f"{horizon.name} {'Кровля' * 12} " * 3))
    layers = tuple(Layer(top=Level(time=0.012 * n), q=1000 + n) for n in range(120))
    project = project.with_item(project.all(QModel)[0].but(layers=layers))
    content = pdf(
        project.but(report=ReportSettings(notes="word " * 900, title="W" * 90, paper=size))
    )
    assert paper.layout_faults(content, margin=20) == []
    pages = [
        x for x in map(paper.words, paper.page_texts(content)) if re.search(r"ms \d+ 1\d{3}", x)
    ]
    assert len(pages) >= 3
    assert all("Layer Top Mean time (ms) Q" in page for page in pages)
    assert all(f" {1000 + n} " in " ".join(pages) for n in range(120))


def test_html_is_self_contained_and_names_stay_text(project):
    name = '<script>alert("x")</script> &amp; $title'
    project = project.with_item(project.all(Horizon)[0].but(name=name))
    page = html(project.but(report=ReportSettings(title=name, notes=name)))
    assert not {"script", "link", "img", "iframe"} & set(page.tags)
    assert all(link.startswith(("#", "data:image/png")) for link in page.links)
    assert page.tags.count("svg") == page.tags.count("figcaption") == 10
    assert [name, "Tracked"] in [row[:2] for row in page.rows]


def test_settings_are_listed_with_what_automatic_came_out_as(project):
    cells = [cell for row in html(project).rows for cell in row]
    assert cells[cells.index("Window") + 1] == "400 ms (automatic)"
    assert cells[cells.index("Gain limit") + 1].endswith(" dB (automatic)")


def test_inputs_are_fingerprinted_without_their_folders(project, line_file, tmp_path):
    file = surveys.write_horizon(tmp_path / "seabed.csv", [0.2] * 30)
    survey = open_survey(Source.of(project.all(Seismic)[0]))
    placed = exchange.place_horizons(file, survey, HorizonFileSettings())
    page = html(exchange.with_horizons(project, "seismic-1", placed))
    for path, row in zip((line_file, file), page.rows[-2:], strict=True):
        assert (row[0], row[2:]) == (
            path.name,
            [f"{path.stat().st_size:,}", fingerprint(path)[-32:]],
        )
    assert f"qdesk {__version__}" in page.text
    assert str(line_file.parent) not in page.text


def test_an_omitted_section_is_not_in_the_findings_either(project):
    page = html(with_interval(project, "Secret", 0.5, 1.2).but(omitted=("interval-2", "q-model-1")))
    assert "Secret" not in page.text
    assert "Compensation" not in page.text
    assert "Top – Base" in page.text


def test_a_new_item_does_not_inherit_the_omission_of_a_deleted_one(project):
    project = project.but(omitted=("interval-1",))
    assert project.without(project.all(Interval)[0]).omitted == ()


def test_changed_data_are_flagged_on_the_first_page(line_file, tmp_path):
    copy = Path(shutil.copy(line_file, tmp_path))
    project = projects.interpreted(copy)
    surveys.write(copy, surveys.marked_line(seed=5))
    assert "has changed since it was added" in paper.words(paper.page_texts(pdf(project))[0])


def test_missing_data_stop_the_report(project, tmp_path):
    project = project.with_item(project.all(Seismic)[0].but(path=tmp_path / "gone.sgy"))
    with pytest.raises(InputError, match=r"gone\.sgy is no longer"):
        pdf(project)


@pytest.mark.parametrize(
    "name",
    ["f3/f3_crop.sgy", "volve/volve10r12-full-z-il10117sub.sgy", "formats/segy/small.sgy"],
)
def test_any_seismic_can_be_reported(field_data, name):
    project = projects.opened(field_data / name)
    project = with_interval(project, "First look", 0.08, 0.16)
    content = pdf(project.with_item(QModel(id="q-model-1", name="Model", seismic="seismic-1")))
    assert paper.layout_faults(content, margin=20) == []
    assert "First look" in paper.page_texts(content)[0]


def with_well(project, **explorer):
    well = rocks.well_of(np.arange(1000.25, 1100, 0.5), rocks.raji_logs(0.7), **rocks.RAJI_SETTINGS)
    well = well.but(imported_from=(InputFile(name="a-1.las", fingerprint="900-ab12"),))
    zone = rocks.zone_of(1000, 1100).but(
        name="Sand", explorer=ExplorerSettings().setting(**explorer)
    )
    return project.but(items=(*project.items, well, zone))


def test_a_wells_chapter_has_its_q_its_saturations_and_its_figures():
    content = pdf(with_well(Project(), q=10, q_range=(8, 14.8)))
    text = paper.words(" ".join(paper.page_texts(content)))
    assert paper.layout_faults(content, margin=20) == []
    for expected in ("Qp 5.9 in Sand", "Sw is 0.42 (0.29 to 0.52)", "Patchy 1/Q", "Unrelaxed"):
        assert expected in text
    assert re.search(r"Figure 1. The logs of A-1.*Figure 2. Qp/Qs against Vp/Vs.*Figure 3", text)


def test_pay_is_explored_unasked_and_a_zone_without_logs_is_explained():
    project = with_well(Project())
    assert "Rock physics: Sand" in html(project).text
    empty = rocks.zone_of(0, 10).but(explorer=ExplorerSettings().setting(porosity=0.2))
    assert "no porous rock" in html(project.with_item(empty)).text


def test_the_q_of_an_omitted_interval_stays_out_of_the_wells_chapter(project):
    project = with_well(project, interval="interval-1").but(omitted=("seismic-1", "q-model-1"))
    assert "From Top – Base: Q" in html(project).text
    assert "Top – Base" not in html(project.but(omitted=(*project.omitted, "interval-1"))).text
