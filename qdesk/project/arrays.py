"""Read-only arrays inside project items."""

from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray
from pydantic import PlainSerializer, PlainValidator, SerializationInfo, ValidationInfo

from qdesk.project.declaration import Frozen


def _accept(value: Any, info: ValidationInfo) -> NDArray[Any]:
    """Take an array, or, while a project loads, the name of one in its archive."""
    array = np.array(info.context(value) if isinstance(value, str) and info.context else value)
    if array.dtype.kind not in "iuf":
        raise ValueError("not an array of numbers")
    array.setflags(write=False)
    return array


def _store(array: NDArray[Any], info: SerializationInfo) -> str:
    return info.context(array)  # type: ignore[misc]


Array = Annotated[NDArray[Any], PlainValidator(_accept), PlainSerializer(_store, when_used="json")]


class Arrays(Frozen):
    """A value made of arrays, compared by their contents."""

    def __eq__(self, other: object) -> bool:
        if self is other or type(other) is not type(self):
            return self is other
        return all(np.array_equal(array, getattr(other, name)) for name, array in self)

    def __hash__(self) -> int:
        return hash(tuple(array.shape for _, array in self))
