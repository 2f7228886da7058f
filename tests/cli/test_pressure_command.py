import numpy as np
import pytest
from pytest import approx

from qdesk.core import Section
from qdesk.core.modelling import convolve, ricker
from qdesk.io.segy import write_segy

ANGLES = np.arange(0, 31, 5)
TYPED = "--ap -0.08 --ar -0.03 --bp -0.004 --cp -0.00005 --bs -0.006 --cs -0.00008 --k 0.25"
LEVELS = "--top 800 --base 900 --search 0"


@pytest.fixture(scope="module")
def pair(tmp_path_factory):
    """A line of 12 gathers. The last 6 change as in Landro's worked example, or past any root."""
    folder, squared = tmp_path_factory.mktemp("pair"), np.sin(np.radians(ANGLES)) ** 2
    spikes = np.zeros((12, ANGLES.size, 600), np.float32)
    spikes[..., 50:340] = np.random.default_rng(3).normal(0, 0.02, (12, 1, 290))
    spikes[..., 400] = -0.1 + 0.05 * squared
    headers = {"cdps": np.repeat(np.arange(1, 13), ANGLES.size), "offsets": np.tile(ANGLES, 12)}
    for name, gain in (("old.sgy", 500), ("new.sgy", 1300)):
        section = convolve(Section(gain * spikes.reshape(-1, 600), 0.002), ricker(30, 0.002))
        write_segy(folder / name, section, **headers)
        spikes[6:11, :, 400] += -0.0359 - 0.00312 * squared
        spikes[11, :, 400] -= 0.5 * squared
    return folder / "old.sgy", folder / "new.sgy"


@pytest.fixture
def demo(demo_folder):
    files = {
        "--top": "storage_top_angles.csv",
        "--base": "storage_base_angles.csv",
        "--well": "demo_well.las",
        "--checkshot": "demo_well_checkshot.csv",
        "--stress-curve": "storage_core.csv",
    }
    surveys = (demo_folder / f"storage_{year}_angles.sgy" for year in (2018, 2024))
    return [*surveys, *(x for flag, name in files.items() for x in (flag, demo_folder / name))]


def test_typed_coefficients_need_no_well(qdesk, pair):
    found = qdesk("pressure", *pair, LEVELS, TYPED, "--scale 500 --output out.csv --json").json
    table = np.genfromtxt("out.csv", delimiter=",", names=True)
    assert table["Pressure_change_MPa"][:11] == approx([0] * 6 + [4] * 5, abs=0.1)
    assert table["CO2_saturation_change"][:11] == approx([0] * 6 + [0.5] * 5, abs=0.02)
    assert table["No_real_root"].tolist() == [0] * 11 + [1]
    assert (found["lower_bounds"], found["no_real_root"], found["outside_template"]) == (5, 1, None)


def test_the_demos_files_give_its_rise_and_its_template(qdesk, demo):
    found = qdesk("pressure", *demo, "--depths 937 1014 --radius 1 --template t.csv --json").json
    assert found["pressure_change_mpa"][1] == approx(4, rel=0.2)
    assert found["confining_pressure_mpa"] == approx(18.5, rel=0.1)
    assert set(np.loadtxt("t.csv", delimiter=",", skiprows=1)[:, 1]) >= {0, 0.9}


def test_depths_with_no_logs_are_refused(qdesk, demo):
    assert qdesk("pressure", *demo, "--depths 100 200").refused("no sound logs")


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (TYPED, "--scale"),
        ("--scale 500 --ap -0.08", "Ar, Bp"),
        ("--depths 900 1000", "go together"),
        (f"{TYPED} --scale 500 --template t.csv", "needs --well"),
        (f"{TYPED} --scale 500 --line 0 0 0 0", "apart"),
    ],
)
def test_what_is_missing_is_named(qdesk, pair, flags, cause):
    assert qdesk("pressure", *pair, LEVELS, flags).refused(cause)
