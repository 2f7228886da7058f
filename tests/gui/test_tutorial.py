"""The tutorial's steps give what it says that they give."""

import numpy as np
from pytest import approx

from qdesk.gui.feeds import EstimateFeed
from qdesk.project.items import Horizon, Interval, QModel
from tests.support import tutorial
from tests.support.user import pixels

TRUE_Q = 92


def test_picking_measuring_and_compensating(user, demo_folder):
    tutorial.pick_two_horizons(user, demo_folder)
    assert "Resolved" in user.spectrum.verdict.text()

    tutorial.pick_past_the_fault(user)
    for horizon, name in zip(user.project.all(Horizon), ("seal", "carbonate"), strict=True):
        true = np.loadtxt(demo_folder / f"{name}.csv", delimiter=",", skiprows=1, usecols=(0, 1))
        picked = horizon.picks.times_at(true[:, 0].astype(int) - 1)
        assert np.mean(abs(picked * 1000 - true[:, 1]) < 8) > 0.95

    tutorial.shorten_the_windows(user)
    assert user.session.active(Interval).settings.window == approx(0.28, abs=0.02)
    estimate = user.session.shared(EstimateFeed).result.estimate
    assert estimate.q == approx(100, rel=0.1)
    assert estimate.q_low < TRUE_Q < estimate.q_high

    tutorial.compensate(user)
    before = pixels(user.compensated.plot)
    tutorial.lower_q(user)
    assert user.session.active(QModel).layers[1].q < estimate.q_low
    deep_right = np.s_[-150:, -200:]
    assert pixels(user.compensated.plot)[deep_right].std() > before[deep_right].std()
