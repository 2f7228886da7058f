from pathlib import Path

import numpy as np
import pytest
import segyio
from pytest import approx

from qdesk.core.modelling import Earth
from qdesk.io.wells import WellOptions, read_checkshot
from qdesk.workflows.vsp.wavefields import WAVEFIELDS
from tests.support.vsp_surveys import shoot

EARTH = Earth([700.0], 2500, 1250, [2000, 2500])
DEPTHS = np.arange(200.0, 651, 10)


def survey(offsets=(50, 400), **options):
    return shoot(offsets, earth=EARTH, depths=DEPTHS, **options)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return survey(reflections=True).write(tmp_path_factory.mktemp("vsp") / "vsp.sgy")


def traces(name):
    with segyio.open(name, ignore_geometry=True) as file:
        return file.trace.raw[:]


def test_the_written_upgoing_field_is_the_modelled_reflection(qdesk, path):
    found = qdesk("vsp-wavefield", path, "--shot 2 --write up up.sgy --reflector 700 --json").json
    true = (survey(reflections=True).samples - survey().samples)[1, :, 0]
    assert np.linalg.norm(traces("up.sgy")[::3] - true) < 0.3 * np.linalg.norm(true)
    assert (found["shot"], found["outputs"]) == (2, ["up.sgy"])
    assert found["stacking_velocity_m_s"] == approx(2500, rel=0.01)
    assert [x["rms_velocity_m_s"] for x in found["levels"]] == approx([2500] * 46, rel=0.01)


def test_every_wavefield_is_written_and_levels_can_be_read_again(qdesk, path):
    wanted = " ".join(f"--write {name} {name}.sgy" for name in WAVEFIELDS)
    assert len(qdesk("vsp-wavefield", path, "--shot 2 --json", wanted).json["outputs"]) == 11
    assert traces("down.sgy") + traces("up.sgy") == approx(traces("total.sgy"), abs=1e-6)
    assert len(traces("corridor-stack.sgy")) == 1
    levels = qdesk("vsp-wavefield down.sgy --json").json["levels"]
    assert [x["two_way_time_ms"] for x in levels] == approx(DEPTHS / 1.25, abs=1)


def test_the_checkshot_is_a_file_that_a_well_can_import(qdesk, path):
    qdesk("vsp-wavefield", path, "--output shots.csv")
    file = read_checkshot(Path("shots.csv"), WellOptions())
    assert file.depth == approx(DEPTHS)
    assert file.time == approx(DEPTHS / 1250, abs=0.001)


def test_delta_is_given_for_all_shots_and_by_bearing(qdesk, tmp_path):
    path = survey((50, 200, 300, 400)).write(tmp_path / "many.sgy")
    whole, *sectors = qdesk("vsp-wavefield", path, "--delta --sectors 2 --json").json["sectors"]
    assert whole["delta"] == approx(0, abs=0.005)
    assert [x["bearing"] for x in sectors] == ["0–180°", "180–360°"]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--shot 9", "no shot 9"),
        ("--write down a.sgy", "named twice"),
        ("--write up-sv b.sgy", "horizontal components"),
        ("--write cmp b.sgy --band 400 500", "Nyquist"),
        ("--output z.sgy --force", "z.sgy"),
        ("--delta", "several offsets"),
    ],
)
def test_a_refusal_leaves_no_file(qdesk, tmp_path, flags, cause):
    path = survey((50,)).write(tmp_path / "z.sgy", components=1)
    assert qdesk("vsp-wavefield", path, "--write up a.sgy", flags).refused(cause)
    assert not Path("a.sgy").exists()
