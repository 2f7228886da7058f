"""Pressure and CO2 in words and tables, alike for the panel, the report and the command."""

import numpy as np

from qdesk.core import FloatArray
from qdesk.project.declaration import find_declared
from qdesk.project.settings.timelapse_pressure import COEFFICIENTS, MPA, PressureSettings
from qdesk.workflows.numerals import signed
from qdesk.workflows.timelapse.pressure import Inverted, Separated

_HIGH = 99  # the percentile that stands for a map's largest value, which noise would decide
_CLEAR = 1.5  # 90% ranges; noise alone reaches 1.4 at that percentile


def subject(found: Separated) -> str:
    names = [each.name for each in found.points.ava.vintages]
    return f"{names[found.points.vintage]} − {names[0]}" if found.points.vintage else names[0]


def extremes(values: FloatArray) -> tuple[float, float]:
    """The 1st and 99th percentiles; NaN if nothing is known."""
    known = values[np.isfinite(values)]
    low, high = np.percentile(known, [100 - _HIGH, _HIGH]) if known.size else (np.nan, np.nan)
    return float(low), float(high)


def summary(inverted: Inverted) -> str:
    (low, high), most = extremes(inverted.pressure), extremes(inverted.saturation)[1]
    if np.isnan(low):
        return "No point has a real root. Check the amplitude scale and the coefficients."
    span = " to ".join(signed(x * MPA, 1) for x in (low, high))
    pressure = f"Pore pressure changed by {span} MPa."
    if max(-low, high) < _CLEAR * inverted.noise:
        pressure = "No change in pore pressure stands above the noise."
    if inverted.faint:
        return f"{pressure} CO2 is not resolved: this rock answers it by less than the noise."
    bound = " or more" * (inverted.knee < most < 1)
    return f"{pressure} CO2 saturation reaches {np.clip(most, 0, 1):.2f}{bound}."


def limits(inverted: Inverted) -> str:
    """How far the maps can be trusted."""
    words = f"Noise gives ±{inverted.noise * MPA:.1f} MPa (90%)"
    if np.isfinite(inverted.crosstalk):
        words += f", and CO2 alone can pass for about {inverted.crosstalk * MPA:.1f} MPa"
    counts = {
        f"lower bounds (above {inverted.knee:.2f})": inverted.lower_bound.sum(),
        "outside the template": inverted.outside.sum(),
        "with no real root": inverted.no_root.sum(),
    }
    flagged = ", ".join(f"{count:,} {name}" for name, count in counts.items() if count)
    return f"{words}. Of {inverted.pressure.size:,} points: {flagged or 'none flagged'}."


def warnings(found: Separated) -> list[str]:
    own = found.modelled.warnings if found.modelled else ()
    return [x for x in dict.fromkeys((found.no_template, found.no_inversion, *own)) if x]


def coefficients(found: Separated) -> dict[str, str]:
    if found.inverted is None:
        return {}
    fields = [find_declared(PressureSettings, name) for name in COEFFICIENTS]
    return {
        x.setting.label: x.text(getattr(found.inverted.coefficients, x.name))
        + ", typed" * (x.name in found.settings.typed)
        for x in fields
    }


def conditions(found: Separated) -> dict[str, str]:
    """What the template was modelled for."""
    if (modelled := found.modelled) is None:
        return {}
    curve, exponent = found.settings.curve, found.settings.exponent
    return {
        "Reservoir": modelled.zone,
        "Pore pressure": f"{modelled.pore_pressure * MPA:.1f} MPa",
        "Confining": f"{modelled.confining_pressure * MPA:.1f} MPa",
        "Stress curve": curve.name if curve else f"Power of {exponent:.2f}",
    }


def describe_point(found: Separated, point: int) -> str:
    parts = [found.points.ava.places.name(point)]
    if np.isnan(found.proxies.fluid[point]):
        parts.append("no fit")
    elif (inverted := found.inverted) is None or found.settings.shown == "proxies":
        along, across = (each[point] for each in found.proxies)
        parts += [f"pressure proxy {along:.3g}", f"CO2 proxy {across:.3g}"]
    elif inverted.no_root[point]:
        parts.append("no real root")
    else:
        parts.append(f"{inverted.pressure[point] * MPA:+.1f} MPa")
        parts.append(
            f"CO2 {'≥ ' * int(inverted.lower_bound[point])}{inverted.saturation[point]:.3f}"
        )
        parts += ["outside the template"] * int(inverted.outside[point])
    return " · ".join(parts)
