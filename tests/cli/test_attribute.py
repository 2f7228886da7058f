import numpy as np
import pytest
import segyio
from pytest import approx

from qdesk.io.segy import _rewrite
from qdesk.workflows.attributes import NAME
from tests.support import surveys

TIMES = surveys.INTERVAL * np.arange(surveys.SAMPLES)


@pytest.fixture
def tone(tmp_path):
    samples = np.tile(3 * np.cos(2 * np.pi * 25 * TIMES), (4, 1))
    return surveys.write(tmp_path / "tone.sgy", samples)


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("envelope", 3),
        ("dominant-frequency", 25),
        ("centroid-frequency --window 200", 25),
        ("single-frequency --frequency 25", 3),
        ("single-frequency", 3),
    ],
)
def test_a_pure_tone_reads_its_own_amplitude_and_frequency(qdesk, tone, arguments, expected):
    qdesk("attribute", tone, f"out.sgy --name {arguments}")
    assert surveys.read("out.sgy")[:, 120:-120] == approx(expected, rel=0.05)


@pytest.mark.parametrize("name", NAME.choices)
def test_every_attribute_keeps_the_headers_and_does_not_depend_on_chunks(
    qdesk, cube_file, monkeypatch, name
):
    assert qdesk("attribute", cube_file, f"whole.sgy --name {name} --json").json["traces"] == 359
    monkeypatch.setattr(_rewrite, "_CHUNK_SAMPLES", 100 * surveys.SAMPLES)
    qdesk("attribute", cube_file, f"parts.sgy --name {name}")
    whole = surveys.read("whole.sgy")
    assert np.isfinite(whole).all()
    assert whole.std() > 0
    assert surveys.read("parts.sgy") == approx(whole, abs=2e-3 * float(abs(whole).max()))
    with (
        segyio.open("whole.sgy", ignore_geometry=True) as new,
        segyio.open(cube_file, ignore_geometry=True) as old,
    ):
        assert [dict(each) for each in new.header] == [dict(each) for each in old.header]


def test_a_cube_is_smoothed_along_the_lines_that_it_is_sorted_by(qdesk, cube_file, tmp_path):
    samples = surveys.read(cube_file)
    crosslines, inlines = np.divmod(np.arange(len(samples)), 60)
    surveys.write(
        tmp_path / "turned.sgy",
        samples,
        headers={189: inlines + 1, 193: crosslines + 1},
    )
    qdesk("attribute", cube_file, "a.sgy --name minimum-phase-q")
    qdesk("attribute turned.sgy b.sgy --name minimum-phase-q")
    assert surveys.read("b.sgy") == approx(surveys.read("a.sgy"), abs=1e-4)


def test_minimum_phase_q_of_thin_beds_is_their_q(qdesk, line_file):
    qdesk("attribute", line_file, "out.sgy --name minimum-phase-q")
    values = surveys.read("out.sgy")
    assert values[values != 0].mean() == approx(1 / surveys.Q, rel=0.15)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("", "--name"),
        ("--name colour", "envelope"),
        ("--name envelope --frequency 20", "goes only with --name single-frequency"),
        ("--name single-frequency --frequency 400", "Nyquist"),
    ],
)
def test_a_refused_attribute_leaves_no_file(qdesk, tone, arguments, cause):
    outcome = qdesk("attribute", tone, "out.sgy", arguments)
    assert (outcome.status, cause in outcome.err) == (2, True)
    assert list(tone.parent.iterdir()) == [tone]


def test_seg_y_is_not_written_under_an_su_name(qdesk, line_file):
    assert qdesk("attribute", line_file, "out.su --name envelope").refused("SEG-Y, not SU")
