"""A well matched to seismic."""

from typing import Literal

from qdesk.project.items._base import References
from qdesk.project.items._seismic import Interpretation
from qdesk.project.items._wells import Well
from qdesk.project.settings.phase_q import PhaseQSettings
from qdesk.project.settings.tie import TieSettings


class Tie(Interpretation):
    """A well tied to a seismic. It goes when either of them does."""

    noun = "tie"
    heading = "Ties"

    kind: Literal["tie"] = "tie"
    well: str
    settings: TieSettings = TieSettings()
    phase_q: PhaseQSettings = PhaseQSettings()

    @property
    def parents(self) -> References:
        return (*super().parents, (Well, self.well))
