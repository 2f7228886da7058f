"""A VSP's layers, and its Q beside that of the other sources."""

from dataclasses import replace

import pytest
from pytest import approx

from qdesk.core import InputError
from qdesk.export.figures import figure_file
from qdesk.export.report.compared import compared_blocks
from qdesk.export.report.document import Illustration, Table
from qdesk.export.report.study import Study
from qdesk.export.report.vsp.depth_q import depth_q_blocks
from qdesk.project.items import Measurement, Vsp, Well
from qdesk.project.settings.export import FigureSettings
from qdesk.project.view import View
from qdesk.workflows.vsp.best_q import usual_result
from qdesk.workflows.vsp.compared import SOURCES, ComparisonRequest, Reading
from qdesk.workflows.vsp.layers import bases_from_tops, moved_base, with_bases
from qdesk.workflows.vsp.shots import Recording
from qdesk.workflows.vsp.velocities import VelocityRequest
from qdesk.workflows.wells.paths import WellPath
from tests.support.paper import layout_faults

UNITS = 493, 1068, 1329, 1422, 1837, 2055
KELLY_BUSHING = 25
GAS = 1400  # measured depth


@pytest.fixture(scope="module")
def field(demo_project):
    vsp = with_bases(demo_project.all(Vsp)[0], UNITS)
    return demo_project.with_item(vsp.but(q=vsp.q.but(result="shot")))


def compared(project, omitted=()):
    return ComparisonRequest.of(project, project.all(Well)[0], omitted).run(lambda _: None)


def test_every_source_in_the_well_finds_the_gas_sand_at_its_measured_depth(field):
    found = compared(field)
    assert tuple(found.readings) == SOURCES
    for source in "Logs", "Checkshot drift", "VSP":
        worst = max(found.readings[source], key=lambda x: x.value)
        assert worst.top < GAS < worst.base
        assert 1 / worst.value == approx(14, rel=0.2)
    vsp = found.readings["VSP"]
    assert [x.top - KELLY_BUSHING for x in vsp] == approx([405, *UNITS[:-1]])


@pytest.mark.parametrize(
    ("site", "elevation"),
    [({"ground_level": 300}, None), ({"seismic_datum": 300}, None), ({}, 300)],
)
def test_a_vsp_on_a_hill_meets_its_well_at_the_same_measured_depths(field, site, elevation):
    vsp, well = field.all(Vsp)[0], field.all(Well)[0]
    hill = {"water_depth": None, "ground_level": None, "datum_elevation": 300 + KELLY_BUSHING}
    high_well = well.but(site=well.site.but(**hill | site))
    high = vsp.but(processing=vsp.processing.but(elevation=elevation))
    assert bases_from_tops(high, high_well) == approx(bases_from_tops(vsp, well))
    found = compared(
        field.with_item(high_well).with_item(high), [x.id for x in field.all(Measurement)]
    )
    assert [x.top - KELLY_BUSHING for x in found.readings["VSP"]] == approx([405, *UNITS[:-1]])
    levels = VelocityRequest.of(high).run().checkshot(high_well, elevation).depth
    assert WellPath.of(high_well).depth_at_subsea(levels[0]) == approx(405 + KELLY_BUSHING)


def test_a_source_that_fails_is_explained_and_leaves_the_others(field):
    vsp = field.all(Vsp)[0]
    found = compared(field.with_item(vsp.but(q=vsp.q.but(band=(400, 450)))))
    assert tuple(found.readings) == SOURCES[:-1]
    assert any(x.startswith("VSP:") and "signal in this band" in x for x in found.notes)
    assert "VSP" not in compared(field, {vsp.id}).readings


def test_the_report_has_q_with_depth_and_the_comparison(field):
    study = Study(field, View(), lambda _: None)
    depth = depth_q_blocks(study, field.all(Vsp)[0])
    sources = compared_blocks(study, field.all(Well)[0])
    for blocks in depth, sources:
        (figure,) = (x.figure for x in blocks if isinstance(x, Illustration))
        assert layout_faults(figure_file(figure, FigureSettings(format="pdf")).content) == []
    gas = next(x for x in depth if isinstance(x, Table)).rows[3]
    assert (gas[0], float(gas[2])) == ("1,329–1,422", approx(14, rel=0.15))
    rows = next(x for x in sources if isinstance(x, Table)).rows
    assert {cells[0].split(":")[0] for cells in rows} == set(SOURCES)


def test_a_reading_shows_its_range_or_the_bound_that_remains():
    reading = Reading(0, 100, 0.02, 0.01, 0.025, resolved=True)
    assert reading.cells == ("50", "40 – 100")
    assert replace(reading, low=0.02, high=0.02).cells == ("50", "")
    assert replace(reading, low=-0.01, resolved=False).cells == ("not resolved", "above 40")


def test_shots_at_many_offsets_are_inverted_by_default(field):
    assert usual_result(Recording.of(field.all(Vsp)[0]).source) == "inversion"


def test_a_boundary_stops_short_of_its_neighbours():
    assert moved_base((100, 200, 300), 1, 900) == (100, 299, 300)
    assert moved_base((100, 200, 300), 0, -50) == (1, 200, 300)


def test_a_well_with_no_top_among_the_levels_says_so(field):
    well = field.all(Well)[0].but(tops=())
    with pytest.raises(InputError, match="no top among the levels"):
        bases_from_tops(field.all(Vsp)[0], well)
