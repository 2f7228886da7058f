"""Shortening a window to the event at its centre, which leaves out noise and nearby events."""

from dataclasses import replace

import numpy as np
from scipy import fft

from qdesk.core._arrays import FloatArray, moving_mean
from qdesk.core.spectra.internal import (
    Cutout,
    Taper,
    TraceSpectra,
    centred,
    fresh_spectra,
    trace_spectra,
)

_TRACES_SAMPLED = 64
_STANDS_OUT = 15.0  # an event's power over the window's quiet level; thin beds seldom reach it
_LOUD = 3.0  # times the quiet level
_FAINTEST = 1e-4  # of the event's power
_SMOOTHING = 0.008  # s, either side


def event_spectra(cutout: Cutout, taper: Taper) -> tuple[TraceSpectra, float]:
    """The spectra of the event at the centre of a window, and the length that holds it, s."""
    gate = _gate(cutout, taper.interval)
    if gate is None:
        return trace_spectra(cutout, taper), taper.duration
    samples = centred(cutout.samples)  # under the gate, an offset would become a pulse
    shortened = taper.after(gate[cutout.margin : -cutout.margin])
    spectra = fresh_spectra(replace(cutout, samples=samples * gate), shortened)
    return spectra, int(np.count_nonzero(gate)) * taper.interval


def _gate(cutout: Cutout, interval: float) -> FloatArray | None:
    """Weights for a cutout: one over its central event, falling to zero in the quiet around it.

    None where no event stands out, or where it fills the window.
    """
    power = _envelope_power(cutout, interval)
    distance = abs(np.arange(power.size) - (power.size - 1) / 2)
    half = cutout.windows.shape[1] / 2
    quiet = float(np.quantile(power[distance < half], 0.25))
    peak = float(power[distance <= half / 4].max())
    if peak <= _STANDS_OUT * quiet:
        return None
    core = max(float(distance[distance <= half / 4][power[distance <= half / 4].argmax()]), 1.0)
    # The event ends at the first lull that is too long to be a gap between its own side lobes.
    lull = np.count_nonzero(power[distance <= half / 2] > peak / 2) / 2
    loud = distance[power > max(_LOUD * quiet, _FAINTEST * peak)]
    loud = np.r_[core, np.sort(loud[loud > core]), np.inf]
    gaps = np.diff(loud)
    last = int(np.argmax(gaps > max(lull, 2)))
    flat = loud[last]
    flank = min(flat, gaps[last])
    if flat + flank >= half:
        return None
    fall = ((distance - flat) / flank).clip(0, 1)
    return np.where(fall < 1, np.cos(0.5 * np.pi * fall) ** 2, 0).astype(np.float32)


def _envelope_power(cutout: Cutout, interval: float) -> FloatArray:
    """The squared envelope, smoothed, and averaged over traces that all count alike."""
    rows = cutout.samples[:: 1 + len(cutout.samples) // _TRACES_SAMPLED]
    rows = np.nan_to_num(rows.astype(np.float64), posinf=0, neginf=0)
    rows -= rows.mean(axis=1, keepdims=True)
    rows /= np.linalg.norm(rows, axis=1, keepdims=True)
    padded = fft.next_fast_len(2 * rows.shape[1])
    analytic = fft.ifft(fft.rfft(rows, padded), padded)[:, : rows.shape[1]]
    return moving_mean(np.mean(abs(analytic) ** 2, axis=0), round(_SMOOTHING / interval))
