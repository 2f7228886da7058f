import pytest
from pytest import approx

from qdesk.core import InputError
from qdesk.io.stress import read_stress_curve


def read(tmp_path, text):
    (path := tmp_path / "core.csv").write_text(text)
    return read_stress_curve(path)


@pytest.mark.parametrize(
    "text",
    [
        "5 8 4\n10 10 6\n",
        "Shear modulus (GPa),Effective stress (bar),Bulk density,K_dry\n6,100,2,10\n4,50,2,8\n",
        "Pdiff [psi];Kdry;Gdry\n725,19;7,5;4\n725,19;8,5;4\n1450,38;10;6\n",
        "Pressure (MPa),Vp (m/s),Vs (m/s)\n5,3651.48,2000\n10,4242.64,2449.49\n",
    ],
)
def test_a_laboratorys_table_is_read_in_any_order_and_unit(tmp_path, text):
    curve, _ = read(tmp_path, text)
    assert curve.pressures == approx([5e6, 10e6], rel=1e-4)
    assert (curve.bulk[1] / curve.bulk[0], curve.shear[1] / curve.shear[0]) == approx(
        (1.25, 1.5), rel=1e-4
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("P,K,G\n5,8,4\n5,9,4\n", "two or more pressures"),
        ("P,K,G\n5,8,4\n10,-1,4\n", "above zero"),
        ("Depth,GR,RT\n5,8,4\n10,9,5\n", "no columns are headed"),
        ("P,K,G\n5e6,8,4\n1e7,9,5\n", "unit"),
    ],
)
def test_a_table_that_is_no_stress_curve_is_refused_by_name(tmp_path, text, cause):
    with pytest.raises(InputError, match=f"core.csv: .*{cause}"):
        read(tmp_path, text)


def test_moduli_that_fall_with_pressure_are_doubted(tmp_path):
    assert "pore pressure" in read(tmp_path, "5 10 6\n10 8 4\n")[1][0].message
