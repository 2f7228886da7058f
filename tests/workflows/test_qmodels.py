import pytest
from pytest import approx

from qdesk.core import InputError
from qdesk.project.declaration import Level
from qdesk.project.items import Interval, QModel
from qdesk.project.settings.compensation import Layer
from qdesk.workflows import qmodels
from qdesk.workflows.estimation import EstimateRequest, estimate_interval
from tests.support import surveys
from tests.support.projects import BASE, TOP


def test_an_interval_replaces_the_layers_inside_it_and_no_others(project):
    tops = [Level(time=time) for time in (0, 0.3, 0.9, 1.6)]
    model = project.all(QModel)[0].but(
        layers=tuple(Layer(top=x, q=q) for x, q in zip(tops, (200, 150, 30, 90), strict=True))
    )
    result = estimate_interval(EstimateRequest.of(project, project.all(Interval)[0]))
    layers = qmodels.with_interval(project, model, result).layers
    assert [x.top for x in layers] == [*tops[:2], TOP, BASE, tops[3]]
    assert [x.q for x in layers] == [200, 150, round(result.estimate.q), 30, 90]


def test_filling_skips_intervals_that_cannot_be_measured(project):
    good = project.all(Interval)[0]
    upside_down = good.but(id="interval-2", settings=good.settings.but(top=BASE, base=TOP))
    filled = qmodels.filled_from_intervals(project.with_item(upside_down), project.all(QModel)[0])
    assert [x.q for x in filled.layers] == approx([surveys.Q] * 3, rel=0.15)


def test_filling_with_nothing_measured_says_so(project):
    with pytest.raises(InputError, match="No interval"):
        qmodels.filled_from_intervals(
            project.without(project.all(Interval)[0]), project.all(QModel)[0]
        )


def test_layers_stay_in_order_when_a_top_is_moved_past_another(project):
    model, added = qmodels.split_layer(project, project.all(QModel)[0], 1, end=1.8)
    moved, index = qmodels.with_top(project, model, added, Level(time=0.3))
    assert (added, index) == (2, 1)
    assert [x.top for x in moved.layers[1:]] == [Level(time=0.3), TOP]
