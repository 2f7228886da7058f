"""The travel time of the direct wave to every level."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from scipy import fft

from qdesk.core._arrays import ComplexArray, FloatArray, IntArray, cut, cut_between, finite
from qdesk.core._tapers import fade_in
from qdesk.core.vsp._arrivals import analytic, follow_arrival, from_neighbours, strongest_spectrum
from qdesk.core.vsp._shot import Shot

Feature: TypeAlias = Literal["peak", "onset"]

_FINE = 8  # points per sample at which the wavelet's shape is read
_LEAST_LIKENESS = 0.5
_LEAST_CONTRAST = 2.2  # of the arrival's envelope over the level's quiet part
_FEWEST_TO_COMPARE = 6
_BASELINE_SAMPLES = 200
_LEAST_LOBE = 0.1  # of the main one
_SYMMETRIC, _TAILED = 0.04, 0.15  # skews of the envelope
_FLANK = 1.2  # an envelope that grows by more in half a period is the flank of something else


@dataclass(frozen=True, eq=False)
class FirstBreaks:
    """When the direct wave reaches each level.

    Parameters
    ----------
    times
        Travel time to each level, s; NaN where there is no arrival.
    feature
        What the times mark: the main `peak` (or trough) of a zero-phase wavelet, or the `onset`
        of a causal one.
    lag
        From a first break to the middle of the arrival's energy, s.
    period
        The arrival's dominant period, s.
    """

    times: FloatArray
    feature: Feature
    lag: float
    period: float

    @property
    def centres(self) -> FloatArray:
        """Where to centre a window on each level's arrival, s."""
        return self.times + self.lag


def pick_first_breaks(shot: Shot, *, feature: Feature | None = None) -> FirstBreaks:
    """Pick the direct arrival on all components together, to a fraction of a sample.

    The first event that runs down the well is found on the total envelope. Each level's motion
    along its own axis is then timed against the stack of all levels, so that neither polarity,
    tool rotation nor the loss of high frequencies moves a pick. With dispersion the times are
    those of the dominant frequency.

    Parameters
    ----------
    feature
        None takes the peak if the wavelet nearest the source is nearly zero-phase, else the onset.
    """
    times = np.full(shot.level_count, np.nan)
    samples = finite(shot.samples)
    # Not the mean: a one-sided pulse shifts that, and a step at the start passes for an event.
    sparse = samples[..., :: max(shot.sample_count // _BASELINE_SAMPLES, 1)]
    samples = samples - np.median(sparse, axis=2, keepdims=True)
    sizes = abs(samples).max(axis=(1, 2))
    live = np.flatnonzero(sizes)
    if not live.size or shot.sample_count < 16:
        return FirstBreaks(times, feature or "peak", 0.0, 8 * shot.interval)
    samples, depths = samples[live] / sizes[live, None, None], shot.depths[live]
    frequencies, power = strongest_spectrum(samples - samples.mean(axis=2, keepdims=True))
    cycles = float(np.average(frequencies, weights=power**2 + 1e-30))
    period = float(np.clip(1 / max(cycles, 1e-6), 3, shot.sample_count / 4))

    signal = analytic(samples, period)
    envelope = np.sqrt((signal.real**2 + signal.imag**2).sum(axis=1))
    steps = np.hypot(np.diff(depths), np.diff(shot.offsets[live])) / shot.interval
    rough = _mended(follow_arrival(envelope, steps, period), envelope, depths, period)
    axes = _axes(signal, rough, period)
    places, signs, likeness = _align(np.einsum("lc,lcs->ls", axes, signal), rough, period)
    contrast = envelope[np.arange(live.size), rough] / (np.quantile(envelope, 0.3, axis=1) + 1e-30)
    good = (likeness > _LEAST_LIKENESS) & (contrast > _LEAST_CONTRAST)
    good &= rough < shot.sample_count - period / 2  # or the record ends before the arrival does
    if not good.any():
        return FirstBreaks(times, feature or "peak", 0.0, period * shot.interval)

    nearest = np.flatnonzero(good)[np.argsort(shot.distances[live][good])]
    nearest = nearest[: max(nearest.size // 5, 5)]
    traces = np.einsum("lc,lcs->ls", (axes * signs[:, None])[nearest], samples[nearest])
    feature, mark, middle = _read_wavelet(traces, places[nearest], period, feature)
    times[live[good]] = shot.start + (places[good] + mark) * shot.interval
    return FirstBreaks(times, feature, (middle - mark) * shot.interval, period * shot.interval)


def _mended(places: IntArray, envelope: FloatArray, depths: FloatArray, period: float) -> IntArray:
    """With each lone stray put where its neighbours expect it, if there is an event there."""
    if places.size < _FEWEST_TO_COMPARE:
        return places
    expected = from_neighbours(places.astype(np.float64), depths)
    before, after = np.diff(places, prepend=places[1]), np.diff(places, append=places[-2])
    # A bend in the arrival also departs from the line, but does not turn back.
    stray = (abs(places - expected) > 0.6 * period) & (before * after < 0)
    stray[[0, -1]] &= abs(places - expected)[[0, -1]] > 3 * period
    inside = (expected >= 0) & (expected <= places.max())
    # Just above a fast layer a far shot's arrival does turn back, and then nothing is there.
    reach, near = round(period / 2), np.rint(expected).astype(np.int64)
    around = cut(envelope, np.arange(places.size), near - reach, 2 * reach + 1)
    event = around[:, reach] > np.maximum(around[:, 0], around[:, -1]) / _FLANK
    return np.where(stray & inside & event, near, places)


def _axes(signal: ComplexArray, places: IntArray, period: float) -> FloatArray:
    """The direction of each level's motion, `(level, component)`, of either sign."""
    levels, components, _ = signal.shape
    reach, rows = round(period / 2), np.arange(levels * components)
    first = np.repeat(places - reach, components)
    windows = cut(signal.real.reshape(rows.size, -1), rows, first, 2 * reach + 1)
    windows = windows.reshape(levels, components, -1)
    return np.linalg.eigh(windows @ windows.transpose(0, 2, 1))[1][:, :, -1]


def _align(
    signal: ComplexArray, rough: IntArray, period: float
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Each level's place in samples, its polarity, and its correlation with the stack."""
    from scipy import ndimage  # slow to load

    rows, reach = np.arange(len(signal)), round(1.25 * period)
    lags = np.arange(-reach, reach + 1)
    taper = fade_in(2 - 2 * abs(lags) / (reach + 1))

    def windows(places: FloatArray) -> ComplexArray:
        real, imaginary = (
            cut_between(part, rows, places - reach, lags.size)
            for part in (signal.real, signal.imag)
        )
        tapered = (real + 1j * imaginary) * taper
        return tapered / (np.linalg.norm(tapered, axis=1)[:, None] + 1e-30)

    places = rough.astype(np.float64)
    found = windows(places)
    pilot = found[(abs(found @ found[:: max(rows.size // 16, 1)].conj().T)).sum(axis=1).argmax()]
    turn = abs(np.angle(np.vdot(pilot[:-1], pilot[1:]))) or 2 * np.pi / period
    # Dispersion turns the phase slowly down the well; a reversed trace turns it by half a cycle.
    match = found @ pilot.conj()
    drift = np.unwrap(np.angle(ndimage.uniform_filter1d(match**2, 7))) / 2
    drift -= np.pi * np.round(np.median(drift) / np.pi)
    turned = match * np.exp(-1j * drift)
    signs = np.where(turned.real < 0, -1.0, 1.0)
    places -= (drift + np.angle(turned * signs)) / turn
    for _ in range(4):
        found = windows(places) * signs[:, None]
        pilot = found.mean(axis=0)
        match = found @ pilot.conj() / (np.linalg.norm(pilot) + 1e-30)
        places -= np.angle(match) / turn
    return places, signs, abs(match)


def _read_wavelet(
    traces: FloatArray, places: FloatArray, period: float, feature: Feature | None
) -> tuple[Feature, float, float]:
    """The feature, where it lies and where the energy does, in samples after the places."""
    reach = round(3 * period)
    windows = cut_between(traces, np.arange(len(traces)), places - reach, 2 * reach)
    stack = np.mean(windows / (np.linalg.norm(windows, axis=1)[:, None] + 1e-30), axis=0)
    signal = fft.ifft(fft.rfft(stack - np.median(stack[:reach])), stack.size * _FINE)
    lags = np.arange(signal.size) / _FINE - reach
    near = abs(lags) <= period
    wave, envelope = signal.real, abs(signal)
    peak, middle = (int((abs(x) * near).argmax()) for x in (wave, envelope))
    wave = wave / (wave[peak] or 1)
    span = round(period * _FINE)
    if feature is None:
        feature = (
            "peak" if _is_zero_phase(wave, peak, _skew(envelope, middle, span), span) else "onset"
        )
    if feature == "peak":
        return "peak", lags[peak], lags[middle]
    return "onset", _onset(wave, peak, span) / _FINE - reach, lags[middle]


def _skew(envelope: FloatArray, middle: int, period: int) -> float:
    """0 for an envelope that falls as it rose, and 1 for one that is all tail."""
    steps = np.arange(1, 3 * period // 2)
    before, after = (envelope.take(middle + x, mode="clip").sum() for x in (-steps, steps))
    return float((after - before) / (after + before + 1e-30))


def _is_zero_phase(wave: FloatArray, peak: int, skew: float, period: int) -> bool:
    """Whether the source was, although dispersion has since turned the wave's phase.

    That enlarges the lobe ahead of the main one, and hardly skews the envelope. A causal wavelet
    has either no such lobe or a long tail.
    """
    lead = max(-wave[peak - period : peak].min(), 0)
    trail = -wave[peak : peak + period].min()
    if lead < _LEAST_LOBE:
        return bool(trail < _LEAST_LOBE and abs(skew) < _SYMMETRIC)
    return bool(0.4 * trail < lead < 0.85 and skew < _TAILED)


def _onset(wave: FloatArray, peak: int, period: int) -> float:
    """Where the tangent at the steepest rise of the first lobe meets zero."""
    first = max(peak - 3 * period // 2, 0)
    noise = wave[: max(first, 1)].std()
    rising = first + int((abs(wave[first : peak + 1]) >= min(max(0.2, 5 * noise), 1)).argmax())
    lobe = wave * np.sign(wave[rising])
    slope = np.gradient(lobe)
    crest = rising + int((slope[rising:] <= 0).argmax())
    foot = max(crest - period // 2, 0)
    steepest = foot + int(slope[foot : crest + 1].argmax())
    if slope[steepest] <= 0:
        return foot
    return steepest - min(float(lobe[steepest] / slope[steepest]), period / 2)
