"""Write the table of carbon dioxide: `python packaging/co2_table.py`, with CoolProp installed.

CoolProp evaluates the equation of state of Span and Wagner. It takes seconds to import, so qdesk
ships this table instead of depending on it.
"""

import textwrap
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from CoolProp.CoolProp import PropsSI  # type: ignore[import-not-found]

TARGET = Path(__file__).parents[1] / "qdesk/core/rockphysics/_co2_table.py"
KELVIN, TOP_PRESSURE = 273.15, 150e6
CRITICAL = PropsSI("Tcrit", "CO2") - KELVIN
# Rows crowd towards the critical temperature, and columns towards the ridge.
TEMPERATURES = np.r_[
    CRITICAL * (1 - np.linspace(1, 0.08, 12) ** 3),
    CRITICAL + (250 - CRITICAL) * np.linspace(0.04, 1, 28) ** 3.5,
].round(3)
DISTANCES = np.r_[0, np.geomspace(2e-5, 0.1, 15), np.linspace(0.1, 1, 13)[1:]].round(6)
HEADER = '''"""Span and Wagner's carbon dioxide. Written by packaging/co2_table.py; do not edit.

For each temperature (°C) there is a ridge pressure R (Pa), then a row on its gas side at
R (1 - distance) and one on its dense side at R (TOP_PRESSURE / R)^distance. The entries are
1000 ln of the adiabatic bulk modulus (Pa) and of the density (kg/m3), both over P / R for the gas.
"""
'''


def ridge(kelvin: float) -> float:
    """The boiling pressure, continued along the critical isochore."""
    if kelvin < CRITICAL + KELVIN:
        return PropsSI("P", "T", kelvin, "Q", 0, "CO2")
    return PropsSI("P", "T", kelvin, "D", PropsSI("rhocrit", "CO2"), "CO2")


def entry(kelvin: float, dense: bool, distance: float) -> tuple[float, float]:
    middle = ridge(kelvin)
    share = 1 if dense else max(1 - distance, 1e-4)
    pressure = middle * (TOP_PRESSURE / middle) ** distance if dense else middle * share
    boiling = distance == 0 and kelvin < CRITICAL + KELVIN
    state = ("Q", int(not dense)) if boiling else ("P", pressure)
    density, speed = (PropsSI(name, "T", kelvin, *state, "CO2") for name in "DA")
    return density * speed**2 / share, density / share


def block(name: str, values: Iterable[float]) -> str:
    return f'{name} = """\n{textwrap.fill(" ".join(f"{x:.8g}" for x in values), 100)}\n"""'


def main() -> None:
    kelvins = TEMPERATURES + KELVIN
    entries = [entry(t, dense, x) for t in kelvins for dense in (False, True) for x in DISTANCES]
    moduli, densities = np.rint(1000 * np.log(entries)).T
    blocks = [
        f"TOP_PRESSURE = {TOP_PRESSURE / 1e6:g}e6",
        block("TEMPERATURES", TEMPERATURES),
        block("RIDGES", (round(ridge(t)) for t in kelvins)),
        block("DISTANCES", DISTANCES),
        block("MODULI", moduli),
        block("DENSITIES", densities),
    ]
    TARGET.write_text("\n".join([HEADER, *blocks, ""]), encoding="utf-8")


if __name__ == "__main__":
    main()
