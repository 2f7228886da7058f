"""Writing the shots of a VSP as a new SEG-Y file."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core import FloatArray, Section
from qdesk.io.segy._create import write_segy
from qdesk.io.segy._fields import Field, Trace

_SHOT, _CHANNEL, _ELEVATION, _SOURCE_DEPTH = Field(9), Field(13), Field(41), Field(49)
_DEPTH_SCALAR = Field(69, "h")
_VERTICAL = 12  # and the two horizontals follow
_CENTIMETRES = 100


def write_vsp(
    path: Path,
    samples: FloatArray,
    *,
    interval: float,
    depths: FloatArray,
    sources: FloatArray,
    well: ArrayLike = (0.0, 0.0),
    start: float = 0.0,
    source_depth: float = 0.0,
    first_shot: int = 1,
    notes: Sequence[str] = (),
) -> None:
    """Write `(shot, level, component, sample)` with the standard's headers.

    `sources` holds the x and y of each shot, m, and `well` those of all levels or of each.
    Depths are written as negative elevations.
    """
    shot, level, component = np.indices(samples.shape[:3]).reshape(3, -1)
    x, y = sources[shot].T
    east, north = np.broadcast_to(well, (depths.size, 2))[level].T
    heights = {_ELEVATION: -depths[level], _SOURCE_DEPTH: source_depth}
    fields = {field: np.rint(_CENTIMETRES * np.asarray(z)) for field, z in heights.items()}
    write_segy(
        path,
        Section(samples.reshape(shot.size, -1), interval, start),
        x=east,
        y=north,
        sources=(x, y),
        offsets=np.rint(np.hypot(x - east, y - north)).astype(np.int64),
        notes=notes,
        fields={
            _SHOT: shot + first_shot,
            _CHANNEL: level + 1,
            Trace.KIND: _VERTICAL + component,
            _DEPTH_SCALAR: -_CENTIMETRES,
            **fields,
        },
    )
