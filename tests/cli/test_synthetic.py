from pathlib import Path

import numpy as np
import pytest
import segyio
from pytest import approx
from scipy.signal import hilbert

from qdesk.core import Section
from qdesk.core.modelling import ricker
from qdesk.io.segy import write_segy
from tests.support.layers import FIVE_TIMES
from tests.support.wells import las_text

FIVE = """\
vp,density,q,thickness
3300,2300,300,4400
3500,2440,53,400
3210,2290,31,450
3700,2220,170,660
4710,2450,190,
"""
OTHERWISE = (
    """\
# Thickness (km)  Vp (km/s)  Rho (g/cm3)  Qp
4.4 3.3 2.3 300
0.4 3.5 2.44 53
0.45 3.21 2.29 31
0.66 3.7 2.22 170
inf 4.71 2.45 190
""",
    """\
Name;Top (m);Vp;RHOB;Q
A;0;3300;2,3;300
B;4400;3500;2,44;53
C;4800;3210;2,29;31
D;5250;3700;2,22;170
E;5910;4710;2,45;190
""",
)


@pytest.fixture(autouse=True)
def files(qdesk):
    Path("five.csv").write_text(FIVE)
    rows = [
        f"{z} {90 if z < 1100 else 20} {120 if z < 1100 else 100} 2.25" for z in range(1000, 1200)
    ]
    Path("well.las").write_text(las_text(rows=rows))


def read(name="out.sgy"):
    with segyio.open(name, ignore_geometry=True) as file:
        return file.trace.raw[:], file.samples / 1000, file.attributes(37)[:]


@pytest.mark.parametrize("table", [FIVE, *OTHERWISE])
def test_a_table_of_layers_gives_the_reference_trace(qdesk, table):
    Path("five.csv").write_text(table)
    told = qdesk("synthetic five.csv out.sgy --interval 1 --json").json
    (trace,), times, _ = read()
    peaks = [abs(hilbert(trace))[abs(times - x) < 0.04].max() for x in FIVE_TIMES]
    assert peaks == approx([0.0245, 0.0215, 0.0081, 0.0203], abs=1e-4)
    assert (told["traces"], told["samples"], told["layers"]) == (1, trace.size, 5)
    assert (told["top_ms"], told["base_ms"]) == approx((2667, 3532), abs=0.5)


def test_without_any_loss_each_reflection_has_its_bare_coefficient(qdesk):
    told = qdesk(
        "synthetic five.csv out.sgy --loss-factor 0 --no-transmission-loss --interval 0.5 --json"
    ).json
    assert read()[0].max() == approx(
        (4710 * 2450 - 3700 * 2220) / (4710 * 2450 + 3700 * 2220), abs=2e-4
    )
    assert "Multiples are left out" in told["warnings"][0]


def test_gathers_carry_their_offsets_or_angles(qdesk):
    qdesk(
        "synthetic five.csv out.sgy --method rays --offset 3000 --traces 4",
        "--moveout --loss-factor 0",
    )
    traces, times, offsets = read()
    assert offsets.tolist() == [0, 1000, 2000, 3000]
    assert times[(traces * (times < 2.85)).argmax(axis=1)] == approx(
        np.hypot(8800, offsets) / 3300, abs=0.0011
    )
    told = qdesk("synthetic five.csv out.sgy --method reflectivity --wave ps --force --json").json
    traces, times, angles = read()
    assert angles.tolist() == told["angles_deg"] == list(range(0, 36, 5))
    assert abs(traces[0]).max() < 1e-6 < 1e-4 < abs(traces[-1]).max()


def test_logs_are_timed_by_a_checkshot_and_can_take_another_fluid(qdesk):
    Path("shots.csv").write_text("MD (m),TWT (ms)\n1000,900\n1100,979\n1199,1044\n")
    qdesk("synthetic well.las out.sgy --checkshot shots.csv --loss-factor 0")
    (wet,), times, _ = read()
    assert times[wet.argmax()] == approx(0.979, abs=0.0021)
    assert wet.max() == approx(20 / 220, rel=0.05)
    qdesk("synthetic well.las gas.sgy --checkshot shots.csv --loss-factor 0 --substitute gas")
    assert read("gas.sgy")[0][0, wet.argmax()] < 0.5 * wet.max()


def test_a_wavelet_file_stands_for_the_wavelet_in_it(qdesk):
    wavelet = ricker(30, 0.002)
    rows = (f"{2 * (i - wavelet.size // 2)},{9 * x:.9f}\n" for i, x in enumerate(wavelet[:-3]))
    Path("wavelet.csv").write_text("time_ms,amplitude\n" + "".join(rows))
    write_segy(Path("wavelet.sgy"), Section(wavelet[None], 0.002))
    qdesk("synthetic five.csv out.sgy --length 3800")
    for name in ("wavelet.csv", "wavelet.sgy"):
        qdesk(
            f"synthetic five.csv b.sgy --wavelet-file {name}",
            "--reference-frequency 30 --length 3800 --force",
        )
        assert read("b.sgy")[0] == approx(read()[0], abs=1e-5)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--band 5 50", "--band goes only with --wavelet"),
        ("--wavelet extracted", "--wavelet-file"),
        ("--peak-frequency 200 --interval 4", "Nyquist"),
        ("--block 2", "table of layers"),
        ("--interval 0.05", "samples"),
    ],
)
def test_bad_flags_are_refused_by_name(qdesk, flags, words):
    assert qdesk("synthetic five.csv out.sgy", flags).refused(words)
    assert not Path("out.sgy").exists()


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (FIVE.replace("3500", "fast"), "vp on line 3"),
        (FIVE.replace(",450", ","), "line 4 has no thickness"),
        (FIVE.replace(",53,", ",-5,"), "layer 2: Qp must be"),
        (FIVE.replace("density", "other"), "density"),
    ],
)
def test_a_bad_table_is_refused_by_line(qdesk, table, words):
    Path("five.csv").write_text(table)
    assert qdesk("synthetic five.csv out.sgy").refused("five.csv", words)


@pytest.mark.parametrize(
    "name",
    [
        "poseidon/Torosa1Decim.LAS",
        "qsi/qsiwell2.csv",
        "penobscot/L-30.las",
        "f3/F02-1_logs.las",
        "volve/15_9-19.csv",
    ],
)
def test_public_wells_give_plausible_traces(qdesk, field_data, name):
    told = qdesk("synthetic", field_data / name, "out.sgy --json").json
    (trace,), times, _ = read()
    assert 0.01 < abs(trace).max() < 0.5
    assert told["top_ms"] < 1000 * times[abs(trace).argmax()] < told["base_ms"]
