"""What all items share."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, ClassVar, Self, TypeAlias

from pydantic import Field

from qdesk.project.declaration import Frozen

Colour = Annotated[str, Field(pattern=r"^#[0-9a-f]{6}$")]
References: TypeAlias = tuple[tuple[type["Item"], str | None], ...]
"""Kinds and ids. None is no reference."""


class InputFile(Frozen):
    """A file whose content was copied into the project, so that a report can name it."""

    name: str
    fingerprint: str


class DataFile(Frozen):
    """A file whose samples stay where they are."""

    path: Path
    fingerprint: str


class Item(Frozen):
    """Anything listed in the project tree."""

    noun: ClassVar[str]
    heading: ClassVar[str]

    kind: str
    id: str
    name: str

    @property
    def owner(self) -> str:
        """The id of the seismic or well that this is, or belongs to."""
        return self.id

    @property
    def picked_on(self) -> str:
        """The id of the seismic whose horizons its levels may follow."""
        return self.owner

    @property
    def parents(self) -> References:
        """The items that it cannot outlive."""
        return ()

    @property
    def uses(self) -> References:
        """Other items that it needs until it is told to forget them."""
        return ()

    @property
    def data_files(self) -> tuple[DataFile, ...]:
        return ()

    def with_data_files(self, files: Sequence[DataFile]) -> Self:
        """With others in their place, one for one."""
        return self

    def forgetting(self, item_id: str) -> Self:
        """With no reference to an item that is going, whose id the next new item may take."""
        return self
