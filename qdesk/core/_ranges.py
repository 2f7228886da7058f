"""A measured 1/Q with its 90% range, and the Q that follows from it."""

import math
from dataclasses import dataclass


@dataclass(frozen=True, eq=False, kw_only=True)
class RangedQ:
    inverse_q: float
    inverse_q_low: float
    inverse_q_high: float

    @property
    def resolved(self) -> bool:
        """Whether the whole range of 1/Q lies above zero."""
        return self.inverse_q_low > 0

    @property
    def q(self) -> float:
        """Q; NaN unless resolved."""
        return 1 / self.inverse_q if self.resolved else math.nan

    @property
    def q_low(self) -> float:
        """The lower end of the range of Q, which often exists when Q is not resolved."""
        return 1 / self.inverse_q_high if self.inverse_q_high > 0 else math.nan

    @property
    def q_high(self) -> float:
        """The upper end of the range of Q; NaN unless resolved."""
        return 1 / self.inverse_q_low if self.resolved else math.nan
