"""`qdesk qlog`, from a LAS file to a LAS file."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from qdesk.project.items import PseudoWell
from qdesk.workflows.wells.importing import read_well
from qdesk.workflows.wells.qlog_export import export_q_logs
from qdesk.workflows.wells.qlogs import QLogRequest, compute_q_logs
from tests.support import rocks

Q_CURVES = ["INVQP", "INVQP_PATCHY", "INVQP_WET", "INVQS", "QPQS", "VPVS"]
RAJI = "--brine-modulus 2.64 --hydrocarbon-modulus 0.08 --mineral-modulus 36.08"
P_MODULUS_OF_100 = f"--mineral-modulus {100 - 4 / 3 * 44}"
DEPTHS = np.arange(1400.125, 1600, 0.25)


def write(depths, logs, name="in.las"):
    curves = "".join(f"{x}.{rocks.CURVES.get(x, ('', 'm/s'))[1]} :\n" for x in logs)
    rows = np.column_stack(np.broadcast_arrays(depths, *logs.values()))
    header = f"~V\nVERS. 2.0 :\nWRAP. NO :\n~W\nNULL. -999.25 :\n~C\nDEPT.M :\n{curves}~A"
    np.savetxt(name, rows, "%.10g", header=header, comments="")


def read(name="out.las"):
    head, _, rows = Path(name).read_text().partition("~ASCII\n")
    lines = head.partition("~Curve\n")[2].partition("~")[0].splitlines()
    table = np.loadtxt(rows.splitlines(), ndmin=2)
    table[table == -999.25] = np.nan
    return dict(zip((x.split()[0] for x in lines), table.T, strict=True))


def test_a_file_with_shear_gives_rajis_table(qdesk):
    write(1000 + np.arange(8), rocks.raji_logs(rocks.RAJI_SATURATIONS) | {"GR": 30})
    result = qdesk(f"qlog in.las out.las {RAJI} --irreducible-saturation 0 --json").json
    assert (result["rows"], result["rows_with_q"], result["curves"]) == (8, 8, Q_CURVES)
    assert read()["INVQP"] == approx(rocks.RAJI_LOSSES, abs=6e-5)


def test_a_file_without_shear_gives_the_p_only_loss(qdesk):
    write(DEPTHS, rocks.saturated_logs(7, 100, 0.35, 0.7, 2.5, 0.1))
    flags = "--brine-modulus 2.5 --hydrocarbon-modulus 0.1 --irreducible-saturation 0.3"
    assert qdesk(f"qlog in.las out.las --fluid gas {flags} {P_MODULUS_OF_100}").status == 0
    assert read()["INVQP_PATCHY"] == approx(0.115, abs=5e-4)


def test_alternating_wet_beds_give_the_wet_loss(qdesk):
    soft = DEPTHS // 1 % 2 == 0
    dry, phi = np.where(soft, 9.11, 15.6), np.where(soft, 0.35, 0.3)
    write(DEPTHS, rocks.saturated_logs(dry, 100, phi, 1, 2.7, 1))
    assert qdesk(f"qlog in.las out.las --brine-modulus 2.7 {P_MODULUS_OF_100}").status == 0
    assert read()["INVQP_WET"][100:-100] == approx(0.0049, abs=5e-5)


def test_the_output_has_the_inputs_rows_and_says_how_it_was_made(qdesk):
    write(DEPTHS[::-1], logs := rocks.sand_and_shale(DEPTHS[::-1]))
    assert "Mean 1/Qp" in qdesk("qlog in.las out.las --window 20").out
    found, lines = read(), Path("out.las").read_text().splitlines()
    assert list(found) == ["DEPT", *logs, *Q_CURVES]
    assert found["DEPT"] == approx(DEPTHS[::-1])
    assert found["VPVS"] == approx(logs["VP"] / logs["VS"])
    assert np.array_equal(found["INVQP_PATCHY"] > 0, found["DEPT"] // 20 == 76)
    header = {line.split()[0]: line for line in lines[:90]}
    assert all("Derived" in header[name] for name in Q_CURVES)
    assert " 20 : Window" in header["QD_WINDOW"]
    assert "gas : Hydrocarbon (automatic)" in header["QD_FLUID"]


def test_its_own_derived_curves_are_not_read_back_as_measurements(qdesk):
    logs = rocks.sand_and_shale(DEPTHS)
    write(
        DEPTHS, {"GR": logs["GR"], "VP": logs["VP"], "RHOB": np.where(DEPTHS < 1500, 2200, -999.25)}
    )
    assert qdesk("qlog in.las out.las --all-curves").status == 0
    assert qdesk("qlog out.las again.las --all-curves").status == 0
    first, again = read(), read("again.las")
    assert (np.isnan(first["RHOB"][-1]), np.isnan(first["RHOB_FILLED"][-1])) == (True, False)
    assert list(again) == list(first)
    assert again["INVQS"] == approx(first["INVQS"], nan_ok=True)


def test_pay_and_a_curves_role_can_be_given(qdesk):
    logs = rocks.raji_logs(0.42 + 0 * DEPTHS)
    write(DEPTHS, {"XYZ": logs["VP"]} | {x: logs[x] for x in ("VS", "RHOB", "PHIT")})
    flags = "--curve XYZ=vp --pay 1400 1500 --water-saturation 0.42 --irreducible-saturation 0"
    assert qdesk(f"qlog in.las out.las {RAJI} {flags}").status == 0
    assert read()["INVQP_PATCHY"][DEPTHS < 1500] == approx(0.0998, abs=5e-5)


def test_a_pseudo_well_is_written_with_its_new_logs(tmp_path):
    well = rocks.well_of(DEPTHS, rocks.raji_logs(1), **rocks.RAJI_SETTINGS)
    result = compute_q_logs(QLogRequest(well, (), PseudoWell(id="p", name="Gas", well=well.id)))
    export_q_logs(tmp_path / "gas.las", result)
    written, _ = read_well(tmp_path / "gas.las")
    again = compute_q_logs(QLogRequest(written.but(settings=well.settings)))
    assert written.name == "Gas"
    assert again.logs["INVQP"].values == approx(result.logs["INVQP"].values, rel=1e-4)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("in.las in.las --force", "in.las"),
        ("in.las gamma.las", "--force"),
        ("gamma.las out.las", "no sonic, density or porosity"),
        ("in.las out.las --irreducible-saturation 10", "between 0 and 1"),
        ("in.las out.las --brine-modulus 2.6e9", "GPa"),
        ("in.las out.las --pay 10 20", "within 1400.1 to 1599.9 m"),
        ("in.las out.las --water-saturation 0.3", "only with --pay"),
    ],
)
def test_bad_input_is_refused(qdesk, arguments, words):
    write(DEPTHS, rocks.raji_logs(1))
    write(DEPTHS, {"GR": 50}, "gamma.las")
    assert qdesk("qlog", arguments).refused(words)
    assert not Path("out.las").exists()


def test_a_curve_is_not_taken_for_what_it_was_computed_from(qdesk):
    write(1000 + np.arange(8), rocks.raji_logs(rocks.RAJI_SATURATIONS))
    qdesk("qlog in.las out.las")
    roles = {x["name"]: x["role"] for x in qdesk("info out.las --json").json["curves"]}
    assert [roles[name] for name in Q_CURVES] == [None] * 6


def test_pore_pressure_goes_by_either_name(qdesk):
    write(1000 + np.arange(8), rocks.raji_logs(rocks.RAJI_SATURATIONS))
    usual, short, long = (
        qdesk("qlog in.las out.las --force --json", flag).json["inverse_qp_mean"]
        for flag in ("", "--pressure 30", "--pore-pressure 30")
    )
    assert short == long != usual
