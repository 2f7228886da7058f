"""Properties that may be one number or a whole log."""

from dataclasses import dataclass, fields
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import FloatArray

Values: TypeAlias = float | FloatArray

quietly = np.errstate(all="ignore")
"""Decorates a formula in which a wild sample is to give NaN and no warning."""


def floats(*values: ArrayLike) -> tuple[FloatArray, ...]:
    return tuple(np.asarray(each, np.float64) for each in values)


@dataclass(frozen=True, eq=False)
class Properties:
    """Holds its fields as numpy values, so that dividing by zero raises nothing."""

    def __post_init__(self) -> None:
        for each in fields(self):
            object.__setattr__(self, each.name, floats(getattr(self, each.name))[0][()])
