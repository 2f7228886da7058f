"""Parting the downgoing waves of a shot from the upgoing."""

from dataclasses import replace
from typing import Literal, TypeAlias

import numpy as np
from scipy import fft

from qdesk.core._arrays import BoolArray, ComplexArray, FloatArray, cut_between
from qdesk.core._errors import InputError
from qdesk.core.vsp._shot import Shot, per_level

Separation: TypeAlias = Literal["median", "f-k"]

_LEAST_LEVELS = 3
_BEFORE, _AFTER = 0.75, 1.25
"""Periods around a first break that hold the direct wave, whether its onset or peak was picked."""
_TRIM = 0.2
"""The most that a pick is moved to line its wave up with the neighbours', in periods."""
_FAINT = 1e-3
"""The share of the direct wave's energy below which a component's gain is not fitted."""
_END_LEVELS = 5
_FAN_EDGE = 0.5
"""The share of the gap between the two waves' wavenumbers over which the filter turns."""
_MOST_GRID_A_LEVEL = 8
_STRAIGHT = 0.2
"""Turns interpolation linear where a gap cannot tell the two waves apart."""


def separate_waves(
    shot: Shot, first_breaks: FloatArray, *, method: Separation = "median", levels: int = 13
) -> tuple[Shot, Shot]:
    """The downgoing and the upgoing field, which add up to the shot.

    The traces are lined up on their first breaks and balanced. What they then have in common is
    downgoing. Dead traces take no part and stay dead. Levels may be unevenly spaced.

    Parameters
    ----------
    shot
        With its horizontal components, if any, turned to the same directions at every level.
    first_breaks
        Of each level, s. A missing one, NaN, is interpolated.
    method
        A running median keeps what is parallel to the first breaks. The f-k filter also keeps
        slower downgoing waves, such as converted S, but smears bad traces.
    levels
        How many the median spans.
    """
    if method not in {"median", "f-k"}:
        raise InputError(f"Waves are separated by median or f-k, not {method!r}.")
    if levels < _LEAST_LEVELS:
        raise InputError(f"A median needs at least {_LEAST_LEVELS} levels, not {levels}.")
    shot = replace(shot, samples=np.nan_to_num(shot.samples, posinf=0, neginf=0))
    live, picks = shot.live, filled_picks(shot, first_breaks)
    if live.any(axis=1).sum() < _LEAST_LEVELS:
        raise InputError(f"Separating waves needs at least {_LEAST_LEVELS} live levels.")
    period = dominant_period(shot, picks) / shot.interval
    lead, count = round(_BEFORE * period), round((_BEFORE + _AFTER) * period)
    at = (picks - shot.start) / shot.interval
    at = at + _trims(shot.samples, at - lead, count, live).clip(-_TRIM * period, _TRIM * period)

    latest = int(np.ceil(at.max())) + lead
    size = fft.next_fast_len(shot.sample_count + latest - int(at.min()) + count, real=True)
    flat = _delayed(shot.samples, latest - at, size)
    direct = np.arange(latest - lead, latest - lead + count) % size
    strength = np.sqrt((flat[..., direct].astype(np.float64) ** 2).sum(axis=(1, 2)))
    live = live & (strength > 0)[:, None]
    strength = np.where(strength > 0, strength, 1).astype(np.float32)[:, None, None]
    flat /= strength

    common = np.zeros_like(flat)
    for component, rows in enumerate(live.T):
        if rows.any():
            traces = flat[rows, component]
            common[rows, component] = (
                _running_median(traces, levels // 2)
                if method == "median"
                else _fan(traces, shot.depths[rows], _opposition(shot, picks) / shot.interval)
            )
    # The angle of the ray shares the direct wave out differently at each level.
    model, rest = common[..., direct], (flat - common)[..., direct]
    gain = 1 + (model * rest).sum(axis=2) / ((model**2).sum(axis=2) + _FAINT)
    down = _delayed(common * gain[..., None] * strength, at - latest, size)
    down = down[..., : shot.sample_count]
    return replace(shot, samples=down), replace(shot, samples=shot.samples - down)


def filled_picks(shot: Shot, first_breaks: FloatArray) -> FloatArray:
    """A time for every level. One with no pick on the record takes its neighbours' velocity."""
    picks = per_level(shot, first_breaks)
    if not (known := (picks >= shot.start) & (picks <= shot.end)).any():
        raise InputError("The shot has no first breaks. Pick some on its records.")
    distances = np.maximum(shot.distances, 1e-3)
    slowness = np.interp(shot.depths, shot.depths[known], (picks / distances)[known])
    return np.where(known, picks, (slowness * distances).clip(shot.start, shot.end))


def dominant_period(shot: Shot, picks: FloatArray) -> float:
    """Of the waves around the first breaks, s."""
    count = max(round(0.16 / shot.interval), 16)
    windows = _windows(shot.samples, (picks - shot.start) / shot.interval - count * 0.4, count)
    windows = windows.astype(np.float64) - windows.mean(axis=2, keepdims=True)
    power = (abs(fft.rfft(windows * np.hanning(count), 4 * count)) ** 2).sum(axis=1)
    weight = (power / power.max(axis=1, keepdims=True).clip(1e-300)).mean(axis=0) ** 2
    if not weight.any():
        raise InputError("The records are silent at the first breaks. Pick them again.")
    return float(weight.sum() / (weight @ fft.rfftfreq(4 * count, shot.interval)))


def _windows(samples: FloatArray, first: FloatArray, count: int) -> FloatArray:
    levels, components, length = samples.shape
    rows = np.arange(levels * components)
    cut = cut_between(samples.reshape(-1, length), rows, first.repeat(components), count)
    return cut.reshape(levels, components, count)


def _trims(samples: FloatArray, first: FloatArray, count: int, live: BoolArray) -> FloatArray:
    """Samples by which each direct wave lags its neighbours'. Picks are seldom that exact."""
    rows, trims = live.any(axis=1), np.zeros(first.size)
    for _ in range(2):
        waves = _windows(samples[rows], (first + trims)[rows], count).astype(np.float64)
        waves /= np.sqrt((waves**2).sum(axis=(1, 2), keepdims=True)).clip(1e-300)
        pilot = _running_median(waves.reshape(len(waves), -1), 4).reshape(waves.shape)
        slope = np.gradient(pilot, axis=2)
        lag = ((pilot - waves) * slope).sum(axis=(1, 2)) / (slope**2).sum(axis=(1, 2)).clip(1e-12)
        trims[rows] += lag.clip(-count / 8, count / 8)
    return trims


def _delayed(samples: FloatArray, delays: FloatArray, size: int) -> FloatArray:
    """Each level later by any number of samples, round a circle of `size`."""
    ramp = np.exp(-2j * np.pi * np.outer(delays, fft.rfftfreq(size))).astype(np.complex64)
    return np.asarray(fft.irfft(fft.rfft(samples, size) * ramp[:, None], size))


def _running_median(traces: FloatArray, reach: int) -> FloatArray:
    """Over the traces within `reach` of each; the span shrinks at the ends."""
    medians = np.empty_like(traces)
    for row in range(len(traces)):
        ranked = np.sort(traces[max(row - reach, 0) : row + reach + 1].T, axis=1)
        count = ranked.shape[1]
        medians[row] = (ranked[:, count // 2] + ranked[:, (count - 1) // 2]) / 2
    return medians


def _opposition(shot: Shot, picks: FloatArray) -> float:
    """The vertical slowness of upgoing P once the first breaks are flat, s/m."""
    down = abs(picks[-1] - picks[0]) / max(float(np.ptp(shot.depths)), 1e-3)
    # A far shot's direct wave arrives nearly level, but its reflections do not.
    return float(down + max(down, picks[-1] / max(shot.distances[-1], 1e-3) / 2))


def _fan(traces: FloatArray, depths: FloatArray, opposition: float) -> FloatArray:
    """Keep the wavenumbers that lie nearer to the flat wave's than to the upgoing wave's.

    Nearness is taken round the circle, so an aliased upgoing wave is still rejected.
    `opposition` is in samples per metre.
    """
    steps, height = np.diff(depths), float(np.ptp(depths))
    if height == 0:
        return np.broadcast_to(traces.mean(axis=0), traces.shape)
    count = min(round(height / np.median(steps[steps > 0])), _MOST_GRID_A_LEVEL * depths.size) + 1
    grid = np.linspace(depths[0], depths[-1], count)
    upgoing = fft.rfftfreq(traces.shape[1]) * opposition
    even = _resampled(fft.rfft(traces), depths, grid, upgoing)
    # Beyond the ends the flat wave carries on, and blends from the deepest to the shallowest.
    ends = np.median([traces[-_END_LEVELS:], traces[:_END_LEVELS]], axis=1)
    blend = (1 - np.cos(np.linspace(0, np.pi, fft.next_fast_len(2 * count) - count))) / 2
    beyond = np.column_stack([1 - blend, blend]) @ fft.rfft(ends)
    spectrum = fft.fft(np.vstack([even, beyond], dtype=np.complex64), axis=0)

    def apart(cycles: FloatArray) -> FloatArray:
        return np.asarray(abs(cycles - np.round(cycles)))

    wavenumber, opposite = fft.fftfreq(len(spectrum))[:, None], upgoing * (grid[1] - grid[0])
    side = (apart(wavenumber - opposite) - apart(wavenumber)) / apart(opposite).clip(1e-9)
    passed = (1 + np.sin(np.pi / 2 * (side / _FAN_EDGE).clip(-1, 1))) / 2
    passed[0] = 1
    kept = fft.ifft(spectrum * passed.astype(np.float32), axis=0)[:count]
    return np.asarray(fft.irfft(_resampled(kept, grid, depths, 0 * upgoing), traces.shape[1]))


def _resampled(
    spectra: ComplexArray, depths: FloatArray, wanted: FloatArray, wavenumbers: FloatArray
) -> ComplexArray:
    """Between two levels, as the sum of a flat wave and one of the given cycles per metre."""
    upper = (np.searchsorted(depths, wanted, "right") - 1).clip(0, depths.size - 2)
    gone, gap = (wanted - depths[upper])[:, None], np.diff(depths)[upper, None].clip(1e-6)
    part, whole = (
        np.exp((2j * np.pi * x * wavenumbers).astype(np.complex64)) - 1 for x in (gone, gap)
    )
    share = (part * whole.conj() + _STRAIGHT * gone / gap) / (abs(whole) ** 2 + _STRAIGHT)
    return np.asarray(spectra[upper] + share * (spectra[upper + 1] - spectra[upper]))
