"""Following a waveform from trace to trace. Positions here are fractional sample indices."""

import math
from collections.abc import Iterable

import numpy as np

from qdesk.core._arrays import FloatArray
from qdesk.core.horizons._events import Event, event_offsets

_PHASES = 4  # trial positions per sample
_MEMORY = 8  # traces that the pilot waveform, the dip and the usual correlation average over
_MOST_MISSES = 3  # live traces in a row that may fail to match, as in a burst of noise
_LONGEST_GAP = 40  # dead traces in a row; beyond this the dip no longer predicts the cycle
_ANCHOR_EVERY = 8
# A match fails when its misfit, 1 - correlation, exceeds the usual one by this factor and margin.
_MISFIT_FACTOR, _MISFIT_MARGIN = 2.5, 0.16


class Follower:
    """Matches each trace against a running average of the waveform on the traces behind it.

    The search is too short to reach the next cycle, so a larger step ends the track.
    """

    def __init__(
        self, samples: FloatArray, period: float, window: float, step: float, least: float
    ) -> None:
        """Lengths are in samples; `least` is the lowest correlation to accept."""
        self._samples, self._period, self._least = samples, period, least
        self._step = max(round(step * _PHASES), 2)
        self._half = max(round(window / 2), 3)
        stride = max(int(period / 8), 1)  # oversampled data need not be compared at every sample
        lags = np.arange(-(self._half // stride), self._half // stride + 1) * stride
        self._centre = self._step + _PHASES
        trials = np.arange(-self._centre, self._centre + 1) / _PHASES
        # Interpolating through a low-pass filter keeps noise above the signal out of the match.
        cutoff = min(2 * 2.4 / period, 1.0)
        support = 3 / cutoff
        self._reach = math.ceil(self._half + trials[-1] + support)
        distance = np.arange(-self._reach, self._reach + 1) - (trials[:, None] + lags)[..., None]
        lowpass = (
            np.sinc(cutoff * distance) * np.sinc(distance / support) * (abs(distance) < support)
        )
        emphasis = np.cos(0.5 * np.pi * lags / (self._half + 1))[:, None] ** 0.5
        self._bank = (lowpass * emphasis).reshape(-1, distance.shape[-1]).astype(np.float32)
        self._lag_count, self._stride = lags.size, stride

    def follow(
        self, trace: int, position: float, event: Event, onward: Iterable[int]
    ) -> dict[int, float]:
        """Positions of the seed's event on the `onward` traces, as far as it can be followed."""
        picks: dict[int, float] = {}
        trials = self._trials(trace, round(position))
        if trials is None:
            return picks
        pilot = _unit(trials[self._centre + round((position - round(position)) * _PHASES)])
        anchor = self._event_in(pilot, event)
        dip, usual, drift, misses, last = 0.0, 1.0, 0.0, 0, trace
        for current in onward:
            gap = abs(current - last)
            if misses > _MOST_MISSES or gap > _LONGEST_GAP:
                break
            expected = position + dip * gap
            trials = self._trials(current, round(expected))
            if trials is None:
                continue
            match = self._match(trials, pilot, expected)
            # A single seed trace makes a noisy pilot, so the first matches may be poorer.
            least = self._least * min(1.0, 0.8 + 0.05 * len(picks))
            if match is None or match[1] < max(least, 1 - _MISFIT_FACTOR * usual - _MISFIT_MARGIN):
                misses += 1
                continue
            found, correlation, waveform = match
            weight = max(1 / (len(picks) + 2), 1 / _MEMORY)
            dip += weight * ((found - position) / gap - dip)
            usual += (weight if picks else 1) * (1 - correlation - usual)
            pilot = _unit(pilot + weight * (waveform - pilot))
            position, last, misses = found, current, 0
            if len(picks) % _ANCHOR_EVERY == _ANCHOR_EVERY - 1:
                # A changing waveform lets the event slide within the pilot; slide with it.
                drift = self._event_in(pilot, event) - anchor
                if abs(drift) > 1 / _PHASES:
                    position += drift
                    pilot = self._shifted(pilot, drift)
            picks[current] = position
        return picks

    def _trials(self, trace: int, index: int) -> FloatArray | None:
        """The waveform at each trial position around a sample; None where the trace is dead."""
        low, high, row = index - self._reach, index + self._reach + 1, self._samples[trace]
        if not 0 <= index < row.size:
            return None
        piece = row[max(low, 0) : high]
        if piece.size < high - low:
            piece = np.pad(piece, (max(-low, 0), max(high - row.size, 0)))
        peak = float(abs(piece).max())
        if not 1e-36 < peak < math.inf:
            return None
        return self._bank.dot(piece / peak).reshape(-1, self._lag_count)

    def _match(
        self, trials: FloatArray, pilot: FloatArray, expected: float
    ) -> tuple[float, float, FloatArray] | None:
        """Position, correlation and waveform of the best match, unless it lies out of reach."""
        middle = self._centre + round((expected - round(expected)) * _PHASES)
        near = trials[middle - self._step - 1 : middle + self._step + 2]
        norms = np.sqrt(np.vecdot(near, near)) + 1e-20
        scores = (near.dot(pilot) / norms).tolist()
        best = scores.index(max(scores))
        if best in {0, len(scores) - 1}:
            return None
        before, here, after = scores[best - 1 : best + 2]
        fraction = (before - after) / (2 * (before - 2 * here + after))
        trial = middle - self._step - 1 + best + fraction - self._centre
        return round(expected) + trial / _PHASES, here, near[best] / norms[best]

    def _event_in(self, pilot: FloatArray, event: Event) -> float:
        offset = event_offsets(pilot[None], event, self._period / (5 * self._stride))[0]
        return 0.0 if math.isnan(offset) else float(offset) * self._stride

    def _shifted(self, pilot: FloatArray, samples: float) -> FloatArray:
        index = np.arange(pilot.size)
        return _unit(
            (np.sinc(index - index[:, None] - samples / self._stride) @ pilot).astype("f4")
        )


def _unit(vector: FloatArray) -> FloatArray:
    return vector / (math.sqrt(vector.dot(vector)) + 1e-20)
