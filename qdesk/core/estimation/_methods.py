"""The methods, by name."""

from collections.abc import Callable
from functools import partial
from typing import Literal, TypeAlias

import numpy as np

from qdesk.core._arrays import IntArray
from qdesk.core.estimation._centroid import centroid_shift, sfvqm
from qdesk.core.estimation._diagnostics import RatioDiagnostic, Shape
from qdesk.core.estimation._evidence import Evidence, Reading
from qdesk.core.estimation._matching import match
from qdesk.core.estimation._operators import operator_ratio
from qdesk.core.estimation._peak import peak_shift
from qdesk.core.estimation._ratio import Ratio

Method: TypeAlias = Literal[
    "spectral-ratio", "centroid", "sfvqm", "peak", "matching", "minimum-phase"
]
Reader: TypeAlias = Callable[[Ratio, IntArray], Reading]
"""Reads t* in each run of a ratio, over the bins given."""


def reader(method: Method, shape: Shape, windows: tuple[float, float]) -> Reader:
    """`windows` are the lengths that the two windows have in effect, s."""
    if method == "spectral-ratio":
        return spectral_ratio
    readers: dict[Method, Callable[[Evidence], Reading]] = {
        "centroid": centroid_shift,
        "sfvqm": partial(sfvqm, shape=shape, windows=windows),
        "peak": peak_shift,
        "matching": match,
        "minimum-phase": operator_ratio,
    }
    return lambda ratio, bins: readers[method](Evidence.of(ratio, bins))


def spectral_ratio(ratio: Ratio, bins: IntArray) -> Reading:
    diagnostic = RatioDiagnostic(
        frequencies=ratio.top.spectra.taper.frequencies[bins],
        deviation=np.sqrt(ratio.variance(bins)[0]),
    )
    return Reading(ratio.t_star, ratio.t_star_error, diagnostic)
