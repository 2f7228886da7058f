import pytest

from qdesk.project.document import Project
from qdesk.project.settings.wells import WellSite
from qdesk.workflows.vsp.opening import OpenedVsp
from tests.support.vsp_files import WELL, StraightRays
from tests.support.wells import made_well

HERE = WellSite(x=WELL[0] + 10, y=WELL[1])
ELSEWHERE = WellSite(x=WELL[0], y=WELL[1] + 2000)


@pytest.mark.parametrize(
    ("placed", "sites", "expected"),
    [
        (True, [ELSEWHERE, HERE], "well-1"),
        (True, [ELSEWHERE], None),
        (True, [WellSite()], None),
        (False, [ELSEWHERE], "well-0"),
        (False, [ELSEWHERE, HERE], None),
    ],
)
def test_a_new_vsp_is_given_only_a_well_that_it_may_lie_in(tmp_path, placed, sites, expected):
    blank = {} if placed else dict.fromkeys((73, 77, 81, 85), 0)
    path = StraightRays().write(tmp_path / "survey.sgy", headers=lambda *_: blank)
    wells = (
        made_well([0, 1000], site=site).but(id=f"well-{i}", name=f"A-{i}")
        for i, site in enumerate(sites)
    )
    assert OpenedVsp.of([path]).item(Project(items=tuple(wells))).settings.well == expected
