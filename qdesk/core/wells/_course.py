"""Positions along a hole from a deviation survey."""

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import FloatArray
from qdesk.core._errors import InputError


def minimum_curvature(
    depths: ArrayLike, inclination: ArrayLike, azimuth: ArrayLike, *, at: ArrayLike | None = None
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Distance down, east and north from the first station, m, with an arc between stations.

    An arc of length L that turns by b, from the direction t1 to t2, advances by
    L (t1 + t2) tan(b/2) / b. Beyond the stations the hole runs straight on.

    Parameters
    ----------
    depths
        Measured depth of each station, m, increasing.
    inclination, azimuth
        From the vertical, and clockwise from north, in radians.
    at
        The measured depths to give positions at; by default the stations'.
    """
    depths, inclination, azimuth = _stations(depths, inclination, azimuth)
    lean = np.sin(inclination)
    tangents = np.stack([np.cos(inclination), lean * np.sin(azimuth), lean * np.cos(azimuth)], -1)
    following = np.concatenate([tangents[1:], tangents[-1:]])
    apart, along = (np.linalg.norm(following + sign * tangents, axis=-1) for sign in (-1, 1))
    if (along < 1e-6).any():
        raise InputError("The hole turns straight back between two stations. Check the angles.")
    turns, lengths = 2 * np.arctan2(apart, along), np.append(np.diff(depths), 1.0)
    # Unit vectors towards the centre of each arc; zero where the hole is straight.
    inward = following - tangents * np.cos(turns)[:, None]
    inward /= np.maximum(np.linalg.norm(inward, axis=-1, keepdims=True), 1e-300)

    def advance(station: np.ndarray, distance: FloatArray) -> FloatArray:
        turn = (turns[station] * np.maximum(distance, 0) / lengths[station])[..., None]
        ahead, aside = np.sinc(turn / np.pi), np.sin(turn / 2) * np.sinc(turn / (2 * np.pi))
        return distance[..., None] * (tangents[station] * ahead + inward[station] * aside)

    steps = advance(np.arange(depths.size), lengths)
    wanted = depths if at is None else np.asarray(at, np.float64)
    above = (np.searchsorted(depths, wanted, side="right") - 1).clip(min=0)
    position = (np.cumsum(steps, axis=0) - steps)[above] + advance(above, wanted - depths[above])
    return position[..., 0], position[..., 1], position[..., 2]


def _stations(*columns: ArrayLike) -> list[FloatArray]:
    arrays: list[FloatArray] = [np.asarray(x, np.float64) for x in columns]
    depths, inclination, azimuth = arrays
    if (
        depths.ndim != 1
        or not depths.size
        or not depths.shape == inclination.shape == azimuth.shape
    ):
        raise InputError("Give a depth, an inclination and an azimuth for each station.")
    if not np.isfinite(arrays).all() or (np.diff(depths) <= 0).any():
        raise InputError("The stations must be complete, and their depths must increase.")
    if (inclination < 0).any() or (inclination > np.pi).any():
        raise InputError("Inclination must lie between 0° and 180°. Check the column and its unit.")
    return arrays
