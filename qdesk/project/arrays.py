"""Read-only arrays inside project items."""

from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray
from pydantic import PlainSerializer, PlainValidator, SerializationInfo, ValidationInfo

from qdesk.project.declaration import Frozen


def _accept(value: Any, info: ValidationInfo) -> NDArray[Any]:
    """Take an array, or, while a project loads, the name of one in its archive."""
    array = info.context(value) if isinstance(value, str) and info.context else value
    # An array that is already frozen is shared, so that an edited copy compares at a glance.
    if not isinstance(array, np.ndarray) or array.flags.writeable or array.base is not None:
        array = np.array(array)
    if array.dtype.kind not in "iuf":
        raise ValueError("not an array of numbers")
    array.setflags(write=False)
    return array


def _store(array: NDArray[Any], info: SerializationInfo) -> str:
    return info.context(array)  # type: ignore[misc]


Array = Annotated[NDArray[Any], PlainValidator(_accept), PlainSerializer(_store, when_used="json")]


class Arrays(Frozen):
    """A value that holds arrays. They are compared by their contents, and hashed by their shape."""

    def __eq__(self, other: object) -> bool:
        if self is other or type(other) is not type(self):
            return self is other
        return all(_same(value, getattr(other, name)) for name, value in self)

    def __hash__(self) -> int:
        return hash(tuple(x.shape if isinstance(x, np.ndarray) else x for _, x in self))


def _same(first: Any, second: Any) -> bool:
    if first is second:
        return True
    if isinstance(first, np.ndarray) and isinstance(second, np.ndarray):
        return np.array_equal(first, second, equal_nan=True)
    return type(first) is type(second) and first == second
