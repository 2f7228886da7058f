"""A vertical seismic profile."""

from collections.abc import Sequence
from typing import Annotated, Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, model_validator

from qdesk.project.arrays import Array, Arrays
from qdesk.project.items._base import DataFile, InputFile, Item, References
from qdesk.project.items._wells import Well
from qdesk.project.settings.vsp import RecordSettings, VspReadingSettings, VspSettings
from qdesk.project.settings.vsp_hodogram import HodogramSettings
from qdesk.project.settings.vsp_inversion import VspInversionSettings
from qdesk.project.settings.vsp_processing import ProcessingSettings
from qdesk.project.settings.vsp_q import VspQSettings


def _no_traces() -> Array:
    return np.zeros(0, np.int64)


class TraceEdits(Arrays):
    """What the user did to single traces. They count from 0 through all files of the VSP."""

    killed: Array = Field(default_factory=_no_traces)
    flipped: Array = Field(default_factory=_no_traces)
    picked: Array = Field(default_factory=_no_traces)
    """A trace of each level whose first break the user gave, in rising order."""
    times: Array = Field(default_factory=lambda: np.zeros(0))
    """Those first breaks, s. NaN leaves the level without one."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.picked.ndim != 1 or self.picked.shape != self.times.shape:
            raise ValueError("the first breaks and their traces differ in number")
        return self

    def marking(self, mark: Literal["killed", "flipped"], traces: ArrayLike, on: bool) -> Self:
        change = np.union1d if on else np.setdiff1d
        return self.but(**{mark: change(getattr(self, mark), np.asarray(traces, np.int64))})

    def picking(self, traces: ArrayLike, times: ArrayLike) -> Self:
        picked, latest = np.unique(np.append(traces, self.picked), return_index=True)
        return self.but(picked=picked.astype(np.int64), times=np.append(times, self.times)[latest])

    def unpicking(self, traces: ArrayLike) -> Self:
        """With those levels left to the automatic picker again."""
        kept = ~np.isin(self.picked, traces)
        return self.but(picked=self.picked[kept], times=self.times[kept])


class Vsp(Item):
    """The shots recorded down one well. Their samples stay in their files."""

    noun = "VSP"
    heading = "VSPs"

    kind: Literal["vsp"] = "vsp"
    files: Annotated[tuple[DataFile, ...], Field(min_length=1)]
    reading: VspReadingSettings = VspReadingSettings()
    settings: VspSettings = VspSettings()
    display: RecordSettings = RecordSettings()
    hodogram: HodogramSettings = HodogramSettings()
    q: VspQSettings = VspQSettings()
    processing: ProcessingSettings = ProcessingSettings()
    edits: TraceEdits = Field(default_factory=TraceEdits)
    inversion: VspInversionSettings = VspInversionSettings()
    breaks_from: InputFile | None = None

    @property
    def uses(self) -> References:
        return ((Well, self.settings.well),)

    @property
    def data_files(self) -> tuple[DataFile, ...]:
        return self.files

    def with_data_files(self, files: Sequence[DataFile]) -> Self:
        return self.but(files=tuple(files))

    def forgetting(self, item_id: str) -> Self:
        used = self.settings.well == item_id
        return self.but(settings=self.settings.but(well=None)) if used else self
