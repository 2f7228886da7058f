import numpy as np
import pytest
from pytest import approx

from qdesk.project.items import Horizon, Seismic
from qdesk.project.picks import Picks
from qdesk.project.settings.section import TrackingSettings
from qdesk.workflows import picking
from qdesk.workflows.seeding import Seeding
from qdesk.workflows.survey import Source, open_survey
from tests.support import projects, surveys

TOP, BASE = surveys.marker_times()
SETTINGS = TrackingSettings()


@pytest.fixture
def line(project):
    return open_survey(Source.of(project.all(Seismic)[0])).line(None)


def test_tracking_leaves_drawn_picks_alone(line):
    drawn = picking.draw(Picks.none(), line, (50, 0.7), (60, 0.7))
    times = picking.add_seed(drawn, line, 10, TOP[10], SETTINGS).times
    assert times[50:61] == approx(0.7)
    assert times[61:] == approx(TOP[61:], abs=0.008)


def test_between_two_seeds_the_nearer_one_holds(line):
    picks = picking.add_seed(Picks.none(), line, 20, TOP[20], SETTINGS)
    picks = picking.add_seed(picks, line, 220, BASE[220], SETTINGS)
    assert picks.times == approx(np.where(np.arange(240) <= 120, TOP, BASE), abs=0.008)
    assert picking.remove_seed(picks, line, 220, SETTINGS).times == approx(TOP, abs=0.008)


def test_a_stretch_ends_at_gaps(line):
    picks = picking.erase(projects.picks(TOP), line, np.array([30, 90]))
    assert picking.segment(picks, line, 50).tolist() == list(range(31, 90))


@pytest.mark.parametrize(
    ("column", "time", "name"),
    [
        (10, TOP[10], "Top"),
        (10, BASE[10] + 0.05, "Base"),
        (200, TOP[99] + 0.08, "Top"),
        (10, 0.9, "Horizon 3"),
    ],
)
def test_a_click_goes_to_the_horizon_that_it_lies_on_or_continues(
    project, line, column, time, name
):
    project = project.with_item(project.all(Horizon)[0].but(picks=projects.picks(TOP[:100])))
    assert Seeding("seismic-1", line, "horizon-2").target(project, column, time).name == name


def test_an_edit_made_while_tracking_ran_survives(project, line):
    top = project.all(Horizon)[0].but(picks=Picks.none())
    change = Seeding("seismic-1", line, top.id).add(project.with_item(top), 10, TOP[10])
    landed = change.apply(project.with_item(top.but(name="Renamed"))).get(Horizon, top.id)
    assert (landed.name, landed.picks.count) == ("Renamed", 240)
    assert change.apply(project.without(top)).find(Horizon, top.id) is None
